//! Whether the lengths and counts in a `.shp` agree with one another.
//!
//! The reader of shapes trusts them, so a damaged count would shift the points between the parts of
//! a line, or the bytes between the points. The header has 100 bytes, with the length of the file
//! at 24. Each record has its number and its length, both big-endian, and then its content. Lengths
//! count words of two bytes. The content of a line or an area is little-endian: its type, a box of
//! 32 bytes, the number of parts at 36, that of points at 40, the first point of each part, and the
//! points.

use crate::error::{NO_LINE, Remark};
use crate::limits::{self, MAX_ELEMENTS};

const HEADER: usize = 100;
const LENGTH_AT: usize = 24;
/// Polyline and polygon, each plain, with heights and with measures, and multipatch.
const TYPES_WITH_PARTS: [usize; 7] = [3, 5, 13, 15, 23, 25, 31];

pub(super) fn check(bytes: &[u8]) -> Result<(), Remark> {
    let fault = |cause: String| Remark::on_file(format!("the shapefile is {cause}"));
    let mut rest = bytes.get(HEADER..).ok_or_else(|| fault("cut short in its header".into()))?;
    let (found, declared) = (bytes.len(), length(bytes, LENGTH_AT).unwrap_or_default());
    if found != declared {
        let kind = if found < declared { "cut short" } else { "damaged" };
        return Err(fault(format!("{kind}: it has {found} bytes, but its header says {declared}")));
    }
    let mut count = 0;
    while !rest.is_empty() {
        count += 1;
        limits::check(count, MAX_ELEMENTS, "records", NO_LINE)?;
        let split = length(rest, 4).and_then(|length| rest[8..].split_at_checked(length));
        let whole = split.filter(|(content, _)| is_consistent(content) == Some(true));
        (_, rest) = whole
            .ok_or_else(|| fault(format!("damaged: the counts of record {count} do not agree")))?;
    }
    Ok(())
}

/// Whether the points fit into the record, and the parts divide all of them in order.
fn is_consistent(content: &[u8]) -> Option<bool> {
    if !TYPES_WITH_PARTS.contains(&count(content, 0)?) {
        return Some(true);
    }
    let (parts, points) = (count(content, 36)?, count(content, 40)?);
    let starts = (0..parts).map(|part| count(content, 44 + 4 * part));
    let starts: Vec<usize> = starts.chain([Some(points)]).collect::<Option<_>>()?;
    let room = (content.len() - 44 - 4 * parts) / 16;
    Some(starts[0] == 0 && starts.is_sorted() && points <= room)
}

/// A length in bytes.
fn length(bytes: &[u8], at: usize) -> Option<usize> {
    let words = u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?);
    usize::try_from(words).ok()?.checked_mul(2)
}

fn count(bytes: &[u8], at: usize) -> Option<usize> {
    u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?).try_into().ok()
}

//! The dBASE table of a shapefile, as far as ids need it.
//!
//! A general reader converts every field, and so fails on a date or a memo that is of no concern
//! here. This one takes only the text of the fields that it is asked for.
//!
//! The header has 32 bytes, with the number of records at 4, its own length at 8 and that of a
//! record at 10. Each field follows in 32 bytes, with its name in the first 11, its type at 11 and
//! its width at 16. A record is one byte that marks it as deleted, and then the text of its fields.

use encoding_rs::WINDOWS_1252;
use std::ops::Range;

const BLOCK: usize = 32;
const END_OF_FIELDS: u8 = 0x0D;

pub(super) struct Table<'a> {
    pub(super) fields: Vec<Field>,
    pub(super) count: usize,
    records: &'a [u8],
    width: usize,
}

pub(super) struct Field {
    pub(super) name: String,
    is_number: bool,
    bytes: Range<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Record<'a>(&'a [u8]);

impl<'a> Table<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self, &'static str> {
        let header: &[u8; BLOCK] = bytes.first_chunk().ok_or("it has no header")?;
        let number = |at: Range<usize>| header[at].iter().rfold(0, |n, &b| n << 8 | usize::from(b));
        let (count, start, width) = (number(4..8), number(8..10), number(10..12));
        let blocks = bytes.get(BLOCK..start).ok_or("its header is incomplete")?.chunks_exact(BLOCK);
        let (mut fields, mut end) = (Vec::new(), 1);
        for block in blocks.take_while(|block| block[0] != END_OF_FIELDS) {
            let bytes = end..end + usize::from(block[16]);
            end = bytes.end;
            fields.push(Field {
                name: text(&block[..11]),
                is_number: b"NF".contains(&block[11]),
                bytes,
            });
        }
        if end > width {
            return Err("its fields are wider than its records");
        }
        let records = count.checked_mul(width).and_then(|size| bytes[start..].get(..size));
        Ok(Self { fields, count, records: records.ok_or("records are missing")?, width })
    }

    pub(super) fn record(&self, number: usize) -> Option<Record<'a>> {
        self.records.chunks_exact(self.width).nth(number).map(Record)
    }
}

impl Record<'_> {
    pub(super) fn is_deleted(self) -> bool {
        self.0[0] == b'*'
    }

    /// The text of a field. A number loses its trailing zeros, and a null is empty.
    pub(super) fn text(self, field: &Field) -> String {
        let text = text(&self.0[field.bytes.clone()]);
        match text.trim_matches('*') {
            _ if !field.is_number => text,
            real if real.contains('.') && !real.contains(['e', 'E']) => {
                real.trim_end_matches('0').trim_end_matches('.').to_owned()
            }
            whole => whole.to_owned(),
        }
    }
}

/// UTF-8 if it is that, and otherwise Windows-1252, up to the first zero and without padding.
fn text(bytes: &[u8]) -> String {
    let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    let fallback = |_| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    std::str::from_utf8(bytes).map_or_else(fallback, Into::into).trim().to_owned()
}

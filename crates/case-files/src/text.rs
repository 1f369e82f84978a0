//! From a file to text with plain line ends.

use crate::error::{FileError, Remark};
use crate::limits::MAX_FILE_BYTES;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) const NOT_TEXT: &str =
    "this is not text in UTF-8, UTF-16 or Windows-1252; export it as CSV";

/// Reads at most one byte past the limit, so that a huge file or an endless pipe costs nothing.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    read_from(path, File::open(path))
}

pub(crate) fn read_from(
    name: &Path,
    source: std::io::Result<impl Read>,
) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    source
        .and_then(|source| source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| FileError::new(name, None, format!("cannot read the file: {error}")))?;
    Ok(bytes)
}

pub(crate) fn check_size(bytes: &[u8]) -> Result<(), Remark> {
    if bytes.len() <= MAX_FILE_BYTES {
        return Ok(());
    }
    let limit = MAX_FILE_BYTES >> 20;
    Err(Remark::on_file(format!("the file is larger than the limit of {limit} MiB")))
}

/// Decodes by the byte-order mark, else as UTF-16 or UTF-8 if it is that, else as Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Remark> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    if [UTF_16LE, UTF_16BE].contains(&encoding) && !bytes.len().is_multiple_of(2) {
        return Err(Remark::on_file("the file is UTF-16, but ends in the middle of a character"));
    }
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // DOS programs end a file with Ctrl-Z, and files that were joined keep their marks.
    let text = text.trim_end_matches('\u{1a}').replace('\u{feff}', "");
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if let Some(offset) = text.find('\0') {
        return Err(Remark::at(1 + text[..offset].matches('\n').count(), NOT_TEXT));
    }
    if text.trim().is_empty() { Err(Remark::at(1, "the file is empty")) } else { Ok(text) }
}

fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    // In UTF-16 every digit has one zero byte.
    match [zeros(0), zeros(1)].map(|count| count > bytes.len() / 4) {
        [false, true] => UTF_16LE,
        [true, false] => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// The offset at which each line of a text starts.
pub(crate) struct Lines(Vec<usize>);

impl Lines {
    pub(crate) fn of(text: &str) -> Self {
        Self(std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect())
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub(crate) fn at(&self, offset: usize) -> usize {
        self.0.partition_point(|&start| start <= offset)
    }
}

//! The most that a file may hold. Within these limits reading takes seconds and under 2 GiB.

use crate::error::Remark;

/// The most cracks in one file.
pub const MAX_CRACKS: usize = 100_000;
/// The most points in one file, and the most rows in a table.
pub const MAX_POINTS: usize = 1_000_000;
/// The most names in a header: the width of a spreadsheet.
pub(crate) const MAX_COLUMNS: usize = 16_384;
/// The largest crack map or trace, in bytes.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// The largest case file, in bytes of UTF-8. TOML takes far more memory to read than a table.
pub const MAX_CASE_FILE_BYTES: usize = 16 << 20;

/// Refuses a `count` of `things` above `most`, which the file reaches on `line`.
pub(crate) fn check(count: usize, most: usize, things: &str, line: usize) -> Result<(), Remark> {
    if count <= most {
        return Ok(());
    }
    Err(Remark::at(line, format!("the file has more than {most} {things}, which is the limit")))
}

//! The most that a file may hold. Within these limits reading takes seconds and under 2 GiB.

use crate::error::Remark;

/// The most cracks in one file.
pub const MAX_CRACKS: usize = 100_000;
/// The most points in one file, and the most rows in a table.
pub const MAX_POINTS: usize = 1_000_000;
/// The most names in a header: the width of a spreadsheet.
pub(crate) const MAX_COLUMNS: usize = 16_384;
/// The most lines of title, comments and header above the first row, blank ones aside.
pub(crate) const MAX_HEAD_LINES: usize = 2000;
/// The deepest nesting of geometries in GeoJSON and WKT. Real files reach 3.
pub(crate) const MAX_GEOMETRY_DEPTH: usize = 16;
/// The deepest nesting of elements in SVG, counting those that `<use>` refers to.
pub(crate) const MAX_ELEMENT_DEPTH: usize = 128;
/// The most elements in SVG, features in GeoJSON or records in a shapefile, empty ones included.
pub(crate) const MAX_ELEMENTS: usize = 1_000_000;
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

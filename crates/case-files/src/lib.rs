//! Reads case files, crack maps and traces, and says where they are wrong.
//!
//! A case file is TOML. A crack map or a trace is a table, as a spreadsheet, a GIS or a simulation
//! saves it. What can be read in two ways is refused with the reason, and every message gives the
//! file, the line and the cause.
//!
//! ```
//! use std::path::Path;
//!
//! let text = "Outcrop 7\nFID;PT_X;PT_Y\n1;0;0\n1;2,5;0\n2;3;1\n2;5;1\n";
//! let case = case_files::parse_case(Path::new("outcrop.csv"), text.as_bytes())?;
//! assert_eq!(case.cracks.len(), 2);
//! assert_eq!(case.cracks[0].length(), 2.5);
//! assert_eq!(case.origins[1].line, 5);
//! # Ok::<(), case_files::FileError>(())
//! ```

mod case;
mod case_file;
mod error;
mod keys;
mod limits;
mod map;
mod table;
mod text;
mod trace;

pub use case::{Case, GrowthKeys, LawName, MaterialKeys, Origin};
pub use error::{FileError, FileWarning};
pub use limits::{MAX_CASE_FILE_BYTES, MAX_CRACKS, MAX_FILE_BYTES, MAX_POINTS};
pub use map::write_map;
pub use trace::Trace;

use error::Remark;
use std::path::Path;

/// Reads a case file or a crack map, and refuses cracks that are not separate.
///
/// A file is a case file if its name ends in `.toml` or it has a line `[[crack]]`.
pub fn read_case(path: &Path) -> Result<Case, FileError> {
    parse_case(path, &text::read(path)?)
}

/// Like [`read_case`], for the `bytes` of a file that messages call `name`.
pub fn parse_case(name: &Path, bytes: &[u8]) -> Result<Case, FileError> {
    let mut remarks = Vec::new();
    let case = text::decode(bytes).and_then(|text| {
        let is_toml = name.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
            || text.lines().any(|line| line.trim_start().starts_with("[[crack]]"));
        if is_toml { case_file::parse(&text) } else { map::parse(&text, &mut remarks) }
    });
    let case = case.map_err(|remark| remark.error_in(name, &remarks))?;
    Ok(Case { warnings: Remark::warnings_in(remarks, name), ..case })
}

/// Reads a simulated or measured path: a table of x and y.
pub fn read_trace(path: &Path) -> Result<Trace, FileError> {
    parse_trace(path, &text::read(path)?)
}

/// Like [`read_trace`], for the `bytes` of a file that messages call `name`.
pub fn parse_trace(name: &Path, bytes: &[u8]) -> Result<Trace, FileError> {
    let mut remarks = Vec::new();
    let points = text::decode(bytes).and_then(|text| trace::parse(&text, &mut remarks));
    let points = points.map_err(|remark| remark.error_in(name, &remarks))?;
    Ok(Trace { points, warnings: Remark::warnings_in(remarks, name) })
}

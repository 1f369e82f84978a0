//! Reads case files, crack maps and traces, and says where they are wrong.
//!
//! A case file is TOML. A crack map or a trace is a table, as a spreadsheet, a GIS or a simulation
//! saves it, or the lines of GeoJSON, a shapefile or an SVG drawing. What can be read in two ways
//! is refused with the reason, and every message gives the file, the line and the cause.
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
mod crs;
mod error;
mod formats;
mod frame;
mod limits;
mod map;
mod options;
mod plate_file;
mod projection;
mod runs;
mod sketch;
mod source;
mod table;
mod text;
mod trace;

pub use case::{Case, GrowthKeys, LawName, MaterialKeys, Origin};
pub use error::{FileError, FileWarning, OptionError};
pub use limits::{MAX_CASE_FILE_BYTES, MAX_CRACKS, MAX_FILE_BYTES, MAX_POINTS};
pub use map::write_map;
pub use options::{Coordinates, Options};
pub use table::Columns;
pub use trace::Trace;
#[doc(hidden)]
pub use {frame::Frame, plate_file::PlateFile, source::Source, trace::Traces};

use error::Log;
use std::path::Path;

/// Reads a case file or a table of cracks, and refuses cracks that are not separate.
///
/// A file is a case file if its name ends in `.toml` or it has a line `[[crack]]`. Whatever a
/// [`Case`] cannot hold is refused, such as an outline, contact, or the frame of a GIS layer.
/// `enpassant::Plate` reads those files.
pub fn read_case(path: &Path) -> Result<Case, FileError> {
    parse_case(path, &text::read(path)?)
}

/// Like [`read_case`], for the `bytes` of a file that messages call `name`.
pub fn parse_case(name: &Path, bytes: &[u8]) -> Result<Case, FileError> {
    let mut log = Log::default();
    let file = Source::new(name, bytes).logged_plate(&Options::default(), &mut log);
    let (case, warnings) = log.plainly(file.and_then(PlateFile::into_case), name)?;
    Ok(Case { warnings, ..case })
}

/// Reads one simulated or measured path: a table of x and y.
pub fn read_trace(path: &Path) -> Result<Trace, FileError> {
    parse_trace(path, &text::read(path)?)
}

/// Like [`read_trace`], for the `bytes` of a file that messages call `name`.
pub fn parse_trace(name: &Path, bytes: &[u8]) -> Result<Trace, FileError> {
    let (mut log, options, frame) = (Log::default(), Options::default(), Frame::default());
    let found = Source::new(name, bytes).logged_traces(&options, &frame, &mut log);
    let (mut found, warnings) = log.plainly(found, name)?;
    Ok(Trace { warnings, ..found.swap_remove(0) })
}

/// Reads a case file or a map in any format. The path `-` is standard input.
#[doc(hidden)]
pub fn read_plate(path: &Path, options: &Options) -> Result<PlateFile, FileError> {
    Source::read(path)?.plate(options)
}

/// Like [`read_plate`], for the `bytes` of a file that messages call `name`.
#[doc(hidden)]
pub fn parse_plate(name: &Path, bytes: &[u8], options: &Options) -> Result<PlateFile, FileError> {
    Source::new(name, bytes).plate(options)
}

/// Reads the keys of a case file from a JSON object, and lays them over a `file`.
#[doc(hidden)]
pub fn plate_from_keys(
    name: &Path,
    keys: &serde_json::Value,
    file: Option<PlateFile>,
) -> Result<PlateFile, FileError> {
    let file = case_file::from_json(keys, file.unwrap_or_else(PlateFile::empty));
    let mut file = file.map_err(|fault| fault.error_in(name, []))?;
    name.clone_into(&mut file.path);
    Ok(file)
}

/// Reads all the paths of a file in any format, into the plate whose map has this `frame`. The
/// path `-` is standard input.
#[doc(hidden)]
pub fn read_traces(path: &Path, options: &Options, frame: &Frame) -> Result<Traces, FileError> {
    Source::read(path)?.traces(options, frame)
}

/// Like [`read_traces`], for the `bytes` of a file that messages call `name`.
#[doc(hidden)]
pub fn parse_traces(
    name: &Path,
    bytes: &[u8],
    options: &Options,
    frame: &Frame,
) -> Result<Traces, FileError> {
    Source::new(name, bytes).traces(options, frame)
}

//! Reads case files, crack maps and traces, and says where they are wrong.
//!
//! A case file is TOML. A crack map or a trace is a table, as a spreadsheet, a GIS or a simulation
//! saves it, or the lines of GeoJSON, a shapefile or an SVG drawing. What can be read in two ways is refused with the reason, and every message gives the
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
pub use {frame::Frame, plate_file::PlateFile, trace::Traces};

use error::{Log, NO_LINE, Remark};
use formats::{Content, Siblings};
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
    let file = plate(name, bytes, Siblings::None, &Options::default(), &mut log);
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
    let found = traces(name, bytes, Siblings::None, &options, &frame, &mut log);
    let (mut found, warnings) = log.plainly(found, name)?;
    Ok(Trace { warnings, ..found.swap_remove(0) })
}

/// Reads a case file or a map in any format. The path `-` is standard input.
#[doc(hidden)]
pub fn read_plate(path: &Path, options: &Options) -> Result<PlateFile, FileError> {
    let (name, bytes) = text::read_or_piped(path)?;
    named_plate(name, &bytes, Siblings::of(path), options)
}

/// Like [`read_plate`], for the `bytes` of a file that messages call `name`.
#[doc(hidden)]
pub fn parse_plate(name: &Path, bytes: &[u8], options: &Options) -> Result<PlateFile, FileError> {
    named_plate(name, bytes, Siblings::None, options)
}

/// Reads the keys of a case file from a JSON object, and adds them to the cracks of a `map`.
#[doc(hidden)]
pub fn plate_from_keys(
    name: &Path,
    keys: &serde_json::Value,
    map: Option<PlateFile>,
) -> Result<PlateFile, FileError> {
    let file = case_file::from_json(keys, map.unwrap_or_else(PlateFile::empty));
    let mut file = file.map_err(|fault| fault.error_in(name, []))?;
    name.clone_into(&mut file.path);
    Ok(file)
}

/// Reads all the paths of a file in any format, into the plate whose map has this `frame`. The
/// path `-` is standard input.
#[doc(hidden)]
pub fn read_traces(path: &Path, options: &Options, frame: &Frame) -> Result<Traces, FileError> {
    let (name, bytes) = text::read_or_piped(path)?;
    named_traces(name, &bytes, Siblings::of(path), options, frame)
}

/// Like [`read_traces`], for the `bytes` of a file that messages call `name`.
#[doc(hidden)]
pub fn parse_traces(
    name: &Path,
    bytes: &[u8],
    options: &Options,
    frame: &Frame,
) -> Result<Traces, FileError> {
    named_traces(name, bytes, Siblings::None, options, frame)
}

fn named_plate(
    name: &Path,
    bytes: &[u8],
    siblings: Siblings,
    options: &Options,
) -> Result<PlateFile, FileError> {
    let mut log = Log::default();
    let file = plate(name, bytes, siblings, options, &mut log);
    let (mut file, [notes, warnings]) = log.fully(file, name)?;
    (file.path, file.notes, file.warnings) = (name.to_owned(), notes, warnings);
    Ok(file)
}

fn named_traces(
    name: &Path,
    bytes: &[u8],
    siblings: Siblings,
    options: &Options,
    frame: &Frame,
) -> Result<Traces, FileError> {
    let mut log = Log::default();
    let found = traces(name, bytes, siblings, options, frame, &mut log);
    let (traces, [notes, warnings]) = log.fully(found, name)?;
    Ok(Traces { traces, notes, warnings })
}

fn plate(
    name: &Path,
    bytes: &[u8],
    siblings: Siblings,
    options: &Options,
    log: &mut Log,
) -> Result<PlateFile, Remark> {
    let content = formats::open(name, bytes, siblings, log)?;
    if options.columns.is_some() && !matches!(content, Content::Table(_)) {
        log.warn(NO_LINE, "--columns has no effect, since the file is no table");
    }
    let sketch = match content {
        Content::CaseFile(_) if options.coordinates == Some(Coordinates::LonLat) => {
            return Err(Remark::on_file(
                "a case file is in lengths; --coordinates lonlat is for maps",
            ));
        }
        Content::CaseFile(text) => return case_file::parse(&text, log),
        Content::Table(text) => formats::table(&text, options.columns.as_ref(), log, map::parse)?,
        Content::Lines(sketch) => sketch,
    };
    let frame = Frame::of(&sketch, options.coordinates, log)?;
    PlateFile::of_map(sketch, frame)
}

fn traces(
    name: &Path,
    bytes: &[u8],
    siblings: Siblings,
    options: &Options,
    frame: &Frame,
    log: &mut Log,
) -> Result<Vec<Trace>, Remark> {
    let sketch = match formats::open(name, bytes, siblings, log)? {
        Content::CaseFile(_) => {
            let cause = "this is a case file, and not a trace; give the case with --case";
            return Err(Remark::at(1, cause));
        }
        Content::Table(text) => formats::table(&text, options.columns.as_ref(), log, trace::parse)?,
        Content::Lines(sketch) => sketch,
    };
    trace::in_plate(sketch, options.coordinates, frame, log)
}

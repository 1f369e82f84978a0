//! The bytes of a file, and the way from them to a plate or to traces.

use crate::crs::Units;
use crate::error::{FileError, Log, NO_LINE, Remark};
use crate::formats::{self, Content};
use crate::frame::Frame;
use crate::options::{Coordinates, Options};
use crate::plate_file::PlateFile;
use crate::trace::{self, Trace, Traces};
use crate::{case_file, map, text};
use std::path::{Path, PathBuf};

/// A file in memory, with those beside it that belong to it. It reads the same on any machine.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Source {
    /// The file, as messages name it.
    pub name: PathBuf,
    /// Its content.
    pub bytes: Vec<u8>,
    /// The `.dbf` beside a shapefile.
    pub dbf: Option<Vec<u8>>,
    /// The `.prj` beside a shapefile.
    pub prj: Option<Vec<u8>>,
    /// Whether GeoJSON was made of geometries in memory, which without a `crs` are no degrees.
    pub is_geometry: bool,
    /// Why a `.dbf` that is there was left out.
    pub lost_dbf: Option<String>,
}

impl Source {
    /// The `bytes` of a file that messages call `name`.
    pub fn new(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), ..Self::default() }
    }

    /// Loads a file. The path `-` is standard input.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        if path.as_os_str() == "-" {
            let name = Path::new("standard input");
            return Ok(Self::new(name, text::read_from(name, Ok(std::io::stdin().lock()))?));
        }
        let mut source = Self::new(path, text::read(path)?);
        if formats::is_shapefile(path, &source.bytes) {
            // The lines do without their ids, but not without the word that they are in degrees.
            source.prj = sibling(path, "prj").transpose()?;
            match sibling(path, "dbf").transpose() {
                Ok(dbf) => source.dbf = dbf,
                Err(error) => source.lost_dbf = Some(error.cause),
            }
        }
        Ok(source)
    }

    /// Reads it as a case file or as a map in any format.
    pub fn plate(&self, options: &Options) -> Result<PlateFile, FileError> {
        let mut log = Log::default();
        let file = self.logged_plate(options, &mut log);
        let (mut file, [notes, warnings]) = log.fully(file, &self.name)?;
        (file.path, file.notes, file.warnings) = (self.name.clone(), notes, warnings);
        Ok(file)
    }

    /// Reads all its lines as paths in the plate whose map has this `frame`.
    pub fn traces(&self, options: &Options, frame: &Frame) -> Result<Traces, FileError> {
        let mut log = Log::default();
        let found = self.logged_traces(options, frame, &mut log);
        let (traces, [notes, warnings]) = log.fully(found, &self.name)?;
        Ok(Traces { traces, notes, warnings })
    }

    pub(crate) fn logged_plate(
        &self,
        options: &Options,
        log: &mut Log,
    ) -> Result<PlateFile, Remark> {
        let sketch = match self.content(options, log)? {
            Content::CaseFile(_) if options.coordinates == Some(Coordinates::LonLat) => {
                let cause = "a case file is in lengths; --coordinates lonlat is for maps";
                return Err(Remark::on_file(cause));
            }
            Content::CaseFile(text) => return case_file::parse(&text, log),
            Content::Table(text) => {
                formats::table(&text, options.columns.as_ref(), log, map::parse)?
            }
            Content::Lines(sketch) => sketch,
        };
        let frame = Frame::of(&sketch, options.coordinates, log)?;
        PlateFile::of_map(sketch, frame)
    }

    pub(crate) fn logged_traces(
        &self,
        options: &Options,
        frame: &Frame,
        log: &mut Log,
    ) -> Result<Vec<Trace>, Remark> {
        let sketch = match self.content(options, log)? {
            Content::CaseFile(_) => {
                let cause = "this is a case file, and not a trace; give the case with --case";
                return Err(Remark::at(1, cause));
            }
            Content::Table(text) => {
                formats::table(&text, options.columns.as_ref(), log, trace::parse)?
            }
            Content::Lines(sketch) => sketch,
        };
        trace::in_plate(sketch, options.coordinates, frame, log)
    }

    fn content(&self, options: &Options, log: &mut Log) -> Result<Content, Remark> {
        if let Some(cause) = &self.lost_dbf {
            log.warn(NO_LINE, format!("the .dbf with the ids is left out: {cause}"));
        }
        let [dbf, prj] = [&self.dbf, &self.prj].map(Option::as_deref);
        let siblings = formats::Siblings { dbf, prj };
        let mut content = formats::open(&self.name, &self.bytes, siblings, log)?;
        if let Content::Lines(sketch) = &mut content
            && self.is_geometry
            && sketch.crs.units == Units::DegreesByDefault
        {
            sketch.crs.units = Units::Unsaid;
        }
        if options.columns.is_some() && !matches!(content, Content::Table(_)) {
            log.warn(NO_LINE, "--columns has no effect, since the file is no table");
        }
        Ok(content)
    }
}

/// The file with the same name and this ending, in either letter case, if there is one.
fn sibling(path: &Path, ending: &str) -> Option<Result<Vec<u8>, FileError>> {
    let names = [ending, &ending.to_uppercase()].map(|ending| path.with_extension(ending));
    let name = names.into_iter().find(|name| name.is_file())?;
    Some(text::read(&name).and_then(|bytes| {
        text::check_size(&bytes).map_err(|fault| fault.error_in(&name, []))?;
        Ok(bytes)
    }))
}

//! The flags that say what to solve.

use crate::jobs::{Failure, LawOptions, Listener, Outcome, Overrides, Subject};
use crate::{Columns, Coordinates, ReadOptions};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What `--help` says of the file of every job.
pub(super) const CASE: &str =
    "A case file (.toml), a crack map (a table, GeoJSON, .shp or .svg), or - for standard input";
const PAIR: &str = "A pair, in place of a file";
const READING: &str = "Reading a map";

/// A pair, or how to read a file, and the values that replace theirs.
#[derive(Debug, clap::Args)]
pub(super) struct SubjectFlags {
    /// Crack 0 runs from (−2a, 0) to (0, 0), and crack 1 from (H, S) to (H + 2a, S)
    #[arg(short = 'H', long, value_name = "H", help_heading = PAIR)]
    #[arg(conflicts_with = "case", requires = "offset")]
    gap: Option<f64>,
    /// The distance between the lines of the two cracks
    #[arg(short = 'S', long, value_name = "S", help_heading = PAIR)]
    #[arg(conflicts_with = "case", requires = "gap")]
    offset: Option<f64>,
    /// Half the length of each crack [default: 1]
    #[arg(short = 'a', long, value_name = "A", help_heading = PAIR, conflicts_with = "case")]
    half_length: Option<f64>,
    /// The names of a table's columns, from id, x, y, x1, y1, x2, y2, … and skip
    #[arg(long, value_name = "LIST", help_heading = READING)]
    pub(super) columns: Option<Columns>,
    /// What the coordinates are, whatever the file says: planar or lonlat
    #[arg(long, value_name = "KIND", help_heading = READING)]
    coordinates: Option<Coordinates>,
    #[command(flatten)]
    overrides: Overrides,
}

impl SubjectFlags {
    pub(super) fn is_pair(&self) -> bool {
        self.gap.is_some()
    }

    pub(super) fn read_options(&self, columns: Option<&Columns>) -> ReadOptions {
        ReadOptions::default().columns(columns.cloned()).coordinates(self.coordinates)
    }

    /// Reads the file `case`, whose table has these `columns`, or else makes the pair.
    pub(super) fn subject(
        &self,
        case: Option<&Path>,
        columns: Option<&Columns>,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Subject> {
        match (case, self.gap.zip(self.offset)) {
            (Some(path), _) => {
                let file = case_files::read_plate(path, &self.read_options(columns))?;
                Subject::of_file(file, &self.overrides, listener)
            }
            (None, Some((gap, offset))) => {
                Subject::pair(gap, offset, self.half_length, &self.overrides, listener)
            }
            (None, None) => Err(Failure::bad(
                "no cracks were given; give a case file or a crack map, \
                 or a pair by --gap (-H) and --offset (-S)",
            )),
        }
    }
}

/// The file or the pair of a job that takes no other file.
#[derive(Debug, clap::Args)]
pub(super) struct FileOrPair {
    #[arg(help = CASE, help_heading = "Arguments")]
    case: Option<PathBuf>,
    #[command(flatten)]
    flags: SubjectFlags,
}

impl FileOrPair {
    pub(super) fn subject(&self, listener: &Arc<dyn Listener>) -> Outcome<Subject> {
        let Self { case, flags } = self;
        if flags.is_pair() && (flags.columns.is_some() || flags.coordinates.is_some()) {
            listener.warn("--columns and --coordinates have no effect on a pair");
        }
        flags.subject(case.as_deref(), flags.columns.as_ref(), listener)
    }
}

/// A growth that comes before the job.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Growth")]
pub(super) struct After {
    /// First grow the cracks, until one tip has added this arc length
    #[arg(long, value_name = "L")]
    after: Option<f64>,
    #[command(flatten)]
    law: LawOptions,
}

impl After {
    pub(super) fn subject(
        &self,
        source: &FileOrPair,
        tol: f64,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Subject> {
        let subject = source.subject(listener)?;
        if self.after.is_none() && self.law != LawOptions::default() {
            listener.warn("--law, --exponent and --all-tips have no effect without --after");
        }
        match self.after {
            Some(length) => subject.after(length, &self.law, tol, listener),
            None => Ok(subject),
        }
    }
}

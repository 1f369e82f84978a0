//! Printing a result, and drawing it.

use super::terminal::Terminal;
use crate::jobs::{Failure, Listener, Outcome};
use crate::report::image_kind;
use crate::{Format, Report};
use clap::builder::{PathBufValueParser, TypedValueParser};
use std::io;
use std::path::PathBuf;

/// The flags that every job has.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Accuracy and output")]
pub(super) struct Output {
    /// Wanted error, relative to the largest K, the stress, or the length grown
    #[arg(long, default_value = "1e-6")]
    pub(super) tol: f64,
    /// How to print the result
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also draw the result into this .svg or .png file
    #[arg(long, value_name = "FILE")]
    #[arg(value_parser = PathBufValueParser::new().try_map(|path| image_kind(&path).map(|_| path)))]
    plot: Option<PathBuf>,
}

impl Output {
    pub(super) fn plots(&self) -> bool {
        self.plot.is_some()
    }

    /// Refuses a format for places, unless it is one of those that the job `offers`.
    pub(super) fn check_format(&self, offers: &[Format]) -> Outcome {
        let cause = match self.format {
            format if offers.contains(&format) => return Ok(()),
            Format::Geojson => "geojson is for tips, grow and opening",
            Format::Vtk => "vtk is for tips, grow, opening and field",
            _ => return Ok(()),
        };
        Err(Failure::bad(format!("--format: {cause}")))
    }

    /// Writes the figure and prints the result. If one of the two fails, the other is still done.
    pub(super) fn deliver(&self, mut report: Report, terminal: &Terminal) -> Outcome<Report> {
        let mut plotted = Ok(());
        if let Some(path) = &self.plot {
            _ = terminal.progress("drawing", None);
            plotted = report.save_figure(path).map_err(|cause| {
                Failure::Failed(format!("cannot write {}: {cause}", path.display()))
            });
            report = report.beside_a_figure();
        }
        terminal.clear();
        printed(report.write(self.format, io::stdout().lock())).and(plotted).map(|()| report)
    }
}

/// A reader that has left the pipe is no failure.
pub(super) fn printed(written: io::Result<()>) -> Outcome {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Failed(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

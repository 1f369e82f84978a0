//! Everything that leaves the program: results, figures, warnings and progress.

mod plot_file;
mod records;
mod table;
pub(crate) mod terminal;

pub(crate) use records::{Record, Value};
pub(crate) use table::{Cell, Table, short};

use crate::failure::{Failure, Outcome};
use enpassant::Tolerance;
use figures::Figure;
use plot_file::PlotFile;
use std::io::{self, BufWriter, Write};

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
}

/// The flags that every command has.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Accuracy and output")]
pub(crate) struct Output {
    /// Wanted error, relative to the largest K, the stress, or the length grown
    #[arg(long, default_value = "1e-6")]
    tol: f64,
    /// How to print the result. A table is for people; JSON and CSV have every digit
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also draw the result into this .svg or .png file
    #[arg(long, value_name = "FILE", value_parser = PlotFile::parser())]
    plot: Option<PlotFile>,
}

impl Output {
    pub(crate) fn tolerance(&self) -> Outcome<Tolerance> {
        Tolerance::new(self.tol).map_err(crate::flags::blame)
    }

    pub(crate) fn plots(&self) -> bool {
        self.plot.is_some()
    }

    /// An empty table whose numbers have about as many digits as the tolerance earns.
    pub(crate) fn table(&self) -> Table {
        Table::new((1.0 - self.tol.log10()).round().clamp(4.0, 13.0) as usize)
    }

    /// Writes the figure, and prints either `records` under the JSON key `name` or the text for
    /// people. If one of the two cannot be written, the other still is.
    pub(crate) fn deliver(
        &self,
        name: &str,
        records: impl Iterator<Item = Record>,
        for_people: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        figure: impl FnOnce() -> Figure,
    ) -> Outcome {
        let plotted = self.plot.as_ref().map_or(Ok(()), |file| file.write(&figure()));
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let printed = match self.format {
            Format::Table => for_people(&mut out),
            Format::Json => records::write_json(&mut out, name, records),
            Format::Csv => records::write_csv(&mut out, records),
        };
        match printed.and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::Failed(format!("cannot write to standard output: {error}")))
            }
            _ => plotted,
        }
    }
}

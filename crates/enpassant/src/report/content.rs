//! A result of any job, with the ways to write it.

use super::output::{self, Column, Format, Geometry, Sheet, Table, printable};
use crate::{Figure, Status, Tolerance};
use case_files::Frame;
use figures::Text;
use std::fmt;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// What each kind of result says for itself.
pub(super) trait Content: Send + Sync {
    fn sheet(&self) -> Sheet<'_>;

    /// Writes what people read below the title.
    fn for_people(&self, out: &mut dyn Write, table: &Table) -> io::Result<()>;

    fn figure(&self) -> Figure;

    /// Writes the title above the table.
    fn heading(&self, out: &mut dyn Write, title: &str) -> io::Result<()> {
        writeln!(out, "{title}\n")
    }
}

/// The result of a job as the command prints and draws it.
///
/// ```
/// use enpassant::{Format, Load, Pair, Plate, Report, Tolerance};
///
/// let plate = Plate::pair(&Pair::new(1.0, 0.5, 1.0)?, &Load::tension(1.0))?;
/// let report = Report::of_tips(&plate, plate.tips(Tolerance::default())?);
/// let mut csv = Vec::new();
/// report.write(Format::Csv, &mut csv)?;
/// assert!(csv.starts_with(b"crack,end,x,y,k_i,k_ii,"));
/// assert!(report.figure().svg().starts_with("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Report {
    content: Box<dyn Content>,
    title: String,
    status: Status,
    table: Table,
    frame: Frame,
    interrupted: bool,
}

impl Report {
    pub(super) fn new(content: impl Content + 'static, title: String, status: Status) -> Self {
        let (content, table) = (Box::new(content), Table::new(Tolerance::default()));
        Self { content, title, status, table, frame: Frame::default(), interrupted: false }
    }

    pub(super) fn in_frame(self, frame: &Frame) -> Self {
        Self { frame: frame.clone(), ..self }
    }

    pub(super) fn interrupted_if(self, interrupted: bool) -> Self {
        Self { interrupted, ..self }
    }

    /// Marks a result whose plate came from a job that ended with `status`.
    #[cfg(feature = "cli")]
    pub(crate) fn resting_on(self, status: Status) -> Self {
        Self { status: if status == Status::Converged { self.status } else { status }, ..self }
    }

    /// Shows only the first rows of a very long table, since there is a figure to look at.
    #[cfg(feature = "cli")]
    pub(crate) fn beside_a_figure(self) -> Self {
        Self { table: self.table.beside_a_figure(), ..self }
    }

    /// Shows every point of each path in the table, since the user chose them.
    #[cfg(feature = "cli")]
    pub(crate) fn with_every_point(mut self, chosen: bool) -> Self {
        self.table.has_every_point = chosen;
        self
    }

    /// The line above the table and the figure. It starts as the plate and its load in a few words.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Replaces that line.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Gives the table about as many digits as `tolerance` earns, in place of those of the default.
    #[must_use]
    pub fn with_digits_for(self, tolerance: Tolerance) -> Self {
        Self { table: Table::new(tolerance), ..self }
    }

    /// Whether the job reached its tolerance.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether the job was cancelled, so that this is the best that it had found until then.
    pub fn was_interrupted(&self) -> bool {
        self.interrupted
    }

    /// Writes the result. GeoJSON and VTK of a result that describes no places, such as a sweep,
    /// are refused as [`io::ErrorKind::Unsupported`].
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        let (mut out, sheet) = (BufWriter::with_capacity(1 << 16, out), self.content.sheet());
        match format {
            Format::Table => {
                self.content.heading(&mut out, &printable(&self.title))?;
                self.content.for_people(&mut out, &self.table)
            }
            Format::Json => output::write_json(&mut out, &sheet),
            Format::Csv => output::write_csv(&mut out, &sheet),
            Format::Geojson | Format::Vtk if sheet.geometry == Geometry::None => {
                let cause = "only tips, paths of growth, openings and fields are written as places";
                Err(io::Error::new(io::ErrorKind::Unsupported, cause))
            }
            Format::Geojson => output::write_geojson(&mut out, &sheet, &self.frame),
            Format::Vtk => output::write_vtk(&mut out, &sheet),
        }?;
        out.flush()
    }

    /// The columns that CSV has, with their names.
    pub fn columns(&self) -> Vec<(String, Column)> {
        self.content.sheet().columns()
    }

    /// The figure. That of openings, and any that marks zones of contact, takes a rough solve.
    pub fn figure(&self) -> Figure {
        self.content.figure().title(Text::plain(&self.title))
    }

    /// Draws the figure into a `.svg` or `.png` file, which is written whole or not at all.
    pub fn save_figure(&self, path: impl AsRef<Path>) -> io::Result<()> {
        output::save(path.as_ref(), || self.figure())
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Report");
        shown.field("title", &self.title).field("status", &self.status).finish_non_exhaustive()
    }
}

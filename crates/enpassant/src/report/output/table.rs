//! Results for people, in aligned columns.

use crate::Tolerance;
use crate::words::{WITHOUT_EXPONENT, rounded};
use std::io::{self, Write};

/// The cells of one row, each with the heading of its column.
pub(crate) type Row = Vec<(&'static str, Cell)>;

pub(crate) enum Cell {
    Text(String),
    /// A result, with as many decimals as the largest in its column allows. `None` is a dash.
    Number(Option<f64>),
    /// A result like `Number`, and the size of what it is a component of. A column that is only
    /// rounding beside that size shows zeros.
    Part(Option<f64>, f64),
    /// A result like `Number` that may range over many powers of ten, so that one far below the
    /// largest keeps its own digits.
    Ranging(f64),
    /// An input or a position, with as many digits as it needs.
    Exact(f64),
    /// A computed coordinate, and the length that sets its decimals however far off the origin is.
    Position(f64, f64),
    /// The size of somebody else's error, with four digits.
    Measure(f64),
    /// An error estimate, with two digits.
    Error(Option<f64>),
    /// An angle in radians, which is shown in degrees from −180 to 180.
    Angle(Option<f64>),
    /// A fraction, in per cent.
    Percent(Option<f64>),
}

impl Cell {
    pub(crate) fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(Some(number))
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        Self::Number(number)
    }
}

/// When there is a figure to look at, a table longer than this is cut short.
const LONGEST_BESIDE_A_FIGURE: usize = 1000;
const ROWS_WHEN_CUT: usize = 20;

/// A component gets no more decimals than one of this part of the whole would.
const LEAST_PART: f64 = 1e-2;

/// A longer text is cut short. Paths of files are shorter, but an id can be of any length.
const LONGEST_CELL: usize = 200;

/// `text` without the control characters that a file or its name may hold.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// The first `most` characters of `text`, with an ellipsis if there are more.
pub(crate) fn clipped(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Table {
    digits: usize,
    beside_a_figure: bool,
    /// Whether a path is shown at all its points, and not only at its ends.
    pub(crate) has_every_point: bool,
}

impl Table {
    /// A table whose numbers have about as many digits as the tolerance earns.
    pub(crate) fn new(tolerance: Tolerance) -> Self {
        let digits = (1.0 - tolerance.get().log10()).round().clamp(4.0, 13.0) as usize;
        Self { digits, beside_a_figure: false, has_every_point: false }
    }

    /// Shows only the first rows of a very long table.
    #[cfg(feature = "cli")]
    pub(crate) fn beside_a_figure(self) -> Self {
        Self { beside_a_figure: true, ..self }
    }

    /// Writes rows of headed cells. They are made again for each pass, so that none is stored.
    pub(crate) fn write(
        &self,
        out: &mut dyn Write,
        rows: impl Iterator<Item = Row> + Clone,
    ) -> io::Result<()> {
        let cut = self.beside_a_figure && rows.clone().nth(LONGEST_BESIDE_A_FIGURE).is_some();
        let rows = rows.take(if cut { ROWS_WHEN_CUT } else { usize::MAX });
        let Some(first) = rows.clone().next() else { return Ok(()) };
        let mut largest = vec![0.0_f64; first.len()];
        for (column, (_, cell)) in rows.clone().flat_map(|row| row.into_iter().enumerate()) {
            let size = match cell {
                Cell::Number(Some(number)) | Cell::Ranging(number) if number.is_finite() => {
                    number.abs()
                }
                Cell::Part(Some(number), whole) => number.abs().max(LEAST_PART * whole),
                _ => 0.0,
            };
            largest[column] = largest[column].max(size);
        }
        let texts = rows.map(|row| {
            row.iter()
                .zip(&largest)
                .map(|(cell, most)| self.show(&cell.1, *most))
                .collect::<Vec<_>>()
        });
        let headings: Vec<String> = first.iter().map(|cell| cell.0.into()).collect();
        let lines = [headings].into_iter().chain(texts);
        let mut widths = vec![0; first.len()];
        for (column, text) in lines.clone().flat_map(|line| line.into_iter().enumerate()) {
            widths[column] = text.chars().count().max(widths[column]);
        }
        for line in lines {
            let padded = line.iter().zip(&widths).zip(&first).map(|((text, &width), cell)| {
                let left = matches!(cell.1, Cell::Text(_));
                if left { format!("{text:<width$}") } else { format!("{text:>width$}") }
            });
            writeln!(out, "{}", padded.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        if cut {
            writeln!(out, "\nThese are the first rows. Use --format csv or json to get them all.")?;
        }
        Ok(())
    }

    fn show(&self, cell: &Cell, largest: f64) -> String {
        match *cell {
            Cell::Text(ref text) => printable(&clipped(text, LONGEST_CELL)),
            Cell::Exact(number) if number.is_finite() => rounded(number, 12),
            Cell::Measure(size) if size.is_finite() => format!("{size:.3e}"),
            Cell::Error(Some(error)) if error.is_finite() => format!("{error:.1e}"),
            Cell::Percent(Some(part)) if part.is_finite() => {
                format!("{} %", rounded(100.0 * part, 2))
            }
            Cell::Number(Some(number)) | Cell::Part(Some(number), _) if number.is_finite() => {
                self.decimals(number, largest)
            }
            Cell::Ranging(number) if number.is_finite() => self.decimals(
                number,
                if 10.0 * number.abs() < largest { number.abs() } else { largest },
            ),
            Cell::Angle(Some(angle)) if angle.is_finite() => {
                // A direction that is shown as 180° on one line must not be −180° on the next.
                let degrees = 180.0 - (180.0 - angle.to_degrees()).rem_euclid(360.0);
                let text = self.decimals(degrees, 100.0);
                if text.starts_with("-180") { text[1..].to_owned() } else { text }
            }
            Cell::Position(number, size) if number.is_finite() => self.decimals(number, size),
            _ => "-".into(),
        }
    }

    /// `number` with the decimals that give one of this `size` all its digits.
    fn decimals(&self, number: f64, size: f64) -> String {
        let power = if size > 0.0 { size.log10().floor() as i32 } else { 0 };
        if !WITHOUT_EXPONENT.contains(&power) {
            return format!("{:.*e}", self.digits - 1, number + 0.0);
        }
        let text = format!("{number:.*}", (self.digits as i32 - 1 - power).max(0) as usize);
        let zero = !text.contains(|digit| ('1'..='9').contains(&digit));
        if zero { text.replace('-', "") } else { text }
    }
}

//! Results for people, in aligned columns.

use super::terminal::printable;
use std::io::{self, Write};

pub(crate) enum Cell {
    Text(String),
    /// A result, with as many decimals as the largest in its column allows. `None` is a dash.
    Number(Option<f64>),
    /// An input or a position, with as many digits as it needs.
    Exact(f64),
    /// A computed coordinate, and the length that sets its decimals however far off the origin is.
    Position(f64, f64),
    /// The size of somebody else's error, with four digits.
    Measure(f64),
    /// An error estimate, with two digits.
    Error(Option<f64>),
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

/// Numbers whose power of ten is outside this range are written with an exponent.
const WITHOUT_EXPONENT: std::ops::Range<i32> = -4..9;
/// When there is a figure to look at, a table longer than this is cut short.
const LONGEST_BESIDE_A_FIGURE: usize = 1000;
const ROWS_WHEN_CUT: usize = 20;

/// `number` with at most `digits` significant digits, and no trailing zeros.
fn rounded(number: f64, digits: usize) -> String {
    let number = format!("{number:.*e}", digits - 1).parse().unwrap_or(number) + 0.0;
    if number == 0.0 || WITHOUT_EXPONENT.contains(&(number.abs().log10().floor() as i32)) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

/// A number for a sentence or a title.
pub(crate) fn short(number: f64) -> String {
    rounded(number, 6)
}

pub(crate) struct Table {
    digits: usize,
    beside_a_figure: bool,
}

impl Table {
    pub(super) fn new(digits: usize) -> Self {
        Self { digits, beside_a_figure: false }
    }

    /// If `plotted`, shows only the first rows of a very long table.
    pub(crate) fn cut_if(self, plotted: bool) -> Self {
        Self { beside_a_figure: plotted, ..self }
    }

    /// Writes rows of headed cells. They are made again for each pass, so that none is stored.
    pub(crate) fn write(
        &self,
        out: &mut dyn Write,
        rows: impl Iterator<Item = Vec<(&'static str, Cell)>> + Clone,
    ) -> io::Result<()> {
        let cut = self.beside_a_figure && rows.clone().nth(LONGEST_BESIDE_A_FIGURE).is_some();
        let rows = rows.take(if cut { ROWS_WHEN_CUT } else { usize::MAX });
        let Some(first) = rows.clone().next() else { return Ok(()) };
        let mut largest = vec![0.0_f64; first.len()];
        for (column, (_, cell)) in rows.clone().flat_map(|row| row.into_iter().enumerate()) {
            if let Cell::Number(Some(number)) = cell {
                largest[column] = largest[column].max(number.abs());
            }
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
            Cell::Text(ref text) => printable(text),
            Cell::Exact(number) if number.is_finite() => rounded(number, 12),
            Cell::Measure(size) if size.is_finite() => format!("{size:.3e}"),
            Cell::Error(Some(error)) if error.is_finite() => format!("{error:.1e}"),
            Cell::Percent(Some(part)) if part.is_finite() => {
                format!("{} %", rounded(100.0 * part, 2))
            }
            Cell::Number(Some(number)) if number.is_finite() => self.decimals(number, largest),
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

//! The decimal mark of a whole table.

use super::cells::Separator;
use super::number::{GROUP_MARKS, is_grouped, is_number_like, parse};
use crate::error::{Remark, quoted};
use elastic_core::InputError;

/// A cell that holds a decimal mark.
#[derive(Clone, Copy)]
struct Seen<'a> {
    cell: &'a str,
    line: usize,
}

/// Reads the coordinates of one table, and then judges whether their marks leave any doubt.
#[derive(Default)]
pub(crate) struct Numbers<'a> {
    point: Option<Seen<'a>>,
    comma: Option<Seen<'a>>,
    /// Some mark cannot be one of thousands.
    surely_decimal: bool,
    /// Some number has no mark.
    whole: bool,
    /// A cell such as 05, which is what a decimal comma leaves if commas also part the cells.
    fraction: Option<Seen<'a>>,
}

impl<'a> Numbers<'a> {
    /// Reads one coordinate. `column` names it for a message.
    pub(crate) fn read(
        &mut self,
        cell: &'a str,
        line: usize,
        column: impl Fn() -> String,
    ) -> Result<f64, Remark> {
        let Some(value) = parse(cell) else {
            let advice = if is_grouped(cell, GROUP_MARKS) {
                "; save it without separators of thousands"
            } else if is_number_like(cell) && cell.contains([';', '\t', ' ', ',']) {
                "; part the cells of all rows in the same way"
            } else {
                ""
            };
            let found = if cell.is_empty() { "empty".to_owned() } else { quoted(cell) };
            let cause = format!("{} is {found}, where a finite number is needed{advice}", column());
            return Err(Remark::at(line, cause));
        };
        InputError::finite("a coordinate", value).map_err(|error| {
            Remark::at(line, format!("{} is {}: {error}", column(), quoted(cell)))
        })?;
        let seen = Seen { cell, line };
        if cell.contains(['.', ',']) {
            if cell.contains('.') { &mut self.point } else { &mut self.comma }.get_or_insert(seen);
            self.surely_decimal = self.surely_decimal || !is_grouped(cell, &['.', ',']);
        } else {
            self.whole = true;
            if matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]) {
                self.fraction.get_or_insert(seen);
            }
        }
        Ok(value)
    }

    pub(super) fn judge(
        &self,
        separator: Separator,
        warnings: &mut Vec<Remark>,
    ) -> Result<(), Remark> {
        let ambiguous = |seen: Seen<'_>, why: &str| {
            Remark::at(seen.line, format!("{} is ambiguous: {why}", quoted(seen.cell)))
        };
        let semicolons = separator == Separator::SEMICOLON;
        match (self.point, self.comma, self.fraction) {
            (Some(point), Some(comma), _) => {
                let (first, second) =
                    if point.line <= comma.line { (point, comma) } else { (comma, point) };
                let why = format!(
                    "line {} has {}, so one of the two marks may group thousands; \
                     use one decimal mark, and no separator of thousands",
                    first.line,
                    quoted(first.cell)
                );
                Err(ambiguous(second, &why))
            }
            (None, Some(comma), _) if !self.surely_decimal && !semicolons => Err(ambiguous(
                comma,
                "every comma is followed by three digits, so it may be a decimal comma or group \
                 thousands; use decimal points, or semicolons between the cells",
            )),
            (None, None, Some(fraction)) if separator == Separator::COMMA => Err(ambiguous(
                fraction,
                "it looks like the digits after a decimal comma, but commas also part the cells; \
                 use decimal points, or semicolons between the cells",
            )),
            (Some(point), None, _) if !self.surely_decimal && semicolons && self.whole => {
                let cause = format!(
                    "the point in {} is read as a decimal point, not as a separator of thousands",
                    quoted(point.cell)
                );
                warnings.push(Remark::at(point.line, cause));
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

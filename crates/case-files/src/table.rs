//! A table of text cells, as spreadsheets, GIS programs and simulations save it.

mod cells;
mod header;
mod layout;
mod names;
mod number;

pub(crate) use header::Header;
pub(crate) use names::{IdRank, Role};
pub(crate) use number::{Numbers, is_number, parse as parse_number};

use crate::error::{Remark, quoted};
use crate::limits::{self, MAX_COLUMNS, MAX_POINTS};
use cells::{Line, MOST_CELLS, Separator, closing_quote, filled_width};
use elastic_core::Point;
use layout::Layout;

/// First cells that mark a row of statistics under a spreadsheet's data.
const SUMMARIES: [&str; 7] =
    ["total", "totals", "sum", "subtotal", "grand total", "mean", "average"];

pub(crate) struct Table<'a> {
    pub(crate) header: Option<Header<'a>>,
    /// At least one.
    pub(crate) rows: Vec<Row<'a>>,
    separator: Separator,
}

pub(crate) struct Row<'a> {
    pub(crate) line: usize,
    /// The cells up to the last one that is not empty.
    pub(crate) cells: Vec<&'a str>,
    /// The number of cells, with the empty ones at the end.
    written: usize,
}

impl<'a> Row<'a> {
    pub(crate) fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }
}

impl<'a> Table<'a> {
    pub(crate) fn parse(text: &'a str, warnings: &mut Vec<Remark>) -> Result<Self, Remark> {
        let Layout { separator, header, first_row } = Layout::of(text, warnings)?;
        if let Some(header) = &header {
            limits::check(header.names.len(), MAX_COLUMNS, "columns", header.line)?;
        }
        let mut table = Self { header, rows: Vec::new(), separator };
        let mut next_line = first_row;
        for line in Line::all(text) {
            if line.number < next_line || line.comment().is_some() {
                continue;
            }
            let (mut cells, lines) = table.split(text, &line)?;
            next_line = line.number + lines;
            limits::check(cells.len(), MOST_CELLS, "cells in a row", line.number)?;
            let written = cells.len();
            cells.truncate(filled_width(&cells));
            cells.shrink_to_fit();
            // Files that were joined repeat their header.
            if cells.is_empty() || table.header.as_ref().is_some_and(|header| header.names == cells)
            {
                continue;
            }
            if SUMMARIES
                .iter()
                .any(|word| cells[0].trim_end_matches(':').eq_ignore_ascii_case(word))
            {
                let cause = format!("the row {} sums up the others; remove it", quoted(cells[0]));
                return Err(Remark::at(line.number, cause));
            }
            table.rows.push(Row { line: line.number, cells, written });
            limits::check(table.rows.len(), MAX_POINTS, "rows", line.number)?;
        }
        if table.rows.is_empty() {
            return Err(Remark::at(first_row, "the file has no rows of numbers"));
        }
        table.warn_of_hidden_row(text, warnings);
        if table.header.is_none() {
            table.drop_margin();
        }
        Ok(table)
    }

    /// The cells of the row that starts on `line`, and the number of lines that it takes.
    fn split(&self, text: &'a str, line: &Line<'a>) -> Result<(Vec<&'a str>, usize), Remark> {
        let width = self.header.as_ref().map_or(0, |header| header.names.len());
        let (cells, open) = self.separator.split_noting_quote(line.uncommented());
        if open.is_none() && filled_width(&cells) >= width {
            return Ok((cells, 1));
        }
        let (mut cells, mut open) = self.separator.split_noting_quote(line.text);
        let complete = cells.len() >= width;
        let mut end = line.offset + line.text.len();
        // A note in quotes may run over several lines, but a stray quote must not swallow rows.
        for _ in 0..width {
            let (Some(_), Some(close)) = (open, closing_quote(&text[end..])) else { break };
            let after = text[end + close..].find('\n').map_or(text.len(), |at| end + close + at);
            let is_row = |text: &str| {
                let cells = self.separator.split(text);
                cells.len() >= width && cells.iter().filter(|cell| is_number(cell)).count() >= 2
            };
            if complete && text[end..after].lines().any(is_row) {
                break;
            }
            end = after;
            (cells, open) = self.separator.split_noting_quote(&text[line.offset..end]);
        }
        if open.is_some() {
            return Err(Remark::at(line.number, "a cell opens a quote, and does not close it"));
        }
        Ok((cells, 1 + text[line.offset..end].matches('\n').count()))
    }

    /// A row whose id is `#7` looks just like one that was put behind `#` on purpose.
    fn warn_of_hidden_row(&self, text: &str, warnings: &mut Vec<Remark>) {
        let is_row = |line: &Line<'_>| {
            line.comment().is_some_and(|rest| {
                let cells = self.separator.split(rest);
                rest.starts_with(char::is_alphanumeric)
                    && cells.len() == self.rows[0].written
                    && cells.iter().filter(|cell| is_number(cell)).count() >= 2
            })
        };
        if let Some(line) = Line::all(text).find(is_row) {
            let cause = format!("{} is left out as a comment", quoted(line.text));
            warnings.push(Remark::at(line.number, cause));
        }
    }

    /// Drops the empty columns to the left of a table that does not start in the first.
    fn drop_margin(&mut self) {
        let margin = |row: &Row<'_>| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        let margin = self.rows.iter().map(margin).min().unwrap_or(0);
        for row in &mut self.rows {
            row.cells.drain(..margin);
        }
    }

    /// Refuses a row whose cells may have slipped against the header. With `open_ended`, a row may
    /// go on with more points.
    pub(crate) fn check_widths(&self, header: &Header<'_>, open_ended: bool) -> Result<(), Remark> {
        let width = header.names.len();
        // A row may leave out notes at its end, but not numbers: the gap could be anywhere.
        let last_number = |row: &Row<'_>| {
            let is_extra = |role: &Role| !matches!(role, Role::Coordinate { .. });
            row.cells
                .iter()
                .zip(&header.roles)
                .rposition(|(cell, role)| is_extra(role) && is_number(cell))
        };
        let needed = self.rows.iter().filter_map(last_number).max().map_or(0, |at| at + 1);
        let ends_with_notes = header.roles[width - 1] == Role::Extra;
        for row in &self.rows {
            let note_runs_on = ends_with_notes && !is_number(row.cell(width - 1));
            let advice = if row.written < needed {
                "one is missing, or the row is cut short"
            } else if row.cells.len() <= width || open_ended || note_runs_on {
                continue;
            } else if self.is_parted_by_commas() {
                "name every column, and with decimal commas put semicolons between the cells"
            } else {
                "name every column, and put quotes around text that holds the separator"
            };
            let cause = format!(
                "the row has {} cells, but the header on line {} has {width}; {advice}",
                row.cells.len(),
                header.line
            );
            return Err(Remark::at(row.line, cause));
        }
        Ok(())
    }

    pub(crate) fn is_parted_by_commas(&self) -> bool {
        self.separator == Separator::COMMA
    }

    /// The point in the `columns` of x and y.
    pub(crate) fn point(
        &self,
        row: &Row<'a>,
        columns: [usize; 2],
        numbers: &mut Numbers<'a>,
    ) -> Result<Point, Remark> {
        let [x, y] = columns.map(|column| {
            let name = || match self.header.as_ref().and_then(|header| header.names.get(column)) {
                Some(name) => format!("the cell under {}", quoted(name)),
                None => format!("cell {}", column + 1),
            };
            numbers.read(row.cell(column), row.line, name)
        });
        Ok(Point::new(x?, y?))
    }

    /// Refuses decimal marks that leave a doubt, once all `numbers` have been read.
    pub(crate) fn check_marks(
        &self,
        numbers: &Numbers<'_>,
        warnings: &mut Vec<Remark>,
    ) -> Result<(), Remark> {
        numbers.judge(self.separator, warnings)
    }
}

//! A table of text cells, as spreadsheets, GIS programs and simulations save it.

mod cells;
mod columns;
mod header;
mod layout;
mod marks;
mod names;
mod number;

pub(crate) use cells::{Line, Separator};
pub use columns::Columns;
pub(crate) use header::Header;
pub(crate) use layout::names_coordinates_above;
pub(crate) use marks::Numbers;
pub(crate) use names::{
    Axes, IdRank, Role, Sequence, gives_length_and_angle, names_paths, role, sequence,
};
pub(crate) use number::{is_nan, is_number, parse as parse_number};

use crate::error::{Log, Remark, quoted};
use crate::limits::{self, MAX_COLUMNS, MAX_POINTS};
use cells::{ABAQUS_LOCATION, MOST_CELLS, closing_quote, filled_width};
use elastic_core::Point;
use layout::Layout;

/// What starts the rows of statistics under the data of an Abaqus report.
const ABAQUS_SUMMARIES: [&str; 4] = ["Minimum", "Maximum", "At ", "Total"];
/// First cells that mark a row of statistics under a spreadsheet's data.
const SUMMARIES: [&str; 7] =
    ["total", "totals", "sum", "subtotal", "grand total", "mean", "average"];

pub(crate) struct Table<'a> {
    pub(crate) header: Option<Header<'a>>,
    /// At least one.
    pub(crate) rows: Vec<Row<'a>>,
    /// Whether the header is the user's `--columns`, and not the file's.
    pub(crate) is_named_by_user: bool,
    separator: Separator,
}

pub(crate) struct Row<'a> {
    pub(crate) line: usize,
    /// The cells up to the last one that is not empty.
    pub(crate) cells: Vec<&'a str>,
    /// The number of cells, with the empty ones at the end.
    written: usize,
    /// The number of blank lines, comments and repeated headers since the row before.
    pub(crate) gap: usize,
    /// If GMT's `>` or a row of NaN begins a new line with this row, the label of that, or "".
    pub(crate) divider: Option<&'a str>,
}

impl<'a> Row<'a> {
    pub(crate) fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }

    /// The name that GMT's `>` gives to the line that this row begins. Its options are no name.
    pub(crate) fn label(&self) -> Option<String> {
        self.divider.filter(|text| !text.is_empty() && !text.starts_with('-')).map(str::to_owned)
    }
}

impl<'a> Table<'a> {
    pub(crate) fn parse(
        text: &'a str,
        columns: Option<&'a Columns>,
        log: &mut Log,
    ) -> Result<Self, Remark> {
        let Layout { separator, header, first_row } =
            Layout::of(text, columns.is_some(), &mut log.warnings)?;
        if let Some(header) = &header {
            limits::check(header.names.len(), MAX_COLUMNS, "columns", header.line)?;
        }
        let mut table = Self { header, rows: Vec::new(), is_named_by_user: false, separator };
        table.read_rows(text, first_row, log)?;
        if table.rows.is_empty() {
            return Err(Remark::at(first_row, "the file has no rows of numbers"));
        }
        match (columns, &table.header) {
            (Some(columns), _) => table.name(columns)?,
            (None, None) => {
                table.drop_margin();
                table.drop_default_header(log);
            }
            (None, Some(header)) if header.axes == Axes::Degrees => log.not_plain(
                header.line,
                "longitude and latitude are not lengths; project the map, to UTM for example",
            ),
            (None, Some(_)) => {}
        }
        Ok(table)
    }

    fn read_rows(&mut self, text: &'a str, first_row: usize, log: &mut Log) -> Result<(), Remark> {
        let (mut next_line, mut after_row) = (first_row, first_row);
        let (mut divider, mut is_abaqus, mut comments) = (None, false, Vec::new());
        for line in Line::all(text) {
            if line.comment().is_some() {
                divider = line.segment_header().or(divider);
                is_abaqus |= line.text.trim_start().starts_with(ABAQUS_LOCATION);
                // A row that was put behind a comment mark leaves no gap between the others.
                if let Some(width) = self.hidden_row(&line) {
                    after_row += usize::from(line.number >= next_line);
                    comments.push((width, line));
                }
                continue;
            }
            let sums_up = |start: &&str| line.text.trim_start().starts_with(*start);
            if line.number < next_line || (is_abaqus && ABAQUS_SUMMARIES.iter().any(sums_up)) {
                continue;
            }
            let (mut cells, lines) = self.split(text, &line)?;
            next_line = line.number + lines;
            limits::check(cells.len(), MOST_CELLS, "cells in a row", line.number)?;
            let written = cells.len();
            cells.truncate(filled_width(&cells));
            cells.shrink_to_fit();
            // Files that were joined repeat their header.
            if cells.is_empty() || self.header.as_ref().is_some_and(|header| header.names == cells)
            {
                continue;
            }
            let first = cells[0].trim_end_matches(':');
            if SUMMARIES.iter().any(|word| first.eq_ignore_ascii_case(word)) {
                let cause = format!("the row {} sums up the others; remove it", quoted(cells[0]));
                return Err(Remark::at(line.number, cause));
            }
            let gap = line.number.saturating_sub(after_row);
            self.rows.push(Row { line: line.number, cells, written, gap, divider: divider.take() });
            after_row = next_line;
            limits::check(self.rows.len(), MAX_POINTS, "rows", line.number)?;
        }
        // A row whose id is `#7` looks just like one that was put behind `#` on purpose.
        let is_hidden = |(width, line): &&(usize, Line<'_>)| {
            self.rows.first().is_some_and(|row| row.written == *width)
                && line.comment().is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
        };
        if let Some((_, line)) = comments.iter().find(is_hidden) {
            log.warn(line.number, format!("{} is left out as a comment", quoted(line.text)));
        }
        Ok(())
    }

    /// The number of cells of a comment that could be a row.
    fn hidden_row(&self, line: &Line<'_>) -> Option<usize> {
        let cells = self.separator.split(line.comment()?);
        (cells.iter().filter(|cell| is_number(cell)).count() >= 2).then_some(cells.len())
    }

    /// Puts the user's names in place of the header. They must account for every cell.
    fn name(&mut self, columns: &'a Columns) -> Result<(), Remark> {
        let header = columns.header();
        let width = header.names.len();
        if self.rows.iter().any(|row| row.cells.len() > width) && self.header.is_none() {
            self.drop_margin();
        }
        let is_long = |row: &&Row<'_>| row.cells.len() > width && !columns.is_open_ended();
        if let Some(row) = self.rows.iter().find(is_long) {
            let cause = format!(
                "the row has {} cells, but --columns names {width}; add skip for each other \
                 column, or end the names with ... if more points follow",
                row.cells.len()
            );
            return Err(Remark::at(row.line, cause));
        }
        (self.header, self.is_named_by_user) = (Some(header), true);
        Ok(())
    }

    /// Drops the header that pandas gives to columns with no names, and its index if it wrote one.
    fn drop_default_header(&mut self, log: &mut Log) {
        let [first, rest @ ..] = &self.rows[..] else { return };
        let index = usize::from(first.cells[0].is_empty());
        let names = &first.cells[index..];
        let counts = names.iter().zip(0..).all(|(name, number)| *name == number.to_string());
        let is_real = |cell: &&str| cell.contains(['.', ',', 'e', 'E']) || !is_number(cell);
        let fits = |row: &Row<'_>| {
            row.cells.len() <= first.cells.len() && (index == 1 || row.cells.iter().all(is_real))
        };
        if !counts || names.len() < 2 || rest.is_empty() || !rest.iter().all(fits) {
            return;
        }
        let cause = format!(
            "the row {} is taken as the header that pandas writes; if it is data, name the \
             columns with --columns",
            quoted(&names.join(","))
        );
        // A `Case` has no notes, and a row must not be dropped in silence.
        log.plain_warnings.push(Remark::at(first.line, &cause));
        log.note(first.line, cause);
        self.rows.remove(0);
        for row in &mut self.rows {
            row.cells.drain(..index);
        }
    }

    /// Takes out each row whose point in these `columns` is NaN, and marks the next as divided.
    pub(crate) fn divide_at_nan(
        &mut self,
        columns: [usize; 2],
        log: &mut Log,
    ) -> Result<(), Remark> {
        let is_divider = |row: &Row<'_>| {
            columns.iter().all(|&column| is_nan(row.cell(column)))
                || row.cells.iter().all(|cell| is_nan(cell))
        };
        let Some(first) = self.rows.iter().find(|row| is_divider(row)) else { return Ok(()) };
        let (line, cell) = (first.line, first.cells.iter().find(|cell| is_nan(cell)));
        let shown = quoted(cell.unwrap_or(&""));
        log.not_plain(line, format!("a cell is {shown}, where a finite number is needed"));
        log.note(line, format!("a row of {shown} is taken to end a line, as in MATLAB"));
        let mut divided = false;
        self.rows.retain_mut(|row| {
            if std::mem::replace(&mut divided, is_divider(row)) {
                row.divider.get_or_insert("");
            }
            !divided
        });
        if self.rows.is_empty() {
            Err(Remark::at(line, "the file has no rows of numbers"))
        } else {
            Ok(())
        }
    }

    /// The place of one of the table's rows among them.
    pub(crate) fn number_of(&self, row: &Row<'a>) -> usize {
        self.rows.element_offset(row).expect("the row is one of the table's")
    }

    /// The gap that every row has from the one before, as in a file with double spacing.
    pub(crate) fn usual_gap(&self) -> usize {
        self.rows[1..].iter().map(|row| row.gap).min().unwrap_or(0)
    }

    /// The columns whose names say this of the sequence of the points.
    pub(crate) fn sequence_columns(&self, kind: Sequence) -> Vec<usize> {
        /// A table has one or two. More add nothing but time.
        const MOST: usize = 4;
        let names = self.header.iter().flat_map(|header| header.names.iter().enumerate());
        names
            .filter(|(_, name)| sequence(name) == Some(kind))
            .map(|(at, _)| at)
            .take(MOST)
            .collect()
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
        let source = match self.is_named_by_user {
            true => "--columns".to_owned(),
            false => format!("the header on line {}", header.line),
        };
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
                "the row has {} cells, but {source} has {width}; {advice}",
                row.cells.len()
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

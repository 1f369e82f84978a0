//! Lines of a table, and the cells in them.

use super::number::{GROUP_MARKS, is_grouped, is_number};
use crate::limits::MAX_POINTS;

/// A row may hold every point of the file, and other columns. Cells past this are not split off.
pub(super) const MOST_CELLS: usize = 2 * MAX_POINTS + 1000;
/// A line shows what kind it is within this many bytes.
const GLANCE: usize = 8192;
/// What comments start with in shells and gnuplot, MATLAB and COMSOL, C, Fortran, Abaqus, and the
/// fence of Markdown.
const COMMENT_MARKS: [&str; 6] = ["#", "%", "//", "!", "**", "```"];
/// What starts the second line of the header of an Abaqus report.
pub(super) const ABAQUS_LOCATION: &str = "@Loc ";
/// What spreadsheets write in place of a number. These start like comments, but are damaged cells.
const SPREADSHEET_ERRORS: [&str; 9] =
    ["#N/A", "#NV", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#WERT!"];

/// What parts the cells of a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Separator {
    Mark(char),
    /// Any run of spaces and tabs.
    Blanks,
}

use Separator::{Blanks, Mark};

impl Separator {
    pub(super) const TAB: Self = Mark('\t');
    pub(crate) const COMMA: Self = Mark(',');
    pub(super) const SEMICOLON: Self = Mark(';');
    pub(super) const ALL: [Self; 5] = [Self::TAB, Self::SEMICOLON, Mark('|'), Self::COMMA, Blanks];

    fn matches(self, c: char) -> bool {
        match self {
            Mark(mark) => c == mark,
            Blanks => c == ' ' || c == '\t',
        }
    }

    /// The cells of `text`, trimmed and without their quotes.
    pub(crate) fn split(self, text: &str) -> Vec<&str> {
        self.split_noting_quote(text).0
    }

    /// The cells up to the last one that is not empty.
    pub(super) fn filled(self, text: &str) -> Vec<&str> {
        let mut cells = self.split(text);
        cells.truncate(filled_width(&cells));
        cells
    }

    /// The cells, and the rest of the text from a quote that opens a cell and is never closed.
    pub(super) fn split_noting_quote(self, text: &str) -> (Vec<&str>, Option<&str>) {
        let (mut cells, mut open) = (Vec::new(), None);
        let mut rest = if self == Blanks { text.trim() } else { text };
        let padding = |c: char| c.is_whitespace() && (self == Blanks || !self.matches(c));
        while cells.len() <= MOST_CELLS {
            rest = rest.trim_start_matches(padding);
            let mut quoted = None;
            if let Some(inside) = rest.strip_prefix('"') {
                match closing_quote(inside) {
                    Some(end) => quoted = Some((&inside[..end], end + 2)),
                    None => open = open.or(Some(inside)),
                }
            }
            let from = quoted.map_or(0, |(_, after)| after);
            let end = rest[from..].find(|c| self.matches(c)).map_or(rest.len(), |at| from + at);
            cells.push(match quoted {
                Some((inside, _)) if rest[from..end].trim().is_empty() => inside.trim(),
                _ => rest[..end].trim(),
            });
            let Some(after) = rest.get(end + 1..) else { break };
            rest = after;
        }
        (cells, open)
    }
}

/// The offset of the first quote that is not doubled.
pub(super) fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

pub(super) fn filled_width(cells: &[&str]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

/// A line of the file that is not blank.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) number: usize,
    /// Where the line starts in the text.
    pub(crate) offset: usize,
    pub(crate) text: &'a str,
}

impl<'a> Line<'a> {
    /// Leaves out lines that hold nothing but separators, or a ruled line.
    pub(crate) fn all(text: &'a str) -> impl Iterator<Item = Self> + Clone {
        let lines = (1..).zip(text.split('\n')).scan(0, |next, (number, text)| {
            let offset = std::mem::replace(next, *next + text.len() + 1);
            Some(Self { number, offset, text })
        });
        lines.filter(|line| {
            let ruled = || line.text.contains("---") || line.text.contains("===");
            let void = |c: char| c.is_whitespace() || ",;|\"".contains(c);
            let drawn = line.text.chars().all(|c| void(c) || "-=+:".contains(c));
            !(drawn && (ruled() || line.text.chars().all(void)))
        })
    }

    /// What follows the mark, if the line is a comment.
    pub(crate) fn comment(&self) -> Option<&'a str> {
        let text = self.text.trim_start();
        if self.segment_header().is_some() || text.starts_with(ABAQUS_LOCATION) {
            return Some("");
        }
        // A spreadsheet puts quotes around a comment that holds a separator.
        let text = text.strip_prefix('"').unwrap_or(text);
        let mark = COMMENT_MARKS.iter().find(|mark| text.starts_with(**mark))?;
        let rest = text.trim_start_matches(|c| mark.contains(c));
        // A column that is too narrow shows a row of hashes.
        let hidden = text.starts_with("###")
            && rest.starts_with([',', ';', '\t'])
            && rest.contains(|c: char| c.is_ascii_digit());
        let damaged = hidden || SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error));
        (!damaged).then_some(rest)
    }

    /// What follows the `>` with which GMT begins a line of a map. `>5 mm,0,0,1,0` is a row.
    pub(super) fn segment_header(&self) -> Option<&'a str> {
        let rest = self.text.trim_start().strip_prefix('>')?;
        let is_row = match self.vote() {
            Some((Blanks, _)) => rest.starts_with(|c: char| c.is_ascii_digit()),
            other => other.is_some(),
        };
        (!is_row).then(|| rest.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';'))
    }

    /// The line without a comment at its end.
    pub(super) fn uncommented(&self) -> &'a str {
        let starts_comment = |&(at, _): &(usize, &str)| {
            let (before, after) = (&self.text[..at], &self.text[at..]);
            before.ends_with([' ', '\t'])
                && !after.starts_with("##")
                && !SPREADSHEET_ERRORS.iter().any(|error| after.starts_with(error))
        };
        self.text
            .match_indices('#')
            .find(starts_comment)
            .map_or(self.text, |(at, _)| &self.text[..at])
    }

    /// The start of the line, which is enough to judge its kind.
    pub(super) fn glance(&self) -> &'a str {
        &self.text[..self.text.floor_char_boundary(GLANCE)]
    }

    /// The separator that finds at least two numbers in this line, and how strongly it does.
    pub(super) fn vote(&self) -> Option<(Separator, f64)> {
        let text = self.glance();
        let digits = |separator: Separator| {
            let cells = separator.split(text);
            // Grouped digits are refused later, but must not be taken for several numbers.
            let grouped = |cell| {
                separator != Blanks
                    && separator != Separator::COMMA
                    && is_grouped(cell, GROUP_MARKS)
            };
            let numbers: Vec<_> =
                cells.iter().filter(|cell| is_number(cell) || grouped(cell)).collect();
            let digits: usize = numbers.iter().map(|cell| cell.len() + 1).sum();
            (numbers.len() >= 2).then_some((separator, digits))
        };
        // Commas and blanks also occur inside cells, so they count only where nothing else does.
        let [tab, semicolon, bar, comma, blanks] = Separator::ALL.map(digits);
        let blanks = blanks.filter(|_| !text.contains(",\"") && !text.contains("\","));
        let common = [blanks, comma].into_iter().flatten().max_by_key(|(_, digits)| *digits);
        let (separator, digits) = semicolon.or(tab).or(bar).or(common)?;
        Some((separator, (digits as f64 / text.len() as f64).powi(2)))
    }
}

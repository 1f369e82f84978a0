//! Finds the separator, the header and the first row of a table, from its first lines.

use super::cells::{Line, Separator};
use super::header::Header;
use super::names::{Axes, Role, is_geographic, is_small_word, is_unit, role};
use super::number::{is_grouped, is_number, is_number_like};
use crate::error::{Remark, quoted};
use crate::limits::MAX_HEAD_LINES;

/// The rows that choose the separator.
const VOTERS: usize = 200;

pub(super) struct Layout<'a> {
    pub(super) separator: Separator,
    pub(super) header: Option<Header<'a>>,
    /// The line of the first row.
    pub(super) first_row: usize,
}

impl<'a> Layout<'a> {
    /// If the user has `named_columns`, a header need not be understood.
    pub(super) fn of(
        text: &'a str,
        named_columns: bool,
        warnings: &mut Vec<Remark>,
    ) -> Result<Self, Remark> {
        let head: Vec<Line<'a>> = Line::all(text).take(MAX_HEAD_LINES + 1).collect();
        // Longitude and latitude count only where no columns give lengths.
        let (named, axes) = match find_header(&head, Axes::Lengths) {
            None => (find_header(&head, Axes::Degrees), Axes::Degrees),
            found => (found, Axes::Lengths),
        };
        let below = &head[named.map_or(0, |at| at + 1)..];
        let rows: Vec<Line<'a>> =
            below.iter().filter(|line| line.comment().is_none()).copied().collect();
        let separator = elect(&rows).ok_or_else(|| no_rows(&head, named, &rows))?;
        let typical = rows.iter().find(|line| line.vote().is_some()).unwrap_or(&rows[0]);
        let typical = separator.split(typical.uncommented());

        if let Some(at) = named
            && let Some(header) = Header::over(&head[at], &typical, separator, axes)
        {
            let is_stray = |line: &&Line<'_>| {
                let cells = separator.filled(line.text);
                cells.len() == header.names.len() && cells.iter().all(|cell| is_number(cell))
            };
            if let Some(stray) = head[..at].iter().find(is_stray) {
                let cause = format!("this row stands above the header, on line {}", header.line);
                return Err(Remark::at(stray.number, cause));
            }
            let cells = separator.split(rows[0].text);
            let has_units =
                cells.iter().any(|cell| is_unit(cell)) && !cells.iter().any(|cell| is_number(cell));
            let rows = &rows[usize::from(has_units && rows.len() > 1)..];
            let separator = loosen(separator, rows, Some(header.names.len()));
            return Ok(Self { separator, header: Some(header), first_row: rows[0].number });
        }

        let first = first_row(&head, separator, named_columns, warnings)?;
        let rows: Vec<_> =
            head[first..].iter().filter(|line| line.comment().is_none()).copied().collect();
        let separator = loosen(separator, &rows, None);
        Ok(Self { separator, header: None, first_row: head[first].number })
    }
}

/// Whether a header above the line `first_row` names columns of coordinates.
pub(crate) fn names_coordinates_above(text: &str, first_row: usize) -> bool {
    let mut above = Line::all(text).take_while(|line| line.number < first_row);
    above.any(|line| Header::is_named_by(&line, Axes::Lengths))
}

/// The last line that names x and y before the numbers begin.
fn find_header(head: &[Line<'_>], axes: Axes) -> Option<usize> {
    let (mut found, mut after_numbers): (Option<usize>, bool) = (None, false);
    for (at, line) in head.iter().enumerate() {
        let commented = line.comment().is_some();
        let outranked = after_numbers || found.is_some_and(|at| head[at].comment().is_none());
        if !(commented && outranked) && Header::is_named_by(line, axes) {
            found = Some(at);
        } else if !commented && let Some((separator, _)) = line.vote() {
            if found.is_some() {
                break;
            }
            after_numbers |= is_plain_row(&separator.filled(line.uncommented()));
        }
    }
    found
}

fn elect(rows: &[Line<'_>]) -> Option<Separator> {
    let votes: Vec<_> = rows.iter().filter_map(Line::vote).take(VOTERS).collect();
    let total = |of: &Separator| -> f64 {
        votes.iter().filter(|(separator, _)| separator == of).map(|(_, weight)| weight).sum()
    };
    let best = Separator::ALL.into_iter().max_by(|a, b| total(a).total_cmp(&total(b)));
    best.filter(|_| !votes.is_empty())
}

/// Tabs that only line up numbers, doubled or mixed with spaces, count as blanks.
fn loosen(separator: Separator, rows: &[Line<'_>], named: Option<usize>) -> Separator {
    if separator != Separator::TAB {
        return separator;
    }
    let count = |line: &Line<'_>| Separator::Blanks.split(line.uncommented()).len();
    let width = named.unwrap_or_else(|| count(&rows[0]));
    let even = rows.iter().all(|line| count(line) == width);
    let only_aligned = rows.iter().all(|line| {
        let cells = separator.filled(line.uncommented());
        Separator::Blanks.split(line.uncommented()).iter().all(|cell| is_number(cell))
            && !cells.iter().any(|cell| is_grouped(cell, &[' ']))
            && (even || (named.is_none() && !cells.contains(&"")))
    });
    if only_aligned { Separator::Blanks } else { separator }
}

/// Numbers, but for an id in front.
fn is_plain_row(cells: &[&str]) -> bool {
    let cells: Vec<_> = cells.iter().filter(|cell| !cell.is_empty()).collect();
    cells.iter().filter(|cell| is_number(cell)).count() >= 2
        && cells[1..].iter().all(|cell| is_number(cell))
}

/// Where the rows of a table with no header begin. A damaged row must not pass for a title.
fn first_row(
    head: &[Line<'_>],
    separator: Separator,
    named_columns: bool,
    warnings: &mut Vec<Remark>,
) -> Result<usize, Remark> {
    let filled = |text| -> Vec<&str> {
        separator.filled(text).into_iter().skip_while(|cell| cell.is_empty()).collect()
    };
    let rows = || head.iter().enumerate().filter(|(_, line)| line.comment().is_none());
    let mostly_numbers = |line: &Line<'_>| {
        let cells = separator.filled(line.uncommented());
        2 * cells.iter().filter(|cell| is_number(cell)).count() > cells.len()
    };
    let (first, model) = rows()
        .find(|(_, line)| is_plain_row(&filled(line.uncommented())))
        .or_else(|| rows().find(|(_, line)| mostly_numbers(line)))
        .or_else(|| rows().find(|(_, line)| line.vote().is_some()))
        .ok_or_else(|| no_rows(head, None, head))?;
    let model = filled(model.uncommented());

    for (at, line) in head[..first].iter().enumerate() {
        let cells = filled(line.comment().unwrap_or(line.text));
        let shown = quoted(line.text.trim());
        if line.comment().is_none() && resembles_row(line, &cells, &model, separator) {
            if cells.len() >= model.len() {
                return Ok(at);
            }
            let cause = format!(
                "{shown} is ambiguous: it may be a title or a damaged row; \
                 mend the row, or put # before a title"
            );
            return Err(Remark::at(line.number, cause));
        }
        let is_last = line.number + 1 == head[first].number;
        if cells.len() == model.len() && is_unknown_header(line, &cells, separator, is_last) {
            if named_columns {
                continue;
            }
            return Err(unknown_names(line, &cells));
        }
        let numbers = cells.iter().filter(|cell| is_number(cell)).count();
        let could_be_row = (cells.len() == model.len() && (at + 1 == first || numbers > 0))
            || (numbers >= 2 && 2 * numbers >= cells.len());
        if line.comment().is_none() && could_be_row {
            let cause = format!("{shown} is taken as a title: it names no x and y, and is no row");
            warnings.push(Remark::at(line.number, cause));
        }
    }
    Ok(first)
}

fn resembles_row(line: &Line<'_>, cells: &[&str], model: &[&str], separator: Separator) -> bool {
    let numbers = cells.iter().filter(|cell| is_number(cell)).count();
    let damaged = cells.iter().filter(|cell| is_number_like(cell)).count();
    // With one point in a row, a first row shares its id with the next.
    let is_id = |cell: &&str| !is_number_like(cell) && (model.len() > 3 || *cell == model[0]);
    let text_id = !is_number(model[0]) && cells.first().is_some_and(is_id);
    let parted_otherwise =
        line.vote().is_some_and(|(by, _)| by.filled(line.text).iter().all(|cell| is_number(cell)));
    // "Run 3" and "Plate B, 2024" are titles, although they have the shape of a damaged x and y.
    let is_prose = separator == Separator::Blanks || line.text.contains(", ");
    let numbered_title = is_prose
        && matches!(cells, [words, count] if words.len() > 2
            && words.chars().all(|c| c.is_alphabetic() || c == ' ')
            && !is_number_like(words)
            && count.parse::<u32>().is_ok_and(|count| count > 0));
    let full = cells.len() + 1 >= model.len().min(5);
    let words = cells.len() - damaged - usize::from(text_id);
    let most =
        if words <= 1 { 2 * words < cells.len() } else { 3 * words <= cells.len() && numbers >= 4 };
    let half_of_two = cells.len() == 2 && model.len() == 2 && numbers == 1;
    parted_otherwise
        || (cells.len() > 1 && damaged == cells.len() && cells.len() == model.len())
        || (numbers > 0
            && !numbered_title
            && (damaged == cells.len() || half_of_two || (full && most)))
}

/// Whether the cells are names of columns, whose order it would be a guess to assume.
fn is_unknown_header(line: &Line<'_>, cells: &[&str], separator: Separator, is_last: bool) -> bool {
    if cells.iter().flat_map(|cell| cell.split(' ')).any(is_small_word) {
        return false;
    }
    let mentions = |axis: char| {
        cells.iter().map(|cell| cell.to_lowercase()).any(|cell| {
            let mut words = cell.split(|c: char| !c.is_alphabetic());
            words.any(|word| word.len() <= 2 && word.contains(axis) && word != "by")
        })
    };
    let single_words = cells
        .iter()
        .all(|cell| !is_number_like(cell) && (!cell.contains(' ') || cell.contains(['(', '['])));
    let has_id = cells.iter().any(|cell| matches!(role(cell), Role::Id(_)));
    (mentions('x') && mentions('y'))
        || (is_last && has_id && single_words && lone_axis(cells).is_some())
        || cells.iter().filter(|cell| is_geographic(cell)).count() >= 2
        || (is_last && single_words && separator != Separator::Blanks && line.comment().is_none())
}

/// The axis of the coordinates that these names give, if they give only one.
fn lone_axis(cells: &[&str]) -> Option<usize> {
    let roles = cells.iter().map(|cell| role(cell));
    let mut axes = roles.filter_map(|role| match role {
        Role::Coordinate { axis, .. } => Some(axis),
        _ => None,
    });
    axes.next().filter(|&first| axes.all(|axis| axis == first))
}

fn unknown_names(line: &Line<'_>, cells: &[&str]) -> Remark {
    let shown = quoted(line.text.trim());
    let cause = match lone_axis(cells).map(|axis| (["x", "y"][axis], ["y", "x"][axis])) {
        Some((found, missing)) => format!(
            "the header {shown} has a column for {found}, but {missing} is missing; \
             add it, or if it has another name, name the columns with --columns"
        ),
        None => format!(
            "the header {shown} does not say which columns hold the coordinates; \
             name them x, y or x1, y1, x2, y2, there or with --columns"
        ),
    };
    Remark::at(line.number, cause)
}

fn no_rows(head: &[Line<'_>], header: Option<usize>, rows: &[Line<'_>]) -> Remark {
    if let Some(last) = head.get(MAX_HEAD_LINES)
        && !rows.iter().any(|line| line.text.trim_start().starts_with(|c: char| c.is_ascii_digit()))
    {
        let cause = format!(
            "more than {MAX_HEAD_LINES} lines of title and comments stand above the first row, \
             which is the limit"
        );
        return Remark::at(last.number, cause);
    }
    match (rows.iter().find(|line| line.text.contains(|c: char| c.is_ascii_digit())), header) {
        (Some(line), _) => {
            let shown = quoted(line.text.trim());
            let cause = format!(
                "no row holds two numbers, parted by commas, semicolons, tabs or spaces \
                 and with no separators of thousands; this line is {shown}"
            );
            Remark::at(line.number, cause)
        }
        (None, Some(at)) => Remark::at(head[at].number, "there are no rows under the header"),
        (None, None) => Remark::at(
            head.first().map_or(1, |line| line.number),
            "the file has no rows of numbers",
        ),
    }
}

//! The line that names the columns.

use super::cells::{Line, Separator, filled_width};
use super::names::{Axes, Place, Role, is_small_word, role};
use super::number::is_number;
use crate::error::{Remark, quoted};
use std::collections::BTreeMap;

pub(crate) struct Header<'a> {
    pub(crate) line: usize,
    pub(crate) names: Vec<&'a str>,
    pub(crate) roles: Vec<Role>,
    pub(crate) axes: Axes,
}

impl<'a> Header<'a> {
    /// Whether some way to split the line names both an x and a y.
    pub(super) fn is_named_by(line: &Line<'a>, axes: Axes) -> bool {
        let letters: &[char] = match axes {
            Axes::Lengths => &['x', 'X', 'E', 'e', '0', '1'],
            Axes::Degrees => &['l', 'L'],
        };
        line.glance().contains(letters)
            && Separator::ALL.iter().any(|&by| Self::split(line, line.glance(), by, axes).is_some())
    }

    /// The header that `line` makes for rows like `row`, unless it is prose that mentions x and y.
    ///
    /// A header behind `#` is often parted otherwise than its rows, so each separator is tried.
    pub(super) fn over(
        line: &Line<'a>,
        row: &[&str],
        separator: Separator,
        axes: Axes,
    ) -> Option<Self> {
        let width = filled_width(row);
        let own = Self::split(line, line.text, separator, axes)
            .map(|header| header.numbering(line, width));
        let commented = line.comment().is_some();
        if own.is_some() && separator != Separator::Blanks && !commented {
            return own;
        }
        let others = Separator::ALL.iter().filter_map(|&by| Self::split(line, line.text, by, axes));
        let mut readings: Vec<Self> = own.into_iter().chain(others).collect();
        readings.extend(Self::of(line, aligned_names(without_label(line, line.text)), axes));
        if let Some(fitting) = readings.iter().position(|header| header.names.len() == width) {
            return Some(readings.swap_remove(fitting));
        }
        readings.into_iter().next().filter(|header| {
            let known = header.roles.iter().filter(|role| **role != Role::Extra).count();
            let plain = |axis| Role::Coordinate { axis, place: Place::Plain };
            let just_axes = header.roles.iter().filter(|role| **role != Role::Extra);
            let just_axes = just_axes.eq(&[plain(0), plain(1)]);
            let prose = commented || header.names.len() > width;
            !(prose && (just_axes || (known <= 2 && header.names.len() > 2 * known)))
        })
    }

    fn split(line: &Line<'a>, text: &'a str, by: Separator, axes: Axes) -> Option<Self> {
        let text = without_label(line, text);
        let mut names = by.filled(text);
        if by == Separator::Blanks {
            // A unit in brackets is no column, and a number or a small word makes a sentence.
            names.retain(|name| !name.starts_with(['(', '[']));
            if names.iter().any(|name| is_number(name) || is_small_word(name)) {
                return None;
            }
        }
        Self::of(line, names, axes)
    }

    fn of(line: &Line<'a>, mut names: Vec<&'a str>, axes: Axes) -> Option<Self> {
        names.pop_if(|name| ["...", "…"].contains(name));
        let roles: Vec<Role> = names.iter().map(|name| axes.role(name)).collect();
        let has = |wanted| {
            roles
                .iter()
                .any(|role| matches!(role, Role::Coordinate { axis, .. } if *axis == wanted))
        };
        (has(0) && has(1)).then_some(Self { line: line.number, names, roles, axes })
    }

    /// In `#,x,y` the mark is the name of a column, unless the rows have no cell for it.
    fn numbering(mut self, line: &Line<'a>, width: usize) -> Self {
        if line.comment().is_some() && self.names[0].is_empty() {
            if width < self.names.len() {
                self.names.remove(0);
                self.roles.remove(0);
            } else {
                (self.names[0], self.roles[0]) = ("#", role("#"));
            }
        }
        self
    }

    /// The x and y column of each point of a row, in order along the crack.
    pub(crate) fn points(&self, warnings: &mut Vec<Remark>) -> Result<Vec<[usize; 2]>, Remark> {
        let mut places: BTreeMap<Place, [Vec<usize>; 2]> = BTreeMap::new();
        for (column, role) in self.roles.iter().enumerate() {
            if let Role::Coordinate { axis, place } = *role {
                places.entry(place).or_default()[axis].push(column);
            }
        }
        if places.len() > 2
            && let Some(plain) = places.remove(&Place::Plain)
        {
            let names: Vec<_> = plain.concat().iter().map(|&at| quoted(self.names[at])).collect();
            let cause = format!("{} ignored, as other columns give the ends", names.join(" and "));
            warnings.push(Remark::at(self.line, cause));
        }
        self.check_sequence(&places)?;
        let name = |column: usize| quoted(self.names[column]);
        let point = |[x, y]: &[Vec<usize>; 2]| match (&x[..], &y[..]) {
            (&[x], &[y]) => Ok([x, y]),
            (&[first, second, ..], _) | (_, &[first, second, ..]) => Err(format!(
                "the columns {} and {} are ambiguous, as both name the same coordinate; rename one",
                name(first),
                name(second)
            )),
            (&[x], _) => Err(format!("the column {} has no matching column for y", name(x))),
            _ => Err(format!("the column {} has no matching column for x", name(y[0]))),
        };
        places
            .values()
            .map(|axes| point(axes).map_err(|cause| Remark::at(self.line, cause)))
            .collect()
    }

    fn check_sequence(&self, places: &BTreeMap<Place, [Vec<usize>; 2]>) -> Result<(), Remark> {
        let number = |place: &Place| if let Place::Numbered(n) = place { Some(*n) } else { None };
        let numbers: Vec<u32> = places.keys().filter_map(number).collect();
        let has_ends = places.contains_key(&Place::Start) && places.contains_key(&Place::End);
        let cause = if let Some(pair) = numbers.windows(2).find(|pair| pair[1] - pair[0] > 1) {
            format!("the header names points {} and {}, but none between them", pair[0], pair[1])
        } else if has_ends && !numbers.is_empty() {
            "the header is ambiguous: it has a start and an end, and numbered points too".to_owned()
        } else {
            return Ok(());
        };
        Err(Remark::at(self.line, cause))
    }
}

/// The names in a line, without a comment mark and a label such as `columns:` or `VARIABLES =`.
fn without_label<'a>(line: &Line<'a>, text: &'a str) -> &'a str {
    let text = Line { text, ..*line }.comment().unwrap_or(text);
    let labelled = text.split_once(": ").or_else(|| text.split_once('='));
    match labelled {
        Some((label, names)) if !label.contains([',', ';', '\t']) => names,
        _ => text,
    }
}

/// Names that hold single spaces, and are parted by wider gaps.
fn aligned_names(text: &str) -> Vec<&str> {
    text.split("  ").map(str::trim).filter(|name| !name.is_empty()).collect()
}

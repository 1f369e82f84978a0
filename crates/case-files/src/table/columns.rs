//! The names that a user gives to the columns of a table.

use super::header::Header;
use super::names::{Axes, Role, names_paths, role, sequence};
use crate::error::{NO_LINE, OptionError, quoted};
use std::fmt;
use std::str::FromStr;

/// The names of a table's columns, from left to right, as in `id,x1,y1,x2,y2,skip`.
///
/// It parses from names parted by commas. Any name that a header may have will do, and so will
/// `wkt`, and `skip` or `z` for a column to leave out. A last name `...` lets a row go on with more
/// points.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Columns {
    names: Vec<String>,
    axes: Axes,
    is_open_ended: bool,
}

impl Columns {
    /// Whether a row has one point or WKT, so that the names can suit a trace as well as a map.
    pub fn has_one_point(&self) -> bool {
        self.header().points(&mut Vec::new()).is_ok_and(|points| points.len() <= 1)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// The column of WKT, if there is one.
    pub(crate) fn wkt(&self) -> Option<usize> {
        self.names().position(is_wkt)
    }

    pub(super) const fn is_open_ended(&self) -> bool {
        self.is_open_ended
    }

    pub(super) fn header(&self) -> Header<'_> {
        let roles = self.names().map(|name| self.axes.role(name)).collect();
        Header { line: NO_LINE, names: self.names().collect(), roles, axes: self.axes }
    }
}

fn is_wkt(name: &str) -> bool {
    ["wkt", "geometry"].iter().any(|word| word.eq_ignore_ascii_case(name))
}

fn is_skipped(name: &str) -> bool {
    let bare = name.trim_end_matches(|c: char| c.is_ascii_digit());
    ["skip", "z", "_", "-"].iter().any(|word| word.eq_ignore_ascii_case(bare))
}

impl FromStr for Columns {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut names = Vec::from_iter(text.split(',').map(|name| name.trim().to_owned()));
        let is_open_ended = names.pop_if(|name| name == "..." || name == "…").is_some();
        let has_lengths = names.iter().any(|name| matches!(role(name), Role::Coordinate { .. }));
        let axes = if has_lengths { Axes::Lengths } else { Axes::Degrees };
        let columns = Self { names, axes, is_open_ended };
        let is_known = |name: &&str| {
            axes.role(name) != Role::Extra
                || sequence(name).is_some()
                || names_paths(name)
                || is_skipped(name)
                || is_wkt(name)
        };
        if let Some(name) = columns.names().find(|name| !is_known(name)) {
            return Err(OptionError(format!(
                "{} is no name of a column; the names are id, x, y, x1, y1, x2, y2 and so on, \
                 lon, lat, order, part, wkt and skip",
                quoted(name)
            )));
        }
        let mut ignored = Vec::new();
        let points =
            columns.header().points(&mut ignored).map_err(|e| OptionError(e.into_cause()))?;
        match (points.is_empty(), columns.wkt(), ignored.is_empty()) {
            (true, None, _) => Err(OptionError("the columns need an x and a y, or wkt".into())),
            (false, Some(_), _) | (.., false) => {
                Err(OptionError("the columns give the points in two ways; skip one".into()))
            }
            _ => Ok(columns),
        }
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.names.join(","), if self.is_open_ended { ",..." } else { "" })
    }
}

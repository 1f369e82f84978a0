//! Runs of rows that make one line, for maps and traces alike.

use crate::crs::{Crs, Units};
use crate::error::{Log, quoted};
use crate::sketch::Sketch;
use crate::table::{Axes, Row, Sequence, Table, parse_number};
use std::collections::HashMap;
use std::hash::Hash;

/// The rows of one line, in order along it.
pub(crate) type Run<'t, 'a> = Vec<&'t Row<'a>>;

/// A sketch with no line yet, in the coordinates that the table's header names.
pub(crate) fn sketch_of(table: &Table<'_>) -> Sketch {
    let mut sketch = Sketch::default();
    if table.header.as_ref().is_some_and(|header| header.axes == Axes::Degrees) {
        sketch.crs = Crs::of(Units::Degrees);
    }
    sketch
}

/// The items that agree in their `key`, wherever they stand, in the order of each key's first.
pub(crate) fn gathered<T, K: Hash + Eq>(
    items: impl IntoIterator<Item = T>,
    mut key: impl FnMut(&T) -> K,
) -> Vec<Vec<T>> {
    let (mut groups, mut places) = (Vec::<Vec<T>>::new(), HashMap::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(item);
    }
    groups
}

/// The first column that numbers the points along their lines.
pub(crate) fn order_column(table: &Table<'_>) -> Option<usize> {
    let is_count = |&column: &usize| {
        let is_whole =
            |row: &Row<'_>| parse_number(row.cell(column)).is_some_and(|n| n.fract() == 0.0);
        table.rows.iter().all(is_whole)
    };
    table.sequence_columns(Sequence::Order).into_iter().find(is_count)
}

/// Sorts each run by the table's column of order, if it has one. Where that starts anew, so does a
/// line.
pub(crate) fn in_order<'t, 'a>(
    table: &Table<'a>,
    runs: Vec<Run<'t, 'a>>,
    log: &mut Log,
) -> Vec<Run<'t, 'a>> {
    let (Some(column), Some(header)) = (order_column(table), &table.header) else { return runs };
    let order = |row: &Row<'_>| parse_number(row.cell(column)).unwrap_or_default();
    let (mut lines, mut moved, mut repeated) = (Vec::new(), None, None);
    for run in runs {
        let rising = || run.chunk_by(|a, b| order(a) < order(b));
        let mut sorted = run.clone();
        sorted.sort_by(|a, b| order(a).total_cmp(&order(b)));
        if run.is_sorted_by_key(|row| order(row)) {
            lines.push(run);
        } else if sorted.windows(2).all(|pair| order(pair[0]) < order(pair[1])) {
            moved.get_or_insert(run[0].line);
            lines.push(sorted);
        } else if rising().all(|part| part.len() > 1 && order(part[0]) == order(run[0])) {
            lines.extend(rising().map(<[_]>::to_vec));
        } else {
            repeated.get_or_insert(run[0].line);
            lines.push(run);
        }
    }
    let name = quoted(header.names[column]);
    if let Some(line) = moved {
        log.note(line, format!("the points are put in the order of {name}"));
    }
    if let Some(line) = repeated {
        let cause =
            format!("{name} is out of order, but repeats, so the points stay as they stand");
        log.warn(line, cause);
    }
    lines
}

//! Which column of a map tells its cracks apart.
//!
//! A GIS export often has several ids: one that counts the rows, one that is all zeros, and one
//! of the cracks. The names rank them, and the rows show which of them join anything.

use crate::error::{Remark, quoted};
use crate::sketch::chains;
use crate::table::{Header, IdRank, Role, Row, Sequence, Table, parse_number, sequence};
use elastic_core::Point;
use std::collections::HashSet;

/// The id in a column, without the `.0` that a program adds to a whole number.
pub(super) fn key<'a>(row: &Row<'a>, column: usize) -> &'a str {
    let cell = row.cell(column);
    match cell.split_once(['.', ',']) {
        Some((whole, zeros))
            if whole.parse::<u64>().is_ok() && zeros.bytes().all(|b| b == b'0') =>
        {
            whole
        }
        _ => cell,
    }
}

pub(super) fn same(a: &Row<'_>, b: &Row<'_>, column: usize) -> bool {
    key(a, column) == key(b, column)
}

/// The column that joins rows into cracks, and the column that names the cracks.
pub(super) fn choose(
    table: &Table<'_>,
    header: &Header<'_>,
    points: &[[usize; 2]],
    warnings: &mut Vec<Remark>,
) -> Result<(Option<usize>, Option<usize>), Remark> {
    /// More columns than this with the name of an id add nothing but time.
    const MOST_CANDIDATES: usize = 16;
    let rank = |(column, role): (usize, &Role)| match role {
        Role::Id(rank) => Some((*rank, column)),
        _ => None,
    };
    let mut candidates: Vec<_> = header.roles.iter().enumerate().filter_map(rank).collect();
    let single_points = points.len() == 1;
    if candidates.is_empty()
        && single_points
        && header.roles.len() == 3
        && header.roles[0] == Role::Extra
        && !table.is_named_by_user
        && sequence(header.names[0]) != Some(Sequence::Order)
    {
        candidates.push((IdRank::Other, 0));
    }
    candidates.sort_unstable();
    candidates.truncate(MOST_CANDIDATES);
    let pairs = || table.rows.windows(2).map(|pair| (&pair[0], &pair[1]));
    let is_blank = |column: usize| table.rows.iter().all(|row| row.cell(column).is_empty());
    candidates.retain(|&(_, column)| !is_blank(column));

    let joins = |&(_, column): &(IdRank, usize)| {
        let mut joined = pairs().filter(|(a, b)| same(a, b, column));
        joined.next().is_some_and(|(a, b)| single_points || continues(a, b, points))
    };
    let varies = |&(_, column): &(IdRank, usize)| pairs().any(|(a, b)| !same(a, b, column));
    let mut joining: Vec<_> = candidates.iter().copied().filter(joins).collect();
    if joining.iter().any(|id| id.0 <= IdRank::Name && varies(id)) {
        joining.retain(|id| id.0 == IdRank::OfCrack || varies(id));
    }
    if let Some(&(best, column)) = joining.first() {
        let name = |column: usize| quoted(header.names[column]);
        let disagrees = |&&(rank, other): &&(IdRank, usize)| {
            let is_peer = rank == best || (best, rank) == (IdRank::Plain, IdRank::Structure);
            is_peer && pairs().any(|(a, b)| same(a, b, column) != same(a, b, other))
        };
        if let Some(&(_, other)) = joining.iter().find(disagrees) {
            let cause = format!(
                "the columns {} and {} are ambiguous, as they join the rows into different \
                 cracks; name the right one crack_id, or id with --columns",
                name(column),
                name(other)
            );
            return Err(Remark::at(header.line, cause));
        }
        if best == IdRank::Other {
            let cause = format!("the column {} is taken as the id of the cracks", name(column));
            warnings.push(Remark::at(header.line, cause));
        }
        return Ok((Some(column), Some(column)));
    }

    // No column joins rows. An id that is the same on every row is a placeholder, and one that
    // only sometimes repeats claims a chain that is not there, which the reader will report.
    let repeats = |column: usize| pairs().any(|(a, b)| same(a, b, column));
    let preference = |id: &&(IdRank, usize)| (id.0, !varies(id), !repeats(id.1));
    if single_points && table.rows.len() > 1 {
        // A whole number that never repeats counts the points, unless it is said to name cracks.
        candidates.retain(|&(rank, column)| {
            let mut seen = HashSet::new();
            let is_new = |row| key(row, column).parse::<u64>().is_ok_and(|id| seen.insert(id));
            [IdRank::OfCrack, IdRank::Structure].contains(&rank) || !table.rows.iter().all(is_new)
        });
    }
    match candidates.iter().min_by_key(preference) {
        Some(&(rank, column)) if rank <= IdRank::Structure || single_points => {
            Ok((Some(column), Some(column)))
        }
        Some(&(IdRank::Name, column)) => Ok((None, Some(column))),
        _ => Ok((None, None)),
    }
}

/// Whether row `b` starts at the last point of row `a`.
fn continues(a: &Row<'_>, b: &Row<'_>, points: &[[usize; 2]]) -> bool {
    let point = |row: &Row<'_>, [x, y]: [usize; 2]| {
        Some(Point::new(parse_number(row.cell(x))?, parse_number(row.cell(y))?))
    };
    let end = points.iter().rev().find_map(|&columns| point(a, columns));
    match (end, point(b, points[0]), point(b, points[1])) {
        (Some(end), Some(start), Some(next)) => chains(end, start, next),
        _ => false,
    }
}

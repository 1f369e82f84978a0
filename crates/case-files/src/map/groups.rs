//! Which rows of a map make one crack.

use super::form::Form;
use super::ids;
use crate::error::{Remark, quoted};
use crate::runs::{Run, gathered, order_column};
use crate::table::{Role, Row, Sequence, Table, gives_length_and_angle, parse_number};
use std::collections::HashMap;

/// The rows of each crack, in the order of the file.
pub(super) fn of<'t, 'a>(table: &'t Table<'a>, form: &Form) -> Result<Vec<Run<'t, 'a>>, Remark> {
    let single_points = form.has_single_points();
    if form.id.is_none() && !single_points {
        return Ok(table.rows.iter().map(|row| vec![row]).collect());
    }
    let parts = part_columns(table, form);
    // Rows that say where they belong may stand anywhere.
    let is_ordered = single_points && order_column(table).is_some();
    match form.id {
        Some(column) => check_ids(table, column, is_ordered)?,
        None if parts.is_empty() => check_for_unnamed_id(table)?,
        None => {}
    }
    // Blank lines part the cracks only where no id does.
    let usual_gap = if form.id.is_none() { table.usual_gap() } else { usize::MAX };
    let divides = |row: &Row<'_>| single_points && (row.divider.is_some() || row.gap > usual_gap);
    let columns = Vec::from_iter(form.id.into_iter().chain(parts));
    let mut runs = Vec::new();
    for block in table.rows.chunk_by(|_, next| !divides(next)) {
        if is_ordered {
            let key = |row: &&Row<'a>| Vec::from_iter(columns.iter().map(|&at| ids::key(row, at)));
            runs.extend(gathered(block, key));
        } else {
            let agree = |a: &Row<'_>, b: &Row<'_>| columns.iter().all(|&at| ids::same(a, b, at));
            runs.extend(block.chunk_by(agree).map(Vec::from_iter));
        }
    }
    Ok(runs)
}

/// The columns that number the parts of multi-lines. One that would leave a point alone is
/// something else.
fn part_columns(table: &Table<'_>, form: &Form) -> Vec<usize> {
    let mut columns = table.sequence_columns(Sequence::Part);
    columns.retain(|&column| {
        let is_whole =
            |row: &Row<'_>| parse_number(row.cell(column)).is_some_and(|n| n.fract() == 0.0);
        let parts =
            || gathered(&table.rows, |row| (form.id.map(|id| ids::key(row, id)), row.cell(column)));
        form.has_single_points()
            && table.rows.iter().all(is_whole)
            && parts().iter().all(|rows| rows.len() > 1)
    });
    columns
}

fn check_ids(table: &Table<'_>, column: usize, may_return: bool) -> Result<(), Remark> {
    let mut first_lines = HashMap::new();
    for rows in table.rows.chunk_by(|a, b| ids::same(a, b, column)) {
        let (id, line) = (ids::key(&rows[0], column), rows[0].line);
        if id.is_empty() {
            return Err(Remark::at(line, "the id is empty; give it on every row"));
        }
        if let Some(first) = first_lines.insert(id, line).filter(|_| !may_return) {
            let cause = format!(
                "the id {} of line {first} comes back after other rows; \
                 keep the rows of a crack together, and give each crack its own id",
                quoted(id)
            );
            return Err(Remark::at(line, cause));
        }
    }
    Ok(())
}

/// Points with no id make one crack, unless a column of another name sorts them into groups.
fn check_for_unnamed_id(table: &Table<'_>) -> Result<(), Remark> {
    let Some(header) = table.header.as_ref().filter(|_| !table.is_named_by_user) else {
        return Ok(());
    };
    if gives_length_and_angle(&header.names) && order_column(table).is_none() {
        let cause = "each row has one point, a length and an angle, which is not a form of map; \
                     give the two ends of each crack as x1, y1, x2, y2";
        return Err(Remark::at(header.line, cause));
    }
    let usual_gap = table.usual_gap();
    let groups_rows = |&column: &usize| {
        let groups = || table.rows.chunk_by(|a, b| ids::same(a, b, column));
        let is_unmarked = |rows: &[Row<'_>]| rows[0].divider.is_none() && rows[0].gap <= usual_gap;
        header.roles[column] == Role::Extra
            && groups().all(|rows| rows.len() > 1)
            && groups().skip(1).any(is_unmarked)
    };
    let Some(column) = (0..header.names.len()).find(groups_rows) else { return Ok(()) };
    let cause = format!(
        "with one point in each row, a map needs a column that tells the cracks apart, and {} may \
         be that; name it id if it is and skip if it is not, with --columns",
        quoted(header.names[column])
    );
    Err(Remark::at(header.line, cause))
}

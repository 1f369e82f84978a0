//! A simulated or measured path.

use crate::FileWarning;
use crate::error::{Remark, quoted};
use crate::table::{Header, IdRank, Numbers, Role, Table};
use elastic_core::Point;

/// The points of one path, in the order of its file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// At least two points, in units of length. A point given twice in a row counts once.
    pub points: Vec<Point>,
    /// What the author of the file should check.
    pub warnings: Vec<FileWarning>,
}

pub(crate) fn parse(text: &str, warnings: &mut Vec<Remark>) -> Result<Vec<Point>, Remark> {
    let table = Table::parse(text, warnings)?;
    let columns = match &table.header {
        Some(header) => named_columns(&table, header, warnings)?,
        None => unnamed_columns(&table)?,
    };
    let mut numbers = Numbers::default();
    let points = table.rows.iter().map(|row| table.point(row, columns, &mut numbers));
    let mut points = points.collect::<Result<Vec<_>, _>>()?;
    table.check_marks(&numbers, warnings)?;
    points.dedup();
    if points.len() < 2 {
        return Err(Remark::at(table.rows[0].line, "a trace needs at least two different points"));
    }
    Ok(points)
}

fn named_columns(
    table: &Table<'_>,
    header: &Header<'_>,
    warnings: &mut Vec<Remark>,
) -> Result<[usize; 2], Remark> {
    let [columns] = header.points(warnings)?[..] else {
        let cause = "the header names several points in a row, but a trace has one x and one y";
        return Err(Remark::at(header.line, cause));
    };
    table.check_widths(header, false)?;
    for (column, role) in header.roles.iter().enumerate() {
        let paths = || table.rows.chunk_by(|a, b| a.cell(column) == b.cell(column));
        // A plain id that changes from row to row numbers the points, not the paths.
        if matches!(role, Role::Id(IdRank::OfCrack | IdRank::Plain | IdRank::Structure))
            && paths().all(|rows| rows.len() > 1)
            && let Some(second) = paths().nth(1)
        {
            let cause = format!(
                "{} changes to {}, so a second path begins; give each path a file of its own",
                quoted(header.names[column]),
                quoted(second[0].cell(column))
            );
            return Err(Remark::at(second[0].line, cause));
        }
    }
    Ok(columns)
}

fn unnamed_columns(table: &Table<'_>) -> Result<[usize; 2], Remark> {
    let Some(row) = table.rows.iter().find(|row| row.cells.len() > 2) else { return Ok([0, 1]) };
    let commas = if table.is_parted_by_commas() {
        ", and with decimal commas put semicolons between the cells"
    } else {
        ""
    };
    let cause = format!(
        "a row of {} cells is ambiguous, as any two could be x and y; \
         add a header that names every column{commas}",
        row.cells.len()
    );
    Err(Remark::at(row.line, cause))
}

//! Crack maps: tables whose rows are polylines, segments with an id, or points with an id.

mod form;
mod ids;

use crate::case::{CrackList, Vertex, same_point};
use crate::error::{Remark, quoted};
use crate::limits::{self, MAX_CRACKS, MAX_POINTS};
use crate::table::{Numbers, Row, Table};
use crate::{Case, Origin};
use elastic_core::{Crack, End, Point};
use form::Form;
use std::collections::HashMap;

/// Segments chain if their ends agree to this fraction of the next one's length, which allows for
/// ends that a program computed twice.
const CHAIN_SLACK: f64 = 1e-9;

pub(crate) fn parse(text: &str, warnings: &mut Vec<Remark>) -> Result<Case, Remark> {
    let table = Table::parse(text, warnings)?;
    let form = Form::of(&table, warnings)?;
    let mut numbers = Numbers::default();
    let mut list = CrackList::default();
    let mut first_lines = HashMap::new();
    let (mut drafts, mut count) = (Vec::new(), 0);

    let one_crack = |a: &Row<'_>, b: &Row<'_>| form.id.is_some_and(|id| ids::same(a, b, id));
    for rows in table.rows.chunk_by(one_crack) {
        let line = rows[0].line;
        let mut vertices: Vec<Vertex> = Vec::new();
        for row in rows {
            let points = form.columns(row)?.map(|columns| table.point(row, columns, &mut numbers));
            append(&mut vertices, &points.collect::<Result<Vec<_>, _>>()?, row.line)?;
        }
        if let Some(id) = form.id.map(|column| ids::key(&rows[0], column)) {
            if id.is_empty() {
                return Err(Remark::at(line, "the id is empty; give it on every row"));
            }
            if let Some(first) = first_lines.insert(id, line) {
                let cause = format!(
                    "the id {} of line {first} comes back after other rows; \
                     keep the rows of a crack together, and give each crack its own id",
                    quoted(id)
                );
                return Err(Remark::at(line, cause));
            }
        }
        let id = form.label.map(|column| ids::key(&rows[0], column).replace("\"\"", "\""));
        count += vertices.len();
        drafts.push((vertices, Origin { line, id }));
        limits::check(drafts.len(), MAX_CRACKS, "cracks", line)?;
        limits::check(count, MAX_POINTS, "points", line)?;
    }
    // A misread decimal mark explains more than the faults of geometry that follow from it.
    table.check_marks(&numbers, warnings)?;
    drop(table);
    for (vertices, origin) in drafts {
        list.add_polyline(vertices, origin, &End::BOTH)?;
    }
    list.finish()
}

/// Adds the points of one row to a crack. A segment must start where the crack so far ends.
fn append(vertices: &mut Vec<Vertex>, points: &[Point], line: usize) -> Result<(), Remark> {
    let mut fresh = points;
    if let (Some(last), [start, next, ..]) = (vertices.last(), points) {
        if !chains(last.point, *start, *next) {
            let cause = format!(
                "the segments of one id must chain, but this one starts at ({}, {}), \
                 and the one on line {} ends at ({}, {})",
                start.re, start.im, last.line, last.point.re, last.point.im
            );
            return Err(Remark::at(line, cause));
        }
        fresh = &points[1..];
    }
    vertices.extend(fresh.iter().map(|&point| Vertex { point, line }));
    Ok(())
}

/// Whether the segment from `start` to `next` continues one that stops at `end`.
fn chains(end: Point, start: Point, next: Point) -> bool {
    same_point(end, start) || (start - end).norm() <= CHAIN_SLACK * (next - start).norm()
}

/// A crack map of `cracks`, as CSV text with a header.
///
/// Polylines read back exactly. An arc or a curve is written as its [`Crack::outline`]. The rows
/// are `x1,y1,x2,y2` if every crack is one segment, and `id,x,y` otherwise.
pub fn write_map(cracks: &[Crack]) -> String {
    let outlines: Vec<Vec<Point>> = cracks.iter().map(Crack::outline).collect();
    let cells = |point: &Point| format!("{:?},{:?}", point.re, point.im);
    if outlines.iter().all(|points| points.len() == 2) {
        let rows = outlines.iter().map(|ends| format!("{},{}\n", cells(&ends[0]), cells(&ends[1])));
        return std::iter::once("x1,y1,x2,y2\n".to_owned()).chain(rows).collect();
    }
    let rows = outlines.iter().enumerate().flat_map(|(id, points)| {
        points.iter().map(move |point| format!("{id},{}\n", cells(point)))
    });
    std::iter::once("id,x,y\n".to_owned()).chain(rows).collect()
}

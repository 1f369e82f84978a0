//! Crack maps: tables whose rows are polylines, segments with an id, or points.

mod form;
mod groups;
mod ids;

use crate::case::Origin;
use crate::error::{Log, Remark, counted};
use crate::runs::{in_order, sketch_of};
use crate::sketch::{Course, Sketch, Vertex, chains};
use crate::table::{Columns, Numbers, Table};
use elastic_core::{Crack, Point};
use form::Form;

pub(crate) fn parse(
    text: &str,
    columns: Option<&Columns>,
    log: &mut Log,
) -> Result<Sketch, Remark> {
    let mut table = Table::parse(text, columns, log)?;
    let form = Form::of(&mut table, log)?;
    let mut cracks = groups::of(&table, &form)?;
    if form.has_single_points() {
        cracks = in_order(&table, cracks, log);
    }
    let (mut sketch, mut numbers) = (sketch_of(&table), Numbers::default());
    for rows in &cracks {
        let mut vertices: Vec<Vertex> = Vec::new();
        for row in rows {
            let points = form.columns(row, log)?.into_iter();
            let points = points.map(|columns| table.point(row, columns, &mut numbers));
            append(&mut vertices, &points.collect::<Result<Vec<_>, _>>()?, row.line)?;
        }
        let id = form.label.map(|column| ids::key(rows[0], column).replace("\"\"", "\""));
        let id = id.or_else(|| rows[0].label());
        let line = rows.iter().map(|row| row.line).min().unwrap_or_default();
        sketch.push(Course::Polyline(vertices), Origin { line, id })?;
    }
    // A misread decimal mark explains more than the faults of geometry that follow from it.
    table.check_marks(&numbers, &mut log.warnings)?;
    if form.has_single_points() && form.id.is_none() {
        let cause = format!(
            "each row is a point with no id, and they are read as {}; a blank line would begin \
             another",
            counted(cracks.len(), "crack", "cracks")
        );
        log.note(table.rows[0].line, cause);
    } else if cracks.len() == table.rows.len() {
        warn_of_zero_padding(&sketch, log);
    }
    Ok(sketch)
}

/// A program that fills a matrix row by row leaves zeros after the shorter polylines.
fn warn_of_zero_padding(sketch: &Sketch, log: &mut Log) {
    let rows = Vec::from_iter(sketch.lines.iter().map(|(course, _)| course.vertices()));
    let zeros = |row: &[Vertex]| row.iter().rev().take_while(|v| v.point == Point::ZERO).count();
    // Padding leaves the longest row full, and at least two points in every other.
    let is_padded = |row: &&&[Vertex]| (1..row.len() - 1).contains(&zeros(row));
    let is_matrix = rows.iter().all(|row| row.len() == rows[0].len());
    let is_likely = rows.iter().any(|row| zeros(row) != 1);
    if let Some(first) = rows.iter().find(is_padded).filter(|_| is_matrix && is_likely) {
        let cause = format!(
            "0,0 ends {}, which may be padding, but is read as a point at the origin; if it is \
             padding, leave those cells empty or write NaN",
            counted(rows.iter().filter(is_padded).count(), "row", "rows")
        );
        log.warn(first[0].line, cause);
    }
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

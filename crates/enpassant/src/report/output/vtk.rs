//! Records as an unstructured grid in VTK's legacy ASCII format.
//!
//! Each row of the flat table is a point, and each column an array of point data. The format has no
//! missing value that all its readers take. So a column with gaps has zeros in them, and a
//! companion `KEY_known` that is 0 there and 1 elsewhere. A column with no value at all is left out.

use super::records::{Geometry, Sheet, Value};
use std::io::{self, Write};

/// VTK's number for the cell of 1, 2 or 4 points: a vertex, a line or a quadrilateral.
fn cell_type(points: usize) -> u8 {
    match points {
        1 => 1,
        2 => 3,
        _ => 9,
    }
}

/// What one column holds.
#[derive(Clone, Default)]
struct Survey {
    known: usize,
    has_fraction: bool,
    has_text: bool,
}

pub(in crate::report) fn write_vtk(out: &mut impl Write, sheet: &Sheet<'_>) -> io::Result<()> {
    let (names, rows) = (sheet.header(), || sheet.flat_records().flatten());
    let mut surveys = vec![Survey::default(); names.len()];
    let column = |name: &str| names.iter().position(|known| known == name);
    // A point of a field has a value if its error has.
    let (mut has_value, error) = (Vec::new(), column("error"));
    for row in rows() {
        for (survey, value) in surveys.iter_mut().zip(&row) {
            survey.known += usize::from(!matches!(value, Value::Missing));
            survey.has_fraction |= matches!(value, Value::Number(_));
            survey.has_text |= matches!(value, Value::Text(_));
        }
        has_value.push(error.is_some_and(|error| row[error].number().is_some()));
    }
    let points = has_value.len();
    writeln!(out, "# vtk DataFile Version 3.0\nenpassant {}\nASCII", sheet.name)?;
    writeln!(out, "DATASET UNSTRUCTURED_GRID\nPOINTS {points} double")?;
    let axes = ["x", "y"].map(column);
    for row in rows() {
        let [x, y] = axes.map(|axis| axis.and_then(|axis| row[axis].number()).unwrap_or(0.0));
        writeln!(out, "{x:?} {y:?} 0")?;
    }
    write_cells(out, sheet, &has_value)?;

    let arrays = |survey: &Survey| match survey.known {
        0 => 0,
        known => 1 + usize::from(known < points && !survey.has_text),
    };
    let total: usize = surveys.iter().map(arrays).sum();
    if total > 0 {
        writeln!(out, "POINT_DATA {points}\nFIELD {} {total}", sheet.name)?;
    }
    for (column, (name, survey)) in names.iter().zip(&surveys).enumerate() {
        let values = || rows().map(|mut row| row.swap_remove(column));
        if arrays(survey) > 0 {
            write_array(out, &format!("{name} 1 {points}"), survey, values())?;
        }
        if arrays(survey) > 1 {
            let known = values().map(|value| Value::Flag(value.number().is_some()));
            write_array(out, &format!("{name}_known 1 {points}"), &Survey::default(), known)?;
        }
    }
    Ok(())
}

fn write_array(
    out: &mut impl Write,
    heading: &str,
    survey: &Survey,
    mut values: impl Iterator<Item = Value>,
) -> io::Result<()> {
    if survey.has_text {
        writeln!(out, "{heading} string")?;
        return values.try_for_each(|value| {
            let text = if let Value::Text(text) = &value { text.as_str() } else { "" };
            text.bytes().try_for_each(|byte| match byte.is_ascii_alphanumeric() {
                true => out.write_all(&[byte]),
                false => write!(out, "%{byte:02X}"),
            })?;
            writeln!(out)
        });
    }
    writeln!(out, "{heading} {}", if survey.has_fraction { "double" } else { "int" })?;
    values.map(|value| value.number().unwrap_or(0.0)).try_for_each(|number| {
        if survey.has_fraction { writeln!(out, "{number:?}") } else { writeln!(out, "{number}") }
    })
}

fn write_cells(out: &mut impl Write, sheet: &Sheet<'_>, has_value: &[bool]) -> io::Result<()> {
    let (mut count, mut numbers) = (0, 0);
    for cell in cells(sheet, has_value) {
        (count, numbers) = (count + 1, numbers + 1 + cell.len());
    }
    writeln!(out, "CELLS {count} {numbers}")?;
    for cell in cells(sheet, has_value) {
        write!(out, "{}", cell.len())?;
        cell.iter().try_for_each(|point| write!(out, " {point}"))?;
        writeln!(out)?;
    }
    writeln!(out, "CELL_TYPES {count}")?;
    cells(sheet, has_value).try_for_each(|cell| writeln!(out, "{}", cell_type(cell.len())))
}

type Cells<'a> = Box<dyn Iterator<Item = Vec<usize>> + 'a>;

/// The points of each cell. A cell of a field that has a point with no value is left out, so that
/// holes and the outside stay blank.
fn cells<'a>(sheet: &'a Sheet<'_>, has_value: &'a [bool]) -> Cells<'a> {
    let vertices = |count: usize| (0..count).map(|point| vec![point]);
    let chain = |first: usize, count: usize| -> Cells<'a> {
        match count {
            1 => Box::new([vec![first]].into_iter()),
            _ => Box::new((first + 1..first + count).map(|point| vec![point - 1, point])),
        }
    };
    match sheet.geometry {
        Geometry::None | Geometry::Points => Box::new(vertices(has_value.len())),
        Geometry::Lines => {
            let mut next = 0;
            Box::new(sheet.flat_records().flat_map(move |line| {
                next += line.len();
                chain(next - line.len(), line.len())
            }))
        }
        Geometry::Grid { singles, columns, rows } => {
            let quads = (1..rows).flat_map(move |row| {
                let corners = (1..columns).map(move |column| singles + row * columns + column);
                corners.map(move |last| vec![last - columns - 1, last - columns, last, last - 1])
            });
            let grid = if columns.min(rows) > 1 {
                Box::new(quads)
            } else {
                chain(singles, columns * rows)
            };
            let all = vertices(singles).chain(grid);
            Box::new(all.filter(|cell| cell.iter().all(|&point| has_value[point])))
        }
    }
}

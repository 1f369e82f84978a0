//! The outline and the holes of a case file, and what acts on them.
//!
//! Only the form of each entry is checked here. Whether the entries fit together is decided where
//! the plate's graph is built.

use super::keys::{Keys, Value};
use super::schema::{CIRCLE, EDGE, FORCE, HOLE, PLATE};
use crate::error::Remark;
use crate::plate_file::PlateFile;
use plate_graph::{Corner, Entry, Force, Hole, PlateEdge, Shape, Side};

pub(super) fn read(top: &Keys<'_>, file: &mut PlateFile) -> Result<(), Remark> {
    let (setup, lines) = (&mut file.setup, &mut file.entry_lines);
    if let Some(value) = top.get("plate") {
        setup.outline = Some(shape(&value.keys(PLATE)?, PLATE.0)?);
        lines.insert(Entry::Outline, value.line());
    }
    top.each_table("hole", HOLE, |keys| {
        lines.insert(Entry::Hole(setup.holes.len()), keys.line);
        setup.holes.push(hole(keys)?);
        Ok(())
    })?;
    top.each_table("edge", EDGE, |keys| {
        lines.insert(Entry::Edge(setup.edges.len()), keys.line);
        setup.edges.push(edge(keys)?);
        Ok(())
    })?;
    top.each_table("force", FORCE, |keys| {
        lines.insert(Entry::Force(setup.forces.len()), keys.line);
        let (at, force) = (keys.required("at")?.point()?, keys.required("value")?.vector()?);
        setup.forces.push(Force::new(at, force));
        Ok(())
    })
}

fn shape(keys: &Keys<'_>, heading: &str) -> Result<Shape, Remark> {
    match (keys.get("rectangle"), keys.get("circle"), keys.get("points")) {
        (Some(corners), None, None) => {
            corners.numbers("four numbers, [x0, y0, x1, y1]").map(Shape::Rectangle)
        }
        (None, Some(circle), None) => {
            let keys = circle.keys(CIRCLE)?;
            let center = keys.required("center")?.point()?;
            Ok(Shape::circle(center, keys.required("radius")?.positive()?))
        }
        (None, None, Some(points)) => {
            let items = points.items("a list of corners, [[x1, y1], [x2, y2], …]")?;
            items.into_iter().map(corner).collect::<Result<_, _>>().map(Shape::Corners)
        }
        _ => {
            let cause = format!("{heading} needs exactly one of rectangle, circle and points");
            Err(Remark::at(keys.line, cause))
        }
    }
}

fn corner(value: Value<'_>) -> Result<Corner, Remark> {
    const WANTED: &str = "each corner as [x, y], or as [x, y, degrees] where an arc starts";
    if value.items(WANTED)?.len() == 2 {
        return value.point().map(Corner::new);
    }
    let [x, y, degrees] = value.numbers(WANTED)?;
    // In radians a full turn can round to just under 2π.
    if degrees.abs() >= 360.0 {
        let cause = format!("a side must turn by less than 360 degrees, but turns by {degrees}");
        return Err(value.fault(cause));
    }
    Ok(Corner::arc([x, y], degrees.to_radians()))
}

fn hole(keys: &Keys<'_>) -> Result<Hole, Remark> {
    let mut hole = Hole::new(shape(keys, HOLE.0)?);
    hole.pressure = keys.optional("pressure", Value::number)?.unwrap_or_default();
    hole.force = keys.optional("force", Value::vector)?;
    hole.u_x = keys.optional("u_x", Value::number)?;
    hole.u_y = keys.optional("u_y", Value::number)?;
    Ok(hole)
}

fn edge(keys: &Keys<'_>) -> Result<PlateEdge, Remark> {
    let sides = [
        ("left", Side::Left),
        ("right", Side::Right),
        ("bottom", Side::Bottom),
        ("top", Side::Top),
    ];
    let mut edge = match (keys.get("side"), keys.get("from"), keys.get("to")) {
        (Some(side), None, None) => PlateEdge::side(side.word(&sides)?),
        (None, Some(from), Some(to)) => PlateEdge::between(from.point()?, to.point()?),
        _ => return Err(Remark::at(keys.line, "[[edge]] needs either side, or both from and to")),
    };
    edge.traction = keys.optional("traction", Value::vector)?;
    edge.traction_to = keys.optional("traction_to", Value::vector)?;
    edge.u_x = keys.optional("u_x", Value::number)?;
    edge.u_y = keys.optional("u_y", Value::number)?;
    Ok(edge)
}

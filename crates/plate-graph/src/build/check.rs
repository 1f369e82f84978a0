//! The checks that need no geometry: limits, the range of each number, and keys that go together.

use crate::{Entry, Hole, Notice, PlateEdge, Setup, SetupError, Shape, Stretch};
use crate::{MAX_CRACKS, MAX_FRICTION, MAX_HOLES, MAX_PIECES, MAX_SIDES};
use elastic_core::InputError;
use std::f64::consts::TAU;

/// The names of the two components of displacement.
pub(super) const COMPONENTS: [&str; 2] = ["u_x", "u_y"];

/// Refuses a description that is unsound whatever its geometry, and warns of idle loads.
pub(super) fn check(setup: &Setup) -> Result<Vec<Notice>, SetupError> {
    check_limits(setup)?;
    let value = |entry| move |source| SetupError::Value { entry, source };
    setup.load.check().map_err(value(Entry::Load))?;
    friction(setup.friction).map_err(value(Entry::Contact))?;
    snap(setup.snap).map_err(value(Entry::Snap))?;
    setup.outline.iter().try_for_each(shape).map_err(value(Entry::Outline))?;
    for (number, crack) in setup.cracks.iter().enumerate() {
        crack.check().map_err(|source| match source {
            InputError::TooFewPoints => SetupError::NoLength { crack: setup.crack_name(number) },
            source => value(Entry::Crack(number))(source),
        })?;
    }
    for (number, keys) in setup.crack_keys.iter().enumerate() {
        let checked = loads("pressure", keys.pressure).and_then(|()| friction(keys.friction));
        checked.map_err(value(Entry::Crack(number)))?;
    }
    let mut notices = Vec::new();
    for (number, hole) in setup.holes.iter().enumerate() {
        let entry = Entry::Hole(number);
        hole_values(hole).map_err(value(entry))?;
        if hole.force.is_some() && !matches!(hole.shape, Shape::Circle { .. }) {
            return misfit(entry, "has a pin's force, which needs a circular hole");
        }
        let loaded = hole.force.unwrap_or_default().map(|f| f != 0.0 || hole.pressure != 0.0);
        notices.extend(check_support(setup, entry, [hole.u_x, hole.u_y], loaded)?);
        if hole.force.is_some() && setup.material.is_none() {
            return Err(SetupError::NoMaterial { entry });
        }
    }
    for (number, edge) in setup.edges.iter().enumerate() {
        let entry = Entry::Edge(number);
        edge_values(edge).map_err(value(entry))?;
        check_stretch(setup, entry, edge)?;
        let tractions = [edge.traction, edge.traction_to].map(Option::unwrap_or_default);
        let loaded = [0, 1].map(|axis| tractions.iter().any(|t| t[axis] != 0.0));
        notices.extend(check_support(setup, entry, [edge.u_x, edge.u_y], loaded)?);
    }
    for (number, force) in setup.forces.iter().enumerate() {
        let entry = Entry::Force(number);
        finite("at", force.at).and_then(|()| loads("value", force.value)).map_err(value(entry))?;
        if setup.outline.is_none() {
            return misfit(entry, "needs an outline to act on, but the plate is infinite");
        }
    }
    Ok(notices)
}

fn check_limits(setup: &Setup) -> Result<(), SetupError> {
    if setup.cracks.is_empty() && setup.holes.is_empty() && setup.outline.is_none() {
        return Err(SetupError::Empty);
    }
    let shapes = setup.outline.iter().chain(setup.holes.iter().map(|hole| &hole.shape));
    let sides = shapes.map(|shape| match shape {
        Shape::Rectangle(_) => 4,
        Shape::Circle { .. } => 1,
        Shape::Corners(corners) => corners.len(),
    });
    let counts = [
        ("cracks", setup.cracks.len(), MAX_CRACKS),
        ("segments", setup.cracks.iter().map(|crack| crack.pieces().len()).sum(), MAX_PIECES),
        ("holes", setup.holes.len(), MAX_HOLES),
        ("sides of the outline and the holes", sides.sum(), MAX_SIDES),
        ("edges", setup.edges.len(), MAX_SIDES),
        ("forces", setup.forces.len(), MAX_SIDES),
    ];
    match counts.into_iter().find(|(_, count, most)| count > most) {
        Some((what, count, most)) => Err(SetupError::TooMany { what, count, most }),
        None => Ok(()),
    }
}

fn check_stretch(setup: &Setup, entry: Entry, edge: &PlateEdge) -> Result<(), SetupError> {
    let is_side = matches!(edge.stretch, Stretch::Side(_));
    match &setup.outline {
        None => misfit(entry, "needs an outline to lie on, but the plate is infinite"),
        Some(Shape::Circle { .. } | Shape::Corners(_)) if is_side => {
            misfit(entry, "names a side, which needs a rectangle; give from and to")
        }
        _ if edge.traction_to.is_some() && is_side => {
            misfit(entry, "has traction_to, which needs from and to in place of side")
        }
        _ if edge.traction_to.is_some() && edge.traction.is_none() => {
            misfit(entry, "has traction_to, but no traction to start from")
        }
        _ => Ok(()),
    }
}

/// Checks what an entry prescribes, and warns if it is `loaded` along a prescribed component.
fn check_support(
    setup: &Setup,
    entry: Entry,
    held: [Option<f64>; 2],
    loaded: [bool; 2],
) -> Result<Option<Notice>, SetupError> {
    if held != [None; 2] && setup.outline.is_none() {
        return misfit(entry, "prescribes a displacement, which needs a finite plate");
    }
    if held != [None; 2] && setup.material.is_none() {
        return Err(SetupError::NoMaterial { entry });
    }
    let idle = (0..2).find(|&axis| held[axis].is_some() && loaded[axis]);
    Ok(idle.map(|axis| Notice::LoadOnSupport { entry, component: COMPONENTS[axis] }))
}

fn misfit<T>(entry: Entry, problem: &'static str) -> Result<T, SetupError> {
    Err(SetupError::Misfit { entry, problem })
}

fn hole_values(hole: &Hole) -> Result<(), InputError> {
    shape(&hole.shape)?;
    loads("pressure", [hole.pressure])?;
    hole.force.into_iter().try_for_each(|force| loads("force", force))?;
    loads("u_x", hole.u_x)?;
    loads("u_y", hole.u_y)
}

fn edge_values(edge: &PlateEdge) -> Result<(), InputError> {
    if let Stretch::Between { from, to } = edge.stretch {
        finite("from", from)?;
        finite("to", to)?;
    }
    loads("traction", edge.traction.into_iter().flatten())?;
    loads("traction_to", edge.traction_to.into_iter().flatten())?;
    loads("u_x", edge.u_x)?;
    loads("u_y", edge.u_y)
}

fn shape(shape: &Shape) -> Result<(), InputError> {
    match shape {
        Shape::Rectangle(corners @ [x0, y0, x1, y1]) => {
            finite("rectangle", *corners)?;
            InputError::positive("the width of the rectangle", (x1 - x0).abs())?;
            InputError::positive("the height of the rectangle", (y1 - y0).abs()).map(drop)
        }
        Shape::Circle { center, radius } => {
            finite("center", *center)?;
            InputError::positive("radius", *radius).map(drop)
        }
        Shape::Corners(corners) => corners.iter().try_for_each(|corner| {
            finite("points", corner.point)?;
            if InputError::finite("the turn of a side", corner.turn)?.abs() >= TAU {
                return Err(InputError::ArcSweep { degrees: corner.turn.to_degrees() });
            }
            Ok(())
        }),
    }
}

fn finite(name: &'static str, values: impl IntoIterator<Item = f64>) -> Result<(), InputError> {
    values.into_iter().try_for_each(|value| InputError::finite(name, value).map(drop))
}

/// Passes the components of a load if they are finite, and the largest is zero or not too small.
fn loads(name: &'static str, values: impl IntoIterator<Item = f64>) -> Result<(), InputError> {
    let mut largest: f64 = 0.0;
    for value in values {
        largest = largest.max(InputError::finite(name, value)?.abs());
    }
    if largest > 0.0 { InputError::positive(name, largest).map(drop) } else { Ok(()) }
}

fn friction(value: Option<f64>) -> Result<(), InputError> {
    let (name, least, most) = ("friction", 0.0, MAX_FRICTION);
    match value.map(|value| InputError::finite(name, value)).transpose()? {
        Some(value) if !(least..=most).contains(&value) => {
            Err(InputError::OutOfRange { name, value, least, most })
        }
        _ => Ok(()),
    }
}

fn snap(value: Option<f64>) -> Result<(), InputError> {
    value
        .filter(|&value| value != 0.0)
        .map_or(Ok(()), |v| InputError::positive("snap", v).map(drop))
}

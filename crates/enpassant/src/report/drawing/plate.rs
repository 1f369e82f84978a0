//! A plate in a figure: its body, its boundaries and its cracks.

use super::lines::{line_width, window, xy};
use super::loads::with_loads;
use super::walls::{Boundary, along};
use crate::words::short;
use crate::{Plate, Point};
use figures::{Color, Panel, Series};
use plate_graph::Condition;

/// Up to this many cracks are tagged with a pressure or a friction of their own.
const TAGGED: usize = 6;

/// X0, Y0, X1 and Y1 of a box that reaches beyond all edges by `margin` times their extent.
pub(crate) fn plate_window(plate: &Plate, margin: f64) -> [f64; 4] {
    let points = plate.graph.edges.iter().flat_map(|edge| along(&edge.piece, [0.0, 1.0]));
    window(points.map(|point| plate.graph.origin + point), margin)
}

/// The cracks as they are solved: snapped, and without what lay outside the plate.
pub(in crate::report) fn plate_cracks(plate: &Plate) -> Series {
    let graph = &plate.graph;
    let edges = graph.edges.iter().filter(|edge| matches!(edge.condition, Condition::Crack(_)));
    let mut lines: Vec<Vec<(f64, f64)>> = Vec::new();
    for edge in edges {
        let points = along(&edge.piece, [0.0, 1.0]).map(|point| xy(&(graph.origin + point)));
        match (lines.last_mut(), Vec::from_iter(points)) {
            (Some(line), points) if line.last() == points.first() => line.extend(&points[1..]),
            (_, points) => lines.push(points),
        }
    }
    Series::lines(lines).color(Color::BLACK).width(line_width(plate.cracks().len()))
}

fn polygons(walls: &[Boundary<'_>]) -> Vec<Vec<(f64, f64)>> {
    walls.iter().map(|wall| wall.polygon().map(|point| xy(&point)).collect()).collect()
}

/// Adds the plate with its holes, supports and loads, but not its cracks.
pub(in crate::report) fn with_body(panel: Panel, plate: &Plate) -> Panel {
    with_symbols(with_bare_body(panel, plate), plate, &Boundary::all(&plate.graph))
}

/// Adds the plate with its holes alone.
pub(in crate::report) fn with_bare_body(panel: Panel, plate: &Plate) -> Panel {
    let walls = Boundary::all(&plate.graph);
    let is_finite = plate.graph.diagonal.is_some();
    let body = Series::area(if is_finite { polygons(&walls) } else { Vec::new() });
    panel.series(body.color(Color::PALE)).series(wall_lines(&walls))
}

fn wall_lines(walls: &[Boundary<'_>]) -> Series {
    Series::lines(polygons(walls)).color(Color::BLACK).width(0.5 * line_width(walls.len()))
}

/// Whitens what lies in a hole or outside the plate, as far as the box `view` reaches, and adds
/// the boundaries with their supports and loads.
pub(in crate::report) fn with_outside_blank(panel: Panel, plate: &Plate, view: [f64; 4]) -> Panel {
    let walls = Boundary::all(&plate.graph);
    let mut blank = polygons(&walls);
    if plate.graph.diagonal.is_some() {
        let boxes = [view, plate_window(plate, 0.0)].into_iter();
        let corners = boxes.flat_map(|[x0, y0, x1, y1]| [Point::new(x0, y0), Point::new(x1, y1)]);
        // A panel may show more than its view, to keep its axes on one scale.
        let [x0, y0, x1, y1] = window(corners, 2.0);
        blank.push(vec![(x0, y0), (x1, y0), (x1, y1), (x0, y1)]);
    }
    let panel = panel.series(Series::area(blank).color(Color::WHITE)).series(wall_lines(&walls));
    with_symbols(panel, plate, &walls)
}

fn with_symbols(panel: Panel, plate: &Plate, walls: &[Boundary<'_>]) -> Panel {
    let [x0, y0, x1, y1] = plate_window(plate, 0.0);
    with_own_keys(with_loads(panel, plate, walls, (x1 - x0).hypot(y1 - y0)), plate)
}

/// Tags the cracks that have a pressure or a friction of their own, if they are few.
fn with_own_keys(panel: Panel, plate: &Plate) -> Panel {
    let tags = plate.setup.crack_keys.iter().enumerate().filter_map(|(crack, keys)| {
        let parts = [("pressure", keys.pressure), ("μ", keys.friction)].into_iter();
        let parts = parts.filter_map(|(name, value)| Some(format!("{name} = {}", short(value?))));
        let text = Some(Vec::from_iter(parts).join(", ")).filter(|text| !text.is_empty())?;
        let [from, to] = plate.span(crack)?;
        let side = plate.graph.at_length(crack, 0.7 * from + 0.3 * to).into_iter().next()?;
        Some((xy(&plate.position(side.place)), text))
    });
    let tags = Vec::from_iter(tags.take(TAGGED + 1));
    let shown = if tags.len() <= TAGGED { tags } else { Vec::new() };
    shown.into_iter().fold(panel, |panel, (point, text)| panel.tag(point, text))
}

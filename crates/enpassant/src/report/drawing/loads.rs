//! The supports and loads of a plate as symbols, so that a wrong set-up shows at a glance.
//!
//! Symbols are sized by the plate's diagonal. Tractions share one scale, and so do forces.

use super::lines::xy;
use super::walls::{Boundary, Station};
use crate::words::short;
use crate::{Entry, Plate, Point, Shape};
use figures::{Color, Panel, Series};
use std::f64::consts::TAU;

/// The distance between the arrows of a traction, and the length of the longest, in diagonals.
const ARROW_SPACING: f64 = 0.045;
const ARROW: f64 = 0.055;
/// The length of the arrow of the largest force or prescribed displacement, in diagonals.
const LONG_ARROW: f64 = 0.1;
/// No force is drawn shorter than this part of the largest, or it would not show.
const SHORTEST_FORCE: f64 = 0.4;
/// The distance between the strokes that mark a support, and their length, in diagonals.
const HATCH: f64 = 0.016;
/// In a hole, a symbol takes at most this part of the radius.
const IN_A_HOLE: f64 = 0.5;
/// Up to this many supports have their values in the legend, and as many forces beside them.
const NAMED: usize = 5;
const LOAD_COLOR: Color = Color::GREY;

type Arrow = [(f64, f64); 2];

/// Adds the supports, tractions and forces of a plate whose diagonal is `size`.
pub(super) fn with_loads(panel: Panel, plate: &Plate, walls: &[Boundary<'_>], size: f64) -> Panel {
    let panel = with_supports(panel, plate, walls, size);
    with_forces(with_tractions(panel, walls, size), plate, walls, size)
}

/// `length`, or less in a hole that it would fill.
fn fitted(length: f64, boundary: &Boundary<'_>) -> f64 {
    boundary.hole.map_or(length, |_| length.min(IN_A_HOLE * boundary.length() / TAU))
}

/// An arrow that stays outside the plate: it leaves `point` if it pulls, and ends there if it
/// pushes. One that runs along the wall stands off it.
fn arrow_at(point: Point, normal: Point, vector: Point) -> Arrow {
    let outward = (vector * normal.conj()).re;
    let base = point + 0.25 * (vector.norm() - outward.abs()) * normal;
    let tail = base - 0.5 * vector * (1.0 - outward / vector.norm());
    [xy(&tail), xy(&(tail + vector))]
}

fn with_tractions(panel: Panel, walls: &[Boundary<'_>], size: f64) -> Panel {
    let stations = |boundary| {
        let all = Boundary::stations(boundary, fitted(ARROW_SPACING * size, boundary));
        all.into_iter().map(move |station| (station, fitted(ARROW * size, boundary)))
    };
    let stations: Vec<(Station<'_>, f64)> = walls.iter().flat_map(stations).collect();
    let largest = stations.iter().map(|(at, _)| at.traction.norm()).fold(0.0, f64::max);
    // An arrow of less than a fiftieth of the longest would be a dot.
    let shown = stations.iter().filter(|(at, _)| at.traction.norm() > 0.02 * largest);
    let arrows = Vec::from_iter(
        shown.map(|(at, length)| arrow_at(at.point, at.normal, at.traction / largest * length)),
    );
    if arrows.is_empty() {
        return panel;
    }
    panel.series(Series::arrows(arrows).color(LOAD_COLOR).width(0.9).label("traction"))
}

fn with_forces(mut panel: Panel, plate: &Plate, walls: &[Boundary<'_>], size: f64) -> Panel {
    let (graph, vector) = (&plate.graph, |[x, y]: [f64; 2]| Point::new(x, y));
    // Each is a point, the normal there unless it is the centre of a pin, and the force.
    let mut forces: Vec<(Point, Option<Point>, Point)> = Vec::new();
    let outline = || walls.iter().filter(|wall| wall.hole.is_none()).flat_map(|wall| &wall.edges);
    for vertex in graph.vertices.iter().filter(|vertex| vertex.force != Point::ZERO) {
        let apart = |piece: &crate::Piece| (piece.start() - vertex.point).norm();
        let leaving = outline().map(|edge| edge.0).min_by(|a, b| apart(a).total_cmp(&apart(b)));
        let normal = leaving.map(|piece| -Point::I * piece.tangent(0.0));
        forces.push((graph.origin + vertex.point, normal, vertex.force));
    }
    for hole in &plate.setup.holes {
        if let (Shape::Circle { center, .. }, Some(force)) = (&hole.shape, hole.force) {
            forces.extend((force != [0.0; 2]).then_some((vector(*center), None, vector(force))));
        }
    }
    let largest = forces.iter().map(|force| force.2.norm()).fold(0.0, f64::max);
    let mut arrows = Vec::new();
    for &(point, normal, force) in &forces {
        let length = LONG_ARROW * size * (force.norm() / largest).max(SHORTEST_FORCE);
        let direction = force / force.norm();
        let [tail, head] = arrow_at(point, normal.unwrap_or(direction), length * direction);
        if forces.len() <= NAMED {
            let middle = (0.5 * (tail.0 + head.0), 0.5 * (tail.1 + head.1));
            panel = panel.tag(middle, short(force.norm()));
        }
        arrows.push([tail, head]);
    }
    if arrows.is_empty() {
        return panel;
    }
    panel.series(Series::arrows(arrows).color(Color::BLACK).width(1.6).label("force"))
}

fn with_supports(mut panel: Panel, plate: &Plate, walls: &[Boundary<'_>], size: f64) -> Panel {
    let supports = plate.supports();
    let mut symbols = vec![Symbol::default(); supports.len()];
    for boundary in walls {
        for &(piece, wall) in &boundary.edges {
            let Some(support) = wall.support else { continue };
            symbols[support].held = wall.held;
            symbols[support].strokes.push(boundary.line(piece).map(|point| xy(&point)).collect());
        }
        let stroke = fitted(HATCH * size, boundary);
        for at in boundary.stations(stroke) {
            let Some(support) = at.wall.support else { continue };
            // A clamp has slanting strokes, and a support that slides has square ones.
            let slant = if at.wall.held.contains(&None) { 0.0 } else { -0.7 };
            let end = at.point + stroke * at.normal * Point::cis(slant);
            symbols[support].strokes.push(vec![xy(&at.point), xy(&end)]);
            symbols[support].stations.push((at.point, at.normal));
        }
    }
    let largest = symbols.iter().map(|symbol| symbol.motion().norm()).fold(0.0, f64::max);
    for (number, (symbol, &support)) in symbols.into_iter().zip(&supports).enumerate() {
        // The first colours of the palette are left to the paths.
        let color = Color::nth(if supports.len() <= NAMED { 5 - number } else { 5 });
        let label = if supports.len() <= NAMED { symbol.label(support) } else { "held".to_owned() };
        let arrow = symbol.arrow(support, size, largest);
        panel = panel.series(Series::lines(symbol.strokes).color(color).width(1.3).label(label));
        panel = panel.series(Series::arrows(arrow).color(color).width(1.6));
    }
    panel
}

/// What is drawn for one support.
#[derive(Clone, Default)]
struct Symbol {
    held: [Option<f64>; 2],
    strokes: Vec<Vec<(f64, f64)>>,
    /// Points along it, each with its normal.
    stations: Vec<(Point, Point)>,
}

impl Symbol {
    fn motion(&self) -> Point {
        Point::new(self.held[0].unwrap_or(0.0), self.held[1].unwrap_or(0.0))
    }

    fn label(&self, support: Entry) -> String {
        let parts = ["x", "y"].into_iter().zip(self.held);
        let parts = parts.filter_map(|(axis, u)| Some(format!("u_{{{axis}}} = {}", short(u?))));
        format!("{support}: {}", Vec::from_iter(parts).join(", "))
    }

    /// The arrow of its motion, if it moves: beyond the middle of an edge, or from that of a hole.
    fn arrow(&self, support: Entry, size: f64, largest: f64) -> Option<Arrow> {
        let motion = Some(self.motion()).filter(|motion| motion.norm() > 0.0)?;
        let length = LONG_ARROW * size * (motion.norm() / largest).max(SHORTEST_FORCE);
        let direction = motion / motion.norm();
        let &(middle, normal) = self.stations.get(self.stations.len() / 2)?;
        Some(if let Entry::Hole(_) = support {
            let center =
                self.stations.iter().map(|at| at.0).sum::<Point>() / self.stations.len() as f64;
            arrow_at(center, direction, length * direction)
        } else {
            arrow_at(middle + HATCH * size * normal, normal, length * direction)
        })
    }
}

//! The points at which contact makes a solution rough, and which the planner cannot foresee.
//!
//! Where the state changes, the jump goes as r^(3/2), and the error in K falls as the square of the
//! panel's length. At a kink or a junction whose faces touch, it goes as r^λ with λ about ½ even if
//! the kink is shallow, since one side lifts off. The error there falls as the length itself.

use super::bearing::{Bearing, Readings};
use super::law::State;
use super::nodes::tangent;
use crate::lanes::modulus;
use crate::mesh::Sites;
use crate::panel::{END_PARAMETERS, Node, Panel, Source};
use elastic_core::Point;
use plate_graph::{Condition, Graph};
use std::collections::BTreeMap;

/// A kink whose sides are in one state is fully rough from this angle on.
const ROUGH_ANGLE: f64 = 0.1;
/// A weaker corner is smooth to any tolerance.
const NEGLIGIBLE: f64 = 1e-6;
/// The far end of a zone is looked for among so many of the nearest points.
const CANDIDATES: usize = 8;

#[derive(Debug, Clone, Copy)]
pub(super) struct Rough {
    pub point: Point,
    /// The power of the panel's length with which its error falls.
    pub rate: f64,
    /// The size of the singular term of a weight function there, from 0 to 1.
    pub strength: f64,
    /// The length within which it is known to lie. That of a corner is zero.
    pub bracket: f64,
    /// The length of the stiffer zone beside it. A short one pins the faces as a point would.
    pub foothold: f64,
    /// The vertex of a corner.
    pub vertex: Option<usize>,
    /// The unit vector into that zone, or zero at a corner.
    toward: Point,
}

pub(super) fn rough_points(graph: &Graph, panels: &[Panel], bearing: &Bearing) -> Vec<Rough> {
    let mut found: Vec<Rough> = panels.iter().zip(&bearing.panels).flat_map(changes).collect();
    let mut vertices: BTreeMap<u32, Vec<Arm>> = BTreeMap::new();
    for (panel, readings) in
        panels.iter().zip(&bearing.panels).filter(|own| own.0.source == Source::Jump)
    {
        for (end, node) in panel.nodes.into_iter().enumerate() {
            if let Node::Vertex(vertex) = node {
                vertices.entry(vertex).or_default().push(Arm { panel, readings, end });
            }
        }
    }
    found
        .extend(vertices.iter().filter_map(|(&vertex, arms)| corner(graph, vertex as usize, arms)));
    let sites = Sites::with(found.iter().map(|rough| rough.point).zip(0..));
    for index in 0..found.len() {
        let Rough { point, toward, .. } = found[index];
        let is_ahead = |site: &(Point, &usize)| {
            ((site.0 - point) * toward.conj()).re > 0.5 * modulus(site.0 - point)
        };
        if let Some((end, &other)) = sites.around(point).take(CANDIDATES).find(is_ahead) {
            for own in [index, other] {
                found[own].foothold = found[own].foothold.min(modulus(end - point));
            }
        }
    }
    found
}

/// The changes of state between the nodes of one panel.
fn changes<'a>((panel, readings): (&'a Panel, &'a Readings)) -> impl Iterator<Item = Rough> + 'a {
    readings.along.windows(2).filter(|pair| pair[0].state != pair[1].state).map(|pair| {
        let (shape, x) = (&panel.shape, 0.5 * (pair[0].x + pair[1].x));
        Rough {
            point: shape.anchor + shape.at(x),
            rate: 2.0,
            strength: 1.0,
            bracket: modulus(shape.at(pair[1].x) - shape.at(pair[0].x)),
            foothold: f64::INFINITY,
            vertex: None,
            toward: tangent(panel, x) * if pair[1].state > pair[0].state { 1.0 } else { -1.0 },
        }
    })
}

/// The end of a panel at a vertex.
struct Arm<'a> {
    panel: &'a Panel,
    readings: &'a Readings,
    end: usize,
}

/// A vertex, if contact acts there and anything moves.
fn corner(graph: &Graph, vertex: usize, arms: &[Arm]) -> Option<Rough> {
    let beside = |arm: &Arm| arm.readings.state(END_PARAMETERS[arm.end]);
    let at_vertex = |arm: &Arm| arm.readings.corners[arm.end];
    let is_closed = |state: Option<State>| state.is_some_and(|state| state != State::Open);
    let is_closed_beside = arms.iter().map(beside).any(is_closed);
    let is_stuck = |arm: &Arm| beside(arm) == Some(State::Stick);
    if arms.len() < 2
        || arms.iter().all(is_stuck)
        || !(is_closed_beside || arms.iter().map(at_vertex).any(is_closed))
    {
        return None;
    }
    let law = |arm: &Arm| match graph.edges[arm.panel.edge].condition {
        Condition::Crack(faces) => Some((faces.friction, faces.pressure)),
        Condition::Wall(_) => None,
    };
    let outward =
        |arm: &Arm| -END_PARAMETERS[arm.end] * tangent(arm.panel, END_PARAMETERS[arm.end]);
    let strength = match arms {
        [first, second]
            if is_closed_beside && (beside(first), law(first)) == (beside(second), law(second)) =>
        {
            // The curvature may jump where the direction does not.
            let bend = first.panel.shape.bulge() + second.panel.shape.bulge();
            ((modulus(outward(first) + outward(second)) + bend) / ROUGH_ANGLE).min(1.0)
        }
        _ => 1.0,
    };
    let (point, foothold) =
        (graph.vertices[vertex].point, if is_closed_beside { f64::INFINITY } else { 0.0 });
    (strength > NEGLIGIBLE).then_some(Rough {
        point,
        rate: 1.0,
        strength,
        bracket: 0.0,
        foothold,
        vertex: Some(vertex),
        toward: Point::ZERO,
    })
}

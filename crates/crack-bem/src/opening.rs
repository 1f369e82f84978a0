//! The jump across the cracks, to a tolerance.

use crate::basis::Basis;
use crate::contact::as_held;
use crate::density::Density;
use crate::displacement::undetermined_regions;
use crate::error::SolveError;
use crate::lanes::modulus;
use crate::mesh::{Sites, outward};
use crate::panel::Source;
use crate::refine::Refinement;
use crate::report::FaceState;
use crate::scales::{Scales, relative};
use crate::space::Elasticity;
use crate::watch::{Progress, Watch};
use elastic_core::{End, Point, Status, Tolerance};
use plate_graph::{Arm, Condition, Edge, EdgePoint, Graph};
use std::f64::consts::TAU;

/// An integral needs less resolution than the stress beside the crack does, so the mesh is graded
/// toward a point this share of the crack's length beside each place.
const BESIDE: f64 = 1e-3;
/// A place this close to a kink or a junction, in lengths of the crack, is meshed for as if on it.
const AT_VERTEX: f64 = 1e-12;
/// Two edges that part by less than this angle make a cusp, which holds this share of each.
const CUSP: f64 = 1e-4;
/// The parameters of each panel at which an overlap is looked for.
const SAMPLES: [f64; 6] = [-1.0, -0.9, -0.5, 0.0, 0.5, 1.0];
/// The opening times E′/4π at the distance r behind a tip, over K·√r.
const OPENING_PER_K: f64 = 0.254;

/// The jump at one place of a crack.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct FaceJump {
    /// The slip plus i times the opening, unless a loose piece leaves them undetermined.
    pub jump: Option<Point>,
    /// An estimate of the absolute error of both.
    pub error: f64,
    /// With contact, the state of the faces.
    pub state: Option<FaceState>,
    /// With contact, the pressure between the faces, beyond that of the fluid.
    pub contact_pressure: Option<f64>,
}

/// The jump at many places.
#[derive(Debug, Clone, PartialEq)]
pub struct GraphOpenings {
    /// One for each place asked for.
    pub points: Vec<FaceJump>,
    /// Whether every error is within the tolerance, relative to the largest jump asked for on that
    /// crack or to 2σ·length/E′, that of a lone straight crack, whichever is larger.
    pub status: Status,
    /// Without contact, one place on each crack whose faces overlap beyond the error.
    pub overlaps: Vec<EdgePoint>,
}

/// The jump at `places` on the cracks of a `graph` that has a material.
pub fn opening(
    graph: &Graph,
    places: &[EdgePoint],
    tolerance: Tolerance,
    progress: Progress,
) -> Result<GraphOpenings, SolveError> {
    let crack_of = |place: &EdgePoint| match graph.edges[place.edge].condition {
        Condition::Crack(faces) => faces.crack,
        Condition::Wall(_) => 0,
    };
    let (mut beside, mut watched_vertices) = (Vec::new(), Vec::new());
    for place in places {
        let Edge { piece, vertices, .. } = &graph.edges[place.edge];
        let (point, length) = (piece.point(place.t), graph.crack_lengths[crack_of(place)]);
        let vertex = vertices[usize::from(place.t > 0.5)];
        let is_tip = graph.vertices[vertex].arms.len() == 1;
        let from_corner =
            if is_tip { length } else { modulus(point - graph.vertices[vertex].point) };
        if from_corner < AT_VERTEX * length {
            watched_vertices.push(vertex);
        } else {
            beside
                .push(point + from_corner.min(BESIDE * length) * Point::I * piece.tangent(place.t));
        }
    }
    watched_vertices.sort_unstable();
    let watched = Sites::new(beside);
    let refinement =
        Refinement { watched_vertices, ..Refinement::new(graph, tolerance, Some(&watched)) };
    let per_jump = Elasticity::of(graph).per_jump;
    let points = vec![FaceJump::default(); places.len()];
    let mut result = GraphOpenings { points, status: Status::Unresolved, overlaps: Vec::new() };
    let mut is_first = true;
    refinement.run(Watch::new(progress), |level, _| {
        let (density, by_edge) = (&level.density, level.density.by_edge(graph.edges.len()));
        let stress = Scales::of(graph, &density.reactions(graph)).stress;
        let mut scales: Vec<f64> =
            graph.crack_lengths.iter().map(|length| stress * length / (TAU * per_jump)).collect();
        let held = as_held(graph, density);
        let undetermined = undetermined_regions(&held);
        for (point, place) in result.points.iter_mut().zip(places) {
            let piece = &graph.edges[place.edge].piece;
            let (anchor, offset) = if place.t < 1.0 {
                (piece.start(), piece.advance(place.t))
            } else {
                (piece.end(), Point::ZERO)
            };
            let (panel, x) = density.nearest(by_edge[place.edge].clone(), anchor, offset);
            let (bearing, before) = (density.bearing.as_ref(), std::mem::take(point).jump);
            point.state = bearing.and_then(|bearing| bearing.state(panel, x));
            point.contact_pressure =
                bearing.and_then(|bearing| bearing.pressure(&density.panels, panel, x));
            if is_determined(&held, place.edge, &undetermined) {
                let along = if density.panels[panel].forward { per_jump } else { -per_jump };
                let jump = density.jump(panel, x) / (along * piece.tangent(place.t));
                let jump = bearing.map_or(jump, |bearing| bearing.admissible(panel, x, jump));
                (point.jump, point.error) =
                    (Some(jump), modulus(jump - before.unwrap_or_default()));
                scales[crack_of(place)] = scales[crack_of(place)].max(modulus(jump));
            }
        }
        let changes = result
            .points
            .iter()
            .zip(places)
            .map(|(point, place)| relative(point.error, scales[crack_of(place)]));
        let worst = changes.fold(0.0, f64::max);
        let mut largest = level.estimate(worst, 0.0);
        for (point, place) in result.points.iter_mut().zip(places) {
            let scale = scales[crack_of(place)];
            let estimate = level.estimate(relative(point.error, scale), worst);
            // The point of a horn of material moves at next to no cost in energy, so two solves can
            // agree on it long before it is right. Its error is that of the density, not its square.
            let is_on_horn = point.jump.is_some() && is_at_cusp(graph, place);
            let estimate = if is_on_horn { estimate.sqrt() } else { estimate };
            (point.error, largest) = (scale * estimate, largest.max(estimate));
        }
        result.status = Status::of(largest, tolerance.get());
        result.overlaps = overlaps(graph, density, worst.max(tolerance.get()));
        Ok((!std::mem::take(&mut is_first)).then_some(worst))
    })?;
    Ok(result)
}

/// Whether a place is at a vertex that its edge and another leave in one direction.
fn is_at_cusp(graph: &Graph, place: &EdgePoint) -> bool {
    let end = End::BOTH[usize::from(place.t > 0.5)];
    let own = Arm { edge: place.edge, end };
    let vertex = &graph.vertices[graph.edges[place.edge].vertices[end as usize]];
    let is_along =
        |&other: &Arm| other != own && modulus(outward(graph, other) - outward(graph, own)) < CUSP;
    place.t.min(1.0 - place.t) < CUSP && vertex.arms.iter().any(is_along)
}

/// Whether the jump across an edge is the same however the loose pieces lie.
fn is_determined(graph: &Graph, edge: usize, undetermined: &[bool]) -> bool {
    let [left, right] = graph.edges[edge].regions;
    left == right || !(undetermined[left] || undetermined[right])
}

/// The place of the deepest overlap of each crack whose faces are free to overlap and do, by more
/// than a relative `error` of K accounts for.
pub(crate) fn overlaps(graph: &Graph, density: &Density, error: f64) -> Vec<EdgePoint> {
    let scale = Scales::of(graph, &density.reactions(graph)).intensity(&density.intensities(graph));
    let least = |length: &f64| (OPENING_PER_K * error * scale * length.sqrt(), None);
    let mut deepest: Vec<(f64, Option<(usize, f64)>)> =
        graph.crack_lengths.iter().map(least).collect();
    let undetermined = undetermined_regions(graph);
    for index in density.panels_of(Source::Jump) {
        let panel = &density.panels[index];
        let Condition::Crack(faces) = graph.edges[panel.edge].condition else { continue };
        if faces.friction.is_none() && is_determined(graph, panel.edge, &undetermined) {
            // Away from the tips the mesh is planned for an error that K feels only squared.
            let own =
                if panel.basis == Basis::Tip { 0.0 } else { (error * panel.shape.radius).sqrt() };
            for x in SAMPLES {
                let velocity = panel.shape.velocity(x);
                let depth = -(density.jump(index, x) * velocity.conj()).im / modulus(velocity);
                if depth > deepest[faces.crack].0.max(OPENING_PER_K * scale * own) {
                    deepest[faces.crack] = (depth, Some((index, x)));
                }
            }
        }
    }
    let place = |(index, x): (usize, f64)| {
        let (edge, shape) = (density.panels[index].edge, &density.panels[index].shape);
        EdgePoint { edge, t: graph.edges[edge].piece.nearest(shape.anchor + shape.at(x)) }
    };
    deepest.into_iter().filter_map(|found| found.1).map(place).collect()
}

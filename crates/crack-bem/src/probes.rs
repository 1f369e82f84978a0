//! Where the points of a field lie: in the plate, on a wall, or where the field has no value.

use crate::lanes::modulus;
use crate::mesh::{Neighbours, corner_stress, is_singular};
use elastic_core::{Point, Stress};
use plate_graph::{Condition, Graph, Places};
use rayon::prelude::*;

/// A point this close to a crack, in lengths of the crack, is on it. So is one this close to a wall,
/// in lengths of that edge.
const ON_EDGE: f64 = 1e-10;
/// The sums lose digits to rounding closer to a wall than this share of its edge's length. The field
/// there is extrapolated from one, two and three such steps inward.
const STEP: f64 = 1e-6;

/// A point at which the field has a value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Probe {
    /// In the graph's frame.
    pub point: Point,
    /// The step into the plate, if it lies on or next to a wall.
    pub inward: Option<Point>,
    /// The stress, if it lies on a corner whose tractions fix that.
    pub stress: Option<Stress>,
    /// The region in which it lies.
    pub region: usize,
}

/// One for each of `points`, which are in the user's frame: `None` on a crack, at a singular point
/// of a wall, and outside the plate.
pub(crate) fn probes(graph: &Graph, points: &[Point]) -> Vec<Option<Probe>> {
    let neighbours = Neighbours::new(graph);
    let places = (graph.regions.len() > 1).then(|| Places::new(graph));
    let length_of = |edge: &plate_graph::Edge| match edge.condition {
        Condition::Crack(faces) => graph.crack_lengths[faces.crack],
        Condition::Wall(_) => edge.piece.length(),
    };
    let is_wall = |edge: usize| matches!(graph.edges[edge].condition, Condition::Wall(_));
    let lengths: Vec<f64> = graph.edges.iter().map(length_of).collect();
    let reach = |edge: usize| lengths[edge] * if is_wall(edge) { STEP } else { ON_EDGE };
    let farthest = (0..lengths.len()).map(reach).fold(0.0, f64::max);
    let probe = |given: &Point| {
        let (point, rounding) = (given - graph.origin, 4.0 * f64::EPSILON * modulus(*given));
        let (mut normals, mut step, mut region, mut stress) =
            (Point::ZERO, f64::INFINITY, None, None);
        for near in neighbours.within(point, farthest + rounding, |_| true) {
            let (edge, on_edge) =
                (&graph.edges[near.edge], ON_EDGE * lengths[near.edge] + rounding);
            if near.distance <= on_edge {
                let mut vertices = edge.vertices.iter().map(|&vertex| &graph.vertices[vertex]);
                let vertex = vertices.find(|vertex| modulus(vertex.point - point) <= on_edge);
                if !is_wall(near.edge) || vertex.is_some_and(|vertex| is_singular(graph, vertex)) {
                    return None;
                }
                stress = stress.or(vertex.and_then(|vertex| corner_stress(graph, vertex)));
                region = Some(edge.regions[0]);
            }
            if is_wall(near.edge) && near.distance <= reach(near.edge) + rounding {
                (normals, step) = (
                    normals + Point::I * near.tangent,
                    step.min(reach(near.edge) + 2.0 * rounding),
                );
            }
        }
        let region =
            region.unwrap_or_else(|| places.as_ref().map_or(0, |places| places.region_at(point)));
        let inward = (normals != Point::ZERO).then(|| normals * (step / modulus(normals)));
        graph.regions[region].is_plate.then_some(Probe { point, inward, stress, region })
    };
    points.par_iter().with_min_len(256).map(probe).collect()
}

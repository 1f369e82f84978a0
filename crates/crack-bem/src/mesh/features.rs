//! The places other than tips where the density is singular or nearly so.

use super::corner::{Corner, SMOOTH, curvature, rough_length, spacing};
use super::neighbours::{Neighbour, Neighbours};
use super::sites::Sites;
use crate::lanes::modulus;
use elastic_core::{Piece, Point};
use plate_graph::{Arm, Condition, Graph, Vertex};
use rayon::prelude::*;
use std::ops::Range;

/// A corner weaker than this is too weak for its reflection in another edge to matter.
const REFLECTED_STRENGTH: f64 = 1e-4;
/// An image is blurred over this share of its distance from the face, which bounds the refinement
/// of a third edge that it happens to fall on.
const IMAGE_BLUR: f64 = 0.3;
/// Two edges make a neck where the sine of the angle between them is below this.
const PARALLEL: f64 = 0.5;
/// At the distance s from a vertex, two of its edges that diverge by θ are θ·s apart in a wedge, and
/// half of that in a cusp. A gap of such a share of θ·s closes at the vertex, and is no neck.
const WEDGE: Range<f64> = 0.4..1.2;
/// Fewer vertices or edges than this are not worth sharing among threads.
const PER_TASK: usize = 64;

#[derive(Debug, Clone, Copy)]
pub(super) enum Feature {
    Corner(Corner),
    /// A singularity that lies `blur` off the plane: the image of another in a free face, the
    /// place where two edges would meet if their parameters were complex, or the centre of a hole.
    Blurred {
        blur: f64,
    },
}

/// The features of a graph.
#[derive(Debug)]
pub(crate) struct Features(pub(super) Sites<Feature>);

impl Features {
    /// `stations` are the places of all tips, each with the edge that it lies on. `reach` gives the
    /// distance from a point to the nearest place where a result is wanted. The jump is wanted at
    /// the `watched` vertices, which are in ascending order.
    pub(crate) fn new(
        graph: &Graph,
        stations: &[(Point, usize)],
        reach: impl Fn(Point) -> f64 + Sync,
        watched: &[usize],
    ) -> Self {
        let neighbours = Neighbours::new(graph);
        let tip_image = |&(at, edge): &(Point, usize)| {
            let Condition::Crack(faces) = graph.edges[edge].condition else { return None };
            let own = rough_length(&graph.edges[edge].piece);
            let farthest = 0.5 * graph.crack_lengths[faces.crack].max(own);
            let radii = [1.0 / 16.0, 0.25].into_iter().filter(|share| share * farthest >= own);
            let mut radii = radii.chain([1.0]).map(|share| share * farthest);
            radii
                .find_map(|radius| neighbours.nearest_face(at, edge, radius))
                .map(|face| image(at, face))
        };
        let mut found: Vec<_> =
            stations.par_iter().with_min_len(PER_TASK).filter_map(tip_image).collect();
        let shared = graph
            .vertices
            .par_iter()
            .enumerate()
            .with_min_len(PER_TASK)
            .filter(|v| v.1.arms.len() > 1);
        found.par_extend(shared.flat_map_iter(|(index, vertex)| {
            // A wall bears on the displacements of the whole plate, and every corner on the reactions.
            let is_wall = |arm: &Arm| matches!(graph.edges[arm.edge].condition, Condition::Wall(_));
            let farthest = if graph.supports > 0 || vertex.arms.iter().any(is_wall) {
                spacing(graph, vertex).max(graph.diagonal.unwrap_or(0.0))
            } else {
                f64::MAX
            };
            let is_watched = watched.binary_search(&index).is_ok();
            let farthest = if is_watched { spacing(graph, vertex) } else { farthest };
            let corners =
                Corner::all_at(graph, vertex, reach(vertex.point).min(farthest), is_watched);
            at_vertex(graph, &neighbours, vertex, &corners)
        }));
        let edges = (0..graph.edges.len()).into_par_iter().with_min_len(PER_TASK);
        found.par_extend(edges.flat_map_iter(|edge| along_edge(graph, &neighbours, edge)));
        Self(Sites::with(found))
    }
}

/// The place of each of `vertices` that has one arm, with its edge. Snapping may leave such an end
/// that is no tip of the input, and it is as singular as any.
pub(crate) fn free_ends(vertices: &[Vertex]) -> Vec<(Point, usize)> {
    let ends = vertices.iter().filter(|vertex| vertex.arms.len() == 1);
    ends.map(|vertex| (vertex.point, vertex.arms[0].edge)).collect()
}

/// A free face near a singular point reflects it.
fn image(at: Point, face: Neighbour) -> (Point, Feature) {
    (2.0 * face.point - at, Feature::Blurred { blur: IMAGE_BLUR * face.distance })
}

fn at_vertex(
    graph: &Graph,
    neighbours: &Neighbours,
    vertex: &Vertex,
    corners: &[Corner],
) -> Vec<(Point, Feature)> {
    let at = vertex.point;
    let mut found: Vec<_> = corners.iter().map(|&corner| (at, Feature::Corner(corner))).collect();
    let strongest = corners.iter().filter(|corner| corner.strength > REFLECTED_STRENGTH);
    if let Some(corner) = strongest.min_by(|a, b| a.exponent.total_cmp(&b.exponent))
        && let Some(face) =
            neighbours.nearest_face(at, vertex.arms[0].edge, 0.5 * spacing(graph, vertex))
    {
        // The ligament between a corner and a face is as weak as the corner is.
        let blur = face.distance * (IMAGE_BLUR / corner.amplitude(face.distance)).min(4.0);
        found.push((2.0 * face.point - at, Feature::Blurred { blur }));
    }
    found
}

/// Walks along a curved edge. Where another is at the distance d and the curvature is κ, the gap
/// d + κs²/2 vanishes at s = ±i·√(2d/κ).
fn along_edge(graph: &Graph, neighbours: &Neighbours, edge: usize) -> Vec<(Point, Feature)> {
    let (piece, mut found) = (&graph.edges[edge].piece, Vec::new());
    if let (Piece::Arc { center, radial, .. }, Condition::Wall(_)) =
        (piece, &graph.edges[edge].condition)
    {
        found.push((*center, Feature::Blurred { blur: IMAGE_BLUR * modulus(*radial) }));
    }
    let length = rough_length(piece);
    let bend = [0.25, 0.5, 0.75].map(|t| curvature(piece, t).abs()).into_iter().fold(0.0, f64::max);
    // A neck of a wider gap is blurred over more than the piece, which is then short enough.
    let radius = length * (2.0 * bend * length).min(1.0);
    let mut t = 0.0;
    while t <= 1.0 && bend * length > SMOOTH {
        let face = neighbours.nearest_face(piece.point(t), edge, radius);
        let gap = face.map_or(radius, |face| face.distance);
        let blur = (2.0 * gap / bend).sqrt().max(gap).min(2.0 * length);
        let is_neck = |face: Neighbour| {
            let sine = (face.tangent / piece.tangent(t)).im.abs();
            let shared = graph.edges[edge]
                .vertices
                .into_iter()
                .filter(|own| graph.edges[face.edge].vertices.contains(own));
            let mut spreads =
                shared.map(|vertex| sine * modulus(graph.vertices[vertex].point - piece.point(t)));
            sine < PARALLEL && !spreads.any(|spread| WEDGE.contains(&(gap / spread)))
        };
        if face.is_some_and(is_neck) {
            found.push((piece.point(t), Feature::Blurred { blur }));
        }
        t += (0.5 * blur.min(1.0 / bend) / modulus(piece.velocity(t)).max(length)).max(1e-4);
    }
    found
}

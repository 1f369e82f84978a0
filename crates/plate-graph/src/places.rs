//! What lies at a point of the plane, or near it.

use crate::geometry::{Near, PieceIndex};
use crate::{Edge, EdgePoint, Graph};
use elastic_core::Point;
use std::f64::consts::TAU;

/// A vertex counts as the nearest point if it is no farther than by this share. Beside a cusp,
/// rounding could not tell which of its two edges is the nearer.
const AS_NEAR: f64 = 1e-9;

/// The edges of a graph, indexed by where they lie. Points are in the graph's frame.
#[derive(Debug)]
pub struct Places<'a> {
    graph: &'a Graph,
    index: PieceIndex<'a>,
}

impl<'a> Places<'a> {
    /// Indexes all the edges.
    pub fn new(graph: &'a Graph) -> Self {
        Self::among(graph, |_| true)
    }

    /// Indexes the edges that `keep` passes. To tell regions, it must pass all that part two.
    pub fn among(graph: &'a Graph, keep: impl Fn(&Edge) -> bool) -> Self {
        let kept = graph.edges.iter().enumerate().filter(|(_, edge)| keep(edge));
        Self { graph, index: PieceIndex::new(kept.map(|(number, edge)| (number, &edge.piece))) }
    }

    /// The nearest point of any edge, and its distance.
    pub fn nearest(&self, point: Point) -> Option<(EdgePoint, f64)> {
        self.nearest_where(point, |_| true)
    }

    /// The nearest point of the edges whose numbers `accept` passes, and its distance.
    pub fn nearest_where(
        &self,
        point: Point,
        accept: impl Fn(usize) -> bool,
    ) -> Option<(EdgePoint, f64)> {
        self.index.nearest(point, accept).map(on_edge)
    }

    /// The nearest point of each edge that comes within `reach`, and its distance, in no order.
    pub fn within(&self, point: Point, reach: f64) -> impl Iterator<Item = (EdgePoint, f64)> {
        self.index.within(point, reach).map(on_edge)
    }

    /// The first point of an edge within `reach` along the unit vector `direction`, and its
    /// distance. An edge that `point` lies on does not count there.
    pub fn ray(&self, point: Point, direction: Point, reach: f64) -> Option<(EdgePoint, f64)> {
        self.index.ray(point, direction, reach).map(on_edge)
    }

    /// The number of the region that holds a point. On an edge, it is one of those that meet there.
    pub fn region_at(&self, point: Point) -> usize {
        let Some((EdgePoint { edge, t }, distance)) = self.nearest(point) else { return 0 };
        let Edge { piece, vertices, regions, .. } = &self.graph.edges[edge];
        let vertex = vertices[usize::from(t > 0.5)];
        let offset = point - self.graph.vertices[vertex].point;
        if 0.0 < t && t < 1.0 && offset.norm() > distance * (1.0 + AS_NEAR) {
            let offset = point - piece.start() - piece.advance(t);
            return regions[usize::from((offset * piece.tangent(t).conj()).im < 0.0)];
        }
        // The point lies in a wedge of a vertex, to the left of the last arm before it.
        let angle = |direction: Point| (offset * direction.conj()).arg().rem_euclid(TAU);
        let arms = self.graph.arm_directions(vertex);
        let before = arms.min_by(|a, b| angle(a.0).total_cmp(&angle(b.0)));
        before.map_or(0, |(_, arm)| self.graph.edges[arm.edge].regions[arm.end as usize])
    }

    /// Whether a point lies in the plate, and not in a hole or outside.
    pub fn in_plate(&self, point: Point) -> bool {
        self.graph.regions[self.region_at(point)].is_plate
    }
}

fn on_edge(near: Near) -> (EdgePoint, f64) {
    (EdgePoint { edge: near.number, t: near.t }, near.distance)
}

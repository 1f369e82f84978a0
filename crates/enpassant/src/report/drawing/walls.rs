//! The outline and the holes of a plate, as closed chains of edges.

use crate::{Piece, Point};
use plate_graph::{Condition, Graph, Wall};
use std::collections::BTreeMap;

/// Points along a piece, with both its ends, that are close enough to join by straight lines.
pub(super) fn along(piece: &Piece, [from, to]: [f64; 2]) -> impl Iterator<Item = Point> {
    let lines = if matches!(piece, Piece::Segment { .. }) { 1 } else { 48 };
    (0..=lines).map(move |i| piece.point(from + (to - from) * f64::from(i) / f64::from(lines)))
}

/// The outline or a hole, with the plate on its left.
pub(super) struct Boundary<'a> {
    origin: Point,
    pub(super) hole: Option<usize>,
    pub(super) edges: Vec<(&'a Piece, &'a Wall)>,
}

/// A point of a wall.
pub(super) struct Station<'a> {
    /// In the user's frame.
    pub(super) point: Point,
    /// The unit vector out of the plate.
    pub(super) normal: Point,
    /// The traction in the components that are not prescribed.
    pub(super) traction: Point,
    pub(super) wall: &'a Wall,
}

impl<'a> Boundary<'a> {
    pub(super) fn all(graph: &'a Graph) -> Vec<Self> {
        let mut leaving = BTreeMap::new();
        for edge in &graph.edges {
            if let Condition::Wall(wall) = &edge.condition {
                leaving.insert(edge.vertices[0], (&edge.piece, wall, edge.vertices[1]));
            }
        }
        let mut boundaries = Vec::new();
        while let Some((&first, &(_, wall, _))) = leaving.first_key_value() {
            let (mut edges, mut vertex) = (Vec::new(), first);
            while let Some((piece, wall, next)) = leaving.remove(&vertex) {
                edges.push((piece, wall));
                vertex = next;
            }
            boundaries.push(Self { origin: graph.origin, hole: wall.hole, edges });
        }
        boundaries
    }

    pub(super) fn length(&self) -> f64 {
        self.edges.iter().map(|edge| edge.0.length()).sum()
    }

    /// The points of one of its pieces, in the user's frame.
    pub(super) fn line(&self, piece: &Piece) -> impl Iterator<Item = Point> {
        along(piece, [0.0, 1.0]).map(|point| self.origin + point)
    }

    pub(super) fn polygon(&self) -> impl Iterator<Item = Point> {
        self.edges.iter().flat_map(|edge| self.line(edge.0))
    }

    /// Points about `spacing` apart. Each stretch that is loaded or held in its own way has one at
    /// least, however many edges or however short it is.
    pub(super) fn stations(&self, spacing: f64) -> Vec<Station<'a>> {
        let mut stations = Vec::new();
        for stretch in self.edges.chunk_by(|a, b| a.1 == b.1) {
            let length: f64 = stretch.iter().map(|edge| edge.0.length()).sum();
            let step = length / (length / spacing).round().max(1.0);
            let mut next = 0.5 * step;
            for &(piece, wall) in stretch {
                while next < piece.length() {
                    stations.push(self.station(piece, wall, next / piece.length()));
                    next += step;
                }
                next -= piece.length();
            }
        }
        stations
    }

    fn station(&self, piece: &Piece, wall: &'a Wall, t: f64) -> Station<'a> {
        let (point, normal) = (piece.point(t), -Point::I * piece.tangent(t));
        let whole = wall.traction.at(point, normal);
        let free = |held: Option<f64>, part: f64| if held.is_some() { 0.0 } else { part };
        let traction = Point::new(free(wall.held[0], whole.re), free(wall.held[1], whole.im));
        Station { point: self.origin + point, normal, traction, wall }
    }
}

//! The points at which a boundary is cut into walls: corners, mouths of cracks, point forces and
//! the ends of loads and supports.

use super::assemble::add_vertex;
use super::boundary::Boundary;
use super::net::fitted;
use super::scales::Scales;
use crate::geometry::{Bounds, HALF_CIRCLE, PieceIndex};
use crate::{Entry, Graph, SetupError};
use elastic_core::{Piece, Point};
use std::collections::BTreeMap;

/// A point that is given on a boundary may miss it by this share of its size.
const LARGEST_MISS: f64 = 1e-4;
/// It is taken to be a station that lies within this share of the boundary's size or, if that is
/// less, of the cracks' length. So is one within twice its miss.
const SAME_STATION: f64 = 1e-5;

/// An arc length along a boundary. It is not negative, so its bits sort as it does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Along(u64);

impl Along {
    fn new(s: f64) -> Self {
        Self((s.max(0.0) + 0.0).to_bits())
    }

    pub(super) fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// A stretch of a boundary between two stations that follow one another.
pub(super) struct Span {
    pub(super) from: Along,
    pub(super) piece: Piece,
    pub(super) vertices: [usize; 2],
}

/// The stations of one boundary, each with its vertex.
pub(super) struct Stations<'a> {
    boundary: &'a Boundary,
    scales: &'a Scales,
    sides: PieceIndex<'a>,
    size: f64,
    vertices: BTreeMap<Along, usize>,
}

impl<'a> Stations<'a> {
    /// The corners of a boundary, and its `mouths`: each an arc length and a vertex.
    pub(super) fn new(
        graph: &mut Graph,
        boundary: &'a Boundary,
        mouths: &[(f64, usize)],
        scales: &'a Scales,
    ) -> Self {
        let mut stations = Self {
            boundary,
            scales,
            sides: PieceIndex::new(boundary.sides.iter().enumerate()),
            size: Bounds::of(&boundary.sides).diagonal(),
            vertices: mouths.iter().map(|&(s, vertex)| (Along::new(s), vertex)).collect(),
        };
        for (side, &s) in
            boundary.sides.iter().zip(&boundary.starts).filter(|_| !boundary.is_circle())
        {
            // A mouth at a corner takes the corner's arc length, so that no wall straddles it.
            let near = stations.near(graph, s, side.start(), 2.0 * scales.weld);
            let vertex = near.and_then(|along| stations.vertices.remove(&along));
            let vertex = vertex.unwrap_or_else(|| add_vertex(graph, side.start()));
            stations.vertices.insert(Along::new(s), vertex);
        }
        stations
    }

    pub(super) fn vertex(&self, along: Along) -> usize {
        self.vertices[&along]
    }

    /// The nearer of the two stations about the arc length `s`, if it is within `reach` of `point`.
    fn near(&self, graph: &Graph, s: f64, point: Point, reach: f64) -> Option<Along> {
        let at = Along::new(s);
        let before = self.vertices.range(..=at).next_back().or(self.vertices.last_key_value());
        let after = self.vertices.range(at..).next().or(self.vertices.first_key_value());
        let gaps = before
            .into_iter()
            .chain(after)
            .map(|(s, &v)| (*s, (graph.vertices[v].point - point).norm()));
        gaps.filter(|(_, gap)| *gap <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(s, _)| s)
    }

    /// The station for a point that `entry` gives on the boundary, in the graph's frame.
    pub(super) fn mark(
        &mut self,
        graph: &mut Graph,
        entry: Entry,
        point: Point,
    ) -> Result<Along, SetupError> {
        let foot = self.sides.nearest(point, |_| true);
        let Some(foot) =
            foot.filter(|foot| foot.distance <= LARGEST_MISS * self.size + self.scales.rounding)
        else {
            let distance = foot.map_or(f64::INFINITY, |foot| foot.distance);
            return Err(SetupError::OffOutline {
                entry,
                place: self.scales.origin + point,
                distance,
            });
        };
        let side = &self.boundary.sides[foot.number];
        let s = self.boundary.starts[foot.number] + side.length_to(foot.t);
        let keeps_digits = foot.distance <= 4.0 * f64::EPSILON * point.l1_norm();
        let point = if keeps_digits { point } else { side.point(foot.t) };
        let reach = SAME_STATION * self.size.min(self.scales.length);
        let reach = reach.max(2.0 * foot.distance).max(2.0 * self.scales.weld);
        Ok(self.near(graph, s, point, reach).unwrap_or_else(|| {
            self.vertices.insert(Along::new(s), add_vertex(graph, point));
            Along::new(s)
        }))
    }

    /// The stretches between the stations, in order. None turns by more than half a circle.
    pub(super) fn spans(mut self, graph: &mut Graph) -> Vec<Span> {
        if self.vertices.is_empty() {
            self.vertices
                .insert(Along::new(0.0), add_vertex(graph, self.boundary.sides[0].start()));
        }
        let mut stops: Vec<(f64, usize)> =
            self.vertices.iter().map(|(s, v)| (s.get(), *v)).collect();
        stops.push((stops[0].0 + self.boundary.perimeter(), stops[0].1));
        let mut spans = Vec::new();
        for pair in stops.windows(2) {
            let whole = self.boundary.stretch(pair[0].0, pair[1].0);
            let mut stops = vec![pair[0], pair[1]];
            if matches!(whole, Piece::Arc { sweep, .. } if sweep.abs() > HALF_CIRCLE) {
                stops.insert(
                    1,
                    (0.5 * (pair[0].0 + pair[1].0), add_vertex(graph, whole.point(0.5))),
                );
            }
            spans.extend(stops.windows(2).map(|pair| {
                let vertices = [pair[0].1, pair[1].1];
                let ends = vertices.map(|vertex| graph.vertices[vertex].point);
                let piece = fitted(self.boundary.stretch(pair[0].0, pair[1].0), ends);
                Span { from: Along::new(pair[0].0), piece, vertices }
            }));
        }
        spans
    }
}

//! Which edges pass near a point.

use crate::lanes::modulus;
use elastic_core::Point;
use plate_graph::Graph;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// An edge faces a point if the line between them leaves its normal by less than this sine. The
/// edges that merely continue the point's own do not.
const FACING: f64 = 0.3;

/// The point of an edge that is nearest to a given one.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Neighbour {
    pub edge: usize,
    pub point: Point,
    pub tangent: Point,
    pub distance: f64,
}

/// The edges of a graph, to be searched by place.
#[derive(Debug)]
pub(crate) struct Neighbours<'a> {
    graph: &'a Graph,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl<'a> Neighbours<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        let boxes = graph.edges.iter().enumerate().map(|(index, edge)| {
            let [low, high] = edge.piece.bounds().map(|corner| [corner.re, corner.im]);
            GeomWithData::new(Rectangle::from_corners(low, high), index)
        });
        Self { graph, boxes: RTree::bulk_load(boxes.collect()) }
    }

    /// The edges within `radius` of `point`, of those that are `wanted`.
    pub(crate) fn within(
        &self,
        point: Point,
        radius: f64,
        wanted: impl Fn(usize) -> bool,
    ) -> impl Iterator<Item = Neighbour> {
        let window = AABB::from_corners(
            [point.re - radius, point.im - radius],
            [point.re + radius, point.im + radius],
        );
        let found = self.boxes.locate_in_envelope_intersecting(&window).map(|found| found.data);
        found.filter(move |&edge| wanted(edge)).filter_map(move |edge| {
            let piece = &self.graph.edges[edge].piece;
            let t = piece.nearest(point);
            let distance = piece.distance_at(t, point);
            (distance <= radius).then(|| Neighbour {
                edge,
                point: piece.point(t),
                tangent: piece.tangent(t),
                distance,
            })
        })
    }

    /// The nearest edge within `radius` that faces `point`, which lies on the edge `own`.
    pub(super) fn nearest_face(&self, point: Point, own: usize, radius: f64) -> Option<Neighbour> {
        let rounding = 1e3 * f64::EPSILON * (modulus(point) + radius);
        let may_face = |edge: usize| edge != own && !self.runs_away(edge, point);
        let faces = self.within(point, radius, may_face).filter(|near| {
            let along = ((point - near.point) * near.tangent.conj()).re;
            near.distance > rounding && along.abs() < FACING * near.distance
        });
        faces.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// A quick test that spares most of a point's own trail the search for its nearest point: the
    /// edge points well away from it, or well toward it, at both its ends and its middle.
    fn runs_away(&self, edge: usize, point: Point) -> bool {
        let piece = &self.graph.edges[edge].piece;
        let [start, end] = self.graph.edges[edge].vertices.map(|v| self.graph.vertices[v].point);
        let middle = piece.point(0.5);
        let cosines = [(start, middle - start), (middle, end - start), (end, end - middle)].map(
            |(place, chord)| {
                ((point - place) * chord.conj()).re / (modulus(point - place) * modulus(chord))
            },
        );
        cosines.iter().all(|&cosine| cosine > 0.8) || cosines.iter().all(|&cosine| cosine < -0.8)
    }
}

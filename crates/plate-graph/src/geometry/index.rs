//! Finds the pieces and the points that lie near a point.

use super::{Bounds, meetings};
use elastic_core::{Piece, Point};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

/// A ray ignores what it meets within this share of its reach, which is what it starts on.
const RAY_START: f64 = 1e-9;

/// A point of a numbered piece, and its distance from the point asked about.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Near {
    pub(crate) number: usize,
    pub(crate) t: f64,
    pub(crate) distance: f64,
}

/// A piece and its number, in a box.
type Boxed<'a> = GeomWithData<Rectangle<[f64; 2]>, (usize, &'a Piece)>;

/// Numbered pieces in a tree of boxes.
#[derive(Debug)]
pub(crate) struct PieceIndex<'a> {
    tree: RTree<Boxed<'a>>,
}

impl<'a> PieceIndex<'a> {
    pub(crate) fn new(pieces: impl IntoIterator<Item = (usize, &'a Piece)>) -> Self {
        let boxed = |(number, piece)| {
            let Bounds { low, high } = Bounds::EMPTY.with_piece(piece);
            GeomWithData::new(Rectangle::from_corners(xy(low), xy(high)), (number, piece))
        };
        Self { tree: RTree::bulk_load(pieces.into_iter().map(boxed).collect()) }
    }

    /// The nearest point of each piece that comes within `reach` of `point`, in no order.
    pub(crate) fn within(&self, point: Point, reach: f64) -> impl Iterator<Item = Near> {
        let boxes = self.tree.locate_within_distance(xy(point), reach * reach);
        boxes.map(move |item| near(item.data, point)).filter(move |near| near.distance <= reach)
    }

    /// The nearest point within `reach` of `point`, among the pieces that `accept` passes.
    pub(crate) fn nearest_within(
        &self,
        point: Point,
        reach: f64,
        accept: impl Fn(usize) -> bool,
    ) -> Option<Near> {
        self.within(point, reach).filter(|near| accept(near.number)).min_by(by_distance)
    }

    /// The nearest point to `point`, among the pieces that `accept` passes.
    pub(crate) fn nearest(&self, point: Point, accept: impl Fn(usize) -> bool) -> Option<Near> {
        let mut best: Option<Near> = None;
        for (item, square) in self.tree.nearest_neighbor_iter_with_distance_2(&xy(point)) {
            if best.is_some_and(|best| best.distance * best.distance < square) {
                break;
            }
            if accept(item.data.0) {
                best = best.into_iter().chain([near(item.data, point)]).min_by(by_distance);
            }
        }
        best
    }

    /// The first point met on the way from `point` along the unit vector `direction`.
    pub(crate) fn ray(&self, point: Point, direction: Point, reach: f64) -> Option<Near> {
        let ray = Piece::Segment { from: point, to: point + reach * direction };
        let slack = 16.0 * f64::EPSILON * (point.norm() + reach);
        let mut hits = Vec::new();
        for item in self.tree.locate_within_distance(xy(point), reach * reach) {
            let (number, piece) = item.data;
            // The rounding of a piece's own points decides whether the ray starts on it.
            let slack = slack + 16.0 * f64::EPSILON * piece.velocity(0.5).norm();
            let met = meetings(&ray, piece, slack).into_iter();
            let ahead = met.filter(|[along, _]| along * reach > RAY_START * reach + 4.0 * slack);
            hits.extend(ahead.map(|[along, t]| Near { number, t, distance: along * reach }));
        }
        hits.into_iter().min_by(by_distance)
    }
}

fn near((number, piece): (usize, &Piece), point: Point) -> Near {
    let t = piece.nearest(point);
    Near { number, t, distance: piece.distance_at(t, point) }
}

fn by_distance(a: &Near, b: &Near) -> std::cmp::Ordering {
    a.distance.total_cmp(&b.distance).then(a.number.cmp(&b.number))
}

fn xy(point: Point) -> [f64; 2] {
    [point.re, point.im]
}

/// The sets of two or more points that steps of at most `reach` connect, each in rising order.
pub(crate) fn clusters(points: &[Point], reach: f64) -> Vec<Vec<usize>> {
    let numbered = points.iter().enumerate().map(|(n, &point)| GeomWithData::new(xy(point), n));
    let mut tree = RTree::bulk_load(numbered.collect());
    let square = reach * reach;
    let has_neighbour =
        |n: &usize| tree.locate_within_distance(xy(points[*n]), square).nth(1).is_some();
    let seeds: Vec<usize> = (0..points.len()).filter(has_neighbour).collect();
    let mut clusters = Vec::new();
    for seed in seeds {
        // Points leave the tree as they are found, so that a crowd costs no more than its size.
        let mut drain = |n: usize| -> Vec<usize> {
            tree.drain_within_distance(xy(points[n]), square).map(|item| item.data).collect()
        };
        let (mut members, mut visited) = (drain(seed), 0);
        while visited < members.len() {
            members.extend(drain(members[visited]));
            visited += 1;
        }
        if !members.is_empty() {
            members.sort_unstable();
            clusters.push(members);
        }
    }
    clusters
}

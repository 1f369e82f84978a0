//! The distance from a point to a crack.

use crate::{Crack, End, Point};

/// A crack, with a box around each of its pieces.
pub(super) struct Ruler<'a> {
    crack: &'a Crack,
    boxes: Vec<[Point; 2]>,
}

impl<'a> Ruler<'a> {
    pub(super) fn new(crack: &'a Crack) -> Self {
        Self { crack, boxes: crack.pieces().iter().map(|piece| piece.bounds()).collect() }
    }

    pub(super) fn distance(&self, point: Point) -> f64 {
        let pieces = self.crack.pieces();
        let squares = pieces.iter().map(|piece| (point - piece.start()).norm_sqr());
        let mut least = squares.fold(f64::INFINITY, f64::min).sqrt();
        for (piece, [low, high]) in pieces.iter().zip(&self.boxes) {
            let (below, above) = (low - point, point - high);
            if below.re.max(below.im).max(above.re).max(above.im) < least {
                least = least.min(piece.distance_at(piece.nearest(point), point));
            }
        }
        least
    }

    /// How far ahead of one tip `point` lies, given its `distance` from the crack. It is 0 unless
    /// that tip is the nearest point of the crack.
    pub(super) fn lead(&self, end: End, point: Point, distance: f64) -> f64 {
        let tip = self.crack.tip(end);
        let local = (point - tip.origin) * tip.direction.conj();
        if local.norm() <= 1.001 * distance { local.re.max(0.0) } else { 0.0 }
    }
}

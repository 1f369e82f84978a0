//! A crack whose ends snapping may move.

use crate::geometry::{end_point, gentle_parts};
use crate::{Setup, SetupError};
use elastic_core::{Crack, End, Piece, Point};

/// A piece no longer than this share of its coordinates has a direction that rounding chose.
const UNRESOLVED: f64 = 2.0 * f64::EPSILON;

/// The cracks in the graph's frame. A piece that their coordinates do not resolve counts as a
/// point given twice.
pub(super) fn resolved_cracks(setup: &Setup, origin: Point) -> Result<Vec<Crack>, SetupError> {
    let resolve = |(number, crack): (usize, &Crack)| {
        let mut pieces: Vec<Piece> = Vec::with_capacity(crack.pieces().len());
        let mut gap = false;
        for given in crack.pieces() {
            if given.advance(0.5).l1_norm() <= UNRESOLVED * given.start().l1_norm() {
                gap = true;
                continue;
            }
            let piece = given.mapped(origin, Point::ONE);
            pieces.push(match pieces.last() {
                Some(before) if gap => piece.with_ends(before.end(), piece.end()),
                _ => piece,
            });
            gap = false;
        }
        Crack::unchecked(pieces)
            .ok_or_else(|| SetupError::NoLength { crack: setup.crack_name(number) })
    };
    setup.cracks.iter().enumerate().map(resolve).collect()
}

/// The pieces of a crack, none of which turns by more than half a circle.
pub(super) struct Chain {
    /// There are none if both ends were merged into one point.
    pub(super) pieces: Vec<Piece>,
    /// The arc length at its start, which is zero until the start moves.
    pub(super) start: f64,
}

impl Chain {
    pub(super) fn new(crack: &Crack) -> Self {
        Self { pieces: crack.pieces().iter().flat_map(gentle_parts).collect(), start: 0.0 }
    }

    pub(super) fn length(&self) -> f64 {
        self.pieces.iter().map(Piece::length).sum()
    }

    /// The number of the piece that is `steps` pieces in from one end.
    pub(super) fn number_from(&self, end: End, steps: usize) -> usize {
        if end == End::Start { steps } else { self.pieces.len() - 1 - steps }
    }

    pub(super) fn end(&self, end: End) -> Point {
        end_point(&self.pieces[self.number_from(end, 0)], end)
    }

    /// The far end of the piece that is `steps` pieces in from one end.
    pub(super) fn inner_point(&self, end: End, steps: usize) -> Point {
        let piece = &self.pieces[self.number_from(end, steps)];
        if end == End::Start { piece.end() } else { piece.start() }
    }

    /// Moves one end to `target`. Pieces that lie wholly within the move are dropped, since they
    /// would have to run backward.
    pub(super) fn move_end(&mut self, end: End, target: Point) {
        let (before, step) = (self.length(), (self.end(end) - target).norm());
        while self.pieces.len() > 1 && (self.inner_point(end, 0) - target).norm() <= step {
            self.pieces.remove(self.number_from(end, 0));
        }
        let (number, inner) = (self.number_from(end, 0), self.inner_point(end, 0));
        let [from, to] = if end == End::Start { [target, inner] } else { [inner, target] };
        self.pieces[number] = self.pieces[number].with_ends(from, to);
        if end == End::Start {
            self.start += before - self.length();
        }
    }
}

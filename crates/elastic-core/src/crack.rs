//! A crack: a chain of smooth pieces.

use crate::{Curve, End, InputError, Piece, Point, TipFrame};
use std::f64::consts::TAU;

/// One crack, from its start to its end. It may have kinks, but no branches.
#[derive(Debug, Clone, PartialEq)]
pub struct Crack {
    pieces: Vec<Piece>,
}

/// Chebyshev terms in each piece of a smooth curve. More would amplify rounding in its tangent.
const SMOOTH_TERMS: usize = 20;
/// A curve that needs pieces shorter than this, in its parameter, has a corner.
const SHORTEST_SMOOTH_PIECE: f64 = 1.0 / 4096.0;

impl Crack {
    pub(crate) fn of(piece: Piece) -> Self {
        Self { pieces: vec![piece] }
    }

    /// Straight segments through `points`, each `[x, y]`. A point given twice in a row counts once.
    pub fn polyline(points: &[[f64; 2]]) -> Result<Self, InputError> {
        let point = |[x, y]: [f64; 2]| Point::new(x, y);
        let pieces = points
            .windows(2)
            .filter(|pair| pair[0] != pair[1])
            .map(|pair| Piece::Segment { from: point(pair[0]), to: point(pair[1]) });
        Self::from_pieces(pieces.collect())
    }

    /// A circular arc about `center`, from the angle `from` to the angle `to`, in radians. It
    /// sweeps `to − from`, with that sign.
    pub fn arc(center: [f64; 2], radius: f64, from: f64, to: f64) -> Result<Self, InputError> {
        InputError::positive("radius", radius)?;
        let sweep = InputError::finite("to", to)? - InputError::finite("from", from)?;
        let center = Point::new(center[0], center[1]);
        Self::from_pieces(vec![Piece::Arc {
            center,
            radial: Point::from_polar(radius, from),
            sweep,
        }])
    }

    /// The smooth curve `point(t)` = `[x, y]` for t from 0 to 1, followed to rounding error.
    pub fn smooth(point: impl Fn(f64) -> [f64; 2]) -> Result<Self, InputError> {
        let point = |t: f64| {
            let [x, y] = point(t);
            Point::new(x, y)
        };
        let mut reach: f64 = 0.0;
        for z in (0..=64).map(|i| point(f64::from(i) / 64.0)) {
            reach = reach.max(check_point(z)?.norm());
        }
        let (mut pieces, mut pending) = (Vec::new(), vec![(0.0, 1.0)]);
        while let Some((from, to)) = pending.pop() {
            let (curve, tail) = Curve::through(SMOOTH_TERMS, |t| point(from + t * (to - from)));
            let middle = 0.5 * (from + to);
            if tail <= 32.0 * f64::EPSILON * reach {
                pieces.push(Piece::Curve(curve));
            } else if to - from > SHORTEST_SMOOTH_PIECE {
                pending.extend([(middle, to), (from, middle)]);
            } else {
                return Err(InputError::NotSmooth { at: middle });
            }
        }
        Self::from_pieces(pieces)
    }

    /// A chain of pieces, each of which starts where the one before it ends.
    pub fn from_pieces(pieces: Vec<Piece>) -> Result<Self, InputError> {
        let mut length = 0.0;
        for piece in &pieces {
            length += checked_length(piece)?;
        }
        for (before, pair) in pieces.windows(2).enumerate() {
            let slack = 1e-10 * length + 1e3 * f64::EPSILON * pair[1].start().norm();
            if (pair[0].end() - pair[1].start()).norm() > slack {
                return Err(InputError::Disjoint { piece: before + 1 });
            }
        }
        if pieces.is_empty() { Err(InputError::TooFewPoints) } else { Ok(Self { pieces }) }
    }

    /// A chain of pieces that is known to be sound, or `None` if there are none.
    #[doc(hidden)]
    pub fn unchecked(pieces: Vec<Piece>) -> Option<Self> {
        (!pieces.is_empty()).then_some(Self { pieces })
    }

    /// The pieces from start to end. There is at least one.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The arc length from start to end.
    pub fn length(&self) -> f64 {
        self.pieces.iter().map(Piece::length).sum()
    }

    /// The position and the direction of one tip.
    pub fn tip(&self, end: End) -> TipFrame {
        let (first, last) = (&self.pieces[0], &self.pieces[self.pieces.len() - 1]);
        match end {
            End::Start => TipFrame { origin: first.start(), direction: -first.tangent(0.0) },
            End::End => TipFrame { origin: last.end(), direction: last.tangent(1.0) },
        }
    }

    /// Adds a piece at one end. The piece must start at that tip, and points away from it.
    #[doc(hidden)]
    pub fn extend(&mut self, end: End, outward: Piece) {
        match end {
            End::Start => self.pieces.insert(0, outward.part(1.0, 0.0)),
            End::End => self.pieces.push(outward),
        }
    }

    /// The same crack, listed from its end to its start.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self { pieces: self.pieces.iter().rev().map(|piece| piece.part(1.0, 0.0)).collect() }
    }

    /// The image under z → `scale`·(z − `origin`). A complex scale turns as well as stretches.
    ///
    /// A segment whose two ends round to one point is left out. A scale that is zero or not finite
    /// gives a crack that the solvers refuse.
    #[must_use]
    pub fn mapped(&self, origin: Point, scale: Point) -> Self {
        let images = || self.pieces.iter().map(|piece| piece.mapped(origin, scale));
        let is_point = |piece: &Piece| matches!(piece, Piece::Segment { from, to } if from == to);
        let pieces: Vec<Piece> = images().filter(|piece| !is_point(piece)).collect();
        Self { pieces: if pieces.is_empty() { images().take(1).collect() } else { pieces } }
    }

    /// Refuses a crack that [`mapped`](Self::mapped) has left without a length, or with
    /// coordinates that are not finite.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), InputError> {
        self.pieces.iter().try_for_each(|piece| checked_length(piece).map(drop))
    }

    /// Points from start to end that are close enough to draw the crack with straight lines.
    pub fn outline(&self) -> Vec<Point> {
        let mut points = vec![self.pieces[0].start()];
        for piece in &self.pieces {
            let lines = match piece {
                Piece::Segment { .. } => 1,
                Piece::Arc { .. } => 96,
                Piece::Curve(_) => 24,
            };
            points.extend((1..lines).map(|i| piece.point(f64::from(i) / f64::from(lines))));
            points.push(piece.end());
        }
        points
    }
}

fn checked_length(piece: &Piece) -> Result<f64, InputError> {
    if let Piece::Arc { sweep, .. } = piece
        && !(sweep.abs() > 0.0 && sweep.abs() < TAU)
    {
        let degrees = InputError::finite("the sweep of an arc", *sweep)?.to_degrees();
        return Err(InputError::ArcSweep { degrees });
    }
    check_point(piece.start())?;
    check_point(piece.end())?;
    let length = piece.length();
    if length == 0.0 {
        return Err(InputError::TooFewPoints);
    }
    InputError::positive("the length of a piece of a crack", length)
}

fn check_point(z: Point) -> Result<Point, InputError> {
    InputError::finite("an x coordinate", z.re)?;
    InputError::finite("a y coordinate", z.im)?;
    Ok(z)
}

//! Nearly straight stretches of a crack, and whether two of them meet.

use super::{Contact, ContactKind};
use crate::{Crack, Piece, Point};

/// A crack claims this fraction of its length around it: two of them give the limit of a `Pair`.
const REACH_BY_LENGTH: f64 = 2.5e-13;
/// It also claims the rounding of coordinates that were read from text and then turned.
const REACH_BY_COORDINATE: f64 = 1.5 * f64::EPSILON;
/// A first chord strays from its curve by at most this fraction of its length: it turns by 10°.
const FLATNESS: f64 = 0.03;
/// The true sag is within this factor of the largest of three samples.
const SAG_MARGIN: f64 = 1.5;
/// A stretch of the parameter this short is taken as straight, which ends the search at a cusp.
const SHORTEST_STRETCH: f64 = 1e-12;
/// Chords of two tangent curves differ in direction by less than this sine, once they are flat.
const TANGENT: f64 = 1e-4;
/// The tangent of the widest angle that counts as a fold, however short the chords are.
const WIDEST_FOLD: f64 = 0.25;

/// The straight line between two points of one piece, with a bound on how far the piece strays.
#[derive(Clone, Copy)]
pub(super) struct Chord<'a> {
    pub(super) ends: [Point; 2],
    /// From the first end to the second, free of the rounding of large coordinates.
    span: Point,
    /// How far the piece strays from the chord.
    sag: f64,
    /// What comes within this distance of the piece cannot be told from touching it.
    reach: f64,
    piece: &'a Piece,
    parameters: [f64; 2],
    /// The distance of each end along the crack, near enough to tell neighbours.
    along: [f64; 2],
    crack: usize,
    piece_number: usize,
}

impl<'a> Chord<'a> {
    /// Chords of all the cracks, in order along each.
    pub(super) fn cover(cracks: &'a [Crack]) -> Vec<Self> {
        let mut chords = Vec::with_capacity(cracks.iter().map(|crack| crack.pieces().len()).sum());
        for (number, crack) in cracks.iter().enumerate() {
            let reach = REACH_BY_LENGTH * crack.length();
            let mut along = 0.0;
            for (piece_number, piece) in crack.pieces().iter().enumerate() {
                Self::cover_piece(piece, [number, piece_number], reach, &mut along, &mut chords);
            }
        }
        chords
    }

    /// Adds the chords of a piece, which has the given numbers of its crack and of itself, and
    /// moves `along` from its start to its end.
    pub(super) fn cover_piece(
        piece: &'a Piece,
        [crack, piece_number]: [usize; 2],
        reach: f64,
        along: &mut f64,
        chords: &mut Vec<Self>,
    ) {
        let ends = [piece.start(), piece.end()];
        let (parts, extent) = match piece {
            Piece::Segment { .. } => (1, 0.0),
            Piece::Arc { radial, .. } => (4, radial.norm()),
            // Three samples of a chord could miss a wave of the highest term.
            Piece::Curve(curve) => (curve.terms(), 0.0),
        };
        let size = ends[0].norm().max(ends[1].norm()) + extent;
        let whole = Self {
            ends,
            span: ends[1] - ends[0],
            sag: 0.0,
            reach: reach + REACH_BY_COORDINATE * size,
            piece,
            parameters: [0.0, 1.0],
            along: [*along, *along + (ends[1] - ends[0]).norm()],
            crack,
            piece_number,
        };
        if whole.is_segment() {
            *along = whole.along[1];
            chords.push(whole);
            return;
        }
        for part in 0..parts {
            let parameters = [part, part + 1].map(|i| i as f64 / parts as f64);
            whole.stretch(parameters, whole.along).flatten(along, chords);
        }
    }

    /// The numbers of the two pieces, if they differ and may meet within these chords.
    pub(super) fn close_pieces(&self, other: &Self) -> Option<[usize; 2]> {
        let pieces = [self.piece_number, other.piece_number];
        (pieces[0] != pieces[1] && self.approach(other, self.radius() + other.radius()).is_some())
            .then_some(pieces)
    }

    /// Everything that this chord stands for lies within this distance of it.
    pub(super) fn radius(&self) -> f64 {
        self.sag + self.reach
    }

    /// Where the crack here meets the crack at `later`, which comes after it in the cover.
    pub(super) fn contact(&self, later: &Self) -> Option<Contact> {
        let reach = self.reach + later.reach;
        if nested(self.piece, later.piece, reach) {
            return None;
        }
        let neighbours = self.crack == later.crack && later.along[0] - self.along[1] <= 4.0 * reach;
        // A chord differs in direction from its curve by 4·sag/length, at each end.
        let slack = reach + (self.sag + later.sag) * if neighbours { 4.0 } else { 1.0 };
        let place = if neighbours { self.fold(later, slack) } else { self.approach(later, slack) }?;
        if self.is_flat() && later.is_flat() {
            let kind = if neighbours { ContactKind::Fold } else { self.kind(later, place, slack) };
            Some(Contact {
                cracks: [self.crack, later.crack],
                pieces: [self.piece_number, later.piece_number],
                place: rounded(place, reach),
                kind,
            })
        } else if later.is_flat() || (!self.is_flat() && self.sag > later.sag) {
            self.halves().iter().find_map(|half| half.contact(later))
        } else {
            later.halves().iter().find_map(|half| self.contact(half))
        }
    }

    fn is_segment(&self) -> bool {
        matches!(self.piece, Piece::Segment { .. })
    }

    fn is_flat(&self) -> bool {
        self.sag <= self.reach || self.parameters[1] - self.parameters[0] < SHORTEST_STRETCH
    }

    /// The chord of the same piece between two other parameters.
    fn stretch(&self, parameters: [f64; 2], along: [f64; 2]) -> Self {
        let [from, to] = parameters;
        let [a, b] = parameters.map(|t| self.piece.advance(t));
        let sag = [0.25, 0.5, 0.75]
            .map(|u| distance(self.piece.advance(from + u * (to - from)) - a, b - a))
            .into_iter()
            .fold(0.0, f64::max);
        let ends = [a, b].map(|advance| self.piece.start() + advance);
        Self { ends, span: b - a, sag: SAG_MARGIN * sag, parameters, along, ..*self }
    }

    fn halves(&self) -> [Self; 2] {
        let ([from, to], [start, end]) = (self.parameters, self.along);
        let middle = 0.5 * (from + to);
        let mut first = self.stretch([from, middle], self.along);
        first.along[1] = end.min(start + first.span.norm());
        [first, self.stretch([middle, to], [first.along[1], end])]
    }

    fn flatten(mut self, along: &mut f64, chords: &mut Vec<Self>) {
        let length = self.span.norm();
        if self.is_flat() || self.sag <= FLATNESS * length {
            self.along = [*along, *along + length];
            *along += length;
            chords.push(self);
        } else {
            self.halves().into_iter().for_each(|half| half.flatten(along, chords));
        }
    }

    /// The joint, if the next chord runs back along this one to within `slack`.
    fn fold(&self, next: &Self, slack: f64) -> Option<Point> {
        let (back, on) = (-self.span, next.span);
        let turn = back.conj() * on;
        (turn.im.abs() < WIDEST_FOLD * turn.re
            && turn.im.abs() <= slack * back.norm().max(on.norm()))
        .then_some(self.ends[1])
    }

    /// A place where the two chords cross or come within `slack`.
    fn approach(&self, other: &Self, slack: f64) -> Option<Point> {
        let sides = |line: &Self, of: &Self| {
            let span = line.span;
            let margin = slack * span.l1_norm();
            let [a, b] = of.ends.map(|end| (span.conj() * (end - line.ends[0])).im);
            (a.min(b) <= margin && a.max(b) >= -margin).then_some([a, b])
        };
        let (theirs, ours) = (sides(self, other)?, sides(other, self)?);
        for (line, of) in [(self, other), (other, self)] {
            let near = |end: &Point| distance(end - line.ends[0], line.span) <= slack;
            if let Some(end) = of.ends.into_iter().find(near) {
                return Some(end);
            }
        }
        let straddles = |[a, b]: [f64; 2]| a.min(b) < 0.0 && a.max(b) > 0.0;
        if !(straddles(theirs) && straddles(ours)) {
            return None;
        }
        // For chords on one line the signs above are rounding noise, so confirm the place.
        let advance = self.span * (ours[0] / (ours[0] - ours[1]));
        let miss = distance(self.ends[0] - other.ends[0] + advance, other.span);
        (miss <= slack).then(|| self.ends[0] + advance)
    }

    fn kind(&self, other: &Self, place: Point, slack: f64) -> ContactKind {
        let on = |end: Point, line: &Self| distance(end - line.ends[0], line.span) <= slack;
        let shares_more = |of: &Self, line: &Self| {
            of.ends.into_iter().any(|end| on(end, line) && (end - place).norm() > 2.0 * slack)
        };
        let at_end = |of: &Self| {
            [of.piece.start(), of.piece.end()].iter().any(|end| (end - place).norm() <= 2.0 * slack)
        };
        let turn = self.span.conj() * other.span;
        let segments = self.is_segment() && other.is_segment();
        if segments && (shares_more(self, other) || shares_more(other, self)) {
            ContactKind::Overlap
        } else if at_end(self)
            || at_end(other)
            || (!segments && turn.im.abs() < TANGENT * turn.norm())
        {
            ContactKind::Touch
        } else {
            ContactKind::Cross
        }
    }
}

/// Whether two pieces are arcs, one of whose circles lies inside the other by more than `reach`.
/// Such arcs can run side by side all the way, which takes many chords to rule out.
fn nested(first: &Piece, second: &Piece, reach: f64) -> bool {
    let (Piece::Arc { center: a, radial: r, .. }, Piece::Arc { center: b, radial: s, .. }) =
        (first, second)
    else {
        return false;
    };
    let size = |z: &Point| z.norm_sqr().sqrt();
    (size(r) - size(s)).abs() - size(&(a - b)) > 2.0 * reach
}

/// The distance from `point` to the segment from the origin to `span`.
fn distance(point: Point, span: Point) -> f64 {
    let fraction = (span.conj() * point).re / span.norm_sqr().max(f64::MIN_POSITIVE);
    (point - fraction.clamp(0.0, 1.0) * span).norm_sqr().sqrt()
}

/// Drops the decimals that `reach` leaves undetermined, so that 0.30000000000000004 reads 0.3.
fn rounded(place: Point, reach: f64) -> Point {
    let scale = 10f64.powf((-(100.0 * reach).log10()).floor().max(0.0));
    let round = |value: f64| (value * scale).round() / scale + 0.0;
    Point::new(round(place.re), round(place.im))
}

//! The en-passant pair of Ghelichi and Kamrin.

use crate::{Crack, End, InputError, Piece, Point, TipId};

/// Two parallel cracks of half-length a: crack 0 from (−2a, 0) to (0, 0), and crack 1 from
/// (H, S) to (H + 2a, S). H is the gap and S the offset.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pair {
    gap: f64,
    offset: f64,
    half_length: f64,
}

/// Cracks closer than this many half-lengths cannot be told from touching ones in doubles.
const TOUCHING: f64 = 1e-12;
/// Beyond this many half-lengths, the coordinates of crack 1 no longer hold its length.
const FARTHEST: f64 = 1e12;

impl Pair {
    /// The tips that face each other across the gap.
    pub const INNER_TIPS: [TipId; 2] = [TipId::new(0, End::End), TipId::new(1, End::Start)];

    /// All three are lengths. A negative gap is an overlap, which needs an offset.
    pub fn new(gap: f64, offset: f64, half_length: f64) -> Result<Self, InputError> {
        let a = InputError::positive("half_length", half_length)?;
        for (name, value) in [("gap", gap), ("offset", offset)] {
            InputError::finite(name, value)?;
            InputError::within(name, value, -FARTHEST * a, FARTHEST * a)?;
        }
        let slack = TOUCHING * a;
        if offset.abs() <= slack && (-4.0 * a - slack..=slack).contains(&gap) {
            return Err(InputError::PairTouches { gap, offset });
        }
        Ok(Self { gap, offset, half_length })
    }

    /// H, the distance along x between the inner tips.
    pub const fn gap(&self) -> f64 {
        self.gap
    }

    /// S, the distance along y between the cracks.
    pub const fn offset(&self) -> f64 {
        self.offset
    }

    /// a, half the length of each crack.
    pub const fn half_length(&self) -> f64 {
        self.half_length
    }

    /// z0 = H + iS, the inner tip of crack 1.
    pub const fn separation(&self) -> Point {
        Point::new(self.gap, self.offset)
    }

    /// The two cracks, each listed from left to right.
    pub fn cracks(&self) -> [Crack; 2] {
        let length = Point::from(2.0 * self.half_length);
        [-length, self.separation()]
            .map(|from| Crack::of(Piece::Segment { from, to: from + length }))
    }
}

//! A crack tip: its name, its axes, and the field near it.

use crate::{Point, Williams};
use std::fmt;

/// One of the two ends of a crack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum End {
    /// The first point of the crack.
    Start,
    /// The last point of the crack.
    End,
}

impl End {
    /// Both ends, in the order in which results list them.
    pub const BOTH: [Self; 2] = [Self::Start, Self::End];
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Start => "start",
            Self::End => "end",
        })
    }
}

/// Names a tip. Cracks are numbered from 0 in the order given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TipId {
    /// The number of the crack.
    pub crack: usize,
    /// The end of that crack.
    pub end: End,
}

impl TipId {
    /// The tip at `end` of crack number `crack`.
    pub const fn new(crack: usize, end: End) -> Self {
        Self { crack, end }
    }

    /// Every tip of `cracks` cracks, in the order in which results list them.
    pub fn all(cracks: usize) -> impl Iterator<Item = Self> {
        (0..cracks).flat_map(|crack| End::BOTH.map(|end| Self { crack, end }))
    }

    /// The place of this tip in [`TipId::all`].
    pub const fn index(self) -> usize {
        2 * self.crack + self.end as usize
    }
}

impl fmt::Display for TipId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} of crack {}", self.end, self.crack)
    }
}

/// The axes of a tip: x points straight ahead, and y to its left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TipFrame {
    /// The position of the tip.
    pub origin: Point,
    /// The unit vector straight ahead, out of the crack.
    pub direction: Point,
}

impl TipFrame {
    /// The point of the plate that has the coordinates `local` in this frame.
    pub fn to_plate(&self, local: Point) -> Point {
        self.origin + self.direction * local
    }
}

/// The field near one tip, as a solver found it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Tip {
    /// Which tip this is.
    pub id: TipId,
    /// Its position and direction.
    pub frame: TipFrame,
    /// K_I, K_II, T, b_I and b_II in that frame.
    pub williams: Williams,
    /// An estimate of the absolute error of K_I and K_II, in stress·√length.
    pub error: f64,
}

impl Tip {
    /// For the solvers of this workspace.
    #[doc(hidden)]
    pub const fn new(id: TipId, frame: TipFrame, williams: Williams, error: f64) -> Self {
        Self { id, frame, williams, error }
    }

    /// Whether K_I is negative beyond its error. The faces then overlap, as contact is not modelled.
    pub fn is_closed(&self) -> bool {
        self.williams.k_i < -self.error
    }
}

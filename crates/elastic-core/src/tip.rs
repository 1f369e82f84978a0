//! Naming a crack tip, and the axes attached to it.

use crate::Point;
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

//! The path of one tip, as users read it.

use crate::history::Trail;
use elastic_core::{Crack, Point, TipId};
use std::fmt;

/// Why a tip stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It grew the full length.
    Length,
    /// Another tip did.
    Ended,
    /// Its faces closed, or under the `equal` law its K_I fell below 1 % of the largest.
    Closed,
    /// It came within 1e-3 of the shorter one's initial length of a crack.
    MetCrack,
    /// The tolerance could not be kept any further.
    Unresolved,
    /// It reached the outline or a hole.
    MetEdge,
    /// Another tip's join parted the plate, so that the loads no longer balance or open any tip.
    Broke,
    /// The caller cancelled the growth.
    Interrupted,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Length => "length",
            Self::Ended => "ended",
            Self::Closed => "closed",
            Self::MetCrack => "met-crack",
            Self::Unresolved => "unresolved",
            Self::MetEdge => "met-edge",
            Self::Broke => "broke",
            Self::Interrupted => "interrupted",
        })
    }
}

/// The state of a tip at the moment when it passed one point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PathPoint {
    /// The arc length grown.
    pub s: f64,
    /// The position.
    pub position: Point,
    /// The direction of growth, in radians from the +x axis. It is continuous along the path, and
    /// so may pass ±π.
    pub theta: f64,
    /// K_I for the load as given, in stress·√length.
    pub k_i: f64,
    /// What is left of K_II, in stress·√length. Only a closed tip keeps a large one.
    pub k_ii: f64,
    /// The multiple of the load at which growth goes on: the toughness, or else the leading K_I at
    /// the start, over the largest K_I of the tips that may grow. Where it rises, growth is stable.
    pub load_factor: f64,
    /// The number of load cycles so far, if the plan has a coefficient of Paris's law.
    pub cycles: Option<f64>,
}

/// The path of one tip that may grow.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TipPath {
    /// Which tip this is.
    pub id: TipId,
    /// Why it stopped.
    pub stop: Stop,
    /// An estimate of the error of its positions, the last one too, as a length. It is infinite
    /// if the growth was cancelled before two runs could be compared.
    pub error: f64,
    /// From s = 0, just after the kink, to the end; or at the arc lengths of
    /// [`Plan::at`](crate::Plan::at).
    pub points: Vec<PathPoint>,
    /// For each of the `points`, the force on the plate from each support, for the load as given.
    pub reactions: Vec<Vec<Point>>,
    /// The far end of the straight link by which it was joined to what it met.
    pub joined: Option<Point>,
    /// The path, with `origin` moved to zero.
    pub(crate) trail: Trail,
    pub(crate) origin: Point,
}

/// Arc lengths that differ by this share are the same but for rounding.
pub(crate) const SAME_LENGTH: f64 = 1e-9;

impl TipPath {
    /// The position at the arc length `s`, to the tolerance. `None` if the tip did not get there.
    pub fn position_at(&self, s: f64) -> Option<Point> {
        let reaches = (0.0..=self.trail.length() * (1.0 + SAME_LENGTH)).contains(&s);
        reaches.then(|| self.origin + self.trail.position_at(s))
    }

    /// This tip's `crack`, as it was given or with its other tip grown, with this path added as far
    /// as the arc length `s` or its end.
    pub fn added_to(&self, crack: &Crack, s: f64) -> Crack {
        let mut crack = crack.clone();
        for piece in self.trail.pieces(s) {
            crack.extend(self.id.end, piece.mapped(-self.origin, Point::ONE));
        }
        crack
    }
}

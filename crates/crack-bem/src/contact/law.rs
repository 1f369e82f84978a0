//! Coulomb's law at one node.
//!
//! The node's jump is v + iw, the slip and the opening. The force of contact on it is s + in, where
//! n is the pressure N and s is minus the shear stress τ, each times the node's length.
//!
//! | state | equations | inequalities |
//! |---|---|---|
//! | open | s = 0, n = 0 | w ≥ 0 |
//! | slip with the sign ± | s ± μn = 0, w = 0 | ±v ≥ 0, n ≥ 0 |
//! | stick | v = 0, w = 0 | \|s\| ≤ μn |

use crate::report::FaceState;
use elastic_core::Point;

/// In the order of rising stiffness.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum State {
    Open,
    /// Slip with v ≥ 0, or with either sign if there is no friction.
    Forward,
    /// Slip with v ≤ 0.
    Backward,
    Stick,
}

impl State {
    /// The state that stands for this one under a given `friction`. Without any, nothing sticks and
    /// slip has no sign.
    pub(super) fn under(self, friction: f64) -> Self {
        if friction == 0.0 && self != Self::Open { Self::Forward } else { self }
    }

    /// The sign of the slip, or zero.
    pub(super) fn sign(self) -> f64 {
        match self {
            Self::Forward => 1.0,
            Self::Backward => -1.0,
            Self::Open | Self::Stick => 0.0,
        }
    }

    /// Whether the slip and the opening are held at zero.
    pub(super) fn holds(self) -> [bool; 2] {
        [self == Self::Stick, self != Self::Open]
    }

    /// The `jump` with the components that are held at zero.
    pub(super) fn kept(self, jump: Point) -> Point {
        match self {
            Self::Open => jump,
            Self::Stick => Point::ZERO,
            Self::Forward | Self::Backward => Point::new(jump.re, 0.0),
        }
    }

    /// The left sides of the two equations.
    pub(super) fn equations(self, friction: f64, jump: Point, force: Point) -> [f64; 2] {
        match self {
            Self::Open => [force.re, force.im],
            Self::Stick => [jump.re, jump.im],
            _ => [force.re + self.sign() * friction * force.im, jump.im],
        }
    }

    /// By how much the `jump` breaks its inequality. This is negative if it does not.
    pub(super) fn breach_of_jump(self, friction: f64, jump: Point) -> f64 {
        match self {
            Self::Open => -jump.im,
            Self::Forward | Self::Backward if friction > 0.0 => -self.sign() * jump.re,
            _ => f64::NEG_INFINITY,
        }
    }

    /// The same for the `force`.
    pub(super) fn breach_of_force(self, friction: f64, force: Point) -> f64 {
        match self {
            Self::Open => f64::NEG_INFINITY,
            Self::Stick => (force.re.abs() - friction * force.im).max(-force.im),
            Self::Forward | Self::Backward => -force.im,
        }
    }

    /// The state to try after a breach. Slip reverses only by way of stick, since a node that may
    /// reverse at once often swings to and fro.
    pub(super) fn next(self, friction: f64, jump: Point, force: Point) -> Self {
        let slip = |along: f64| if along > 0.0 { Self::Forward } else { Self::Backward };
        let next = match self {
            Self::Open if jump.re.abs() > -friction * jump.im => slip(jump.re),
            Self::Open => Self::Stick,
            _ if force.im < 0.0 => Self::Open,
            Self::Stick => slip(-force.re),
            Self::Forward | Self::Backward => Self::Stick,
        };
        next.under(friction)
    }
}

impl From<State> for FaceState {
    fn from(state: State) -> Self {
        match state {
            State::Open => Self::Open,
            State::Forward | State::Backward => Self::Slip,
            State::Stick => Self::Stick,
        }
    }
}

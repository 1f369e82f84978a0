//! Coulomb's law at one node.
//!
//! The node's jump is v + iw, the slip and the opening. The force of contact on it is s + in, where
//! n is the pressure N and s is minus the shear stress τ, each times the node's length.
//!
//! At a kink by the angle 2θ, neither side may overlap, so slip either way runs up a slope of
//! m = tan θ from the bisector. The friction angle there is larger by θ. Elsewhere m = 0. With the
//! gap w − m·|v|,
//!
//! | state | equations | inequalities |
//! |---|---|---|
//! | open | s = 0, n = 0 | gap ≥ 0 |
//! | slip with the sign ± | s ± μn = 0, w ∓ mv = 0 | ±v ≥ 0, n ≥ 0 |
//! | stick | v = 0, w = 0 | \|s\| ≤ μn |

use crate::report::FaceState;
use elastic_core::Point;

/// The stiffness of a node as a whole zone moves, where that of one alone is about 1.
const ZONE_STIFFNESS: f64 = 0.1;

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
    pub(super) const ALL: [Self; 4] = [Self::Open, Self::Forward, Self::Backward, Self::Stick];

    /// The sign of the slip, or zero.
    pub(super) fn sign(self) -> f64 {
        match self {
            Self::Forward => 1.0,
            Self::Backward => -1.0,
            Self::Open | Self::Stick => 0.0,
        }
    }

    /// Whether the slip and the opening are held, and so are no unknowns.
    pub(super) fn holds(self) -> [bool; 2] {
        [self == Self::Stick, self != Self::Open]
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

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Law {
    /// μ.
    pub friction: f64,
    /// m.
    pub slope: f64,
}

impl Law {
    /// That of a smooth crack.
    pub(super) fn flat(friction: f64) -> Self {
        Self { friction, slope: 0.0 }
    }

    /// What stands for a `state`. Without friction, nothing sticks and slip has no sign.
    pub(super) fn admitted(self, state: State) -> State {
        if self.friction == 0.0 && state != State::Open { State::Forward } else { state }
    }

    /// The `jump` with the components that the `state` holds put right.
    pub(super) fn kept(self, state: State, jump: Point) -> Point {
        match state {
            State::Open => jump,
            State::Stick => Point::ZERO,
            _ => Point::new(jump.re, state.sign() * self.slope * jump.re),
        }
    }

    /// The left sides of the two equations.
    pub(super) fn equations(self, state: State, jump: Point, force: Point) -> [f64; 2] {
        let sign = state.sign();
        match state {
            State::Open => [force.re, force.im],
            State::Stick => [jump.re, jump.im],
            _ => {
                [force.re + sign * self.friction * force.im, jump.im - sign * self.slope * jump.re]
            }
        }
    }

    fn gap(self, jump: Point) -> f64 {
        jump.im - self.slope * jump.re.abs()
    }

    /// By how much the `jump` breaks its inequality. This is negative if it does not.
    pub(super) fn breach_of_jump(self, state: State, jump: Point) -> f64 {
        match state {
            State::Open => -self.gap(jump),
            State::Forward | State::Backward if self.friction > 0.0 => -state.sign() * jump.re,
            _ => f64::NEG_INFINITY,
        }
    }

    /// The same for the `force`.
    pub(super) fn breach_of_force(self, state: State, force: Point) -> f64 {
        match state {
            State::Open => f64::NEG_INFINITY,
            State::Stick => (force.re.abs() - self.friction * force.im).max(-force.im),
            State::Forward | State::Backward => -force.im,
        }
    }

    /// The force less a multiple of the slip and the gap. Of the four numbers of a node in a `state`
    /// it keeps the two that are free, and it passes continuously from state to state (Alart and
    /// Curnier 1991).
    pub(super) fn trial(self, state: State, jump: Point, force: Point) -> Point {
        let gap = if state == State::Open { self.gap(jump) } else { 0.0 };
        force - ZONE_STIFFNESS * Point::new(jump.re, gap)
    }

    /// The state that a `trial` force stands for.
    pub(super) fn state(self, trial: Point) -> State {
        self.admitted(match trial {
            _ if trial.im < 0.0 => State::Open,
            _ if trial.re.abs() <= self.friction * trial.im => State::Stick,
            _ if trial.re < 0.0 => State::Forward,
            _ => State::Backward,
        })
    }

    /// The `trial` force if it stands for this `state`, and otherwise one of its size that does.
    pub(super) fn trial_in(self, state: State, trial: Point) -> Point {
        let pressure = trial.im.abs();
        match state {
            _ if self.state(trial) == state => trial,
            State::Open => Point::new(trial.re, -pressure),
            _ => Point::new(-state.sign() * (self.friction + 1.0) * pressure, pressure),
        }
    }
}

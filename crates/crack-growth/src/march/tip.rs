//! The state of one tip during a run.

use crate::history::Trail;
use crate::kink::Departure;
use crate::motion::Clock;
use crate::path::{PathPoint, Stop};
use crate::polynomial::Polynomial;
use elastic_core::{Point, TipFrame, TipId};

/// A quantity over the last step or attempt, from which the next one is predicted.
#[derive(Debug, Clone)]
pub(super) struct Trend {
    pub clock: Clock,
    pub values: Polynomial,
}

impl Trend {
    /// The change from the start of the step of `clock` to its parameter `x`.
    pub(super) fn change(&self, clock: &Clock, x: f64) -> f64 {
        let at = |x: f64| self.values.continued(self.clock.parameter(clock.root_at(x)));
        at(x) - at(0.0)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Tip {
    pub id: TipId,
    pub may_grow: bool,
    pub trail: Trail,
    /// Why and at what time it stopped for good.
    pub stop: Option<(Stop, f64)>,
    /// The length that the power law has given it while it waited.
    pub owed: f64,
    pub(super) position: Point,
    pub(super) theta: f64,
    /// K_I + iK_II now.
    pub(super) k: Point,
    /// Whether it moved in the last step, and so goes on without a kink.
    pub(super) moving: bool,
    pub(super) warned_closed: bool,
    /// Its arc length at the last event.
    pub(super) length_at_event: f64,
    /// Under the critical law, its ln K_I less that of the tie: what a tied tip keeps, and what one
    /// at rest must pass to join.
    pub(super) level: f64,
    /// Under the critical law, its share of the growth just after the last event.
    pub(super) share: f64,
    /// How strongly its length changed its own ln K_I when it last moved in a tie.
    pub(super) sensitivity: f64,
    pub(super) theta_trend: Option<Trend>,
    pub(super) pace_trend: Option<Trend>,
    /// θ and K before any growth, after the kink unless the tip is closed.
    pub(super) first: (f64, Point),
}

impl Tip {
    pub(super) fn new(id: TipId, frame: TipFrame, k: Point, may_grow: bool) -> Self {
        // Adding zero turns −0 into 0, so that a tip that points along −x has θ = π.
        let theta = (frame.direction.im + 0.0).atan2(frame.direction.re);
        Self {
            id,
            may_grow,
            trail: Trail { start: frame.origin, legs: Vec::new() },
            stop: None,
            owed: 0.0,
            position: frame.origin,
            theta,
            k,
            moving: false,
            warned_closed: false,
            length_at_event: 0.0,
            level: 0.0,
            share: 0.0,
            sensitivity: 0.0,
            theta_trend: None,
            pace_trend: None,
            first: (theta, k),
        }
    }

    /// Whether it may still advance.
    pub(super) fn is_live(&self) -> bool {
        self.may_grow && self.stop.is_none()
    }

    /// The direction in which it would go on, and its K_I then.
    pub(super) fn departure(&self) -> (f64, f64) {
        if self.moving {
            return (self.theta, self.k.re);
        }
        let kink = Departure::of(self.k);
        (self.theta + kink.angle, kink.k_i)
    }

    /// The K_I by which the laws rank it.
    pub(super) fn rank(&self) -> f64 {
        self.departure().1
    }

    /// Its state before any growth.
    pub(crate) fn first_point(&self, load_factor: f64) -> PathPoint {
        let (theta, k) = self.first;
        PathPoint {
            s: 0.0,
            position: self.trail.start,
            theta,
            k_i: k.re,
            k_ii: k.im,
            load_factor,
            cycles: None,
        }
    }
}

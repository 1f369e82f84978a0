//! How one tip moves during one step.
//!
//! All tips share a clock. Its time t is the length that each tip grows under the `equal` law, and
//! the sum of their lengths otherwise. After a kink, or any other event, everything is smooth in
//! v = √(t − t_event) but not in t, so a step's parameter x is linear in v.

use crate::polynomial::{Polynomial, crossing};
use elastic_core::{Curve, Piece, Point};

/// The stretch of time that a step covers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Clock {
    /// The time of the last event.
    pub event: f64,
    /// v at the start of the step, and its increase over the step.
    pub root: f64,
    pub width: f64,
}

impl Clock {
    pub(crate) fn root_at(&self, x: f64) -> f64 {
        self.root + x * self.width
    }

    pub(crate) fn time(&self, x: f64) -> f64 {
        self.event + self.root_at(x).powi(2)
    }

    /// The time from the start of the step to `x`.
    pub(crate) fn elapsed(&self, x: f64) -> f64 {
        x * self.width * (self.root + self.root_at(x))
    }

    /// dt/dx.
    pub(crate) fn speed(&self, x: f64) -> f64 {
        2.0 * self.root_at(x) * self.width
    }

    /// The parameter at which v is `root`.
    pub(crate) fn parameter(&self, root: f64) -> f64 {
        (root - self.root) / self.width
    }

    /// The same start, with a width that covers the time `span`.
    pub(crate) fn lasting(self, span: f64) -> Self {
        Self { width: span / (self.root + (self.root * self.root + span).sqrt()), ..self }
    }
}

/// How far a tip advances.
#[derive(Debug, Clone)]
pub(crate) enum Pace {
    /// ds/dt is e^`log_rate`, plus a steady rate that makes up the length `owed` within the step.
    Rate { log_rate: Polynomial, owed: f64 },
    /// The root of the length since the last event.
    Root(Polynomial),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Motion {
    /// The direction of growth, in radians from the +x axis.
    pub theta: Polynomial,
    /// The new piece of the crack, outward from the tip.
    pub piece: Piece,
    /// A line whose real part grows as the arc length does with x.
    odometer: Piece,
    /// If set, the piece's parameter is linear in this, instead of in x.
    own_root: Option<Polynomial>,
}

impl Motion {
    /// The motion from `start`. `terms` is the length of the series that hold it.
    pub(crate) fn new(
        start: Point,
        clock: &Clock,
        theta: Polynomial,
        pace: &Pace,
        terms: usize,
    ) -> Self {
        let root_slope =
            if let Pace::Root(root) = pace { root.slope() } else { Polynomial::constant(0.0) };
        let speed = |x: f64| match pace {
            Pace::Rate { log_rate, owed } => {
                clock.speed(x) * (log_rate.at(x).exp() + owed / clock.elapsed(1.0))
            }
            Pace::Root(root) => 2.0 * root.at(x) * root_slope.at(x),
        };
        let curve = |start, velocity: &dyn Fn(f64) -> Point| {
            let fit = |terms, velocity: &dyn Fn(f64) -> Point| {
                Piece::Curve(Curve::from_velocity(start, terms, velocity))
            };
            if clock.root > 0.0 {
                return fit(terms, velocity);
            }
            // The speed must vanish exactly at an event, or its error would set the direction there.
            let quotient = fit(terms - 1, &|x| velocity(x) / x);
            fit(terms, &|x| x * quotient.velocity(x))
        };
        let odometer = curve(Point::ZERO, &|x| speed(x).into());
        // A tied tip may start or go on with next to no speed, which x could not describe.
        if let Pace::Root(root) = pace {
            let (first, rise) = (root.at(0.0), root.at(1.0) - root.at(0.0));
            let least = if clock.root == 0.0 { 0.3 } else { 0.03 } * rise;
            if (0..=16).any(|i| root_slope.at(f64::from(i) / 16.0) < least) {
                let direction = |own: f64| theta.at(crossing(0.0, 1.0, |x| root.at(x) >= own));
                let piece = curve(start, &|w| {
                    Point::from_polar(2.0 * (first + w * rise) * rise, direction(first + w * rise))
                });
                return Self { theta, piece, odometer, own_root: Some(root.clone()) };
            }
        }
        Self {
            piece: curve(start, &|x| Point::from_polar(speed(x), theta.at(x))),
            theta,
            odometer,
            own_root: None,
        }
    }

    /// The arc length from the start of the step to `x`.
    pub(crate) fn length(&self, x: f64) -> f64 {
        self.odometer.advance(x).re
    }

    /// ds/dx.
    pub(crate) fn speed(&self, x: f64) -> f64 {
        self.odometer.velocity(x).re
    }

    /// The x at which the arc length from the start of the step is `length`, or 1 past its end.
    pub(crate) fn parameter_at(&self, length: f64) -> f64 {
        // A root that dips below its start at first has not yet begun to advance.
        let advanced = |x: f64| self.along_piece(x) > 0.0 && self.length(x) >= length;
        if length <= 0.0 { 0.0 } else { crossing(0.0, 1.0, advanced) }
    }

    /// The piece's own parameter at `x`.
    pub(crate) fn along_piece(&self, x: f64) -> f64 {
        self.own_root.as_ref().map_or(x, |root| {
            ((root.at(x) - root.at(0.0)) / (root.at(1.0) - root.at(0.0))).clamp(0.0, 1.0)
        })
    }

    pub(crate) fn position(&self, x: f64) -> Point {
        self.piece.point(self.along_piece(x))
    }

    /// The piece as far as `x`.
    pub(crate) fn piece_to(&self, x: f64) -> Piece {
        if x == 1.0 { self.piece.clone() } else { self.piece.part(0.0, self.along_piece(x)) }
    }
}

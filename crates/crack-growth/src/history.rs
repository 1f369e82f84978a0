//! The record of one run, which can be read at any moment.

use crate::motion::{Clock, Motion};
use crate::path::PathPoint;
use crate::polynomial::Polynomial;
use elastic_core::Point;
use std::sync::Arc;

/// What all tips share of one accepted step.
#[derive(Debug, PartialEq)]
pub(crate) struct Step {
    pub clock: Clock,
    /// The parameter at which the step ended: 1, or that of an event.
    pub until: f64,
    /// K_I of each tip that may grow and leads at some node.
    pub leaders: Vec<Polynomial>,
}

impl Step {
    pub(crate) fn end_time(&self) -> f64 {
        self.clock.time(self.until)
    }

    fn lead(&self, x: f64) -> f64 {
        self.leaders.iter().map(|k_i| k_i.at(x)).fold(f64::MIN_POSITIVE, f64::max)
    }
}

/// One tip's part of a step.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Leg {
    pub step: Arc<Step>,
    /// The tip's arc length at the start of the step.
    pub from: f64,
    pub motion: Motion,
    /// K_I and K_II.
    pub intensities: [Polynomial; 2],
}

impl Leg {
    /// The tip's arc length at the end of the step.
    pub(crate) fn to(&self) -> f64 {
        self.from + self.motion.length(self.step.until)
    }

    /// The state at `x`. Growth goes on when the leading K_I is `critical`.
    pub(crate) fn point(&self, x: f64, critical: f64) -> PathPoint {
        PathPoint {
            s: self.from + self.motion.length(x),
            position: self.motion.position(x),
            theta: self.motion.theta.at(x),
            k_i: self.intensities[0].at(x),
            k_ii: self.intensities[1].at(x),
            load_factor: critical / self.step.lead(x),
            cycles: None,
        }
    }
}

/// The steps in which one tip moved.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Trail {
    pub start: Point,
    pub legs: Vec<Leg>,
}

impl Trail {
    pub(crate) fn length(&self) -> f64 {
        self.legs.last().map_or(0.0, Leg::to)
    }

    /// The arc length and the position at `time`.
    pub(crate) fn at_time(&self, time: f64) -> (f64, Point) {
        let begun = self.legs.partition_point(|leg| leg.step.clock.time(0.0) < time);
        self.legs[..begun].last().map_or((0.0, self.start), |Leg { step, from, motion, .. }| {
            let root = (time - step.clock.event).max(0.0).sqrt();
            let x = step.clock.parameter(root).clamp(0.0, step.until);
            (from + motion.length(x), motion.position(x))
        })
    }

    /// The position at the arc length `s`. Past the end this is the end.
    pub(crate) fn position_at(&self, s: f64) -> Point {
        self.locate(s).map_or(self.start, |(leg, x)| self.legs[leg].motion.position(x))
    }

    /// The number of the leg that holds the arc length `s`, and its parameter there. Past the end
    /// this is the end.
    pub(crate) fn locate(&self, s: f64) -> Option<(usize, f64)> {
        let index =
            self.legs.partition_point(|leg| leg.to() < s).min(self.legs.len().checked_sub(1)?);
        let leg = &self.legs[index];
        Some((index, leg.motion.parameter_at(s - leg.from).min(leg.step.until)))
    }
}

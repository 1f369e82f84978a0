//! The steps of a run, which can be read at any moment.

use crate::clock::Clock;
use crate::motion::{Motion, Pose};
use crate::polynomial::{Integral, Polynomial, VectorPolynomial};
use elastic_core::{Piece, Point};
use std::sync::Arc;

/// One solved step.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Step {
    pub clock: Clock,
    pub nodes: Vec<f64>,
    /// The parameter at which the step ends: 1, or that of an event.
    pub until: f64,
    /// One for each front that moves, in their order.
    pub strides: Vec<Stride>,
    /// For each of those, K_I + iK_II of its first tip.
    pub intensities: Vec<VectorPolynomial>,
    /// For each node, the rank of each front: its K_I just after a kink.
    pub ranks: Vec<Vec<f64>>,
    /// The ranks of the fronts that may grow and lead at some node.
    pub leaders: Vec<Polynomial>,
    /// The force from each support.
    pub reactions: Vec<VectorPolynomial>,
    /// The sum of the lengths of all paths at the start.
    pub total_before: f64,
    /// The relative precision that the law needed K to have, in allowances.
    pub precision: f64,
    /// Under Paris's law, the cycles before the step, and those within it.
    pub cycles: Option<(f64, Integral)>,
}

/// One front's part of a step.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Stride {
    pub front: usize,
    /// Each of its tips at the start, after any kink.
    pub poses: Vec<Pose>,
    /// Their arc length at the start.
    pub from: f64,

    pub motion: Motion,
    /// The law's own unknown.
    pub pace: Polynomial,
}

/// A piece that is shorter than this share of its path, or of its coordinates, is lost in rounding.
const LOST_IN_ROUNDING: f64 = 1e-12;

impl Stride {
    /// Whether the piece as far as `x` is long enough to be added to a crack.
    pub(crate) fn is_laid(&self, x: f64) -> bool {
        let size = self.poses.iter().map(|pose| pose.position.norm()).fold(self.from, f64::max);
        x > 0.0 && self.motion.length(x) > LOST_IN_ROUNDING * size.max(self.motion.length(1.0))
    }
}

impl Step {
    pub(crate) fn stride(&self, front: usize) -> Option<&Stride> {
        let found = self.strides.binary_search_by_key(&front, |stride| stride.front);
        found.ok().map(|place| &self.strides[place])
    }

    /// The polynomial through a value at each node, which is found from the ranks there.
    pub(crate) fn of_ranks(&self, value: impl Fn(&[f64]) -> f64) -> Polynomial {
        Polynomial::through(&self.nodes, self.ranks.iter().map(|ranks| value(ranks)))
    }

    /// The largest rank of the tips that may grow.
    pub(crate) fn lead(&self, x: f64) -> f64 {
        self.leaders.iter().map(|rank| rank.at(x)).fold(f64::MIN_POSITIVE, f64::max)
    }

    /// The sum of the lengths of all paths.
    pub(crate) fn total(&self, x: f64) -> f64 {
        let added = |stride: &Stride| stride.poses.len() as f64 * stride.motion.length(x);
        self.total_before + self.strides.iter().map(added).sum::<f64>()
    }

    pub(crate) fn cycles_at(&self, x: f64) -> Option<f64> {
        let within = |cycles: &Integral| if x > 0.0 { cycles.to(x) } else { 0.0 };
        self.cycles.as_ref().map(|(before, cycles)| before + within(cycles))
    }

    /// The length that the fastest tip adds over the whole step.
    pub(crate) fn longest_advance(&self) -> f64 {
        self.strides.iter().map(|stride| stride.motion.length(1.0)).fold(0.0, f64::max)
    }
}

/// The part of one tip's path that one step laid.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Passage {
    /// The number of the step in its run.
    pub number: usize,
    pub step: Arc<Step>,
    /// The place of the tip's front among the step's strides.
    pub place: usize,
    pub start: Pose,
}

impl Passage {
    pub(crate) fn stride(&self) -> &Stride {
        &self.step.strides[self.place]
    }

    /// The tip's arc length at `x`.
    pub(crate) fn length(&self, x: f64) -> f64 {
        self.stride().from + self.stride().motion.length(x)
    }

    pub(crate) fn pose(&self, x: f64) -> Pose {
        self.stride().motion.pose(self.start, x)
    }
}

/// The steps in which one tip moved.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Trail {
    pub start: Point,
    pub passages: Vec<Passage>,
}

impl Trail {
    pub(crate) fn length(&self) -> f64 {
        self.passages.last().map_or(0.0, |last| last.length(last.step.until))
    }

    /// The arc length and the position at the parameter `x` of the step with this `number`.
    pub(crate) fn at_moment(&self, number: usize, x: f64) -> (f64, Point) {
        let begun = self.passages.partition_point(|passage| passage.number <= number);
        self.passages[..begun].last().map_or((0.0, self.start), |passage| {
            let x = if passage.number == number { x } else { passage.step.until };
            (passage.length(x), passage.pose(x).position)
        })
    }

    /// The position at the arc length `s`. Past the end this is the end.
    pub(crate) fn position_at(&self, s: f64) -> Point {
        self.locate(s).map_or(self.start, |(passage, x)| passage.pose(x).position)
    }

    /// The passage that holds the arc length `s`, and its parameter there. Past the end this is
    /// the end.
    pub(crate) fn locate(&self, s: f64) -> Option<(&Passage, f64)> {
        let before = self.passages.partition_point(|own| own.length(own.step.until) < s);
        let passage = self.passages.get(before).or(self.passages.last())?;
        let Stride { from, motion, .. } = passage.stride();
        Some((passage, motion.parameter_at(s - from).min(passage.step.until)))
    }

    /// The path as far as the arc length `s`, from its start outward.
    pub(crate) fn pieces(&self, s: f64) -> impl Iterator<Item = Piece> {
        let end = self.locate(s);
        self.passages.iter().filter_map(move |passage| {
            let (last, x) = end.filter(|(last, _)| passage.number <= last.number)?;
            let until = if passage.number == last.number { x } else { passage.step.until };
            let stride = passage.stride();
            stride.is_laid(until).then(|| stride.motion.piece(passage.start, until))
        })
    }
}

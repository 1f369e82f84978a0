//! What the stepper asks of a law of growth.
//!
//! Each law describes the advance of a front by one unknown of its own, the front's *pace*, which
//! is a polynomial on each step. The stepper finds directions and paces together, and leaves all
//! that depends on what a pace means to the law.

use crate::clock::Clock;
use crate::elastic::Elastic;
use crate::history::Step;
use crate::motion::Motion;
use crate::polynomial::Polynomial;
use crate::round::Round;
use crate::setback::{Setback, Turnover};
use crate::state::State;
use crate::trend::Trend;
use crack_bem::SolveError;
use std::sync::Arc;

/// The change of one pace at one node that would satisfy the law.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Correction {
    pub change: f64,
    /// The error, relative like the allowance, that a unit of that change stands for.
    pub weight: f64,
}

#[derive(Debug)]
pub(crate) struct Corrections {
    /// For each stride, at each node after the first.
    pub values: Vec<Vec<Correction>>,
    /// Whether they come from another Jacobian than those of the last round.
    pub is_new_rule: bool,
}

impl Corrections {
    pub(crate) fn none(round: &Round) -> Self {
        let each = vec![Correction::default(); round.snapshots.len()];
        Self { values: vec![each; round.strides.len()], is_new_rule: false }
    }
}

/// A law of growth, with its state. The provided methods are those of a law that moves every live
/// front at a rate that is known beforehand.
pub(crate) trait Pacing {
    /// The relative error of K that solves must be planned for.
    fn solver_error(&self, state: &State) -> f64;

    /// Whether its corrections take finite differences of K, which rough solves would spoil.
    fn takes_differences(&self) -> bool {
        false
    }

    /// How many times more precise than the allowance K must be.
    fn strictness(&self, _: &State) -> f64 {
        1.0
    }

    /// The pace of a front at each node of a step. `trend` is its change from the first node, if
    /// an earlier step suggests one.
    fn guess(&self, state: &State, clock: &Clock, front: usize, trend: Option<&[f64]>) -> Vec<f64>;

    /// The motion that a turn and a pace describe, unless one step cannot hold it.
    fn motion(
        &self,
        state: &State,
        clock: &Clock,
        front: usize,
        turn: Polynomial,
        pace: &Polynomial,
    ) -> Option<Motion>;

    /// The changes of the paces that one round asks for.
    fn corrections(&mut self, round: &Round, _: &mut Elastic) -> Result<Corrections, Setback> {
        Ok(Corrections::none(round))
    }

    /// Decides which fronts advance, at the start and after each event.
    fn restart(
        &mut self,
        _: &mut State,
        _: &mut Elastic,
        _: Option<Turnover>,
    ) -> Result<(), SolveError> {
        Ok(())
    }

    /// The `steps` that a coarser run took in an episode like the one that now begins, in this
    /// one's time and paces.
    fn adopt(&mut self, _: &State, steps: &[Arc<Step>]) -> Vec<Trend> {
        steps.iter().map(|step| Trend::of(step)).collect()
    }

    /// The fronts that advance, in order.
    fn advancing(&self, state: &State) -> Vec<usize> {
        state.live().collect()
    }

    /// Whether an advancing front with this guess of its pace may sit a step out.
    fn may_wait(&self, _: &State, _: &Clock, _front: usize, _pace: &[f64]) -> bool {
        false
    }

    /// The length that a front has earned by waiting, and has yet to grow.
    fn deferred(&self, _front: usize) -> f64 {
        0.0
    }

    /// A front closes once its K_I is below this share of the largest in the plate.
    fn shielded_share(&self) -> f64 {
        0.0
    }

    /// The first parameter of a solved step at which other fronts must advance.
    fn first_turnover(&self, _: &State, _: &Step) -> Option<(f64, Turnover)> {
        None
    }

    /// The error that the law makes in a solved step, over the one allowed.
    fn error(&mut self, _: &State, _: &Step) -> Result<f64, Setback> {
        Ok(0.0)
    }

    /// Takes note of a step that is about to be taken, and adds the law's own results to it.
    /// Returns how many times as wide the next one may be.
    fn accept(&mut self, _: &State, _: &mut Step) -> f64 {
        f64::INFINITY
    }

    /// Looks at the plate after a step.
    fn inspect(&mut self, _: &mut State, _: &mut Elastic) -> Result<(), SolveError> {
        Ok(())
    }
}

//! Finding the states of the nodes of a dense problem.
//!
//! Each round solves with the present states, and changes those of the nodes that break one of
//! their inequalities. That is Newton's method for the nodes' [trial forces](Law::trial), and mostly
//! ends within ten rounds. But a block that is let go swings far, and breaks the law wherever it
//! lands. So a round that leaves no fewer breaches than the best goes only a part of the way, as far
//! as the first of them.
//!
//! Friction can also jam a node, so that each of two states calls for the other. When a set of
//! states comes back, the nodes therefore try other states at random.

use super::factored::{Factored, Response};
use super::law::{Law, State};
use super::nodes::{ContactNode, set_pair};
use crate::basis::pair;
use elastic_core::Point;
use faer::Mat;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The search ends after so many rounds in a row that are no better than the best.
const PATIENCE: i32 = 300;
/// The first of them passes this share of its breaches, and each next one this much of the last share.
const FIRST_SHARE: f64 = 0.5;
const SHRINKING: f64 = 0.97;
/// The halvings that find where on its way a node leaves its state.
const HALVINGS: usize = 30;
/// Until the states cycle, a breach counts from this share of the one that is allowed.
const STRICTNESS: f64 = 0.01;
/// The rounding of a force, relative to the largest jump times the node's stiffness.
const ROUNDING: f64 = 1e-14;

/// A node that breaks its law.
#[derive(Debug, Clone, Copy)]
pub(super) struct Breach {
    pub node: usize,
    /// By how much: a force, or a jump times E′/4π.
    pub size: f64,
}

/// The nodes of one part, with their states.
pub(super) struct States {
    pub states: Vec<State>,
    laws: Vec<Law>,
    /// The root of each node's length. A breach over that is at least the K that it could cause.
    roots: Vec<f64>,
    /// The trial forces that the states belong to. There are none before the first round.
    trials: Vec<Point>,
    factored: Option<Factored>,
}

impl States {
    pub(super) fn new(nodes: impl Iterator<Item = (ContactNode, State)>) -> Self {
        let (states, (laws, roots)) = nodes
            .map(|(node, state)| (node.law.admitted(state), (node.law, node.length.sqrt())))
            .unzip();
        Self { states, laws, roots, trials: Vec::new(), factored: None }
    }

    /// Whether all nodes are stuck, and stay so under these `forces`.
    pub(super) fn stay_stuck(&self, forces: &[f64], allowed: f64) -> bool {
        self.states.iter().enumerate().all(|(node, &state)| {
            let breach = self.laws[node].breach_of_force(state, pair(forces, node));
            state == State::Stick && breach <= STRICTNESS * allowed * self.roots[node]
        })
    }

    /// The step from `jumps` that obeys the law, but for breaches that stand for a K of `allowed`.
    /// If the states cycle, it is the best that was found, with the breaches that it has.
    pub(super) fn solve(
        &mut self,
        stiffness: &Mat<f64>,
        [jumps, residual]: [&[f64]; 2],
        allowed: f64,
    ) -> Option<(Response, Vec<Breach>)> {
        let (mut seen, mut has_cycled) = (HashSet::new(), false);
        let (mut fewest, mut idle) = (usize::MAX, 0);
        let mut best: Option<(f64, Vec<State>, Response, Vec<Breach>)> = None;
        for round in 0.. {
            let is_repeated = !seen.insert(hashed(&self.states));
            has_cycled |= is_repeated;
            let response = self.respond(stiffness, jumps, residual);
            if idle == PATIENCE
                || !response.step.iter().chain(&response.forces).all(|value| value.is_finite())
            {
                break;
            }
            let reached = Vec::from_iter((0..self.states.len()).map(|node| {
                (pair(jumps, node) + pair(&response.step, node), pair(&response.forces, node))
            }));
            let breaches = self.breaches(
                stiffness,
                &reached,
                if has_cycled { allowed } else { STRICTNESS * allowed },
            );
            let total: f64 = breaches.iter().map(|breach| breach.size).sum();
            if best.as_ref().is_none_or(|&(least, ..)| total < least) {
                best = Some((total, self.states.clone(), response, breaches.clone()));
            }
            let count = breaches.len();
            (fewest, idle) = if count < fewest { (count, 0) } else { (fewest, idle + 1) };
            let share = if idle == 0 { 1.0 } else { FIRST_SHARE * SHRINKING.powi(idle) };
            self.advance(
                &reached,
                &breaches,
                (share * count as f64).ceil() as usize,
                is_repeated.then_some(round),
            );
            if breaches.is_empty() {
                break;
            }
        }
        let (_, states, response, breaches) = best?;
        self.states = states;
        if !breaches.is_empty() {
            self.trials.clear();
        }
        Some((self.tidied(jumps, response), breaches))
    }

    fn respond(&mut self, stiffness: &Mat<f64>, jumps: &[f64], residual: &[f64]) -> Response {
        let Self { states, laws, factored, .. } = self;
        factored.take_if(|factored| !factored.serves(states));
        let factored = factored.get_or_insert_with(|| Factored::new(stiffness, laws, states));
        factored.change(stiffness, laws, states);
        factored.solve(stiffness, laws, jumps, residual)
    }

    /// The nodes that break their law with the jumps and forces that they have `reached`.
    fn breaches(
        &self,
        stiffness: &Mat<f64>,
        reached: &[(Point, Point)],
        allowed: f64,
    ) -> Vec<Breach> {
        let rounding = ROUNDING * reached.iter().map(|own| own.0.l1_norm()).fold(0.0, f64::max);
        let breach = |(node, &(jump, force)): (usize, &(Point, Point))| {
            let (state, law) = (self.states[node], self.laws[node]);
            let of_force =
                law.breach_of_force(state, force) - rounding * stiffness[(2 * node, 2 * node)];
            let size = law.breach_of_jump(state, jump).max(of_force) - rounding;
            (size > allowed * self.roots[node]).then_some(Breach { node, size })
        };
        reached.iter().enumerate().filter_map(breach).collect()
    }

    /// Moves the trial forces toward those `reached`, until so many `breaches` are `passed`, and
    /// changes the states of those nodes. With a `seed`, some change at random.
    fn advance(
        &mut self,
        reached: &[(Point, Point)],
        breaches: &[Breach],
        passed: usize,
        seed: Option<usize>,
    ) {
        let goals =
            Vec::from_iter(reached.iter().enumerate().map(|(node, &(jump, force))| {
                self.laws[node].trial(self.states[node], jump, force)
            }));
        let is_whole = passed >= breaches.len();
        if is_whole {
            self.trials = goals;
        } else {
            let mut shares =
                Vec::from_iter(breaches.iter().map(|own| self.leaving(own.node, goals[own.node])));
            shares.sort_by(f64::total_cmp);
            let share = 0.5 * (shares[passed - 1] + shares[passed]);
            self.trials
                .iter_mut()
                .zip(goals)
                .for_each(|(trial, goal)| *trial += share * (goal - *trial));
        }
        for &Breach { node, .. } in breaches {
            let (state, law) = (self.states[node], self.laws[node]);
            let mut next = law.state(self.trials[node]);
            if let Some(toss) = seed
                .map(|seed| hashed((seed, node)) as usize)
                .filter(|toss| next != state && toss % 2 == 0)
            {
                next = law.admitted(State::ALL[toss / 2 % State::ALL.len()]);
            } else if is_whole && next.sign() * state.sign() < 0.0 {
                // Slip that may reverse at once often swings to and fro.
                next = State::Stick;
            }
            self.states[node] = next;
            self.trials[node] = law.trial_in(next, self.trials[node]);
        }
    }

    /// The share of the way to a `goal` after which a node's trial force has left its state.
    fn leaving(&self, node: usize, goal: Point) -> f64 {
        let trial = self.trials[node];
        let halve = |[low, high]: [f64; 2], _| {
            let middle = 0.5 * (low + high);
            let state = self.laws[node].state(trial + middle * (goal - trial));
            if state == self.states[node] { [middle, high] } else { [low, middle] }
        };
        (0..HALVINGS).fold([0.0, 1.0], halve)[1]
    }

    /// Takes the rounding out of the jumps that the states hold.
    fn tidied(&self, jumps: &[f64], mut response: Response) -> Response {
        for (node, &state) in self.states.iter().enumerate() {
            let jump = self.laws[node].kept(state, pair(jumps, node) + pair(&response.step, node));
            set_pair(&mut response.step, 2 * node, jump - pair(jumps, node));
        }
        response
    }
}

/// The same for the same value in every run, so that the tosses are too.
fn hashed(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_problem_without_a_solution_ends_with_its_breach() {
        // Against a negative stiffness, a pull makes the open node overlap and the closed one pull.
        let node = ContactNode { unknown: 0, frame: Point::ONE, law: Law::flat(0.5), length: 1.0 };
        let stiffness = Mat::from_fn(2, 2, |row, column| -f64::from(row == column));
        let mut states = States::new([(node, State::Stick)].into_iter());
        let (_, breaches) = states.solve(&stiffness, [&[0.0; 2], &[0.0, 1.0]], 1e-6).unwrap();
        assert!(breaches.len() == 1 && breaches[0].size > 0.9, "{breaches:?}");
    }
}

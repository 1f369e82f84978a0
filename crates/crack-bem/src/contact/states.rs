//! Finding the states of the nodes of a dense problem.
//!
//! Each round solves with the present states, and changes those of the nodes that break one of
//! their inequalities. That mostly ends within ten rounds. If a set of states comes back, each such
//! node changes only by the toss of a coin from then on, which leaves any cycle that has a way out.

use super::factored::{Factored, Response};
use super::law::State;
use super::nodes::{ContactNode, set_pair};
use crate::basis::pair;
use faer::Mat;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// After so many rounds the states are taken to cycle, and after so many more, to do so for good.
const BOLD_ROUNDS: usize = 40;
const CAUTIOUS_ROUNDS: usize = 200;
/// Until they cycle, a breach counts from this share of the one that is allowed.
const STRICTNESS: f64 = 0.01;
/// The rounding of a force, relative to the largest jump times the node's stiffness.
const ROUNDING: f64 = 1e-14;

/// The states cycle, and this node breaks its law the most.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cycle(pub usize);

/// The nodes of one part, with their states.
pub(super) struct States {
    pub states: Vec<State>,
    frictions: Vec<f64>,
    /// The root of each node's length. A breach over that is about the K that it could cause.
    roots: Vec<f64>,
    factored: Option<Factored>,
}

impl States {
    pub(super) fn new(nodes: impl Iterator<Item = (ContactNode, State)>) -> Self {
        let (states, (frictions, roots)) = nodes
            .map(|(node, state)| (state.under(node.friction), (node.friction, node.length.sqrt())))
            .unzip();
        Self { states, frictions, roots, factored: None }
    }

    /// Whether all nodes are stuck, and stay so under these `forces`.
    pub(super) fn stay_stuck(&self, forces: &[f64], allowed: f64) -> bool {
        self.states.iter().enumerate().all(|(node, &state)| {
            let breach = state.breach_of_force(self.frictions[node], pair(forces, node));
            state == State::Stick && breach <= STRICTNESS * allowed * self.roots[node]
        })
    }

    /// The step from `jumps` that obeys the law, but for breaches that stand for a K of `allowed`.
    pub(super) fn solve(
        &mut self,
        stiffness: &Mat<f64>,
        [jumps, residual]: [&[f64]; 2],
        allowed: f64,
    ) -> Result<Response, Cycle> {
        let (mut seen, mut is_cautious, mut worst) = (HashSet::new(), false, 0);
        for round in 0..BOLD_ROUNDS + CAUTIOUS_ROUNDS {
            is_cautious |= !seen.insert(hashed(&self.states)) || round >= BOLD_ROUNDS;
            let response = self.respond(stiffness, jumps, residual);
            if !response.step.iter().chain(&response.forces).all(|value| value.is_finite()) {
                break;
            }
            let allowed = if is_cautious { allowed } else { STRICTNESS * allowed };
            let breaches = self.breaches(stiffness, jumps, &response, allowed);
            let Some(&(node, ..)) = breaches.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
                return Ok(self.tidied(jumps, response));
            };
            worst = node;
            let is_chosen = |node: usize| !is_cautious || hashed((round, node)).is_multiple_of(2);
            let is_any_chosen = breaches.iter().any(|breach| is_chosen(breach.0));
            for (node, _, next) in breaches {
                if is_chosen(node) || (!is_any_chosen && node == worst) {
                    self.states[node] = next;
                }
            }
        }
        Err(Cycle(worst))
    }

    fn respond(&mut self, stiffness: &Mat<f64>, jumps: &[f64], residual: &[f64]) -> Response {
        let Self { states, frictions, factored, .. } = self;
        factored.take_if(|factored| !factored.serves(states));
        let factored = factored.get_or_insert_with(|| Factored::new(stiffness, frictions, states));
        factored.change(stiffness, frictions, states);
        factored.solve(stiffness, frictions, jumps, residual)
    }

    /// Each node that breaks its law, with the size of the breach as a K and its next state.
    fn breaches(
        &self,
        stiffness: &Mat<f64>,
        jumps: &[f64],
        response: &Response,
        allowed: f64,
    ) -> Vec<(usize, f64, State)> {
        let sums = jumps.iter().zip(&response.step).map(|(jump, step)| (jump + step).abs());
        let rounding = ROUNDING * sums.fold(0.0, f64::max);
        let breach = |(node, &state): (usize, &State)| {
            let (friction, root) = (self.frictions[node], self.roots[node]);
            let jump = pair(jumps, node) + pair(&response.step, node);
            let force = pair(&response.forces, node);
            let of_force =
                state.breach_of_force(friction, force) - rounding * stiffness[(2 * node, 2 * node)];
            let size = (state.breach_of_jump(friction, jump).max(of_force) - rounding) / root;
            (size > allowed).then(|| (node, size, state.next(friction, jump, force)))
        };
        self.states.iter().enumerate().filter_map(breach).collect()
    }

    /// Takes the rounding out of the jumps that the states hold at zero.
    fn tidied(&self, jumps: &[f64], mut response: Response) -> Response {
        for (node, state) in self.states.iter().enumerate() {
            let jump = state.kept(pair(jumps, node) + pair(&response.step, node));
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

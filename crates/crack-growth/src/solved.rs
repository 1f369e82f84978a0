//! A step that has been solved, with what is needed to take it.

use crate::history::{Step, Stride};
use crate::polynomial::{Polynomial, VectorPolynomial};
use crate::round::Round;
use crate::slip::Slips;
use crack_bem::staged::Snapshot;
use elastic_core::Point;

/// A step, and K_I + iK_II of each front at each of its nodes.
#[derive(Debug)]
pub(crate) struct Solved {
    pub step: Step,
    pub intensities: Vec<Vec<Point>>,
    /// With friction, the slips at each node after the first.
    pub slips: Vec<Slips>,
    /// The size of the first update, in allowances, which tells how good the guess was.
    pub first_update: f64,
    /// The solution at its last node.
    pub snapshot: Option<Snapshot>,
}

impl Solved {
    /// The `strides` are those after the update of the last `round`.
    pub(crate) fn new(round: &Round, strides: Vec<Stride>, first_update: f64) -> Self {
        Self {
            step: step(round, strides),
            intensities: round.intensities.to_vec(),
            slips: round.state.slips.measure(&round.state.graph, round.stage, round.snapshots),
            first_update,
            snapshot: round.snapshots.last().cloned(),
        }
    }

    /// K_I + iK_II of a front over the step.
    pub(crate) fn intensity(&self, front: usize) -> VectorPolynomial {
        VectorPolynomial::through(&self.step.nodes, self.intensities.iter().map(|all| all[front]))
    }
}

fn step(round: &Round, strides: Vec<Stride>) -> Step {
    let &Round { state, clock, ranks, intensities, snapshots, .. } = round;
    let nodes = &state.nodes;
    let leader = |ranks: &Vec<f64>| state.live().max_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
    let mut leaders: Vec<usize> = ranks.iter().filter_map(leader).collect();
    leaders.sort_unstable();
    leaders.dedup();
    let rank = |front: usize| Polynomial::through(nodes, ranks.iter().map(|all| all[front]));
    let intensity = |stride: &Stride| VectorPolynomial {
        re: rank(stride.front),
        im: Polynomial::through(nodes, intensities.iter().map(|all| all[stride.front].im)),
    };
    let reaction = |(support, &first): (usize, &Point)| {
        VectorPolynomial::through(
            nodes,
            std::iter::once(first).chain(snapshots.iter().map(|own| own.reactions[support])),
        )
    };
    Step {
        clock,
        nodes: nodes.clone(),
        until: 1.0,
        intensities: strides.iter().map(intensity).collect(),
        strides,
        leaders: leaders.into_iter().map(rank).collect(),
        reactions: state.reactions.iter().enumerate().map(reaction).collect(),
        ranks: ranks.to_vec(),
        total_before: state.record.total(state.record.steps.len()),
        precision: 1.0,
        cycles: None,
    }
}

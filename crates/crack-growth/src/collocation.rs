//! Solving one step.
//!
//! The turn and the pace of each moving front are polynomials. At each node, the plate is solved
//! with every path cut off there, and two things must hold: K_II is zero at each moving tip, and
//! the paces are those of the law. Each round corrects both by an approximate Jacobian, and
//! Anderson's acceleration makes up for what that leaves out.

use crate::anderson::Anderson;
use crate::clock::Clock;
use crate::elastic::Elastic;
use crate::history::{Step, Stride};
use crate::kink::Departure;
use crate::meshed::Meshed;
use crate::pacing::{Correction, Pacing};
use crate::polynomial::{Polynomial, VectorPolynomial};
use crate::predictor::Guess;
use crate::round::{Round, nudge, rank_in_motion};
use crate::setback::Setback;
use crate::slip::Slips;
use crate::state::State;
use crate::surroundings::Surroundings;
use crate::turning::Turning;
use crack_bem::staged::Snapshot;
use elastic_core::Point;

/// A step that needs more rounds is too long.
const MOST_ROUNDS: usize = 16;
/// The iteration ends with an update of so many allowances. It may end with one of up to the second
/// number if that leaves only the third, or if the solver's own noise has stalled it.
const ENOUGH: f64 = 1.0;
const LARGEST_LAST_UPDATE: f64 = 10.0;
const LEFT_OVER: f64 = 0.3;
/// The error of a rough solve is this times the root of that of a fine one. It is worth a mesh of
/// its own if it is the second number times larger.
const ROUGH_SOLVE: f64 = 0.3;
const WORTH_ROUGHING: f64 = 50.0;
/// The largest error of a solve from which finite differences are taken instead of from a fine one.
const ROUGHEST_DIFFERENCE: f64 = 1e-5;
/// A round gains little if it leaves this share of the last one's update.
const SLOW: f64 = 0.5;
/// A step may turn by this many radians.
const LARGEST_TURN: f64 = 1.5;
/// An error of direction changes K by about this share of itself, times the root of the length of
/// the step over the distance over which K changes. It never counts more than the second number of
/// times.
const TURN_TO_K: f64 = 0.2;
const MOST_WEIGHT: f64 = 30.0;
/// K_I is taken as at least this share of the scale where it divides.
const SMALLEST_K: f64 = 1e-5;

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
    /// K_I + iK_II of a front over the step.
    pub(crate) fn intensity(&self, front: usize) -> VectorPolynomial {
        VectorPolynomial::through(&self.step.nodes, self.intensities.iter().map(|all| all[front]))
    }
}

/// The strides that `guesses` describe, unless they are wild.
pub(crate) fn strides(
    state: &State,
    law: &dyn Pacing,
    clock: &Clock,
    guesses: &[Guess],
) -> Result<Vec<Stride>, Setback> {
    let stride = |Guess { front, turn, pace }: &Guess| {
        let is_tame = turn.iter().all(|turn| turn.abs() <= LARGEST_TURN)
            && pace.iter().all(|pace| pace.is_finite());
        let [turn, pace] =
            [turn, pace].map(|values| Polynomial::through(&state.nodes, values.iter().copied()));
        let motion = is_tame.then(|| law.motion(state, clock, *front, turn, &pace))??;
        let own = &state.fronts[*front];
        Some(Stride { front: *front, poses: own.starts(), from: own.length, motion, pace })
    };
    guesses.iter().map(stride).collect::<Option<_>>().ok_or(Setback::Shorten(0.5))
}

/// Solves the step of `clock`, from `guesses`. Unless those are `close`, the first rounds are made
/// with rough solves, which cost several times less.
pub(crate) fn solve(
    around: &Surroundings,
    law: &mut dyn Pacing,
    elastic: &mut Elastic,
    clock: Clock,
    mut guesses: Vec<Guess>,
    is_close: bool,
) -> Result<Solved, Setback> {
    let state = around.state;
    let fine = law.solver_error(state).max(state.problem.finest_solve);
    let roughest = if law.takes_differences() { ROUGHEST_DIFFERENCE } else { 1.0 };
    let rough = (ROUGH_SOLVE * fine.sqrt()).min(roughest);
    let mut error = if is_close || rough < WORTH_ROUGHING * fine { fine } else { rough };
    let scale = around.smallest_scale(guesses.iter().map(|guess| guess.front));
    let mut current = strides(state, law, &clock, &guesses)?;
    // Soon after an event, K also changes over the length that has been grown since.
    let grown =
        current.iter().map(|own| own.motion.length(1.0)).fold(clock.root * clock.root, f64::max);
    let nudge = |error: f64| nudge(error, (scale * grown.min(scale)).sqrt());

    let strictness = law.strictness(state);
    let weight = |stride: &Stride| {
        let advance = stride.motion.length(1.0);
        state.weight(advance).max(
            (TURN_TO_K * (strictness - 1.0) * (advance / scale).sqrt()).min(MOST_WEIGHT),
        )
    };
    let mut meshed = Meshed::new(around, elastic, &current, error)?;
    let (mut snapshots, mut turnings) = (Vec::new(), Vec::new());
    let (mut anderson, mut sizes) = (Anderson::default(), Vec::<f64>::new());
    loop {
        snapshots = elastic.solve(&meshed.stage, state.nodes.len() - 1, |node| {
            (
                state.all_extensions(&current, state.nodes[node + 1]),
                snapshots.get(node).or(state.snapshot.as_ref()),
            )
        })?;
        if turnings.is_empty() {
            let williams = meshed.stage.williams(&snapshots[snapshots.len() - 1]);
            let t_stress = |stride: &Stride| {
                state.place(&stride.poses[0]).map_or(0.0, |place| williams[place].t)
            };
            turnings = current
                .iter()
                .map(|stride| Turning::new(state, &stride.motion, t_stress(stride)))
                .collect();
        }
        let intensities = intensities(state, &current, &snapshots);
        let ranks = ranks(&current, &intensities);
        let round = Round {
            state,
            clock,
            stage: &meshed.stage,
            strides: &current,
            nudge: nudge(error),
            is_slow: matches!(sizes[..], [.., before, last] if last > SLOW * before)
                && sizes.len() % 2 == 0,
            snapshots: &snapshots,
            ranks: &ranks,
        };
        let of_paces = law.corrections(&round, elastic)?;
        if of_paces.is_new_rule {
            anderson = Anderson::default();
        }
        let of_strides = current.iter().zip(&turnings).zip(of_paces.values);
        let corrections: Vec<Correction> = of_strides
            .flat_map(|((stride, turning), paces)| {
                let (turns, kink) = turn_changes(state, stride, turning, &intensities);
                // Where T rules, a small turn cancels a large kink. No such kink may be left either.
                let largest = turns.iter().fold(f64::MIN_POSITIVE, |most, own| own.abs().max(most));
                let weight = weight(stride).max(state.weight(0.0) * kink / largest);
                let turns = turns.into_iter();
                turns.map(move |change| Correction { change, weight }).chain(paces)
            })
            .collect();
        let size = |own: &Correction| (own.change * own.weight / state.allowance).abs();
        sizes.push(corrections.iter().map(size).max_by(f64::total_cmp).unwrap_or(0.0));
        // A rough solve is as good as a fine one with an allowance that is larger in proportion.
        let is_converged = has_converged(&sizes, error / fine)?;
        apply(&mut guesses, &corrections, &mut anderson);
        current = strides(state, law, &clock, &guesses)?;
        if is_converged && error > fine {
            (error, sizes) = (fine, Vec::new());
            anderson.shift();
            meshed = Meshed::new(around, elastic, &current, error)?;
        } else if is_converged {
            let step = step(state, clock, current, ranks, &intensities, &snapshots);
            let slips = state.slips.measure(&state.graph, &meshed.stage, &snapshots);
            return Ok(Solved {
                step,
                intensities,
                slips,
                first_update: sizes[0],
                snapshot: snapshots.pop(),
            });
        } else if !meshed.suits(&state.nodes, &current) {
            meshed = Meshed::new(around, elastic, &current, error)?;
        }
    }
}

/// K_I + iK_II of each front at each node. At the first, a front that moves has made its kink.
fn intensities(state: &State, strides: &[Stride], snapshots: &[Snapshot]) -> Vec<Vec<Point>> {
    let mut first: Vec<Point> = state.fronts.iter().map(|front| front.k).collect();
    strides
        .iter()
        .for_each(|stride| first[stride.front] = state.fronts[stride.front].rank().into());
    std::iter::once(first).chain(snapshots.iter().map(|own| state.intensities(own))).collect()
}

fn ranks(strides: &[Stride], intensities: &[Vec<Point>]) -> Vec<Vec<f64>> {
    let at_node = |all: &Vec<Point>| {
        let mut ranks: Vec<f64> = all.iter().map(|&k| Departure::of(k).k_i).collect();
        strides.iter().for_each(|stride| ranks[stride.front] = rank_in_motion(all[stride.front]));
        ranks
    };
    intensities.iter().map(at_node).collect()
}

/// The changes of a stride's turn that would cancel its K_II, and the largest kink that it asks for.
fn turn_changes(
    state: &State,
    stride: &Stride,
    turning: &Turning,
    intensities: &[Vec<Point>],
) -> (Vec<f64>, f64) {
    let least = SMALLEST_K * state.scale();
    // The kink that K asks for is −2·K_II/K_I if it is small, and stays bounded if it is not.
    let linearised = |all: &Vec<Point>| {
        let k = all[stride.front];
        let Departure { angle, k_i } = Departure::of(Point::new(k.re.abs().max(least), k.im));
        (k_i, -0.5 * k_i * angle)
    };
    let (k_i, k_ii): (Vec<f64>, Vec<f64>) = intensities[1..].iter().map(linearised).unzip();
    let kink =
        k_i.iter().zip(&k_ii).map(|(k_i, k_ii)| (2.0 * k_ii / k_i).abs()).fold(0.0, f64::max);
    (turning.correction(&k_i, &k_ii), kink)
}

/// Whether the iteration is done, given the size of each round's update in allowances and the size
/// that is `enough`. The last update is still applied, and leaves as much less as the one before did.
fn has_converged(sizes: &[f64], enough: f64) -> Result<bool, Setback> {
    let (rounds, size) = (sizes.len(), sizes[sizes.len() - 1]);
    let contraction = if rounds > 1 { size / sizes[rounds - 2] } else { 1.0 };
    let is_stalled = rounds > 3 && size > 0.5 * sizes[rounds - 3];
    let is_fast = size * contraction <= LEFT_OVER * enough;
    if size <= ENOUGH * enough
        || ((is_stalled || is_fast) && size <= LARGEST_LAST_UPDATE * enough)
    {
        Ok(true)
    } else if rounds > MOST_ROUNDS || !size.is_finite() || (rounds > 5 && size > sizes[1]) {
        Err(Setback::Shorten(0.5))
    } else {
        Ok(false)
    }
}

fn apply(guesses: &mut [Guess], corrections: &[Correction], anderson: &mut Anderson) {
    let (changes, weights): (Vec<f64>, Vec<f64>) =
        corrections.iter().map(|own| (own.change, own.weight)).unzip();
    let unknowns: Vec<f64> = guesses.iter_mut().flat_map(Guess::unknowns).map(|own| *own).collect();
    let next = anderson.next(&unknowns, &changes, &weights);
    guesses.iter_mut().flat_map(Guess::unknowns).zip(next).for_each(|(slot, own)| *slot = own);
}

fn step(
    state: &State,
    clock: Clock,
    strides: Vec<Stride>,
    ranks: Vec<Vec<f64>>,
    intensities: &[Vec<Point>],
    snapshots: &[Snapshot],
) -> Step {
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
        ranks,
        total_before: state.record.total(state.record.steps.len()),
        precision: 1.0,
        cycles: None,
    }
}

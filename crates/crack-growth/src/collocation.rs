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
use crate::pacing::{Correction, Pacing};
use crate::polynomial::{Polynomial, VectorPolynomial};
use crate::predictor::Guess;
use crate::round::{Round, nudge, rank_in_motion};
use crate::setback::Setback;
use crate::state::State;
use crate::surroundings::Surroundings;
use crate::turning::Turning;
use crack_bem::staged::{Forecast, Snapshot, Stage};
use elastic_core::Point;

/// A step that needs more rounds is too long.
const MOST_ROUNDS: usize = 16;
/// Once the solver's own noise stalls the iteration, an update of so many allowances is accepted.
const STALLED: f64 = 10.0;
/// A step may turn by this many radians.
const LARGEST_TURN: f64 = 1.5;
/// The plate is meshed anew once a node has left its forecast by this share of its distance to the
/// fixed cracks.
const LARGEST_DRIFT: f64 = 0.3;
/// K_I is taken as at least this share of the scale where it divides.
const SMALLEST_K: f64 = 1e-5;

/// A step, and K_I + iK_II of each front at each of its nodes.
#[derive(Debug)]
pub(crate) struct Solved {
    pub step: Step,
    pub intensities: Vec<Vec<Point>>,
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
        Some(Stride {
            front: *front,
            poses: own.starts(),
            from: own.length,
            since_event: own.since_event(),
            motion,
            pace,
        })
    };
    guesses.iter().map(stride).collect::<Option<_>>().ok_or(Setback::Shorten(0.5))
}

/// The plate, meshed for some strides.
struct Meshed {
    stage: Stage,
    /// For each stride, where its first tip was to be at each node, and how far it may stray.
    stations: Vec<Vec<(Point, f64)>>,
}

impl Meshed {
    /// Refuses strides that come too close to anything.
    fn new(
        around: &Surroundings,
        elastic: &mut Elastic,
        strides: &[Stride],
        error: f64,
    ) -> Result<Self, Setback> {
        let state = around.state;
        if let Some(share) = around.safe_share(strides) {
            return Err(Setback::Shorten(share));
        }
        let extensions = state.all_extensions(strides, 1.0);
        let stations = vec![state.nodes[1..].to_vec(); extensions.len()];
        let forecast =
            Forecast { extensions, stations, twice_center: state.problem.symmetry.twice_center };
        let stations = |Stride { poses, motion, .. }: &Stride| {
            let reach = 0.4 * around.clearance(poses[0], 4.0 * motion.length(1.0));
            let station = |&x: &f64| {
                let slack = LARGEST_DRIFT * motion.length(x.max(0.5)).min(reach);
                (motion.pose(poses[0], x).position, slack)
            };
            state.nodes.iter().map(station).collect()
        };
        Ok(Self {
            stage: elastic.stage(&state.graph, error, &forecast)?,
            stations: strides.iter().map(stations).collect(),
        })
    }

    fn suits(&self, nodes: &[f64], strides: &[Stride]) -> bool {
        strides.iter().zip(&self.stations).all(|(Stride { poses, motion, .. }, stations)| {
            let is_near = |(&x, (station, slack)): (&f64, &(Point, f64))| {
                (motion.pose(poses[0], x).position - station).norm() <= *slack
            };
            nodes.iter().zip(stations).all(is_near)
        })
    }
}

/// Solves the step of `clock`, from `guesses`.
pub(crate) fn solve(
    around: &Surroundings,
    law: &mut dyn Pacing,
    elastic: &mut Elastic,
    clock: Clock,
    mut guesses: Vec<Guess>,
) -> Result<Solved, Setback> {
    let state = around.state;
    let error = law.solver_error(state).max(state.problem.finest_solve);
    let nudge = nudge(error, around.smallest_scale(guesses.iter().map(|guess| guess.front)));
    let mut current = strides(state, law, &clock, &guesses)?;
    let mut meshed = Meshed::new(around, elastic, &current, error)?;
    let (mut snapshots, mut turnings) = (Vec::new(), Vec::new());
    let (mut anderson, mut sizes) = (Anderson::default(), Vec::new());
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
            nudge,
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
                turn_corrections(state, stride, turning, &intensities).chain(paces)
            })
            .collect();
        let size = |own: &Correction| (own.change * own.weight / state.allowance).abs();
        sizes.push(corrections.iter().map(size).max_by(f64::total_cmp).unwrap_or(0.0));
        let is_converged = has_converged(&sizes)?;
        apply(&mut guesses, &corrections, &mut anderson);
        current = strides(state, law, &clock, &guesses)?;
        if is_converged {
            let step = step(state, clock, current, ranks, &intensities, &snapshots);
            return Ok(Solved { step, intensities, snapshot: snapshots.pop() });
        }
        if !meshed.suits(&state.nodes, &current) {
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

/// The changes of a stride's turn that would cancel its K_II.
fn turn_corrections(
    state: &State,
    stride: &Stride,
    turning: &Turning,
    intensities: &[Vec<Point>],
) -> impl Iterator<Item = Correction> + use<> {
    let least = SMALLEST_K * state.scale();
    // The kink that K asks for is −2·K_II/K_I if it is small, and stays bounded if it is not.
    let linearised = |all: &Vec<Point>| {
        let k = all[stride.front];
        let Departure { angle, k_i } = Departure::of(Point::new(k.re.abs().max(least), k.im));
        (k_i, -0.5 * k_i * angle)
    };
    let (k_i, k_ii): (Vec<f64>, Vec<f64>) = intensities[1..].iter().map(linearised).unzip();
    let weight = state.weight(stride.motion.length(1.0));
    turning.correction(&k_i, &k_ii).into_iter().map(move |change| Correction { change, weight })
}

/// Whether the iteration is done, given the size of each round's update in allowances. The last
/// update is still applied, and leaves a few times less.
fn has_converged(sizes: &[f64]) -> Result<bool, Setback> {
    let (rounds, size) = (sizes.len(), sizes[sizes.len() - 1]);
    let is_stalled = rounds > 3 && size > 0.5 * sizes[rounds - 3];
    if size <= 1.0 || (is_stalled && size <= STALLED) {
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
        cycles: None,
    }
}

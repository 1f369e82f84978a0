//! The critical law: only the fronts with the largest rank K advance.
//!
//! ```text
//! ds_i/dt ≥ 0,      K_i ≤ K_max,      (K_max − K_i)·ds_i/dt = 0.
//! ```
//!
//! Between two events a fixed [`Tie`] advances. The time is the length of one of its fronts, the
//! *pilot*. The pace of each other one, a *follower*, is its own length since the event, and is
//! found from K_i = K_pilot at every node. A follower rests where that length has its maximum, and
//! a front at rest starts where its K reaches the pilot's.
//!
//! An error ε of K moves a tip by ε over the rate at which the difference of K changes with length.
//! That rate can be very small, so the precision of the solves follows from it.

use super::shares::Transfers;
use super::tie::Tie;
use super::twins::TwinWatch;
use crate::clock::Clock;
use crate::elastic::Elastic;
use crate::history::{Step, Stride};
use crate::motion::Motion;
use crate::pacing::{Correction, Corrections, Pacing, Turnover};
use crate::polynomial::{Polynomial, SAMPLES, crossing, first_crossing};
use crate::record::Record;
use crate::round::Round;
use crate::setback::Setback;
use crate::state::State;
use crack_bem::SolveError;
use nalgebra::{DMatrix, DVector};

/// Ranks that agree to this share are tied. They are told apart with solves of the second error.
const TIED: f64 = 1e-8;
const FINEST_PRECISION: f64 = 3e-10;
/// The error of a solve, as a share of the precision that K needs.
const SOLVER_SHARE: f64 = 0.3;
/// A step is solved again if K turns out to need this share of the precision that it had.
const TOO_COARSE: f64 = 0.2;
/// A difference of K is sure once the precision is this share of it.
const SURE: f64 = 0.1;
/// The Jacobian is found anew once a length has changed by this share of the step.
const STALE: f64 = 0.3;
/// Another front becomes the pilot once it is this many times as fast.
const OUTPACED: f64 = 2.0;

#[derive(Debug)]
pub(super) struct Critical {
    tie: Tie,
    /// For each front, the ratio of its rank to the pilot's that counts as a tie. It differs from 1
    /// by the error with which the last event was found, which no front could make up at once.
    biases: Vec<f64>,
    /// For each front, how fast its K parted from another's when it was last in a tie.
    stiffnesses: Vec<f64>,
    /// The relative precision that K needs.
    precision: f64,
    /// J at the end of the step with this clock, and the advances for which it was found.
    last_influence: Option<(Clock, DMatrix<f64>, Vec<f64>)>,
    twins: TwinWatch,
}

impl Critical {
    pub(super) fn new(state: &State, guide: Option<&Record>) -> Self {
        Self {
            tie: Tie::default(),
            biases: vec![1.0; state.fronts.len()],
            stiffnesses: vec![0.0; state.fronts.len()],
            precision: state.allowance,
            last_influence: None,
            twins: TwinWatch::new(guide),
        }
    }

    fn pilot_front(&self) -> usize {
        self.tie.fronts[self.tie.pilot]
    }

    /// How far the rank of a front is ahead of the pilot's.
    fn excess(&self, front: usize, ranks: &[f64]) -> f64 {
        let level = |front: usize| ranks[front] / self.biases[front];
        level(front) - level(self.pilot_front())
    }

    /// The precision that `needed` comes to, within what can and must be had.
    fn bounded(state: &State, needed: f64) -> f64 {
        let finest = FINEST_PRECISION.min(0.1 * state.allowance);
        needed.min(state.allowance).max(finest).max(state.problem.finest_solve / SOLVER_SHARE)
    }

    /// Solves the plate afresh, finely enough to tell which fronts lead, and returns those. The
    /// fronts that are `known` to be level need not be told apart.
    fn leaders(
        &self,
        state: &mut State,
        elastic: &mut Elastic,
        known: &[usize],
    ) -> Result<Vec<usize>, SolveError> {
        state.refresh(elastic, self.solver_error(state))?;
        loop {
            let (ranks, lead) = (state.ranks(), state.lead());
            let within = |share: f64| {
                state.live().filter(|&front| ranks[front] >= lead * (1.0 - share)).collect()
            };
            let close: Vec<usize> = within(state.k_error * state.scale() / (SURE * lead));
            let is_told = close.len() == 1 || close.iter().all(|front| known.contains(front));
            let finest = (SOLVER_SHARE * FINEST_PRECISION).max(state.problem.finest_solve);
            if is_told || state.planned_error <= finest {
                return Ok(within(TIED));
            }
            state.refresh(elastic, (0.01 * state.planned_error).max(finest))?;
        }
    }

    /// The fronts at rest, each with its excess over a step and the precision that this needs. It
    /// must either stay surely negative, or place its zero within the allowance.
    fn rivals(&self, state: &State, step: &Step) -> Vec<(usize, Polynomial, f64)> {
        let (lead, advance) = (step.lead(0.5), step.longest_advance());
        let rival = |front: usize| {
            let excesses = || step.ranks.iter().map(|ranks| self.excess(front, ranks));
            let (least, most) =
                (excesses().fold(f64::MAX, f64::min), excesses().fold(f64::MIN, f64::max));
            let slope = ((most - least) / advance).max(self.stiffnesses[front]);
            let for_its_zero = state.allowance * (slope * state.goal()).min(lead);
            let precision = for_its_zero.max(-SURE * most).max(Self::bounded(state, 0.0) * lead);
            (front, Polynomial::through(&step.nodes, excesses()), precision)
        };
        state.live().filter(|&front| step.stride(front).is_none()).map(rival).collect()
    }

    /// The precision that the lengths of the followers need, given J.
    fn precision_of_tie(&self, state: &State, influence: &DMatrix<f64>) -> f64 {
        let stiffnesses = Transfers::new(influence, self.tie.pilot).stiffnesses();
        let softest =
            stiffnesses.last().map_or(f64::INFINITY, |own| own * state.goal() / state.lead());
        if self.tie.decided < stiffnesses.len() { 0.0 } else { state.allowance * softest }
    }

    /// Finds J at the end of the step, unless it is known for nearly these motions. Returns whether
    /// it did.
    fn renew_influence(
        &mut self,
        round: &Round,
        elastic: &mut Elastic,
    ) -> Result<bool, SolveError> {
        let advances: Vec<f64> =
            round.strides.iter().map(|stride| stride.motion.length(1.0)).collect();
        let reach = STALE * advances.iter().copied().fold(0.0, f64::max);
        let is_known = self.last_influence.as_ref().is_some_and(|(clock, _, known)| {
            *clock == round.clock
                && known.iter().zip(&advances).all(|(a, b)| (a - b).abs() <= reach)
        });
        if !is_known {
            let mut influence = round.influence(elastic, round.snapshots.len())?;
            for (place, stride) in round.strides.iter().enumerate() {
                let s = stride.since_event + advances[place];
                influence[(place, place)] -=
                    self.tie.root_terms[place] / (s.sqrt() + (s + round.nudge).sqrt());
            }
            self.last_influence = Some((round.clock, influence, advances));
        }
        Ok(!is_known)
    }

    /// J at the parameter `x` of the step, with the kinks' terms.
    fn influence_at(&self, strides: &[Stride], x: f64) -> DMatrix<f64> {
        let (start, last) = (&self.tie.influence, self.last_influence.as_ref());
        let smooth = last.map_or_else(
            || start.clone(),
            |(clock, end, _)| start + (end - start) * (clock.elapsed(x) / clock.elapsed(1.0)),
        );
        self.tie.with_kinks(&smooth, |place| {
            strides[place].since_event + strides[place].motion.length(x)
        })
    }

    /// Where a follower rests: at the maximum of its length, if it would then retreat.
    fn rest(state: &State, stride: &Stride) -> Option<f64> {
        let (advance, mut peak) = (&stride.motion.advance, 0);
        for (place, &x) in SAMPLES.iter().enumerate() {
            if advance.at(x) > advance.at(SAMPLES[peak]) {
                peak = place;
            } else if advance.at(SAMPLES[peak]) - advance.at(x) > state.negligible_length() {
                break;
            } else if x == 1.0 && advance.at(SAMPLES[peak]) <= state.negligible_length() {
                return None;
            }
        }
        let (slope, after) = (advance.slope(), *SAMPLES.get(peak + 1)?);
        Some(if peak == 0 {
            0.0
        } else {
            crossing(SAMPLES[peak - 1], after, |x| slope.at(x) < 0.0)
        })
    }

    /// Where a front at rest starts. One that is level from the first must gain more than noise.
    fn start(excess: &Polynomial, precision: f64) -> Option<f64> {
        let is_sure = |x: f64| {
            excess.at(x) > precision
                || (x == 1.0 && excess.at(0.0) < -precision && excess.at(x) > 0.0)
        };
        let x = first_crossing(is_sure, |x| excess.at(x) > 0.0)?;
        if x > SAMPLES[1] || excess.at(0.0) < -precision {
            return Some(x);
        }
        first_crossing(is_sure, is_sure)
    }

    /// Where a front of a wholly neutral tie has fallen behind another, and which one.
    fn lag(&self, step: &Step) -> Option<(f64, Turnover)> {
        let excess = |&front: &usize| (front, step.of_ranks(|ranks| self.excess(front, ranks)));
        let excesses: Vec<(usize, Polynomial)> = self.tie.fronts.iter().map(excess).collect();
        let last = |x: f64| excesses.iter().min_by(|a, b| a.1.at(x).total_cmp(&b.1.at(x)));
        let lags = |x: f64| {
            let behind = last(x).map_or(0.0, |last| last.1.at(x));
            excesses.iter().any(|(_, own)| own.at(x) - behind > TIED * step.lead(x))
        };
        let x = first_crossing(lags, lags)?;
        Some((x, Turnover::Rests(last(x)?.0)))
    }
}

impl Pacing for Critical {
    fn solver_error(&self, _: &State) -> f64 {
        SOLVER_SHARE * self.precision
    }

    fn restart(
        &mut self,
        state: &mut State,
        elastic: &mut Elastic,
        turnover: Option<Turnover>,
    ) -> Result<(), SolveError> {
        // A turnover leaves every K as it was, but a join changes them all.
        let mut level: Vec<usize> =
            self.tie.fronts.iter().copied().filter(|_| !state.has_jumped).collect();
        let starting = match turnover {
            Some(Turnover::Starts(front)) => Some(front),
            _ => None,
        };
        level.extend(starting);
        level.retain(|&front| state.fronts[front].is_live);
        let mut candidates = self.leaders(state, elastic, &level)?;
        candidates.extend(level);
        candidates.sort_unstable();
        candidates.dedup();
        if candidates.len() > 1 {
            candidates.retain(|&front| turnover != Some(Turnover::Rests(front)));
        }
        self.tie = match candidates[..] {
            [front] => Tie::alone(front),
            _ => {
                let (tie, stiffnesses) = Tie::among(state, elastic, &candidates, starting)?;
                candidates
                    .iter()
                    .zip(stiffnesses)
                    .for_each(|(&front, own)| self.stiffnesses[front] = own);
                tie
            }
        };
        let (ranks, pilot) = (state.ranks(), self.pilot_front());
        for (front, bias) in self.biases.iter_mut().enumerate() {
            let ratio = ranks[front] / ranks[pilot];
            *bias = if self.tie.fronts.contains(&front) { ratio } else { ratio.max(1.0) };
        }
        let influence = self.tie.with_kinks(&self.tie.influence, |_| state.goal());
        self.precision =
            Self::bounded(state, self.precision.min(self.precision_of_tie(state, &influence)));
        self.last_influence = None;
        self.twins.check(state, elastic, &self.tie.fronts)
    }

    fn advancing(&self, _: &State) -> Vec<usize> {
        self.tie.fronts.clone()
    }

    fn pilot(&self) -> Option<usize> {
        Some(self.pilot_front())
    }

    fn guess(&self, state: &State, clock: &Clock, front: usize, trend: Option<&[f64]>) -> Vec<f64> {
        let place = self.tie.fronts.binary_search(&front).unwrap_or_default();
        let [a, b] = self.tie.onsets[place];
        let advance = |(node, &x): (usize, &f64)| match trend {
            _ if place == self.tie.pilot => clock.elapsed(x),
            Some(trend) => trend[node],
            None => a * x * clock.width + b * clock.elapsed(x),
        };
        state
            .nodes
            .iter()
            .enumerate()
            .map(advance)
            .map(|own| state.fronts[front].since_event() + own)
            .collect()
    }

    fn motion(
        &self,
        state: &State,
        clock: &Clock,
        front: usize,
        turn: Polynomial,
        pace: &Polynomial,
    ) -> Option<Motion> {
        if front == self.pilot_front() {
            return Some(Motion::with_speed(&state.nodes, turn, |x| clock.speed(x)));
        }
        let advance = Polynomial::through(
            &state.nodes,
            state.nodes.iter().map(|&x| pace.at(x) - pace.at(0.0)),
        );
        Some(Motion::with_advance(&state.nodes, turn, advance, state.shortest_piece()))
    }

    fn corrections(
        &mut self,
        round: &Round,
        elastic: &mut Elastic,
    ) -> Result<Corrections, Setback> {
        let (state, strides) = (round.state, round.strides);
        let mut values = vec![vec![Correction::default(); round.snapshots.len()]; strides.len()];
        if self.tie.decided == 0 {
            return Ok(Corrections { values, is_new_rule: false });
        }
        let is_new_rule = self.renew_influence(round, elastic)?;
        for (node, &x) in state.nodes.iter().enumerate().skip(1) {
            let influence = self.influence_at(strides, x);
            let each = |value: &dyn Fn(&Stride) -> f64| {
                DVector::from_iterator(strides.len(), strides.iter().map(value))
            };
            // A tip that is asked to retreat cannot, so its effect on K is continued linearly.
            let unmade = each(&|stride| stride.motion.advance.at(x) - stride.motion.length(x));
            let levels =
                each(&|stride| self.excess(stride.front, &round.ranks[node])) + &influence * unmade;
            let changes =
                Transfers::new(&influence, self.tie.pilot).balance(&levels, self.tie.decided);
            for (own, &change) in values.iter_mut().zip(&changes) {
                own[node - 1] = Correction { change, weight: state.share_of_goal(1.0) };
            }
        }
        Ok(Corrections { values, is_new_rule })
    }

    fn first_turnover(&self, state: &State, step: &Step) -> Option<(f64, Turnover)> {
        let followers = step.strides.iter().filter(|stride| stride.front != self.pilot_front());
        let rests = followers
            .filter_map(|stride| Some((Self::rest(state, stride)?, Turnover::Rests(stride.front))));
        let starts =
            self.rivals(state, step).into_iter().filter_map(|(front, excess, precision)| {
                Some((Self::start(&excess, precision)?, Turnover::Starts(front)))
            });
        let is_neutral = self.tie.decided == 0 && self.tie.fronts.len() > 1;
        let lag = is_neutral.then(|| self.lag(step)).flatten();
        rests.chain(starts).chain(lag).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn error(&mut self, state: &State, step: &Step) -> Result<f64, Setback> {
        let rivals = self.rivals(state, step);
        let of_tie =
            self.precision_of_tie(state, &self.influence_at(&step.strides, step.until.max(0.5)));
        let needed = rivals.iter().map(|rival| rival.2 / step.lead(0.5)).fold(of_tie, f64::min);
        let used = std::mem::replace(&mut self.precision, Self::bounded(state, needed));
        if self.precision < TOO_COARSE * used {
            return Err(Setback::Repeat);
        }
        // The tie fixes the lengths at every node. So their error in between lasts only if an event
        // ends the step there, and otherwise merely bends the paths.
        let weight = if step.until < 1.0 { 1.0 } else { state.weight(step.longest_advance()) };
        let of_lengths = step
            .strides
            .iter()
            .map(|stride| weight * state.share_of_goal(stride.pace.error()) / state.allowance);
        let of_rivals = rivals.iter().map(|(_, excess, precision)| excess.error() / precision);
        Ok(of_lengths.chain(of_rivals).fold(0.0, f64::max))
    }

    fn accept(&mut self, _: &State, step: &mut Step) {
        if let Some((_, influence, _)) = self.last_influence.take() {
            self.tie.influence = influence;
        }
        let speed = |place: usize| step.strides[place].motion.advance.slope().at(step.until);
        let fastest = (0..step.strides.len()).max_by(|&a, &b| speed(a).total_cmp(&speed(b)));
        let pilot = self.tie.pilot;
        let has_kinked = self.tie.root_terms[pilot] != 0.0 && step.clock.root == 0.0;
        let margin = if has_kinked { 1.0 } else { OUTPACED };
        self.tie.pilot = fastest.filter(|&own| speed(own) > margin * speed(pilot)).unwrap_or(pilot);
    }

    fn inspect(&mut self, state: &mut State, elastic: &mut Elastic) -> Result<(), SolveError> {
        self.twins.check(state, elastic, &self.tie.fronts)
    }
}

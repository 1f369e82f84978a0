//! The critical law: only the fronts with the largest rank K advance.
//!
//! ```text
//! ds_i/dt ≥ 0,      K_i ≤ K_max,      (K_max − K_i)·ds_i/dt = 0.
//! ```
//!
//! Between two events a fixed [`Tie`] advances. At every node, the paces of its fronts add up to the
//! time and make their ranks equal. A front rests where its length has its maximum, and one at rest
//! starts where its rank reaches that of the tie.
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
use crate::polynomial::{Polynomial, SAMPLES, crossing, first_crossing, nodes};
use crate::record::Record;
use crate::round::Round;
use crate::setback::Setback;
use crate::state::State;
use crate::trend::Trend;
use crack_bem::SolveError;
use nalgebra::{DMatrix, DVector};
use std::sync::Arc;

/// Ranks that agree to this share are tied. They are told apart with solves of the second error.
const TIED: f64 = 1e-8;
const FINEST_PRECISION: f64 = 3e-10;
/// The error of a solve, as a share of the precision that K needs.
const SOLVER_SHARE: f64 = 0.3;
/// A step is solved again if K turns out to need this share of the precision that it had.
const TOO_COARSE: f64 = 0.2;
/// A difference of K is sure once the precision is this share of it.
const SURE: f64 = 0.1;
/// A front that seemed to start, but whose K does not gain, needs this many times the gain next time.
const DOUBT: f64 = 4.0;
/// The Jacobian is found anew once a length has changed by this share of the step.
const STALE: f64 = 0.3;
/// The term c·√s goes as the square of a kink, so it is lost in noise below this many radians.
const SLIGHTEST_KINK: f64 = 3e-3;

#[derive(Debug)]
pub(super) struct Critical {
    tie: Tie,
    /// For each front, the ratio of its rank to the tie's that counts as level. It differs from 1
    /// by the error with which the last event was found, which no front could make up at once. The
    /// difference fades over about the first step.
    biases: Vec<f64>,
    /// For each front, how fast its K parted from another's when it was last in a tie.
    stiffnesses: Vec<f64>,
    /// The relative precision that K needs.
    precision: f64,
    /// For each front, the factor on the gain that it needs to start.
    doubts: Vec<f64>,
    /// For each front, its length when it last kinked.
    kinks: Vec<Option<f64>>,
    /// ∂K_i/∂ψ_j at the start of the step.
    first_influence: DMatrix<f64>,
    /// The same at the end of the step with this clock, and the paces for which it was found.
    last_influence: Option<(Clock, DMatrix<f64>, DVector<f64>)>,
    /// The precision that a coarser run needed in this episode, in allowances, up to each root.
    foreseen: Vec<(f64, f64)>,
    twins: TwinWatch,
}

impl Critical {
    pub(super) fn new(state: &State, guide: Option<&Record>) -> Self {
        Self {
            tie: Tie::default(),
            biases: vec![1.0; state.fronts.len()],
            stiffnesses: vec![0.0; state.fronts.len()],
            precision: state.allowance,
            doubts: vec![1.0; state.fronts.len()],
            kinks: vec![None; state.fronts.len()],
            first_influence: DMatrix::zeros(0, 0),
            last_influence: None,
            foreseen: Vec::new(),
            twins: TwinWatch::new(guide),
        }
    }

    /// How far the rank of a front is ahead of the tie's, at each node of a step.
    fn excesses(&self, front: usize, clock: &Clock, nodes: &[f64], ranks: &[Vec<f64>]) -> Vec<f64> {
        let excess = |(&x, ranks): (&f64, &Vec<f64>)| {
            let left = (-self.tie.time(clock.root_at(x)) / self.tie.unit).exp();
            let level = |&front: &usize| ranks[front] / (1.0 + left * (self.biases[front] - 1.0));
            level(&front)
                - self.tie.fronts.iter().map(level).sum::<f64>() / self.tie.fronts.len() as f64
        };
        nodes.iter().zip(ranks).map(excess).collect()
    }

    /// Takes the precision that a coarser run needed just after the root `v`.
    fn foresee(&mut self, state: &State, v: f64) {
        if let Some((_, share)) = self.foreseen.iter().find(|(last_root, _)| *last_root > 1.1 * v) {
            self.precision = Self::bounded(state, share * state.allowance);
        }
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
            let all = self.excesses(front, &step.clock, &step.nodes, &step.ranks);
            let excesses = || all.iter().copied();
            let (least, most) =
                (excesses().fold(f64::MAX, f64::min), excesses().fold(f64::MIN, f64::max));
            let slope = ((most - least) / advance).max(self.stiffnesses[front]);
            let for_its_zero = state.allowance * (slope / state.share_of_goal(1.0)).min(lead);
            let precision = for_its_zero.max(-SURE * most).max(Self::bounded(state, 0.0) * lead);
            (front, Polynomial::through(&step.nodes, excesses()), precision)
        };
        state.live().filter(|&front| step.stride(front).is_none()).map(rival).collect()
    }

    /// The precision that the lengths of the tied fronts need, given ∂K_i/∂ψ_j.
    fn precision_of_tie(&self, state: &State, influence: &DMatrix<f64>) -> f64 {
        let stiffnesses = Transfers::new(influence).stiffnesses();
        let softest = stiffnesses
            .last()
            .map_or(f64::INFINITY, |own| own / (state.share_of_goal(1.0) * state.lead()));
        if self.tie.decided < stiffnesses.len() { 0.0 } else { state.allowance * softest }
    }

    /// Finds ∂K_i/∂ψ_j at the end of the step, unless it is known for nearly these paces. Returns
    /// whether it did.
    fn renew_influence(
        &mut self,
        round: &Round,
        elastic: &mut Elastic,
    ) -> Result<bool, SolveError> {
        let paces = each(round.strides, |_, stride| stride.pace.at(1.0));
        let is_known = self.last_influence.as_ref().is_some_and(|(clock, _, known)| {
            *clock == round.clock && (known - &paces).amax() <= STALE * self.duration(clock)
        });
        if !is_known {
            let mut influence = round.influence(elastic, round.snapshots.len())?;
            for ((mut column, stride), gauge) in
                influence.column_iter_mut().zip(round.strides).zip(&self.tie.gauges)
            {
                let length = stride.from + stride.motion.length(1.0);
                column *= round.nudge / (gauge.pace(length + round.nudge) - gauge.pace(length));
            }
            self.last_influence = Some((round.clock, influence, paces));
        }
        Ok(!is_known)
    }

    /// What a step adds to the sum of the paces.
    fn duration(&self, clock: &Clock) -> f64 {
        self.tie.time(clock.root_at(1.0)) - self.tie.time(clock.root)
    }

    /// ∂K_i/∂ψ_j at the parameter `x` of the step.
    fn influence_at(&self, x: f64) -> DMatrix<f64> {
        let first = &self.first_influence;
        self.last_influence.as_ref().map_or_else(
            || first.clone(),
            |(clock, last, _)| {
                first
                    + (last - first)
                        * (self.duration(&Clock { width: x * clock.width, ..*clock })
                            / self.duration(clock))
            },
        )
    }

    /// Where a tied front rests: at the maximum of its length, if it would then retreat.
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
        let rank =
            |&front: &usize| (front, step.of_ranks(|ranks| ranks[front] / self.biases[front]));
        let excesses: Vec<(usize, Polynomial)> = self.tie.fronts.iter().map(rank).collect();
        let last = |x: f64| excesses.iter().min_by(|a, b| a.1.at(x).total_cmp(&b.1.at(x)));
        let lags = |x: f64| {
            let behind = last(x).map_or(0.0, |last| last.1.at(x));
            excesses.iter().any(|(_, own)| own.at(x) - behind > TIED * step.lead(x))
        };
        let x = first_crossing(lags, lags)?;
        Some((x, Turnover::Rests(last(x)?.0)))
    }
}

/// A value for each stride, which is found from its place and itself.
fn each(strides: &[Stride], value: impl Fn(usize, &Stride) -> f64) -> DVector<f64> {
    DVector::from_fn(strides.len(), |place, _| value(place, &strides[place]))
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
        let went_on = level.clone();
        level.extend(starting);
        level.retain(|&front| state.fronts[front].is_live);
        let mut candidates = self.leaders(state, elastic, &level)?;
        candidates.extend(level);
        candidates.sort_unstable();
        candidates.dedup();
        if candidates.len() > 1 {
            candidates.retain(|&front| turnover != Some(Turnover::Rests(front)));
        }
        for &front in candidates.iter().filter(|front| !went_on.contains(front)) {
            if state.fronts[front].departure().angle.abs() > SLIGHTEST_KINK {
                self.kinks[front] = Some(state.fronts[front].length);
            }
        }
        let (tie, stiffnesses) = Tie::among(state, elastic, &candidates, &self.kinks)?;
        if let Some(front) = starting {
            self.doubts[front] =
                if tie.fronts.contains(&front) { 1.0 } else { DOUBT * self.doubts[front] };
        }
        candidates.iter().zip(stiffnesses).for_each(|(&front, own)| self.stiffnesses[front] = own);
        let ranks = state.ranks();
        let level =
            tie.fronts.iter().map(|&front| ranks[front]).sum::<f64>() / tie.fronts.len() as f64;
        for (front, bias) in self.biases.iter_mut().enumerate() {
            let ratio = ranks[front] / level;
            *bias = if tie.fronts.contains(&front) { ratio } else { ratio.max(1.0) };
        }
        self.first_influence = tie.expected_influence(&DVector::zeros(tie.fronts.len()));
        (self.tie, self.last_influence) = (tie, None);
        self.twins.check(state, elastic, &self.tie.fronts)
    }

    fn adopt(&mut self, state: &State, steps: &[Arc<Step>]) -> Vec<Trend> {
        let trends = steps.iter().map(|step| self.tie.trend(&steps[0], step));
        let trends: Vec<Trend> = trends.take_while(|trend| trend.clock.width > 0.0).collect();
        self.foreseen = trends
            .iter()
            .zip(steps)
            .map(|(trend, step)| (trend.last_root(), step.solver_share / SOLVER_SHARE))
            .collect();
        self.foresee(state, 0.0);
        trends
    }

    fn advancing(&self, _: &State) -> Vec<usize> {
        self.tie.fronts.clone()
    }

    fn guess(&self, state: &State, clock: &Clock, front: usize, trend: Option<&[f64]>) -> Vec<f64> {
        let place = self.tie.fronts.binary_search(&front).unwrap_or_default();
        let start = self.tie.gauges[place].pace(state.fronts[front].length);
        match trend.filter(|_| self.tie.decided > 0) {
            Some(trend) => trend.iter().map(|change| start + change).collect(),
            None => {
                let expected =
                    |x: f64| self.tie.expected_paces(self.tie.time(clock.root_at(x)))[place];
                let first = expected(0.0);
                state.nodes.iter().map(|&x| start + (expected(x) - first)).collect()
            }
        }
    }

    fn motion(
        &self,
        state: &State,
        _: &Clock,
        front: usize,
        turn: Polynomial,
        pace: &Polynomial,
    ) -> Option<Motion> {
        let gauge = self.tie.gauges[self.tie.fronts.binary_search(&front).ok()?];
        // A length is at most the square of a pace.
        let (twice, start) = (nodes(2 * (state.nodes.len() - 1)), pace.at(0.0));
        let advance =
            Polynomial::through(&twice, twice.iter().map(|&x| gauge.advance(start, pace.at(x))));
        let least = if self.tie.fronts.len() > 1 { state.shortest_piece() } else { 0.0 };
        Some(Motion::with_advance(&state.nodes, turn, advance, least))
    }

    fn corrections(
        &mut self,
        round: &Round,
        elastic: &mut Elastic,
    ) -> Result<Corrections, Setback> {
        let (state, strides, clock) = (round.state, round.strides, round.clock);
        let mut values = vec![vec![Correction::default(); round.snapshots.len()]; strides.len()];
        if self.tie.decided == 0 {
            return Ok(Corrections { values, is_new_rule: false });
        }
        let is_new_rule = self.renew_influence(round, elastic)?;
        let excesses: Vec<Vec<f64>> = strides
            .iter()
            .map(|own| self.excesses(own.front, &clock, &state.nodes, round.ranks))
            .collect();
        for (node, &x) in state.nodes.iter().enumerate().skip(1) {
            let (influence, gains) =
                (self.influence_at(x), each(strides, |_, own| own.pace.at(x) - own.pace.at(0.0)));
            let missing = self.duration(&Clock { width: x * clock.width, ..clock }) - gains.sum();
            let shared = gains.abs() * (missing / gains.abs().sum());
            // A tip that is asked to retreat cannot, so its effect on K is continued linearly.
            let unmade = each(strides, |place, own| {
                own.pace.at(x) - self.tie.gauges[place].pace(own.from + own.motion.length(x))
            });
            let levels =
                each(strides, |place, _| excesses[place][node]) + &influence * (unmade + &shared);
            let changes = Transfers::new(&influence).balance(&levels, self.tie.decided) + shared;
            if changes.amax() > self.duration(&clock).max(0.1 * self.tie.unit) {
                return Err(Setback::Shorten((0.8 * x).clamp(0.3, 0.6)));
            }
            for (own, &change) in values.iter_mut().zip(&changes) {
                own[node - 1] = Correction { change, weight: state.share_of_goal(1.0) };
            }
        }
        Ok(Corrections { values, is_new_rule })
    }

    fn first_turnover(&self, state: &State, step: &Step) -> Option<(f64, Turnover)> {
        let tied = step.strides.iter().filter(|_| self.tie.decided > 0);
        let rests = tied
            .filter_map(|stride| Some((Self::rest(state, stride)?, Turnover::Rests(stride.front))));
        let starts =
            self.rivals(state, step).into_iter().filter_map(|(front, excess, precision)| {
Some((Self::start(&excess, self.doubts[front] * precision)?, Turnover::Starts(front)))
            });
        let is_neutral = self.tie.decided == 0 && self.tie.fronts.len() > 1;
        let lag = is_neutral.then(|| self.lag(step)).flatten();
        rests.chain(starts).chain(lag).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn error(&mut self, state: &State, step: &Step) -> Result<f64, Setback> {
        let rivals = self.rivals(state, step);
        let of_tie = self.precision_of_tie(state, &self.influence_at(step.until.max(0.5)));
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

    fn accept(&mut self, state: &State, step: &mut Step) {
        step.solver_share = self.solver_error(state) / state.allowance;
        self.foresee(state, step.clock.root_at(step.until));
        if let Some((_, influence, _)) = self.last_influence.take() {
            self.first_influence = influence;
        }
    }

    fn inspect(&mut self, state: &mut State, elastic: &mut Elastic) -> Result<(), SolveError> {
        self.twins.check(state, elastic, &self.tie.fronts)
    }
}

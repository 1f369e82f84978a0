//! The fronts that lead at an event, and how they go on from there.

use super::probe::Probe;
use super::shares::{Transfers, rates, tied_rates};
use crate::elastic::Elastic;
use crate::round::nudge;
use crate::state::State;
use crate::surroundings::Surroundings;
use crack_bem::SolveError;
use nalgebra::{DMatrix, DVector};

/// A probe's solves have at most this relative error, and at least the second.
const PROBE_ERRORS: [f64; 2] = [1e-6, 1e-11];
/// A stiffness is known once it is this many times the noise of the differences that give it.
const ABOVE_NOISE: f64 = 10.0;
/// A transfer is neutral below this stiffness, in K over the distance over which K changes.
const NEUTRAL: f64 = 1e-6;
/// The term c·√s goes as the square of the kink, so below this many radians it is lost in noise.
const SLIGHTEST_KINK: f64 = 1e-3;

/// Fronts that advance together. With J and c as [`Probe`] defines them, all vectors and matrices
/// are in the order of `fronts`.
#[derive(Debug, Default)]
pub(super) struct Tie {
    pub fronts: Vec<usize>,
    /// The place of the front whose length is the time.
    pub pilot: usize,
    /// J at the start of the step.
    pub influence: DMatrix<f64>,
    /// c, where it matters, and otherwise zero.
    pub root_terms: Vec<f64>,
    /// The number of transfers that are not neutral.
    pub decided: usize,
    /// Just after the event, each length is a·v + b·v², where v² is the pilot's. These are a and b.
    pub onsets: Vec<[f64; 2]>,
}

impl Tie {
    pub(super) fn alone(front: usize) -> Self {
        let (influence, onsets) = (DMatrix::zeros(1, 1), vec![[0.0, 1.0]]);
        Self { fronts: vec![front], pilot: 0, influence, root_terms: vec![0.0], decided: 0, onsets }
    }

    /// The fronts among the tied `candidates` that advance. The `starting` one does. Also gives,
    /// for each candidate, how strongly its K parts from that of another as either advances.
    pub(super) fn among(
        state: &mut State,
        elastic: &mut Elastic,
        candidates: &[usize],
        starting: Option<usize>,
    ) -> Result<(Self, Vec<f64>), SolveError> {
        let (probe, neutral) = sharp_probe(state, elastic, candidates)?;
        let stiffnesses: Vec<f64> =
            (0..candidates.len()).map(|own| stiffness(&probe.secants, own)).collect();
        // What happens within a negligible length decides nothing.
        let short = state.negligible_length().min(probe.advance);
        let root_term = |(place, &front): (usize, &usize)| {
            let departure = state.fronts[front].departure();
            let term = probe.root_term(place, departure.k_i);
            let matters = term.abs() / short.sqrt() > 0.1 * stiffnesses[place];
            if departure.angle.abs() > SLIGHTEST_KINK && matters { term } else { 0.0 }
        };
        let root_terms =
            DVector::from_iterator(candidates.len(), candidates.iter().enumerate().map(root_term));
        let roots = DMatrix::from_diagonal(&root_terms);
        let influence = &probe.secants - &roots / (3.0 * probe.advance.sqrt());
        let tips: Vec<f64> =
            candidates.iter().map(|&front| state.fronts[front].poses.len() as f64).collect();
        let starting = candidates.iter().position(|&front| Some(front) == starting);
        let rates = rates(&(&influence + roots / short.sqrt()), &tips, starting, neutral);
        let chosen: Vec<usize> = (0..rates.len()).filter(|&place| rates[place] > 0.0).collect();
        // The other lengths are smooth in the root of the length of a front that has kinked, but
        // its own length is not smooth in the root of theirs.
        let claim = |own: usize| (root_terms[chosen[own]].abs(), rates[chosen[own]]);
        let pilot =
            (0..chosen.len()).reduce(|best, own| if claim(own) > claim(best) { own } else { best });
        let pilot = pilot.ok_or(SolveError::IllConditioned)?;
        let mut tie = Self {
            fronts: chosen.iter().map(|&place| candidates[place]).collect(),
            pilot,
            influence: influence.select_rows(&chosen).select_columns(&chosen),
            root_terms: chosen.iter().map(|&place| root_terms[place]).collect(),
            decided: 0,
            onsets: chosen
                .iter()
                .map(|&place| [0.0, rates[place] / rates[chosen[pilot]]])
                .collect(),
        };
        tie.find_onsets(probe.advance, neutral);
        Ok((tie, stiffnesses))
    }

    /// Counts the decided transfers. If only the pilot has kinked, it also finds the onsets that
    /// keep the tie in both powers of v.
    fn find_onsets(&mut self, advance: f64, neutral: f64) {
        let count = self.fronts.len();
        let transfers = Transfers::new(&self.with_kinks(&self.influence, |_| advance), self.pilot);
        self.decided = transfers.decided(neutral);
        if (0..count).all(|place| place == self.pilot || self.root_terms[place] == 0.0) {
            let first =
                transfers.balance(&DVector::from_column_slice(&self.root_terms), self.decided);
            let second = tied_rates(&self.influence, self.pilot, neutral);
            self.onsets = first.iter().zip(&second).map(|(&a, &b)| [a, b]).collect();
        }
    }

    /// `influence` with the slope of c·√s added, where each front has the given `length`.
    pub(super) fn with_kinks(
        &self,
        influence: &DMatrix<f64>,
        length: impl Fn(usize) -> f64,
    ) -> DMatrix<f64> {
        let slope = |place: usize, _| 0.5 * self.root_terms[place] / length(place).sqrt();
        influence + DMatrix::from_diagonal(&DVector::from_fn(self.fronts.len(), slope))
    }
}

/// The least, over the other fronts, of how fast the difference of K changes as either advances.
fn stiffness(influence: &DMatrix<f64>, own: usize) -> f64 {
    let parting = |a: usize, b: usize| (influence[(a, a)] - influence[(b, a)]).abs();
    let others = (0..influence.nrows()).filter(|&other| other != own);
    others.map(|other| parting(own, other) + parting(other, own)).fold(f64::INFINITY, f64::min)
}

/// A probe that is fine enough to tell whether the fronts part, and the stiffness that is neutral.
fn sharp_probe(
    state: &mut State,
    elastic: &mut Elastic,
    fronts: &[usize],
) -> Result<(Probe, f64), SolveError> {
    let scale = Surroundings::new(state).smallest_scale(fronts.iter().copied());
    let finest = PROBE_ERRORS[1].max(state.problem.finest_solve);
    let mut error = PROBE_ERRORS[0].min(0.1 * state.allowance).max(finest);
    loop {
        state.refresh(elastic, error)?;
        let groups: Vec<_> = fronts.iter().map(|&front| state.fronts[front].starts()).collect();
        let (advance, twice_center) = (nudge(error, scale), state.problem.symmetry.twice_center);
        let probe = Probe::new(state, elastic, &groups, [advance, error], twice_center)?;
        let noise = ABOVE_NOISE * error * state.lead() / advance;
        if error <= finest || (0..fronts.len()).all(|own| stiffness(&probe.secants, own) > noise) {
            let neutral = if error <= finest { noise } else { 0.0 };
            return Ok((probe, neutral.max(NEUTRAL * state.lead() / scale)));
        }
        error = (1e-3 * error).max(finest);
    }
}

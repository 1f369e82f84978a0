//! The critical law: tied tips advance at the rates that keep their K_I equal.

use super::collocation::{Guess, Round, Setback, Solved, Steering};
use super::{FINEST_SOLVE, March, Tip};
use crate::error::Warning;
use crate::plan::Law;
use crate::polynomial::Polynomial;
use crate::shares::Influence;
use nalgebra::DVector;

/// The error of a solve under this law, in allowances, before any tie asks for less.
pub(super) const SOLVER_SHARE: f64 = 0.1;
/// The same, once a tie has failed to start.
const TIGHT_SOLVER_SHARE: f64 = 0.003;
/// From this allowance up, a tie that a tip has joined mostly makes the usual first step.
const WHOLE_JOIN: f64 = 1e-4;
/// Finite differences of the finest solves resolve no smaller stiffness, per length of a crack.
const FINEST_STIFFNESS: f64 = 1e-5;
/// ln K_I of tips that a symmetry ties differs by no more than this.
const EXACT_TIE: f64 = 3e-13;
/// A tied tip comes to rest once all that it would still advance is below this share of the
/// allowance times the length.
const LAST_ADVANCE: f64 = 0.3;
/// A step covers at most this share of the way to where a tied tip's rate would vanish. The path
/// curls ever more tightly there, and cannot be continued past it.
const APPROACH: f64 = 0.8;
/// A tip at rest within this share of the lead may take it within a step.
const RIVAL: f64 = 0.8;

impl March<'_> {
    /// The numbers of the tips that the critical law moves.
    pub(super) fn tied(&self) -> impl Iterator<Item = usize> + Clone {
        self.live().filter(|&tip| self.tips[tip].share > 0.0)
    }

    /// Decides which of the leading tips advance, and with what shares.
    pub(super) fn choose_ties(&mut self, leaving: &[usize]) -> Result<(), Setback> {
        let window = if self.steps.is_empty() {
            self.problem.tolerance
        } else {
            self.problem.tolerance.max(3.0 * self.allowance)
        };
        let others = self.live().filter(|tip| !leaving.contains(tip));
        let lead = others.clone().map(|tip| self.tips[tip].rank()).fold(0.0, f64::max);
        let leading: Vec<usize> =
            others.filter(|&tip| self.tips[tip].rank() >= lead * (1.0 - window)).collect();
        let leading = self.with_twins(&leading);
        self.solver_error = (self.solver_share * self.allowance).max(FINEST_SOLVE);
        let found = match self.groups(leading.iter().copied()).len() {
            0 => return Err(Setback::Shorten(0.0)),
            1 => self
                .renew_intensities()
                .map(|()| vec![1.0 / leading.len() as f64; leading.len()])?,
            _ => {
                let mut influence = self.probe(&leading)?;
                if self.sharpen(&influence) {
                    influence = self.probe(&leading)?;
                }
                influence.shares(self.neutral())
            }
        };
        self.tips.iter_mut().for_each(|tip| tip.share = 0.0);
        leading.iter().zip(found).for_each(|(&tip, share)| self.tips[tip].share = share);
        self.tips.iter_mut().for_each(|tip| tip.moving &= tip.share > 0.0);
        self.set_levels(|_| true);
        self.decided = self.tips.len();
        self.check_near_ties();
        Ok(())
    }

    /// The rate of ln K_I, per length, that stays within the tolerance over the whole growth. A
    /// transfer of length that is less stiff than this leaves the tie as it is.
    fn neutral(&self) -> f64 {
        (self.problem.tolerance / self.problem.plan.length)
            .max(FINEST_STIFFNESS / self.problem.longest)
    }

    /// Makes the solves as precise as a tie with this influence needs: an error of K moves its tips
    /// by that error over the stiffness. Returns whether they have become much more precise.
    fn sharpen(&mut self, influence: &Influence) -> bool {
        let length = self.problem.plan.length;
        let softest = influence
            .stiffnesses()
            .last()
            .map_or(f64::INFINITY, |stiffness| stiffness.max(self.neutral()));
        let scale = self.problem.longest + self.longest_path();
        // The second bound keeps the finite differences' own error below that stiffness.
        let needed = (self.solver_share * self.allowance * (3.0 * softest * length).min(1.0))
            .min(0.01 * (softest * scale).powi(2));
        let before = std::mem::replace(&mut self.solver_error, needed.max(FINEST_SOLVE));
        self.solver_error < 0.05 * before
    }

    /// The share of the usual first step that a tie can make if a tip has just joined it. That tip's
    /// K_I goes as √s after its kink, which the others' do not, so the error falls only as s^(3/2).
    pub(super) fn share_for_joining(&self) -> f64 {
        let moving = self.tied().filter(|&tip| self.tips[tip].moving).count();
        let is_joined = 0 < moving && moving < self.tied().count();
        if is_joined { (self.allowance / WHOLE_JOIN).powf(2.0 / 3.0).min(1.0) } else { 1.0 }
    }

    /// Makes the solves of a tie more precise until it has made a step. Returns whether it has.
    pub(super) fn tighten_ties(&mut self) -> bool {
        self.tied().count() > 1
            && std::mem::replace(&mut self.solver_share, TIGHT_SOLVER_SHARE) > TIGHT_SOLVER_SHARE
    }

    /// A guess of the root of a tied tip's length since the last event, at each node.
    pub(super) fn guess_roots(&self, index: usize) -> Vec<f64> {
        let tip = &self.tips[index];
        let start = (tip.trail.length() - tip.length_at_event).max(0.0).sqrt();
        let change = |x: f64| {
            tip.pace_trend.as_ref().map_or(tip.share.sqrt() * x * self.clock.width, |trend| {
                trend.change(&self.clock, x)
            })
        };
        self.nodes.iter().map(|&x| start + change(x)).collect()
    }

    /// For each mover, the change of that root at each node after the first.
    pub(super) fn root_updates(
        &mut self,
        round: &Round,
        steering: &mut Steering,
    ) -> Result<Vec<Vec<f64>>, Setback> {
        let count = round.guesses.len();
        let levels = |march: &Self, node: usize| {
            let level = |guess: &Guess| {
                round.ranks[guess.tip][node].abs().ln() - march.tips[guess.tip].level
            };
            DVector::from_iterator(count, round.guesses.iter().map(level))
        };
        let spread = (1..self.nodes.len())
            .map(|node| levels(self, node))
            .map(|levels| levels.max() - levels.min())
            .fold(0.0, f64::max);
        // Twins keep their tie of themselves, and so may others, which spares the influences.
        let has_choice = self.groups(round.guesses.iter().map(|guess| guess.tip)).len() > 1;
        if steering.influences.is_none() && has_choice && spread > EXACT_TIE {
            let found = self.influences(round)?;
            let last = &found[found.len() - 1];
            if self.sharpen(last) {
                return Err(Setback::Shorten(1.0));
            }
            for (guess, own) in round.guesses.iter().zip(last.matrix.diagonal().iter()) {
                self.tips[guess.tip].sensitivity = own.abs();
            }
            self.decided = last.decided(self.neutral());
            steering.sensitivities = found
                .iter()
                .map(|influence| influence.matrix.diagonal().abs().data.into())
                .collect();
            (steering.influences, steering.has_changed) = (Some(found), true);
        }
        let (mut updates, mut is_large, mut retreating) = (vec![Vec::new(); count], false, None);
        for node in 1..self.nodes.len() {
            let roots = DVector::from_fn(count, |mover, _| round.guesses[mover].pace[node]);
            // The lengths add up to the time, and the tips are as far from their tie as before.
            let missing = self.clock.root_at(self.nodes[node]).powi(2) - roots.norm_squared();
            let mut lengthenings = roots.map(|root| missing * root * root / roots.norm_squared());
            if let Some(influences) = &steering.influences {
                let influence = &influences[node - 1];
                lengthenings += influence.balance(
                    &(levels(self, node) + &influence.matrix * &lengthenings),
                    self.decided,
                );
            }
            for ((update, guess), lengthening) in
                updates.iter_mut().zip(round.guesses).zip(lengthenings.iter())
            {
                // Newton's method on the root, which may lose most of its advance but not all.
                let (advance, wanted) =
                    (guess.pace[node] - guess.pace[0], 0.5 * lengthening / guess.pace[node]);
                let change = wanted.clamp(
                    -0.9 * advance,
                    (4.0 * advance).max(0.2 * self.nodes[node] * self.clock.width),
                );
                is_large |= change.abs() > 0.15 * guess.pace[node]
                    && lengthening.abs() > self.last_advance();
                if node + 1 == self.nodes.len() && wanted < -advance {
                    retreating = Some(guess);
                }
                update.push(change);
            }
        }
        steering.retreats = retreating.map_or(0, |_| steering.retreats + 1);
        if let Some(guess) = retreating.filter(|_| steering.retreats > 2) {
            return Err(self.retreat_of(guess.tip));
        }
        if is_large {
            (steering.influences, steering.has_changed) = (None, true);
        }
        Ok(updates)
    }

    /// What to do about a tip that would retreat within this step.
    fn retreat_of(&self, tip: usize) -> Setback {
        let roots = self.guess_roots(tip);
        let expected = roots[roots.len() - 1].powi(2) - roots[0].powi(2);
        if expected < self.last_advance() { Setback::Rest(tip) } else { Setback::Shorten(0.4) }
    }

    /// Mends guesses in which a tied tip retreats from one node to the next, and refuses `converged`
    /// ones in which it does so anywhere by more than a trifle.
    pub(super) fn keep_advancing(
        &self,
        guesses: &mut [Guess],
        converged: bool,
    ) -> Result<(), Setback> {
        for Guess { tip, pace, .. } in
            guesses.iter_mut().filter(|_| self.problem.plan.law == Law::Critical)
        {
            let root = Polynomial::through(&self.nodes, pace.iter().copied());
            let lengths: Vec<f64> = (0..=32)
                .map(|i| root.at(f64::from(i) / 32.0))
                .map(|root| root * root.abs())
                .collect();
            let lost: f64 = lengths.windows(2).map(|pair| (pair[0] - pair[1]).max(0.0)).sum();
            if converged && lost > 0.1 * self.last_advance() {
                return Err(self.retreat_of(*tip));
            }
            let rise = pace
                .iter()
                .map(|root| (root - pace[0]).abs())
                .fold(1e-4 * self.clock.width, f64::max);
            for node in 1..pace.len() {
                let least = 0.005 * rise * (self.nodes[node] - self.nodes[node - 1]);
                pace[node] = pace[node].max(pace[node - 1] + least);
            }
        }
        Ok(())
    }

    pub(super) fn last_advance(&self) -> f64 {
        LAST_ADVANCE * self.allowance * self.problem.plan.length
    }

    /// Where the tie left a choice its tips have drifted, and it is held as it now stands.
    pub(super) fn accept_drift(&mut self) {
        let independent = self.groups(self.tied()).len();
        if self.decided + 1 < independent {
            self.set_levels(|tip| tip.share > 0.0);
            self.check_near_ties();
        }
    }

    /// Warns once if only the tolerance makes two tips tied.
    fn check_near_ties(&mut self) {
        let by_level = |a: &usize, b: &usize| self.tips[*a].level.total_cmp(&self.tips[*b].level);
        let (Some(first), Some(second)) =
            (self.tied().max_by(by_level), self.tied().min_by(by_level))
        else {
            return;
        };
        let difference = self.tips[first].level - self.tips[second].level;
        let is_new =
            !self.warnings.iter().any(|warning| matches!(warning.0, Warning::NearTie { .. }));
        // Tips that tie during growth are level but for the error of finding the moment.
        let noise =
            if self.steps.is_empty() { self.solver_error.max(1e-11) } else { 5.0 * self.allowance };
        if is_new && difference > noise {
            self.warn(Warning::NearTie {
                first: self.tips[first].id,
                second: self.tips[second].id,
                difference,
            });
        }
    }

    /// Sets the level of the `chosen` tips to what it is now.
    fn set_levels(&mut self, chosen: impl Fn(&Tip) -> bool) {
        let logs = self.tied().map(|tip| self.tips[tip].rank().ln());
        let tie = logs.clone().sum::<f64>() / logs.count() as f64;
        for tip in self.tips.iter_mut().filter(|tip| chosen(tip)) {
            let level = tip.rank().ln() - tie;
            tip.level = if tip.share > 0.0 { level } else { level.max(0.0) };
        }
    }

    /// Keeps the next step short of where a tied tip's rate vanishes. Returns those that are there.
    pub(super) fn approach_rests(&mut self) -> Vec<usize> {
        let (mut resting, mut width) = (Vec::new(), self.clock.width);
        for index in self.tied().filter(|_| self.groups(self.tied()).len() > 1) {
            let Some(trend) = &self.tips[index].pace_trend else { continue };
            // A parabola through the step's second half, since the polynomial's own curvature at
            // its end is mostly noise.
            let x = trend.clock.parameter(self.clock.root);
            let [last, middle, first] = [1.0, 0.75, 0.5].map(|share| trend.values.at(share * x));
            let slowing = (2.0 * middle - first - last) / (0.25 * x).powi(2);
            let rate = ((last - middle) / (0.25 * x) - 0.125 * x * slowing).max(0.0);
            if slowing > 0.0 {
                if last * rate * rate / slowing < self.last_advance() {
                    resting.push(index);
                }
                width = width.min(APPROACH * trend.clock.width * rate / slowing);
            }
        }
        self.clock.width = width;
        resting
    }

    /// Warns once if the tie of a converged step is unstable.
    pub(super) fn check_ties(&mut self, round: &Round) -> Result<(), Setback> {
        let warned =
            self.warnings.iter().any(|warning| matches!(warning.0, Warning::UnstableTie { .. }));
        if self.problem.plan.law == Law::Critical && round.movers.len() > 1 && !warned {
            // What would break the tie is not symmetric.
            let is_halved = self.is_symmetric() && self.problem.symmetry.twice_center.is_some();
            let own = if is_halved { Some(self.stage(round.movers, false)?.0) } else { None };
            let stage = own.as_ref().unwrap_or(round.stage);
            let known = stage.solve(
                &self.extensions(round.movers, 1.0),
                round.cuts.last().filter(|_| own.is_none()),
            )?;
            let scale = self.smallest_scale(round.movers.iter().map(|mover| mover.tip));
            let alone: Vec<_> = (0..round.movers.len()).map(|mover| vec![mover]).collect();
            let influence = self.influence(stage, round.movers, &alone, 1.0, &known, scale)?;
            let shortest = round
                .movers
                .iter()
                .map(|mover| mover.motion.length(1.0))
                .fold(f64::INFINITY, f64::min);
            let noise =
                3.0 * self.solver_error.sqrt() / scale + 100.0 * self.solver_error / shortest;
            if let Some([first, second]) = influence.least_stable(noise.max(self.neutral())) {
                let [first, second] =
                    [first, second].map(|mover| self.tips[round.movers[mover].tip].id);
                self.warn(Warning::UnstableTie { first, second, s: self.longest_path() });
            }
        }
        Ok(())
    }

    /// The relative errors of the interpolated K of the tips that may take the lead within a step.
    pub(super) fn errors_of_rivals(&self, solved: &Solved) -> impl Iterator<Item = f64> {
        let least = if self.problem.plan.law == Law::Critical {
            RIVAL * self.lead()
        } else {
            f64::INFINITY
        };
        let rivals = self.live().filter(move |&tip| {
            self.tips[tip].share == 0.0 && solved.ranks[tip].iter().any(|&rank| rank > least)
        });
        rivals.flat_map(|tip| &solved.intensities[tip]).map(|k| k.error() / solved.scale)
    }
}

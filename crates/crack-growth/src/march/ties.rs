//! The critical law: tied tips advance at the rates that keep their K_I equal.

use super::March;
use super::collocation::{Guess, Influences, Round, Setback, Solved};
use crate::error::Warning;
use crate::kink::Kink;
use crate::plan::Law;
use crate::polynomial::Polynomial;
use crate::shares::{balance, least_stable, shares};
use crack_bem::staged::{Extension, Forecast, Stage};
use elastic_core::{Piece, Point};
use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

/// A tip is probed by this many roots of the solver's error times its scale: far above the noise,
/// and far below a step.
const PROBE: f64 = 0.5;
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
        let found = match leading[..] {
            [] => return Err(Setback::Shorten(0.0)),
            [_] => vec![1.0],
            _ => shares(&self.probe(&leading)?),
        };
        self.tips.iter_mut().for_each(|tip| tip.share = 0.0);
        leading.iter().zip(found).for_each(|(&tip, share)| self.tips[tip].share = share);
        let logs = self.tied().map(|tip| self.tips[tip].rank().ln());
        let tie = logs.clone().sum::<f64>() / logs.count() as f64;
        for tip in &mut self.tips {
            tip.moving &= tip.share > 0.0;
            let level = tip.rank().ln() - tie;
            tip.level = if tip.share > 0.0 { level } else { level.max(0.0) };
        }
        Ok(())
    }

    /// How ln K_I of each of `leading` answers a short straight advance of each. It also renews
    /// all K, which the tie will be held to.
    fn probe(&mut self, leading: &[usize]) -> Result<DMatrix<f64>, Setback> {
        let (chains, bodies) = (self.chains(), self.bodies(&[]));
        let scale = |&tip: &usize| {
            self.clearance(&bodies, tip, 1.0, self.problem.lengths[self.tips[tip].id.crack])
        };
        let advance = PROBE
            * self.solver_error.sqrt()
            * leading.iter().map(scale).fold(f64::INFINITY, f64::min);
        let solve = |moved: Option<usize>| {
            let extension = |tip: usize| {
                let (tip, theta) = (&self.tips[tip], self.tips[tip].departure().0);
                Extension {
                    tip: tip.id,
                    piece: Piece::Segment {
                        from: tip.position,
                        to: tip.position + Point::from_polar(advance, theta),
                    },
                }
            };
            let forecast = Forecast {
                extensions: moved.map(extension).into_iter().collect(),
                stations: vec![vec![1.0]],
                twice_center: None,
            };
            let stage =
                Stage::new(&chains, &self.problem.load, 0.03 * self.solver_error, &forecast)?;
            Ok(stage.solve(&forecast.extensions, None)?.intensities)
        };
        let probes: Vec<Option<usize>> =
            std::iter::once(None).chain(leading.iter().copied().map(Some)).collect();
        let results: Vec<Vec<Point>> =
            probes.into_par_iter().map(solve).collect::<Result<_, Setback>>()?;
        self.solves += results.len();
        self.tips.iter_mut().zip(&results[0]).for_each(|(tip, &k)| tip.k = k);
        let log_rank = |probe: usize, tip: usize| {
            Kink::of(results[probe][leading[tip]]).k_i.max(f64::MIN_POSITIVE).ln()
        };
        Ok(DMatrix::from_fn(leading.len(), leading.len(), |tip, moved| {
            (log_rank(moved + 1, tip) - log_rank(0, tip)) / advance
        }))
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
        influences: &mut Option<Influences>,
    ) -> Result<Vec<Vec<f64>>, Setback> {
        let count = round.guesses.len();
        let mut updates = vec![Vec::new(); count];
        let mut is_large = false;
        for node in 1..self.nodes.len() {
            let roots = DVector::from_fn(count, |mover, _| round.guesses[mover].pace[node]);
            let level = |guess: &Guess| {
                round.ranks[guess.tip][node].abs().ln() - self.tips[guess.tip].level
            };
            let levels = DVector::from_iterator(count, round.guesses.iter().map(level));
            // The lengths add up to the time, and the tips are as far from their tie as before.
            let missing = self.clock.root_at(self.nodes[node]).powi(2) - roots.norm_squared();
            let mut lengthenings = roots.map(|root| missing * root * root / roots.norm_squared());
            if influences.is_none() && levels.max() - levels.min() > self.solver_error {
                *influences = Some(self.influences(round)?);
            }
            if let Some(influences) = influences {
                let influence = &influences[node - 1];
                lengthenings += balance(influence, &(levels + influence * &lengthenings));
            }
            for ((update, guess), lengthening) in
                updates.iter_mut().zip(round.guesses).zip(lengthenings.iter())
            {
                // Newton's method on the root, which may lose most of its advance but not all.
                let advance = guess.pace[node] - guess.pace[0];
                let change = (0.5 * lengthening / guess.pace[node])
                    .clamp(-0.7 * advance.abs(), 3.0 * advance.abs());
                is_large |= change.abs() > 0.2 * advance.abs();
                update.push(change);
            }
        }
        if is_large {
            *influences = None;
        }
        Ok(updates)
    }

    /// Refuses a guess in which a tied tip retreats.
    pub(super) fn check_advances(&self, guess: &Guess) -> Result<(), Setback> {
        if self.problem.plan.law != Law::Critical {
            return Ok(());
        }
        let slope = Polynomial::through(&self.nodes, guess.pace.iter().copied()).slope();
        let (first, last) = (guess.pace[0], guess.pace[guess.pace.len() - 1]);
        // A tip that starts with no speed may seem to retreat by a hair at first.
        let from = if self.clock.root == 0.0 { 2 } else { 0 };
        let rises = guess.pace.windows(2).all(|pair| pair[1] > pair[0])
            && (from..=32).all(|i| slope.at(f64::from(i) / 32.0) > 0.0);
        let farthest =
            guess.pace.iter().map(|root| root * root - first * first).fold(0.0, f64::max);
        if rises && last > first {
            Ok(())
        } else if farthest < self.last_advance() && self.tied().count() > 1 {
            Err(Setback::Rest(guess.tip))
        } else {
            Err(Setback::Shorten(0.5))
        }
    }

    fn last_advance(&self) -> f64 {
        LAST_ADVANCE * self.allowance * self.problem.plan.length
    }

    /// Keeps the next step short of where a tied tip's rate vanishes. Returns those that are there.
    pub(super) fn approach_rests(&mut self) -> Vec<usize> {
        let (mut resting, mut width) = (Vec::new(), self.clock.width);
        for index in self.tied().filter(|_| self.tied().count() > 1) {
            let Some(trend) = &self.tips[index].pace_trend else { continue };
            let (x, slope) = (trend.clock.parameter(self.clock.root), trend.values.slope());
            let (rate, slowing) = (slope.at(x), -slope.slope().at(x));
            if slowing > 0.0 {
                if trend.values.at(x) * rate * rate / slowing < self.last_advance() {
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
            let influence = self.influence(round, round.cuts.len() - 1)?;
            let shortest = round
                .movers
                .iter()
                .map(|mover| mover.motion.length(1.0))
                .fold(f64::INFINITY, f64::min);
            // The solves that the influences come from differ by a few per cent of a step.
            let noise = 30.0 * self.solver_error / shortest;
            if let Some([first, second]) = least_stable(&influence, noise) {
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
        let rivals =
            self.live().filter(move |&tip| solved.ranks[tip].iter().any(|&rank| rank > least));
        rivals.flat_map(|tip| &solved.intensities[tip]).map(|k| k.error() / solved.scale)
    }
}

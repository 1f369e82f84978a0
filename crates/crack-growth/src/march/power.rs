//! The power law: each tip's share of the growth is in proportion to a power of its K_I.

use super::March;
use super::collocation::{Guess, Round, Setback, Solved, Steering};
use crate::plan::Law;
use crate::polynomial::Polynomial;
use crate::shares::Influence;
use nalgebra::{DMatrix, DVector};

/// A tip may wait until it is owed this share of the allowance times the length. Its step would
/// otherwise be so short that the mesh around it cost more than all the rest.
const SAVINGS: f64 = 0.15;
/// Above this exponent the rates answer the lengths so sharply that they need Newton's method,
/// which costs a round of solves for each moving tip.
const STIFF_EXPONENT: f64 = 12.0;
const MOST_STIFF_TIPS: usize = 12;
/// The log of a share that no run could notice. It keeps the logs finite.
const NEGLIGIBLE: f64 = -200.0;

impl March<'_> {
    /// ln ds/dt of every tip, given the K_I of each. It is −∞ for those that may not advance.
    pub(super) fn log_rates(&self, exponent: f64, rank: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut logs = vec![f64::NEG_INFINITY; self.tips.len()];
        self.live()
            .for_each(|tip| logs[tip] = exponent * rank(tip).abs().max(f64::MIN_POSITIVE).ln());
        let top = logs.iter().copied().fold(f64::MIN, f64::max);
        let total = top + logs.iter().map(|log| (log - top).exp()).sum::<f64>().ln();
        self.live().for_each(|tip| logs[tip] = (logs[tip] - total).max(NEGLIGIBLE));
        logs
    }

    /// ln ds/dt of every live tip over a solved step. Empty under the other laws.
    pub(super) fn log_rate_curves(&self, solved: &Solved) -> Vec<(usize, Polynomial)> {
        let Law::Power { exponent } = self.problem.plan.law else { return Vec::new() };
        let logs: Vec<Vec<f64>> = (0..self.nodes.len())
            .map(|node| self.log_rates(exponent, |tip| solved.ranks[tip][node]))
            .collect();
        self.live()
            .map(|tip| (tip, Polynomial::through(&self.nodes, logs.iter().map(|logs| logs[tip]))))
            .collect()
    }

    /// The length that the rates at the nodes give from the start of the step to `x`.
    pub(super) fn earned(&self, log_rates: impl Iterator<Item = f64>, x: f64) -> f64 {
        let speeds =
            self.nodes.iter().zip(log_rates).map(|(&x, log)| self.clock.speed(x) * log.exp());
        Polynomial::through(&self.nodes, speeds).integral_to(x).max(0.0)
    }

    fn savings(&self) -> f64 {
        SAVINGS * self.allowance * self.problem.plan.length
    }

    /// Whether a tip would advance so little that it can sit this step out. The fastest never does.
    pub(super) fn may_wait(&self, guess: &Guess, rates: &[f64]) -> bool {
        matches!(self.problem.plan.law, Law::Power { .. })
            && rates[guess.tip] * (self.tips.len() as f64) < 0.5
            && self.tips[guess.tip].owed + self.earned(guess.pace.iter().copied(), 1.0)
                < self.savings()
    }

    /// Whether a tip that waited has earned so much that it should have moved.
    pub(super) fn overslept(&self, solved: &Solved) -> bool {
        self.log_rate_curves(solved).iter().any(|(tip, log_rate)| {
            let earned = self.earned(self.nodes.iter().map(|&x| log_rate.at(x)), 1.0);
            solved.movers.iter().all(|mover| mover.tip != *tip)
                && self.tips[*tip].owed + earned > 2.0 * self.savings()
        })
    }

    /// For each mover, the change of its ln(rate) at each node after the first.
    pub(super) fn rate_updates(
        &mut self,
        exponent: f64,
        round: &Round,
        steering: &mut Steering,
    ) -> Result<Vec<Vec<f64>>, Setback> {
        let (movers, nodes) = (round.movers.len(), round.cuts.len());
        let wanted: Vec<Vec<f64>> = (1..=nodes)
            .map(|node| self.log_rates(exponent, |tip| round.ranks[tip][node]))
            .collect();
        let missing = |index: usize| {
            let (guess, node) = (&round.guesses[index / nodes], index % nodes);
            wanted[node][guess.tip] - guess.pace[node + 1]
        };
        let mut update = DVector::from_fn(movers * nodes, |index, _| missing(index));
        if exponent > STIFF_EXPONENT
            && (2..=MOST_STIFF_TIPS).contains(&movers)
            && update.amax() > self.allowance
        {
            if steering.influences.is_none() {
                (steering.influences, steering.has_changed) = (Some(self.influences(round)?), true);
            }
            let matrix = self.stiffness(
                exponent,
                round,
                steering.influences.as_deref().unwrap_or_default(),
                &wanted,
            );
            update = matrix.lu().solve(&update).ok_or(Setback::Shorten(0.5))?;
        }
        Ok(update.as_slice().chunks(nodes).map(<[f64]>::to_vec).collect())
    }

    /// The derivative of what is missing by the unknowns, negated. Both are by mover, then by node.
    fn stiffness(
        &self,
        exponent: f64,
        round: &Round,
        influences: &[Influence],
        wanted: &[Vec<f64>],
    ) -> DMatrix<f64> {
        let (movers, nodes) = (round.movers.len(), round.cuts.len());
        DMatrix::from_fn(movers * nodes, movers * nodes, |row, column| {
            let ((tip, node), (source, earlier)) =
                ((row / nodes, row % nodes), (column / nodes, column % nodes));
            let speed = self.clock.speed(self.nodes[earlier + 1])
                * round.guesses[source].pace[earlier + 1].exp();
            let lengthening = speed * self.cardinals[earlier + 1].integral_to(self.nodes[node + 1]);
            let influence = influences[node].matrix.column(source);
            let mean: f64 = round
                .movers
                .iter()
                .zip(influence.iter())
                .map(|(mover, part)| wanted[node][mover.tip].exp() * part)
                .sum();
            f64::from(row == column) - exponent * (influence[tip] - mean) * lengthening
        })
    }
}

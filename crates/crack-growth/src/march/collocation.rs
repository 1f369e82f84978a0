//! Solving one step: K_II = 0 and the law's rates at each node, for the cracks cut off there.

use super::March;
use super::turning::Turning;
use crate::anderson::Anderson;
use crate::kink::Kink;
use crate::motion::{Motion, Pace};
use crate::plan::Law;
use crate::polynomial::Polynomial;
use crack_bem::SolveError;
use crack_bem::staged::{Cut, Forecast, Stage};
use elastic_core::Point;
use nalgebra::DMatrix;
use rayon::prelude::*;

/// A step that needs more rounds is too long.
const MOST_ROUNDS: usize = 16;
/// The iteration has converged when its update is this share of the allowance. The update is still
/// applied, and leaves a few times less.
const CONVERGED: f64 = 1.0;
/// A step may turn by this many radians, and ln(rate) may change by this much.
const LARGEST_TURN: f64 = 1.5;
const LARGEST_SPEEDUP: f64 = 7.0;
/// The fixed cracks are meshed anew once a node has left its forecast by this share of its distance
/// to them.
const LARGEST_DRIFT: f64 = 0.3;
/// K_I is taken as at least this share of the scale where it divides.
const SMALLEST_K: f64 = 1e-5;

/// Why a step was not made.
#[derive(Debug, Clone, Copy)]
pub(super) enum Setback {
    /// It must be tried again with this share of its width.
    Shorten(f64),
    /// This tied tip would have to retreat.
    Rest(usize),
}

impl From<SolveError> for Setback {
    fn from(_: SolveError) -> Self {
        Self::Shorten(0.3)
    }
}

/// The unknowns of one moving tip at all nodes. Those at the first node are known.
#[derive(Debug, Clone)]
pub(super) struct Guess {
    pub tip: usize,
    pub theta: Vec<f64>,
    /// The values of the polynomial in the tip's [`Pace`].
    pub pace: Vec<f64>,
}

#[derive(Debug)]
pub(super) struct Mover {
    pub tip: usize,
    pub motion: Motion,
    pub pace: Pace,
}

#[derive(Debug)]
pub(super) struct Solved {
    pub movers: Vec<Mover>,
    /// K_I and K_II of every tip over the step.
    pub intensities: Vec<[Polynomial; 2]>,
    /// For every tip at every node, its K_I, after a kink if it is at rest.
    pub ranks: Vec<Vec<f64>>,
    pub scale: f64,
}

/// One round's solves.
pub(super) struct Round<'a> {
    pub stage: &'a Stage,
    pub guesses: &'a [Guess],
    pub movers: &'a [Mover],
    /// One for each node after the first.
    pub cuts: &'a [Cut],
    pub ranks: &'a [Vec<f64>],
}

/// For each node after the first, ∂(ln K_I of a mover)/∂(length of a mover).
pub(super) type Influences = Vec<DMatrix<f64>>;

impl March<'_> {
    pub(super) fn solve_step(&mut self) -> Result<Solved, Setback> {
        let mut guesses = self.predict();
        let mut movers = self.movers(&guesses)?;
        let clearances = self.clearances(&movers);
        self.check_clear(&movers, &clearances)?;
        let (mut stage, mut forecast) = self.stage(&movers)?;
        let mut cuts = self.solve_nodes(&stage, &movers, &[])?;
        let t_stresses = stage.williams(&cuts[cuts.len() - 1]);
        let turnings: Vec<Turning> = movers
            .iter()
            .map(|mover| Turning::new(self, &mover.motion, t_stresses[mover.tip].t))
            .collect();
        let (mut anderson, mut influences, mut sizes) = (Anderson::default(), None, Vec::new());
        loop {
            let ranks = self.ranks(&movers, &cuts);
            let round = Round {
                stage: &stage,
                guesses: &guesses,
                movers: &movers,
                cuts: &cuts,
                ranks: &ranks,
            };
            let known = influences.is_some();
            let paces = self.pace_updates(&round, &mut influences)?;
            // New influences make a new map, and so does a step too large for the old ones.
            if known != influences.is_some()
                || (!known
                    && paces.iter().flatten().any(|change| change.abs() > 0.1 * self.clock.width)
                    && self.problem.plan.law == Law::Critical)
            {
                anderson = Anderson::default();
            }
            let (update, weights) = self.updates(&round, &turnings, paces);
            let size = update
                .iter()
                .zip(&weights)
                .map(|(change, weight)| (change * weight).abs())
                .fold(0.0, f64::max)
                / self.allowance;
            // Once the solver's own noise rules, more rounds gain nothing.
            let stalled = sizes.len() >= 3 && size > 0.5 * sizes[sizes.len() - 2];
            let converged = size <= CONVERGED || (stalled && size <= 10.0 * CONVERGED);
            if !converged
                && (sizes.len() >= MOST_ROUNDS
                    || !size.is_finite()
                    || (sizes.len() >= 5 && size > sizes[1]))
            {
                return Err(Setback::Shorten(0.5));
            }
            sizes.push(size);
            let unknowns: Vec<f64> = guesses
                .iter()
                .flat_map(|guess| guess.theta[1..].iter().chain(&guess.pace[1..]))
                .copied()
                .collect();
            let next = anderson.next(&unknowns, &update, &weights);
            if converged {
                self.check_ties(&round)?;
            }
            let slots = guesses
                .iter_mut()
                .flat_map(|guess| guess.theta[1..].iter_mut().chain(&mut guess.pace[1..]));
            slots.zip(next).for_each(|(slot, value)| *slot = value);
            movers = self.movers(&guesses)?;
            if converged {
                return Ok(self.solved(movers, cuts, ranks));
            }
            if self.has_drifted(&movers, &forecast, &clearances) {
                self.check_clear(&movers, &clearances)?;
                (stage, forecast) = self.stage(&movers)?;
            }
            cuts = self.solve_nodes(&stage, &movers, &cuts)?;
        }
    }

    /// The motions that `guesses` describe, unless they are wild.
    fn movers(&self, guesses: &[Guess]) -> Result<Vec<Mover>, Setback> {
        let range = |values: &[f64]| {
            values.iter().flat_map(|a| values.iter().map(move |b| a - b)).fold(0.0, f64::max)
        };
        let mover = |guess: &Guess| {
            let is_finite = guess.theta.iter().chain(&guess.pace).all(|value| value.is_finite());
            let speeds_up =
                self.problem.plan.law != Law::Critical && range(&guess.pace) > LARGEST_SPEEDUP;
            if !is_finite || speeds_up || range(&guess.theta) > LARGEST_TURN {
                return Err(Setback::Shorten(0.5));
            }
            self.check_advances(guess)?;
            let (motion, pace) = self.motion(guess);
            Ok(Mover { tip: guess.tip, motion, pace })
        };
        guesses.iter().map(mover).collect()
    }

    /// The fixed cracks, meshed for these motions, and where each mover is then at each node.
    fn stage(&self, movers: &[Mover]) -> Result<(Stage, Vec<Vec<Point>>), Setback> {
        let stations = movers
            .iter()
            .map(|mover| self.nodes[1..].iter().map(|&x| mover.motion.along_piece(x)).collect())
            .collect();
        let forecast = Forecast {
            extensions: self.extensions(movers, 1.0),
            stations,
            twice_center: self.problem.twice_center,
        };
        let stage = Stage::new(&self.chains(), &self.problem.load, self.solver_error, &forecast)?;
        Ok((
            stage,
            movers
                .iter()
                .map(|mover| self.nodes.iter().map(|&x| mover.motion.position(x)).collect())
                .collect(),
        ))
    }

    fn has_drifted(&self, movers: &[Mover], forecast: &[Vec<Point>], clearances: &[f64]) -> bool {
        movers.iter().zip(forecast).zip(clearances).any(
            |((Mover { motion, .. }, places), clearance)| {
                let drifted = |(&x, place): (&f64, &Point)| {
                    (motion.position(x) - place).norm()
                        > LARGEST_DRIFT * motion.length(x).min(0.4 * clearance)
                };
                self.nodes.iter().zip(places).skip(1).any(drifted)
            },
        )
    }

    fn solve_nodes(
        &mut self,
        stage: &Stage,
        movers: &[Mover],
        before: &[Cut],
    ) -> Result<Vec<Cut>, Setback> {
        let solve = |(node, &x): (usize, &f64)| {
            stage.solve(&self.extensions(movers, x), before.get(node).or(self.last_cut.as_ref()))
        };
        let cuts: Vec<Cut> =
            self.nodes[1..].par_iter().enumerate().map(solve).collect::<Result<_, _>>()?;
        self.solves += cuts.len();
        self.unknowns = cuts.iter().map(Cut::unknowns).fold(self.unknowns, usize::max);
        Ok(cuts)
    }

    fn ranks(&self, movers: &[Mover], cuts: &[Cut]) -> Vec<Vec<f64>> {
        let ranks = |(index, tip): (usize, &super::Tip)| {
            let moves = movers.binary_search_by_key(&index, |mover| mover.tip).is_ok();
            let later = cuts
                .iter()
                .map(|cut| cut.intensities[index])
                .map(|k| if moves { k.re } else { Kink::of(k).k_i });
            std::iter::once(tip.rank()).chain(later).collect()
        };
        self.tips.iter().enumerate().map(ranks).collect()
    }

    /// For each mover, the change of its pace at each node after the first.
    fn pace_updates(
        &mut self,
        round: &Round,
        influences: &mut Option<Influences>,
    ) -> Result<Vec<Vec<f64>>, Setback> {
        match self.problem.plan.law {
            Law::Equal => Ok(vec![vec![0.0; round.cuts.len()]; round.movers.len()]),
            Law::Power { exponent } => self.rate_updates(exponent, round, influences),
            Law::Critical => self.root_updates(round, influences),
        }
    }

    /// The change of all unknowns, and how much each matters.
    fn updates(
        &self,
        round: &Round,
        turnings: &[Turning],
        paces: Vec<Vec<f64>>,
    ) -> (Vec<f64>, Vec<f64>) {
        let (mut update, mut weights) = (Vec::new(), Vec::new());
        let least = SMALLEST_K * self.scale();
        for ((mover, turning), pace) in round.movers.iter().zip(turnings).zip(paces) {
            let (k_i, k_ii): (Vec<f64>, Vec<f64>) = round
                .cuts
                .iter()
                .map(|cut| cut.intensities[mover.tip])
                .map(|k| (k.re.abs().max(least), k.im))
                .unzip();
            let weight = self.weight(mover.motion.length(1.0));
            let pace_weight = match &mover.pace {
                Pace::Rate { .. } => 0.3 * weight,
                Pace::Root(root) => 4.0 * root.at(1.0) / self.problem.plan.length,
            };
            update.extend(turning.correction(&k_i, &k_ii).into_iter().chain(pace));
            weights.extend(
                [weight, pace_weight]
                    .into_iter()
                    .flat_map(|weight| std::iter::repeat_n(weight, k_i.len())),
            );
        }
        (update, weights)
    }

    /// How each mover's ln K_I at a `node` after the first depends on each one's length, from solves
    /// with one of them cut a little shorter.
    pub(super) fn influence(
        &mut self,
        round: &Round,
        node: usize,
    ) -> Result<DMatrix<f64>, Setback> {
        let (x, cut) = (self.nodes[node + 1], &round.cuts[node]);
        let column = |(index, mover): (usize, &Mover)| {
            let (mut extensions, shorter) = (self.extensions(round.movers, x), 0.97 * x);
            extensions[index].piece = mover.motion.piece_to(shorter);
            let other = round.stage.solve(&extensions, Some(cut))?;
            let step = mover.motion.length(x) - mover.motion.length(shorter);
            let change = |mover: &Mover| {
                (cut.intensities[mover.tip].re / other.intensities[mover.tip].re).abs().ln() / step
            };
            Ok(round.movers.iter().map(change).collect::<Vec<f64>>())
        };
        let columns: Vec<Vec<f64>> =
            round.movers.par_iter().enumerate().map(column).collect::<Result<_, Setback>>()?;
        self.solves += columns.len();
        let matrix = DMatrix::from_vec(columns.len(), columns.len(), columns.concat());
        if matrix.iter().all(|value| value.is_finite()) {
            Ok(matrix)
        } else {
            Err(Setback::Shorten(0.5))
        }
    }

    pub(super) fn influences(&mut self, round: &Round) -> Result<Influences, Setback> {
        (0..round.cuts.len()).map(|node| self.influence(round, node)).collect()
    }

    fn solved(&mut self, movers: Vec<Mover>, mut cuts: Vec<Cut>, ranks: Vec<Vec<f64>>) -> Solved {
        let curves = |(index, tip): (usize, &super::Tip)| {
            let moves = movers.binary_search_by_key(&index, |mover| mover.tip).is_ok();
            let first = if moves && !tip.moving { Point::from(ranks[index][0]) } else { tip.k };
            let values =
                std::iter::once(first).chain(cuts.iter().map(|cut| cut.intensities[index]));
            [
                Polynomial::through(&self.nodes, values.clone().map(|k| k.re)),
                Polynomial::through(&self.nodes, values.map(|k| k.im)),
            ]
        };
        let intensities = self.tips.iter().enumerate().map(curves).collect();
        let scale = self.problem.scale(cuts.iter().flat_map(|cut| cut.intensities.iter().copied()));
        self.last_cut = cuts.pop();
        Solved { movers, intensities, ranks, scale }
    }
}

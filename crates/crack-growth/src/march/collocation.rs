//! Solving one step: K_II = 0 and the law's rates at each node, for the cracks cut off there.

use super::March;
use super::turning::Turning;
use crate::anderson::Anderson;
use crate::kink::Departure;
use crate::motion::{Motion, Pace};
use crate::plan::Law;
use crate::polynomial::Polynomial;
use crate::shares::Influence;
use crack_bem::SolveError;
use crack_bem::staged::{Cut, Forecast, Stage};
use elastic_core::Point;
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
    /// The same, because its error is too large.
    Refine(f64),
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
    /// For every tip at every node, its K_I after a kink. For a mover this undoes most of what an
    /// error of its direction does to K_I.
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

/// What the updates of the paces carry from one round to the next.
#[derive(Debug, Default)]
pub(super) struct Steering {
    /// Those among the movers at each node after the first, once they were needed.
    pub influences: Option<Vec<Influence>>,
    /// From the last of those, how strongly each mover's length changes its own ln K_I, by node.
    pub sensitivities: Vec<Vec<f64>>,
    /// Whether this round's update follows another rule than the last one's.
    pub has_changed: bool,
    /// For how many rounds some tied tip has wanted to retreat.
    pub retreats: usize,
}

impl Guess {
    fn unknowns(&mut self) -> impl Iterator<Item = &mut f64> {
        self.theta[1..].iter_mut().chain(&mut self.pace[1..])
    }
}

/// Judges an iteration by the `sizes` of its updates so far, in allowances.
fn has_converged(sizes: &[f64]) -> Result<bool, Setback> {
    let (rounds, size) = (sizes.len(), sizes[sizes.len() - 1]);
    // Once the solver's own noise rules, more rounds gain nothing.
    let stalled = rounds > 3 && size > 0.5 * sizes[rounds - 3];
    if size <= CONVERGED || (stalled && size <= 10.0 * CONVERGED) {
        Ok(true)
    } else if rounds > MOST_ROUNDS || !size.is_finite() || (rounds > 5 && size > sizes[1]) {
        Err(Setback::Shorten(0.5))
    } else {
        Ok(false)
    }
}

impl March<'_> {
    pub(super) fn solve_step(&mut self) -> Result<Solved, Setback> {
        let mut guesses = self.predict();
        self.keep_advancing(&mut guesses, false)?;
        let mut movers = self.movers(&guesses)?;
        let mut clearances = self.check_clear(&movers)?;
        let (mut stage, mut forecast) = self.stage(&movers, self.is_symmetric())?;
        let mut cuts = self.solve_nodes(&stage, &movers, &[])?;
        let t_stresses = stage.williams(&cuts[cuts.len() - 1]);
        let turnings: Vec<Turning> = movers
            .iter()
            .map(|mover| Turning::new(self, &mover.motion, t_stresses[mover.tip].t))
            .collect();
        let (mut anderson, mut steering, mut sizes) =
            (Anderson::default(), Steering::default(), Vec::new());
        loop {
            let ranks = self.ranks(&movers, &cuts);
            let round = Round {
                stage: &stage,
                guesses: &guesses,
                movers: &movers,
                cuts: &cuts,
                ranks: &ranks,
            };
            let paces = self.pace_updates(&round, &mut steering)?;
            if std::mem::take(&mut steering.has_changed) {
                anderson = Anderson::default();
            }
            let (update, weights) = self.updates(&round, &turnings, paces, &steering.sensitivities);
            let changes =
                update.iter().zip(&weights).map(|(change, weight)| (change * weight).abs());
            sizes.push(changes.fold(0.0, f64::max) / self.allowance);
            let converged = has_converged(&sizes)?;
            if converged {
                self.check_ties(&round)?;
            }
            let unknowns: Vec<f64> =
                guesses.iter_mut().flat_map(Guess::unknowns).map(|value| *value).collect();
            let next = anderson.next(&unknowns, &update, &weights);
            guesses
                .iter_mut()
                .flat_map(Guess::unknowns)
                .zip(next)
                .for_each(|(slot, value)| *slot = value);
            self.keep_advancing(&mut guesses, converged)?;
            movers = self.movers(&guesses)?;
            if converged {
                return Ok(self.solved(movers, cuts, ranks));
            }
            if self.has_drifted(&movers, &forecast, &clearances) {
                clearances = self.check_clear(&movers)?;
                (stage, forecast) = self.stage(&movers, self.is_symmetric())?;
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
            let (motion, pace) = self.motion(guess);
            Ok(Mover { tip: guess.tip, motion, pace })
        };
        guesses.iter().map(mover).collect()
    }

    /// The fixed cracks, meshed for these motions, and where each mover is then at each node.
    pub(super) fn stage(
        &self,
        movers: &[Mover],
        symmetric: bool,
    ) -> Result<(Stage, Vec<Vec<Point>>), Setback> {
        let stations = movers
            .iter()
            .map(|mover| self.nodes[1..].iter().map(|&x| mover.motion.along_piece(x)).collect())
            .collect();
        let forecast = Forecast {
            extensions: self.extensions(movers, 1.0),
            stations,
            twice_center: self.problem.symmetry.twice_center.filter(|_| symmetric),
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
                .map(|k| if moves && k.re <= 0.0 { k.re } else { Departure::of(k).k_i });
            std::iter::once(tip.rank()).chain(later).collect()
        };
        self.tips.iter().enumerate().map(ranks).collect()
    }

    /// For each mover, the change of its pace at each node after the first.
    fn pace_updates(
        &mut self,
        round: &Round,
        steering: &mut Steering,
    ) -> Result<Vec<Vec<f64>>, Setback> {
        match self.problem.plan.law {
            Law::Equal => Ok(vec![vec![0.0; round.cuts.len()]; round.movers.len()]),
            Law::Power { exponent } => self.rate_updates(exponent, round, steering),
            Law::Critical => self.root_updates(round, steering),
        }
    }

    /// The change of all unknowns, and how much each matters.
    fn updates(
        &self,
        round: &Round,
        turnings: &[Turning],
        paces: Vec<Vec<f64>>,
        sensitivities: &[Vec<f64>],
    ) -> (Vec<f64>, Vec<f64>) {
        let (mut update, mut weights) = (Vec::new(), Vec::new());
        let least = SMALLEST_K * self.scale();
        for (index, (mover, pace)) in round.movers.iter().zip(paces).enumerate() {
            let (k_i, k_ii): (Vec<f64>, Vec<f64>) = round
                .cuts
                .iter()
                .map(|cut| cut.intensities[mover.tip])
                .map(|k| (k.re.abs().max(least), k.im))
                .unzip();
            let weight = self.weight(mover.motion.length(1.0));
            weights.extend(std::iter::repeat_n(weight, k_i.len()));
            // A length matters for itself, and for what it does to K.
            let per_length = |node: usize| {
                sensitivities
                    .get(node)
                    .map_or(0.0, |own| own[index])
                    .max(2.0 / self.problem.plan.length)
            };
            weights.extend(pace.iter().enumerate().map(|(node, change)| match &mover.pace {
                Pace::Rate { .. } => 0.3 * weight,
                Pace::Root(root) => {
                    2.0 * (root.at(self.nodes[node + 1]) + change.abs()) * per_length(node)
                }
            }));
            update.extend(turnings[index].correction(&k_i, &k_ii).into_iter().chain(pace));
        }
        (update, weights)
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

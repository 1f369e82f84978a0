//! The entries that check Williams coefficients: `[[tip]]` and `tip_table`.

use super::comparison::{Comparison, Worst, decades, given};
use super::format::Case;
use super::problem::Problem;
use crate::{Check, Result};
use elastic_core::{Piece, Point, Status, TipId, Tolerance, Williams};
use std::f64::consts::PI;

/// A case with more cracks than this is checked at fewer tolerances, to save time.
const MANY_CRACKS: usize = 100;

/// Rounding leaves this share of the scale in K, over the root of the share that a tip's piece has
/// in its crack. No solver promises a tolerance below that.
const ROUNDING: f64 = 1e-13;

/// A solver that gives Williams coefficients.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Solver {
    Series,
    Elements,
}

/// One run of a solver.
pub(crate) struct Run {
    solver: Solver,
    /// The coefficients of each tip, and the estimated error of its K.
    pub(crate) tips: Vec<(Williams, f64)>,
    pub(crate) status: Status,
}

impl Solver {
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Series => "exact-pair",
            Self::Elements => "crack-bem",
        }
    }

    /// The solvers that take these cracks.
    pub(crate) fn all_for(problem: &Problem) -> Vec<Self> {
        let cracks = &problem.cracks;
        let straight = cracks.iter().all(|crack| matches!(crack.pieces(), [Piece::Segment { .. }]));
        let series = (straight && cracks.len() <= exact_pair::MAX_CRACKS).then_some(Self::Series);
        series.into_iter().chain([Self::Elements]).collect()
    }

    pub(crate) fn run(self, problem: &Problem, tolerance: f64) -> Result<Run> {
        let tolerance = Tolerance::new(tolerance)?;
        let (tips, status) = match self {
            Self::Series => {
                let solution = problem.solve_by_series(tolerance)?;
                let tips = solution.tips.iter().map(|tip| (tip.williams, tip.error));
                (tips.collect(), solution.status)
            }
            Self::Elements => {
                let solution = crack_bem::solve(&problem.cracks, &problem.load, tolerance)?;
                let tips = solution.tips.iter().map(|tip| (tip.williams, tip.error));
                (tips.collect(), solution.status)
            }
        };
        Ok(Run { solver: self, tips, status })
    }

    /// How far T and b may be off at the tightest tolerance, in the units of [`Run::units`].
    pub(crate) const fn accuracy_of_t_and_b(self) -> (f64, f64) {
        match self {
            Self::Series => (1e-10, 1e-8),
            Self::Elements => (1e-8, 1e-6),
        }
    }
}

impl Run {
    /// What the tolerance is relative to: the largest K.
    pub(crate) fn scale(&self, problem: &Problem) -> f64 {
        let intensities = self.tips.iter().map(|(tip, _)| Point::new(tip.k_i, tip.k_ii));
        problem.load.intensity_scale(intensities, problem.half_length())
    }

    /// The natural units of T and b at a tip: K/√(πc) and K/c, for the largest K and the half-length
    /// c of the tip's own smooth piece.
    pub(crate) fn units(&self, problem: &Problem, tip: TipId) -> (f64, f64) {
        let (scale, half) = (self.scale(problem), 0.5 * problem.piece_length(tip));
        (scale / (PI * half).sqrt(), scale / half)
    }

    /// Every K that the case gives, beside this run's.
    pub(crate) fn intensities(&self, case: &Case, problem: &Problem) -> Result<Vec<Comparison>> {
        let (mut comparisons, scale) = (Vec::new(), self.scale(problem));
        for entry in &case.tip {
            let id = problem.tip(entry.crack, entry.end)?;
            let ((tip, estimate), uncertainty) = (self.tips[id.index()], entry.tolerance.get());
            for (name, expected, found) in
                [("k_i", entry.k_i, tip.k_i), ("k_ii", entry.k_ii, tip.k_ii)]
            {
                comparisons.extend(expected.map(|expected| {
                    let what = format!("{name} at {id} by {}", self.solver.name());
                    Comparison { what, found, expected, uncertainty, estimate, scale }
                }));
            }
        }
        Ok(comparisons)
    }

    /// Checks of T and b, which have no estimate of their own.
    fn check_higher_terms(&self, case: &Case, problem: &Problem, worst: &mut Worst) -> Result<()> {
        let accuracy = self.solver.accuracy_of_t_and_b();
        for entry in &case.tip {
            let id = problem.tip(entry.crack, entry.end)?;
            let (tip, units) = (self.tips[id.index()].0, self.units(problem, id));
            let (t, b) = (accuracy.0 * units.0, accuracy.1 * units.1);
            let quantities = [
                ("k_i", entry.k_i, None),
                ("k_ii", entry.k_ii, None),
                ("t", entry.t, Some((tip.t, t))),
                ("b_i", entry.b_i, Some((tip.b_i, b))),
                ("b_ii", entry.b_ii, Some((tip.b_ii, b))),
            ];
            for (name, expected, higher) in given("tip", quantities)? {
                if let Some((found, room)) = higher {
                    let what = format!("{name} at {id} by {}", self.solver.name());
                    worst.add(
                        name,
                        Check::near(what, found, expected, entry.tolerance.get() + room),
                    );
                }
            }
        }
        Ok(())
    }
}

/// The tolerances at which a problem's tips and fields are checked.
pub(crate) fn tolerances(problem: &Problem) -> Vec<f64> {
    let count = problem.cracks.len();
    let share = |tip: TipId| problem.piece_length(tip) / problem.cracks[tip.crack].length();
    let floor = ROUNDING / TipId::all(count).map(share).fold(1.0, f64::min).sqrt();
    let all = if count > MANY_CRACKS { vec![1e-2, 1e-4, 1e-6, 1e-8] } else { decades(10) };
    all.into_iter().filter(|&tolerance| tolerance >= floor).collect()
}

/// Every solver that takes the cracks, at every tolerance.
pub(super) fn checks(case: &Case, problem: &Problem) -> Result<Vec<Check>> {
    let mut checks = Vec::new();
    for solver in Solver::all_for(problem).into_iter().filter(|_| !case.tip.is_empty()) {
        let (mut worst, mut last) = (Worst::default(), None);
        for tolerance in tolerances(problem) {
            let run = solver.run(problem, tolerance)?;
            if run.status != Status::Converged {
                // The series has no promise to resolve cracks that nearly touch. The elements do.
                if solver == Solver::Elements {
                    worst.add("status", Check::unresolved(solver.name(), tolerance));
                }
                last = None;
                break;
            }
            for comparison in run.intensities(case, problem)? {
                worst.add("k", comparison.check(tolerance));
            }
            last = Some(run);
        }
        if let Some(run) = last {
            run.check_higher_terms(case, problem, &mut worst)?;
        }
        checks.extend(worst.checks());
    }
    Ok(checks)
}

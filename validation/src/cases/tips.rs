//! The entries that check Williams coefficients: `[[tip]]` and `tip_table`.

use super::comparison::{Comparison, Worst, decades, given};
use super::format::Case;
use super::problem::Problem;
use crate::{Check, Result};
use elastic_core::{Piece, Point, Status, Tolerance, Williams};
use std::f64::consts::PI;

/// A case with more cracks than this is checked at fewer tolerances, to save time.
const MANY_CRACKS: usize = 100;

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

    /// How far T and b may be off at the tightest tolerance, relative to K/√(πa) and K/a.
    pub(crate) const fn accuracy_of_t_and_b(self) -> (f64, f64) {
        match self {
            Self::Series => (1e-10, 1e-8),
            Self::Elements => (1e-7, 1e-5),
        }
    }
}

impl Run {
    /// What the tolerance is relative to: the largest K.
    pub(crate) fn scale(&self, problem: &Problem) -> f64 {
        let intensities = self.tips.iter().map(|(tip, _)| Point::new(tip.k_i, tip.k_ii));
        problem.load.intensity_scale(intensities, problem.half_length())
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
        let (a, scale) = (problem.half_length(), self.scale(problem));
        let (t, b) = self.solver.accuracy_of_t_and_b();
        let (t, b) = (t * scale / (PI * a).sqrt(), b * scale / a);
        for entry in &case.tip {
            let id = problem.tip(entry.crack, entry.end)?;
            let tip = self.tips[id.index()].0;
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
    if problem.cracks.len() > MANY_CRACKS { vec![1e-2, 1e-4, 1e-6, 1e-8] } else { decades(10) }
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

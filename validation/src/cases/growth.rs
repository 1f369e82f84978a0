//! The entries that check true paths: `[[grown]]`.

use super::comparison::{Comparison, Worst, decades, given};
use super::format::{Case, Grow, Grown, GrowthKeys, LawName};
use super::problem::Problem;
use super::tips::Solver;
use crate::{Check, Result};
use crack_growth::{Growth, Law, PathPoint, Plan, TipPath};
use elastic_core::{End, Pair, Status, TipId, Tolerance};
use rayon::prelude::*;

pub(crate) const SOLVER: &str = "crack-growth";
/// Growth promises tolerances down to ten to the minus this.
pub(crate) const DIGITS: i32 = 8;

/// The growth of a case at one tolerance.
pub(crate) struct Run<'a> {
    case: &'a Case,
    problem: &'a Problem,
    length: f64,
    law: Law,
    pub(crate) growth: Growth,
}

impl<'a> Run<'a> {
    pub(crate) fn new(case: &'a Case, problem: &'a Problem, tolerance: f64) -> Result<Self> {
        let keys = case.growth.as_ref().ok_or("`[[grown]]` needs a `[growth]`")?;
        let at = case.grown.iter().map(|entry| entry.s);
        let law = law(keys, problem)?;
        let plan = Plan::new(keys.length).tips(growing(case, problem)).law(law).at(at);
        let plan = plan.tolerance(Tolerance::new(tolerance)?);
        let growth = crack_growth::grow(&problem.cracks, &problem.load, &plan)?;
        Ok(Self { case, problem, length: keys.length, law, growth })
    }

    /// Every coordinate that the case gives, beside this run's.
    pub(crate) fn positions(&self) -> Result<Vec<Comparison>> {
        let mut comparisons = Vec::new();
        for entry in &self.case.grown {
            let (path, point) = self.find(entry)?;
            let (uncertainty, estimate, scale) = (entry.tolerance.get(), path.error, self.length);
            let (x, y) = (point.position.re, point.position.im);
            for (name, expected, found) in [("x", entry.x, x), ("y", entry.y, y)] {
                comparisons.extend(expected.map(|expected| {
                    let what = describe(name, path.id, entry);
                    Comparison { what, found, expected, uncertainty, estimate, scale }
                }));
            }
        }
        Ok(comparisons)
    }

    /// Checks of the values that have no estimate of their own.
    fn check_the_rest(&self, worst: &mut Worst) -> Result<()> {
        for entry in &self.case.grown {
            let (path, point) = self.find(entry)?;
            let opposite = entry.k_i_opposite.map(|_| self.k_i_opposite(path.id, entry.s));
            let quantities = [
                ("x", entry.x, None),
                ("y", entry.y, None),
                ("theta", entry.theta, Some(point.theta)),
                ("k_i", entry.k_i, Some(point.k_i)),
                ("k_i_opposite", entry.k_i_opposite, opposite.transpose()?),
                ("load_factor", entry.load_factor, Some(point.load_factor)),
            ];
            for (name, expected, found) in given("grown", quantities)? {
                if let Some(found) = found {
                    let what = describe(name, path.id, entry);
                    worst.add(name, Check::near(what, found, expected, entry.tolerance.get()));
                }
            }
        }
        Ok(())
    }

    fn find(&self, entry: &Grown) -> Result<(&TipPath, &PathPoint)> {
        let id = self.problem.tip(entry.crack, entry.end)?;
        let path = self.growth.paths.iter().find(|path| path.id == id);
        let path = path.ok_or_else(|| format!("{id} is not one of the tips that grow"))?;
        let point =
            path.points.iter().find(|point| (point.s - entry.s).abs() <= 1e-12 * self.length);
        Ok((path, point.ok_or_else(|| format!("{id} did not reach s = {}", entry.s))?))
    }

    /// K_I at the other end of a tip's crack when all tips had grown by `s`. The cracks of that
    /// moment are solved afresh.
    fn k_i_opposite(&self, id: TipId, s: f64) -> Result<f64> {
        if self.law != Law::Equal {
            return Err("`k_i_opposite` needs the law `equal`".into());
        }
        let mut cracks = self.problem.cracks.clone();
        for path in &self.growth.paths {
            cracks[path.id.crack] = path.added_to(&cracks[path.id.crack], s);
        }
        let problem = Problem { cracks, load: self.problem.load, pair: None };
        let run = Solver::Elements.run(&problem, 10_f64.powi(-DIGITS))?;
        let other = if id.end == End::End { End::Start } else { End::End };
        Ok(run.tips[TipId::new(id.crack, other).index()].0.k_i)
    }
}

pub(super) fn checks(case: &Case, problem: &Problem) -> Result<Vec<Check>> {
    if case.grown.is_empty() {
        let idle = "`[growth]` checks nothing without a `[[grown]]`";
        return if case.growth.is_some() { Err(idle.into()) } else { Ok(Vec::new()) };
    }
    let tolerances = decades(DIGITS);
    let runs = tolerances.par_iter().map(|&tolerance| Run::new(case, problem, tolerance));
    let (runs, mut worst) = (runs.collect::<Result<Vec<_>>>()?, Worst::default());
    for (run, tolerance) in runs.iter().zip(tolerances) {
        if run.growth.status != Status::Converged {
            worst.add("status", Check::unresolved(SOLVER, tolerance));
        }
        for comparison in run.positions()? {
            worst.add("position", comparison.check(tolerance));
        }
    }
    if let Some(tightest) = runs.last() {
        tightest.check_the_rest(&mut worst)?;
    }
    Ok(worst.checks().collect())
}

fn describe(name: &str, id: TipId, entry: &Grown) -> String {
    format!("{name} of {id} at s = {}", entry.s)
}

fn law(keys: &GrowthKeys, problem: &Problem) -> Result<Law> {
    let default = if problem.pair.is_some() { LawName::Equal } else { LawName::Critical };
    match (keys.law.unwrap_or(default), keys.exponent) {
        (LawName::Equal, None) => Ok(Law::Equal),
        (LawName::Critical, None) => Ok(Law::Critical),
        (LawName::Power, Some(exponent)) => Ok(Law::Power { exponent }),
        _ => Err("`exponent` goes with the law `power`, and only with it".into()),
    }
}

fn growing(case: &Case, problem: &Problem) -> Vec<TipId> {
    if problem.pair.is_some() {
        return Pair::INNER_TIPS.to_vec();
    }
    let grows = |id: &TipId| match case.crack.get(id.crack).map_or(Grow::Both, |keys| keys.grow) {
        Grow::Start => id.end == End::Start,
        Grow::End => id.end == End::End,
        Grow::None => false,
        Grow::Both => true,
    };
    TipId::all(problem.cracks.len()).filter(grows).collect()
}

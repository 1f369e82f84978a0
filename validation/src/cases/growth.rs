//! The entries that check true paths: `[[grown]]` and `[[stop]]`.

use super::case::Case;
use super::comparison::{Comparison, Worst, given};
use super::format::{GrownEntry, StopEntry, support};
use super::posed::Posed;
use super::sweep::growth_tolerances;
use super::tips::Solver;
use crate::{Check, Result};
use elastic_core::{End, Status, TipId, Tolerance};
use enpassant::{Growth, Law, Plan, TipPath};
use rayon::prelude::*;

pub(crate) const SOLVER: &str = "crack-growth";

/// The growth of a case at one tolerance.
pub(crate) struct Run<'a> {
    case: &'a Case,
    plan: Plan,
    pub(crate) growth: Growth,
}

impl<'a> Run<'a> {
    pub(crate) fn new(case: &'a Case, tolerance: f64) -> Result<Self> {
        let plan = case.posed.plan()?.at(case.expected.grown.iter().map(|entry| entry.s));
        let plan = plan.tolerance(Tolerance::new(tolerance)?);
        Ok(Self { case, growth: case.posed.plate.grow(&plan)?.growth, plan })
    }

    /// Every coordinate that the case gives, beside this run's.
    pub(crate) fn positions(&self) -> Result<Vec<Comparison>> {
        let (mut comparisons, scale) = (Vec::new(), self.plan.length);
        for entry in &self.case.expected.grown {
            let (path, index) = self.find(entry)?;
            let (uncertainty, estimate) = (entry.tolerance.get(), path.error);
            let position = path.points[index].position;
            for (name, expected, found) in
                [("x", entry.x, position.re), ("y", entry.y, position.im)]
            {
                comparisons.extend(expected.map(|expected| {
                    let what = describe(name, entry);
                    Comparison { what, found, expected, uncertainty, estimate, scale }
                }));
            }
        }
        Ok(comparisons)
    }

    /// Checks of the cycles, which keep the tolerance relative to those of the whole growth.
    fn check_cycles(&self, worst: &mut Worst) -> Result<()> {
        let tolerance = self.plan.tolerance.get();
        for entry in &self.case.expected.grown {
            let Some(expected) = entry.cycles else { continue };
            let (path, index) = self.find(entry)?;
            let found = path.points[index].cycles.ok_or("`cycles` needs `paris` in `[growth]`")?;
            let all = path.points.last().and_then(|last| last.cycles).unwrap_or(found);
            let what = format!("{} at tol {tolerance:e}", describe("cycles", entry));
            let room = entry.tolerance.get() + tolerance * all;
            worst.add("cycles", Check::near(what, found, expected, room));
        }
        Ok(())
    }

    /// The check of why a tip stopped.
    fn check_stop(&self, entry: &StopEntry) -> Result<Check> {
        let (path, tolerance) = (self.path(entry.id())?, self.plan.tolerance.get());
        let what = format!("the stop of {} at tol {tolerance:e}", path.id);
        Ok(Check::word(what, &path.stop.to_string(), &entry.reason))
    }

    /// Checks of the values that have no estimate of their own.
    fn check_the_rest(&self, worst: &mut Worst) -> Result<()> {
        for entry in &self.case.expected.grown {
            let (path, index) = self.find(entry)?;
            let point = path.points[index];
            let opposite = entry.k_i_opposite.map(|_| self.k_i_opposite(path.id, entry.s));
            let held = entry.f_x.or(entry.f_y);
            let held = held.map(|_| support(entry.edge, entry.hole, &self.case.posed.plate));
            let force = held.transpose()?.map(|(_, support)| path.reactions[index][support]);
            let quantities = [
                ("x", entry.x, None),
                ("y", entry.y, None),
                ("cycles", entry.cycles, None),
                ("theta", entry.theta, Some(point.theta)),
                ("k_i", entry.k_i, Some(point.k_i)),
                ("k_i_opposite", entry.k_i_opposite, opposite.transpose()?),
                ("load_factor", entry.load_factor, Some(point.load_factor)),
                ("f_x", entry.f_x, force.map(|force| force.re)),
                ("f_y", entry.f_y, force.map(|force| force.im)),
            ];
            for (name, expected, found) in given("grown", quantities)? {
                if let Some(found) = found {
                    let what = describe(name, entry);
                    worst.add(name, Check::near(what, found, expected, entry.tolerance.get()));
                }
            }
        }
        Ok(())
    }

    fn path(&self, id: TipId) -> Result<&TipPath> {
        self.case.posed.crack(id.crack)?;
        let path = self.growth.paths.iter().find(|path| path.id == id);
        Ok(path.ok_or_else(|| format!("{id} is not one of the tips that grow"))?)
    }

    /// The path that an entry names, and the number of its point.
    fn find(&self, entry: &GrownEntry) -> Result<(&TipPath, usize)> {
        let (path, slack) = (self.path(entry.id())?, 1e-12 * self.plan.length);
        let index = path.points.iter().position(|point| (point.s - entry.s).abs() <= slack);
        let (id, s, stop, tolerance) = (path.id, entry.s, path.stop, self.plan.tolerance.get());
        let missed = || format!("{id} did not reach s = {s} at tol {tolerance:e}: `{stop}`");
        Ok((path, index.ok_or_else(missed)?))
    }

    /// K_I at the other end of a tip's crack when all tips had grown by `s`. The cracks of that
    /// moment are solved afresh.
    fn k_i_opposite(&self, id: TipId, s: f64) -> Result<f64> {
        if self.plan.law != Law::Equal {
            return Err("`k_i_opposite` needs the law `equal`".into());
        }
        let mut setup = self.case.posed.setup.clone();
        for path in &self.growth.paths {
            setup.cracks[path.id.crack] = path.added_to(&setup.cracks[path.id.crack], s);
        }
        let posed = Posed::of(setup)?;
        let run = Solver::Elements.run(&posed, self.plan.tolerance.get())?;
        let other = if id.end == End::End { End::Start } else { End::End };
        Ok(run.tips[posed.tip_index(TipId::new(id.crack, other))?].williams.k_i)
    }
}

pub(super) fn checks(case: &Case) -> Result<Vec<Check>> {
    if case.expected.grown.is_empty() && case.expected.stop.is_empty() {
        let idle = "`[growth]` checks nothing without a `[[grown]]` or a `[[stop]]`";
        let has_table = case.expected.case_file.contains_key("growth");
        return if has_table { Err(idle.into()) } else { Ok(Vec::new()) };
    }
    let tolerances = growth_tolerances(&case.posed);
    let runs = tolerances.par_iter().map(|&tolerance| Run::new(case, tolerance));
    let (runs, mut worst) = (runs.collect::<Result<Vec<_>>>()?, Worst::default());
    for (run, tolerance) in runs.iter().zip(tolerances) {
        if run.growth.status != Status::Converged {
            worst.add("status", Check::unresolved(SOLVER, tolerance));
        }
        worst.compare("position", run.positions()?, tolerance);
        run.check_cycles(&mut worst)?;
        for entry in &case.expected.stop {
            worst.add("stop", run.check_stop(entry)?);
        }
    }
    if let Some(tightest) = runs.last() {
        tightest.check_the_rest(&mut worst)?;
    }
    Ok(worst.checks().collect())
}

fn describe(name: &str, entry: &GrownEntry) -> String {
    format!("{name} of {} at s = {}", entry.id(), entry.s)
}

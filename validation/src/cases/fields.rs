//! The entries that check stress and displacement: `[[field]]`.

use super::comparison::{Comparison, Worst, given};
use super::format::{Case, Field, MaterialKeys, PlaneName};
use super::problem::Problem;
use super::tips::{Solver, tolerances};
use crate::pairs::EXACT;
use crate::{Check, Result};
use elastic_core::{Material, Plane, Point, Status, Stress, Tolerance};

/// The series gives no estimate for a stress. At its tightest it is good to this share of the scale.
const SERIES_ACCURACY: f64 = 1e-10;

pub(super) fn checks(case: &Case, problem: &Problem) -> Result<Vec<Check>> {
    if case.field.is_empty() {
        return Ok(Vec::new());
    }
    let mut checks = by_elements(case, problem)?;
    if Solver::all_for(problem).contains(&Solver::Series) {
        checks.extend(by_series(case, problem)?);
    }
    Ok(checks)
}

fn by_elements(case: &Case, problem: &Problem) -> Result<Vec<Check>> {
    let material = case.material.as_ref().map(material).transpose()?;
    let points: Vec<Point> = case.field.iter().map(point).collect();
    let (mut worst, solver) = (Worst::default(), Solver::Elements.name());
    for tolerance in tolerances(problem) {
        let Problem { cracks, load, .. } = problem;
        let field = crack_bem::field(cracks, load, material, &points, Tolerance::new(tolerance)?)?;
        if field.status != Status::Converged {
            worst.add("status", Check::unresolved(solver, tolerance));
        }
        for (entry, sample) in case.field.iter().zip(field.samples) {
            let sample = sample.ok_or_else(|| on_a_crack(entry))?;
            let (estimate, scale) = (sample.error, scale(sample.stress, problem));
            let uncertainty = entry.tolerance.get();
            for (name, expected, found) in stresses(entry, sample.stress)? {
                let what = describe(name, entry, solver);
                let comparison = Comparison { what, found, expected, uncertainty, estimate, scale };
                worst.add("stress", comparison.check(tolerance));
            }
            for (name, expected, part) in [("u_x", entry.u_x, 0), ("u_y", entry.u_y, 1)] {
                let Some(expected) = expected else { continue };
                let (moved, material) = sample
                    .displacement
                    .zip(material)
                    .ok_or("a displacement needs a `[material]`")?;
                let unit = scale * 2.0 * problem.half_length() / material.plane_modulus();
                let what = format!("{} at tol {tolerance:e}", describe(name, entry, solver));
                let (found, room) = ([moved.re, moved.im][part], uncertainty + tolerance * unit);
                worst.add("displacement", Check::near(what, found, expected, room));
            }
        }
    }
    Ok(worst.checks().collect())
}

fn by_series(case: &Case, problem: &Problem) -> Result<Vec<Check>> {
    let solution = problem.solve_by_series(Tolerance::new(EXACT)?)?;
    let mut worst = Worst::default();
    for entry in case.field.iter().filter(|_| solution.status == Status::Converged) {
        let stress = solution.stress(point(entry)).ok_or_else(|| on_a_crack(entry))?;
        let room = entry.tolerance.get() + SERIES_ACCURACY * scale(stress, problem);
        for (name, expected, found) in stresses(entry, stress)? {
            let what = describe(name, entry, Solver::Series.name());
            worst.add("stress", Check::near(what, found, expected, room));
        }
    }
    Ok(worst.checks().collect())
}

/// The name, the expected value and the found one of each stress that an entry gives.
fn stresses(entry: &Field, stress: Stress) -> Result<Vec<(&'static str, f64, f64)>> {
    let quantities = [
        ("sigma_xx", entry.sigma_xx, Some(stress.xx)),
        ("sigma_yy", entry.sigma_yy, Some(stress.yy)),
        ("sigma_xy", entry.sigma_xy, Some(stress.xy)),
        ("u_x", entry.u_x, None),
        ("u_y", entry.u_y, None),
    ];
    let given = given("field", quantities)?.into_iter();
    Ok(given.filter_map(|(name, expected, found)| Some((name, expected, found?))).collect())
}

/// What the tolerance is relative to: the load or the stress itself, whichever is larger.
fn scale(stress: Stress, problem: &Problem) -> f64 {
    [stress.xx, stress.yy, stress.xy]
        .map(f64::abs)
        .into_iter()
        .fold(problem.load.largest(), f64::max)
}

fn material(keys: &MaterialKeys) -> Result<Material> {
    let plane = if matches!(keys.plane, PlaneName::Stress) { Plane::Stress } else { Plane::Strain };
    Ok(Material::new(keys.young, keys.poisson, plane)?)
}

fn point(entry: &Field) -> Point {
    Point::new(entry.x, entry.y)
}

fn describe(name: &str, entry: &Field, solver: &str) -> String {
    format!("{name} at ({}, {}) by {solver}", entry.x, entry.y)
}

fn on_a_crack(entry: &Field) -> String {
    format!("the point ({}, {}) is on a crack", entry.x, entry.y)
}

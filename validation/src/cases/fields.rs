//! The entries that check stress and displacement: `[[field]]`.

use super::case::Case;
use super::comparison::{Comparison, Worst, given};
use super::format::FieldEntry;
use super::posed::Posed;
use super::sweep::tolerances;
use super::tips::Solver;
use crate::pairs::EXACT;
use crate::{Check, Result};
use elastic_core::{Point, Status, Stress, Tolerance};
use enpassant::Sample;

/// The series gives no estimate for a stress. At its tightest it is good to this share of the scale.
const SERIES_ACCURACY: f64 = 1e-10;

/// The reactions enter only the scale of the stress, for which this tolerance is enough.
const ROUGH: f64 = 1e-3;

pub(super) fn checks(case: &Case) -> Result<Vec<Check>> {
    let (posed, entries) = (&case.posed, &case.expected.field[..]);
    if entries.is_empty() {
        return Ok(Vec::new());
    }
    let mut checks = by_elements(posed, entries)?;
    if Solver::all_for(posed).contains(&Solver::Series) {
        checks.extend(by_series(posed, entries)?);
    }
    Ok(checks)
}

fn by_elements(posed: &Posed, entries: &[FieldEntry]) -> Result<Vec<Check>> {
    let points: Vec<Point> = entries.iter().map(point).collect();
    let (mut worst, solver) = (Worst::default(), Solver::Elements.name());
    let is_held = !posed.plate.supports().is_empty();
    let reactions = if is_held { Solver::Elements.run(posed, ROUGH)?.forces() } else { Vec::new() };
    let load = posed.stress_scale(&reactions);
    for tolerance in tolerances(posed) {
        let field = posed.plate.field(&points, Tolerance::new(tolerance)?)?;
        if field.status != Status::Converged {
            worst.add("status", Check::unresolved(solver, tolerance));
        }
        for (entry, sample) in entries.iter().zip(&field.samples) {
            let sample = sample.ok_or_else(|| on_a_crack(entry))?;
            let (estimate, scale) = (sample.error, scale(sample.stress, load));
            let uncertainty = entry.tolerance.get();
            for (name, expected, found) in stresses(entry, sample.stress)? {
                let what = describe(name, entry, solver);
                let comparison = Comparison { what, found, expected, uncertainty, estimate, scale };
                worst.add("stress", comparison.check(tolerance));
            }
            for (name, expected, part) in [("u_x", entry.u_x, 0), ("u_y", entry.u_y, 1)] {
                let Some(expected) = expected else { continue };
                let unit = displacement_scale(posed, scale, &field.samples)?;
                let what = format!("{} at tol {tolerance:e}", describe(name, entry, solver));
                let found = sample.displacement.map_or(f64::NAN, |u| [u.re, u.im][part]);
                let room = uncertainty + tolerance * unit;
                worst.add("displacement", Check::near(what, found, expected, room));
            }
        }
    }
    Ok(worst.checks().collect())
}

/// σ·length/E′ for the longest crack, or for the longest wall or the diagonal. In a finite plate,
/// which may be slender, it is the largest displacement if that is larger.
fn displacement_scale(posed: &Posed, stress: f64, samples: &[Option<Sample>]) -> Result<f64> {
    let material = posed.setup.material.ok_or("a displacement needs a `[material]`")?;
    let edges = posed.graph.edges.iter().map(|edge| edge.piece.length());
    let length = edges.chain(posed.graph.diagonal).fold(posed.longest_crack(), f64::max);
    let nominal = stress * length / material.plane_modulus();
    let moved = samples.iter().flatten().filter_map(|sample| sample.displacement);
    let sizes = moved.filter(|_| posed.graph.diagonal.is_some()).map(|u| u.norm());
    Ok(sizes.fold(nominal, f64::max))
}

fn by_series(posed: &Posed, entries: &[FieldEntry]) -> Result<Vec<Check>> {
    let solution = posed.solve_by_series(Tolerance::new(EXACT)?)?;
    let (mut worst, load) = (Worst::default(), posed.stress_scale(&[]));
    for entry in entries.iter().filter(|_| solution.status == Status::Converged) {
        let stress = solution.stress(point(entry)).ok_or_else(|| on_a_crack(entry))?;
        let room = entry.tolerance.get() + SERIES_ACCURACY * scale(stress, load);
        for (name, expected, found) in stresses(entry, stress)? {
            let what = describe(name, entry, Solver::Series.name());
            worst.add("stress", Check::near(what, found, expected, room));
        }
    }
    Ok(worst.checks().collect())
}

/// The name, the expected value and the found one of each stress that an entry gives.
fn stresses(entry: &FieldEntry, stress: Stress) -> Result<Vec<(&'static str, f64, f64)>> {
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
fn scale(stress: Stress, load: f64) -> f64 {
    [stress.xx, stress.yy, stress.xy].map(f64::abs).into_iter().fold(load, f64::max)
}

fn point(entry: &FieldEntry) -> Point {
    Point::new(entry.x, entry.y)
}

fn describe(name: &str, entry: &FieldEntry, solver: &str) -> String {
    format!("{name} at ({}, {}) by {solver}", entry.x, entry.y)
}

fn on_a_crack(entry: &FieldEntry) -> String {
    format!("the point ({}, {}) is on a crack, singular, or outside the plate", entry.x, entry.y)
}

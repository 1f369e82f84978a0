//! The entries that check the jump across a crack: `[[opening]]`.

use super::case::Case;
use super::comparison::{Comparison, Worst, given};
use super::format::{OpeningEntry, SideName};
use super::sweep::tolerances;
use super::tips::Solver;
use crate::{Check, Result};
use elastic_core::{Status, Tolerance};
use enpassant::{FacePoint, Plate};

/// An entry with no arc length asks for the largest opening among so many even places. That misses
/// the top of an ellipse by at most 1.3e-5 of it.
const PLACES: usize = 201;

pub(super) fn checks(case: &Case) -> Result<Vec<Check>> {
    let (Case { posed, expected }, mut worst) = (case, Worst::default());
    if expected.opening.is_empty() {
        return Ok(Vec::new());
    }
    let material = posed.setup.material.ok_or("an opening needs a `[material]`")?;
    let mut places = Vec::new();
    for entry in &expected.opening {
        places.extend(places_of(entry, posed.crack(entry.crack)?, &posed.plate));
    }
    let nominal = 2.0 * posed.stress_scale(&[]) * posed.longest_crack() / material.plane_modulus();
    for tolerance in tolerances(posed) {
        let result = posed.plate.opening(&places, Tolerance::new(tolerance)?)?;
        if result.status != Status::Converged {
            worst.add("status", Check::unresolved(Solver::Elements.name(), tolerance));
        }
        let jumps = result.points.iter().flat_map(|point| [point.opening, point.slip]).flatten();
        let scale = jumps.map(f64::abs).fold(nominal, f64::max);
        for entry in &expected.opening {
            let point = find(entry, &result.points)?;
            let (uncertainty, estimate) = (entry.tolerance.get(), point.error);
            let quantities =
                [("opening", entry.opening, point.opening), ("slip", entry.slip, point.slip)];
            for (name, expected, found) in given("opening", quantities)? {
                let what = format!("{name} of crack {} at s = {}", entry.crack, point.s);
                let found = found.unwrap_or(f64::NAN);
                let comparison = Comparison { what, found, expected, uncertainty, estimate, scale };
                worst.add(name, comparison.check(tolerance));
            }
        }
    }
    Ok(worst.checks().collect())
}

fn places_of(entry: &OpeningEntry, crack: usize, plate: &Plate) -> Vec<(usize, f64)> {
    entry.s.map_or_else(|| plate.places_along(crack, PLACES).collect(), |s| vec![(crack, s)])
}

/// The point that an entry means. A kink or a junction gives two in a row, one for each side.
fn find<'a>(entry: &OpeningEntry, points: &'a [FacePoint]) -> Result<&'a FacePoint> {
    let mut own =
        points.iter().filter(|p| p.crack == entry.crack && entry.s.is_none_or(|s| s == p.s));
    let opening = |point: &&FacePoint| point.opening.unwrap_or(f64::NAN);
    let point = match (entry.s, entry.side) {
        (None, None) => own.max_by(|a, b| opening(a).total_cmp(&opening(b))),
        (None, Some(_)) => return Err("`side` needs an arc length `s`".into()),
        (Some(_), None | Some(SideName::Before)) => own.next(),
        (Some(_), Some(SideName::After)) => own.next_back(),
    };
    Ok(point.ok_or(format!("nothing is left of crack {}", entry.crack))?)
}

//! True paths of a pair, for the studies that start from them.

use crate::Result;
use crate::pairs::TENSION;
use crack_growth::{Growth, Law, Plan};
use elastic_core::{Pair, Status, Tolerance};
use enpassant::PlateBuilder;

/// The plan of the paper: the inner tips alone grow, both by `length`.
pub(crate) fn inner_tips(length: f64) -> Plan {
    Plan::new(length).tips(Pair::INNER_TIPS).law(Law::Equal)
}

/// Grows the pair with a = 1 under σy = 1. A tolerance that is not reached is an error.
pub(crate) fn grow(gap: f64, offset: f64, plan: Plan, tolerance: f64) -> Result<Growth> {
    let (cracks, plan) =
        (Pair::new(gap, offset, 1.0)?.cracks(), plan.tolerance(Tolerance::new(tolerance)?));
    let growth = crack_growth::grow(&cracks, &TENSION, &plan)?;
    if growth.status != Status::Converged {
        return Err(format!("the pair ({gap}, {offset}) is unresolved at tol {tolerance:e}").into());
    }
    Ok(growth)
}

/// Grows the cracks of any plate. A tolerance that is not reached is an error.
pub(crate) fn grow_in(plate: PlateBuilder, plan: Plan, tolerance: f64) -> Result<Growth> {
    let growth = plate.build()?.grow(&plan.tolerance(Tolerance::new(tolerance)?))?.growth;
    if growth.status != Status::Converged {
        return Err(format!("a growth is unresolved at tol {tolerance:e}").into());
    }
    Ok(growth)
}

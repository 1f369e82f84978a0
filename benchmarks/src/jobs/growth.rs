//! Jobs that grow cracks.

use super::Context;
use crate::problems::SEED;
use crate::problems::{self, distance, grown_ends, hook_error};
use crate::report::Outcome;
use crate::{Fallible, timing};
use enpassant::{Law, Plan, Tolerance};

pub(super) fn hook(_: &mut Context) -> Fallible<Outcome> {
    let grow = |tolerance| timing::median(|| problems::hook(tolerance));
    let (end, seconds, ratio) = timing::against(|| grow(1e-6), || grow(1e-3))?;
    let outcome = Outcome::within(seconds, 0.5, hook_error(end), 1e-6);
    Ok(outcome.and("5 × the time for 1e-3".to_owned(), Some(format!("{ratio:.1} ×")), ratio <= 5.0))
}

pub(super) fn fatigue(_: &mut Context) -> Fallible<Outcome> {
    const LENGTH: f64 = 1.0;
    const TOLERANCE: f64 = 1e-3;
    let cracks = random_plates::scattered(50, SEED)?;
    let ends = |tolerance| {
        let plan = Plan::new(LENGTH).law(Law::Power { exponent: 4.0 });
        let mut quarters = 0.0;
        grown_ends(&cracks, &plan.tolerance(Tolerance::new(tolerance)?), &mut |done| {
            if 4.0 * done >= quarters + 1.0 {
                quarters = (4.0 * done).floor();
                eprintln!("fatigue to {tolerance:e}: {} %", 25.0 * quarters);
            }
        })
    };
    let (found, seconds) = timing::median(|| ends(TOLERANCE))?;
    // Runs go by factors of ten, so a tenth of the tolerance could give the very same one.
    let error = distance(&found, &ends(0.03 * TOLERANCE)?) / LENGTH;
    Ok(Outcome::within(seconds, 60.0, error, TOLERANCE))
}

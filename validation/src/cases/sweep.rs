//! The tolerances at which a case is solved: every decade that the solvers promise for it.

use super::posed::Posed;

/// A case with more cracks than this is checked at every second decade, to save time.
const MANY_CRACKS: usize = 100;

/// Rounding leaves this share of the scale in K, over the root of the share that a tip's piece has
/// in its crack. No solver promises a tolerance below that.
const ROUNDING: f64 = 1e-13;

/// The digits that are promised for a few separate cracks in an infinite plate, with contact, and
/// for everything else, growth included.
const PLAIN_DIGITS: i32 = 10;
const CONTACT_DIGITS: i32 = 6;
const DIGITS: i32 = 8;

/// The finest tolerance of growth.
pub(super) const FINEST_GROWTH: f64 = 1e-8;

/// Those of tips, fields and openings.
pub(crate) fn tolerances(posed: &Posed) -> Vec<f64> {
    let tips = posed.graph.tips.iter().enumerate();
    let shares =
        tips.map(|(i, tip)| posed.piece_length(i) / posed.graph.crack_lengths[tip.id.crack]);
    let floor = ROUNDING / shares.fold(1.0, f64::min).sqrt();
    let has_many = posed.setup.cracks.len() > MANY_CRACKS;
    let digits = if posed.is_plain() && !has_many { PLAIN_DIGITS } else { digits(posed) };
    let all = decades(digits).step_by(if has_many { 2 } else { 1 });
    all.filter(|&tolerance| tolerance >= floor).collect()
}

/// Those of growth.
pub(crate) fn growth_tolerances(posed: &Posed) -> Vec<f64> {
    decades(digits(posed)).collect()
}

fn digits(posed: &Posed) -> i32 {
    if posed.plate.has_contact() { CONTACT_DIGITS } else { DIGITS }
}

/// 1e-2, 1e-3 and so on, down to 10^−`digits`.
fn decades(digits: i32) -> impl Iterator<Item = f64> {
    (2..=digits).map(|power| 1.0 / 10_f64.powi(power))
}

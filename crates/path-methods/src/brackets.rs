//! The condition K_II = 0 along the path.
//!
//! The paper expands K_II after an extension L as three brackets, the factors of 1, √L and L. Each
//! must vanish, which gives α, β and γ in turn.

use crate::{NoAnswer, PathConstants};
use elastic_core::Williams;
use num_complex::Complex64;
use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI};

/// The path on which all three brackets vanish. `mirror` is (K_I − iK_II)/√L of the mirror
/// traction on a straight extension, a stress. Without it, this is Method II.
pub(crate) fn solve(tip: &Williams, mirror: Complex64) -> Result<PathConstants, NoAnswer> {
    check_open(tip)?;
    let Williams { k_i, k_ii, t, b_i, b_ii, .. } = *tip;
    let (normal, shear) = (mirror.re, -mirror.im);
    let alpha = -2.0 * k_ii / k_i;
    let beta = (2.0 * FRAC_2_PI.sqrt() * alpha * t - 0.5 * alpha * normal - shear)
        / (0.75 * k_i + (1.5 / PI - 1.125) * alpha * k_ii);
    // The paper's closed form for γ has β²k_II/4π, which does not solve its own third bracket.
    let gamma = (0.25 * alpha * b_i - 0.5 * b_ii
        + 1.25 / PI * beta * beta * k_ii
        + 1.5 * FRAC_PI_2.sqrt() * beta * t
        - 0.75 * beta * normal)
        / (k_i - 1.125 * alpha * k_ii);
    // Adding zero turns the −0 of a collinear pair into 0.
    let path = PathConstants::new(alpha + 0.0, beta + 0.0, gamma + 0.0);
    if path.is_finite() { Ok(path) } else { Err(NoAnswer::NotFinite) }
}

/// Refuses a tip that is not open, or whose coefficients are not numbers.
pub(crate) fn check_open(tip: &Williams) -> Result<(), NoAnswer> {
    if ![tip.k_i, tip.k_ii, tip.t, tip.b_i, tip.b_ii].iter().all(|value| value.is_finite()) {
        return Err(NoAnswer::NotFinite);
    }
    if tip.k_i > 0.0 { Ok(()) } else { Err(NoAnswer::TipClosed { k_i: tip.k_i }) }
}

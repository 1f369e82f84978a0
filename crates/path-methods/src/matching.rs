//! Method III: k_II and b_II from the outer solution, in three forms.
//!
//! The private functions take a = σy = 1.

use crate::outer::interaction;
use crate::{Method, NoAnswer, Setup};
use elastic_core::Williams;
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// The field near the left crack's inner tip, as a form of Method III estimates it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct InnerSolution {
    /// The estimated k_II and b_II, with the k_I, T and b_I of a single crack.
    pub williams: Williams,
    /// The distance l ahead of the tip at which it meets the outer solution. Only
    /// [`Method::IIIMatched`] has one.
    pub matching_point: Option<f64>,
}

/// The inner solution by one of the three forms of Method III.
pub fn inner_solution(method: Method, setup: &Setup) -> Result<InnerSolution, NoAnswer> {
    let a = setup.pair.half_length();
    let z0 = setup.pair.separation() / a;
    let shear = match method {
        Method::III => closed_form(z0),
        Method::IIIMatched => matched(z0)?,
        Method::IIIAsymptotic => {
            let k_ii = -PI.sqrt() * interaction(&setup.pair).im;
            Shear { k_ii, b_ii: 0.75 * k_ii, matching_point: None }
        }
        Method::I | Method::II => return Err(NoAnswer::NotAMatchingMethod),
    };
    let mut williams = setup.single.williams();
    williams.k_ii = shear.k_ii * setup.load.sigma_y * a.sqrt();
    williams.b_ii = shear.b_ii * setup.load.sigma_y / a.sqrt();
    if !(williams.k_ii.is_finite() && williams.b_ii.is_finite()) {
        return Err(NoAnswer::NotFinite);
    }
    Ok(InnerSolution { williams, matching_point: shear.matching_point.map(|l| l * a) })
}

#[derive(Default)]
struct Shear {
    k_ii: f64,
    b_ii: f64,
    matching_point: Option<f64>,
}

/// The paper's closed form. It keeps the printed z0 − 2a, since the paper's figures rest on it. The
/// roots are taken factor by factor, as those of the printed products jump between branches.
fn closed_form(z0: Complex64) -> Shear {
    if z0.im == 0.0 {
        return Shear::default();
    }
    let root = z0.sqrt() * (z0 - 2.0).sqrt();
    let ratio = TAU.sqrt() * z0.im * root / (z0 - 1.0).sqrt();
    Shear {
        k_ii: (ratio * root.inv().powi(3)).re / 9.0,
        b_ii: -3.0 * ((1.0 - z0) * ratio * root.inv().powi(5)).re,
        matching_point: None,
    }
}

/// Matches the value and two derivatives of the inner σxy to those of S·(a_s + b_s·x + c_s·x²),
/// the Taylor polynomial of the outer one.
fn matched(z0: Complex64) -> Result<Shear, NoAnswer> {
    let (center, inverse) = (z0 + 1.0, (z0.sqrt() * (z0 + 2.0).sqrt()).inv());
    let a_s = inverse.powi(3).re;
    let b_s = 3.0 * (center * inverse.powi(5)).re;
    let c_s = (7.5 * center * center * inverse.powi(7) - 1.5 * inverse.powi(5)).re;
    // √(2πx)·σxy is k_II + b_II·x inside, so outside it must have an inflection at l.
    let l = smallest_positive_root(15.0 * c_s, 3.0 * b_s, -a_s).ok_or(NoAnswer::NoMatchingPoint)?;
    let front = z0.im * (TAU * l).sqrt();
    Ok(Shear {
        k_ii: 0.5 * front * (a_s - b_s * l - 3.0 * c_s * l * l),
        b_ii: 0.5 * front * (a_s / l + 3.0 * b_s + 5.0 * c_s * l),
        matching_point: Some(l),
    })
}

/// Of ax² + bx + c, in the form that does not cancel.
fn smallest_positive_root(a: f64, b: f64, c: f64) -> Option<f64> {
    let q = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
    [q / a, c / q].into_iter().filter(|root| root.is_finite() && *root > 0.0).reduce(f64::min)
}

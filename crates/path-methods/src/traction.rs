//! Tractions on an extension, as series in √x.
//!
//! The extension's length L is the unit of length here, so x runs from 0 to 1.

use crate::PathConstants;
use elastic_core::Williams;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_2, TAU};

/// The traction T_n − iT_s = Σ c_j·x^((j − 1)/2) that an extension must remove from its faces.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Traction(pub(crate) Vec<Complex64>);

impl Traction {
    /// The close field of the unextended tip, resolved on `path` to first order in its slope.
    /// `tip` and `path` are in the caller's units, in which the extension has this `length`.
    pub(crate) fn close_field(tip: &Williams, path: &PathConstants, length: f64) -> Self {
        let Williams { k_i, k_ii, t, b_i, b_ii, .. } = *tip;
        let PathConstants { alpha, beta, gamma } = *path;
        let term = |normal: f64, shear: f64| Complex64::new(normal, -shear) / TAU.sqrt();
        Self(vec![
            term(k_i - 1.5 * alpha * k_ii, k_ii + 0.5 * alpha * k_i) / length.sqrt(),
            // The paper's appendix has +αT here, and its main text the right sign.
            term(-2.5 * beta * k_ii, 0.5 * beta * k_i - TAU.sqrt() * alpha * t),
            term(
                b_i - 3.5 * gamma * k_ii - 2.5 * alpha * b_ii,
                b_ii - 3.0 * FRAC_PI_2.sqrt() * beta * t + 0.5 * (gamma * k_i - alpha * b_i),
            ) * length.sqrt(),
        ])
    }

    /// This traction plus Σ `regular[n]`·x^(n/2).
    pub(crate) fn plus(mut self, regular: &[Complex64]) -> Self {
        self.0.resize(self.0.len().max(regular.len() + 1), Complex64::ZERO);
        for (own, other) in self.0[1..].iter_mut().zip(regular) {
            *own += other;
        }
        self
    }
}

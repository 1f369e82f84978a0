//! What a tolerance on K is relative to.

use crate::Load;
use num_complex::Complex64;
use std::f64::consts::PI;

/// K counts as near zero below this share of σ√(πa).
const NEAR_ZERO: f64 = 1e-3;

impl Load {
    /// The scale of K, in stress·√length: the largest K_I or K_II in magnitude, each pair of which
    /// is one of the `intensities`. If all are below a thousandth of σ√(πa), it is that instead,
    /// for the largest load component σ and the `half_length` a of the longest crack.
    pub fn intensity_scale(
        &self,
        intensities: impl IntoIterator<Item = Complex64>,
        half_length: f64,
    ) -> f64 {
        let sizes = intensities.into_iter().map(|k| k.re.abs().max(k.im.abs()));
        let (largest, nominal) =
            (sizes.fold(0.0, f64::max), self.largest() * (PI * half_length).sqrt());
        if largest > NEAR_ZERO * nominal { largest } else { nominal }
    }
}

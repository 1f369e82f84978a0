//! One crack with the traction that its field removes.

use elastic_core::{End, Slit};
use num_complex::Complex64;
use std::f64::consts::PI;

/// The field of one crack, which removes the traction σyy − iσxy = Σ c_n·U_n(x) from its faces.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Series {
    pub(crate) slit: Slit,
    pub(crate) coefficients: Vec<Complex64>,
}

/// The tail is judged by at least this many terms, since symmetry can cancel every other one.
const FEWEST_WITNESSES: usize = 3;
/// Collocation folds each missing term back onto a kept one, so that it counts twice. The other
/// factor of two covers the echo of that error between the cracks.
const TAIL_FACTOR: f64 = 4.0;

/// The coordinate of a tip on its slit.
pub(crate) const fn coordinate(end: End) -> f64 {
    match end {
        End::Start => -1.0,
        End::End => 1.0,
    }
}

impl Series {
    /// √(πa), which turns a traction into a stress intensity.
    fn intensity_unit(&self) -> f64 {
        (PI * self.slit.half().norm()).sqrt()
    }

    /// The factor of r^`power`/√(2πr) in σyy − iσxy at the distance r ahead of a tip.
    pub(crate) fn williams_term(&self, end: End, power: u8) -> Complex64 {
        let (mut sum, mut sign) = (Complex64::ZERO, 1.0);
        for (n, c) in self.coefficients.iter().enumerate() {
            sum += c * (sign * mode_term(n, power));
            sign *= coordinate(end);
        }
        sum * self.intensity_unit() / self.slit.half().norm().powi(power.into())
    }

    /// The error in K from the terms left out, if each is `decay` times the one before it.
    pub(crate) fn truncation_error(&self, decay: f64) -> f64 {
        // The first term holds the far field, which says nothing about the decay.
        let witnesses = self.coefficients[1..].iter().rev();
        let (mut next, mut factor) = (0.0_f64, 1.0);
        for c in witnesses.take(FEWEST_WITNESSES.max(self.coefficients.len() / 4)) {
            factor *= decay;
            next = next.max(c.l1_norm() * factor);
        }
        TAIL_FACTOR * self.intensity_unit() * next / (1.0 - decay)
    }
}

/// The factor of ε^`power` in T_(n+1)(1 + ε)/√(1 + ε/2): the singular part of mode n, times √(2ε).
fn mode_term(n: usize, power: u8) -> f64 {
    let degree = (n + 1) as f64;
    let root_term = |k: u8| -> f64 {
        (0..k).map(f64::from).map(|j| -(2.0 * j + 1.0) / (4.0 * (j + 1.0))).product()
    };
    let (mut sum, mut chebyshev_term) = (0.0, 1.0);
    for k in 0..=power {
        sum += chebyshev_term * root_term(power - k);
        let j = f64::from(k);
        chebyshev_term *= (degree * degree - j * j) / ((2.0 * j + 1.0) * (j + 1.0));
    }
    sum
}

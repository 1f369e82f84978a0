//! Muskhelishvili's complex potentials.

use crate::Stress;
use num_complex::Complex64;

/// The values of Muskhelishvili's potentials Φ and Ω that fix the stress at a point z = x + iy:
/// σxx + σyy = 4 Re Φ(z), and σyy − iσxy = Φ(z) + Ω(z̄) + (z − z̄)·conj Φ′(z).
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Potentials {
    /// Φ(z), a stress.
    pub phi: Complex64,
    /// Φ′(z), a stress per length.
    pub phi_prime: Complex64,
    /// Ω(z̄), a stress. It is taken at the mirror image of the point in the x axis.
    pub omega: Complex64,
}

impl Potentials {
    /// The stress at the point, whose height above the x axis is the length `y`.
    #[inline]
    pub fn stress(&self, y: f64) -> Stress {
        let shift = Complex64::new(0.0, 2.0 * y) * self.phi_prime.conj();
        Stress::from_parts(2.0 * self.phi.re, self.phi.conj() - self.omega - shift)
    }
}

impl std::ops::Add for Potentials {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            phi: self.phi + other.phi,
            phi_prime: self.phi_prime + other.phi_prime,
            omega: self.omega + other.omega,
        }
    }
}

impl std::ops::Mul<Complex64> for Potentials {
    type Output = Self;

    /// Multiplies both Φ and Ω by a constant.
    #[inline]
    fn mul(self, factor: Complex64) -> Self {
        Self {
            phi: self.phi * factor,
            phi_prime: self.phi_prime * factor,
            omega: self.omega * factor,
        }
    }
}

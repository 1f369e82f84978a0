//! The field of one slightly curved extension of a semi-infinite crack.
//!
//! The extension's length is the unit of length, and its tip is at z = 1. With η = λ(t) − λ(1),
//!
//! Φ(z) = Ω(z) = 1/(2π√(z − 1)) ∫₀¹ ρ(t)·√(1 − t)/(z − t) dt, where
//! ρ = (T_n − iT_s) + (ηT_s′ + 2η′T_s − iηT_n′).
//!
//! The second bracket is of first order in λ (Cotterell and Rice; Sumi, Nemat-Nasser and Keer).
//! Its T′ terms diverge at t = 0 and are finite parts. As ρ is a sum of powers of √t, every
//! integral is a Beta function, and continuing that to negative arguments takes the finite part.

use crate::PathConstants;
use crate::traction::Traction;
use elastic_core::{Point, Potentials, Stress};
use num_complex::Complex64;
use std::f64::consts::{FRAC_2_PI, PI, TAU};

/// The series in 1/z is summed only outside this radius, where it needs at most 400 terms.
pub(crate) const SERIES_RADIUS: f64 = 1.1;
/// The series is cut where its terms have fallen by e to this power, which is rounding error.
const SERIES_DEPTH: f64 = 38.0;

/// ρ(t) = Σ `powers[j]`·t^((j − 3)/2) + `step`·δ(t).
#[derive(Debug, Clone)]
pub(crate) struct Density {
    powers: Vec<Complex64>,
    /// The derivative of the traction's constant term, which sets in at t = 0.
    step: Complex64,
}

impl Density {
    /// The density of `traction` on a straight extension.
    pub(crate) fn straight(traction: &Traction) -> Self {
        let powers = [Complex64::ZERO; 2].iter().chain(&traction.0).copied().collect();
        Self { powers, step: Complex64::ZERO }
    }

    /// The density of `traction` on `path`, to first order in the path.
    pub(crate) fn curved(traction: &Traction, path: &PathConstants) -> Self {
        // η as pairs of twice a power of t, and its factor.
        let eta = [(0, -path.deflection(1.0)), (2, path.alpha), (3, path.beta), (4, path.gamma)];
        let mut density = Self::straight(traction);
        density.powers.resize(traction.0.len() + 4, Complex64::ZERO);
        for (j, c) in traction.0.iter().enumerate() {
            let (power, turned) = (0.5 * (j as f64 - 1.0), -Complex64::I * c.conj());
            for (twice, factor) in eta {
                density.powers[j + twice] += factor * (power * turned - twice as f64 * c.im);
            }
            if power == 0.0 {
                density.step = eta[0].1 * turned;
            }
        }
        density
    }

    /// ∫₀¹ ρ(t)/√(1 − t) dt times √(2/π): the limit of 2Φ(1 + r)·√(2πr) at the tip.
    pub(crate) fn intensity(&self) -> Complex64 {
        let betas = betas(0.5, self.powers.len());
        FRAC_2_PI.sqrt() * (weighted(&self.powers, &betas) + self.step)
    }

    /// The field at all points with |z| ≥ `radius` ≥ [`SERIES_RADIUS`].
    pub(crate) fn field(&self, radius: f64) -> Field {
        let terms = (SERIES_DEPTH / radius.ln()).ceil() as usize + 1;
        let betas = betas(1.5, self.powers.len() + 2 * terms);
        let mut moments: Vec<_> =
            (0..terms).map(|k| weighted(&self.powers, &betas[2 * k..])).collect();
        moments[0] += self.step;
        Field { moments }
    }
}

/// K_I − iK_II at the tip of `path` under `traction`, in the tip's own frame, for a unit length.
pub(crate) fn tip_intensity(traction: &Traction, path: &PathConstants) -> Complex64 {
    let straight = Density::straight(traction).intensity();
    let turn = Complex64::new(0.0, path.slope(1.0));
    Density::curved(traction, path).intensity() + turn * (0.5 * straight.conj() - straight)
}

fn weighted(values: &[Complex64], weights: &[f64]) -> Complex64 {
    values.iter().zip(weights).map(|(value, weight)| value * weight).sum()
}

/// B((j − 1)/2, q) for j from 0, where q is 1/2 or 3/2. The pole at j = 1 is given as 0: it
/// belongs to the power 1/t, which no density has.
fn betas(q: f64, count: usize) -> Vec<f64> {
    let half = if q < 1.0 { PI } else { 0.5 * PI };
    let mut betas = vec![(1.0 - 2.0 * q) * half, 0.0, half, 1.0 / q];
    for j in 4..count {
        let p = 0.5 * (j as f64 - 3.0);
        betas.push(betas[j - 2] * p / (p + q));
    }
    betas
}

/// Φ(z) = 1/(2π√(z − 1))·Σ `moments[k]`/z^(k+1).
pub(crate) struct Field {
    moments: Vec<Complex64>,
}

impl Field {
    /// The stress at `z`, which must be off the negative x axis.
    pub(crate) fn stress(&self, z: Point) -> Stress {
        let (phi, phi_prime) = self.phi(z);
        Potentials { phi, phi_prime, omega: self.phi(z.conj()).0 }.stress(z.im)
    }

    /// Φ(z) and Φ′(z).
    fn phi(&self, z: Point) -> (Complex64, Complex64) {
        let inverse = z.inv();
        let (mut sum, mut slope) = (Complex64::ZERO, Complex64::ZERO);
        for (k, moment) in self.moments.iter().enumerate().rev() {
            sum = (sum + moment) * inverse;
            slope = (slope - (k + 1) as f64 * moment) * inverse;
        }
        let front = (z - 1.0).sqrt().inv() / TAU;
        (front * sum, front * (slope * inverse - 0.5 * sum / (z - 1.0)))
    }
}

#[cfg(test)]
mod tests;

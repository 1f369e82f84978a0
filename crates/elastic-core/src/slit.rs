//! The field of one straight crack under any traction.
//!
//! In the slit's own coordinate z its tips are −1 and 1. Let R = √(z − 1)·√(z + 1) and w = z − R.
//! The potentials Φ = Ω = w^(n+1)/2R remove the traction σyy − iσxy = U_n(x) from both faces, where
//! U_n is Chebyshev's polynomial of the second kind. They are called mode n here.

use crate::{Point, Potentials, Stress};
use num_complex::Complex64;

/// A straight crack alone in the plate, as the source of a stress field that dies out far away.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Slit {
    start: Point,
    end: Point,
    /// From the centre to the end. It is kept apart so that a long shift does not round it.
    half: Point,
}

/// A point within this many half-lengths of a slit is on it, as far as doubles can tell.
const ON_THE_SLIT: f64 = 8.0 * f64::EPSILON;

impl Slit {
    /// The slit between two different points.
    pub fn new(start: Point, end: Point) -> Self {
        Self { start, end, half: 0.5 * (end - start) }
    }

    /// The same slit, moved by the vector `shift`.
    #[must_use]
    pub fn shifted(&self, shift: Point) -> Self {
        Self { start: self.start + shift, end: self.end + shift, half: self.half }
    }

    /// The vector from the centre to the end, whose length is the half-length a.
    pub const fn half(&self) -> Point {
        self.half
    }

    /// The point of the plate at the coordinate `x`, from −1 at the start to 1 at the end.
    pub fn point(&self, x: f64) -> Point {
        if x < 0.0 { self.start + (1.0 + x) * self.half } else { self.end - (1.0 - x) * self.half }
    }

    /// A point of the plate as this slit sees it, or `None` if it is on the slit or not finite.
    pub fn locate(&self, point: Point) -> Option<SlitPoint> {
        let (behind, ahead) = ((point - self.start) / self.half, (point - self.end) / self.half);
        // The nearer tip gives the height with less rounding.
        let y = if behind.re < 1.0 { behind.im } else { ahead.im };
        if y.abs() <= ON_THE_SLIT && behind.re >= -ON_THE_SLIT && ahead.re <= ON_THE_SLIT {
            return None;
        }
        let z = Complex64::new(0.5 * (behind.re + ahead.re), y);
        let root = root_toward(Complex64::new(behind.re, y) * Complex64::new(ahead.re, y), z);
        root.is_finite().then(|| SlitPoint { z, inverse_root: root.inv(), w: (z + root).inv() })
    }

    /// The stress at `point`, in the plate's axes, of the field that removes the traction
    /// σyy − iσxy = Σ `series[n]`·U_n(x) from the faces. `None` on the slit.
    pub fn stress(&self, series: &[Complex64], point: Point) -> Option<Stress> {
        let at = self.locate(point)?;
        let direction = self.half / self.half.norm();
        Some(at.potentials(series).stress(at.height()).in_axes(direction.conj()))
    }
}

/// The square root of `square` that lies within a right angle of `toward`.
fn root_toward(square: Complex64, toward: Complex64) -> Complex64 {
    let large = (0.5 * (square.norm() + square.re.abs())).sqrt();
    let small = 0.5 * square.im / large;
    let root =
        if square.re >= 0.0 { Complex64::new(large, small) } else { Complex64::new(small, large) };
    if (root * toward.conj()).re < 0.0 { -root } else { root }
}

/// A point off a [`Slit`], in the slit's axes and with its half-length as the unit of length.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SlitPoint {
    z: Complex64,
    inverse_root: Complex64,
    w: Complex64,
}

impl SlitPoint {
    /// The height above the slit's line, in half-lengths, for [`Potentials::stress`].
    pub const fn height(&self) -> f64 {
        self.z.im
    }

    /// The factor, below 1, by which each mode is weaker here than the one before it.
    pub fn decay(&self) -> f64 {
        self.w.norm()
    }

    /// The potentials that remove the tractions U_0, U_1, … from the faces, without end.
    pub fn modes(&self) -> impl Iterator<Item = Potentials> + use<> {
        let Self { z, inverse_root, w } = *self;
        let (mut phi, mut slope) = (0.5 * inverse_root, z * inverse_root * inverse_root);
        std::iter::repeat_with(move || {
            phi *= w;
            slope += inverse_root;
            Potentials { phi, phi_prime: -phi * slope, omega: phi.conj() }
        })
    }

    /// The potentials that remove the traction σyy − iσxy = Σ `series[n]`·U_n(x), a stress.
    pub fn potentials(&self, series: &[Complex64]) -> Potentials {
        series
            .iter()
            .zip(self.modes())
            .fold(Potentials::default(), |sum, (c, mode)| sum + mode * *c)
    }
}

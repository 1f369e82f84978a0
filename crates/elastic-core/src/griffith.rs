//! Griffith's crack: one straight crack under a uniform load.

use crate::{InputError, Load, Point, Potentials, Slit, Stress, Williams};
use num_complex::Complex64;
use std::f64::consts::PI;

/// A single crack from (−2a, 0) to the origin, like crack 0 of a [`Pair`](crate::Pair).
///
/// ```
/// use elastic_core::{Griffith, Load, Point};
///
/// let crack = Griffith::new(1.0, &Load::tension(1.0))?;
/// let ahead = crack.disturbance(Point::new(0.25, 0.0)).expect("the point is off the crack");
/// assert!((1.0 + ahead.yy - 5.0 / 3.0).abs() < 1e-14);
/// # Ok::<(), elastic_core::InputError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Griffith {
    half_length: f64,
    load: Load,
}

impl Griffith {
    /// The crack whose half-length a is the given positive length.
    pub fn new(half_length: f64, load: &Load) -> Result<Self, InputError> {
        load.check()?;
        Ok(Self { half_length: InputError::positive("half_length", half_length)?, load: *load })
    }

    /// The Williams coefficients, which are the same at both tips.
    pub fn williams(&self) -> Williams {
        let k = self.load.traction(Point::ONE).conj() * (PI * self.half_length).sqrt();
        let b = 0.75 * k / self.half_length;
        let t = self.load.sigma_x - self.load.sigma_y - self.load.pressure;
        Williams::new(k.re, k.im, t, b.re, b.im)
    }

    /// The potentials of the [`disturbance`](Self::disturbance), or `None` on the crack.
    pub fn potentials(&self, point: Point) -> Option<Potentials> {
        let slit = Slit::new(Complex64::from(-2.0 * self.half_length), Point::ZERO);
        let scaled = slit.locate(point)?.potentials(&[self.load.traction(Point::ONE)]);
        Some(Potentials { phi_prime: scaled.phi_prime / self.half_length, ..scaled })
    }

    /// The stress that the crack adds to the far field, or `None` on the crack.
    pub fn disturbance(&self, point: Point) -> Option<Stress> {
        Some(self.potentials(point)?.stress(point.im))
    }
}

//! The outer solution of Method III, and the paper's estimates of what it leaves out.

use crate::Setup;
use elastic_core::{Griffith, Pair, Point, Potentials, Stress};
use num_complex::Complex64;

/// The far field plus the field that each crack of a pair would have alone.
///
/// Its methods take lengths in the pair's coordinates, and give `None` on a crack.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OuterSolution {
    pair: Pair,
    single: Griffith,
    far_field: Stress,
}

/// The step, over the distance to the other crack, of the difference that gives α₁. It balances
/// truncation against rounding at about 1e-10.
const SLOPE_STEP: f64 = 1e-5;

impl OuterSolution {
    /// The outer solution of a problem. L_stop plays no part in it.
    pub fn new(setup: &Setup) -> Self {
        Self { pair: setup.pair, single: setup.single, far_field: setup.load.far_field() }
    }

    /// The stress at `point`, far field included.
    pub fn stress(&self, point: Point) -> Option<Stress> {
        Some(self.both(point, Complex64::ONE)? + self.far_field)
    }

    /// The sum of the two single cracks' Φ at `point`, a stress.
    pub fn phi_sum(&self, point: Point) -> Option<Complex64> {
        let phi = |z| self.single.potentials(z).map(|potentials| potentials.phi);
        Some(phi(point)? + phi(self.pair.separation() - point)?)
    }

    /// The leading term, for distant cracks, of the exact Φ less [`phi_sum`](Self::phi_sum).
    pub fn residual_estimate(&self, point: Point) -> Option<Complex64> {
        Some(interaction(&self.pair) * self.phi_sum(point)?)
    }

    /// The leading term of e_outer: the exact σxy less this one, at the distance `x` ahead of the
    /// left crack's inner tip.
    pub fn error_estimate(&self, x: f64) -> Option<f64> {
        Some(self.both(x.into(), interaction(&self.pair))?.xy)
    }

    /// The paper's α₁, a stress per length: the slope at the tip of the σxy from the right crack.
    /// The paper takes α₁x for e_inner, but the left crack cancels that term: see
    /// [`inner_error_estimate`](crate::inner_error_estimate).
    pub fn printed_inner_slope(&self) -> Option<f64> {
        let (z0, factor) = (self.pair.separation(), 1.0 + interaction(&self.pair));
        let step = SLOPE_STEP * z0.norm();
        Some((self.one(z0 - step, factor)?.xy - self.one(z0 + step, factor)?.xy) / (2.0 * step))
    }

    /// The stress of both cracks' potentials, each multiplied by `factor`.
    fn both(&self, point: Point, factor: Complex64) -> Option<Stress> {
        Some(self.one(point, factor)? + self.one(self.pair.separation() - point, factor)?)
    }

    fn one(&self, point: Point, factor: Complex64) -> Option<Stress> {
        let potentials: Potentials = self.single.potentials(point)? * factor;
        Some(potentials.stress(point.im))
    }
}

/// The paper's f: the traction σyy − iσxy, over σy, that a distant crack puts on the other one.
/// Its cos 2θ0 is a misprint for cos 2θc, the direction from centre to centre.
pub(crate) fn interaction(pair: &Pair) -> Complex64 {
    let centers = pair.separation() / pair.half_length() + 2.0;
    let twice = centers / centers.conj();
    let four_times = twice * twice;
    Complex64::new(twice.re - 0.5 * four_times.re, 0.5 * (twice.im - four_times.im))
        / centers.norm_sqr()
}

//! The linear system that frees every crack face of traction.
//!
//! On each crack, Σ c_n·U_n(x) must equal the traction of the load and of all the other cracks. A
//! crack with N terms meets that at the N roots of U_N, which is the projection onto its U_n by
//! Gauss quadrature. The field holds both c and its conjugate, so the unknowns are real.

use crate::SolveError;
use crate::series::Series;
use elastic_core::{Load, Point, Slit};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use std::f64::consts::PI;

/// Straight cracks under a load.
pub(crate) struct System {
    pub(crate) slits: Vec<Slit>,
    pub(crate) load: Load,
    /// Whether the second of two slits is the first, turned by half a turn. Its coefficients are
    /// then those of the first, with the odd ones negated.
    symmetric: bool,
}

impl System {
    pub(crate) fn general(slits: Vec<Slit>, load: Load) -> Self {
        Self { slits, load, symmetric: false }
    }

    pub(crate) fn symmetric(slits: [Slit; 2], load: Load) -> Self {
        Self { slits: slits.to_vec(), load, symmetric: true }
    }

    /// The slits that have unknowns of their own.
    pub(crate) fn independent(&self) -> &[Slit] {
        if self.symmetric { &self.slits[..1] } else { &self.slits }
    }

    /// The field of every crack, given the number of terms of each independent one.
    pub(crate) fn solve(&self, terms: &[usize]) -> Result<Vec<Series>, SolveError> {
        let unknowns = 2 * terms.iter().sum::<usize>();
        let mut matrix = DMatrix::zeros(unknowns, unknowns);
        let mut right = DVector::zeros(unknowns);
        let mut row = 0;
        for (target, slit) in self.independent().iter().enumerate() {
            let direction = slit.half() / slit.half().norm();
            let applied = self.load.traction(direction);
            for node in 1..=terms[target] {
                let x = (PI * node as f64 / (terms[target] + 1) as f64).cos();
                self.equation(terms, target, x, |column, value| {
                    matrix[(row, column)] += value.re;
                    matrix[(row + 1, column)] += value.im;
                })?;
                (right[row], right[row + 1]) = (applied.re, applied.im);
                row += 2;
            }
        }
        if !matrix.lu().solve_mut(&mut right) || right.iter().any(|value| !value.is_finite()) {
            return Err(SolveError::TooClose);
        }
        let series = self.slits.iter().enumerate().map(|(crack, slit)| {
            let coefficients = self
                .columns(terms, crack)
                .map(|(column, sign)| sign * Complex64::new(right[column], right[column + 1]));
            Series { slit: *slit, coefficients: coefficients.collect() }
        });
        Ok(series.collect())
    }

    /// For each c_n of a crack, the column of its real part and its sign. The imaginary part follows.
    fn columns(&self, terms: &[usize], crack: usize) -> impl Iterator<Item = (usize, f64)> + use<> {
        let (owner, odd) = if self.symmetric && crack == 1 { (0, -1.0) } else { (crack, 1.0) };
        let first: usize = terms[..owner].iter().sum();
        (0..terms[owner]).map(move |n| (2 * (first + n), if n % 2 == 1 { odd } else { 1.0 }))
    }

    /// Hands `add` the factor of each unknown in the balance at the coordinate `x` of `target`.
    fn equation(
        &self,
        terms: &[usize],
        target: usize,
        x: f64,
        mut add: impl FnMut(usize, Complex64),
    ) -> Result<(), SolveError> {
        let (mut before, mut chebyshev) = (0.0, 1.0);
        for (column, _) in self.columns(terms, target) {
            add(column, chebyshev.into());
            add(column + 1, chebyshev * Complex64::I);
            (before, chebyshev) = (chebyshev, 2.0 * x * chebyshev - before);
        }
        let slit = &self.slits[target];
        for (source, other) in self.slits.iter().enumerate().filter(|(i, _)| *i != target) {
            let at = other.locate(slit.point(x)).ok_or(SolveError::TooClose)?;
            let relative = slit.half() / other.half();
            let direction: Point = relative / relative.norm();
            for ((column, sign), mode) in self.columns(terms, source).zip(at.modes()) {
                if mode.phi.l1_norm() < NEGLIGIBLE {
                    break;
                }
                for (part, mode) in [(0, mode), (1, mode * Complex64::I)] {
                    add(column + part, -sign * mode.stress(at.height()).traction(direction));
                }
            }
        }
        Ok(())
    }
}

/// Weaker modes change no digit, and would go on to subnormal numbers, which are slow.
const NEGLIGIBLE: f64 = 1e-60;

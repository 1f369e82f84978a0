//! Method I: the path together with the traction that each extension puts on the other.
//!
//! The mirror traction is a polynomial in √(x/L). The paper finds its coefficients by Taylor
//! expansion. Here it interpolates at Chebyshev points, which has the same limit and gets there
//! sooner. The path and the mirror traction are iterated until they agree.

use crate::extension_field::{Density, SERIES_RADIUS, tip_intensity};
use crate::traction::Traction;
use crate::{NoAnswer, PathConstants, Setup, brackets};
use elastic_core::{Point, Williams};
use nalgebra::{DMatrix, Dyn, LU};
use num_complex::Complex64;
use std::f64::consts::PI;

/// Each round gains about a factor (L/r0)², so more than this many will not settle at all.
const MOST_ROUNDS: usize = 200;
/// The relative change of the mirror traction at which the iteration stops.
const SETTLED: f64 = 1e-13;

/// Both cracks after their inner tips have advanced by L_stop along x, as Method I sees them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Extension {
    /// The path of the left crack's extension.
    pub constants: PathConstants,
    /// K_I at the new tip, in stress·√length.
    pub k_i: f64,
    /// K_II at the new tip, in stress·√length. A positive one turns the tip to its right.
    pub k_ii: f64,
    /// The mirror traction T_n − iT_s = Σ (P − iQ)·(x/L)^(n/2), for n from 0 to the order.
    pub mirror_traction: Vec<MirrorTerm>,
}

/// One term of the mirror traction.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct MirrorTerm {
    /// P, the normal part, a stress. Tension is positive.
    pub p: f64,
    /// Q, the shear part, a stress.
    pub q: f64,
}

/// Method I in full: the path on which the three brackets of K_II vanish, with its mirror
/// traction. `tip` is the left crack's inner tip before it grows.
pub fn method_i(setup: &Setup, tip: &Williams) -> Result<Extension, NoAnswer> {
    iterate(setup, tip, |mirror| {
        let traction = Traction(Vec::new()).plus(mirror);
        brackets::solve(tip, Density::straight(&traction).intensity())
    })
}

/// K_I and K_II by Method I after both inner tips have advanced along a prescribed `path`.
pub fn extend(setup: &Setup, tip: &Williams, path: &PathConstants) -> Result<Extension, NoAnswer> {
    brackets::check_open(tip)?;
    iterate(setup, tip, |_| path.is_finite().then_some(*path).ok_or(NoAnswer::NotFinite))
}

/// Finds the mirror traction that reproduces itself, on the path that `path_for` gives for it.
fn iterate(
    setup: &Setup,
    tip: &Williams,
    path_for: impl Fn(&[Complex64]) -> Result<PathConstants, NoAnswer>,
) -> Result<Extension, NoAnswer> {
    let nodes = Nodes::new(setup.order);
    let separation = setup.pair.separation() / setup.length;
    let mut values = vec![Complex64::ZERO; setup.order + 1];
    for _ in 0..MOST_ROUNDS {
        let mirror = nodes.coefficients(&values)?;
        let constants = path_for(&mirror)?;
        let traction = Traction::close_field(tip, &constants, setup.length).plus(&mirror);
        let path = constants.in_units_of(setup.length);
        let next = nodes.mirror_traction(&traction, &path, separation)?;
        let change: f64 = next.iter().zip(&values).map(|(new, old)| (new - old).l1_norm()).sum();
        if change <= SETTLED * next.iter().map(|value| value.l1_norm()).sum::<f64>() {
            let k = tip_intensity(&traction, &path) * setup.length.sqrt();
            let mirror_traction = mirror.iter().map(|c| MirrorTerm { p: c.re, q: -c.im }).collect();
            let extension = Extension { constants, k_i: k.re, k_ii: -k.im, mirror_traction };
            return k.is_finite().then_some(extension).ok_or(NoAnswer::NotFinite);
        }
        values = next;
    }
    Err(NoAnswer::NotConverged)
}

/// The values of √(x/L) at which the mirror traction is sampled.
struct Nodes {
    roots: Vec<f64>,
    vandermonde: LU<f64, Dyn, Dyn>,
}

impl Nodes {
    fn new(order: usize) -> Self {
        let count = order + 1;
        let root = |j: usize| 0.5 + 0.5 * (PI * (j as f64 + 0.5) / count as f64).cos();
        let roots: Vec<f64> = (0..count).map(root).collect();
        let vandermonde = DMatrix::from_fn(count, count, |j, n| roots[j].powi(n as i32)).lu();
        Self { roots, vandermonde }
    }

    /// The factors of the powers of √(x/L) in the polynomial through `values`.
    fn coefficients(&self, values: &[Complex64]) -> Result<Vec<Complex64>, NoAnswer> {
        let parts = DMatrix::from_fn(values.len(), 2, |j, part| [values[j].re, values[j].im][part]);
        let solved = self.vandermonde.solve(&parts).ok_or(NoAnswer::NotFinite)?;
        Ok(solved.row_iter().map(|row| Complex64::new(row[0], row[1])).collect())
    }

    /// The traction that one extension's field puts on the other extension, at the nodes.
    ///
    /// The paper writes it as Φ + Ω, which holds only on the crack's own line. This takes the
    /// whole stress. A half turn leaves a stress as it is, so it is resolved on the slope λ′.
    fn mirror_traction(
        &self,
        traction: &Traction,
        path: &PathConstants,
        separation: Point,
    ) -> Result<Vec<Complex64>, NoAnswer> {
        // The potentials have their own tip on y = 0, which lowers the other extension by λ(L).
        let place = |x: f64| separation - Point::new(x, path.deflection(x) + path.deflection(1.0));
        let places = || self.roots.iter().map(|root| place(root * root));
        let radius = places().chain([place(1.0)]).map(Point::norm).fold(f64::INFINITY, f64::min);
        let crosses = places().any(|z| z.re < 0.0 && z.im * separation.im <= 0.0);
        if radius < SERIES_RADIUS || crosses {
            return Err(NoAnswer::ExtensionsTooClose);
        }
        let field = Density::curved(traction, path).field(radius);
        let resolve = |x: f64| field.stress(place(x)).traction(Point::cis(path.slope(x).atan()));
        Ok(self.roots.iter().map(|root| resolve(root * root)).collect())
    }
}

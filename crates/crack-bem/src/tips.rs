//! The Williams coefficients of a tip, from the density on its panel.
//!
//! At the distance r behind a tip that points along the unit vector e, the opening is
//! (8/E′)·√(r/2π)·(K_II + iK_I)·e. The half-integer powers of the stress ahead depend only on the
//! density and the curve at the tip; the constant term T depends on everything.

use crate::basis::{Basis, pair};
use crate::lanes::{Lanes, Points, WIDTH, modulus};
use crate::multipole::Sums;
use crate::panel::Panel;
use elastic_core::{Point, Williams};
use std::f64::consts::{FRAC_2_PI, PI, TAU};

/// The density at the tip, and its derivative by y = τ².
fn end_values(density: &[f64]) -> [Point; 2] {
    // P_2n(τ) = P_2n(0)·(1 − n(2n + 1)·τ² + …).
    let (mut values, mut at_tip) = ([Point::ZERO; 2], 1.0);
    for term in 0..density.len() / 2 {
        let n = term as f64;
        values[0] += at_tip * pair(density, term);
        values[1] -= at_tip * n * (2.0 * n + 1.0) * pair(density, term);
        at_tip *= -(2.0 * n + 1.0) / (2.0 * n + 2.0);
    }
    values
}

/// dz/dy and ½·d²z/dy² at the tip, where y = (x + 1)/2.
fn end_derivatives(panel: &Panel) -> [Point; 2] {
    let [mut value, mut slope, mut bend] = [Point::ZERO; 3];
    for c in panel.shape.powers.iter().rev() {
        (bend, slope, value) = (slope - bend, value - slope, c - value);
    }
    [2.0 * slope, 4.0 * bend]
}

/// K_I + iK_II of the tip of `panel`.
pub(crate) fn intensity(panel: &Panel, density: &[f64]) -> Point {
    let inward = end_derivatives(panel)[0];
    let k = end_values(density)[0] / inward * ((TAU * modulus(inward)).sqrt() / FRAC_2_PI);
    Point::new(k.im, k.re)
}

/// The weights of the terms of a tip panel in a sum that has the size of its K.
pub(crate) fn intensity_weights(panel: &Panel) -> impl Iterator<Item = f64> {
    let first = (TAU / modulus(end_derivatives(panel)[0])).sqrt() / FRAC_2_PI;
    (0..panel.order).scan(first, |weight, n| {
        let next = -*weight * (2 * n + 1) as f64 / (2 * n + 2) as f64;
        Some(std::mem::replace(weight, next))
    })
}

/// All five coefficients. `others` are the sums at the tip over all other panels, and
/// `far_deviator` is (σx − σy)/2 + iσxy of the load.
pub(crate) fn williams(
    panel: &Panel,
    density: &[f64],
    mut others: Sums,
    far_deviator: Point,
    pressure: f64,
) -> Williams {
    let [inward, bend] = end_derivatives(panel);
    let (length, ahead) = (modulus(inward), -inward / modulus(inward));
    others.shear += own_shear(panel, density, inward);
    // σyy has the constant term −pressure, so σxx has twice the deviator's less that.
    let t = 2.0 * ((others.stress().deviator() + far_deviator) / (ahead * ahead)).re - pressure;
    // In the tip's frame the crack lies at −(ρ + c·ρ²), with the density (g0 + g1·ρ)/√ρ.
    let c = bend / (inward * length);
    let [g0, g1] = end_values(density).map(|value| value / (2.0 * length.sqrt() * ahead));
    let g1 = g1 / length;
    let root_term = |g0: Point, g1: Point| -PI * (g1 - 1.5 * c * g0);
    let cauchy = root_term(g0, g1);
    let shear = root_term(g0.conj(), g1.conj()) + cauchy - 1.5 * PI * (c.conj() - c) * g0;
    let b = Sums { cauchy, shear, ..Sums::default() }.stress();
    let k = intensity(panel, density);
    Williams::new(k.re, k.im, t, TAU.sqrt() * b.yy, TAU.sqrt() * b.xy)
}

/// The finite part of the panel's own shear sum at its tip. The integrand is H(y)/y, with H
/// smooth, and the finite part of ∫ dτ/τ² is −1.
fn own_shear(panel: &Panel, density: &[f64], inward: Point) -> Point {
    let smooth = |source: Points, chord: Points| {
        let inverse = chord.conj().scale(Lanes::splat(-1.0) / chord.norm_sqr());
        (source.conj() - source * inverse * chord.conj()) * inverse
    };
    let at_tip = smooth(Points::splat(end_values(density)[0]), Points::splat(inward));
    let rule = Basis::Tip.rule(
        ((panel.order + panel.shape.kernel_degree(f64::EPSILON)) / 2 + 4).next_multiple_of(WIDTH),
    );
    let mut sum = at_tip.scale(-1.0 / WIDTH as f64);
    for (&x, &weight) in rule.x.iter().zip(&rule.weights) {
        let here = smooth(
            Basis::Tip.series(density, x, Lanes::splat(1.0)),
            panel.shape.slope(x, -1.0).scale(2.0),
        );
        sum = (here - at_tip).scale_add(weight * 2.0 / (x + 1.0), sum);
    }
    sum.sum()
}

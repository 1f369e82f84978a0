//! K of a finite crack whose newest stretch alone carries a traction, by quadrature.

use crate::pairs::Solved;
use elastic_core::{Point, Slit};
use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI};

/// Terms of each crack's series. They fall tenfold each for the pairs of Table 1.
const TERMS: u32 = 8;
/// Rounds of the mirror traction. Each gains more than a factor of 30 for those pairs.
const ROUNDS: u32 = 5;

/// The integral from 0 to `length` of a function with inverse square roots at the ends. `f` takes
/// the distances from both ends. Substituting sin² removes the roots, which the rule needs.
fn integrate(length: f64, f: impl Fn(f64, f64) -> Point) -> Point {
    let smooth = |angle: f64| {
        let (sin, cos) = angle.sin_cos();
        f(length * sin * sin, length * cos * cos) * (2.0 * length * sin * cos)
    };
    let part = |pick: fn(Point) -> f64| {
        quadrature::integrate(|angle| pick(smooth(angle)), 0.0, FRAC_PI_2, 1e-13).integral
    };
    Point::new(part(|value| value.re), part(|value| value.im))
}

/// K_I − iK_II of a single crack of length 2 that has grown straight by `length` at one end, when
/// the new faces lose the traction T_n − iT_s given at the distance r from the old tip.
pub(super) fn intensity(length: f64, traction: impl Fn(f64) -> Point) -> Point {
    let integral = integrate(length, |r, rest| traction(r) * ((2.0 + r) / rest).sqrt());
    integral / (PI * (1.0 + 0.5 * length)).sqrt()
}

/// K_II by Method I without two of its simplifications: both cracks are finite, and the mirror
/// traction acts on their whole length. The close field still has three terms.
pub(super) fn lifted_method_i(solved: &Solved, length: f64) -> f64 {
    let slit = Slit::new(Point::from(-2.0), Point::from(length));
    let half = slit.half().re;
    let close = |r: f64| solved.tip().stress_ahead(r).traction(Point::ONE);
    let own = project(length / half, |_, along| close(along * half));
    let mut mirror = vec![Point::ZERO; own.len()];
    for _ in 0..ROUNDS {
        let series: Vec<Point> = own.iter().zip(&mirror).map(|(own, other)| own + other).collect();
        mirror = project(2.0, |x, _| {
            let stress = slit.stress(&series, solved.pair.separation() - slit.point(x));
            stress.unwrap_or_default().traction(Point::ONE)
        });
    }
    -(intensity(length, close) + (PI * half).sqrt() * mirror.iter().sum::<Point>()).im
}

/// The factors of Chebyshev's U_n in a traction that acts on the last `reach` of −1 < x < 1.
/// `traction` takes x and the distance from where it sets in.
fn project(reach: f64, traction: impl Fn(f64, f64) -> Point) -> Vec<Point> {
    let term = |n: u32| {
        let weight = |x: f64| (f64::from(n + 1) * x.acos()).sin();
        FRAC_2_PI * integrate(reach, |along, rest| traction(1.0 - rest, along) * weight(1.0 - rest))
    };
    (0..TERMS).map(term).collect()
}

//! The series against direct quadrature, and the integral against the boundary condition.

use super::*;
use approx::assert_abs_diff_eq;
use std::f64::consts::FRAC_PI_2;

const PATH: PathConstants = PathConstants::new(0.11, -0.07, 0.05);

fn traction(shear: f64) -> Traction {
    let terms = [(1.0, 0.3), (-0.4, 0.8), (0.6, -0.5), (0.2, 0.1), (-0.3, 0.4)];
    Traction(terms.map(|(n, s)| Complex64::new(n, -shear * s)).to_vec())
}

fn value(traction: &Traction, t: Complex64) -> Complex64 {
    traction.0.iter().zip(-1..).map(|(c, twice)| c * t.sqrt().powi(twice)).sum()
}

fn integrate(f: impl Fn(f64) -> Complex64) -> Complex64 {
    let part = |pick: fn(Complex64) -> f64| {
        quadrature::integrate(|angle| pick(f(angle)), 0.0, FRAC_PI_2, 1e-14).integral
    };
    Complex64::new(part(|c| c.re), part(|c| c.im))
}

/// Φ(z) by quadrature, with the T′ terms integrated by parts and the boundary term dropped. The
/// integrand is analytic, so the route from 0 to 1 may bow by `bow` to stay clear of z.
fn phi_by_quadrature(traction: &Traction, path: &PathConstants, z: Point, bow: f64) -> Complex64 {
    let conjugate = Traction(traction.0.iter().map(Complex64::conj).collect());
    let integral = integrate(|angle| {
        // s = sin² removes the square roots at both ends.
        let (s, rest) = (angle.sin().powi(2), angle.cos().powi(2));
        let t = Complex64::new(s, bow * s * rest);
        let root = Complex64::new(rest, -bow * s * rest).sqrt();
        let measure = Complex64::new(1.0, bow * (rest - s)) * (2.0 * angle).sin();
        let eta = t * (path.alpha + path.beta * t.sqrt() + path.gamma * t) - path.deflection(1.0);
        let eta_slope = path.alpha + 1.5 * path.beta * t.sqrt() + 2.0 * path.gamma * t;
        let kernel = root / (z - t);
        let kernel_slope = kernel / (z - t) - 0.5 / (root * (z - t));
        let (own, other) = (value(traction, t), value(&conjugate, t));
        let shear = Complex64::I * 0.5 * (own - other);
        let by_parts = Complex64::I * other * (eta_slope * kernel + eta * kernel_slope);
        ((own + 2.0 * eta_slope * shear) * kernel + by_parts) * measure
    });
    integral / (TAU * (z - 1.0).sqrt())
}

#[test]
fn the_series_matches_direct_quadrature() {
    let field = Density::curved(&traction(1.0), &PATH).field(SERIES_RADIUS);
    for z in [Point::new(1.0, 0.5), Point::new(-2.0, -1.0), Point::new(50.0, 60.0)] {
        let direct = |z| phi_by_quadrature(&traction(1.0), &PATH, z, 0.0);
        let (phi, phi_prime) = field.phi(z);
        assert_abs_diff_eq!(phi, direct(z), epsilon = 1e-11 * phi.norm());
        let slope = (direct(z + 1e-4) - direct(z - 1e-4)) / 2e-4;
        assert_abs_diff_eq!(phi_prime, slope, epsilon = 1e-6 * slope.norm());
    }
}

/// How far the traction of Φ on the upper face misses the applied one, for a path and a shear
/// traction that are both in proportion to `size`.
fn boundary_residual(size: f64, first_order: bool) -> f64 {
    let path = PathConstants::new(size * PATH.alpha, size * PATH.beta, size * PATH.gamma);
    let (traction, x) = (traction(0.1 * size), 0.4);
    let used = if first_order { path } else { PathConstants::default() };
    let z = Point::new(x, path.deflection(x) - path.deflection(1.0));
    // Φ continues from above onto the face, and its mirror image from below.
    let continued = |z: Point, side: f64| {
        let flip = if z.im * side < 0.0 { -1.0 } else { 1.0 };
        flip * phi_by_quadrature(&traction, &used, z, -side)
    };
    let phi_prime = (continued(z + 1e-4, 1.0) - continued(z - 1e-4, 1.0)) / 2e-4;
    let potentials =
        Potentials { phi: continued(z, 1.0), phi_prime, omega: continued(z.conj(), -1.0) };
    let found = potentials.stress(z.im).traction(Point::cis(path.slope(x).atan()));
    (found + value(&traction, x.into())).norm()
}

#[test]
fn the_field_meets_its_boundary_condition_to_second_order() {
    let order = |first| (boundary_residual(0.02, first) / boundary_residual(0.01, first)).log2();
    assert_abs_diff_eq!(order(true), 2.0, epsilon = 0.05);
    assert_abs_diff_eq!(order(false), 1.0, epsilon = 0.05);
}

//! The fields of one straight crack, against closed forms and the equations of elasticity.

use approx::assert_abs_diff_eq;
use elastic_core::{Griffith, Load, Point, Slit};
use num_complex::Complex64;

#[test]
fn griffith_field_matches_westergaard_in_polar_form() {
    let (a, sigma) = (1.7, 2.5);
    let crack = Griffith::new(a, &Load::tension(sigma)).unwrap();
    for point in [Point::new(0.3, 0.4), Point::new(-1.0, -0.2), Point::new(-9.0, 3.0)] {
        let (r, t) = (point + a).to_polar();
        let ((r1, t1), (r2, t2)) = (point.to_polar(), (point + 2.0 * a).to_polar());
        let (mean, angle) = (sigma * r / (r1 * r2).sqrt(), 0.5 * (t1 + t2));
        let skew = sigma * a * a * point.im / (r1 * r2).powf(1.5);
        let stress = crack.disturbance(point).unwrap();
        let (mean, swing) = (mean * (t - angle).cos() - sigma, skew * (3.0 * angle).sin());
        assert_abs_diff_eq!(stress.xx, mean - swing, epsilon = 1e-13);
        assert_abs_diff_eq!(stress.yy, mean + swing, epsilon = 1e-13);
        assert_abs_diff_eq!(stress.xy, skew * (3.0 * angle).cos(), epsilon = 1e-13);
    }
}

#[test]
fn griffith_coefficients_describe_its_field_near_the_tip() {
    let load = Load::new(0.4, 1.0, -0.7);
    let crack = Griffith::new(2.0, &load).unwrap();
    let r = 1e-4;
    let exact = crack.disturbance(Point::from(r)).unwrap() + load.far_field();
    let series = crack.williams().stress_ahead(r);
    for (exact, series) in [(exact.xx, series.xx), (exact.yy, series.yy), (exact.xy, series.xy)] {
        assert_abs_diff_eq!(exact, series, epsilon = r.powf(1.5));
    }
}

#[test]
fn each_mode_removes_its_polynomial_from_both_faces() {
    let slit = Slit::new(Point::new(1.0, 2.0), Point::new(-2.0, 6.0));
    let direction = slit.half() / slit.half().norm();
    let series = [Complex64::new(1.0, 0.5), Complex64::new(-0.3, 2.0), Complex64::new(0.7, -1.0)];
    for x in [-0.9, 0.0, 0.4] {
        let applied = series[0] + series[1] * 2.0 * x + series[2] * (4.0 * x * x - 1.0);
        for side in [1e-10, -1e-10] {
            let stress = slit.stress(&series, slit.point(x) + Point::new(0.0, side) * direction);
            assert_abs_diff_eq!(stress.unwrap().traction(direction), -applied, epsilon = 1e-7);
        }
        assert_eq!(slit.stress(&series, slit.point(x)), None);
    }
}

#[test]
fn the_field_is_in_equilibrium_also_on_the_line_behind_the_start() {
    let slit = Slit::new(Point::ZERO, Point::new(3.0, 4.0));
    let series = [Complex64::new(1.0, -2.0), Complex64::new(0.5, 0.3)];
    let step = 1e-5;
    for point in [Point::new(-0.6, -0.8), Point::new(2.0, 1.0)] {
        let at = |dx: f64, dy: f64| slit.stress(&series, point + Point::new(dx, dy)).unwrap();
        let (east, west, north, south) =
            (at(step, 0.0), at(-step, 0.0), at(0.0, step), at(0.0, -step));
        assert_abs_diff_eq!(east.xx - west.xx + north.xy - south.xy, 0.0, epsilon = 1e-12);
        assert_abs_diff_eq!(east.xy - west.xy + north.yy - south.yy, 0.0, epsilon = 1e-12);
    }
}

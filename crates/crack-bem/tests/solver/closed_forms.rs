use crate::{MIXED, assert_errors_are_kept, converged, intensity, polyline};
use approx::assert_abs_diff_eq;
use crack_bem::Warning;
use elastic_core::{Crack, End, Load, Point, TipId};
use std::f64::consts::{FRAC_PI_2, PI};

const EQUIBIAXIAL: Load = Load::new(1.0, 1.0, 0.0);

/// K at the start and the end of a clockwise arc of radius 1 (Cotterell and Rice, 1980).
fn arc_intensities(half_angle: f64) -> [Point; 2] {
    let size = (PI * half_angle.sin()).sqrt() / (1.0 + (0.5 * half_angle).sin().powi(2));
    [0.5, -0.5].map(|share| Point::from_polar(size, share * half_angle))
}

fn arc(half_angle: f64) -> Crack {
    Crack::arc([0.0, 0.0], 1.0, FRAC_PI_2 + half_angle, FRAC_PI_2 - half_angle).unwrap()
}

#[test]
fn an_inclined_crack_has_the_coefficients_of_griffith() {
    let (half, angle) = (2.5, 0.7_f64);
    let (sin, cos) = angle.sin_cos();
    let Load { sigma_x, sigma_y, sigma_xy, pressure, .. } = MIXED;
    let across = sigma_x * sin * sin + sigma_y * cos * cos - 2.0 * sigma_xy * sin * cos;
    let along = sigma_x + sigma_y - across;
    let shear = (sigma_y - sigma_x) * sin * cos + sigma_xy * (cos * cos - sin * sin);
    let k = Point::new(across + pressure, shear) * (PI * half).sqrt();
    let cracks = [polyline(&[[-half * cos, -half * sin], [half * cos, half * sin]])];
    assert_errors_are_kept(&cracks, &MIXED, &[k, k], 0.0);
    for tip in converged(&cracks, &MIXED, 1e-10).tips {
        assert_abs_diff_eq!(tip.williams.t, along - across - pressure, epsilon = 1e-9);
        let b = Point::new(tip.williams.b_i, tip.williams.b_ii);
        assert_abs_diff_eq!(b, 0.75 * k / half, epsilon = 1e-8);
    }
}

#[test]
fn arcs_match_their_closed_form_at_every_tolerance() {
    for half_angle in [1.0, 45.0, 110.0, 175.0].map(f64::to_radians) {
        assert_errors_are_kept(&[arc(half_angle)], &EQUIBIAXIAL, &arc_intensities(half_angle), 0.0);
    }
}

#[test]
fn pressure_opens_an_arc_as_equal_tension_does() {
    let load = Load::default().with_pressure(1.0);
    assert_errors_are_kept(&[arc(1.0)], &load, &arc_intensities(1.0), 0.0);
}

#[test]
fn a_smooth_curve_does_not_depend_on_how_it_is_traced() {
    let uneven = Crack::smooth(|t| {
        let (y, x) = (FRAC_PI_2 + 1.0 - t * (1.0 + t)).sin_cos();
        [x, y]
    });
    assert_errors_are_kept(&[uneven.unwrap()], &EQUIBIAXIAL, &arc_intensities(1.0), 1e-12);
}

#[test]
fn points_along_a_straight_crack_change_nothing() {
    let crack = polyline(&[-1.0, -0.999, -0.3, 0.0, 0.01, 0.5, 1.0].map(|x| [x, 0.0]));
    assert_errors_are_kept(&[crack], &Load::tension(1.0), &[PI.sqrt().into(); 2], 0.0);
}

/// The values are those of an independent solver, which fitted the stress ahead of the tip.
#[test]
fn t_and_b_of_a_curved_tip_describe_the_straight_line_ahead() {
    let tip = converged(&[arc(PI / 6.0)], &EQUIBIAXIAL, 1e-9).tips[1].williams;
    assert_abs_diff_eq!(tip.t, 0.1255634, epsilon = 1e-7);
    assert_abs_diff_eq!(tip.b_i, 2.157931, epsilon = 2e-6);
    assert_abs_diff_eq!(tip.b_ii, 0.456024, epsilon = 2e-6);
}

/// Cotterell and Rice (1980), whose error is of second order in the angle.
#[test]
fn a_short_shallow_kink_follows_first_order_theory() {
    let (angle, end) = (0.01, Point::from_polar(1e-6, 0.01));
    let crack = polyline(&[[-2.0, 0.0], [0.0, 0.0], [end.re, end.im]]);
    let k = intensity(converged(&[crack], &EQUIBIAXIAL, 1e-7).tips[1].williams) / PI.sqrt();
    assert_abs_diff_eq!(k.re, 1.0, epsilon = angle * angle);
    assert_abs_diff_eq!(k.im, 0.5 * angle, epsilon = angle.powi(3));
}

#[test]
fn only_tips_in_compression_are_warned_of() {
    let cracks = [polyline(&[[-1.0, 0.0], [1.0, 0.0]]), polyline(&[[50.0, -1.0], [50.0, 1.0]])];
    let warnings = converged(&cracks, &Load::new(-1.0, 1.0, 0.0), 1e-6).warnings;
    let closed = warnings.iter().map(|warning| match warning {
        Warning::ClosedTip { tip, .. } => *tip,
        other => panic!("{other}"),
    });
    assert!(closed.eq(End::BOTH.map(|end| TipId::new(1, end))));
    assert!(converged(&cracks[..1], &Load::new(0.0, 0.0, 1.0), 1e-6).warnings.is_empty());
}

#[test]
fn a_load_along_the_crack_gives_no_k_and_still_converges() {
    let cracks = [polyline(&[[-1.0, 0.0], [1.0, 0.0]])];
    assert_errors_are_kept(&cracks, &Load::new(1.0, 0.0, 0.0), &[Point::ZERO; 2], 0.0);
}

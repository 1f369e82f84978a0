//! Curves, stresses and materials against textbook values.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use elastic_core::{
    Crack, Curve, End, InputError, Load, Material, Pair, Piece, Plane, Point, Status, Stress,
    TipId, Tolerance, Williams,
};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

#[test]
fn an_arc_has_the_length_and_the_tips_of_its_circle() {
    let arc = Crack::arc([3.0, 1.0], 2.0, PI, FRAC_PI_2).unwrap();
    assert_relative_eq!(arc.length(), PI, epsilon = 1e-15);
    let [start, end] = End::BOTH.map(|end| arc.tip(end));
    assert_abs_diff_eq!(start.origin, Point::new(1.0, 1.0), epsilon = 1e-15);
    assert_abs_diff_eq!(start.direction, -Point::I, epsilon = 1e-15);
    assert_abs_diff_eq!(end.origin, Point::new(3.0, 3.0), epsilon = 1e-15);
    assert_abs_diff_eq!(end.direction, Point::ONE, epsilon = 1e-15);
    assert_abs_diff_eq!(
        start.to_plate(Point::new(1.0, 2.0)),
        Point::new(3.0, 0.0),
        epsilon = 1e-15
    );
    for point in arc.outline() {
        assert_relative_eq!((point - Point::new(3.0, 1.0)).norm(), 2.0, epsilon = 1e-14);
    }
}

#[test]
fn a_catenary_has_the_length_sinh() {
    let crack = Crack::smooth(|t| [2.0 * t, (2.0 * t).cosh()]).unwrap();
    assert_relative_eq!(crack.length(), 2f64.sinh(), max_relative = 1e-13);
    let tangent = Point::new(1.0, 2f64.sinh()) / 2f64.cosh();
    assert_abs_diff_eq!(crack.tip(End::End).direction, tangent, epsilon = 1e-11);
}

#[test]
fn a_parabola_has_its_closed_form_length() {
    // The arc length of y = x² from 0 to x is x·√(1 + 4x²)/2 + asinh(2x)/4.
    let crack = Crack::smooth(|t| [2.0 * t - 1.0, (2.0 * t - 1.0).powi(2)]).unwrap();
    assert_relative_eq!(crack.length(), 5f64.sqrt() + 2f64.asinh() / 2.0, max_relative = 1e-12);
}

#[test]
fn a_curve_that_starts_at_rest_follows_the_involute_of_a_circle() {
    // dz/dt = t·exp(it) gives z = (1 − it)·exp(it) − 1, and the arc length t²/2.
    let piece = Piece::Curve(Curve::from_velocity(Point::ZERO, 16, |t| t * Point::cis(t)));
    let exact = |t: f64| Point::new(1.0, -t) * Point::cis(t) - 1.0;
    for t in [0.1, 0.5, 1.0] {
        assert_abs_diff_eq!(piece.point(t), exact(t), epsilon = 1e-14);
        assert_abs_diff_eq!(piece.length_to(t), 0.5 * t * t, epsilon = 1e-14);
    }
    assert_abs_diff_eq!(piece.tangent(0.0), Point::ONE, epsilon = 2e-6);
    assert_abs_diff_eq!(piece.part(0.9, 0.1).point(0.25), exact(0.7), epsilon = 1e-14);
}

#[test]
fn reversing_swaps_the_tips_and_mapping_carries_them() {
    let (origin, scale) = (Point::new(1.0, -2.0), Point::new(0.0, 3.0));
    for crack in [
        Crack::polyline(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [2.0, 1.0]]),
        Crack::arc([1.0, 1.0], 2.0, 0.3, -2.0),
        Crack::smooth(|t| [t, (3.0 * t).sin()]),
    ] {
        let crack = crack.unwrap();
        let (tip, reversed) = (crack.tip(End::End), crack.reversed().tip(End::Start));
        assert_abs_diff_eq!(reversed.origin, tip.origin, epsilon = 1e-13);
        assert_abs_diff_eq!(reversed.direction, tip.direction, epsilon = 1e-12);
        let mapped = crack.mapped(origin, scale).tip(End::End);
        assert_abs_diff_eq!(mapped.origin, scale * (tip.origin - origin), epsilon = 1e-13);
        assert_abs_diff_eq!(mapped.direction, Point::I * tip.direction, epsilon = 1e-13);
    }
}

#[test]
fn shapes_that_are_no_crack_are_refused() {
    assert_eq!(Crack::polyline(&[[1.0, 2.0], [1.0, 2.0]]), Err(InputError::TooFewPoints));
    let not_finite = Crack::polyline(&[[0.0, 0.0], [f64::NAN, 0.0]]);
    assert!(matches!(not_finite, Err(InputError::NotFinite { .. })));
    assert!(matches!(Crack::arc([0.0; 2], 1.0, 0.0, TAU), Err(InputError::ArcSweep { .. })));
    assert!(matches!(Crack::arc([0.0; 2], -1.0, 0.0, 1.0), Err(InputError::NotPositive { .. })));
    assert!(matches!(Crack::smooth(|t| [t, (t - 0.3).abs()]), Err(InputError::NotSmooth { .. })));
    let apart = [0.0, 2.0].map(|x| Piece::Segment { from: x.into(), to: (x + 1.0).into() });
    assert_eq!(Crack::from_pieces(apart.to_vec()), Err(InputError::Disjoint { piece: 1 }));
}

#[test]
fn tension_is_half_shear_at_45_degrees() {
    let turned = Load::tension(2.0).far_field().in_axes(Point::cis(FRAC_PI_4));
    assert_abs_diff_eq!(&[turned.xx, turned.yy, turned.xy][..], &[1.0; 3][..], epsilon = 1e-15);
    // Tension along x, turned anticlockwise by 45°, pulls along (1, 1).
    let load = Load::new(2.0, 0.0, 0.0).with_pressure(3.0).rotated(FRAC_PI_4);
    let components = [load.sigma_x, load.sigma_y, load.sigma_xy, load.pressure];
    assert_abs_diff_eq!(&components[..], &[1.0, 1.0, 1.0, 3.0][..], epsilon = 1e-15);
    assert_relative_eq!(load.scaled(-2.0).largest(), 6.0);
    assert!(Load::new(0.0, f64::INFINITY, 0.0).check().is_err());
}

#[test]
fn uniform_displacement_obeys_hookes_law() {
    let (young, poisson) = (200.0, 0.3);
    let stress = Stress { xx: 2.0, yy: -1.0, xy: 0.7 };
    for (plane, across) in
        [(Plane::Stress, 0.0), (Plane::Strain, poisson * (stress.xx + stress.yy))]
    {
        let material = Material::new(young, poisson, plane).unwrap();
        let strain_x = (stress.xx - poisson * (stress.yy + across)) / young;
        let strain_y = (stress.yy - poisson * (stress.xx + across)) / young;
        let shear = (1.0 + poisson) * stress.xy / young;
        let expected = Point::new(3.0 * strain_x + 5.0 * shear, 3.0 * shear + 5.0 * strain_y);
        let found = material.uniform_displacement(stress, Point::new(3.0, 5.0));
        assert_abs_diff_eq!(found, expected, epsilon = 1e-16);
    }
    let modulus = |plane| Material::new(young, poisson, plane).unwrap().plane_modulus();
    assert_relative_eq!(modulus(Plane::Stress), young, max_relative = 1e-15);
    assert_relative_eq!(modulus(Plane::Strain), young / 0.91, max_relative = 1e-15);
    assert!(Material::new(young, 0.6, Plane::Stress).is_err());
}

#[test]
fn williams_terms_follow_the_griffith_crack_to_their_order() {
    // Ahead of a crack of half-length 1 under unit σy, σyy = x/√(x² − 1) and σxx = σyy − 1.
    let tip = Williams::new(PI.sqrt(), 0.0, -1.0, 0.75 * PI.sqrt(), 0.0);
    for r in [1e-2f64, 1e-4] {
        let exact = (1.0 + r) / (r * (2.0 + r)).sqrt();
        let stress = tip.stress_ahead(r);
        assert_abs_diff_eq!(stress.yy, exact, epsilon = 0.12 * r.powf(1.5));
        assert_abs_diff_eq!(stress.xx, exact - 1.0, epsilon = 0.12 * r.powf(1.5));
    }
}

#[test]
fn a_pair_has_its_inner_tips_at_the_origin_and_at_gap_and_offset() {
    let cracks = Pair::new(-1.0, 0.5, 2.0).unwrap().cracks();
    let inner = Pair::INNER_TIPS.map(|tip| cracks[tip.crack].tip(tip.end).origin);
    assert_eq!(inner, [Point::ZERO, Point::new(-1.0, 0.5)]);
    assert_eq!(cracks.map(|crack| crack.length()), [4.0; 2]);
    for gap in [0.0, -3.0, -8.0] {
        assert!(matches!(Pair::new(gap, 0.0, 2.0), Err(InputError::PairTouches { .. })));
    }
    assert!(Pair::new(-8.1, 0.0, 2.0).is_ok());
    assert!(TipId::all(3).map(TipId::index).eq(0..6));
}

#[test]
fn an_error_that_is_not_a_number_never_counts_as_converged() {
    assert_eq!(Status::of(f64::NAN, 1.0), Status::Unresolved);
    assert_eq!(Status::of(1.0, 1.0), Status::Converged);
    assert!([0.0, -1.0, 2.0, f64::NAN].iter().all(|&value| Tolerance::new(value).is_err()));
}

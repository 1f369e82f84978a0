//! The series solver against closed forms, and at the edges of its range.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use elastic_core::{Crack, Griffith, InputError, Load, Pair, Point, Status, Tolerance};
use exact_pair::{MAX_CRACKS, Solution, SolveError, solve, solve_pair};
use std::f64::consts::{PI, TAU};

const TENSION: Load = Load::tension(1.0);

fn pair(gap: f64, offset: f64, tolerance: f64) -> Solution {
    let pair = Pair::new(gap, offset, 1.0).unwrap();
    solve_pair(&pair, &TENSION, Tolerance::new(tolerance).unwrap()).unwrap()
}

fn line(from: [f64; 2], to: [f64; 2]) -> Crack {
    Crack::polyline(&[from, to]).unwrap()
}

#[test]
fn collinear_pair_matches_its_closed_form_down_to_a_gap_of_a_hundredth() {
    for gap in [0.01_f64, 0.2, 3.0] {
        let (b, c) = (0.5 * gap, 0.5 * gap + 2.0);
        let m = 1.0 - (b / c).powi(2);
        let q = c * c * ellip::ellipe(m).unwrap() / ellip::ellipk(m).unwrap();
        let root = (c * c - b * b).sqrt();
        let (inner, outer) =
            ((PI / b).sqrt() * (q - b * b) / root, (PI / c).sqrt() * (c * c - q) / root);
        for tolerance in [1e-2, 1e-4, 1e-6, 1e-8, 1e-10] {
            let solution = pair(gap, 0.0, tolerance);
            assert_eq!(solution.status, Status::Converged);
            for (tip, k_i) in solution.tips.iter().zip([outer, inner, inner, outer]) {
                assert!(tip.error <= tolerance * inner * 1.01);
                // The closed form loses a few digits in 1 − m.
                assert_abs_diff_eq!(tip.williams.k_i, k_i, epsilon = tip.error + 1e-11);
                assert_eq!(tip.williams.k_ii, 0.0);
            }
        }
    }
}

#[test]
fn overlapping_cracks_a_tenth_apart_reach_ten_digits_with_free_faces() {
    for gap in [-0.3, -1.0, -2.0] {
        let (solution, finer) = (pair(gap, 0.1, 1e-10), pair(gap, 0.1, 1e-13));
        assert_eq!(solution.status, Status::Converged);
        assert!(finer.terms > solution.terms);
        for (tip, finer) in solution.tips.iter().zip(&finer.tips) {
            assert_abs_diff_eq!(tip.williams.k_i, finer.williams.k_i, epsilon = 1e-10);
            assert_abs_diff_eq!(tip.williams.k_ii, finer.williams.k_ii, epsilon = 1e-10);
        }
        for x in [-1.9, -1.01, -0.31, -0.05] {
            let stress = solution.stress(Point::new(x, 1e-13)).unwrap();
            assert!(stress.traction(Point::ONE).norm() < 1e-9, "{stress:?} at {x}");
        }
    }
}

#[test]
fn inclined_crack_matches_its_closed_form() {
    let (a, (sin, cos)) = (2.5, 0.6_f64.sin_cos());
    let crack = line([7.0 - a * cos, -a * sin], [7.0 + a * cos, a * sin]);
    for tip in solve(&[crack], &TENSION, Tolerance::default()).unwrap().tips {
        assert_relative_eq!(tip.williams.k_i, (PI * a).sqrt() * cos * cos, max_relative = 1e-14);
        assert_relative_eq!(tip.williams.k_ii, (PI * a).sqrt() * sin * cos, max_relative = 1e-14);
        assert_relative_eq!(tip.williams.t, -1.2_f64.cos(), max_relative = 1e-14);
        assert_relative_eq!(tip.williams.b_i, 0.75 * tip.williams.k_i / a, max_relative = 1e-14);
    }
}

#[test]
fn williams_terms_rebuild_the_stress_ahead_of_every_tip() {
    let load = Load::new(0.3, 1.0, -0.4).with_pressure(0.5);
    let cracks = [line([-2.0, 0.0], [0.0, 0.0]), line([1.0, 1.5], [0.6, -0.5])];
    let solution = solve(&cracks, &load, Tolerance::new(1e-13).unwrap()).unwrap();
    let r: f64 = 0.02;
    for tip in &solution.tips {
        let (mut yy, mut xy) = (-load.pressure, 0.0);
        for power in 0..7 {
            let term = solution.williams_term(tip.id, power).unwrap();
            let factor = r.powi(power.into()) / (TAU * r).sqrt();
            (yy, xy) = (yy + factor * term.mode_i, xy + factor * term.mode_ii);
        }
        let ahead = |r: f64| {
            solution.stress(tip.frame.to_plate(r.into())).unwrap().in_axes(tip.frame.direction)
        };
        assert_abs_diff_eq!(ahead(r).yy, yy, epsilon = 1e-9);
        assert_abs_diff_eq!(ahead(r).xy, xy, epsilon = 1e-9);
        let near = ahead(1e-6);
        assert_abs_diff_eq!(near.xx - near.yy - load.pressure, tip.williams.t, epsilon = 1e-5);
    }
}

#[test]
fn potentials_give_the_stress_and_have_the_right_derivative() {
    let cracks = [line([-2.0, 0.0], [0.0, 0.5]), line([1.0, 1.5], [0.6, -0.5])];
    let solution = solve(&cracks, &TENSION, Tolerance::default()).unwrap();
    let point = Point::new(0.3, -0.9);
    let at = |point| solution.potentials(point).unwrap();
    let (found, stress) = (at(point).stress(point.im), solution.stress(point).unwrap());
    assert_abs_diff_eq!(found.xx, stress.xx, epsilon = 1e-13);
    assert_abs_diff_eq!(found.yy + 1.0, stress.yy, epsilon = 1e-13);
    let (east, west) = (at(point + 1e-5), at(point - 1e-5));
    assert_abs_diff_eq!((east.phi - west.phi) / 2e-5, at(point).phi_prime, epsilon = 1e-8);
    // Ω is analytic in the conjugate of the point.
    let (north, south) = (at(point + 1e-5 * Point::I), at(point - 1e-5 * Point::I));
    let along_x = east.omega - west.omega;
    assert_abs_diff_eq!(north.omega - south.omega, -Point::I * along_x, epsilon = 1e-12);
}

#[test]
fn distant_cracks_become_griffith_cracks_as_the_square_of_the_distance() {
    let single = Griffith::new(1.0, &TENSION).unwrap().williams();
    let excess = |r: f64| pair(0.6 * r - 2.0, 0.8 * r, 1e-12).tips[1].williams.k_i - single.k_i;
    assert_relative_eq!(excess(1e3) / excess(1e4), 100.0, max_relative = 1e-2);
    let far = pair(1e12, 1e12, 1e-12).tips[2].williams;
    for (far, single) in [(far.k_i, single.k_i), (far.t, single.t), (far.b_i, single.b_i)] {
        assert_relative_eq!(far, single, max_relative = 1e-14);
    }
}

#[test]
fn pressure_alone_gives_the_intensities_of_tension() {
    let load = Load::default().with_pressure(1.0);
    let solution = solve_pair(&Pair::new(5.0, 6.0, 1.0).unwrap(), &load, Tolerance::default());
    let tip = solution.unwrap().tips[1].williams;
    // From an independent Chebyshev series of 220 terms.
    assert_abs_diff_eq!(tip.k_i, 1.785_049_954_85, epsilon = 1e-6);
    assert_abs_diff_eq!(tip.t, -1.013_695_997_13, epsilon = 1e-6);
}

#[test]
fn a_load_that_opens_nothing_converges_to_zero() {
    for load in [Load::default(), Load::new(1.0, 0.0, 0.0)] {
        let solution =
            solve_pair(&Pair::new(1.0, 0.5, 1.0).unwrap(), &load, Tolerance::default()).unwrap();
        assert_eq!((solution.status, solution.tips[1].williams.k_i), (Status::Converged, 0.0));
    }
}

#[test]
fn a_tolerance_out_of_reach_is_unresolved() {
    let beyond_doubles = pair(5.0, 6.0, 1e-20);
    assert_eq!(beyond_doubles.status, Status::Unresolved);
    assert!(beyond_doubles.tips[0].error < 1e-12);
    let too_close = pair(1e-9, 0.0, 1e-6);
    assert_eq!(too_close.status, Status::Unresolved);
    assert!(too_close.tips[1].error > too_close.tips[1].williams.k_i);
}

#[test]
fn bad_problems_get_typed_errors() {
    let error = |cracks: &[Crack], load| solve(cracks, &load, Tolerance::default()).unwrap_err();
    let level = |y: f64| line([0.0, y], [1.0, y]);
    let kinked = Crack::polyline(&[[0.0, 1.0], [1.0, 1.0], [2.0, 2.0]]).unwrap();
    assert_eq!(error(&[level(0.0), kinked], TENSION), SolveError::NotStraight { crack: 1 });
    assert_eq!(error(&[], TENSION), SolveError::CrackCount { count: 0 });
    let many: Vec<_> = (0..=MAX_CRACKS).map(|i| level(i as f64)).collect();
    assert_eq!(error(&many, TENSION), SolveError::CrackCount { count: MAX_CRACKS + 1 });
    let crossing = [level(0.0), line([0.5, -1.0], [0.5, 1.0])];
    assert!(matches!(error(&crossing, TENSION), SolveError::Contacts(_)));
    let not_finite = InputError::NotFinite { name: "sigma_y" };
    assert_eq!(error(&[level(0.0)], Load::tension(f64::NAN)), not_finite.into());
    assert_eq!(pair(1.0, 1.0, 1e-6).stress(Point::new(-0.5, 0.0)), None);
}

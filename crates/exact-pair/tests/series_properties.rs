//! Seeded properties of the series solver.

use approx::assert_abs_diff_eq;
use elastic_core::{Crack, Load, Pair, Point, Status, Tolerance, Williams};
use exact_pair::{Solution, solve, solve_pair};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn tight() -> Tolerance {
    Tolerance::new(1e-12).unwrap()
}

fn loads() -> impl Strategy<Value = Load> {
    (-1.0..1.0, 0.2..1.0, -1.0..1.0, 0.0..1.0)
        .prop_map(|(x, y, xy, pressure)| Load::new(x, y, xy).with_pressure(pressure))
}

fn pairs() -> impl Strategy<Value = Pair> {
    (-5.0..8.0, -0.6..1.2)
        .prop_map(|(gap, power): (f64, f64)| Pair::new(gap, 10_f64.powf(power), 1.0).unwrap())
}

/// Three cracks of very different lengths, each at least 0.15 from the horizontal lines between.
fn trios() -> impl Strategy<Value = Vec<Crack>> {
    prop::array::uniform3((-1.0..1.0, -2.0..0.3, -3.2..3.2)).prop_map(|shapes| {
        let mut floor = 0.0;
        let cracks = shapes.map(|(x, power, angle): (f64, f64, f64)| {
            let half = Point::from_polar(10_f64.powf(power), angle);
            let center = Point::new(x, floor + half.im.abs());
            floor += 2.0 * half.im.abs() + 0.3;
            let (from, to) = (center - half, center + half);
            Crack::polyline(&[[from.re, from.im], [to.re, to.im]]).unwrap()
        });
        cracks.to_vec()
    })
}

fn assert_same(found: Williams, wanted: Williams) {
    assert_abs_diff_eq!(found.k_i, wanted.k_i, epsilon = 1e-10);
    assert_abs_diff_eq!(found.k_ii, wanted.k_ii, epsilon = 1e-10);
    assert_abs_diff_eq!(found.t, wanted.t, epsilon = 1e-9);
    assert_abs_diff_eq!(found.b_i, wanted.b_i, epsilon = 1e-7);
    assert_abs_diff_eq!(found.b_ii, wanted.b_ii, epsilon = 1e-7);
}

fn assert_estimates_hold(solve: impl Fn(Tolerance) -> Solution) {
    let exact = solve(Tolerance::new(1e-14).unwrap());
    for tolerance in [1e-2, 1e-4, 1e-7, 1e-10] {
        let solution = solve(Tolerance::new(tolerance).unwrap());
        assert_eq!(solution.status, Status::Converged);
        for (tip, exact) in solution.tips.iter().zip(&exact.tips) {
            let slack = tip.error + exact.error;
            assert_abs_diff_eq!(tip.williams.k_i, exact.williams.k_i, epsilon = slack);
            assert_abs_diff_eq!(tip.williams.k_ii, exact.williams.k_ii, epsilon = slack);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_estimate_bounds_the_error_of_a_pair(pair in pairs(), load in loads()) {
        assert_estimates_hold(|tolerance| solve_pair(&pair, &load, tolerance).unwrap());
    }

    #[test]
    fn the_estimate_bounds_the_error_of_unequal_cracks(cracks in trios(), load in loads()) {
        assert_estimates_hold(|tolerance| solve(&cracks, &load, tolerance).unwrap());
    }

    #[test]
    fn the_faces_carry_only_the_pressure(cracks in trios(), load in loads(), t in 0.05..0.95) {
        let solution = solve(&cracks, &load, tight()).unwrap();
        for piece in cracks.iter().flat_map(Crack::pieces) {
            for side in [1e-12, -1e-12] {
                let point = piece.point(t) + Point::new(0.0, side) * piece.tangent(t);
                let traction = solution.stress(point).unwrap().traction(piece.tangent(t));
                prop_assert!((traction + load.pressure).norm() < 1e-6, "{traction}");
            }
        }
    }

    #[test]
    fn the_symmetric_solve_equals_the_general_one(pair in pairs(), load in loads()) {
        let general = solve(&pair.cracks(), &load, tight()).unwrap();
        for (tip, general) in solve_pair(&pair, &load, tight()).unwrap().tips.iter().zip(general.tips) {
            assert_same(tip.williams, general.williams);
            assert_abs_diff_eq!(tip.frame.origin, general.frame.origin, epsilon = 1e-14);
        }
    }

    #[test]
    fn lengths_and_loads_scale(
        pair in pairs(), load in loads(), length in -40.0..40.0, stress in -40.0..40.0,
    ) {
        let (a, sigma) = (10_f64.powf(length), 10_f64.powf(stress));
        let scaled = Pair::new(a * pair.gap(), a * pair.offset(), a).unwrap();
        let tip = solve_pair(&scaled, &load.scaled(sigma), tight()).unwrap().tips[1].williams;
        let (k, b) = (sigma * a.sqrt(), sigma / a.sqrt());
        assert_same(
            Williams::new(tip.k_i / k, tip.k_ii / k, tip.t / sigma, tip.b_i / b, tip.b_ii / b),
            solve_pair(&pair, &load, tight()).unwrap().tips[1].williams,
        );
    }

    #[test]
    fn place_direction_and_order_do_not_matter(
        cracks in trios(), load in loads(), angle in -3.2..3.2,
    ) {
        let moved = |crack: &Crack| crack.mapped(Point::new(3.0, -7.0), Point::cis(angle)).reversed();
        let others: Vec<_> = cracks.iter().rev().map(moved).collect();
        let others = solve(&others, &load.rotated(angle), tight()).unwrap();
        for (tip, other) in solve(&cracks, &load, tight()).unwrap().tips.iter().zip(others.tips.iter().rev()) {
            assert_same(tip.williams, other.williams);
        }
    }
}

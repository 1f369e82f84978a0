//! Finished curves, solved afresh by a route that shares nothing with the stepper.

use crate::{TENSION, converged, distance, inner_tips, last, pair, polyline, tolerance, unequal};
use approx::assert_abs_diff_eq;
use crack_growth::{Law, Plan, true_constants};
use elastic_core::{Crack, End, Load, Pair, Point, Status, TipId, Williams};

fn solved(cracks: &[Crack], load: &Load, tip: TipId) -> Williams {
    crack_bem::solve(cracks, load, tolerance(1e-9)).unwrap().tips[tip.index()].williams
}

/// Grows under the equal law, cuts every path at lengths that were no nodes, and solves.
fn assert_k_ii_vanishes(cracks: &[Crack], load: &Load, plan: Plan, length: f64) {
    let lengths = [0.0137, 0.211, 0.4623, 0.7391, 0.977].map(|share| share * length);
    let growth = converged(cracks, load, plan.at(lengths), 1e-7);
    for (index, s) in lengths.into_iter().enumerate() {
        let mut cut = cracks.to_vec();
        for path in &growth.paths {
            cut[path.id.crack] = path.added_to(&cut[path.id.crack], s);
        }
        for path in &growth.paths {
            let (point, tip) = (path.points[index], solved(&cut, load, path.id));
            let frame = cut[path.id.crack].tip(path.id.end);
            assert_abs_diff_eq!(frame.origin, point.position, epsilon = 1e-12);
            assert_abs_diff_eq!(frame.direction, Point::cis(point.theta), epsilon = 1e-9);
            assert!(tip.k_ii.abs() < 1e-6 * tip.k_i, "{tip:?} at s = {s}");
            assert_abs_diff_eq!(tip.k_i, point.k_i, epsilon = 1e-6);
        }
    }
}

#[test]
fn k_ii_vanishes_along_the_hook() {
    assert_k_ii_vanishes(&pair(1.0, 0.5), &TENSION, inner_tips(1.6), 1.6);
}

#[test]
fn k_ii_vanishes_along_four_paths_under_shear_and_pressure() {
    let load = Load::new(0.2, 1.0, 0.4).with_pressure(0.3);
    assert_k_ii_vanishes(&unequal(), &load, Plan::new(0.5).law(Law::Equal), 0.5);
}

#[test]
fn k_ii_vanishes_at_the_ends_of_paths_under_the_power_law() {
    let plan = Plan::new(0.6).law(Law::Power { exponent: 3.0 });
    let growth = converged(&unequal(), &TENSION, plan, 1e-6);
    for path in &growth.paths {
        let tip = solved(&growth.cracks, &TENSION, path.id);
        assert_abs_diff_eq!(tip.k_ii, 0.0, epsilon = 1e-5);
        assert_abs_diff_eq!(tip.k_i, last(path).k_i, epsilon = 1e-5);
    }
}

/// Amestoy and Leblond (1992) give 77.33°.
#[test]
fn pure_shear_kinks_both_tips_by_the_published_angle() {
    let (cracks, load) = ([polyline(&[[-1.0, 0.0], [1.0, 0.0]])], Load::new(0.0, 0.0, 1.0));
    let growth = converged(&cracks, &load, Plan::new(0.2), 1e-5);
    for (path, ahead) in growth.paths.iter().zip([180.0, 0.0]) {
        assert_abs_diff_eq!(path.points[0].theta.to_degrees(), ahead - 77.33, epsilon = 0.005);
    }
}

#[test]
fn growth_in_two_parts_ends_where_growth_in_one_does() {
    let whole = converged(&pair(1.0, 0.5), &TENSION, inner_tips(0.9), 1e-6);
    let first = converged(&pair(1.0, 0.5), &TENSION, inner_tips(0.55), 1e-6);
    let second = converged(&first.cracks, &TENSION, inner_tips(0.35), 1e-6);
    assert!(distance(&whole, &second) < 1e-6);
}

/// A far crack that stays at rest turns off the use of the symmetry.
#[test]
fn the_symmetry_of_a_pair_is_only_a_shortcut() {
    let [first, second] = pair(0.8, 0.3);
    let three = [first, second, polyline(&[[0.0, 1e5], [1.0, 1e5]])];
    let [short, long] =
        [&three[..2], &three].map(|cracks| converged(cracks, &TENSION, inner_tips(1.0), 1e-6));
    assert!(long.work.unknowns > short.work.unknowns && distance(&short, &long) < 1e-6);
}

/// The values are those of an independent solver.
#[test]
fn the_true_constants_do_not_depend_on_the_units() {
    for unit in [1.0, 4e4_f64] {
        let pair = Pair::new(2.0 * unit, 3.2 * unit, unit).unwrap();
        let found = true_constants(&pair, &TENSION, tolerance(1e-7)).unwrap();
        assert_eq!(found.status, Status::Converged);
        assert_abs_diff_eq!(found.alpha, 0.04196538, epsilon = 1e-7);
        assert_abs_diff_eq!(found.beta * unit.sqrt(), -0.051406, epsilon = 2e-6);
        assert_abs_diff_eq!(found.gamma * unit, 0.1121, epsilon = 1e-4);
    }
}

#[test]
fn a_path_is_known_only_as_far_as_it_goes() {
    let plan = Plan::new(0.5).tips([TipId::new(0, End::Start)]);
    let growth = converged(&[polyline(&[[-1.0, 0.0], [1.0, 0.0]])], &TENSION, plan, 1e-6);
    let path = &growth.paths[0];
    assert_abs_diff_eq!(path.position_at(0.3).unwrap(), Point::from(-1.3), epsilon = 1e-9);
    assert_eq!([-0.1, 0.51, f64::NAN].map(|s| path.position_at(s)), [None; 3]);
}

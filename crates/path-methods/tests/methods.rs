//! The paper's methods against independent values, their limits, and their warnings.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use elastic_core::{InputError, Load, Pair, Point, Tolerance, Williams};
use path_methods::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::f64::consts::TAU;

const TENSION: Load = Load::tension(1.0);

fn close_field(pair: &Pair, load: &Load) -> Williams {
    exact_pair::solve_pair(pair, load, Tolerance::new(1e-12).unwrap()).unwrap().tips[1].williams
}

fn problem(gap: f64, offset: f64, length: f64) -> (Setup, Williams) {
    let pair = Pair::new(gap, offset, 1.0).unwrap();
    (Setup::new(&pair, &TENSION, length).unwrap(), close_field(&pair, &TENSION))
}

fn run(method: Method, gap: f64, offset: f64, length: f64) -> Result<Prediction, NoAnswer> {
    let (setup, tip) = problem(gap, offset, length);
    predict(method, &setup, &tip)
}

#[test]
fn method_i_converges_with_its_order() {
    let (setup, tip) = problem(1.0, 0.5, 0.1);
    let beta = |order| method_i(&setup.with_order(order).unwrap(), &tip).unwrap().constants.beta;
    let errors = [0, 4, 8, 12].map(|order| (beta(order) / beta(20) - 1.0).abs());
    assert!(errors.windows(2).all(|pair| pair[1] < 0.02 * pair[0]), "{errors:?}");
    assert!(errors[3] < 1e-9, "{errors:?}");
}

#[test]
fn a_prescribed_path_has_the_intensities_of_cotterell_and_rice() {
    // A short straight kink of slope α at a mode I tip has K_II = αK_I/2.
    let (setup, _) = problem(1e6, 1e6, 1e-8);
    let tip = Williams::new(2.0, 0.0, 0.0, 0.0, 0.0);
    let kinked = extend(&setup, &tip, &PathConstants::new(1e-3, 0.0, 0.0)).unwrap();
    assert_relative_eq!(kinked.k_i, 2.0, max_relative = 1e-5);
    assert_relative_eq!(kinked.k_ii, 1e-3, max_relative = 1e-5);
}

#[test]
fn the_integrals_give_no_k_ii_on_the_path_of_the_brackets() {
    let (setup, tip) = problem(15.0, 5.0, 0.1);
    let straight = extend(&setup, &tip, &PathConstants::default()).unwrap();
    assert!(method_i(&setup, &tip).unwrap().k_ii.abs() < 0.02 * straight.k_ii.abs());
    // What remains is the bracket of L^(3/2), which three constants cannot cancel. It is small,
    // so the next one and the terms in α³ yield to it only for short extensions of distant cracks.
    let remainder = |length| {
        let (setup, tip) = problem(150.0, 50.0, length);
        method_i(&setup, &tip).unwrap().k_ii
    };
    assert_abs_diff_eq!((remainder(2e-5) / remainder(1e-5)).log2(), 1.5, epsilon = 0.05);
}

#[test]
fn the_forms_of_method_iii_match_an_independent_implementation() {
    let inner = |method, gap, offset| inner_solution(method, &problem(gap, offset, 0.1).0);
    let closed = inner(Method::III, 10.0, 5.0).unwrap().williams;
    assert_relative_eq!(closed.k_ii, 1.196_315_501e-3, max_relative = 1e-9);
    assert_relative_eq!(closed.b_ii, -2.368_149_954e-3, max_relative = 1e-9);
    for (gap, offset, l, k_ii, b_ii) in
        [(15.0, 5.0, 2.6765, 9.2531e-4, 9.3907e-4), (10.0, 10.0, 0.71731, -1.3797e-3, -4.9185e-3)]
    {
        let matched = inner(Method::IIIMatched, gap, offset).unwrap();
        assert_relative_eq!(matched.matching_point.unwrap(), l, max_relative = 5e-5);
        assert_relative_eq!(matched.williams.k_ii, k_ii, max_relative = 5e-5);
        assert_relative_eq!(matched.williams.b_ii, b_ii, max_relative = 5e-5);
    }
    for (gap, offset) in [(10.0, 5.0), (5.0, 15.0), (5.0, 3.0)] {
        assert_eq!(inner(Method::IIIMatched, gap, offset), Err(NoAnswer::NoMatchingPoint));
    }
}

#[test]
fn the_asymptotic_form_tends_to_the_exact_pair() {
    let (setup, exact) = problem(8e3, 1e4, 0.1);
    let estimate = inner_solution(Method::IIIAsymptotic, &setup).unwrap().williams;
    assert_relative_eq!(estimate.k_ii, exact.k_ii, max_relative = 1e-3);
    assert_relative_eq!(estimate.b_ii, exact.b_ii, max_relative = 1e-3);
}

#[test]
fn the_estimates_of_the_outer_solution_tend_to_its_true_errors() {
    let pair = Pair::new(2e3, 1.5e3, 1.0).unwrap();
    let exact = exact_pair::solve_pair(&pair, &TENSION, Tolerance::new(1e-12).unwrap()).unwrap();
    let outer = OuterSolution::new(&Setup::new(&pair, &TENSION, 0.1).unwrap());
    let point = Point::from(0.7);
    let residual = exact.potentials(point).unwrap().phi - outer.phi_sum(point).unwrap();
    assert!((outer.residual_estimate(point).unwrap() / residual - 1.0).norm() < 3e-3);
    let error = exact.stress(point).unwrap().xy - outer.stress(point).unwrap().xy;
    assert_relative_eq!(outer.error_estimate(0.7).unwrap(), error, max_relative = 3e-3);
    let shear = |x: f64| outer.stress(x.into()).unwrap().xy;
    let slope = outer.printed_inner_slope().unwrap();
    assert_relative_eq!(slope, (shear(0.2) - shear(0.1)) / 0.1, max_relative = 1e-3);
}

#[test]
fn the_best_accuracy_is_where_the_two_errors_cross() {
    // The largest terms are x²/4 + 2 and 9e^(−x + 2)/3, and both are 3 at x = 2.
    let (inner, outer) = (|x: f64| Some(0.25 * x * x + 2.0), |x: f64| Some(3.0 * (2.0 - x).exp()));
    let best = best_accuracy(inner, outer, 0.1..=10.0).unwrap();
    assert_abs_diff_eq!(best.matching_point, 2.0, epsilon = 1e-6);
    assert_abs_diff_eq!(best.epsilon, 3.0, epsilon = 1e-6);
    assert_eq!(best_accuracy(inner, |_| Some(f64::NAN), 0.1..=10.0), None);
    assert_relative_eq!(inner_error_estimate(TAU.sqrt(), 4.0), 8.0);
}

#[test]
fn the_kink_vanishes_at_the_neutral_offset() {
    let neutral = |gap, a| neutral_offset(gap, a, |pair| Some(close_field(pair, &TENSION)));
    // The value for H = 2a is from an independent series solver. Distant centres lie at 30°.
    assert_abs_diff_eq!(neutral(1.0, 0.5).unwrap().unwrap(), 0.5 * 1.780_588, epsilon = 5e-7);
    assert_relative_eq!(
        neutral(1e4, 1.0).unwrap().unwrap(),
        1e4 / 3_f64.sqrt(),
        max_relative = 1e-3
    );
    assert_eq!(
        neutral_offset(2.0, 1.0, |_| Some(Williams::new(1.0, -1.0, 0.0, 0.0, 0.0))),
        Ok(None)
    );
    let narrow = neutral(0.01, 1.0).unwrap().unwrap();
    assert_abs_diff_eq!(problem(0.01, narrow, 0.1).1.k_ii, 0.0, epsilon = 1e-10);
    assert_eq!(neutral(f64::NAN, 1.0), Err(InputError::NotFinite { name: "gap" }));
    for (offset, tendency) in [(1.7, Tendency::Repel), (-1.9, Tendency::Attract)] {
        let path = run(Method::II, 2.0, offset, 0.1).unwrap().constants;
        assert_eq!(path.tendency(&Pair::new(2.0, offset, 1.0).unwrap()), tendency);
    }
}

#[test]
fn a_collinear_pair_goes_straight_even_at_the_false_singularities() {
    for (method, gap) in Method::ALL.into_iter().flat_map(|m| [(m, 1.0), (m, 2.0), (m, 9.0)]) {
        assert_eq!(run(method, gap, 0.0, 0.1).unwrap().constants, PathConstants::default());
    }
}

#[test]
fn each_broken_assumption_gets_its_warning() {
    use Warning::*;
    let warnings = |method, gap, offset, length| run(method, gap, offset, length).unwrap().warnings;
    for method in Method::ALL {
        assert_eq!(warnings(method, 10.0, 10.0, 0.1), []);
        assert_eq!(warnings(method, 10.0, 10.0, 1.0), [LongAgainstHalfLength { ratio: 1.0 }]);
    }
    assert!(matches!(warnings(Method::II, 0.0, 1.0, 0.01)[..], [LargeKink { .. }]));
    assert!(matches!(warnings(Method::II, 1.0, 0.5, 0.2)[..], [LongAgainstSeparation { .. }]));
    assert!(matches!(warnings(Method::I, 0.4, 0.04, 0.01)[..], [CracksClose { .. }]));
    assert!(matches!(warnings(Method::II, 2.0, 3.2, 3.0)[0], SteepPath { .. }));
    assert!(warnings(Method::III, 2.2, 0.3, 0.1).contains(&NearFalseSingularity { gap: 2.0 }));
}

#[test]
fn bad_problems_get_typed_errors() {
    let pair = Pair::new(2.0, 3.2, 1.0).unwrap();
    let error = |load, length| Setup::new(&pair, &load, length).unwrap_err();
    assert_eq!(error(Load::tension(-1.0), 0.1), SetupError::DoesNotOpen { sigma_y: -1.0 });
    let pressure = SetupError::UnsupportedLoad { name: "pressure", value: 2.0 };
    assert_eq!(error(TENSION.with_pressure(2.0), 0.1), pressure);
    assert_eq!(error(TENSION, 0.0), InputError::NotPositive { name: "length", value: 0.0 }.into());
    let (setup, tip) = problem(2.0, 3.2, 0.1);
    assert!(matches!(setup.with_order(99), Err(SetupError::OrderTooHigh { .. })));
    let closed = Williams::new(-1.0, tip.k_ii, 0.0, 0.0, 0.0);
    assert_eq!(predict(Method::II, &setup, &closed), Err(NoAnswer::TipClosed { k_i: -1.0 }));
    assert_eq!(run(Method::I, 0.15, 0.0, 0.1), Err(NoAnswer::ExtensionsTooClose));
}

fn constants(method: Method, pair: Pair, load: Load, length: f64) -> Option<[f64; 3]> {
    let setup = Setup::new(&pair, &load, length).unwrap();
    let path = predict(method, &setup, &close_field(&pair, &load)).ok()?.constants;
    Some([path.alpha, path.beta, path.gamma])
}

fn assert_same(found: Option<[f64; 3]>, wanted: Option<[f64; 3]>) {
    assert_eq!(found.is_some(), wanted.is_some());
    for (found, wanted) in found.into_iter().flatten().zip(wanted.into_iter().flatten()) {
        assert_relative_eq!(found, wanted, max_relative = 1e-8, epsilon = 1e-10);
    }
}

fn pairs() -> impl Strategy<Value = Pair> {
    (0.5..20.0, 0.5..20.0).prop_map(|(gap, offset)| Pair::new(gap, offset, 1.0).unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn lengths_and_loads_scale(pair in pairs(), length in -40.0..40.0, stress in -40.0..40.0) {
        let (a, load) = (10_f64.powf(length), Load::new(0.5, 1.0, 0.0));
        let scaled = Pair::new(a * pair.gap(), a * pair.offset(), a).unwrap();
        for method in Method::ALL {
            let found = constants(method, scaled, load.scaled(10_f64.powf(stress)), 0.1 * a);
            let found = found.map(|[alpha, beta, gamma]| [alpha, beta * a.sqrt(), gamma * a]);
            assert_same(found, constants(method, pair, load, 0.1));
        }
    }

    #[test]
    fn the_opposite_offset_mirrors_the_path(pair in pairs()) {
        let opposite = Pair::new(pair.gap(), -pair.offset(), 1.0).unwrap();
        for method in Method::ALL {
            let mirrored = constants(method, opposite, TENSION, 0.1).map(|path| path.map(|c| -c));
            assert_same(mirrored, constants(method, pair, TENSION, 0.1));
        }
    }

    #[test]
    fn alpha_does_not_depend_on_sigma_x(pair in pairs(), sigma_x in -2.0..2.0) {
        for method in Method::ALL {
            let alpha = |load| constants(method, pair, load, 0.1).map(|path| [path[0]; 3]);
            assert_same(alpha(Load::new(sigma_x, 1.0, 0.0)), alpha(TENSION));
        }
    }

    #[test]
    fn method_i_tends_to_method_ii_in_proportion_to_the_length(pair in pairs()) {
        let [_, beta, gamma] = constants(Method::II, pair, TENSION, 0.1).unwrap();
        let shift = |length| {
            let path = constants(Method::I, pair, TENSION, length).unwrap();
            (path[1] - beta).hypot(path[2] - gamma)
        };
        assert_relative_eq!(shift(1e-5) / shift(1e-6), 10.0, max_relative = 0.01);
    }

    #[test]
    fn no_problem_panics_or_gives_a_value_that_is_not_finite(
        gap in -6.0..6.0, offset in 0.3..3.0, sigma_x in -50.0..50.0, length in -6.0..6.0,
    ) {
        let (pair, load) = (Pair::new(gap, offset, 1.0).unwrap(), Load::new(sigma_x, 1.0, 0.0));
        for method in Method::ALL {
            let path = constants(method, pair, load, 10_f64.powf(length));
            prop_assert!(path.into_iter().flatten().all(f64::is_finite));
        }
    }
}

//! The functions of `exact-pair`, `path-methods`, `crack-bem` and `crack-growth`.

use crate::{ROOT_PI, TENSION, assert_near, crossing, griffith, pair, tolerance};
use elastic_core::{Crack, End, Material, Pair, Plane, Point, Status, TipId, Williams};
use path_methods::{Method, PathConstants};

/// σyy at (2, 0), ahead of a crack of length 2 under unit tension.
const AHEAD: f64 = 1.154_700_538_379_251_5;
const RIGHT: TipId = TipId::new(0, End::End);

fn inner_tip(pair: &Pair) -> Option<Williams> {
    Some(exact_pair::solve_pair(pair, &TENSION, tolerance(1e-10)).ok()?.tips[1].williams)
}

#[test]
fn the_series() {
    let solution = exact_pair::solve(&[griffith()], &TENSION, tolerance(1e-9)).unwrap();
    assert_near(solution.tips[0].williams.k_i, ROOT_PI, 1e-9);
    assert_near(solution.stress(Point::from(2.0)).unwrap().yy, AHEAD, 1e-9);
    assert!(solution.potentials(Point::ZERO).is_none() && !solution.tips[0].is_closed());
    assert_near(solution.williams_term(RIGHT, 0).unwrap().mode_i, ROOT_PI, 1e-9);
    let refused = exact_pair::solve(&crossing(), &TENSION, tolerance(1e-3));
    assert!(matches!(refused, Err(exact_pair::SolveError::Contacts(_))));
}

#[test]
fn the_methods_of_the_paper() {
    let pair = pair(2.0, 3.2);
    let tip = inner_tip(&pair).unwrap();
    let setup = path_methods::Setup::new(&pair, &TENSION, 0.1).unwrap();
    let second = path_methods::predict(Method::II, &setup, &tip).unwrap().constants;
    assert_near(second.alpha, 0.041_975_365, 1e-6);
    assert_eq!(second.tendency(&pair), path_methods::Tendency::Attract);

    let first = path_methods::method_i(&setup, &tip).unwrap();
    assert_near(first.constants.beta, -0.045_339_084, 1e-6);
    let again = path_methods::extend(&setup, &tip, &first.constants).unwrap();
    assert_near(again.k_i, first.k_i, 1e-6);
    assert!(setup.with_order(1).is_ok() && setup.with_order(1000).is_err());

    let inner = path_methods::inner_solution(Method::III, &setup).unwrap().williams;
    assert_near(-2.0 * inner.k_ii / inner.k_i, 0.045_354_633, 1e-6);
    assert_eq!(Method::ALL.map(Method::name), ["I", "II", "III", "III-matched", "III-asymptotic"]);
    assert_eq!(Method::ALL.map(Method::uses_close_field), [true, true, false, false, false]);

    const PATH: PathConstants = PathConstants::new(1.0, 2.0, 3.0);
    assert_eq!((PATH.deflection(4.0), PATH.slope(4.0)), (68.0, 31.0));
    assert_eq!(PATH.kink_angle(), 1f64.atan());

    let offset = path_methods::neutral_offset(2.0, 1.0, inner_tip).unwrap().unwrap();
    assert_near(inner_tip(&crate::pair(2.0, offset)).unwrap().k_ii, 0.0, 1e-6);
}

#[test]
fn the_outer_solution_and_its_errors() {
    // A neighbour this distant leaves the field of one crack, whose tip is at the origin.
    let setup = path_methods::Setup::new(&pair(1e5, 1e5), &TENSION, 0.1).unwrap();
    let outer = path_methods::OuterSolution::new(&setup);
    assert_near(outer.stress(Point::ONE).unwrap().yy, AHEAD, 1e-8);
    assert_near(outer.phi_sum(Point::ONE).unwrap().re, 0.5 * (AHEAD - 1.0), 1e-8);
    assert_near(outer.residual_estimate(Point::ONE).unwrap().norm(), 0.0, 1e-8);
    assert_near(outer.error_estimate(0.1).unwrap(), 0.0, 1e-8);
    assert_near(outer.printed_inner_slope().unwrap(), 0.0, 1e-8);

    let unit = std::f64::consts::TAU.sqrt();
    assert_near(path_methods::inner_error_estimate(unit, 4.0).abs(), 8.0, 1e-12);
    let (rising, falling) = (|x: f64| Some(x), |x: f64| Some(10.0 - x));
    assert_near(path_methods::criterion(rising, falling, 2.0).unwrap(), 8.0, 1e-6);
    let best = path_methods::best_accuracy(rising, falling, 1.0..=9.0).unwrap();
    assert_near(best.matching_point, 5.0, 1e-4);
}

#[test]
fn the_boundary_elements() {
    let (cracks, tolerance) = ([griffith()], tolerance(1e-8));
    let solution = crack_bem::solve(&cracks, &TENSION, tolerance).unwrap();
    assert_near(solution.tips[1].williams.k_i, ROOT_PI, 1e-8 * solution.scale);
    assert!(solution.status == Status::Converged && solution.work.unknowns > 0);

    let mut reports = Vec::new();
    let squeezed = TENSION.scaled(-1.0);
    let report = &mut |done| reports.push(done);
    let closed = crack_bem::solve_with_progress(&cracks, &squeezed, tolerance, report).unwrap();
    assert!(closed.tips[0].is_closed());
    assert!(matches!(closed.warnings[0], crack_bem::Warning::ClosedTip { .. }));
    assert!(!reports.is_empty() && reports.iter().all(|done| (0.0..=1.0).contains(done)));

    let material = Material::new(2.0, 0.3, Plane::Stress).unwrap();
    let points = [Point::from(2.0), Point::ZERO];
    let field = crack_bem::field(&cracks, &TENSION, Some(material), &points, tolerance).unwrap();
    assert_near(field.samples[0].unwrap().stress.yy, AHEAD, 2e-8);
    assert!(field.samples[0].unwrap().displacement.is_some() && field.samples[1].is_none());
    let middle = crack_bem::opening(&cracks, &TENSION, material, 0, &[1.0], tolerance).unwrap();
    assert_near(middle.points[0].normal, 2.0, 2e-8);
}

#[test]
fn the_free_functions_refuse_cracks_that_meet() {
    use crack_bem::SolveError::{Contacts, NoCracks};
    let (cracks, tolerance) = (crossing(), tolerance(1e-3));
    let material = Material::new(2.0, 0.3, Plane::Stress).unwrap();
    assert_eq!(crack_bem::check(&[], &TENSION), Err(NoCracks));
    for error in [
        crack_bem::check(&cracks, &TENSION).err(),
        crack_bem::solve(&cracks, &TENSION, tolerance).err(),
        crack_bem::field(&cracks, &TENSION, None, &[Point::I], tolerance).err(),
        crack_bem::opening(&cracks, &TENSION, material, 0, &[1.0], tolerance).err(),
    ] {
        assert!(matches!(error, Some(Contacts(_))), "{error:?}");
    }
    let grown = crack_growth::grow(&cracks, &TENSION, &crack_growth::Plan::new(0.1));
    assert!(matches!(grown, Err(crack_growth::GrowError::Solve(Contacts(_)))));
    let solved = enpassant::tips(&cracks, &TENSION, tolerance);
    assert!(matches!(solved, Err(enpassant::Error::Solve(Contacts(_)))));
}

#[test]
fn the_growth_of_one_crack() {
    use crack_growth::{GrowError, Law, Plan, Stop, grow, grow_with_progress};
    let plan = Plan::new(9.0).length(2.0).tips([RIGHT]).law(Law::Power { exponent: 2.0 });
    let plan = plan.tolerance(tolerance(1e-5)).toughness(3.0).at([1.0]);
    assert!(plan.grows(RIGHT) && !plan.grows(TipId::new(0, End::Start)));
    let mut reports = 0;
    let growth = grow_with_progress(&[griffith()], &TENSION, &plan, &mut |_| reports += 1).unwrap();
    let path = &growth.paths[0];
    assert_eq!((path.id, path.stop, growth.status), (RIGHT, Stop::Length, Status::Converged));
    assert_eq!(Vec::from_iter(path.points.iter().map(|point| point.s)), [1.0, 2.0]);
    let k_i = ROOT_PI * 2f64.sqrt();
    assert_near(path.points[1].k_i, k_i, 1e-4);
    assert_near(path.points[1].load_factor, 3.0 / k_i, 1e-4);
    assert_near(path.position_at(0.5).unwrap().re, 1.5, 2e-5);
    assert_near(path.added_to(&griffith(), 0.5).length(), 2.5, 2e-5);
    assert_near(growth.cracks[0].length(), 4.0, 2e-5);
    assert!(reports > 0 && growth.work.steps > 0 && path.stop.to_string() == "length");
    assert_eq!(grow(&[griffith()], &TENSION.scaled(-1.0), &plan), Err(GrowError::AllClosed));
}

#[test]
fn free_growth_keeps_a_ligament_unbroken() {
    use crack_growth::{Plan, Stop, Warning};
    let cracks = [griffith(), Crack::polyline(&[[1.2, 0.0], [3.2, 0.0]]).unwrap()];
    let plan = Plan::new(1.0).tips([RIGHT]).tolerance(tolerance(1e-3));
    let growth = crack_growth::grow(&cracks, &TENSION, &plan).unwrap();
    assert_eq!(growth.paths[0].stop, Stop::MetCrack);
    assert!(growth.warnings.iter().any(|w| matches!(w, Warning::MetCrack { crack: 1, .. })));
    assert_eq!(crack_bem::check(&growth.cracks, &TENSION), Ok(()));
}

#[test]
fn the_true_constants_of_a_pair() {
    let truth = crack_growth::true_constants(&pair(2.0, 3.2), &TENSION, tolerance(1e-6)).unwrap();
    assert_near(truth.alpha, 0.041_965_382, 1e-6);
    assert_near(truth.beta, -0.051_405_585, 1e-5);
}

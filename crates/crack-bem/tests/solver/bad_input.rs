use crate::{MIXED, converged, intensity, polyline, three_shapes, tolerance};
use crack_bem::{MAX_CRACKS, SolveError, field, opening, solve};
use elastic_core::{Crack, Load, Material, Plane, Point, Status, Tolerance};

fn refusal(cracks: &[Crack], load: &Load) -> SolveError {
    solve(cracks, load, Tolerance::default()).unwrap_err()
}

#[test]
fn cracks_that_meet_are_refused_with_the_place() {
    let cracks = [polyline(&[[0.0, 0.0], [4.0, 0.0]]), polyline(&[[2.5, -1.0], [2.5, 1.0]])];
    let error = refusal(&cracks, &MIXED);
    assert!(matches!(error, SolveError::Contacts(_)) && error.to_string().contains("(2.5, 0)"));
    let knot = polyline(&[[0.0, 0.0], [2.0, 0.0], [1.0, 1.0], [1.0, -1.0]]);
    assert!(matches!(refusal(&[knot], &MIXED), SolveError::Contacts(_)));
}

#[test]
fn no_cracks_and_too_many_are_refused() {
    assert_eq!(refusal(&[], &MIXED), SolveError::NoCracks);
    let many = vec![polyline(&[[0.0, 0.0], [1.0, 0.0]]); MAX_CRACKS + 1];
    assert!(matches!(refusal(&many, &MIXED), SolveError::TooLarge { limit: MAX_CRACKS, .. }));
}

#[test]
fn numbers_that_cannot_be_used_are_refused() {
    let (cracks, tolerance) = (three_shapes(), Tolerance::default());
    assert!(matches!(refusal(&cracks, &Load::tension(f64::NAN)), SolveError::Input(_)));
    let nowhere = [Point::new(0.0, f64::INFINITY)];
    assert!(matches!(field(&cracks, &MIXED, None, &nowhere, tolerance), Err(SolveError::Input(_))));
    let material = Material::new(1.0, 0.3, Plane::Stress).unwrap();
    let open = |crack, s| opening(&cracks, &MIXED, material, crack, &[s], tolerance).unwrap_err();
    assert_eq!(open(3, 0.5), SolveError::NoSuchCrack { crack: 3, count: 3 });
    for s in [-0.1, 1.81, f64::NAN] {
        assert!(matches!(open(1, s), SolveError::Input(_)));
    }
}

#[test]
fn no_load_gives_zeros() {
    for tip in converged(&three_shapes(), &Load::default(), 1e-6).tips {
        assert_eq!((tip.williams, tip.error), Default::default());
    }
}

/// K is that of an independent solver.
#[test]
fn a_tolerance_beyond_rounding_gives_the_best_result_and_says_so() {
    let side = 0.02_f64.sqrt();
    let cracks = [polyline(&[[-2.0, 0.0], [0.0, 0.0], [side, side]])];
    let solution = solve(&cracks, &Load::tension(1.0), tolerance(1e-16)).unwrap();
    assert_eq!(solution.status, Status::Unresolved);
    let tip = solution.tips[1];
    assert!((intensity(tip.williams) - Point::new(1.1609310455, 0.9268963873)).norm() < 1e-9);
    assert!(1e-16 < tip.error && tip.error < 1e-10);
}

#[test]
fn a_ligament_that_rounding_hides_gives_no_number() {
    let cracks = [0.0, 1e-9].map(|y| polyline(&[[0.0, y], [2.0, y]]));
    assert_eq!(refusal(&cracks, &MIXED), SolveError::IllConditioned);
}

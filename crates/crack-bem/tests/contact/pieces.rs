//! Pieces that cracks cut loose, and that contact may hold.

use super::*;
use approx::assert_abs_diff_eq;

/// A specimen 2 wide, cut in two by a fault of slope ½.
fn faulted(friction: f64, mut keys: Value) -> Graph {
    keys["plate"] = json!({"rectangle": [-1, -2, 1, 2]});
    keys["crack"] = json!([{"points": [[-1.2, -0.6], [1.2, 0.6]]}]);
    keys["contact"] = json!({"friction": friction});
    graph(keys)
}

#[test]
fn a_fault_that_sticks_leaves_the_specimen_whole() {
    let graph = faulted(0.51, json!({"load": {"sigma_y": -1}}));
    let points = [Point::new(0.3, 1.0), Point::new(-0.5, -0.4)];
    for (point, sample) in points.iter().zip(field(&graph, &points, 1e-6)) {
        assert_abs_diff_eq!(sample.stress.yy, -1.0, epsilon = 1e-6);
        assert_abs_diff_eq!(sample.stress.xy, 0.0, epsilon = 1e-6);
        assert_abs_diff_eq!(
            sample.displacement.unwrap(),
            Point::new(0.25 * point.re, -point.im),
            epsilon = 1e-5
        );
    }
}

#[test]
fn a_piece_that_would_slide_or_lift_off_is_refused() {
    for (friction, sigma_y) in [(0.49, -1), (0.0, -1), (1.0, 1)] {
        let found = try_tips(&faulted(friction, json!({"load": {"sigma_y": sigma_y}})), 1e-4);
        assert!(matches!(found, Err(SolveError::Unheld { crack: 0, .. })), "{found:?}");
    }
}

#[test]
fn a_confined_fault_slides_at_coulombs_load() {
    let edges = json!([{"side": "bottom", "u_y": 0}, {"side": "top", "u_y": -2}]);
    let graph = faulted(0.2, json!({"load": {"sigma_x": -0.1}, "edge": edges}));
    // σ₁/σ₃ = (1 + μ·tan β)/(1 − μ/tan β).
    let strength = 0.1 * (1.0 + 0.2 * 0.5) / (1.0 - 0.2 / 0.5);
    assert_abs_diff_eq!(tips(&graph, 1e-5).reactions[0].im, 2.0 * strength, epsilon = 1e-5);
    // The slip takes up what the platens' approach leaves after the elastic strain.
    let slip = (2.0 - 4.0 * (strength - 0.25 * 0.1)) * 5f64.sqrt();
    let found = opening(&graph, &places(&graph, &[0.4]), 1e-4)[0];
    assert_abs_diff_eq!(found.jump.unwrap().re.abs(), slip, epsilon = 1e-3);
}

/// A square block, with a crack beside it.
fn block(stress: f64, friction: Option<f64>) -> Graph {
    let mut keys = json!({
        "crack": [{"points": [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]}, {"points": [[2, 0], [3, 0.5]]}],
        "load": {"sigma_x": stress, "sigma_y": stress},
    });
    if let Some(friction) = friction {
        keys["contact"] = json!({"friction": friction});
    }
    graph(keys)
}

#[test]
fn a_block_in_an_opening_cavity_floats_and_has_no_jump() {
    let graph = block(1.0, Some(0.5));
    assert_same_tips(&tips(&graph, 1e-3), 1.0, &tips(&block(1.0, None), 1e-5));
    let found = opening(&graph, &places(&graph, &[0.5]), 1e-2);
    assert_eq!(found.iter().filter(|point| point.jump.is_none()).count(), 4);
}

#[test]
fn a_block_that_is_pressed_has_its_place() {
    let graph = block(-1.0, Some(0.5));
    for point in opening(&graph, &places(&graph, &[0.0, 0.5]), 1e-3) {
        assert_abs_diff_eq!(point.jump.unwrap(), Point::ZERO, epsilon = 1e-6);
        assert_abs_diff_eq!(point.contact_pressure.unwrap(), 1.0, epsilon = 1e-3);
    }
}

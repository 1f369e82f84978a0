//! Cracks that are partly closed, against a separate code of hp Galerkin elements. Its values are
//! good to 1e-8, and its extrapolated constant elements agree to 1e-7.

use super::*;
use crack_bem::on_graph::FaceState::{Open, Slip, Stick};

const UNCERTAINTY: f64 = 1e-8;

/// At every tolerance, the error of each K is within it and at most three times its estimate.
fn assert_errors_are_kept(keys: Value, expected: &[[f64; 2]]) -> GraphTips {
    let graph = graph(keys);
    let all = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6].map(|relative| {
        let found = tips(&graph, relative);
        assert_eq!(found.tips.len(), expected.len());
        for (tip, &[k_i, k_ii]) in found.tips.iter().zip(expected) {
            let error = (intensity(tip) - Point::new(k_i, k_ii)).norm() - UNCERTAINTY;
            assert!(
                error <= (relative * found.scale).min(3.0 * tip.error),
                "at {relative:e}, {tip:?} is {error:e} off"
            );
        }
        found
    });
    let [.., finest] = all;
    finest
}

#[test]
fn confined_wings_open_at_their_kinks_and_slip_at_their_tips() {
    let keys = json!({
        "crack": [{"points": [[0.7, -1.2], [0.7, -0.7], [-0.7, 0.7], [-0.7, 1.2]]}],
        "load": {"sigma_x": -0.25, "sigma_y": -1},
        "contact": {"friction": 0.3},
    });
    let zones = assert_errors_are_kept(keys, &[[0.0, 0.1003975185]; 2]).zones;
    assert_eq!(Vec::from_iter(zones.iter().map(|zone| zone.state)), [Slip, Open, Slip, Open, Slip]);
    assert!((0.5 * zones[0].to - 0.217124).abs() < 2e-4, "{zones:?}");
}

#[test]
fn an_arc_in_tension_closes_at_one_end() {
    let keys = json!({
        "crack": [{"arc": {"center": [0, 0], "radius": 1, "from": -30, "to": 100}}],
        "load": {"sigma_y": 1},
        "contact": {"friction": 0.5},
    });
    assert_errors_are_kept(keys, &[[0.0, -0.084220572], [1.4720343822, 0.0534907969]]);
}

#[test]
fn a_restraining_step_sticks_in_two_places() {
    let keys = json!({
        "crack": [{"points": [[-2, 0], [0.4, 0]]}, {"points": [[-0.6, 0.2], [1.4, 0.7]]}],
        "load": {"sigma_x": -1, "sigma_y": -0.6, "sigma_xy": 0.5},
        "contact": {"friction": 0.6},
    });
    let expected = [0.2726536061, 0.2691298028, 0.0, 0.035801773].map(|k_ii| [0.0, k_ii]);
    let zones = assert_errors_are_kept(keys, &expected).zones;
    assert_eq!(
        Vec::from_iter(zones.iter().map(|zone| zone.state)),
        [Slip, Stick, Slip, Stick, Slip]
    );
}

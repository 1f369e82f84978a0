//! Single straight cracks.

use super::*;
use approx::assert_abs_diff_eq;
use crack_bem::on_graph::FaceState;
use std::f64::consts::PI;

/// The crack |x| < 1 under σx = −0.3, σy = −1 and σxy = 0.7, with a fluid at the pressure 0.2.
fn sheared(friction: f64) -> Graph {
    graph(json!({
        "crack": [{"points": [[-1, 0], [1, 0]]}],
        "load": {"sigma_x": -0.3, "sigma_y": -1, "sigma_xy": 0.7, "pressure": 0.2},
        "contact": {"friction": friction},
    }))
}

#[test]
fn a_closed_crack_is_driven_by_the_shear_that_friction_leaves() {
    for friction in [0.0, 0.3, 0.87, 0.88, 2.0] {
        let drive = f64::max(0.7 - friction * 0.8, 0.0);
        let found = tips(&sheared(friction), 1e-8);
        for tip in &found.tips {
            assert_eq!(tip.williams.k_i, 0.0);
            assert_abs_diff_eq!(tip.williams.k_ii, drive * PI.sqrt(), epsilon = 1e-8);
            // A crack in mode II leaves σx as it is, and τ·(1 + r)/√(2r + r²) has 3/4 as its next term.
            assert_abs_diff_eq!(tip.williams.t, -0.3, epsilon = 1e-7);
            assert_abs_diff_eq!(tip.williams.b_i, 0.0, epsilon = 1e-7);
            assert_abs_diff_eq!(tip.williams.b_ii, 0.75 * drive * PI.sqrt(), epsilon = 1e-5);
        }
        let state = if drive > 0.0 { FaceState::Slip } else { FaceState::Stick };
        assert_eq!(Vec::from_iter(found.zones.iter().map(|zone| zone.state)), [state]);
    }
}

#[test]
fn its_slip_is_an_ellipse_and_its_pressure_is_what_the_fluid_leaves() {
    let graph = sheared(0.5);
    let places = places(&graph, &[0.0, 0.01, 0.3, 0.5, 1.0]);
    for (place, found) in places.iter().zip(opening(&graph, &places, 1e-7)) {
        let (x, jump) = (2.0 * place.t - 1.0, found.jump.unwrap());
        assert_abs_diff_eq!(jump.re, 4.0 * 0.3 * (1.0 - x * x).sqrt(), epsilon = 1e-7);
        assert_eq!((jump.im, found.state), (0.0, Some(FaceState::Slip)));
        assert_abs_diff_eq!(found.contact_pressure.unwrap(), 0.8, epsilon = 1e-7);
    }
}

/// Bowie and Freese (1976). The walls of the bent square change K by about (1/300)².
#[test]
fn a_crack_across_a_bent_plate_closes_over_a_third() {
    let graph = graph(json!({
        "plate": {"rectangle": [-300, -300, 300, 300]},
        "edge": [
            {"from": [-300, 300], "to": [300, 300], "traction": [0, -300], "traction_to": [0, 300]},
            {"from": [-300, -300], "to": [300, -300], "traction": [0, 300], "traction_to": [0, -300]},
        ],
        "crack": [{"points": [[-1, 0], [1, 0]]}],
        "contact": {"friction": 0},
    }));
    let found = tips(&graph, 1e-5);
    assert_eq!(found.tips[0].williams.k_i, 0.0);
    assert_abs_diff_eq!(
        found.tips[1].williams.k_i,
        PI.sqrt() * f64::powf(2.0 / 3.0, 1.5),
        epsilon = 3e-5
    );
    let [closed, open] = found.zones[..] else { panic!("{:?}", found.zones) };
    assert_eq!([closed.state, open.state], [FaceState::Slip, FaceState::Open]);
    assert_abs_diff_eq!(closed.to, 1.0 / 3.0, epsilon = 1e-3);
}

#[test]
fn a_plate_without_loads_has_no_intensity() {
    let keys = json!({"crack": [{"points": [[0, 0], [1, 0], [2, 1]]}], "load": {"sigma_y": 0}, "contact": {"friction": 0.5}});
    assert!(tips(&graph(keys), 1e-6).tips.iter().all(|tip| intensity(tip) == Point::ZERO));
}

//! Walls, supports and junctions, against statics and closed forms.

use crate::{intensity, tolerance};
use crack_bem::on_graph::{self, EdgePoint};
use elastic_core::{Crack, Curve, Load, Piece, Point, Status};
use plate_graph::{Graph, Setup};
use serde_json::{Value, json};
use std::ops::ControlFlow;

/// The graph of the `keys` of a case file.
pub(crate) fn graph_of(keys: &Value) -> Graph {
    let file = case_files::plate_from_keys("test".as_ref(), keys, None).unwrap();
    Graph::new(&Setup { material: file.complete_material(), ..file.setup }).unwrap().0
}

pub(crate) fn tips(graph: &Graph, relative: f64) -> on_graph::GraphTips {
    let found =
        on_graph::tips(graph, tolerance(relative), &mut |_| ControlFlow::Continue(())).unwrap();
    assert_eq!(found.status, Status::Converged, "at {relative:e}");
    found
}

#[test]
fn the_clamp_of_a_cracked_cantilever_balances_its_point_force() {
    let graph = graph_of(&json!({
        "plate": {"rectangle": [0, 0, 4, 1]},
        "edge": [{"side": "left", "u_x": 0, "u_y": 0}],
        "force": [{"at": [4, 1], "value": [0.2, 1]}],
        "crack": [{"points": [[2, 0], [2.05, 0.7]]}],
        "material": {"young": 500, "poisson": 0.4, "plane": "strain"},
    }));
    for relative in [1e-3, 1e-7] {
        let found = tips(&graph, relative);
        let miss = (found.reactions[0] + Point::new(0.2, 1.0)).norm();
        assert!(miss <= relative.min(3.0 * found.reaction_errors[0]), "{miss:e} at {relative:e}");
    }
}

/// Between rollers the stress is uniform, so each of two that meet carries the share of its length.
#[test]
fn supports_that_meet_share_the_load_by_their_lengths() {
    let graph = graph_of(&json!({
        "plate": {"rectangle": [0, 0, 3, 2]},
        "edge": [
            {"from": [0, 0], "to": [1, 0], "u_y": 0},
            {"from": [1, 0], "to": [3, 0], "u_y": 0},
            {"side": "top", "u_y": 0.02},
        ],
        "material": {"young": 100, "poisson": 0.3, "plane": "stress"},
    }));
    for (found, expected) in tips(&graph, 1e-7).reactions.iter().zip([-1.0, -2.0, 3.0]) {
        assert!((found - Point::new(0.0, expected)).norm() < 3e-7, "{found} for {expected}");
    }
}

#[test]
fn a_uniform_stress_is_found_on_the_corners_of_a_plate() {
    let corners = [[0.0, 0.0], [3.0, 0.5], [2.5, 2.0], [-0.5, 1.0]];
    let graph = graph_of(
        &json!({"plate": {"points": corners}, "load": {"sigma_x": 0.3, "sigma_y": 1, "sigma_xy": -0.4}}),
    );
    let points = corners.map(|[x, y]| Point::new(x, y));
    let found =
        on_graph::field(&graph, &points, tolerance(1e-8), &mut |_| ControlFlow::Continue(()))
            .unwrap()
            .field;
    assert_eq!(found.status, Status::Converged);
    for stress in found.samples.iter().map(|sample| sample.unwrap().stress) {
        assert!(
            (stress.xx - 0.3).hypot(stress.yy - 1.0).hypot(stress.xy + 0.4) < 1e-8,
            "{stress:?}"
        );
    }
}

/// The ligament of a deep crack is a hinge. Benthem and Koiter's limit for a moment M about its middle
/// is K = 3.975·M/b^1.5, and the force through its middle adds a share of the order of b.
#[test]
fn a_thin_ligament_in_a_long_strip_keeps_its_error() {
    let ligament: f64 = 0.005;
    let graph = graph_of(&json!({
        "plate": {"rectangle": [0, 0, 24, 1]},
        "crack": [{"points": [[11, 0], [11, 1.0 - ligament]]}],
        "load": {"sigma_x": 1},
    }));
    let [coarse, fine] = [1e-4, 1e-6].map(|relative| tips(&graph, relative).tips[0]);
    assert!((coarse.williams.k_i - fine.williams.k_i).abs() <= 3.0 * coarse.error);
    assert!((fine.williams.k_i * ligament.powf(1.5) / (0.5 * 3.975) - 1.0).abs() < 2.0 * ligament);
}

/// The kernels of a cubic are no polynomials, though the curve is one. Cut in many pieces, each is
/// nearly straight.
#[test]
fn a_cubic_that_turns_sharply_has_the_k_of_its_pieces() {
    let poles =
        [[0.0, 0.0], [16.0, 32.0], [13.0, 59.0], [25.0, 63.0]].map(|[x, y]| Point::new(x, y));
    let velocity = move |t: f64| {
        let weights = [(1.0 - t).powi(2), 2.0 * t * (1.0 - t), t * t];
        (0..3).map(|n| 3.0 * weights[n] * (poles[n + 1] - poles[n])).sum::<Point>()
    };
    let [whole, cut] = [1, 16].map(|count| {
        let (mut pieces, width): (Vec<Piece>, _) = (Vec::new(), 1.0 / f64::from(count));
        for part in 0..count {
            let start = pieces.last().map_or(poles[0], Piece::end);
            pieces.push(Piece::Curve(Curve::from_velocity(start, 3, |t| {
                width * velocity((f64::from(part) + t) * width)
            })));
        }
        crate::converged(&[Crack::from_pieces(pieces).unwrap()], &Load::tension(1.0), 1e-8)
    });
    for (whole, cut) in whole.tips.iter().zip(&cut.tips) {
        assert!((intensity(whole.williams) - intensity(cut.williams)).norm() < 1e-7);
    }
}

#[test]
fn the_opening_at_a_junction_keeps_its_error() {
    let graph = graph_of(&json!({
        "crack": [{"points": [[-1, 0], [1, 0], [1.2, 0.5]]}, {"points": [[0.2, 0], [0.9, -0.4]]}],
        "load": {"sigma_x": 0.3, "sigma_y": 1},
        "material": {"young": 1, "poisson": 0.3},
    }));
    let places: Vec<_> =
        (0..graph.edges.len()).flat_map(|edge| [0.0, 1.0].map(|t| EdgePoint { edge, t })).collect();
    let [coarse, fine] = [1e-3, 1e-7].map(|relative| {
        on_graph::opening(&graph, &places, tolerance(relative), &mut |_| ControlFlow::Continue(()))
            .unwrap()
    });
    assert_eq!([coarse.status, fine.status], [Status::Converged; 2]);
    for (coarse, fine) in coarse.points.iter().zip(&fine.points) {
        assert!((coarse.jump.unwrap() - fine.jump.unwrap()).norm() <= 3.0 * coarse.error);
    }
}

/// So many points need an iteration, whose error two solves can share.
#[test]
fn the_sides_of_a_compact_specimen_are_free_at_every_point() {
    let graph = graph_of(&json!({
        "plate": {"rectangle": [-0.25, -0.6, 1, 0.6]},
        "hole": [
            {"circle": {"center": [0, 0.275], "radius": 0.125}, "force": [0, 1]},
            {"circle": {"center": [0, -0.275], "radius": 0.125}, "force": [0, -1]},
        ],
        "crack": [{"points": [[-0.25, 0], [0.5, 0]]}],
        "material": {"young": 1, "poisson": 0.3},
    }));
    let along = (0..500).map(|step| f64::from(step) / 499.0);
    let sides = |t: f64| [Point::new(1.25 * t - 0.25, 0.6), Point::new(-0.25, 1.2 * t - 0.6)];
    let points: Vec<Point> = along.flat_map(sides).collect();
    let found =
        on_graph::field(&graph, &points, tolerance(1e-6), &mut |_| ControlFlow::Continue(()))
            .unwrap()
            .field;
    assert_eq!(found.status, Status::Converged);
    for (index, sample) in found.samples.iter().map(|sample| sample.unwrap()).enumerate() {
        let normal = [sample.stress.yy, sample.stress.xx][index % 2];
        let traction = normal.abs().max(sample.stress.xy.abs());
        assert!(traction <= 3.0 * sample.error, "{sample:?} at {}", points[index]);
    }
}

//! A stage with extensions, against a fresh solve of the cracks that have grown.

use crate::walls::{graph_of, tips};
use crate::{MIXED, intensity};
use crack_bem::staged::{Extension, Forecast, Snapshot, Solver};
use elastic_core::{Piece, Point};
use plate_graph::{Graph, Setup};
use serde_json::json;
use std::ops::ControlFlow;

const PLANNED: f64 = 1e-6;

/// Straight pieces of this `length` at the first `count` tips, each kinked by `angle`.
fn extensions(graph: &Graph, count: usize, length: f64, angle: f64) -> Vec<Extension> {
    let extension = |tip: usize| {
        let frame = graph.tip_frame(tip);
        let to = frame.origin + frame.direction * Point::from_polar(length, angle);
        Extension { tip, piece: Piece::Segment { from: frame.origin, to } }
    };
    (0..count).map(extension).collect()
}

/// Grows `count` tips in two stages, each of which is solved twice, from the solution before.
fn assert_stages_hold(mut graph: Graph, count: usize) {
    let (mut solver, mut last): (_, Option<Snapshot>) = (Solver::new(), None);
    for _ in 0..2 {
        let [first, second] = [0.2, 0.21].map(|angle| extensions(&graph, count, 0.04, angle));
        let forecast = Forecast {
            extensions: first.clone(),
            stations: vec![vec![1.0]; count],
            twice_center: None,
        };
        let stage =
            solver.stage(&graph, PLANNED, &forecast, &mut |_| ControlFlow::Continue(())).unwrap();
        let before = stage.solve(&first, last.as_ref()).unwrap();
        let found = last.insert(stage.solve(&second, Some(&before)).unwrap());
        for Extension { tip, piece } in second {
            graph.extend(graph.tips[tip].id, piece);
        }
        let fresh = tips(&graph, PLANNED);
        for (k, tip) in found.intensities.iter().zip(&fresh.tips) {
            assert!(
                (k - intensity(tip.williams)).norm() < 5.0 * PLANNED * fresh.scale,
                "{k} at {tip:?}"
            );
        }
        for (found, fresh) in found.reactions.iter().zip(&fresh.reactions) {
            assert!((found - fresh).norm() < 5.0 * PLANNED * fresh.norm(), "{found} and {fresh}");
        }
    }
}

fn scattered(count: usize) -> Graph {
    Graph::new(&Setup::new(random_plates::scattered(count, 3).unwrap(), MIXED)).unwrap().0
}

#[test]
fn one_tip_of_a_small_plate() {
    assert_stages_hold(scattered(3), 1);
}

#[test]
fn all_tips_of_a_small_plate() {
    assert_stages_hold(scattered(2), 4);
}

#[test]
fn some_tips_of_a_large_map() {
    assert_stages_hold(scattered(60), 5);
}

#[test]
fn the_tips_of_a_gripped_plate() {
    let graph = graph_of(&json!({
        "plate": {"rectangle": [0, 0, 4, 3]},
        "edge": [{"side": "bottom", "u_x": 0, "u_y": 0}, {"side": "top", "u_x": 0.01, "u_y": 0.03}],
        "crack": [{"points": [[0, 1.4], [1.5, 1.5]]}, {"points": [[2, 1.8], [3, 1.6]]}],
        "material": {"young": 100, "poisson": 0.3},
    }));
    assert_stages_hold(graph.clone(), 1);
    assert_stages_hold(graph, 3);
}

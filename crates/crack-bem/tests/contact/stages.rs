//! The solver of growth.

use super::*;
use crack_bem::staged::{Extension, Forecast, Solver};
use elastic_core::Piece;

#[test]
fn straight_wings_as_extensions_match_an_independent_solver() {
    let graph = graph(json!({
        "crack": [{"points": [[0.7, -0.7], [-0.7, 0.7]]}],
        "load": {"sigma_y": -1},
        "contact": {"friction": 0.3},
    }));
    let wings = |length: f64| {
        let wing = |(tip, sign): (usize, f64)| {
            let from = graph.vertices[graph.tips[tip].vertex].point;
            Extension {
                tip,
                piece: Piece::Segment { from, to: from + Point::new(0.0, sign * length) },
            }
        };
        [(0, -1.0), (1, 1.0)].map(wing)
    };
    let forecast = Forecast {
        extensions: wings(0.5).to_vec(),
        stations: vec![vec![0.6, 1.0]; 2],
        twice_center: None,
    };
    let stage =
        Solver::new().stage(&graph, 1e-5, &forecast, &mut |_| ControlFlow::Continue(())).unwrap();
    let shorter = stage.solve(&wings(0.3), None).unwrap();
    let snapshot = stage.solve(&wings(0.5), Some(&shorter)).unwrap();
    for k in &snapshot.intensities {
        assert!((k - Point::new(0.3094758459, 0.3391736123)).norm() < 1e-5, "{k}");
    }
    // The wings lift the crack just behind each kink, and longer ones let it slip farther.
    let places = places(&graph, &[1e-4, 0.5]);
    let [before, after] = [&shorter, &snapshot].map(|own| stage.slips(own, &places));
    assert!(
        after[0].is_none() && after[1].unwrap() / before[1].unwrap() > 1.0,
        "{before:?}, {after:?}"
    );
}

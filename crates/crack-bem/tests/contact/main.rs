//! Contact and friction, from closed forms and an independent solver to the law itself.

mod closed_forms;
mod pieces;
mod properties;
mod reference;
mod stages;

use crack_bem::Sample;
use crack_bem::SolveError;
use crack_bem::on_graph::{self, EdgePoint, FaceJump, GraphTips};
use elastic_core::{Point, Status, Tip, Tolerance};
use plate_graph::{Condition, Graph};
use serde_json::{Value, json};
use std::ops::ControlFlow;
use std::path::Path;

/// The graph of a case file with these keys, and E′ = 1.
fn graph(mut keys: Value) -> Graph {
    keys["material"] = json!({"young": 1, "poisson": 0.25, "plane": "stress"});
    let mut file = case_files::plate_from_keys(Path::new("case"), &keys, None).unwrap();
    file.setup.material = file.complete_material();
    Graph::new(&file.setup).unwrap().0
}

fn tolerance(relative: f64) -> Tolerance {
    Tolerance::new(relative).unwrap()
}

fn try_tips(graph: &Graph, relative: f64) -> Result<GraphTips, SolveError> {
    on_graph::tips(graph, tolerance(relative), &mut |_| ControlFlow::Continue(()))
}

fn tips(graph: &Graph, relative: f64) -> GraphTips {
    let found = try_tips(graph, relative).unwrap();
    assert_eq!(found.status, Status::Converged, "at {relative:e}: {found:?}");
    found
}

fn field(graph: &Graph, points: &[Point], relative: f64) -> Vec<Sample> {
    let found =
        on_graph::field(graph, points, tolerance(relative), &mut |_| ControlFlow::Continue(()));
    let found = found.unwrap().field;
    assert_eq!(found.status, Status::Converged);
    found.samples.into_iter().map(Option::unwrap).collect()
}

fn opening(graph: &Graph, places: &[EdgePoint], relative: f64) -> Vec<FaceJump> {
    let found =
        on_graph::opening(graph, places, tolerance(relative), &mut |_| ControlFlow::Continue(()));
    let found = found.unwrap();
    assert_eq!(found.status, Status::Converged);
    found.points
}

/// The places at these `parameters` on every edge of a crack.
fn places(graph: &Graph, parameters: &[f64]) -> Vec<EdgePoint> {
    let is_crack = |&edge: &usize| matches!(graph.edges[edge].condition, Condition::Crack(_));
    let edges = (0..graph.edges.len()).filter(is_crack);
    edges.flat_map(|edge| parameters.iter().map(move |&t| EdgePoint { edge, t })).collect()
}

/// K_I + iK_II.
fn intensity(tip: &Tip) -> Point {
    Point::new(tip.williams.k_i, tip.williams.k_ii)
}

/// Each K is `factor` times the one `expected`, within the two estimates.
fn assert_same_tips(found: &GraphTips, factor: f64, expected: &GraphTips) {
    assert_eq!(found.tips.len(), expected.tips.len());
    for (own, other) in found.tips.iter().zip(&expected.tips) {
        let difference = (intensity(own) - factor * intensity(other)).norm();
        assert!(
            difference <= own.error + factor * other.error,
            "{own:?} is not {factor} times {other:?}"
        );
    }
}

//! A growth that its callback cancels.

use crate::{TENSION, inner_tips, last, pair, stops, tolerance};
use approx::assert_abs_diff_eq;
use crack_growth::{Growth, Stop, grow_graph};
use elastic_core::{Point, Status};
use plate_graph::Graph;
use std::ops::ControlFlow;

/// The first of two runs fills half of the bar.
fn cancelled_past(share: f64) -> Growth {
    let (cracks, plan) = (pair(1.0, 0.5), inner_tips(1.6).tolerance(tolerance(1e-4)));
    let mut progress =
        |done: f64| if done > share { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let growth = grow_graph(&Graph::separate(&cracks, &TENSION), &cracks, &plan, &mut progress)
        .unwrap()
        .growth;
    assert_eq!((growth.status, stops(&growth)), (Status::Unresolved, vec![Stop::Interrupted; 2]));
    assert!(growth.paths[0].error.is_infinite());
    growth
}

#[test]
fn in_the_first_run_the_partial_path_is_kept() {
    assert!((0.6..1.6).contains(&last(&cancelled_past(0.2).paths[0]).s));
}

/// The point is that of an independent solver.
#[test]
fn in_the_second_run_the_whole_first_one_is_kept() {
    let end = last(&cancelled_past(0.6).paths[0]).position;
    assert_abs_diff_eq!(end, Point::new(1.5499035255, 0.2728881244), epsilon = 1e-3);
}

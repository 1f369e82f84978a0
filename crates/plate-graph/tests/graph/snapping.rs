//! Ends that miss a junction.

use crate::sound::{arms_at, assert_near, build, counts, crack_length, lines};
use elastic_core::{Crack, End, TipId};
use plate_graph::{Graph, Notice, Setup, Shape};

const LEVEL: &[[f64; 2]] = &[[-1.0, 0.0], [1.0, 0.0]];

/// The graph under a snapping distance of 0.01, and the count of ends that changed.
fn snapped(setup: Setup) -> (Graph, usize) {
    let (graph, notices) = build(&Setup { snap: Some(0.01), ..setup });
    let count = |notice: &Notice| if let Notice::Snapped { ends, .. } = notice { *ends } else { 0 };
    (graph, notices.iter().map(count).sum())
}

#[test]
fn near_ends_merge_at_their_mean() {
    let (graph, ends) =
        snapped(lines(&[LEVEL, &[[1.006, 0.0], [2.0, 1.0]], &[[1.003, -0.006], [2.0, -1.0]]]));
    assert_eq!((ends, counts(&graph), arms_at(&graph, 1.003, -0.002)), (3, [3, 1, 0, 0], 3));
}

#[test]
fn merged_ends_are_put_on_a_crack_that_passes_near() {
    let (graph, ends) =
        snapped(lines(&[LEVEL, &[[-0.002, 0.004], [-1.0, 1.0]], &[[0.002, 0.002], [1.0, 1.0]]]));
    assert_eq!((ends, counts(&graph), arms_at(&graph, 0.0, 0.0)), (2, [4, 0, 1, 0], 4));
}

#[test]
fn an_overshoot_is_cut_back_to_the_crossing() {
    let (graph, ends) = snapped(lines(&[LEVEL, &[[-0.003, -0.004], [0.6, 0.8]]]));
    assert_eq!((ends, counts(&graph), arms_at(&graph, 0.0, 0.0)), (1, [3, 1, 0, 0], 3));
    assert_near(graph.span(1).unwrap()[0], 0.005);
    assert_eq!(snapped(lines(&[LEVEL, &[[0.0, -0.011], [0.0, 1.0]]])).1, 0);
}

#[test]
fn an_end_that_falls_short_goes_straight_ahead_if_that_is_not_far() {
    let (graph, ends) = snapped(lines(&[LEVEL, &[[0.027, 0.009], [0.9, 0.3]]]));
    assert_eq!((ends, graph.edges.len(), arms_at(&graph, 0.0, 0.0)), (1, 3, 3));
    assert_near(graph.span(1).unwrap()[0], -0.009 * 10.0_f64.sqrt());
    assert_eq!(snapped(lines(&[LEVEL, &[[0.0, 0.011], [0.0, 1.0]]])).1, 0);
}

#[test]
fn an_end_that_would_go_far_is_linked_to_the_nearest_point() {
    let (graph, ends) = snapped(lines(&[LEVEL, &[[0.9, 0.1], [0.081, 0.009]]]));
    assert_eq!((ends, arms_at(&graph, 0.081, 0.009), arms_at(&graph, 0.081, 0.0)), (1, 2, 3));
}

#[test]
fn an_arc_is_continued_along_its_tangent_and_a_loop_closes_on_itself() {
    let mut setup = lines(&[LEVEL]);
    setup.cracks.push(Crack::arc([0.0, 0.005], 0.5, 0.0, 1.0).unwrap());
    let (graph, _) = snapped(setup);
    assert_eq!(arms_at(&graph, 0.5, 0.0), 3);
    assert_near(crack_length(&graph), 2.505);
    let (six, ends) =
        snapped(lines(&[&[[0.0, 2.0], [0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.004, 1.0]]]));
    assert_eq!((ends, counts(&six)), (1, [1, 1, 0, 1]));
}

#[test]
fn short_cracks_and_short_last_segments_are_left_alone() {
    let hooked: &[_] = &[[0.0, 1.0], [1.0, 1.0], [1.002, 1.001], [1.001, 1.003]];
    let (graph, ends) = snapped(lines(&[LEVEL, hooked, &[[3.0, 0.0], [3.005, 0.0]]]));
    assert_eq!((ends, counts(&graph)), (0, [6, 0, 0, 0]));
    let notch = Setup {
        outline: Some(Shape::rectangle(0.0, -1.0, 1.0, 1.0)),
        ..lines(&[&[[0.0, 0.0], [0.005, 0.0]]])
    };
    assert_eq!(snapped(notch).0.tips.len(), 1);
}

#[test]
fn a_short_crack_between_merged_ends_vanishes() {
    let (graph, _) =
        snapped(lines(&[LEVEL, &[[1.002, 0.0], [1.004, 0.0]], &[[1.006, 0.0], [2.0, 0.0]]]));
    assert_eq!((graph.edges.len(), graph.span(1), arms_at(&graph, 1.003, 0.0)), (2, None, 2));
}

#[test]
fn the_default_snaps_only_if_cracks_meet_or_there_is_a_boundary() {
    let short: &[_] = &[[0.0, 1e-6], [0.0, 1.0]];
    let (graph, notices) = build(&lines(&[LEVEL, short]));
    let [Notice::NearTips { tips, distance, narrowest, .. }] = &notices[..] else {
        panic!("{notices:?}")
    };
    assert_eq!(
        (graph.tips.len(), &tips[..], *narrowest),
        (4, &[TipId::new(1, End::Start)][..], 1e-6)
    );
    assert_near(*distance, 0.01 * (2.0 + 1.0 - 1e-6) / 2.0);
    assert!(notices[0].is_warning() && notices[0].to_string().contains("--snap"));

    let crossed = lines(&[LEVEL, short, &[[0.5, -1.0], [0.5, 1.0]]]);
    assert_eq!(counts(&build(&crossed).0), [5, 1, 1, 0]);
    assert_eq!(counts(&build(&Setup { snap: Some(0.0), ..crossed }).0), [6, 0, 1, 0]);
    let outline = Some(Shape::rectangle(-1.0 - 1e-6, -2.0, 2.0, 2.0));
    assert_eq!(build(&Setup { outline, ..lines(&[LEVEL]) }).0.tips.len(), 1);
}

#[test]
fn snapping_beside_a_kink_leaves_no_sliver() {
    for y in [1e-7_f64, -1e-7, 2e-6, -2e-6] {
        let bent: &[_] = &[[-1.0, 0.1], [0.0, 0.0], [1.0, 0.0]];
        let (graph, _) =
            build(&lines(&[bent, &[[2.0 * y.abs(), y], [0.0, 1.0]], &[[0.5, -1.0], [0.5, 1.0]]]));
        assert_eq!((graph.edges.len(), arms_at(&graph, 0.0, 0.0)), (6, 3));
    }
}

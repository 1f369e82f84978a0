//! Tips that advance and join.

use crate::sound::{arms_at, assert_near, assert_sound, build, counts, lines};
use crate::walls::{square, unloaded};
use elastic_core::{End, Piece, Point, TipId};
use plate_graph::{Graph, Places, PlateEdge, Setup, Side, Target};

fn step(graph: &mut Graph, tip: TipId, x: f64, y: f64) {
    let from = graph.tip_frame(graph.tip_index(tip).unwrap()).origin;
    graph.extend(tip, Piece::Segment { from, to: Point::new(x, y) });
    assert_sound(graph);
}

fn ahead(graph: &Graph, tip: TipId) -> Target {
    let frame = graph.tip_frame(graph.tip_index(tip).unwrap());
    Target::Edge(Places::new(graph).ray(frame.origin, frame.direction, 10.0).unwrap().0)
}

#[test]
fn arc_length_is_negative_on_what_grew_from_a_start_and_steps_can_be_merged() {
    let (mut graph, _) = build(&lines(&[&[[0.0, 0.0], [1.0, 0.0]]]));
    let [start, end] = End::BOTH.map(|end| TipId::new(0, end));
    for k in 1..=3 {
        step(&mut graph, start, 0.0, f64::from(k));
        step(&mut graph, end, 1.0 + f64::from(k), 0.0);
    }
    graph.merge_grown(start, 3, Piece::Segment { from: Point::ZERO, to: Point::new(0.0, 3.0) });
    assert_sound(&graph);
    assert_eq!((graph.edges.len(), graph.span(0)), (5, Some([-3.0, 4.0])));
    let point = graph.at_length(0, -0.75)[0];
    assert!(point.reversed && graph.point(point.place) == Point::new(0.0, 0.75));
    assert_eq!(graph.drawn_crack(0)[0].tip(End::Start), graph.tip_frame(0));
    assert_eq!(graph.crack_lengths, [1.0]);
}

#[test]
fn a_join_splits_its_target_and_may_cut_a_block_loose() {
    let (mut graph, _) = build(&lines(&[&[[0.0, 0.0], [1.0, 0.0]], &[[0.0, 1.0], [0.0, 0.0]]]));
    let (first, second) = (TipId::new(0, End::End), TipId::new(1, End::Start));
    step(&mut graph, second, -1.0, 1.0);
    step(&mut graph, first, 0.25, 0.9);
    step(&mut graph, first, -0.25, 1.5);
    step(&mut graph, first, -0.25, 1.1);
    assert!(graph.join(first, ahead(&graph, first)).balanced);
    assert_sound(&graph);
    assert_eq!((counts(&graph), arms_at(&graph, -0.25, 1.0)), ([1, 1, 0, 1], 3));
    assert_eq!((graph.regions[1].free_motions.len(), graph.plain_edges(second)), (3, 0));
    assert_near(
        (graph.point(graph.at_length(1, -0.5)[0].place) - Point::new(-0.5, 1.0)).norm(),
        0.0,
    );
}

#[test]
fn two_tips_share_one_link() {
    let (mut graph, _) = build(&lines(&[&[[0.0, 0.0], [1.0, 0.0]], &[[1.1, 0.0], [2.0, 0.0]]]));
    graph.join(TipId::new(0, End::End), Target::Tip(TipId::new(1, End::Start)));
    assert_sound(&graph);
    assert_eq!((counts(&graph), graph.edges.len()), ([2, 0, 0, 0], 3));
}

#[test]
fn a_plate_that_parts_balances_only_between_grips() {
    let (notched, tip) = (square(&[&[[0.0, 0.5], [0.9, 0.5]]]), TipId::new(0, End::End));
    let edges =
        [(Side::Bottom, 0.0), (Side::Top, 0.1)].map(|(side, u)| PlateEdge::side(side).with_u_y(u));
    let gripped = unloaded(Setup { edges: edges.to_vec(), ..notched.clone() });
    for (setup, balanced, motions) in [(notched, false, 3), (gripped, true, 1)] {
        let (mut graph, _) = build(&setup);
        let joined = graph.join(tip, ahead(&graph, tip));
        assert_sound(&graph);
        assert_eq!((joined.balanced, joined.point), (balanced, Point::new(1.0, 0.5)));
        assert!(graph.regions[1..].iter().map(|region| region.free_motions.len()).eq([motions; 2]));
    }
}

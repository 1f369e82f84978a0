//! Cracks that meet, in an infinite plate.

use crate::sound::{arms_at, assert_near, build, counts, crack_length, lines};
use elastic_core::{Crack, End, Load, Point, TipId};
use plate_graph::{Graph, Notice, Setup};
use std::f64::consts::{PI, TAU};

const LEVEL: &[[f64; 2]] = &[[-1.0, 0.0], [1.0, 0.0]];

fn with_level(other: Crack) -> Graph {
    let mut setup = lines(&[LEVEL]);
    setup.cracks.push(other);
    build(&setup).0
}

#[test]
fn separate_cracks_keep_their_pieces_and_all_their_tips() {
    let setup = lines(&[LEVEL, &[[0.0, 1.0], [1.0, 1.0], [2.0, 3.0]]]);
    let (graph, notices) = build(&setup);
    assert_eq!(graph, Graph::separate(&setup.cracks, &setup.load));
    assert!(graph.tips.iter().map(|tip| tip.id).eq(TipId::all(2)) && notices.is_empty());
}

#[test]
fn crossings_abutments_and_branches_have_their_arms() {
    let cross = build(&lines(&[LEVEL, &[[0.5, -1.0], [0.5, 1.0]]])).0;
    assert_eq!((counts(&cross), arms_at(&cross, 0.5, 0.0)), ([4, 0, 1, 0], 4));
    let (tee, notices) = build(&lines(&[LEVEL, &[[0.25, 0.0], [0.5, 1.0]]]));
    assert_eq!((counts(&tee), notices), ([3, 1, 0, 0], vec![]));
    assert_eq!(tee.tip_index(TipId::new(1, End::Start)), None);
    let fork = lines(&[LEVEL, &[[1.0, 0.0], [2.0, 1.0]], &[[2.0, -1.0], [1.0, 0.0]]]);
    assert_eq!(counts(&build(&fork).0), [3, 1, 0, 0]);
}

#[test]
fn cracks_that_continue_one_another_have_the_length_of_the_whole() {
    let (graph, notices) =
        build(&lines(&[LEVEL, &[[1.0, 0.001], [1.0, 0.0]], &[[5.0, 0.0], [6.0, 0.0]]]));
    assert_eq!((counts(&graph), notices), ([4, 0, 0, 0], vec![]));
    assert_eq!(graph.crack_lengths, [2.001, 2.001, 1.0]);
}

#[test]
fn many_lines_through_one_rounded_point_make_one_vertex() {
    let center = Point::new(0.1, 0.7);
    let line = |k: i32| {
        let [a, b] = [-0.9, 1.3].map(|r| center + r * Point::cis(0.01 + PI * f64::from(k) / 90.0));
        Crack::polyline(&[[a.re, a.im], [b.re, b.im]]).unwrap()
    };
    for snap in [None, Some(0.0)] {
        let setup = Setup { snap, ..Setup::new((0..90).map(line).collect(), Load::tension(1.0)) };
        let (graph, _) = build(&setup);
        assert_eq!((graph.edges.len(), arms_at(&graph, 0.1, 0.7)), (180, 180));
    }
}

#[test]
fn a_crack_may_cross_itself_or_close() {
    let alpha = lines(&[&[[-1.0, -1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, 1.0]]]);
    assert_eq!(counts(&build(&alpha).0), [2, 0, 1, 1]);
    let (ring, _) = build(&lines(&[&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]]]));
    assert_eq!((counts(&ring), ring.regions[1].free_motions.len()), ([0, 0, 0, 1], 3));
    // The curve (t² − 1, t³ − t) passes through the origin at t = ±1.
    let node = Crack::smooth(|u| {
        [(3.0 * u - 1.5).powi(2) - 1.0, (3.0 * u - 1.5).powi(3) - (3.0 * u - 1.5)]
    });
    let (graph, _) = build(&Setup::new(vec![node.unwrap()], Load::tension(1.0)));
    assert_eq!((counts(&graph), arms_at(&graph, 0.0, 0.0)), ([2, 0, 1, 1], 4));
}

#[test]
fn a_stretch_that_is_given_twice_counts_once() {
    let (graph, notices) = build(&lines(&[LEVEL, &[[2.0, 0.0], [0.5, 0.0]]]));
    assert!(matches!(notices[..], [Notice::GivenTwice { cracks: 1, .. }]), "{notices:?}");
    assert_eq!((counts(&graph), crack_length(&graph)), ([2, 0, 0, 0], 3.0));
    let [first, second] = [(0, 1.75), (1, 1.25)].map(|(crack, s)| graph.at_length(crack, s)[0]);
    assert!(first.place == second.place && first.reversed != second.reversed);

    let arcs =
        [(0.0, 2.0), (4.0, 1.0)].map(|(from, to)| Crack::arc([0.3, 0.1], 2.0, from, to).unwrap());
    let (graph, notices) = build(&Setup::new(arcs.to_vec(), Load::tension(1.0)));
    assert_eq!((counts(&graph), notices.len()), ([2, 0, 0, 0], 1));
    assert_near(crack_length(&graph), 8.0);

    let wave = |from: f64, to: f64| {
        Crack::smooth(|u| [from + u * (to - from), (from + u * (to - from)).sin()])
    };
    let waves = vec![wave(0.0, 3.0).unwrap(), wave(5.0, 1.0).unwrap()];
    let (graph, _) = build(&Setup::new(waves, Load::tension(1.0)));
    assert_eq!(counts(&graph), [2, 0, 0, 0]);
    assert_near(crack_length(&graph), wave(0.0, 5.0).unwrap().length());
}

#[test]
fn a_crack_that_runs_back_along_itself_ends_where_it_turns() {
    let (graph, _) = build(&lines(&[&[[0.0, 0.0], [2.0, 0.0], [1.0, 0.0]]]));
    assert_eq!((graph.tips.len(), graph.tip_frame(1).origin), (2, Point::new(2.0, 0.0)));
    let spur = lines(&[&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [1.0, 0.0], [2.0, 0.0]]]);
    let (graph, notices) = build(&spur);
    assert_eq!((counts(&graph), arms_at(&graph, 1.0, 1.0)), ([2, 1, 0, 0], 1));
    assert!(matches!(notices[1], Notice::Spurs { count: 1, .. }), "{notices:?}");
}

#[test]
fn arcs_and_curves_cross_where_their_equations_say() {
    let graph = with_level(Crack::arc([0.0, 0.3], 0.5, 2.0, 1.0 + TAU).unwrap());
    assert_eq!(
        (counts(&graph), arms_at(&graph, 0.4, 0.0), arms_at(&graph, -0.4, 0.0)),
        ([4, 0, 2, 1], 4, 4)
    );
    let graph =
        with_level(Crack::smooth(|u| [1.8 * u - 0.9, (4.0 * PI * (1.8 * u - 0.9)).sin()]).unwrap());
    assert_eq!(counts(&graph), [4, 0, 7, 6]);
    assert!((-3..=3).all(|k| arms_at(&graph, 0.25 * f64::from(k), 0.0) == 4));
}

#[test]
fn tangent_pieces_meet_once() {
    let graph = with_level(Crack::arc([0.1, 0.7], 0.7, -2.5, -0.3).unwrap());
    assert_eq!(
        (counts(&graph), graph.edges.len(), arms_at(&graph, 0.1, 0.0)),
        ([4, 0, 1, 0], 4, 4)
    );
    let graph = with_level(Crack::smooth(|u| [u - 0.3, (u - 0.4).powi(2)]).unwrap());
    assert_eq!((counts(&graph), arms_at(&graph, 0.1, 0.0)), ([4, 0, 1, 0], 4));
    // An arc that leaves the line along its tangent, and is closed by a segment, bounds a horn.
    let mut horn = lines(&[LEVEL, &[[0.5, 0.5], [0.5, 0.0]]]);
    horn.cracks.push(Crack::arc([0.0, 0.5], 0.5, -0.5 * PI, 0.0).unwrap());
    assert_eq!(counts(&build(&horn).0), [2, 2, 0, 1]);
}

#[test]
fn a_distant_map_keeps_its_digits() {
    let (x, y) = (466_000.1, 6_692_000.3);
    let (graph, notices) = build(&lines(&[
        &[[x - 1.0, y - 0.3], [x + 1.0, y + 0.3]],
        &[[x + 0.5, y + 0.15], [x, y + 1.0]],
    ]));
    assert_eq!((counts(&graph), notices), ([3, 1, 0, 0], vec![]));
    assert!(graph.vertices.iter().all(|vertex| vertex.point.norm() < 5.0));
    assert_eq!(graph.origin + graph.tip_frame(2).origin, Point::new(x, y + 1.0));
}

#[test]
fn a_piece_that_rounding_leaves_no_length_is_a_point_given_twice() {
    let crack = Crack::polyline(&[[0.0, 0.0], [0.3, 0.1], [0.1 + 0.2, 0.1], [1.0, 0.5]]).unwrap();
    for crack in [crack.mapped(Point::new(-5.0, 0.0), Point::ONE), crack] {
        assert_eq!(build(&Setup::new(vec![crack], Load::tension(1.0))).0.edges.len(), 2);
    }
}

#[test]
fn a_kink_or_a_junction_has_two_sides_and_a_smooth_joint_has_one() {
    let mut setup =
        lines(&[&[[-1.0, 0.0], [0.0, 0.0], [1.0, 0.0], [1.0, 1.0]], &[[0.5, -1.0], [0.5, 1.0]]]);
    setup.cracks.push(Crack::smooth(|u| [3.0 + u, u * u]).unwrap());
    let (graph, _) = build(&setup);
    let sides = [-0.1, 0.0, 0.3, 1.0, 1.5, 2.0, 3.0, 3.1].map(|s| graph.at_length(0, s).len());
    assert_eq!(sides, [0, 1, 1, 1, 2, 2, 1, 0]);
    // The length of y = x² from 0 to 1/2.
    let s = 0.25 * (2.0_f64.sqrt() + 1.0_f64.asinh());
    let place = graph.at_length(2, s)[0].place;
    assert_near((graph.point(place) - Point::new(3.5, 0.25)).norm(), 0.0);
    assert_near(graph.length_at(place).unwrap().1, s);
}

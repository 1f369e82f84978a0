//! Each flaw of a description is refused with its entry and its cause.

use crate::sound::{build, lines};
use crate::walls::{square, unloaded};
use elastic_core::{Crack, Point};
use plate_graph::{Entry, Force, Graph, Hole, MAX_HOLES, Notice, PlateEdge, Setup, Shape, Side};

const NOTCH: &[[f64; 2]] = &[[0.0, 0.5], [0.5, 0.5]];

#[track_caller]
fn assert_refused(setup: &Setup, entry: impl Into<Option<Entry>>, cause: &str) {
    let error = Graph::new(setup).expect_err("it should be refused");
    assert!(error.to_string().contains(cause), "{error}");
    assert_eq!(error.entry(), entry.into(), "{error}");
}

fn with_holes(circles: &[([f64; 2], f64)]) -> Setup {
    let holes = circles.iter().map(|&(center, radius)| Hole::new(Shape::circle(center, radius)));
    Setup { holes: holes.collect(), ..square(&[]) }
}

fn with_edges(edges: &[PlateEdge]) -> Setup {
    unloaded(Setup { edges: edges.to_vec(), ..square(&[NOTCH]) })
}

#[test]
fn boundaries_must_be_simple_and_apart() {
    let polygon =
        |points: &[[f64; 2]]| Setup { outline: Some(Shape::polygon(points)), ..lines(&[]) };
    let bow_tie = polygon(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]]);
    assert_refused(&bow_tie, Entry::Outline, "crosses or touches itself at (0.5, 0.5)");
    assert_refused(&polygon(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]]), Entry::Outline, "itself");
    assert_refused(&polygon(&[[0.0, 0.0], [1.0, 0.0]]), Entry::Outline, "encloses nothing");
    assert_refused(&polygon(&[]), Entry::Outline, "encloses nothing");
    assert_refused(&with_holes(&[([0.9, 0.5], 0.2)]), Entry::Hole(0), "touches the outline");
    assert_refused(&with_holes(&[([0.5, 0.3], 0.3)]), Entry::Hole(0), "the outline at (0.5, ");
    assert_refused(&with_holes(&[([2.0, 0.5], 0.2)]), Entry::Hole(0), "outside the outline");
    assert_refused(&with_holes(&[([0.5, 0.5], 2.0)]), Entry::Hole(0), "outside the outline");
    assert_refused(&with_holes(&[([0.5, 0.5], 1e-18)]), Entry::Hole(0), "too small");
    for (second, cause) in [
        (([0.6, 0.5], 0.2), "touches hole 0"),
        (([0.5, 0.5], 0.2), "touches hole 0"),
        (([0.5, 0.5], 0.1), "inside hole 0"),
    ] {
        assert_refused(&with_holes(&[([0.5, 0.5], 0.2), second]), Entry::Hole(1), cause);
    }
}

#[test]
fn a_crack_must_have_a_length_in_the_plate() {
    let mut outside = square(&[NOTCH, &[[2.0, 0.0], [3.0, 0.0]]]);
    outside.keys_mut(1).id = Some("F7".into());
    assert_refused(&outside, Entry::Crack(1), "crack 1 (id F7) lies wholly outside");
    assert_refused(&square(&[&[[0.2, 0.0], [0.7, 0.0]]]), Entry::Crack(0), "along a boundary");
    for (scale, cause) in [(0.0, "no length"), (f64::NAN, "finite")] {
        let crack = Crack::polyline(NOTCH).unwrap().mapped(Point::ZERO, scale.into());
        assert_refused(&Setup { cracks: vec![crack], ..lines(&[]) }, Entry::Crack(0), cause);
    }
}

#[test]
fn loads_must_balance() {
    let pulled = with_edges(&[PlateEdge::side(Side::Top).with_traction([2.0, 0.0])]);
    assert_refused(
        &pulled,
        Entry::Edge(0),
        "the net force is (2, 0) and the net moment about (0.5, 0.5) is -1",
    );
    let forces = vec![Force::new([0.5, 0.0], [0.0, -1.0]), Force::new([0.5, 1.0], [0.0, 1.0001])];
    assert_refused(&unloaded(Setup { forces, ..square(&[]) }), Entry::Force(0), "(0, 0.0001)");
    assert_refused(&square(&[&[[0.0, 0.5], [1.0, 0.5]]]), Entry::Crack(0), "cuts off a piece");
    let holes = vec![Hole::new(Shape::circle([0.0, 0.0], 1.0)).with_force([0.0, 1.0])];
    assert_refused(
        &unloaded(Setup { holes, ..lines(&[]) }),
        Entry::Hole(0),
        "the net force is (0, 1)",
    );
    let mut block = lines(&[&[[-1.0, 0.0], [2.0, 0.0]], &[[0.0, 0.0], [0.5, 1.0], [1.0, 0.0]]]);
    block.keys_mut(0).pressure = Some(1.0);
    assert_refused(&block, Entry::Crack(0), "the net force is (0, 1)");
}

#[test]
fn edges_must_lie_on_the_outline_once_and_agree() {
    let (top, right) = (PlateEdge::side(Side::Top), PlateEdge::side(Side::Right));
    let between = PlateEdge::between;
    assert_refused(
        &with_edges(&[between([0.0, 0.0], [0.5, 0.001])]),
        Entry::Edge(0),
        "misses it by 0.001",
    );
    assert_refused(
        &with_edges(&[top, between([0.2, 1.0], [0.4, 1.0])]),
        Entry::Edge(1),
        "overlaps edge 0",
    );
    assert_refused(&with_edges(&[between([0.0, 0.0], [1.0, 1.0])]), Entry::Edge(0), "half-way");
    assert_refused(&with_edges(&[between([0.2, 0.0], [0.2, 0.0])]), Entry::Edge(0), "no length");
    assert_refused(
        &with_edges(&[top.with_u_y(1.0), right.with_u_y(0.0)]),
        Entry::Edge(1),
        "u_y at (1, 1)",
    );
    let sloped = top.with_linear_traction([0.0, 1.0], [0.0, -1.0]);
    assert_refused(&with_edges(&[sloped]), Entry::Edge(0), "needs from and to");
    assert_refused(&Setup { outline: None, ..with_edges(&[top]) }, Entry::Edge(0), "infinite");
    assert_refused(
        &Setup { material: None, ..with_edges(&[top.with_u_x(0.0)]) },
        Entry::Edge(0),
        "needs a material",
    );
    let (_, notices) = build(&with_edges(&[top.with_u_y(0.0).with_traction([0.0, 1.0])]));
    assert!(matches!(notices[..], [Notice::LoadOnSupport { component: "u_y", .. }]));
}

#[test]
fn a_force_must_act_on_a_free_point_of_the_outline() {
    let held = with_edges(&[PlateEdge::side(Side::Top).with_u_x(0.0).with_u_y(0.0)]);
    for (at, cause) in [
        ([0.5, 0.5], "not on the outline"),
        ([0.0, 0.5], "mouth of crack 0"),
        ([1.0, 1.0], "edge 0 prescribes u_y"),
    ] {
        let setup = Setup { forces: vec![Force::new(at, [0.0, 1.0])], ..held.clone() };
        assert_refused(&setup, Entry::Force(0), cause);
    }
}

#[test]
fn numbers_and_counts_must_be_in_range() {
    for friction in [-0.1, 2.1, f64::NAN].map(Some) {
        assert_refused(&Setup { friction, ..lines(&[NOTCH]) }, Entry::Contact, "friction must");
    }
    assert_refused(
        &Setup { snap: Some(-1.0), ..lines(&[NOTCH]) },
        Entry::Snap,
        "snap must be positive",
    );
    assert_refused(&with_holes(&[([0.5, 0.5], 0.0)]), Entry::Hole(0), "radius must be positive");
    assert_refused(&with_holes(&vec![([0.5, 0.5], 0.1); MAX_HOLES + 1]), None, "10001 holes");
    assert_refused(&lines(&[]), None, "nothing to solve");
    let mut twice = lines(&[NOTCH, NOTCH]);
    twice.keys_mut(1).pressure = Some(2.0);
    assert_refused(&twice, Entry::Crack(1), "differ in pressure");
}

//! Outlines and holes, with their loads and supports.

use crate::sound::{arms_at, assert_near, build, counts, crack_length, lines, material};
use elastic_core::{Load, Point};
use plate_graph::{
    Condition, Corner, Force, Graph, Hole, Notice, Places, PlateEdge, Setup, Shape, Side,
};
use std::f64::consts::PI;

pub(crate) fn square(cracks: &[&[[f64; 2]]]) -> Setup {
    Setup { outline: Some(Shape::rectangle(0.0, 0.0, 1.0, 1.0)), ..lines(cracks) }
}

pub(crate) fn unloaded(setup: Setup) -> Setup {
    Setup { load: Load::default(), material: material(), ..setup }
}

/// The traction at the point of a wall that is nearest to (x, y).
fn traction_at(graph: &Graph, x: f64, y: f64) -> Point {
    let (place, _) = Places::new(graph).nearest(Point::new(x, y)).unwrap();
    let edge = &graph.edges[place.edge];
    let Condition::Wall(wall) = edge.condition else { panic!("{edge:?} is no wall") };
    wall.traction.at(graph.point(place), -Point::I * edge.piece.tangent(place.t))
}

/// The net force and moment of the walls that `keep` passes and of the point forces, by Simpson's rule.
fn net_load(graph: &Graph, keep: impl Fn(Option<usize>) -> bool) -> (Point, f64) {
    let mut loads: Vec<_> =
        graph.vertices.iter().map(|vertex| (vertex.point, vertex.force)).collect();
    for edge in &graph.edges {
        let Condition::Wall(wall) = edge.condition else { continue };
        for i in (0..=2000).filter(|_| keep(wall.hole)) {
            let t = f64::from(i) / 2000.0;
            let weight = f64::from(if i % 2000 == 0 { 1 } else { 2 + 2 * (i % 2) }) / 6000.0;
            let traction = wall.traction.at(edge.piece.point(t), -Point::I * edge.piece.tangent(t));
            loads.push((edge.piece.point(t), traction * weight * edge.piece.length()));
        }
    }
    (loads.iter().map(|load| load.1).sum(), loads.iter().map(|(z, f)| (z.conj() * f).im).sum())
}

#[test]
fn the_plate_lies_inside_the_outline_in_either_direction_and_outside_the_holes() {
    let half_discs = [
        [Corner::new([-1.0, 0.0]), Corner::arc([1.0, 0.0], PI)],
        [Corner::arc([-1.0, 0.0], -PI), Corner::new([1.0, 0.0])],
    ];
    for corners in half_discs {
        let holes = vec![Hole::new(Shape::circle([0.0, 0.5], 0.2))];
        let (graph, _) =
            build(&Setup { outline: Some(Shape::Corners(corners.to_vec())), holes, ..lines(&[]) });
        let places = Places::new(&graph);
        let inside = [[0.5, 0.5], [0.0, 0.99], [0.0, 0.5], [0.0, -0.1], [1.5, -0.1], [0.8, 0.8]];
        assert_eq!(
            inside.map(|[x, y]| places.in_plate(Point::new(x, y))),
            [true, true, false, false, false, false]
        );
        assert_near(graph.diagonal.unwrap(), 5.0_f64.sqrt());
        assert_near((traction_at(&graph, 0.3, 0.0) - Point::new(0.0, -1.0)).norm(), 0.0);
    }
}

#[test]
fn the_part_of_a_crack_outside_the_plate_is_dropped() {
    let mut setup = square(&[&[[-0.5, 0.5], [0.9, 0.5]], &[[0.0, 0.0], [0.2, 0.2]]]);
    setup.holes.push(Hole::new(Shape::circle([0.5, 0.5], 0.1)));
    let (graph, notices) = build(&setup);
    assert!(matches!(notices[..], [Notice::Clipped { cracks: 1, .. }]), "{notices:?}");
    assert_eq!((counts(&graph), arms_at(&graph, 0.0, 0.0)), ([2, 4, 0, 2], 3));
    assert_near(crack_length(&graph), 0.7 + 0.08_f64.sqrt());
    assert_near(graph.crack_lengths[0], 0.7);
    assert_eq!([0.2, 0.7, 1.0, 1.3].map(|s| graph.at_length(0, s).len()), [0, 1, 0, 1]);
    assert_eq!(graph.drawn_crack(0).len(), 2);
}

#[test]
fn a_pin_loads_the_half_that_faces_its_force() {
    let pins = [(0.0, [0.6, 0.8]), (3.0, [-0.6, -0.8])];
    let holes = pins.map(|(x, force)| Hole::new(Shape::circle([x, 0.0], 0.5)).with_force(force));
    let (graph, _) = build(&unloaded(Setup { holes: holes.to_vec(), ..lines(&[]) }));
    assert_eq!(
        (graph.edges.len(), arms_at(&graph, -0.4, 0.3), arms_at(&graph, 0.4, -0.3)),
        (4, 2, 2)
    );
    assert_near((net_load(&graph, |hole| hole == Some(0)).0 - Point::new(0.6, 0.8)).norm(), 0.0);
    assert_eq!((traction_at(&graph, -0.3, -0.4), graph.force_scale), (Point::ZERO, 1.0));
}

#[test]
fn a_linear_traction_follows_the_arc_length_round_corners_and_arcs() {
    let held = PlateEdge::side(Side::Left).with_u_x(0.0).with_u_y(0.0);
    let linear =
        PlateEdge::between([1.0, 0.75], [0.75, 0.0]).with_linear_traction([0.0, 1.0], [4.0, 1.0]);
    let (graph, _) = build(&unloaded(Setup { edges: vec![held, linear], ..square(&[]) }));
    for ([x, y], along) in [([1.0, 0.5], 0.25), ([0.875, 0.0], 0.875)] {
        assert_near((traction_at(&graph, x, y) - Point::new(4.0 * along, 1.0)).norm(), 0.0);
    }
    let held = PlateEdge::between([-1.0, 0.0], [0.0, 1.0]).with_u_x(0.0).with_u_y(0.0);
    let linear =
        PlateEdge::between([0.6, -0.8], [0.8, 0.6]).with_linear_traction([0.0, 0.0], [0.0, PI]);
    let outline = Some(Shape::circle([0.0, 0.0], 1.0));
    let (graph, _) = build(&unloaded(Setup { outline, edges: vec![held, linear], ..lines(&[]) }));
    assert_near(traction_at(&graph, 1.0, 0.0).im, 2.0 * 0.6_f64.acos());
}

#[test]
fn supports_leave_the_motions_that_they_do_not_forbid() {
    let free_motions = |edges: Vec<PlateEdge>| {
        let (graph, _) = build(&unloaded(Setup { edges, ..square(&[]) }));
        graph.regions[1].free_motions.iter().map(|m| m.at(Point::new(0.0, 0.0))).collect::<Vec<_>>()
    };
    let [bottom, left] = [Side::Bottom, Side::Left].map(PlateEdge::side);
    assert_eq!(free_motions(vec![]).len(), 3);
    assert_eq!(free_motions(vec![bottom.with_u_y(0.0)]), [Point::ONE]);
    assert_eq!(free_motions(vec![bottom.with_u_x(0.0)]).len(), 2);
    // With u_x held along the bottom and u_y up the left, it can turn about their corner.
    assert_eq!(free_motions(vec![bottom.with_u_x(0.0), left.with_u_y(0.0)]), [Point::ZERO]);
    assert_eq!(free_motions(vec![bottom.with_u_y(0.0), left.with_u_x(0.0)]), []);
}

#[test]
fn an_imbalance_of_rounding_is_cancelled() {
    let forces = [([0.0, 0.0], 0.333_33), ([1.0, 0.0], 0.666_66), ([0.666_666, 1.0], -1.0)];
    let forces = forces.map(|(at, y)| Force::new(at, [0.0, y])).to_vec();
    let (graph, _) = build(&unloaded(Setup { forces, ..square(&[]) }));
    let (force, moment) = net_load(&graph, |_| true);
    assert!(force.norm() < 1e-14 && moment.abs() < 1e-14, "{force} {moment}");
    assert_near(graph.stress_scale, 0.5_f64.sqrt());
}

#[test]
fn points_may_miss_the_outline_and_a_displacement_may_jump_across_a_mouth() {
    let lower = PlateEdge::between([-5e-5, 0.0], [5e-5, 0.500_05]).with_u_y(-0.1);
    let upper = PlateEdge::between([0.0, 0.5], [0.0, 1.0]).with_u_y(0.1);
    let (graph, _) = build(&unloaded(Setup {
        edges: vec![lower, upper],
        ..square(&[&[[0.0, 0.5], [0.5, 0.5]]])
    }));
    assert_eq!((graph.edges.len(), graph.supports), (6, 2));
}

#[test]
fn a_fault_may_cut_a_compressed_specimen_only_with_contact() {
    let setup = Setup { load: Load::tension(-1.0), ..square(&[&[[0.0, 0.4], [1.0, 0.6]]]) };
    assert!(Graph::new(&setup).is_err());
    let (graph, _) = build(&Setup { friction: Some(0.6), ..setup });
    assert_eq!(graph.regions.iter().filter(|region| region.free_motions.len() == 3).count(), 2);
}

#[test]
fn a_piece_that_pressure_holds_in_balance_is_solved() {
    let load = Load::new(-1.0, -1.0, 0.0).with_pressure(1.0);
    let (graph, _) = build(&Setup { load, ..square(&[&[[0.0, 0.4], [0.5, 0.7], [1.0, 0.6]]]) });
    assert_eq!(graph.regions.len(), 3);
}

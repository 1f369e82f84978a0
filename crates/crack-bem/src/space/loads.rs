//! The right-hand side, and the unknowns that are given.
//!
//! Outside the plate the displacement is taken as zero, so the jump Δu of a wall is the plate's own
//! displacement. With w the mean of the displacements on its two sides that all sources make, the
//! work on any test jump v, and on any test force g where a displacement is prescribed, is
//!
//! a(Δu, v) − ∫ t·w(v) = ½∫ t·v + the work on crack faces,      −∫ g·w = −½∫ g·Δu.
//!
//! The left sides are the matrix, and the right sides are here. In an infinite plate the unknowns
//! are the disturbance of the far field.

use super::patch::{Member, Patch};
use crate::basis::{MAX_NODES, MAX_ORDER, pair};
use crate::lanes::{Lanes, Points, WIDTH, modulus, vectorised};
use crate::mesh::{disturbance_traction, outward};
use crate::panel::{Node, Panel, Source};
use elastic_core::{End, Point};
use plate_graph::{Condition, Graph, Wall};
use std::f64::consts::{PI, TAU};

/// The factors between the unknowns and the quantities that they stand for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Elasticity {
    /// Kolosov's κ.
    pub kolosov: f64,
    /// E′/4π, the unknown for a unit jump.
    pub per_jump: f64,
}

impl Elasticity {
    /// Without a material the stress does not depend on it, and any κ serves.
    pub(crate) fn of(graph: &Graph) -> Self {
        graph.material.map_or(Self { kolosov: 2.0, per_jump: 1.0 }, |material| Self {
            kolosov: material.kolosov(),
            per_jump: material.plane_modulus() / (4.0 * PI),
        })
    }

    /// i/π(1 + κ), the unknown for a unit force along x.
    pub(crate) fn per_force(self) -> Point {
        Point::new(0.0, 1.0 / (PI * (1.0 + self.kolosov)))
    }
}

fn wall<'a>(graph: &'a Graph, panel: &Panel) -> Option<&'a Wall> {
    match &graph.edges[panel.edge].condition {
        Condition::Wall(wall) => Some(wall),
        Condition::Crack(_) => None,
    }
}

/// The prescribed components of J at one end of a panel.
pub(super) fn held_jump(graph: &Graph, panel: &Panel, end: usize) -> [Option<f64>; 2] {
    let factor = Elasticity::of(graph).per_jump * if end == 0 { 1.0 } else { -1.0 };
    wall(graph, panel).map_or([None; 2], |wall| wall.held.map(|u| u.map(|u| factor * u)))
}

/// Adds those of a member's own terms that are given: the bubbles of a held component, which are
/// zero, and the forces in one that is not held.
pub(super) fn add_known_terms(graph: &Graph, member: &Member, known: &mut Vec<(usize, f64)>) {
    let panel = &member.panel;
    let Some(wall) = wall(graph, panel) else { return };
    if panel.source == Source::Jump {
        known.extend(
            member.own().filter(|unknown| wall.held[unknown % 2].is_some()).map(|at| (at, 0.0)),
        );
        return;
    }
    let (forces, held) = match panel.nodes[0] {
        Node::Vertex(vertex) if panel.is_point() => {
            (vec![graph.vertices[vertex as usize].force], [None; 2])
        }
        _ => (traction_terms(graph, wall, panel, panel.order), wall.held),
    };
    for (force, unknown) in forces.into_iter().zip(member.own().step_by(2)) {
        // The factor i turns a force along x into the second unknown.
        let value = force * Elasticity::of(graph).per_force();
        known.extend(held[1].is_none().then_some((unknown, value.re)));
        known.extend(held[0].is_none().then_some((unknown + 1, value.im)));
    }
}

/// The first T_n of t·ds = Σ T_n·P_n(x)·dx/2, for the traction t of a wall.
fn traction_terms(graph: &Graph, wall: &Wall, panel: &Panel, count: usize) -> Vec<Point> {
    let (traction, shape) = (disturbance_traction(graph, wall), &panel.shape);
    let nodes = (count / 2 + shape.powers.len() + 1).next_multiple_of(WIDTH).min(MAX_NODES);
    let (rule, mut sums) = (panel.basis.rule(nodes), vec![0.0; 2 * count]);
    for (&x, &weight) in rule.x.iter().zip(&rule.weights) {
        let mut values = Points::ZERO;
        for (lane, x) in x.0.into_iter().enumerate() {
            let (velocity, point) = (shape.velocity(x), shape.anchor + shape.at(x));
            let speed = modulus(velocity);
            values.set(lane, 2.0 * speed * traction.at(point, -Point::I * velocity / speed));
        }
        panel.basis.project(values, x, weight, &mut sums);
    }
    (0..count).map(|n| pair(&sums, n) * (2 * n + 1) as f64).collect()
}

impl Patch {
    /// The work of the loads on each unknown.
    pub(crate) fn loads(&self, graph: &Graph) -> Vec<f64> {
        let mut work = vec![0.0; self.size];
        for member in &self.members {
            match (&graph.edges[member.panel.edge].condition, self.source) {
                (Condition::Crack(faces), _) => {
                    add_on_faces(graph, faces.pressure, member, &mut work)
                }
                (Condition::Wall(wall), Source::Jump) => {
                    add_on_wall(graph, wall, member, &mut work)
                }
                (Condition::Wall(wall), Source::Force) => {
                    let elasticity = Elasticity::of(graph);
                    let [x, y] = wall.held.map(|u| u.unwrap_or(0.0) * elasticity.per_jump);
                    let load = -0.5 * Point::new(x, y) / elasticity.per_force().conj();
                    work[member.own()][..2].copy_from_slice(&[load.re, load.im]);
                }
            }
        }
        work
    }
}

/// The faces must shed the resultant F = i·(P·z − D·z̄), with P the mean far stress plus the
/// pressure and D the deviator. By parts, with F = 0 at the panel's start, its work is
/// −F(end)·J₁ − ∫ F·β.
fn add_on_faces(graph: &Graph, pressure: f64, member: &Member, work: &mut [f64]) {
    let Panel { shape, basis, order, .. } = &member.panel;
    let mean = Points::splat(Point::new(0.0, -graph.far_field.mean() - pressure));
    let deviator = Points::splat(Point::I * graph.far_field.deviator());
    let opposite = |x: Lanes| {
        let z = shape.slope(x, -1.0).scale(x + 1.0);
        z * mean + z.conj() * deviator
    };
    let terms = shape.powers.len().min(*order);
    let rule = basis.rule((terms + shape.powers.len()).div_ceil(2).next_multiple_of(WIDTH));
    let mut on_terms = [0.0; 2 * MAX_ORDER];
    let at_end = vectorised(
        #[inline(always)]
        || {
            for (&x, &weight) in rule.x.iter().zip(&rule.weights) {
                basis.project(opposite(x), x, weight, &mut on_terms[..2 * terms]);
            }
            opposite(Lanes::splat(1.0)).get(0)
        },
    );
    member.add_work(&on_terms, work);
    member.add_work_at_ends([Point::ZERO, at_end], work);
}

/// ½∫ t·v, where v = ½(J₀ − J₁) − ½(J₀ + J₁)·P_1 + Σ c_n·(P_{n+1} − P_{n−1})/2(2n + 1). A point
/// force takes, in place of ½, the share of a full turn that the outside has at its vertex.
fn add_on_wall(graph: &Graph, wall: &Wall, member: &Member, work: &mut [f64]) {
    let terms = traction_terms(graph, wall, &member.panel, member.panel.order + 1);
    let on = |n: usize| 0.25 * terms[n] / (2 * n + 1) as f64;
    for (n, slots) in (1..).zip(work[member.own()].chunks_exact_mut(2)) {
        let load = (on(n + 1) - on(n - 1)) / (2 * n + 1) as f64;
        slots.copy_from_slice(&[load.re, load.im]);
    }
    let mut at_start = on(0) - on(1);
    if let Node::Vertex(vertex) = member.panel.nodes[0] {
        let vertex = &graph.vertices[vertex as usize];
        if let ([first, second], true) = (&vertex.arms[..], vertex.force != Point::ZERO) {
            let [leaving, arriving] =
                if first.end == End::Start { [first, second] } else { [second, first] };
            let outside = PI + (-outward(graph, *leaving) / outward(graph, *arriving)).arg();
            at_start += vertex.force * outside / TAU;
        }
    }
    member.add_work_at_ends([at_start, -on(0) - on(1)], work);
}

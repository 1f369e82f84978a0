//! How the faces bear on each other in a solution: their states and tractions.

use super::grading::Plan;
use super::iteration::Settled;
use super::law::{Law, State};
use super::nodes::{ContactNode, Face, Nodes, Slots};
use crate::basis::pair;
use crate::density::Density;
use crate::mesh::Sites;
use crate::panel::Panel;
use crate::report::{FaceState, Zone};
use elastic_core::{Point, Williams};
use plate_graph::Graph;
use rayon::prelude::*;
use std::sync::Arc;

/// A zone shorter than this share of its edge is not told. Next to a kink, states can alternate.
const SHORTEST_ZONE: f64 = 1e-5;
/// A node at the end of a panel looks for its earlier state this far inside, where no other arm is.
const INSIDE: f64 = 0.999;
/// Among so many of the nearest panels of an earlier mesh, one of the same edge is preferred.
const CANDIDATES: usize = 8;

/// The state and the traction at one node of a panel.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reading {
    pub x: f64,
    pub state: State,
    /// −τ + iN.
    pub traction: Point,
}

/// The faces of one panel.
#[derive(Debug, Clone, Default)]
pub(super) struct Readings {
    /// In ascending order, without the nodes at kinks and junctions, which share their forces in no
    /// unique way. There are none without contact.
    pub along: Vec<Reading>,
    /// The states of those.
    pub corners: [Option<State>; 2],
}

impl Readings {
    fn new(face: &Face, nodes: &Nodes, settled: &Settled) -> Self {
        let corners = [0, 1].map(|end| face.ends[end].filter(|_| !face.is_smooth[end]));
        let reading = |(number, x): (usize, f64)| {
            let (ContactNode { unknown, length, .. }, state) =
                (nodes.all[number], settled.states[number]);
            let force =
                if state == State::Open { Point::ZERO } else { pair(&settled.forces, unknown / 2) };
            Reading { x, state, traction: force / length }
        };
        let along =
            face.nodes().filter(|node| !corners.contains(&Some(node.0))).map(reading).collect();
        Self { along, corners: corners.map(|end| end.map(|number| settled.states[number])) }
    }

    /// The state of the node nearest to `x`.
    pub(super) fn state(&self, x: f64) -> Option<State> {
        let nearest = self.along.iter().min_by(|a, b| (a.x - x).abs().total_cmp(&(b.x - x).abs()));
        nearest.map(|own| own.state)
    }

    /// The state of all nodes, if they have the same.
    pub(super) fn uniform(&self) -> Option<State> {
        let first = self.along.first()?.state;
        self.along.iter().all(|own| own.state == first).then_some(first)
    }

    /// The polynomial through the tractions of a panel in one state.
    pub(super) fn interpolant(&self) -> impl Fn(f64) -> Point {
        // Newton's divided differences.
        let mut terms = self.along.clone();
        for level in 1..terms.len() {
            for index in (level..terms.len()).rev() {
                let rise = terms[index].traction - terms[index - 1].traction;
                terms[index].traction = rise / (terms[index].x - terms[index - level].x);
            }
        }
        move |x| terms.iter().rev().fold(Point::ZERO, |sum, own| sum * (x - own.x) + own.traction)
    }

    /// N at `x`. Across a change of state it is not smooth, and is taken as linear between nodes.
    fn pressure(&self, x: f64) -> Option<f64> {
        let pressure = match self.state(x)? {
            State::Open => 0.0,
            _ if self.uniform().is_some() => self.interpolant()(x).im,
            _ => {
                let after =
                    self.along.partition_point(|own| own.x < x).clamp(1, self.along.len() - 1);
                let [a, b] = [self.along[after - 1], self.along[after]];
                a.traction.im + (b.traction.im - a.traction.im) * (x - a.x) / (b.x - a.x)
            }
        };
        Some(if pressure > 0.0 { pressure } else { 0.0 })
    }
}

/// The contact of a solution.
#[derive(Debug, Default)]
pub(crate) struct Bearing {
    /// For each panel.
    pub(super) panels: Vec<Readings>,
    /// How its mesh was refined.
    pub(super) plan: Plan,
    /// How that should be done for the same error, as far as the solution tells.
    pub(super) advice: Plan,
    /// The error that both are for.
    pub(super) error: f64,
    /// By how much its iteration magnified a change.
    pub(super) magnification: f64,
    /// How far a second solution lies from it, relative to the scale of K, or zero.
    pub(super) spread: f64,
    /// The stage that it is a solution of, if any.
    pub(super) stage: Option<Arc<[Panel]>>,
    /// The kinks and junctions at which the pressure may have no bound or no one value.
    pub(super) singular: Vec<Point>,
}

impl Bearing {
    pub(super) fn new(nodes: &Nodes, settled: &Settled) -> Self {
        let faces = nodes.slots.iter().map(|slots| slots.face.as_ref());
        let readings = |face: Option<&Face>| face.map(|face| Readings::new(face, nodes, settled));
        Self {
            panels: faces.map(|face| readings(face).unwrap_or_default()).collect(),
            magnification: settled.magnification,
            ..Self::default()
        }
    }

    /// The state at the parameter `x` of a panel that has contact.
    pub(crate) fn state(&self, panel: usize, x: f64) -> Option<FaceState> {
        self.panels[panel].state(x).map(FaceState::from)
    }

    /// N there, unless it has no value.
    pub(crate) fn pressure(&self, panels: &[Panel], panel: usize, x: f64) -> Option<f64> {
        let shape = &panels[panel].shape;
        let is_here =
            |&point: &Point| (point - shape.anchor - shape.at(x)).norm() < 1e-3 * shape.radius;
        let (pressure, inside) =
            (self.panels[panel].pressure(x)?, self.panels[panel].pressure(0.0)?);
        let is_level = pressure == 0.0 || (pressure - inside).abs() <= self.error * pressure;
        (is_level || x.abs() < INSIDE || !self.singular.iter().any(is_here)).then_some(pressure)
    }

    /// The slip plus i times the opening there, with what the state rules out taken from it.
    pub(crate) fn admissible(&self, panel: usize, x: f64, jump: Point) -> Point {
        self.panels[panel].state(x).map_or(jump, |state| {
            let kept = Law::default().kept(state, jump);
            Point::new(kept.re, if kept.im > 0.0 { kept.im } else { 0.0 })
        })
    }

    /// The same for K_I + iK_II at the tip of a panel.
    pub(crate) fn admissible_intensity(&self, panel: usize, k: Point) -> Point {
        let swapped = |k: Point| Point::new(k.im, k.re);
        swapped(self.admissible(panel, -1.0, swapped(k)))
    }

    /// The coefficients of that tip, from those that were `found` as if its faces were free. T is
    /// the constant term of the stress along the crack, of which the deviator gave only T + N.
    pub(crate) fn williams(&self, panel: usize, found: Williams) -> Williams {
        let k = self.admissible_intensity(panel, Point::new(found.k_i, found.k_ii));
        let pressure = self.panels[panel].pressure(-1.0).unwrap_or(0.0);
        Williams::new(k.re, k.im, found.t - pressure, found.b_i, found.b_ii)
    }

    /// The states of the `nodes` of other `panels`, as far as they follow from those on the `old` ones.
    pub(super) fn carried(&self, old: &[Panel], panels: &[Panel], nodes: &Nodes) -> Vec<State> {
        let readings =
            old.iter().zip(&self.panels).enumerate().flat_map(|(index, (panel, own))| {
                own.along.iter().map(move |reading| {
                    (panel.shape.anchor + panel.shape.at(INSIDE * reading.x), index)
                })
            });
        let sites = Sites::with(readings);
        let of_panel = |(panel, slots): (&Panel, &Slots)| {
            let Some(face) = &slots.face else { return Vec::new() };
            let state = |(number, x): (usize, f64)| {
                let point = panel.shape.anchor + panel.shape.at(INSIDE * x);
                let nearest = || sites.around(point).take(CANDIDATES).map(|site| *site.1);
                let index = nearest()
                    .find(|&index| old[index].edge == panel.edge)
                    .or_else(|| nearest().next())?;
                let there = old[index].shape.nearest(point - old[index].shape.anchor);
                let corner = self.panels[index].corners[usize::from(there > 0.0)]
                    .filter(|_| x.abs() == 1.0 && there.abs() > 0.9);
                Some((number, corner.or(self.panels[index].state(there))?))
            };
            face.nodes().filter_map(state).collect()
        };
        let found: Vec<_> =
            panels.par_iter().zip(&nodes.slots).with_min_len(256).flat_map_iter(of_panel).collect();
        let mut states = vec![State::Stick; nodes.all.len()];
        found.into_iter().for_each(|(number, state)| states[number] = state);
        states
    }
}

/// The zones of all edges that have contact.
pub(crate) fn zones(graph: &Graph, density: &Density) -> Vec<Zone> {
    let Some(bearing) = &density.bearing else { return Vec::new() };
    let mut zones = Vec::new();
    for (edge, panels) in density.by_edge(graph.edges.len()).into_iter().enumerate() {
        let readings = || {
            let panels = density.panels[panels.clone()].iter().zip(&bearing.panels[panels.clone()]);
            panels.flat_map(|(panel, own)| {
                own.along.iter().map(move |own| (panel, own.x, FaceState::from(own.state)))
            })
        };
        let Some((.., state)) = readings().next() else { continue };
        if readings().all(|own| own.2 == state) {
            zones.push(Zone { edge, from: 0.0, to: 1.0, state });
            continue;
        }
        let place = |panel: &Panel, x: f64| {
            graph.edges[edge].piece.nearest(panel.shape.anchor + panel.shape.at(x))
        };
        let mut along =
            Vec::from_iter(readings().map(|(panel, x, state)| (place(panel, x), state)));
        along.sort_by(|a, b| a.0.total_cmp(&b.0));
        zones.extend(zones_along(edge, &along));
    }
    zones
}

/// The zones of one edge, from the ascending parameters of its nodes and their states.
fn zones_along(edge: usize, along: &[(f64, FaceState)]) -> Vec<Zone> {
    let (mut zones, mut from) = (Vec::<Zone>::new(), 0.0);
    let mut runs = along.chunk_by(|a, b| a.1 == b.1).peekable();
    while let Some(run) = runs.next() {
        let (last, state) = run[run.len() - 1];
        let to = runs.peek().map_or(1.0, |next| 0.5 * (last + next[0].0));
        match zones.last_mut() {
            Some(before) if before.state == state || to - from < SHORTEST_ZONE => before.to = to,
            Some(before) if before.to < SHORTEST_ZONE => (before.to, before.state) = (to, state),
            _ => zones.push(Zone { edge, from, to, state }),
        }
        from = to;
    }
    zones
}

//! The nodal unknowns: the slip and the opening at the Lobatto nodes of the cracks with contact.
//!
//! They take the places of the space's own unknowns, so that terms = T·nodal. An inner node replaces
//! a bubble, and a node at the end of a panel replaces a hat. Walls, forces and cracks without
//! contact keep their unknowns.
//!
//! At a kink or a junction each arm must obey the law in its own frame, which keeps every wedge out
//! of the others. For the two arms of a moderate kink that is one [law](super::law) with a slope.
//! Otherwise each arm has a node. But d arms have only d − 1 hats, so the arm that is left over gets
//! a spare pair of unknowns, which a stiff link ties to the jump that the hats give it.

use super::law::Law;
use super::lobatto::Lobatto;
use crate::basis::pair;
use crate::lanes::modulus;
use crate::panel::{END_PARAMETERS, Node, Panel, Source};
use crate::space::{Foot, Space};
use elastic_core::Point;
use plate_graph::{Condition, Graph};
use std::collections::BTreeMap;
use std::ops::Range;

/// A crack that turns by less than this at a vertex is smooth there.
const SMOOTH: f64 = 1e-8;
/// The steepest friction angle of a kink that has one node. At a right angle it would jam.
const STEEPEST: f64 = 1.35;

/// A point at which the law of contact holds.
#[derive(Debug, Clone, Copy)]
pub(super) struct ContactNode {
    /// The place of its slip among the unknowns. The opening follows it.
    pub unknown: usize,
    /// The x and y components that stand there are this times the slip plus i times the opening.
    pub frame: Point,
    pub law: Law,
    /// The length of crack that it stands for.
    pub length: f64,
}

/// The unknowns of one panel, numbered through the whole space.
#[derive(Debug, Clone, Default)]
pub(super) struct Slots {
    pub own: Range<usize>,
    pub feet: Vec<Foot>,
    pub face: Option<Face>,
}

/// The nodes of a panel with contact.
#[derive(Debug, Clone)]
pub(super) struct Face {
    pub rule: &'static Lobatto,
    /// The numbers of the inner ones.
    pub inner: Range<usize>,
    /// Those at its ends. A tip has none.
    pub ends: [Option<usize>; 2],
    /// Whether the crack goes on smoothly past each end, so that the next panel shares that node.
    pub is_smooth: [bool; 2],
}

impl Face {
    /// The number and the parameter of each node, in ascending order.
    pub(super) fn nodes(&self) -> impl Iterator<Item = (usize, f64)> {
        let numbers =
            [self.ends[0]].into_iter().chain(self.inner.clone().map(Some)).chain([self.ends[1]]);
        numbers.zip(&self.rule.x).filter_map(|(number, &x)| Some((number?, x)))
    }
}

/// A weighted sum of nodal unknowns, on which a spring acts.
#[derive(Debug, Clone)]
pub(super) struct Link(pub Vec<(usize, f64)>);

impl Link {
    pub(super) fn stretch(&self, values: &[f64]) -> f64 {
        self.0.iter().map(|&(unknown, weight)| weight * values[unknown]).sum()
    }
}

#[derive(Debug)]
pub(super) struct Nodes {
    pub all: Vec<ContactNode>,
    /// For each panel.
    pub slots: Vec<Slots>,
    /// For each pair of unknowns, the node that stands there.
    pub at_pair: Vec<Option<usize>>,
    /// The nodes that replace hats.
    pub on_hats: Vec<usize>,
    /// Two for each spare pair, with that pair's unknown first.
    pub ties: Vec<Link>,
    /// The number of the space's unknowns. The spare ones follow them.
    pub terms: usize,
}

/// Coulomb's coefficient on a panel, if it has contact.
pub(super) fn friction(graph: &Graph, panel: &Panel) -> Option<f64> {
    match graph.edges[panel.edge].condition {
        Condition::Crack(faces) => faces.friction,
        Condition::Wall(_) => None,
    }
}

/// The unit tangent of a panel at its parameter `x`.
pub(super) fn tangent(panel: &Panel, x: f64) -> Point {
    let velocity = panel.shape.velocity(x);
    velocity / modulus(velocity)
}

pub(super) fn set_pair(values: &mut [f64], unknown: usize, value: Point) {
    (values[unknown], values[unknown + 1]) = (value.re, value.im);
}

impl Nodes {
    pub(super) fn new(graph: &Graph, panels: &[Panel], space: &Space) -> Self {
        let (terms, at_pair) = (space.size(), vec![None; space.size() / 2]);
        let slots = slots(panels, space);
        let mut nodes =
            Self { all: Vec::new(), slots, at_pair, on_hats: Vec::new(), ties: Vec::new(), terms };
        let mut meetings: BTreeMap<Node, Vec<(usize, usize)>> = BTreeMap::new();
        for (index, panel) in panels.iter().enumerate().filter(|own| own.1.source == Source::Jump) {
            (0..2).for_each(|end| meetings.entry(panel.nodes[end]).or_default().push((index, end)));
            if let Some(friction) = friction(graph, panel) {
                nodes.add_inner(index, panel, friction);
            }
        }
        let mut is_given = vec![false; terms / 2];
        space.known().for_each(|(unknown, _)| is_given[unknown / 2] = true);
        for ends in meetings.values().filter(|ends| ends.len() > 1) {
            nodes.add_ends(graph, panels, ends, &is_given);
        }
        nodes
    }

    /// The number of nodal unknowns.
    pub(super) fn size(&self) -> usize {
        2 * self.at_pair.len()
    }

    fn add(&mut self, node: ContactNode) -> usize {
        self.at_pair[node.unknown / 2] = Some(self.all.len());
        self.all.push(node);
        self.all.len() - 1
    }

    fn add_inner(&mut self, index: usize, panel: &Panel, friction: f64) {
        let (rule, first) = (Lobatto::of(panel.basis, panel.order), self.all.len());
        for (place, unknown) in (1..).zip(self.slots[index].own.clone().step_by(2)) {
            let x = rule.x[place];
            let length = rule.weights[place] * modulus(panel.shape.velocity(x));
            self.add(ContactNode {
                unknown,
                frame: tangent(panel, x),
                law: Law::flat(friction),
                length,
            });
        }
        let inner = first..self.all.len();
        self.slots[index].face = Some(Face { rule, inner, ends: [None; 2], is_smooth: [false; 2] });
    }

    /// Adds the nodes at a point where the `ends` of several panels meet.
    fn add_ends(
        &mut self,
        graph: &Graph,
        panels: &[Panel],
        ends: &[(usize, usize)],
        is_given: &[bool],
    ) {
        let half_turn = half_turn(graph, panels, ends);
        let is_smooth = half_turn == Some(0.0);
        let (mut shared, mut spare): (Option<usize>, _) = (None, Vec::new());
        for &(index, end) in ends {
            let panel = &panels[index];
            let Some(friction) = friction(graph, panel) else { continue };
            let velocity = panel.shape.velocity(END_PARAMETERS[end]);
            let length = Lobatto::of(panel.basis, panel.order).weights[end * panel.order]
                * modulus(velocity);
            // J is the jump as seen from the node, so its frame points along the panel from there.
            let frame = -END_PARAMETERS[end] * velocity / modulus(velocity);
            let (frame, law) =
                half_turn.filter(|_| !is_smooth).map_or((frame, Law::flat(friction)), |turn| {
                    let law = Law {
                        friction: (friction.atan() + turn.abs()).tan(),
                        slope: turn.abs().tan(),
                    };
                    (frame * Point::cis(turn), law)
                });
            let node = ContactNode { unknown: self.size(), frame, law, length };
            let feet = Vec::from_iter(
                self.slots[index].feet.iter().copied().filter(|foot| foot.end == end),
            );
            let number = match (shared, &feet[..]) {
                (Some(number), _) => {
                    self.all[number].length += length;
                    number
                }
                (_, &[Foot { unknown, sign, .. }])
                    if !is_given[unknown / 2] && self.at_pair[unknown / 2].is_none() =>
                {
                    self.on_hats.push(self.all.len());
                    self.add(ContactNode { unknown, frame: sign * frame, ..node })
                }
                _ => {
                    self.at_pair.push(None);
                    spare.push((node, feet));
                    self.add(node)
                }
            };
            shared = half_turn.map(|_| number);
            if let Some(face) = &mut self.slots[index].face {
                (face.ends[end], face.is_smooth[end]) = (Some(number), is_smooth);
            }
        }
        for (node, feet) in spare {
            for (component, axis) in [node.frame, Point::I * node.frame].into_iter().enumerate() {
                let hats = feet.iter().flat_map(|foot| self.along(foot.unknown, -foot.sign * axis));
                let link =
                    Link([(node.unknown + component, 1.0)].into_iter().chain(hats).collect());
                self.ties.push(link);
            }
        }
    }

    /// The component along `axis` of the hat at `unknown`, as a sum of nodal unknowns.
    pub(super) fn along(&self, unknown: usize, axis: Point) -> [(usize, f64); 2] {
        let frame = self.at_pair[unknown / 2].map_or(Point::ONE, |node| self.all[node].frame);
        let weights = axis * frame.conj();
        [(unknown, weights.re), (unknown + 1, weights.im)]
    }

    fn faces(&self) -> impl Iterator<Item = (&Slots, &Face)> {
        self.slots.iter().filter_map(|slots| Some((slots, slots.face.as_ref()?)))
    }

    /// Turns the pair of each node that replaces a hat by its frame, or by the `inverse` of that.
    fn turn_hats(&self, values: &mut [f64], inverse: bool) {
        for ContactNode { unknown, frame, .. } in self.on_hats.iter().map(|&node| self.all[node]) {
            let turn = if inverse { frame.conj() } else { frame };
            set_pair(values, unknown, turn * pair(values, unknown / 2));
        }
    }

    /// T·`nodal`: the unknowns of the space.
    pub(super) fn terms_of(&self, nodal: &[f64]) -> Vec<f64> {
        let mut terms = nodal[..self.terms].to_vec();
        self.turn_hats(&mut terms, false);
        for (slots, Face { rule, inner, .. }) in self.faces() {
            for (n, unknown) in slots.own.clone().step_by(2).enumerate() {
                let of_nodes = self.all[inner.clone()].iter().enumerate().map(|(j, node)| {
                    rule.terms[(n, j)] * node.frame * pair(nodal, node.unknown / 2)
                });
                let of_hats = slots.feet.iter().map(|foot| {
                    foot.sign * rule.of_ends[foot.end][n] * pair(&terms, foot.unknown / 2)
                });
                let sum = of_nodes.chain(of_hats).sum();
                set_pair(&mut terms, unknown, sum);
            }
        }
        terms
    }

    /// Tᵀ·`work`: the forces on the nodal unknowns.
    pub(super) fn forces_of(&self, work: &[f64]) -> Vec<f64> {
        let mut forces = work.to_vec();
        forces.resize(self.size(), 0.0);
        for (slots, Face { rule, inner, .. }) in self.faces() {
            let own = &work[slots.own.clone()];
            let sum = |weights: &[f64]| {
                weights.iter().enumerate().map(|(n, weight)| weight * pair(own, n)).sum::<Point>()
            };
            for (j, node) in self.all[inner.clone()].iter().enumerate() {
                set_pair(
                    &mut forces,
                    node.unknown,
                    node.frame.conj() * sum(rule.terms.col_as_slice(j)),
                );
            }
            for foot in &slots.feet {
                let force =
                    pair(&forces, foot.unknown / 2) + foot.sign * sum(&rule.of_ends[foot.end]);
                set_pair(&mut forces, foot.unknown, force);
            }
        }
        self.turn_hats(&mut forces, true);
        forces
    }

    /// T⁻¹·`terms`, with the spare unknowns where their ties are slack.
    pub(super) fn nodal_of(&self, terms: &[f64]) -> Vec<f64> {
        let mut nodal = terms.to_vec();
        nodal.resize(self.size(), 0.0);
        for (slots, Face { rule, inner, .. }) in self.faces() {
            let own = &terms[slots.own.clone()];
            for (j, node) in self.all[inner.clone()].iter().enumerate() {
                let of_bubbles = (0..inner.len()).map(|n| rule.bubbles[(j, n)] * pair(own, n));
                let of_hats = slots.feet.iter().map(|foot| {
                    let share = f64::from(foot.end == 0) - rule.fractions[j];
                    foot.sign * share * pair(terms, foot.unknown / 2)
                });
                let jump: Point = of_bubbles.chain(of_hats).sum();
                set_pair(&mut nodal, node.unknown, node.frame.conj() * jump);
            }
        }
        self.turn_hats(&mut nodal, true);
        for tie in &self.ties {
            nodal[tie.0[0].0] -= tie.stretch(&nodal);
        }
        nodal
    }
}

fn slots(panels: &[Panel], space: &Space) -> Vec<Slots> {
    let mut slots = vec![Slots::default(); panels.len()];
    for (number, patch) in space.patches.iter().enumerate() {
        let first = space.of(number).start;
        for member in &patch.members {
            let (own, slots) = (member.own(), &mut slots[member.index]);
            if !own.is_empty() {
                slots.own = first + own.start..first + own.end;
            }
            let feet =
                member.feet.iter().map(|foot| Foot { unknown: first + foot.unknown, ..*foot });
            slots.feet.extend(feet);
        }
    }
    slots
}

/// If two `ends` that meet can share one node, the angle from the first one's line to their bisector.
fn half_turn(graph: &Graph, panels: &[Panel], ends: &[(usize, usize)]) -> Option<f64> {
    let &[first, second] = ends else { return None };
    let outward = |(index, end): (usize, usize)| {
        -END_PARAMETERS[end] * tangent(&panels[index], END_PARAMETERS[end])
    };
    let [own, other] = [first, second].map(|end| friction(graph, &panels[end.0]));
    let angle = own.filter(|_| own == other)?.atan();
    let turn = (-outward(second) / outward(first)).arg();
    if turn.abs() < SMOOTH || !matches!(panels[first.0].nodes[first.1], Node::Vertex(_)) {
        return Some(0.0);
    }
    (angle + 0.5 * turn.abs() < STEEPEST).then_some(0.5 * turn)
}

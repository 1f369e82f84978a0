//! The force on the plate from each support.
//!
//! The sum ∫ t of a support's line forces errs to first order. The derivative of the energy by the
//! support's displacement errs only to second order, as K does, and it balances the loads exactly.
//! With v the jump that is one on the support and falls to zero over the next panels, it is
//!
//! R = ∫ t + [a(Δu, v) − ∫ t·w(v) − ½∫ t·v − the work on crack faces],
//!
//! where the bracket is the residual of the equation that v would test, were it not held.

use crate::basis::pair;
use crate::dense::Singular;
use crate::density::Density;
use crate::lanes::long_dot;
use crate::linear::{Assembler, Assembly};
use crate::panel::{Node, Panel, Source};
use crate::space::{Elasticity, Foot, Member, Patch};
use elastic_core::Point;
use plate_graph::{Condition, Graph, Wall};
use std::collections::BTreeMap;

/// The reaction of each support of `graph`, whose solution is `density`.
pub(crate) fn reactions(
    graph: &Graph,
    density: &Density,
    assembly: Assembly,
) -> Result<Vec<Point>, Singular> {
    let mut reactions = density.reactions(graph);
    if graph.supports == 0 {
        return Ok(reactions);
    }
    let sources = [Source::Jump, Source::Force].map(|source| density.as_patch(source));
    let (nodes, mut assembler) = (nodes_of_supports(graph, density), assembly.assembler());
    for (support, reaction) in reactions.iter_mut().enumerate() {
        for (component, unit) in [Point::ONE, Point::I].into_iter().enumerate() {
            let test = Test { graph, density, support, component };
            if let Some(members) = test.members(&nodes) {
                *reaction += unit * test.residual(members, &sources, &mut assembler)?;
            }
        }
    }
    Ok(reactions)
}

fn wall<'a>(graph: &'a Graph, panel: &Panel) -> Option<&'a Wall> {
    match &graph.edges[panel.edge].condition {
        Condition::Wall(wall) => Some(wall),
        Condition::Crack(_) => None,
    }
}

/// For each node of a support, the panels that meet there, each with its end.
fn nodes_of_supports(graph: &Graph, density: &Density) -> BTreeMap<Node, Vec<(usize, usize)>> {
    let jumps = &density.panels[density.panels_of(Source::Jump)];
    let held =
        jumps.iter().filter(|panel| wall(graph, panel).is_some_and(|wall| wall.support.is_some()));
    let mut nodes: BTreeMap<_, _> =
        held.flat_map(|panel| panel.nodes).map(|node| (node, Vec::new())).collect();
    for (index, panel) in jumps.iter().enumerate() {
        for (end, node) in panel.nodes.iter().enumerate() {
            nodes.entry(*node).and_modify(|ends| ends.push((index, end)));
        }
    }
    nodes
}

/// The test jump v for one component of one support.
struct Test<'a> {
    graph: &'a Graph,
    density: &'a Density,
    support: usize,
    component: usize,
}

impl Test<'_> {
    fn is_held(&self, panel: usize) -> bool {
        wall(self.graph, &self.density.panels[panel])
            .is_some_and(|wall| wall.held[self.component].is_some())
    }

    fn is_own(&self, panel: usize) -> bool {
        let support = wall(self.graph, &self.density.panels[panel]).and_then(|wall| wall.support);
        self.is_held(panel) && support == Some(self.support)
    }

    /// The panels on which v lives. There are none if it would open a crack with contact, since the
    /// force between those faces is not a load.
    fn members(&self, nodes: &BTreeMap<Node, Vec<(usize, usize)>>) -> Option<Vec<Member>> {
        let mut feet: BTreeMap<usize, Vec<Foot>> = BTreeMap::new();
        let mut add = |(panel, end): (usize, usize), sign: f64| {
            feet.entry(panel).or_default().push(Foot { unknown: 0, end, sign });
        };
        for ends in nodes.values() {
            let condition =
                |panel: usize| &self.graph.edges[self.density.panels[panel].edge].condition;
            let crack = ends.iter().find(|end| matches!(condition(end.0), Condition::Crack(_)));
            // Two supports that meet share their node.
            let is_shared = crack.is_none() && ends.iter().all(|end| self.is_held(end.0));
            let (own, others): (Vec<_>, Vec<_>) =
                ends.iter().copied().partition(|end| self.is_own(end.0));
            let value = if is_shared && own.len() == 1 { 0.5 } else { 1.0 };
            let jump = |end: &(usize, usize)| if end.1 == 0 { value } else { -value };
            own.iter().for_each(|end| add(*end, jump(end)));
            if let [only] = &own[..] {
                let closing = *crack.or(others.first())?;
                if matches!(condition(closing.0), Condition::Crack(faces) if faces.friction.is_some())
                {
                    return None;
                }
                add(closing, -jump(only));
            }
        }
        let member = |(index, feet): (usize, Vec<Foot>)| Member {
            panel: Panel { order: 1, ..self.density.panels[index].clone() },
            index,
            first_unknown: 0,
            feet,
        };
        (!feet.is_empty()).then(|| feet.into_iter().map(member).collect())
    }

    /// The bracket of the formula. `sources` are the jumps and the forces, each with its coefficients.
    fn residual(
        &self,
        members: Vec<Member>,
        sources: &[(Patch, &[f64]); 2],
        assembler: &mut Assembler,
    ) -> Result<f64, Singular> {
        let patch = |is_kept: &dyn Fn(&Member) -> bool| {
            Patch::of(Source::Jump, members.iter().filter(|own| is_kept(own)).cloned().collect(), 2)
        };
        // A constant jump has no dislocations, so only forces feel it.
        let tests = [patch(&|member| !member.is_level()), patch(&|_| true)];
        let mut residual =
            -patch(&|member| !self.is_held(member.index)).loads(self.graph)[self.component];
        for ((source, terms), test) in sources.iter().zip(&tests) {
            residual +=
                long_dot(assembler.block(source, test)?.col_as_slice(self.component), terms);
        }
        let held: BTreeMap<Node, &Member> = members
            .iter()
            .filter(|own| self.is_held(own.index))
            .map(|own| (own.panel.nodes[0], own))
            .collect();
        for index in self
            .density
            .panels_of(Source::Force)
            .filter(|&index| !self.density.panels[index].is_point())
        {
            let force = |term: usize| {
                let force =
                    pair(self.density.of(index), term) / Elasticity::of(self.graph).per_force();
                [force.re, force.im][self.component]
            };
            let panel = &self.density.panels[index];
            let member = held.get(&panel.nodes[0]).filter(|member| member.panel.edge == panel.edge);
            for foot in member.iter().flat_map(|member| &member.feet) {
                // The hat of J₀ is (1 − x)/2, and that of J₁ is −(1 + x)/2.
                let mean = if foot.end == 0 { 0.5 } else { -0.5 };
                residual -= 0.5 * foot.sign * (mean * force(0) - force(1) / 6.0);
            }
        }
        Ok(residual)
    }
}

//! The unknowns y: one patch for each extension.

use crate::density::Density;
use crate::panel::{Node, Panel, Source};
use crate::space::{Foot, Member, Patch, Space};
use std::collections::BTreeMap;

/// For the vertex of each tip that moves, the number of the fixed panel that ends there.
#[derive(Debug)]
pub(super) struct Bases(BTreeMap<Node, usize>);

impl Bases {
    pub(super) fn new(panels: &[Panel], is_open: &[bool]) -> Self {
        let ends = panels
            .iter()
            .enumerate()
            .flat_map(|(index, panel)| panel.nodes.map(|node| (node, index)));
        Self(
            ends.filter(|end| matches!(end.0, Node::Vertex(vertex) if is_open[vertex as usize]))
                .collect(),
        )
    }

    pub(super) fn of(&self, vertex: usize) -> Option<usize> {
        self.0.get(&Node::Vertex(vertex as u32)).copied()
    }
}

/// The extensions of one solve. Their panels are numbered after the fixed ones of the jump, and
/// before those of forces.
pub(super) struct Grown<'a> {
    fixed: &'a [Panel],
    /// The number of fixed panels of the jump.
    first: usize,
    panels: Vec<Panel>,
    pub space: Space,
}

impl<'a> Grown<'a> {
    /// Each of `meshes` runs from a new tip to the vertex from which it grows.
    pub(super) fn new(fixed: &'a [Panel], bases: &Bases, meshes: Vec<Vec<Panel>>) -> Self {
        let first = fixed.partition_point(|panel| panel.source == Source::Jump);
        let (mut panels, mut patches) = (Vec::new(), Vec::new());
        for mesh in meshes {
            let base = bases.0[&mesh[mesh.len() - 1].nodes[1]];
            patches.push(patch(&mesh, first + panels.len(), (base, &fixed[base])));
            panels.extend(mesh);
        }
        Self { fixed, first, panels, space: Space::of_patches(patches) }
    }

    pub(super) fn all_panels(&self) -> Vec<Panel> {
        let (jumps, forces) = self.fixed.split_at(self.first);
        jumps.iter().chain(&self.panels).chain(forces).cloned().collect()
    }

    /// The number of a fixed panel among all panels.
    pub(super) fn place_of_fixed(&self, panel: usize) -> usize {
        if panel < self.first { panel } else { panel + self.panels.len() }
    }

    /// y in an `old` solution of the same stage. It is zero on an extension that had other panels.
    pub(super) fn guess(&self, old: &Density) -> Vec<f64> {
        let earlier = self.first..old.panels_of(Source::Jump).end;
        let places: BTreeMap<[Node; 2], usize> =
            earlier.map(|index| (old.panels[index].nodes, index)).collect();
        let of_patch = |patch: &Patch| {
            let own = &patch.members[..patch.members.len() - 1];
            if own.iter().all(|member| places.contains_key(&member.panel.nodes)) {
                let shift = |index: usize| index - own[0].index + places[&own[0].panel.nodes];
                old.copied_to(patch, |index| if index < self.first { index } else { shift(index) })
            } else {
                vec![0.0; patch.size]
            }
        };
        self.space.patches.iter().flat_map(of_patch).collect()
    }
}

/// The node from which the extension of a patch grows.
pub(super) fn base_of(patch: &Patch) -> Node {
    patch.members[patch.members.len() - 2].panel.nodes[1]
}

/// The patch of `panels`, which are numbered from `first`. Its last hat also lives on the `base`.
fn patch(panels: &[Panel], first: usize, base: (usize, &Panel)) -> Patch {
    let (mut members, mut size) = (Vec::new(), 0);
    for (index, panel) in (first..).zip(panels) {
        let member = Member { panel: panel.clone(), index, first_unknown: size, feet: Vec::new() };
        size = member.own().end;
        members.push(member);
    }
    let panel = Panel { order: 1, ..base.1.clone() };
    members.push(Member { panel, index: base.0, first_unknown: 0, feet: Vec::new() });
    for number in 0..panels.len() {
        let end = usize::from(members[number + 1].panel.nodes[1] == panels[number].nodes[1]);
        members[number].feet.push(Foot { unknown: size, end: 1, sign: 1.0 });
        members[number + 1].feet.push(Foot { unknown: size, end, sign: -1.0 });
        size += 2;
    }
    Patch::of(Source::Jump, members, size)
}

//! Dividing a large mesh into parts, each of which solves its own contact exactly.
//!
//! Cracks that meet stay together if they can. A network that is too large for one dense factor is
//! cut where its panels are longest, which keeps every graded corner whole, and its parts overlap.

use super::nodes::{Link, Nodes};
use crate::lanes::modulus;
use crate::mesh::Sites;
use crate::panel::{Node, Panel};
use petgraph::unionfind::UnionFind;
use plate_graph::{Condition, Graph};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// A mesh of at most this many unknowns is one part.
const SMALL_MESH: usize = 900;
/// A connected network of at most this many is not cut, nor one of the second number if it is the
/// whole mesh, which then needs no iteration.
const WHOLE_NETWORK: usize = 1000;
const WHOLE_MESH: usize = 2400;
/// Nor is a wall, which is factored only once, and whose bending no smaller part would know.
const WHOLE_WALL: usize = 4000;
/// The most unknowns that a part of a larger network has before its overlap.
const PIECE_OF_NETWORK: usize = 500;
/// A piece of no more unknowns than this is not worth its overlap.
const SCRAP: usize = 150;
/// Cracks that come close share a part of up to this many unknowns.
const NEIGHBOURS: usize = 400;
/// Two panels are close if their centres are nearer than this times the sum of their radii.
const CLOSE: f64 = 1.2;
/// So many of the nearest panels are tried for that.
const CANDIDATES: usize = 6;
/// The panels by which a part reaches past a cut.
const OVERLAP: usize = 3;

#[derive(Debug)]
pub(super) struct Part {
    pub panels: Vec<usize>,
    /// Its nodal unknowns in ascending order, given ones included.
    pub unknowns: Vec<usize>,
    /// Parts of one colour share no unknowns, and take their steps at the same time.
    pub colour: usize,
}

impl Part {
    /// The place of an `unknown` among those of the part.
    pub(super) fn place(&self, unknown: usize) -> Option<usize> {
        self.unknowns.binary_search(&unknown).ok()
    }

    /// A `link` in terms of those places, if it lies within the part.
    pub(super) fn localised(&self, link: &Link) -> Option<Link> {
        let terms = link.0.iter().map(|&(unknown, weight)| Some((self.place(unknown)?, weight)));
        terms.collect::<Option<_>>().map(Link)
    }
}

/// The panels that end at each point.
type Meetings = BTreeMap<Node, Vec<usize>>;

pub(super) fn parts(graph: &Graph, panels: &[Panel], nodes: &Nodes) -> Vec<Part> {
    if nodes.size() <= SMALL_MESH {
        return vec![Part {
            panels: (0..panels.len()).collect(),
            unknowns: (0..nodes.size()).collect(),
            colour: 0,
        }];
    }
    let mut meetings = Meetings::new();
    for (index, panel) in panels.iter().enumerate() {
        panel.nodes.iter().for_each(|&node| meetings.entry(node).or_default().push(index));
    }
    let labels = labels(graph, panels, &meetings);
    let mut sorted: Vec<usize> = (0..panels.len()).collect();
    sorted.sort_by_key(|&index| labels[index]);
    let cores: Vec<&[usize]> = sorted.chunk_by(|&a, &b| labels[a] == labels[b]).collect();
    let part = |core: &&[usize]| {
        let mut reached: BTreeSet<usize> = core.iter().copied().collect();
        for _ in 0..OVERLAP {
            let ends = reached.iter().flat_map(|&index| panels[index].nodes);
            reached = ends.flat_map(|node| &meetings[&node]).copied().collect();
        }
        let mut unknowns = BTreeSet::new();
        for &index in &reached {
            let slots = &nodes.slots[index];
            unknowns.extend(slots.own.clone());
            for end in 0..2 {
                let met = &meetings[&panels[index].nodes[end]];
                let hats =
                    slots.feet.iter().filter(|foot| foot.end == end).map(|foot| foot.unknown);
                let node = slots.face.as_ref().and_then(|face| face.ends[end]);
                let pairs = hats.chain(node.map(|node| nodes.all[node].unknown));
                if met.iter().all(|other| reached.contains(other)) {
                    unknowns.extend(pairs.flat_map(|own| [own, own + 1]));
                }
            }
        }
        Part {
            panels: reached.into_iter().collect(),
            unknowns: unknowns.into_iter().collect(),
            colour: 0,
        }
    };
    coloured(cores.par_iter().map(part).collect(), panels.len())
}

/// Gives each of the `parts` of so many `panels` the first colour that none has which it overlaps,
/// and sorts them by colour.
fn coloured(mut parts: Vec<Part>, panels: usize) -> Vec<Part> {
    parts.sort_by_key(|part| std::cmp::Reverse(part.panels.len()));
    let mut taken = vec![Vec::new(); panels];
    for part in &mut parts {
        let others: BTreeSet<usize> =
            part.panels.iter().flat_map(|&panel| &taken[panel]).copied().collect();
        part.colour = (0..).find(|colour| !others.contains(colour)).unwrap_or_default();
        part.panels.iter().for_each(|&panel| taken[panel].push(part.colour));
    }
    parts.sort_by_key(|part| part.colour);
    parts
}

/// Sets of panels, with their numbers of unknowns.
struct Groups {
    sets: UnionFind<usize>,
    sizes: Vec<usize>,
}

impl Groups {
    fn new(panels: &[Panel]) -> Self {
        Self {
            sets: UnionFind::new(panels.len()),
            sizes: panels.iter().map(Panel::unknowns).collect(),
        }
    }

    fn size(&self, panel: usize) -> usize {
        self.sizes[self.sets.find(panel)]
    }

    /// Joins the sets of some `panels`, if together they have no more than `most` unknowns.
    fn join(&mut self, panels: &[usize], most: usize) {
        let roots: BTreeSet<usize> =
            panels.iter().map(|&panel| self.sets.find_mut(panel)).collect();
        let size = roots.iter().map(|&root| self.sizes[root]).sum();
        if size <= most {
            roots.iter().for_each(|&root| _ = self.sets.union(root, panels[0]));
            self.sizes[self.sets.find_mut(panels[0])] = size;
        }
    }
}

/// A number for each panel, which those of one part share.
fn labels(graph: &Graph, panels: &[Panel], meetings: &Meetings) -> Vec<usize> {
    let longest =
        |met: &[usize]| met.iter().map(|&own| panels[own].shape.radius).fold(0.0, f64::max);
    let mut joints: Vec<&[usize]> = meetings.values().map(Vec::as_slice).collect();
    joints.sort_by_cached_key(|met| longest(met).to_bits());
    let (mut networks, mut groups) = (Groups::new(panels), Groups::new(panels));
    let total: usize = panels.iter().map(Panel::unknowns).sum();
    let is_wall =
        |&own: &usize| matches!(graph.edges[panels[own].edge].condition, Condition::Wall(_));
    for met in &joints {
        networks.join(met, usize::MAX);
        if met.iter().any(is_wall) {
            groups.join(met, WHOLE_WALL);
        }
    }
    for met in &joints {
        let is_whole = networks.size(met[0]) <= WHOLE_NETWORK || total <= WHOLE_MESH;
        groups.join(met, if is_whole { usize::MAX } else { PIECE_OF_NETWORK });
    }
    // What is left of a network between its larger pieces joins one of them.
    for met in &joints {
        let sizes = || met.iter().map(|&panel| groups.size(panel));
        if sizes().min().is_some_and(|least| least <= SCRAP) {
            groups.join(met, PIECE_OF_NETWORK + 2 * SCRAP);
        }
    }
    let mut pairs = close_pairs(panels);
    pairs.sort_by_cached_key(|pair| longest(pair).to_bits());
    pairs.iter().for_each(|pair| groups.join(pair, NEIGHBOURS));
    groups.sets.into_labeling()
}

/// Pairs of panels that lie close for their size, and do not touch.
fn close_pairs(panels: &[Panel]) -> Vec<[usize; 2]> {
    let center = |panel: &Panel| panel.shape.anchor + panel.shape.center;
    let sites = Sites::with(panels.iter().map(center).zip(0..));
    let close_to = |(index, panel): (usize, &Panel)| {
        let is_close = |&(at, &other): &(_, &usize)| {
            modulus(at - center(panel)) < CLOSE * (panel.shape.radius + panels[other].shape.radius)
                && panel.end_touching(&panels[other]).is_none()
        };
        let nearest = sites.around(center(panel)).take(CANDIDATES);
        Vec::from_iter(nearest.filter(is_close).map(|(_, &other)| [index, other]))
    };
    panels.par_iter().enumerate().with_min_len(256).flat_map_iter(close_to).collect()
}

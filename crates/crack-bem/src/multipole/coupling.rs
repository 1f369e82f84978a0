//! The forces between different blocks: near panels by stored integrals, the rest by series.

use super::series::{self, MAX_TERMS, RATIO, Series, ratios, terms_for};
use super::tree::Tree;
use crate::integrals::{Integrator, Quadrature};
use crate::lanes::vectorised;
use crate::layout::Layout;
use crate::linear::Singular;
use elastic_core::Point;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// The entries between two near panels: [xx, xy, yy], by term of the second and of the first.
#[derive(Debug)]
struct NearPair {
    panels: [usize; 2],
    entries: Vec<[f64; 3]>,
}

#[derive(Debug)]
pub(crate) struct Coupling<'a> {
    layout: &'a Layout<'a>,
    tree: Tree,
    /// For each node, the nodes whose series reach it and none of its ancestors.
    far: Vec<Vec<u32>>,
    pairs: Vec<NearPair>,
    /// For each panel, its pairs.
    near: Vec<Vec<u32>>,
    /// The first unknown of each of the tree's panels, when they are put in the tree's order.
    offsets: Vec<usize>,
    error: f64,
    outer_radius: f64,
    /// The moments and the forces in the tree's order, kept between calls for their memory.
    scratch: Mutex<(Vec<[Point; 2]>, Vec<f64>)>,
}

/// The pairs of nodes that cover every pair of panels of different groups once.
#[derive(Default)]
struct Traversal {
    far: Vec<[u32; 2]>,
    near: Vec<[usize; 2]>,
    open: Vec<bool>,
}

impl Traversal {
    fn within(&mut self, tree: &Tree, node: usize) {
        if let Some([first, second]) = tree.children(node).filter(|_| !tree.nodes[node].in_group) {
            self.open[node] = true;
            self.within(tree, first);
            self.within(tree, second);
            self.between(tree, first, second);
        }
    }

    fn between(&mut self, tree: &Tree, first: usize, second: usize) {
        let nodes = [&tree.nodes[first], &tree.nodes[second]];
        if ratios(nodes[0], nodes[1]).iter().all(|&ratio| ratio <= RATIO) {
            return self.far.push([first as u32, second as u32]);
        }
        let split_first =
            nodes[1].size == 1 || (nodes[0].size > 1 && nodes[0].radius >= nodes[1].radius);
        let (split, other) = if split_first { (first, second) } else { (second, first) };
        match tree.children(split) {
            Some(children) => {
                self.open[split] = true;
                children.into_iter().for_each(|child| self.between(tree, child, other));
            }
            None => self.near.push(nodes.map(|node| tree.panels[node.panels.start])),
        }
    }
}

impl<'a> Coupling<'a> {
    /// Panels within one of `groups` are left out. `error` is that of the series.
    pub(crate) fn new(
        layout: &'a Layout<'a>,
        groups: impl Iterator<Item = Range<usize>>,
        quadrature: Quadrature,
        error: f64,
    ) -> Result<Self, Singular> {
        let mut tree = Tree::new(layout, groups);
        let mut traversal =
            Traversal { open: vec![false; tree.nodes.len()], ..Traversal::default() };
        traversal.within(&tree, 0);
        let numbers = tree.prune(&traversal.open);
        let mut far = vec![Vec::new(); tree.nodes.len()];
        for pair in traversal.far {
            let [first, second] = pair.map(|node| numbers[node as usize]);
            far[first].push(second as u32);
            far[second].push(first as u32);
        }
        // Sources of like distance share a batch, which takes as many terms as its worst one.
        far.par_iter_mut().zip(&tree.nodes).for_each(|(sources, target)| {
            sources.sort_by_cached_key(|&source| {
                let [outer, inner] = ratios(&tree.nodes[source as usize], target);
                std::cmp::Reverse(outer.max(inner).to_bits())
            });
        });
        let integrate = |integrator: &mut Integrator, panels: [usize; 2]| {
            let [first, second] = panels.map(|index| layout.panels[index]);
            integrator.integrate(first, second);
            let entry = |index: usize| integrator.entries(index % first.order, index / first.order);
            let entries = (0..first.order * second.order).map(entry).collect();
            if integrator.gave_up { Err(Singular) } else { Ok(NearPair { panels, entries }) }
        };
        let pairs: Vec<NearPair> = traversal
            .near
            .into_par_iter()
            .map_init(|| Integrator::new(quadrature), integrate)
            .collect::<Result<_, _>>()?;
        let mut near = vec![Vec::new(); layout.panels.len()];
        for (index, pair) in (0..).zip(&pairs) {
            pair.panels.iter().for_each(|&panel| near[panel].push(index));
        }
        let mut offsets = vec![0];
        for &panel in &tree.panels {
            offsets.push(offsets[offsets.len() - 1] + layout.of(panel).len());
        }
        let scratch = Mutex::new((
            vec![[Point::ZERO; 2]; tree.nodes.len() * terms_for(error, RATIO)],
            vec![0.0; layout.size()],
        ));
        Ok(Self {
            layout,
            tree,
            far,
            pairs,
            near,
            offsets,
            error,
            outer_radius: quadrature.outer_radius,
            scratch,
        })
    }

    /// Adds the forces that `density` makes on the panels of other groups.
    pub(crate) fn add_forces(&self, density: &[f64], forces: &mut [f64]) {
        let terms = terms_for(self.error, RATIO);
        let mut scratch = self.scratch.lock().unwrap_or_else(PoisonError::into_inner);
        let (moments, sorted) = &mut *scratch;
        self.tree.gather(0, moments, terms, &|node, moments| {
            let source =
                |&panel: &usize| (self.layout.panels[panel], &density[self.layout.of(panel)]);
            let sources = self.tree.panels[node.panels.clone()].iter().map(source);
            vectorised(
                #[inline(always)]
                || series::form_moments(node, sources, moments),
            );
        });
        self.spread(0, None, &Pass { moments, density, terms }, sorted);
        for (&panel, &offset) in self.tree.panels.iter().zip(&self.offsets) {
            forces[self.layout.of(panel)]
                .iter_mut()
                .zip(&sorted[offset..])
                .for_each(|(sum, force)| *sum += force);
        }
    }

    /// Sets `forces`, those of the panels of `node`, given its parent and that one's power series.
    fn spread(
        &self,
        node: usize,
        parent: Option<(usize, &Series)>,
        pass: &Pass,
        forces: &mut [f64],
    ) {
        let own = &self.tree.nodes[node];
        let mut powers = [[Point::ZERO; 2]; MAX_TERMS];
        let powers = &mut powers[..pass.terms];
        let children = self.tree.children(node);
        vectorised(
            #[inline(always)]
            || {
                if let Some((parent, inherited)) = parent {
                    powers.copy_from_slice(inherited);
                    series::lower_powers(powers, self.tree.placement(node, parent));
                }
                if !self.far[node].is_empty() {
                    let source = |index: usize| {
                        (&self.tree.nodes[index], &pass.moments[index * pass.terms..][..pass.terms])
                    };
                    series::transfer(
                        &self.far[node],
                        source,
                        own,
                        (self.error, self.outer_radius),
                        powers,
                    );
                }
                if children.is_none() {
                    forces.fill(0.0);
                    for place in own.panels.clone() {
                        let panel = self.tree.panels[place];
                        let forces =
                            &mut forces[self.offsets[place] - self.offsets[own.panels.start]..];
                        series::add_forces(powers, own, self.layout.panels[panel], forces);
                        self.add_near(panel, pass.density, forces);
                    }
                }
            },
        );
        if let Some([first, second]) = children {
            let middle =
                self.offsets[self.tree.nodes[second].panels.start] - self.offsets[own.panels.start];
            let (first_forces, second_forces) = forces.split_at_mut(middle);
            let parent = Some((node, &*powers));
            self.tree.both(
                node,
                || self.spread(first, parent, pass, first_forces),
                || self.spread(second, parent, pass, second_forces),
            );
        }
    }

    #[inline(always)]
    fn add_near(&self, panel: usize, density: &[f64], forces: &mut [f64]) {
        let forces = forces.as_chunks_mut::<2>().0;
        let add = |force: &mut [f64; 2], [xx, xy, yy]: &[f64; 3], [x, y]: &[f64; 2]| {
            *force = [force[0] + (xx * x + xy * y), force[1] + (xy * x + yy * y)];
        };
        for pair in self.near[panel].iter().map(|&index| &self.pairs[index as usize]) {
            let is_first = pair.panels[0] == panel;
            let source =
                density[self.layout.of(pair.panels[usize::from(is_first)])].as_chunks::<2>().0;
            let columns = pair.entries.chunks_exact(self.layout.panels[pair.panels[0]].order);
            if is_first {
                for (column, term) in columns.zip(source) {
                    forces
                        .iter_mut()
                        .zip(column)
                        .for_each(|(force, entry)| add(force, entry, term));
                }
            } else {
                for (column, force) in columns.zip(forces.iter_mut()) {
                    column.iter().zip(source).for_each(|(entry, term)| add(force, entry, term));
                }
            }
        }
    }
}

/// What every node of one downward pass reads.
struct Pass<'a> {
    moments: &'a Series,
    density: &'a [f64],
    terms: usize,
}

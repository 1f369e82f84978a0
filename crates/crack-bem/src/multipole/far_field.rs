//! The forces between patches that lie apart, by the fast multipole method.

use super::passes::gather;
use super::series::{self, Expansion, MAX_TERMS, MomentSums, Series, terms_for};
use crate::basis::MAX_ORDER;
use crate::lanes::vectorised;
use crate::panel::{Circle, Source};
use crate::space::{Patch, Space};
use elastic_core::Point;
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

/// Two patches are far if their series converge as the powers of this ratio. A larger one stores
/// fewer near blocks and takes longer series.
pub(crate) const RATIO: f64 = 0.55;

/// How the series of one solve are taken.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Truncation {
    /// The error of a series, by its pessimistic bound.
    pub error: f64,
    /// R of the logarithm.
    pub outer_radius: f64,
    /// Kolosov's κ.
    pub kolosov: f64,
}

impl Truncation {
    pub(crate) fn terms(self) -> usize {
        terms_for(self.error, RATIO)
    }

    pub(super) fn expansion(self, source: Source) -> Expansion {
        Expansion { ratio: RATIO, sigma: source.sigma(self.kolosov) }
    }

    /// Hands the moments about `circle` of each of the `columns` of unknowns of `patch` to `take`.
    #[inline(always)]
    pub(super) fn each_column<'a>(
        self,
        (patch, circle): (&Patch, &Circle),
        columns: impl Iterator<Item = &'a [f64]>,
        mut take: impl FnMut(&mut MomentSums),
    ) {
        let mut sums = MomentSums::new(circle, self.expansion(patch.source), self.terms());
        let mut density = [0.0; 2 * MAX_ORDER];
        for unknowns in columns {
            for member in &patch.members {
                let density = &mut density[..member.panel.unknowns()];
                density.fill(0.0);
                member.add_density(unknowns, density);
                if density.iter().any(|&value| value != 0.0) {
                    sums.add(&member.panel, density);
                }
            }
            take(&mut sums);
        }
    }
}

#[derive(Debug)]
pub(crate) struct FarField {
    /// For each node, the nodes whose series reach it and none of its ancestors.
    sources: Vec<Vec<u32>>,
    truncation: Truncation,
    /// The moments of all nodes, kept between calls for their memory.
    moments: Mutex<Vec<[Point; 2]>>,
}

impl FarField {
    /// `pairs` are the far pairs of the space's tree.
    pub(crate) fn new(space: &Space, pairs: &[[u32; 2]], truncation: Truncation) -> Self {
        let nodes = &space.tree.nodes;
        let mut sources = vec![Vec::new(); nodes.len()];
        for &[first, second] in pairs {
            sources[first as usize].push(second);
            sources[second as usize].push(first);
        }
        // Sources of like distance share a batch, which takes as many terms as its worst one.
        sources.par_iter_mut().zip(nodes).for_each(|(sources, target)| {
            sources.sort_by_cached_key(|&source| {
                let [outer, inner] = nodes[source as usize].circle.ratios(&target.circle);
                std::cmp::Reverse(outer.max(inner).to_bits())
            });
        });
        let moments = Mutex::new(vec![[Point::ZERO; 2]; nodes.len() * truncation.terms()]);
        Self { sources, truncation, moments }
    }

    /// Adds the forces that `unknowns` make between far patches.
    pub(crate) fn add_forces(&self, space: &Space, unknowns: &[f64], forces: &mut [f64]) {
        let mut moments = self.moments.lock().unwrap_or_else(PoisonError::into_inner);
        gather(&space.tree, &mut moments, self.truncation.terms(), &|leaf, moments| {
            let (patch, own) = (&space.patches[leaf.items.start], &unknowns[space.span(&leaf.items)]);
            vectorised(
                #[inline(always)]
                || {
                    self.truncation.each_column(
                        (patch, &leaf.circle),
                        std::iter::once(own),
                        #[inline(always)]
                        |sums| sums.take(moments),
                    );
                },
            );
        });
        self.spread(space, 0, None, &moments, forces);
    }

    /// Adds to `forces`, those of the patches of `node`, given its parent and that one's power series.
    fn spread(
        &self,
        space: &Space,
        node: usize,
        parent: Option<(&Circle, &Series)>,
        moments: &Series,
        forces: &mut [f64],
    ) {
        let (tree, terms) = (&space.tree, self.truncation.terms());
        let own = &tree.nodes[node];
        let mut powers = [[Point::ZERO; 2]; MAX_TERMS];
        let powers = &mut powers[..terms];
        let children = tree.children(node);
        vectorised(
            #[inline(always)]
            || {
                if let Some((parent, inherited)) = parent {
                    powers.copy_from_slice(inherited);
                    series::lower_powers(powers, own.circle.within(parent));
                }
                if !self.sources[node].is_empty() {
                    let source =
                        |index: usize| (&tree.nodes[index].circle, &moments[index * terms..][..terms]);
                    let Truncation { error, outer_radius, .. } = self.truncation;
                    series::transfer(&self.sources[node], source, &own.circle, (error, outer_radius), powers);
                }
                if children.is_none() {
                    let patch = &space.patches[own.items.start];
                    let about = (&own.circle, self.truncation.expansion(patch.source));
                    // A constant resultant does no work on a jump that closes.
                    if patch.source == Source::Jump {
                        powers[0] = [Point::ZERO; 2];
                    }
                    for member in &patch.members {
                        let mut on_terms = [0.0; 2 * MAX_ORDER];
                        series::add_forces(powers, about, &member.panel, &mut on_terms);
                        member.add_work(&on_terms, forces);
                    }
                }
            },
        );
        if let Some([first, second]) = children {
            let (first_forces, second_forces) =
                forces.split_at_mut(space.span(&tree.nodes[first].items).len());
            let parent = Some((&own.circle, &*powers));
            tree.both(
                node,
                || self.spread(space, first, parent, moments, first_forces),
                || self.spread(space, second, parent, moments, second_forces),
            );
        }
    }
}

//! The forces between patches that lie apart, by the fast multipole method.

use super::passes::gather;
use super::series::{self, Expansion, MAX_TERMS, MomentSums, Series, terms_for};
use crate::basis::MAX_ORDER;
use crate::lanes::vectorised;
use crate::panel::{Circle, Source};
use crate::space::{Patch, Space};
use crate::tree::Tree;
use elastic_core::Point;
use rayon::prelude::*;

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

/// For each node of a tree, the nodes of that or another tree whose series reach it and none of its
/// ancestors.
#[derive(Debug)]
pub(crate) struct FarField(Vec<Vec<u32>>);

impl FarField {
    /// Each of the `pairs` is a node of the `sources` and one of the `targets`.
    pub(crate) fn new([sources, targets]: [&Tree; 2], pairs: impl Iterator<Item = [u32; 2]>) -> Self {
        let mut lists = vec![Vec::new(); targets.nodes.len()];
        pairs.for_each(|[source, target]| lists[target as usize].push(source));
        // Sources of like distance share a batch, which takes as many terms as its worst one.
        lists.par_iter_mut().zip(&targets.nodes).with_min_len(64).for_each(|(list, target)| {
            list.sort_by_cached_key(|&source| {
                let [outer, inner] = sources.nodes[source as usize].circle.ratios(&target.circle);
                std::cmp::Reverse(outer.max(inner).to_bits())
            });
        });
        Self(lists)
    }
}

/// The moments of some unknowns about every node of their tree.
#[derive(Debug)]
pub(crate) struct Gathered<'a> {
    tree: &'a Tree,
    moments: Vec<[Point; 2]>,
}

/// Sources, and the way by which their field arrives.
pub(crate) type Arriving<'a> = (&'a Gathered<'a>, &'a FarField);

impl Truncation {
    /// The upward pass.
    pub(crate) fn gather<'a>(self, space: &'a Space, unknowns: &[f64]) -> Gathered<'a> {
        let mut moments = vec![[Point::ZERO; 2]; space.tree.nodes.len() * self.terms()];
        gather(&space.tree, &mut moments, self.terms(), &|leaf, moments| {
            let (patch, own) = (&space.patches[leaf.items.start], &unknowns[space.span(&leaf.items)]);
            vectorised(
                #[inline(always)]
                || {
                    self.each_column(
                        (patch, &leaf.circle),
                        std::iter::once(own),
                        #[inline(always)]
                        |sums| sums.take(moments),
                    );
                },
            );
        });
        Gathered { tree: &space.tree, moments }
    }

    /// The downward pass: adds the work of the `fields` on each unknown of `space` to `forces`.
    pub(crate) fn spread(self, space: &Space, fields: &[Arriving], forces: &mut [f64]) {
        self.spread_below(space, 0, None, fields, forces);
    }

    /// The same for the patches of `node`, given its parent's circle and power series.
    fn spread_below(
        self,
        space: &Space,
        node: usize,
        parent: Option<(&Circle, &Series)>,
        fields: &[Arriving],
        forces: &mut [f64],
    ) {
        let (tree, terms) = (&space.tree, self.terms());
        let own = &tree.nodes[node];
        let mut powers = [[Point::ZERO; 2]; MAX_TERMS];
        let powers = &mut powers[..terms];
        let children = tree.children(node);
        let has_field = parent.is_some() || fields.iter().any(|(_, far)| !far.0[node].is_empty());
        vectorised(
            #[inline(always)]
            || {
                if let Some((parent, inherited)) = parent {
                    powers.copy_from_slice(inherited);
                    series::lower_powers(powers, own.circle.within(parent));
                }
                for (Gathered { tree, moments }, far) in fields.iter().filter(|(_, far)| !far.0[node].is_empty()) {
                    let source = |index: usize| (&tree.nodes[index].circle, &moments[index * terms..][..terms]);
                    series::transfer(&far.0[node], source, &own.circle, (self.error, self.outer_radius), powers);
                }
                if children.is_none() && has_field {
                    let patch = &space.patches[own.items.start];
                    let about = (&own.circle, self.expansion(patch.source));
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
            let parent = has_field.then_some((&own.circle, &*powers));
            tree.both(
                node,
                || self.spread_below(space, first, parent, fields, first_forces),
                || self.spread_below(space, second, parent, fields, second_forces),
            );
        }
    }
}

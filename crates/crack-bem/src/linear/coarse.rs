//! The energy between the skeletons of one level, and the coarser clusters that they make.

use super::memory;
use super::operator::Near;
use super::skeleton::Skeleton;
use crate::dense::{Factor, PackedFactor, Singular, product};
use crate::error::SolveError;
use crate::multipole::{Moments, RATIO, Truncation};
use crate::tree::Tree;
use crate::watch::Watch;
use faer::Mat;
use rayon::prelude::*;
use std::collections::HashMap;
use std::ops::Range;

/// A coarser cluster has at most this many unknowns, or this many times those of a typical skeleton.
const MERGED_SIZE: usize = 200;
const MERGED_SKELETONS: usize = 4;

pub(super) struct Coarse {
    /// The moments of each skeleton.
    moments: Vec<Moments>,
    /// The sign of its energy, which is that times the identity.
    signs: Vec<f64>,
    /// The blocks between skeletons that lie near each other, with the rows of the earlier one.
    near: HashMap<[usize; 2], Mat<f64>>,
    /// The first unknown of each skeleton, and then their number.
    offsets: Vec<usize>,
    truncation: Truncation,
}

/// Consecutive skeletons that become one cluster.
pub(super) struct Group {
    /// The node of the tree that holds just them.
    pub node: usize,
    skeletons: Range<usize>,
}

/// The clusters of the next level.
pub(super) struct Merged {
    pub factors: Vec<PackedFactor>,
    pub near: Vec<Near>,
    pub moments: Vec<Moments>,
}

impl Coarse {
    /// Takes the moments out of `skeletons`, whose clusters have these `near` blocks and `factors`.
    pub(super) fn new(
        skeletons: &mut [Skeleton],
        near: &[Near],
        factors: &[PackedFactor],
        truncation: Truncation,
    ) -> Self {
        let moments: Vec<Moments> =
            skeletons.iter_mut().filter_map(|own| own.moments.take()).collect();
        let project = |Near { clusters, block }: &Near| {
            let [first, second] = clusters.map(|cluster| skeletons[cluster].densities.as_ref());
            (*clusters, product(first.transpose(), product(block.as_ref(), second).as_ref()))
        };
        let mut offsets = vec![0];
        moments
            .iter()
            .for_each(|own| offsets.push(offsets[offsets.len() - 1] + own.columns.ncols()));
        let signs = factors.iter().map(|factor| factor.sign).collect();
        Self { moments, signs, near: near.par_iter().map(project).collect(), offsets, truncation }
    }

    pub(super) fn size(&self) -> usize {
        self.size_of(&(0..self.signs.len()))
    }

    fn size_of(&self, skeletons: &Range<usize>) -> usize {
        self.offsets[skeletons.end] - self.offsets[skeletons.start]
    }

    /// Gathers the skeletons, which lie at these `nodes` of the tree, into subtrees of one sign.
    pub(super) fn groups(&self, tree: &Tree, nodes: &[usize]) -> Vec<Group> {
        let below = |node: usize| {
            let end = node + tree.nodes[node].size;
            nodes.partition_point(|&own| own < node)..nodes.partition_point(|&own| own < end)
        };
        let squares: usize = self.moments.iter().map(|own| own.columns.ncols().pow(2)).sum();
        let most = MERGED_SIZE.max(MERGED_SKELETONS * squares / self.size().max(1));
        let is_whole = |node: usize| {
            let own = below(node);
            self.signs[own.start] == self.signs[own.end - 1]
                && (own.len() <= 2 || self.size_of(&own) <= most)
        };
        tree.cut(is_whole).into_iter().map(|node| Group { node, skeletons: below(node) }).collect()
    }

    /// The matrix between two runs of skeletons. Of a run with itself, the lower triangle.
    fn block(&self, rows: &Range<usize>, columns: &Range<usize>) -> Mat<f64> {
        let mut matrix = Mat::zeros(self.size_of(rows), self.size_of(columns));
        let rank = |skeleton: usize| self.moments[skeleton].columns.ncols();
        for column in columns.clone().filter(|&column| rank(column) > 0) {
            for row in
                rows.clone().filter(|&row| rank(row) > 0 && (rows != columns || row >= column))
            {
                let corner =
                    (self.size_of(&(rows.start..row)), self.size_of(&(columns.start..column)));
                let mut part = matrix.submatrix_mut(corner.0, corner.1, rank(row), rank(column));
                match self.near.get(&[row.min(column), row.max(column)]) {
                    _ if row == column => {
                        (0..rank(row)).for_each(|at| part[(at, at)] = self.signs[row])
                    }
                    Some(block) if row < column => part.copy_from(block),
                    Some(block) => part.copy_from(block.transpose()),
                    None => part.copy_from(
                        self.moments[row].energy_with(&self.moments[column], self.truncation),
                    ),
                }
            }
        }
        matrix
    }

    /// The factor of all skeletons together.
    pub(super) fn whole(&self) -> Result<Factor, Singular> {
        let all = 0..self.signs.len();
        let jumps = self.size_of(&(0..self.signs.partition_point(|&sign| sign > 0.0)));
        Factor::new(self.block(&all, &all), jumps)
    }

    pub(super) fn merged(
        &self,
        tree: &Tree,
        groups: &[Group],
        watch: &mut Watch,
    ) -> Result<Merged, SolveError> {
        let place = |node: usize| groups.binary_search_by_key(&node, |group| group.node);
        let pairs = tree.pairs(RATIO, |node| place(node).is_ok()).near;
        let size =
            |node: &u32| self.size_of(&groups[place(*node as usize).unwrap_or_default()].skeletons);
        let entries: usize = pairs.iter().map(|[first, second]| size(first) * size(second)).sum();
        // The blocks, their projections, and the clusters' own factors and random densities.
        memory::check(
            2 * entries
                + 3 * groups.iter().map(|own| self.size_of(&own.skeletons).pow(2)).sum::<usize>(),
            self.size(),
        )?;
        let own = |(): &mut (), Group { node, skeletons }: &Group| {
            let factor =
                PackedFactor::new(self.block(skeletons, skeletons), self.signs[skeletons.start])?;
            Ok((
                factor,
                Moments::merged(&self.moments[skeletons.clone()], tree.nodes[*node].circle),
            ))
        };
        let (factors, moments) = watch.map(0.02, groups, || (), own)?.into_iter().unzip();
        let between = |(): &mut (), pair: &[u32; 2]| {
            let clusters = pair.map(|node| place(node as usize).unwrap_or_default());
            Ok(Near {
                clusters,
                block: self.block(&groups[clusters[0]].skeletons, &groups[clusters[1]].skeletons),
            })
        };
        Ok(Merged { factors, near: watch.map(0.05, &pairs, || (), between)?, moments })
    }
}

//! The upward pass over a tree: the moments of every node from those of the leaves.

use super::series::{Series, lift_moments};
use crate::lanes::vectorised;
use crate::tree::{Branch, Tree};
use elastic_core::Point;

/// Fills `moments`, which holds `terms` pairs for each node, from those that `of_leaf` gives.
pub(super) fn gather(
    tree: &Tree,
    moments: &mut Series,
    terms: usize,
    of_leaf: &(impl Fn(&Branch, &mut Series) + Sync),
) {
    if !tree.nodes.is_empty() {
        gather_below(tree, 0, moments, terms, of_leaf);
    }
}

fn gather_below(
    tree: &Tree,
    node: usize,
    moments: &mut Series,
    terms: usize,
    of_leaf: &(impl Fn(&Branch, &mut Series) + Sync),
) {
    let (own, below) = moments.split_at_mut(terms);
    let Some([first, second]) = tree.children(node) else {
        return of_leaf(&tree.nodes[node], own);
    };
    let (first_moments, second_moments) = below.split_at_mut(terms * tree.nodes[first].size);
    tree.both(
        node,
        || gather_below(tree, first, first_moments, terms, of_leaf),
        || gather_below(tree, second, second_moments, terms, of_leaf),
    );
    own.fill([Point::ZERO; 2]);
    vectorised(
        #[inline(always)]
        || {
            for (child, moments) in
                [(first, &first_moments[..terms]), (second, &second_moments[..terms])]
            {
                lift_moments(
                    moments,
                    tree.nodes[child].circle.within(&tree.nodes[node].circle),
                    own,
                );
            }
        },
    );
}

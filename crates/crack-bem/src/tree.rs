//! A binary tree of circles over things that lie in the plane.

use crate::panel::Circle;
use elastic_core::Point;
use std::ops::Range;

/// Subtrees with fewer nodes than this are not worth handing to another thread.
const NODES_PER_TASK: usize = 32;

#[derive(Debug, Clone)]
pub(crate) struct Branch {
    pub circle: Circle,
    /// Its stretch of [`Tree::items`].
    pub items: Range<usize>,
    /// The number of nodes of its subtree, which follow it directly. A leaf has 1.
    pub size: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct Tree {
    pub nodes: Vec<Branch>,
    /// The numbers of the things, in the order of the leaves.
    pub items: Vec<usize>,
}

/// Pairs of nodes that together cover every pair of different leaves once.
#[derive(Debug, Default)]
pub(crate) struct Pairs {
    /// Those whose series converge in each other's circle.
    pub far: Vec<[u32; 2]>,
    /// The leaves whose series do not, the earlier one first.
    pub near: Vec<[u32; 2]>,
}

impl Tree {
    /// Halves the things by position, down to single ones. Each is an anchor and a circle measured
    /// from it. Those before the number `apart` are first parted from the rest.
    pub(crate) fn new(things: &[(Point, Circle)], apart: usize) -> Self {
        let mut tree = Self { nodes: Vec::new(), items: (0..things.len()).collect() };
        if !things.is_empty() {
            tree.add(things, 0..things.len(), apart);
        }
        tree
    }

    fn add(&mut self, things: &[(Point, Circle)], items: Range<usize>, apart: usize) {
        let (index, own) = (self.nodes.len(), &mut self.items[items.clone()]);
        let circle = Circle::around(own.iter().map(|&item| things[item]));
        self.nodes.push(Branch { circle, items: items.clone(), size: 1 });
        if own.len() > 1 {
            let half = if (1..own.len()).contains(&apart) { apart } else { halve(things, own) };
            self.add(things, items.start..items.start + half, 0);
            self.add(things, items.start + half..items.end, 0);
            self.nodes[index].size = self.nodes.len() - index;
        }
    }

    pub(crate) fn children(&self, node: usize) -> Option<[usize; 2]> {
        (self.nodes[node].size > 1).then(|| [node + 1, node + 1 + self.nodes[node + 1].size])
    }

    /// The highest nodes that are leaves or that `is_whole`, in order.
    pub(crate) fn cut(&self, is_whole: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut found, mut node) = (Vec::new(), 0);
        while let Some(branch) = self.nodes.get(node) {
            let is_kept = branch.size == 1 || is_whole(node);
            found.extend(is_kept.then_some(node));
            node += if is_kept { branch.size } else { 1 };
        }
        found
    }

    /// The near and the far pairs, for series that must converge as the powers of `ratio`. A node
    /// that `is_leaf` is not looked into.
    pub(crate) fn pairs(&self, ratio: f64, is_leaf: impl Fn(usize) -> bool) -> Pairs {
        self.pairs_in(None, ratio, is_leaf)
    }

    /// The same between a node of this tree and one of `other`.
    pub(crate) fn pairs_with(&self, other: &Self, ratio: f64) -> Pairs {
        self.pairs_in(Some(other), ratio, |_| false)
    }

    fn pairs_in(&self, other: Option<&Self>, ratio: f64, is_leaf: impl Fn(usize) -> bool) -> Pairs {
        let trees = [self, other.unwrap_or(self)];
        let children =
            |side: usize, node: usize| trees[side].children(node).filter(|_| !is_leaf(node));
        let (mut pairs, mut pending) = (Pairs::default(), vec![[0, 0]]);
        while let Some([first, second]) = pending.pop() {
            let circles = [&trees[0].nodes[first].circle, &trees[1].nodes[second].circle];
            if other.is_none() && first == second {
                pending.extend(
                    children(0, first).into_iter().flat_map(|[a, b]| [[a, b], [b, b], [a, a]]),
                );
            } else if circles[0].ratios(circles[1]).iter().all(|&own| own <= ratio) {
                pairs.far.push([first as u32, second as u32]);
            } else {
                match (children(0, first), children(1, second)) {
                    (None, None) => pairs.near.push([first, second].map(|node| node as u32)),
                    (Some(parts), others)
                        if others.is_none() || circles[0].radius >= circles[1].radius =>
                    {
                        pending.extend(parts.map(|part| [part, second]));
                    }
                    (_, parts) => {
                        pending.extend(parts.into_iter().flatten().map(|part| [first, part]))
                    }
                }
            }
        }
        pairs
    }

    /// Runs the work on the two children of `node`, in parallel if there is enough of it.
    pub(crate) fn both(
        &self,
        node: usize,
        first: impl FnOnce() + Send,
        second: impl FnOnce() + Send,
    ) {
        if self.nodes[node].size > NODES_PER_TASK {
            rayon::join(first, second);
        } else {
            first();
            second();
        }
    }
}

/// Sorts `items` into two parts across their longer side, and gives the size of the first.
fn halve(things: &[(Point, Circle)], items: &mut [usize]) -> usize {
    let place = |item: usize| things[item].0 + things[item].1.center;
    let range = |along: fn(Point) -> f64| {
        let values = items.iter().map(|&item| along(place(item)));
        values.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)])
    };
    let (across, up) = (range(|z| z.re), range(|z| z.im));
    let is_wide = across[1] - across[0] >= up[1] - up[0];
    let along = |item: usize| if is_wide { place(item).re } else { place(item).im };
    let middle = 0.5 * if is_wide { across[0] + across[1] } else { up[0] + up[1] };
    // The middle of the box keeps clusters apart; the limits keep the tree shallow.
    let below = items.iter().filter(|&&item| along(item) < middle).count();
    let least = items.len().div_ceil(16);
    let half = below.clamp(least, items.len() - least);
    items.select_nth_unstable_by(half, |&a, &b| along(a).total_cmp(&along(b)));
    half
}

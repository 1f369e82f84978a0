//! A binary tree of circles over the panels, and the series of the sources in each.

use super::series::Series;
use crate::lanes::{modulus, vectorised};
use crate::layout::Layout;
use elastic_core::Point;
use std::ops::Range;

/// Subtrees with fewer nodes than this are not worth handing to another thread.
const NODES_PER_TASK: usize = 64;

#[derive(Debug, Clone)]
pub(super) struct Node {
    pub center: Point,
    pub radius: f64,
    /// Its stretch of [`Tree::panels`].
    pub panels: Range<usize>,
    /// The number of nodes of its subtree, which follow it directly. A leaf has 1.
    pub size: usize,
    /// Whether it lies within one group.
    pub in_group: bool,
}

#[derive(Debug)]
pub(super) struct Tree {
    pub nodes: Vec<Node>,
    /// The layout's panels, in the order of the leaves.
    pub panels: Vec<usize>,
}

impl Tree {
    /// Halves the groups by position, and then each group along its crack, down to single panels.
    pub(super) fn new(layout: &Layout, groups: impl Iterator<Item = Range<usize>>) -> Self {
        let mut groups: Vec<(Point, Range<usize>)> =
            groups.map(|group| (circle(layout, group.clone()).0, group)).collect();
        let mut tree = Self { nodes: Vec::new(), panels: Vec::new() };
        tree.add_groups(layout, &mut groups);
        tree
    }

    fn add_node(&mut self, layout: &Layout, in_group: bool, fill: impl FnOnce(&mut Self)) {
        let (index, first) = (self.nodes.len(), self.panels.len());
        self.nodes.push(Node { center: Point::ZERO, radius: 0.0, panels: 0..0, size: 0, in_group });
        fill(self);
        let (center, radius) = circle(layout, self.panels[first..].iter().copied());
        self.nodes[index] = Node {
            center,
            radius,
            panels: first..self.panels.len(),
            size: self.nodes.len() - index,
            in_group,
        };
    }

    fn add_groups(&mut self, layout: &Layout, groups: &mut [(Point, Range<usize>)]) {
        if let [(_, only)] = groups {
            return self.add_run(layout, only.clone());
        }
        let [low, high] = corners(groups.iter().map(|group| (group.0, 0.0)));
        let wide = (high - low).re >= (high - low).im;
        let along = |z: Point| if wide { z.re } else { z.im };
        // The middle of the box keeps clusters apart; the limits keep the tree shallow.
        let below =
            groups.iter().filter(|group| along(group.0) < along(0.5 * (low + high))).count();
        let least = groups.len().div_ceil(16);
        let half = below.clamp(least, groups.len() - least);
        groups.select_nth_unstable_by(half, |a, b| along(a.0).total_cmp(&along(b.0)));
        self.add_node(layout, false, |tree| {
            let (first, second) = groups.split_at_mut(half);
            tree.add_groups(layout, first);
            tree.add_groups(layout, second);
        });
    }

    /// Halves by length, so that the many small panels at a kink stay together.
    fn add_run(&mut self, layout: &Layout, run: Range<usize>) {
        self.add_node(layout, true, |tree| {
            if run.len() == 1 {
                return tree.panels.push(run.start);
            }
            let radius = |index: usize| layout.panels[index].shape.radius;
            let mut left = 0.5 * run.clone().map(radius).sum::<f64>();
            let past_middle = |&index: &usize| {
                left -= radius(index);
                left + 0.5 * radius(index) < 0.0
            };
            let half =
                run.clone().find(past_middle).unwrap_or(run.end).clamp(run.start + 1, run.end - 1);
            tree.add_run(layout, run.start..half);
            tree.add_run(layout, half..run.end);
        });
    }

    pub(super) fn children(&self, node: usize) -> Option<[usize; 2]> {
        (self.nodes[node].size > 1).then(|| [node + 1, node + 1 + self.nodes[node + 1].size])
    }

    /// Drops the children of every node that is not `open`. Returns each old node's new number.
    pub(super) fn prune(&mut self, open: &[bool]) -> Vec<usize> {
        let (mut numbers, mut kept) = (vec![0; self.nodes.len()], Vec::new());
        self.keep(0, open, &mut numbers, &mut kept);
        self.nodes = kept;
        numbers
    }

    fn keep(&self, node: usize, open: &[bool], numbers: &mut [usize], kept: &mut Vec<Node>) {
        numbers[node] = kept.len();
        kept.push(self.nodes[node].clone());
        for child in self.children(node).filter(|_| open[node]).into_iter().flatten() {
            self.keep(child, open, numbers, kept);
        }
        kept[numbers[node]].size = kept.len() - numbers[node];
    }

    /// Runs the work on the two children of `node`, in parallel if there is enough of it.
    pub(super) fn both(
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

    /// Fills `moments`, which holds `terms` pairs for each node of the subtree of `node`, from
    /// those that `of_leaf` gives.
    pub(super) fn gather(
        &self,
        node: usize,
        moments: &mut [[Point; 2]],
        terms: usize,
        of_leaf: &(impl Fn(&Node, &mut Series) + Sync),
    ) {
        let (own, below) = moments.split_at_mut(terms);
        let Some([first, second]) = self.children(node) else {
            return of_leaf(&self.nodes[node], own);
        };
        let (first_moments, second_moments) = below.split_at_mut(terms * self.nodes[first].size);
        self.both(
            node,
            || self.gather(first, first_moments, terms, of_leaf),
            || self.gather(second, second_moments, terms, of_leaf),
        );
        own.fill([Point::ZERO; 2]);
        vectorised(
            #[inline(always)]
            || {
                for (child, moments) in
                    [(first, &first_moments[..terms]), (second, &second_moments[..terms])]
                {
                    super::series::lift_moments(moments, self.placement(child, node), own);
                }
            },
        );
    }

    /// The centre and the radius of `child`, in units of the circle of `parent`.
    pub(super) fn placement(&self, child: usize, parent: usize) -> (Point, f64) {
        let (child, parent) = (&self.nodes[child], &self.nodes[parent]);
        ((child.center - parent.center) / parent.radius, child.radius / parent.radius)
    }
}

fn corners(circles: impl Iterator<Item = (Point, f64)>) -> [Point; 2] {
    let far = Point::new(f64::INFINITY, f64::INFINITY);
    circles.fold([far, -far], |[low, high], (z, r)| {
        [
            Point::new(low.re.min(z.re - r), low.im.min(z.im - r)),
            Point::new(high.re.max(z.re + r), high.im.max(z.im + r)),
        ]
    })
}

/// A circle that holds these panels.
fn circle(layout: &Layout, panels: impl Iterator<Item = usize> + Clone) -> (Point, f64) {
    let shapes = panels.map(|index| &layout.panels[index].shape);
    let [low, high] =
        corners(shapes.clone().map(|shape| (shape.anchor + shape.center, shape.radius)));
    let center = 0.5 * (low + high);
    (
        center,
        shapes
            .map(|shape| modulus(shape.anchor - center + shape.center) + shape.radius)
            .fold(0.0, f64::max),
    )
}

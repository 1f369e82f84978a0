//! Two panels that meet at a point: Duffy's rule.
//!
//! Let a and b run from 0 at the junction to 1, evenly in each panel's measure. On the triangle
//! b = a·w, the separation is a times a smooth function of a and w. The term −ln max(a, b) that
//! this splits off is the same for all panels, and is integrated once.

use super::{Integrator, clear, kernels, project};
use crate::basis::{Basis, MAX_NODES, MAX_ORDER, Modes, Rule, decay_rate};
use crate::lanes::{Lanes, Points, WIDTH, modulus};
use crate::panel::Panel;
use elastic_core::Point;
use std::sync::OnceLock;

/// A stretch of w whose singularity is nearer than this many half-widths is split.
const NEAREST_REACH: f64 = 1.4;

/// The nodes in a, and the rule in the panel's own parameter.
type RadialRule = (Vec<Lanes>, Rule);

/// How a panel lies toward the junction. A tip is always at the other end.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Arm {
    basis: Basis,
    /// Whether the junction is at x = 1.
    at_last: bool,
}

impl Arm {
    fn index(self) -> usize {
        if self.basis == Basis::Tip { 2 } else { usize::from(self.at_last) }
    }

    #[inline(always)]
    fn parameter(self, a: Lanes) -> Lanes {
        self.basis.parameter(if self.at_last { -a + 1.0 } else { a })
    }

    fn junction(self) -> f64 {
        if self.at_last { 1.0 } else { -1.0 }
    }

    /// A Gauss rule in a, with a whole number of lanes, and the panel's terms at its nodes.
    fn rule(self, nodes: usize) -> &'static RadialRule {
        static RULES: [[OnceLock<RadialRule>; MAX_NODES / WIDTH]; 3] =
            [const { [const { OnceLock::new() }; MAX_NODES / WIDTH] }; 3];
        let groups = nodes.min(MAX_NODES).div_ceil(WIDTH);
        RULES[self.index()][groups - 1].get_or_init(|| {
            let gauss = Basis::Plain.rule(groups * WIDTH);
            let a: Vec<Lanes> = gauss.x.iter().map(|x| x.mul_add(0.5, 0.5)).collect();
            let x = a.iter().map(|&a| self.parameter(a)).collect();
            (a, Rule::new(self.basis, x, gauss.weights.clone(), gauss.nodes, MAX_ORDER))
        })
    }

    /// The integral of each term from the junction to a, over a.
    fn running_means(self, a: f64) -> [f64; MAX_ORDER] {
        let (nodes, rule) = self.rule(MAX_ORDER);
        let mut means = [0.0; MAX_ORDER];
        for (&node, &weight) in nodes.iter().zip(&rule.weights) {
            self.basis.each(self.parameter(node * a), weight, MAX_ORDER, |n, value| {
                means[n] += value.sum()
            });
        }
        means
    }
}

/// The integrals of −ln max(a, b), which by parts are those of the two running integrals over a.
fn corner_log(first: Arm, second: Arm) -> &'static [Modes; MAX_ORDER] {
    static TABLES: [[OnceLock<[Modes; MAX_ORDER]>; 3]; 3] =
        [const { [const { OnceLock::new() }; 3] }; 3];
    TABLES[first.index()][second.index()].get_or_init(|| {
        let mut table = [[Lanes::ZERO; MAX_ORDER / WIDTH]; MAX_ORDER];
        let gauss = Basis::Plain.rule(2 * MAX_ORDER);
        for (x, weight) in (0..gauss.nodes).map(|node| gauss.at(node)) {
            let a = 0.5 * (x + 1.0);
            let rows = first.running_means(a);
            for (modes, column) in table.iter_mut().zip(second.running_means(a)) {
                for (m, row) in rows.iter().enumerate() {
                    modes[m / WIDTH].0[m % WIDTH] += weight * a * row * column;
                }
            }
        }
        table
    })
}

impl Integrator {
    #[inline(always)]
    pub(super) fn add_joined(&mut self, panels: [&Panel; 2], ends: [usize; 2]) {
        let [first, second] = panels;
        let arms = [0, 1].map(|side| Arm { basis: panels[side].basis, at_last: ends[side] == 1 });
        clear(&mut self.exchanged[..first.order], second.order);
        for outer in 0..2 {
            self.add_triangle([panels[outer], panels[1 - outer]], [arms[outer], arms[1 - outer]]);
            std::mem::swap(&mut self.sums, &mut self.exchanged);
            self.reference = self.reference.map(|reference| -reference);
        }
        self.add_exchanged([first.order, second.order]);
        if self.reference.is_none() {
            for (sums, corner) in
                self.sums[..second.order].iter_mut().zip(corner_log(arms[0], arms[1]))
            {
                for group in 0..first.order.div_ceil(WIDTH) {
                    sums[0][group] += corner[group];
                }
            }
        }
    }

    /// The triangle on which the first panel is the farther from the junction.
    #[inline(always)]
    fn add_triangle(&mut self, panels: [&Panel; 2], arms: [Arm; 2]) {
        let [outer, inner] = panels;
        let error = self.quadrature.error;
        let degree = |panel: &Panel| panel.basis.stretch() * (panel.order - 1);
        // The kernels of straight, plain panels do not vary with a.
        let variation = |panel: &Panel| {
            let of_tip = if panel.basis == Basis::Tip { -0.6 * error.ln() } else { 0.0 };
            (panel.basis.stretch() * 3 * panel.shape.kernel_degree(error) / 4).max(of_tip as usize)
        };
        let of_inner = variation(inner);
        let smoothness = variation(outer).max(of_inner);
        let top = degree(outer) + degree(inner);
        // The highest terms of both panels are small, so their product needs no margin of its own.
        let (radii, rule) =
            arms[0].rule(top.max(degree(outer).max(degree(inner)) + smoothness) / 2 + 2);
        let junctions = [outer.shape.at(arms[0].junction()), inner.shape.at(arms[1].junction())];
        let stretches = ratio_stretches(panels, arms, junctions, -error.ln());
        let scale = 1.0 / self.quadrature.outer_radius;
        for (group, &a) in radii.iter().enumerate() {
            let along = outer.shape.at_lanes(rule.x[group]) - Points::splat(junctions[0]);
            let per_radius = Lanes::splat(scale) / a;
            let sums = &mut self.samples[..inner.order];
            sums.fill([Lanes::ZERO; 3]);
            for &(from, to, kernel_degree) in &stretches {
                let gauss =
                    Basis::Plain.rule((degree(inner) + kernel_degree.max(of_inner)) / 2 + 1);
                for node in 0..gauss.nodes {
                    let (x, weight) = gauss.at(node);
                    let x = arms[1].parameter(a * (from + 0.5 * (x + 1.0) * (to - from)));
                    let across = inner.shape.at_lanes(x) - Points::splat(junctions[1]);
                    let values = kernels((along - across).scale(per_radius), self.reference);
                    inner.basis.each(
                        x,
                        a * (weight * (to - from)),
                        inner.order,
                        #[inline(always)]
                        |n, term| {
                            for kernel in 0..3 {
                                sums[n][kernel] = values[kernel].mul_add(term, sums[n][kernel]);
                            }
                        },
                    );
                }
            }
            for (values, total) in sums.iter().zip(self.sums.iter_mut()) {
                project(values, &rule.weighted[WIDTH * group..], outer.order, total);
            }
        }
    }
}

/// Stretches of w from 0 to 1, each with the degree of the kernels on it. They are singular where
/// w times the inner panel's chord equals the outer one's.
fn ratio_stretches(
    panels: [&Panel; 2],
    arms: [Arm; 2],
    junctions: [Point; 2],
    digits: f64,
) -> Vec<(f64, f64, usize)> {
    let chord = |side: usize, a: f64| {
        let x = arms[side].parameter(Lanes::splat(a)).0[0];
        (panels[side].shape.at(x) - junctions[side]) / a
    };
    let poles = [
        chord(0, 0.01) / chord(1, 0.01),
        chord(0, 1.0) / chord(1, 0.01),
        chord(0, 1.0) / chord(1, 1.0),
    ];
    let (mut stretches, mut pending) = (Vec::new(), vec![(0.0, 1.0)]);
    while let Some((from, to)) = pending.pop() {
        let reach_of = |pole: Point| (modulus(pole - from) + modulus(pole - to)) / (to - from);
        let reach = poles.map(reach_of).into_iter().fold(f64::INFINITY, f64::min);
        if reach < NEAREST_REACH && to - from > 1e-14 {
            let middle = 0.5 * (from + to);
            pending.extend([(from, middle), (middle, to)]);
        } else {
            stretches.push((
                from,
                to,
                (digits / decay_rate(reach.max(NEAREST_REACH))) as usize + 1,
            ));
        }
    }
    stretches
}

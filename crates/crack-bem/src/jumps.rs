//! The running integral of the density, which is the opening up to a factor.

use crate::basis::{Basis, MAX_NODES, pair};
use crate::lanes::{Points, WIDTH, modulus};
use crate::layout::Layout;
use elastic_core::Point;

/// B, the integral of the density from the start of each crack: the opening times E′/4π.
pub(crate) struct Jumps<'a> {
    layout: &'a Layout<'a>,
    density: &'a [f64],
    /// B at x = −1 of each panel.
    firsts: Vec<Point>,
}

impl<'a> Jumps<'a> {
    pub(crate) fn new(layout: &'a Layout<'a>, density: &'a [f64]) -> Self {
        let mut firsts = Vec::new();
        for panels in layout.cracks() {
            let mut sum = Point::ZERO;
            for index in panels {
                let (panel, after) =
                    (layout.panels[index], sum + pair(&density[layout.of(index)], 0));
                firsts.push(if panel.basis == Basis::Tip {
                    Point::ZERO
                } else if panel.forward {
                    sum
                } else {
                    after
                });
                sum = after;
            }
        }
        Self { layout, density, firsts }
    }

    fn at(&self, index: usize, x: f64) -> Point {
        let (panel, density) = (self.layout.panels[index], &self.density[self.layout.of(index)]);
        let mut integral = Point::ZERO;
        panel.basis.nodes_between([-1.0, x], panel.order.div_ceil(2), |x, weight| {
            integral += panel.basis.series(density, x, weight).sum()
        });
        self.firsts[index] + if panel.forward { integral } else { -integral }
    }

    /// B at the point of `crack` nearest to `anchor` + `offset`.
    pub(crate) fn nearest(&self, crack: usize, anchor: Point, offset: Point) -> Point {
        let candidates = self.layout.crack(crack).map(|index| {
            let shape = &self.layout.panels[index].shape;
            let target = anchor - shape.anchor + offset;
            let step =
                |x: f64| (x + ((target - shape.at(x)) / shape.velocity(x)).re).clamp(-1.0, 1.0);
            let rounds = if modulus(target - shape.center) < 2.0 * shape.radius { 8 } else { 0 };
            let x = (0..rounds).fold(0.0, |x, _| step(x));
            (modulus(target - shape.at(x)), index, if x < -1.0 + 1e-14 { -1.0 } else { x })
        });
        candidates
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(Point::ZERO, |(_, index, x)| self.at(index, x))
    }

    /// The coefficients of B·dz on one panel, from its crack's start toward its end. The Cauchy
    /// sum of these is Σ β·ln d with the cut of the logarithm along the crack.
    pub(crate) fn dipoles(&self, index: usize) -> Vec<f64> {
        let panel = self.layout.panels[index];
        let order = panel.order + panel.shape.powers.len();
        let rule = panel.basis.rule(order.next_multiple_of(WIDTH).min(MAX_NODES));
        let mut coefficients = vec![0.0; 2 * order];
        for (&x, &weight) in rule.x.iter().zip(&rule.weights) {
            let mut values = Points::ZERO;
            for (lane, x) in x.0.into_iter().enumerate() {
                // dx by the measure of the basis.
                let stretch =
                    if panel.basis == Basis::Tip { (8.0 * (1.0 + x)).sqrt() } else { 2.0 };
                let velocity =
                    panel.shape.velocity(x) * if panel.forward { stretch } else { -stretch };
                values.set(lane, self.at(index, x) * velocity);
            }
            panel.basis.project(values, x, weight, &mut coefficients);
        }
        for (n, pair) in coefficients.chunks_mut(2).enumerate() {
            pair.iter_mut().for_each(|value| *value *= (2 * panel.basis.stretch() * n + 1) as f64);
        }
        coefficients
    }
}

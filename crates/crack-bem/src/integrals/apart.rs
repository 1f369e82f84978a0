//! Two panels that share no point: Gauss rules, on parts of them where they are close.

use super::{Integrator, nodes_for};
use crate::basis::Rule;
use crate::lanes::{Points, WIDTH, modulus};
use crate::panel::Panel;

/// A kernel that needs a higher degree than this is cheaper to integrate in two halves.
const HIGHEST_DEGREE: f64 = 36.0;
/// Parts of one pair, at the most. Panels that need more run so close for so long that rounding
/// hides the bending of the ligament between them.
const MOST_PARTS: usize = 100_000;
/// Beyond this many parts, a closed form along a straight panel is the cheaper way.
const FEW_PARTS: usize = 24;

const WHOLE: [f64; 2] = [-1.0, 1.0];

/// A stretch of each panel, with the degree of the kernels along it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Part {
    stretches: [[f64; 2]; 2],
    degrees: [usize; 2],
}

impl Integrator {
    #[inline(always)]
    pub(super) fn add_apart(&mut self, first: &Panel, second: &Panel) {
        let panels = [first, second];
        // A small panel's K is its density over the root of its length, so it needs more digits.
        let sizes = first.shape.radius / second.shape.radius;
        let error = (self.quadrature.error * sizes.min(1.0 / sizes).sqrt()).max(1e-16);
        let straight = panels.iter().rposition(|panel| panel.shape.bends.is_empty());
        let straight = straight.filter(|_| self.reference.is_none());
        if self.divide(panels, error, if straight.is_some() { FEW_PARTS } else { MOST_PARTS }) {
            for index in 0..self.parts.len() {
                let Part { stretches, degrees } = self.parts[index];
                self.add_parts(panels, stretches, degrees);
            }
        } else if let Some(straight) = straight {
            self.add_sidelong(panels, straight, error);
        } else {
            self.gave_up = true;
        }
    }

    /// Halves the panels until the kernels are smooth on each part. Returns whether `most` parts
    /// were enough.
    #[inline(always)]
    fn divide(&mut self, panels: [&Panel; 2], error: f64, most: usize) -> bool {
        let [first, second] = panels;
        let shift = first.shape.anchor - second.shape.anchor;
        let digits = -error.ln();
        let (mut pending, mut next) = (Vec::new(), Some([WHOLE; 2]));
        self.parts.clear();
        while let Some(stretches) = next.take().or_else(|| pending.pop()) {
            let circles = [first.shape.circle(stretches[0]), second.shape.circle(stretches[1])];
            let distance = modulus(shift + circles[0].0 - circles[1].0);
            let mut degrees = [0.0; 2];
            for side in 0..2 {
                let reach = (distance - circles[1 - side].1) / circles[side].1;
                let curve = panels[side].shape.degree_above(error * reach.max(1.0)) as f64;
                degrees[side] = panels[side].degree_for(stretches[side], reach, digits).max(curve);
            }
            let roughest = usize::from(degrees[0] < degrees[1]);
            if degrees[roughest] <= HIGHEST_DEGREE {
                let degrees = [degrees[0] as usize + 1, degrees[1] as usize + 1];
                self.parts.push(Part { stretches, degrees });
                continue;
            }
            // While the circles overlap, only a smaller large one helps.
            let largest = usize::from(circles[0].1 < circles[1].1);
            let side = if degrees[roughest].is_finite() { roughest } else { largest };
            let [from, to] = stretches[side];
            if self.parts.len() + pending.len() >= most || to - from < 1e-15 {
                return false;
            }
            for half in [[from, 0.5 * (from + to)], [0.5 * (from + to), to]] {
                let mut stretches = stretches;
                stretches[side] = half;
                pending.push(stretches);
            }
        }
        true
    }

    #[inline(always)]
    fn add_parts(&mut self, panels: [&Panel; 2], stretches: [[f64; 2]; 2], degrees: [usize; 2]) {
        let mut orders = [panels[0].order, panels[1].order];
        if stretches[1] == WHOLE {
            // Terms above the kernel's degree are orthogonal to it.
            orders[1] = orders[1].min(degrees[1] + 1);
        }
        let nodes = [
            nodes_for(orders[0], degrees[0]).next_multiple_of(WIDTH),
            nodes_for(orders[1], degrees[1]),
        ];
        let mut own = [None, None];
        for side in 0..2 {
            if stretches[side] != WHOLE {
                own[side] = Some(Rule::between(
                    panels[side].basis,
                    stretches[side],
                    nodes[side],
                    orders[side],
                ));
            }
        }
        let rule = |side: usize| {
            own[side].as_ref().unwrap_or_else(|| panels[side].basis.rule(nodes[side]))
        };
        let rules = [rule(0), rule(1)];
        let scale = 1.0 / self.quadrature.outer_radius;
        let shifts = [Points::splat(panels[0].shape.anchor - panels[1].shape.anchor), Points::ZERO];
        let mut points = [[Points::ZERO; 4]; 2];
        for side in 0..2 {
            for (point, &x) in points[side].iter_mut().zip(&rules[side].x) {
                *point = (panels[side].shape.at_lanes(x) + shifts[side]).scale(scale);
            }
        }
        self.add_grid(
            rules,
            orders,
            #[inline(always)]
            |group, node| {
                let (other, lane) = (&points[1][node / WIDTH], node % WIDTH);
                Points {
                    re: points[0][group].re - other.re.0[lane],
                    im: points[0][group].im - other.im.0[lane],
                }
            },
        );
    }
}

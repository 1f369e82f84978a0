//! A point force and a panel: a single integral, on stretches that shrink toward the point.

use super::{Integrator, kernels, nodes_for};
use crate::lanes::{Lanes, Points, WIDTH, modulus};
use crate::panel::{END_PARAMETERS, Panel};

/// A kernel that needs a higher degree than this is cheaper to integrate in two halves.
const HIGHEST_DEGREE: f64 = 36.0;
/// The logarithm at a point on the panel's end leaves only rounding on a stretch this narrow.
const NARROWEST: f64 = 1e-13;

impl Integrator {
    #[inline(always)]
    pub(super) fn add_point(&mut self, point: &Panel, panel: &Panel) {
        // Point forces are given, so their energy with each other enters no equation.
        if panel.is_point() {
            return;
        }
        let shape = &panel.shape;
        let own_end = panel.end_touching(point).map(|end| END_PARAMETERS[end]);
        let target = own_end.map_or(point.shape.anchor - shape.anchor, |end| shape.at(end));
        let (digits, scale) = (-self.quadrature.error.ln(), 1.0 / self.quadrature.outer_radius);
        let (sums, reference) = (&mut self.sums, self.reference);
        let mut pending = vec![[-1.0, 1.0]];
        while let Some([from, to]) = pending.pop() {
            let (center, radius) = shape.circle([from, to]);
            let degree = panel.degree_for([from, to], modulus(target - center) / radius, digits);
            if degree > HIGHEST_DEGREE && to - from > NARROWEST {
                pending.extend([[from, 0.5 * (from + to)], [0.5 * (from + to), to]]);
                continue;
            }
            let degree = (degree.min(HIGHEST_DEGREE) as usize + 1).max(shape.powers.len());
            let nodes = nodes_for(panel.order, degree).next_multiple_of(WIDTH);
            panel.basis.nodes_between([from, to], nodes, |x, weight| {
                let separation = match own_end {
                    Some(end) => {
                        let steps = Lanes(x.0.map(|x| (end - x).abs().max(f64::EPSILON)));
                        shape.slope(x, end).scale(steps * end)
                    }
                    None => Points::splat(target) - shape.at_lanes(x),
                };
                let values = kernels(separation.scale(scale), reference);
                panel.basis.each(x, weight, panel.order, |n, term| {
                    for (sum, value) in sums[n].iter_mut().zip(values) {
                        sum[0].0[0] += (value * term).sum();
                    }
                });
            });
        }
    }
}

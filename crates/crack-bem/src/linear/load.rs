//! The forces of the load on the terms of each panel.

use crate::lanes::{Points, WIDTH, vectorised};
use crate::layout::Layout;
use crate::panel::Panel;
use elastic_core::{Load, Point};

/// The work of −F on each term. F = i·(P·z − D·z̄) is the resultant of the load, with P its mean
/// stress plus the pressure and D its deviator.
pub(crate) fn load_forces(load: &Load, layout: &Layout) -> Vec<f64> {
    let far = load.far_field();
    let (mean, deviator) =
        (Point::new(0.0, -far.mean() - load.pressure), Point::I * far.deviator());
    let mut forces = vec![0.0; layout.size()];
    for panels in layout.cracks() {
        // A constant does no work, so each crack may have its own origin.
        let origin = layout.panels[panels.start].shape.anchor;
        for index in panels {
            let Panel { shape, basis, order, .. } = layout.panels[index];
            let terms = shape.powers.len().min(*order);
            let rule = basis.rule((terms + shape.powers.len()).div_ceil(2).next_multiple_of(WIDTH));
            let forces = &mut forces[layout.of(index)];
            vectorised(
                #[inline(always)]
                || {
                    for (&x, &weight) in rule.x.iter().zip(&rule.weights) {
                        let z = shape.at_lanes(x);
                        basis.project(
                            z * Points::splat(mean) + z.conj() * Points::splat(deviator),
                            x,
                            weight,
                            &mut forces[..2 * terms],
                        );
                    }
                },
            );
            // The anchor's share is large and constant, so it is kept out of the higher terms.
            let anchor = shape.anchor - origin;
            let constant = anchor * mean + anchor.conj() * deviator;
            forces[0] += constant.re;
            forces[1] += constant.im;
        }
    }
    forces
}

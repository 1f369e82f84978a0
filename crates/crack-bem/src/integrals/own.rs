//! A panel with itself: the logarithm of the parameters in closed form, and the rest by Gauss.

use super::{Integrator, nodes_for};
use crate::basis::Basis;
use crate::lanes::WIDTH;
use crate::panel::Panel;
use std::f64::consts::LN_2;

/// The mean of −ln|x − x′|·P_m(x)·P_n(x′) over the square of side 2, for an even m + n.
fn legendre_log(m: usize, n: usize) -> f64 {
    let (sum, difference) = ((m + n) as f64, m as f64 - n as f64);
    if m + n == 0 {
        1.5 - LN_2
    } else {
        2.0 / (sum * (sum + 2.0) * (1.0 - difference * difference))
    }
}

/// The integral of −ln|x − x′| against the terms `m` and `n` of a basis.
fn parameter_log(basis: Basis, m: usize, n: usize) -> f64 {
    match basis {
        Basis::Plain if !(m + n).is_multiple_of(2) => 0.0,
        Basis::Plain => legendre_log(m, n),
        // x − x′ = 2(τ − τ′)(τ + τ′), and the two factors unfold onto τ from −1 to 1.
        Basis::Tip => 2.0 * legendre_log(2 * m, 2 * n) - if m + n == 0 { LN_2 } else { 0.0 },
    }
}

impl Integrator {
    #[inline(always)]
    pub(super) fn add_own(&mut self, first: &Panel, second: &Panel) {
        let Panel { shape, basis, .. } = first;
        let degree = shape.kernel_degree(self.quadrature.error);
        let nodes = nodes_for(first.order.max(second.order), degree).max(1);
        let rules = [basis.rule(nodes.next_multiple_of(WIDTH)), basis.rule(nodes)];
        let scale = 1.0 / self.quadrature.outer_radius;
        self.add_grid(
            rules,
            [first.order, second.order],
            #[inline(always)]
            |group, node| shape.slope(rules[0].x[group], rules[1].at(node).0).scale(scale),
        );
        if self.reference.is_none() {
            for (n, [log, _, _]) in self.sums[..second.order].iter_mut().enumerate() {
                for m in 0..first.order {
                    log[m / WIDTH].0[m % WIDTH] += parameter_log(*basis, m, n);
                }
            }
        }
    }
}

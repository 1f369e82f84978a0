//! The series of f and g about a circle, and the maps between them.
//!
//! Outside a circle of centre c and radius r, with Z = z − c and the sources at z′ = c + r·w,
//! f = μ_0·ln Z − Σ (μ_k/k)·(r/Z)^k, and g the same with ν. The moments are μ_k = Σ β·w^k and
//! ν_k = Σ (β̄·w^k − k·w̄·β·w^(k−1)). Inside a circle, f and g are power series in ζ = Z/r.

use super::tree::Node;
use crate::basis::MAX_NODES;
use crate::lanes::{Lanes, Points, WIDTH, modulus};
use crate::panel::Panel;
use elastic_core::Point;
use std::sync::LazyLock;

/// A series converges at least as fast as the powers of this ratio wherever it is used.
pub(super) const RATIO: f64 = 0.42;
/// Enough terms for an error of 1e-15 at that ratio.
pub(super) const MAX_TERMS: usize = 41;

/// The terms of f and g side by side.
pub(super) type Series = [[Point; 2]];

/// The terms that leave this `error` of a series that converges as the powers of `ratio`.
pub(super) fn terms_for(error: f64, ratio: f64) -> usize {
    ((error.ln() / ratio.ln()) as usize + 2).min(MAX_TERMS)
}

/// Calls `visit(x, weight, w)` for a rule that integrates `order` terms of `panel` against a
/// series of `terms` terms about `node`.
#[inline(always)]
fn each_node(
    panel: &Panel,
    order: usize,
    node: &Node,
    terms: usize,
    mut visit: impl FnMut(Lanes, Lanes, Points),
) {
    // The panel's field is needed only where the series converges, 1/RATIO radii away.
    let reach = 1.0 + (1.0 / RATIO - 1.0) * node.radius / panel.shape.radius;
    let digits = -(terms as f64) * RATIO.ln();
    let degree =
        (panel.degree_for([-1.0, 1.0], reach, digits) as usize).max(panel.shape.bends.len() / 2);
    let rule = panel.basis.rule(((order + degree) / 2 + 1).next_multiple_of(WIDTH).min(MAX_NODES));
    let shift = Points::splat(panel.shape.anchor - node.center);
    for (&x, &weight) in rule.x.iter().zip(&rule.weights) {
        visit(x, weight, (panel.shape.at_lanes(x) + shift).scale(1.0 / node.radius));
    }
}

/// Sets `moments` to those of the panels of `node`, each given with its density.
#[inline(always)]
pub(super) fn form_moments<'a>(
    node: &Node,
    sources: impl Iterator<Item = (&'a Panel, &'a [f64])>,
    moments: &mut Series,
) {
    let mut sums = [[Points::ZERO; 2]; MAX_TERMS];
    let sums = &mut sums[..moments.len()];
    for (panel, density) in sources {
        each_node(
            panel,
            density.len() / 2,
            node,
            moments.len(),
            #[inline(always)]
            |x, weight, w| {
                let mut plain = panel.basis.series(density, x, weight);
                let (mut conjugate, mut shifted) = (plain.conj(), Points::ZERO);
                for (k, [f, g]) in sums.iter_mut().enumerate() {
                    *f = *f + plain;
                    *g = shifted.scale_add(-(k as f64), *g + conjugate);
                    (shifted, plain, conjugate) = (plain * w.conj(), plain * w, conjugate * w);
                }
            },
        );
    }
    for (moment, sum) in moments.iter_mut().zip(sums) {
        *moment = [sum[0].sum(), sum[1].sum()];
    }
}

#[inline(always)]
fn multiply_add(a: Point, b: Point, sum: Point) -> Point {
    Point::new(
        a.re.mul_add(b.re, (-a.im).mul_add(b.im, sum.re)),
        a.re.mul_add(b.im, a.im.mul_add(b.re, sum.im)),
    )
}

/// Adds the `moments` of a circle, which lies at `shift` with the radius `scale`, to its `parent`'s.
#[inline(always)]
pub(super) fn lift_moments(moments: &Series, (shift, scale): (Point, f64), parent: &mut Series) {
    let terms = moments.len();
    let mut lifted = [[Point::ZERO; 2]; MAX_TERMS];
    let mut power = 1.0;
    for (lifted, [f, g]) in lifted.iter_mut().zip(moments) {
        *lifted = [f * power, g * power];
        power *= scale;
    }
    for first in 1..terms {
        let mut before = lifted[first - 1];
        for pair in &mut lifted[first..terms] {
            let [f, g] = std::mem::replace(&mut before, *pair);
            *pair = [multiply_add(shift, f, pair[0]), multiply_add(shift, g, pair[1])];
        }
    }
    let mut before = Point::ZERO;
    for (k, (sum, [f, g])) in parent.iter_mut().zip(lifted).enumerate() {
        sum[0] += f;
        sum[1] += g - shift.conj() * before * k as f64;
        before = f;
    }
}

/// Turns the power series of a circle into that of a circle at `shift` with the radius `scale`.
#[inline(always)]
pub(super) fn lower_powers(powers: &mut Series, (shift, scale): (Point, f64)) {
    let terms = powers.len();
    for k in 1..terms {
        let slope = powers[k][0] * k as f64;
        powers[k - 1][1] -= shift.conj() * slope;
    }
    for first in (0..terms - 1).rev() {
        let mut after = powers[terms - 1];
        for pair in powers[first..terms - 1].iter_mut().rev() {
            let [f, g] = std::mem::replace(&mut after, *pair);
            *pair = [multiply_add(shift, f, pair[0]), multiply_add(shift, g, pair[1])];
        }
    }
    let mut power = 1.0;
    for [f, g] in powers {
        (*f, *g) = (*f * power, *g * power);
        power *= scale;
    }
}

/// The ratios at which the series of `source` and of `target` converge in each other's circle.
#[inline(always)]
pub(super) fn ratios(source: &Node, target: &Node) -> [f64; 2] {
    let distance = modulus(target.center - source.center);
    [
        source.radius / (distance - target.radius).max(0.0),
        target.radius / (distance - source.radius).max(0.0),
    ]
}

/// −(k + l − 1)!/(k!·l!), by l and k: the part of moment k in power l.
static TRANSFER: LazyLock<[[f64; MAX_TERMS]; MAX_TERMS]> = LazyLock::new(|| {
    let mut binomials = [1.0; MAX_TERMS];
    std::array::from_fn(|l| {
        for k in (1..MAX_TERMS).filter(|_| l > 0) {
            binomials[k] += binomials[k - 1];
        }
        std::array::from_fn(|k| if k + l == 0 { 0.0 } else { -binomials[k] / (k + l) as f64 })
    })
});

/// Adds the far field of `sources`, each with its moments, to the `powers` about `target`.
/// Eight sources go through the lanes at a time.
#[inline(always)]
pub(super) fn transfer<'a>(
    sources: &[u32],
    source: impl Fn(usize) -> (&'a Node, &'a Series),
    target: &Node,
    (error, outer_radius): (f64, f64),
    powers: &mut Series,
) {
    let table = &*TRANSFER;
    let mut moments = [[Points::ZERO; 2]; MAX_TERMS];
    let mut sums = [[Points::ZERO; 2]; MAX_TERMS];
    for batch in sources.chunks(WIDTH) {
        let (mut separation, mut radius) = (Points::splat(Point::from(outer_radius)), Lanes::ZERO);
        let mut worst = [0.0f64; 2];
        for (lane, &index) in batch.iter().enumerate() {
            let node = source(index as usize).0;
            separation.set(lane, target.center - node.center);
            radius.0[lane] = node.radius;
            let [outer, inner] = ratios(node, target);
            worst = [worst[0].max(outer), worst[1].max(inner)];
        }
        let moments = &mut moments[..terms_for(error, worst[0]).min(powers.len())];
        if batch.len() < WIDTH {
            moments.fill([Points::ZERO; 2]);
        }
        for (lane, &index) in batch.iter().enumerate() {
            for ([f, g], given) in moments.iter_mut().zip(source(index as usize).1) {
                f.set(lane, given[0]);
                g.set(lane, given[1]);
            }
        }
        let square = separation.norm_sqr();
        let inverse = separation.conj().scale(Lanes::splat(1.0) / square);
        let (outward, turn) = (inverse.scale(radius), inverse * separation.conj());
        let (mut power, mut before) = (Points::splat(Point::ONE), Points::ZERO);
        for (k, [f, g]) in moments.iter_mut().enumerate() {
            // The second term moves the centre in the definition of g to the target's.
            (*f, *g) = (*f * power, (before * turn).scale_add(k as f64, *g * power));
            (power, before) = (power * outward, *f);
        }
        let log = (square * outer_radius.powi(-2)).ln() * 0.5;
        sums[0] =
            [moments[0][0].scale_add(log, sums[0][0]), moments[0][1].scale_add(log, sums[0][1])];
        let (inward, mut power) = (inverse.scale(-target.radius), Points::splat(Point::ONE));
        for (sum, row) in sums[..terms_for(error, worst[1]).min(powers.len())].iter_mut().zip(table)
        {
            let (mut f, mut g) = (Points::ZERO, Points::ZERO);
            for (moment, &factor) in moments.iter().zip(row) {
                (f, g) = (moment[0].scale_add(factor, f), moment[1].scale_add(factor, g));
            }
            *sum = [sum[0] + f * power, sum[1] + g * power];
            power = power * inward;
        }
    }
    for ([f, g], sum) in powers.iter_mut().zip(&sums) {
        *f += sum[0].sum();
        *g += sum[1].sum();
    }
}

/// Adds the work of the resultant of `powers` about `node` on each term of `panel`.
#[inline(always)]
pub(super) fn add_forces(powers: &Series, node: &Node, panel: &Panel, forces: &mut [f64]) {
    each_node(
        panel,
        panel.order,
        node,
        powers.len(),
        #[inline(always)]
        |x, weight, w| {
            let (mut f, mut slope, mut g) = (Points::ZERO, Points::ZERO, Points::ZERO);
            for &[f_term, g_term] in powers.iter().rev() {
                (slope, f, g) =
                    (slope * w + f, f * w + Points::splat(f_term), g * w + Points::splat(g_term));
            }
            let resultant = (f + (g - w.conj() * slope).conj()).scale(-0.5);
            panel.basis.project(resultant, x, weight, &mut forces[..panel.unknowns()]);
        },
    );
}

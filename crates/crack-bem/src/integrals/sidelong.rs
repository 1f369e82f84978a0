//! Two panels that run side by side, of which one is straight: its integral in closed form.
//!
//! Let the straight panel be z′ = c + h·x, and w = (z − c)/h. Then d = h·(w − x), and
//! d/d̄ = (h/h̄)·[1 + (w − w̄)/(w̄ − x)]. With Legendre's functions of the second kind,
//!
//! ½∫ P_n(x)/(w − x) dx = Q_n(w),   ½∫ P_n(x)·ln(w − x) dx = [Q_{n+1}(w) − Q_{n−1}(w)]/(2n + 1).
//!
//! On a tip panel w − x = 2·(v − τ)(v + τ) with v² = (w + 1)/2, and the two factors unfold onto τ
//! from −1 to 1. The result is singular only at the straight panel's ends, so the other panel is
//! divided toward those, however long the two run close.

use super::{Integrator, Kernels, clear, nodes_for, project};
use crate::basis::{Basis, MAX_NODES, MAX_ORDER, Rule, decay_rate};
use crate::lanes::{Lanes, Points, WIDTH, modulus};
use crate::panel::Panel;
use elastic_core::Point;
use std::f64::consts::LN_2;

/// A kernel that needs a higher degree than this is cheaper to integrate in two halves.
const HIGHEST_DEGREE: f64 = 30.0;
/// The upward recurrence of Q_n amplifies rounding by ρ²ⁿ. It is used while n·ln ρ is below this.
const UPWARD: f64 = 1.5;
/// The downward recurrence forgets its start as ρ⁻²ⁿ, so it starts this many 1/ln ρ higher.
const RUN_UP: f64 = 18.0;

type Functions = [Points; 2 * MAX_ORDER];

impl Integrator {
    /// `straight` is the number of the panel that is.
    #[inline(always)]
    pub(super) fn add_sidelong(&mut self, panels: [&Panel; 2], straight: usize, error: f64) {
        let (inner, outer) = (panels[straight], panels[1 - straight]);
        if straight == 0 {
            std::mem::swap(&mut self.sums, &mut self.exchanged);
            clear(&mut self.sums[..inner.order], outer.order);
        }
        let shift = inner.shape.anchor - outer.shape.anchor;
        let ends = [shift + inner.shape.at(-1.0), shift + inner.shape.at(1.0)];
        let mut pending = vec![[-1.0, 1.0]];
        while let Some([from, to]) = pending.pop() {
            let (center, radius) = outer.shape.circle([from, to]);
            let reach = modulus(ends[0] - center).min(modulus(ends[1] - center)) / radius;
            let degree = outer.degree_for([from, to], reach, -error.ln());
            if degree > HIGHEST_DEGREE && to - from > 1e-14 {
                pending.extend([[from, 0.5 * (from + to)], [0.5 * (from + to), to]]);
                continue;
            }
            // Beside the straight panel, its terms come back as polynomials of their own degree.
            let degree =
                degree.min(HIGHEST_DEGREE) as usize + inner.order + outer.shape.bends.len();
            let nodes = nodes_for(outer.order, degree + 1).next_multiple_of(WIDTH).min(MAX_NODES);
            let rule = Rule::between(outer.basis, [from, to], nodes, outer.order);
            for (&x, rows) in rule.x.iter().zip(rule.weighted.chunks_exact(WIDTH)) {
                let offsets = outer.shape.at_lanes(x) - Points::splat(shift);
                along_straight(inner, offsets, self.quadrature.outer_radius, &mut self.inner[..]);
                for (values, sums) in self.inner[..inner.order].iter().zip(self.sums.iter_mut()) {
                    project(values, rows, outer.order, sums);
                }
            }
        }
        if straight == 0 {
            std::mem::swap(&mut self.sums, &mut self.exchanged);
            self.add_exchanged([inner.order, outer.order]);
        }
    }
}

/// The integral of the kernels against each term of `panel`, at the `offsets` from its anchor.
#[inline(always)]
fn along_straight(panel: &Panel, offsets: Points, outer_radius: f64, values: &mut [Kernels]) {
    let [center, half] = [panel.shape.powers[0], panel.shape.powers[1]];
    let w = (offsets - Points::splat(center)) * Points::splat(half.inv());
    let (stretch, mut argument) = (panel.basis.stretch(), w);
    // d/d̄ has this factor before conj Q_n.
    let mut cauchy = Points { re: Lanes::ZERO, im: w.im * 2.0 };
    let mut constant = -(modulus(half) / outer_radius).ln();
    if panel.basis == Basis::Tip {
        (0..WIDTH).for_each(|lane| argument.set(lane, (0.5 * (w.get(lane) + 1.0)).sqrt()));
        cauchy = cauchy * argument.conj().inverse().scale(0.5);
        constant -= LN_2;
    }
    let q = second_kind(argument, stretch * (panel.order - 1) + 1);
    let turn = Points::splat(0.5 * half / half.conj());
    for (term, value) in values[..panel.order].iter_mut().enumerate() {
        let n = stretch * term;
        let mut ratio = cauchy * q[n].conj();
        let log = if n == 0 {
            ratio.re = ratio.re + 1.0;
            let one = Points::splat(Point::ONE);
            let ends = ((argument - one) * (argument + one)).norm_sqr().ln() * 0.25;
            (ends + q[1].re) * -(stretch as f64) + constant
        } else {
            (q[n - 1].re - q[n + 1].re) * (stretch as f64 / (2 * n + 1) as f64)
        };
        let ratio = ratio * turn;
        *value = [log, ratio.re, ratio.im];
    }
}

/// Q_0(w) to Q_`top`(w), from (n + 1)·Q_{n+1} = (2n + 1)·w·Q_n − n·Q_{n−1}.
#[inline(always)]
fn second_kind(w: Points, top: usize) -> Functions {
    let mut q = [Points::ZERO; 2 * MAX_ORDER];
    let (mut is_far, mut slowest) = ([false; WIDTH], f64::INFINITY);
    for (lane, is_far) in is_far.iter_mut().enumerate() {
        let w = w.get(lane);
        q[0].set(lane, 0.5 * ((w + 1.0) / (w - 1.0)).ln());
        let rate = decay_rate(0.5 * (modulus(w - 1.0) + modulus(w + 1.0)));
        *is_far = rate * top as f64 > UPWARD;
        slowest = if *is_far { slowest.min(rate) } else { slowest };
    }
    q[1] = w * q[0] - Points::splat(Point::ONE);
    for n in 1..top {
        let degree = n as f64;
        let sum = (w * q[n]).scale_add(2.0 * degree + 1.0, q[n - 1].scale(-degree));
        q[n + 1] = sum.scale(1.0 / (degree + 1.0));
    }
    if slowest.is_finite() {
        // The ratios Q_n/Q_{n−1} are a continued fraction.
        let (mut ratios, mut ratio) = ([Points::ZERO; 2 * MAX_ORDER], Points::ZERO);
        for n in (1..=top + (RUN_UP / slowest) as usize + 1).rev() {
            let degree = n as f64;
            let divisor = w.scale_add(2.0 * degree + 1.0, ratio.scale(-degree - 1.0));
            ratio = divisor.inverse().scale(degree);
            ratios[n.min(top)] = ratio;
        }
        let mut value = q[0];
        for n in 1..=top {
            value = value * ratios[n];
            (0..WIDTH)
                .filter(|&lane| is_far[lane])
                .for_each(|lane| q[n].set(lane, value.get(lane)));
        }
    }
    q
}

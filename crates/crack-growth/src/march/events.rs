//! The moments within a step at which a tip stops, starts or closes.

use super::collocation::Solved;
use super::{March, Tip};
use crate::error::Warning;
use crate::kink::Departure;
use crate::path::Stop;
use crate::plan::Law;
use crate::polynomial::crossing;
use elastic_core::Point;

/// Under the `equal` law a tip stops once its K_I is below this share of the largest.
const SHIELDED: f64 = 0.01;
/// A tied tip leaves the tie once it is this many tolerances behind. It may have joined one behind.
const LAG: f64 = 1.5;
/// Events are looked for at so many places of a step.
const SAMPLES: u32 = 16;

/// What ends a step early.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Event {
    /// A tip reaches the full length, closes or meets a crack. The state after the step says which.
    Stop,
    /// A tip at rest catches up with the tie.
    Join,
    /// A tied tip has drifted out of the tolerance, where no rates could keep it in.
    Lag(usize),
}

impl Solved {
    pub(super) fn intensity(&self, tip: usize, x: f64) -> Point {
        Point::new(self.intensities[tip][0].at(x), self.intensities[tip][1].at(x))
    }
}

/// The first x at which `is_past` holds, if `is_sure` holds anywhere.
fn first_where(is_sure: impl Fn(f64) -> bool, is_past: impl Fn(f64) -> bool) -> Option<f64> {
    let place = |i: u32| f64::from(i) / f64::from(SAMPLES);
    let sure = (1..=SAMPLES).find(|&i| is_sure(place(i)))?;
    let before = (0..sure).rev().find(|&i| !is_past(place(i))).unwrap_or(0);
    Some(crossing(place(before), place(before + 1), is_past))
}

impl March<'_> {
    /// The first event of a solved step, and its parameter.
    pub(super) fn first_event(&self, solved: &Solved) -> Option<(f64, Event)> {
        let stops = |x: f64| {
            let least =
                self.least_k_i((0..self.tips.len()).map(|tip| solved.intensities[tip][0].at(x)));
            solved.movers.iter().any(|mover| {
                self.tips[mover.tip].trail.length() + mover.motion.length(x)
                    >= self.problem.plan.length
                    || solved.intensities[mover.tip][0].at(x) < least
            })
        };
        let meets = |x: f64| {
            let extensions = self.extensions(&solved.movers, x);
            let bodies = self.bodies(&extensions);
            self.live().any(|tip| self.crack_met(&bodies, tip, 1.0).is_some())
        };
        let mut events: Vec<(f64, Event)> =
            first_where(stops, stops).map(|x| (x, Event::Stop)).into_iter().collect();
        events.extend(meets(1.0).then(|| (crossing(0.0, 1.0, meets), Event::Stop)));
        if self.problem.plan.law == Law::Critical {
            events.extend(self.live().filter_map(|tip| self.tie_event(solved, tip)));
        }
        events.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn tie_event(&self, solved: &Solved, index: usize) -> Option<(f64, Event)> {
        let tip = &self.tips[index];
        let tied_log = |tip: usize, x: f64| solved.intensities[tip][0].at(x).abs().ln();
        let tie = |x: f64| {
            solved.movers.iter().map(|mover| tied_log(mover.tip, x)).sum::<f64>()
                / solved.movers.len() as f64
        };
        if tip.share > 0.0 {
            let lead = |x: f64| {
                solved.movers.iter().map(|mover| tied_log(mover.tip, x)).fold(f64::MIN, f64::max)
            };
            let lags = |x: f64| tied_log(index, x) < lead(x) - LAG * self.problem.tolerance;
            return first_where(lags, lags).map(|x| (x, Event::Lag(index)));
        }
        let excess = |x: f64| {
            let k = solved.intensity(index, x);
            if k.re < -self.closing_error() {
                f64::NEG_INFINITY
            } else {
                Departure::of(k).k_i.ln() - tie(x) - tip.level
            }
        };
        // A tip must gain more than the noise, and more than the last advance that it may have skipped.
        let margin = self.allowance.max(4.0 * tip.sensitivity * self.last_advance());
        let needed = if excess(0.0) < -0.5 * self.allowance {
            0.0
        } else {
            margin.max(excess(0.0) + 0.5 * self.allowance)
        };
        first_where(|x| excess(x) > needed.max(margin), |x| excess(x) > needed)
            .map(|x| (x, Event::Join))
    }

    /// The K_I below which a moving tip stops, given that of every tip.
    fn least_k_i(&self, all: impl Iterator<Item = f64>) -> f64 {
        if self.problem.plan.law == Law::Equal { SHIELDED * all.fold(0.0, f64::max) } else { 0.0 }
    }

    /// How negative the K_I of a tip at rest may be and still count as zero, once growth has begun.
    pub(super) fn closing_error(&self) -> f64 {
        self.problem.tolerance * self.scale()
    }

    /// Stops the tips that are closed now, given the error of each K. Returns whether a tip that
    /// was moving is among them.
    pub(super) fn close_tips(&mut self, error: impl Fn(usize) -> f64) -> bool {
        // At the start, the tips that may grow count with the K_I that they have after their kinks.
        let is_closed =
            |index: usize, tip: &Tip| tip.k.re < if tip.moving { 0.0 } else { -error(index) };
        let k_i = |(index, tip): (usize, &Tip)| {
            if tip.is_live() && !is_closed(index, tip) { tip.rank() } else { tip.k.re }
        };
        let least = self.least_k_i(self.tips.iter().enumerate().map(k_i)) * (1.0 + 1e-9);
        let is_driven = |(index, tip): (usize, &Tip)| {
            tip.is_live()
                && !is_closed(index, tip)
                && (tip.moving || tip.rank() > error(index).max(1e-12 * self.scale()))
        };
        let any_driven = self.tips.iter().enumerate().any(is_driven);
        let (time, s, mut was_moving) = (self.time(), self.longest_path(), false);
        for (index, tip) in self.tips.iter_mut().enumerate() {
            let closed = is_closed(index, tip);
            if closed && !std::mem::replace(&mut tip.warned_closed, true) {
                self.warnings.push((Warning::ClosedTip { tip: tip.id, s }, time));
            }
            if tip.is_live() && (closed || !any_driven || tip.rank() < least) {
                was_moving |= std::mem::take(&mut tip.moving);
                tip.stop = Some((Stop::Closed, time));
            }
        }
        was_moving
    }

    /// Warns once if a tip that is held fixed leads within the step, as far as `until`.
    pub(super) fn check_held_tips(&mut self, solved: &Solved, until: f64) {
        if self.warnings.iter().any(|warning| matches!(warning.0, Warning::HeldTipLeads { .. })) {
            return;
        }
        let rank = |tip: usize, x: f64| {
            let k = solved.intensity(tip, x);
            if k.re < -self.closing_error() { 0.0 } else { Departure::of(k).k_i }
        };
        let best_held = |x: f64| {
            (0..self.tips.len())
                .filter(|&tip| !self.tips[tip].may_grow)
                .max_by(|&a, &b| rank(a, x).total_cmp(&rank(b, x)))
        };
        let margin = 1.0 + self.problem.tolerance.max(self.allowance);
        let leads = |x: f64| {
            best_held(x)
                .is_some_and(|held| self.live().all(|tip| rank(held, x) > margin * rank(tip, x)))
        };
        let first =
            if leads(0.0) { Some(0.0) } else { first_where(leads, leads).filter(|&x| x <= until) };
        if let Some((x, held)) = first.and_then(|x| Some((x, best_held(x)?))) {
            let lengths = solved
                .movers
                .iter()
                .map(|mover| self.tips[mover.tip].trail.length() + mover.motion.length(x));
            let s = lengths.fold(self.longest_path(), f64::max);
            self.warn(Warning::HeldTipLeads { tip: self.tips[held].id, s });
        }
    }
}

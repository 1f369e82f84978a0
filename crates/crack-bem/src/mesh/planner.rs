//! Splitting a crack until each panel meets its share of the error with a moderate order.
//!
//! On a panel the density's terms fall as ρ⁻ⁿ, where ρ is set by the nearest singularity. What is
//! left out enters K directly on a tip panel, damped on the next few, and squared everywhere else,
//! as in any Galerkin method.

use super::features::{Feature, Features, Sites};
use super::leg::{Leg, Span};
use crate::accuracy::Accuracy;
use crate::basis::{Basis, MAX_ORDER, decay_rate};
use crate::lanes::modulus;
use crate::panel::{Panel, Shape};
use elastic_core::{End, Piece, Point};

/// ln ρ below which a panel is split. Grading by 4 toward a singularity gives ρ = 3, just above.
const SLOWEST_DECAY: f64 = 1.06;
/// The same for a tip panel. Half of a lone straight crack has ρ = 5.83, just above.
const SLOWEST_TIP_DECAY: f64 = 1.72;
/// A panel that needs no more terms than this is kept however slowly they fall.
const FEW_TERMS: f64 = 4.0;
/// A panel that needs more terms than this is split, which leaves room for the extra ones.
const MANY_TERMS: f64 = 17.0;
/// Measured: the part of a panel's error that reaches the far end of the next panel.
const DAMPING: f64 = 0.05;
/// Measured: C in the error C·weight/p^(4λ) of a panel of order p that ends at a kink.
const KINK_ERROR: f64 = 0.1;
/// A panel may leave its chord by this many half-lengths: about 50° of a circle.
const LARGEST_BULGE: f64 = 0.13;
/// A curve that is not smooth after so many halvings is noisy, and more would never end.
const PATIENCE: usize = 7;
/// Spans narrower than this share of their piece carry no digit of any result.
const NARROWEST: f64 = 1e-14;

pub(crate) struct Planner<'a> {
    pub accuracy: Accuracy,
    pub tips: &'a Sites,
    pub features: &'a Features,
    /// Points where the stress is wanted.
    pub watched: Option<&'a Sites>,
}

/// The terms that a panel needs, and where it must be split instead.
#[derive(Debug, Default)]
struct Need {
    terms: f64,
    /// Whether trouble lies near the first end, near the middle, and near the last end.
    trouble: [bool; 3],
}

impl Need {
    /// Records a need for `terms` terms that fall at `rate`, for a singularity at the parameter `x`.
    fn add(&mut self, terms: f64, rate_is_slow: bool, x: f64) {
        self.terms = self.terms.max(terms);
        if terms > MANY_TERMS || (rate_is_slow && terms > FEW_TERMS) {
            self.trouble[usize::from(x > -0.55) + usize::from(x >= 0.55)] = true;
        }
    }

    /// The share of the length at which to split, if the panel must be split.
    fn split(&self) -> Option<f64> {
        match self.trouble {
            [false, false, false] => None,
            [true, false, false] => Some(0.25),
            [false, false, true] => Some(0.75),
            _ => Some(0.5),
        }
    }
}

/// The panels met on a walk from one tip into the crack.
struct Walk {
    /// Panels before the first one of this walk, counted from the tip.
    skipped: usize,
    panels: Vec<(Shape, Basis, usize)>,
}

impl Planner<'_> {
    /// The panels of a crack, from start to end. An end that is `open` will carry an extension,
    /// and is not a tip.
    pub(crate) fn crack(&self, crack: usize, pieces: &[Piece], open: [bool; 2]) -> Vec<Panel> {
        let leg = |index: usize, along| Leg::new(&pieces[index], pieces.get(index + 1), along);
        let mut walks = End::BOTH.map(|end| {
            let forward = end == End::Start;
            let mut walk =
                Walk { skipped: if open[end as usize] { 2 } else { 0 }, panels: Vec::new() };
            for step in 0..pieces.len() / 2 {
                let index = if forward { step } else { pieces.len() - 1 - step };
                self.cover(&leg(index, forward), Span::WHOLE, PATIENCE, &mut walk);
            }
            if !pieces.len().is_multiple_of(2) {
                self.cover(&leg(pieces.len() / 2, forward), Span::FIRST_HALF, PATIENCE, &mut walk);
            }
            walk
        });
        let hops = [walks[0].hops(), walks[1].hops()];
        self.raise_past_middle(&mut walks[0], hops[1]);
        self.raise_past_middle(&mut walks[1], hops[0]);
        let mut panels: Vec<Panel> = walks
            .into_iter()
            .zip(End::BOTH)
            .flat_map(|(walk, end)| walk.finish(crack, end))
            .collect();
        for (place, panel) in (0..).zip(&mut panels) {
            panel.place = place;
        }
        panels
    }

    /// The panels, in the crack's order, of a piece that points outward from the `end` of a crack
    /// whose own panels number `behind`.
    pub(crate) fn extension(
        &self,
        crack: usize,
        end: End,
        piece: &Piece,
        behind: usize,
    ) -> Vec<Panel> {
        let (leg, mut walk) =
            (Leg::new(piece, None, false), Walk { skipped: 0, panels: Vec::new() });
        // A tip panel longer than a third of the step could not see the step's own wiggles.
        for span in leg.split(Span::WHOLE, 1.0 / 3.0) {
            self.cover(&leg, span, PATIENCE, &mut walk);
        }
        let first = if end == End::Start { -(walk.panels.len() as i64) } else { behind as i64 };
        let mut panels = walk.finish(crack, end);
        for (place, panel) in (first..).zip(&mut panels) {
            panel.place = place;
        }
        panels
    }

    /// The last panels of a long walk may be fewer hops from the other tip, which is `beyond` panels
    /// past its end, than from their own.
    fn raise_past_middle(&self, walk: &mut Walk, beyond: usize) {
        let hops = (beyond..).zip((0..walk.hops()).rev()).take_while(|(other, own)| other < own);
        for ((shape, _, order), (hops, _)) in walk.panels.iter_mut().rev().zip(hops).take(4) {
            let chord = Shape::straight(shape.anchor, shape.at(-1.0), shape.at(1.0));
            *order = (*order).max(self.order(
                &self.need_of_singularities(&chord, None, self.allowed(hops)).0,
                Basis::Plain,
            ));
        }
    }

    /// The error of the density that would alone spoil K, on a panel `hops` panels from a tip.
    fn allowed(&self, hops: usize) -> f64 {
        self.accuracy.error / DAMPING.powi(hops.min(12) as i32)
    }

    fn order(&self, need: &Need, basis: Basis) -> usize {
        let least = if basis == Basis::Tip { 3.0 } else { 2.0 };
        (need.terms.clamp(least, MANY_TERMS).ceil() as usize + self.accuracy.extra).min(MAX_ORDER)
    }

    /// `patience` is the number of times that the curve alone may still split the span.
    fn cover(&self, leg: &Leg, span: Span, patience: usize, walk: &mut Walk) {
        let hops = walk.hops();
        let own_tip = (hops == 0).then(|| leg.origin());
        let allowed = self.allowed(hops);
        let mut shape = leg.chord(span);
        let (mut need, tip_distance) = self.need_of_singularities(&shape, own_tip, allowed);
        let (mut can_split, mut patience) = (span.width() > NARROWEST, patience);
        if (need.split().is_none() || !can_split)
            && let Some(curve) = leg.curve(span)
        {
            self.add_need_of_curve(&curve, allowed, tip_distance, &mut need);
            shape = curve;
            can_split &= patience > 0;
            patience = patience.saturating_sub(1);
        }
        match need.split().filter(|_| can_split) {
            Some(share) => {
                // A tip panel that shrinks toward its tip leaves a neighbour that needs no split.
                let share = if hops == 0 { share.min(0.5) } else { share };
                for part in leg.split(span, share) {
                    self.cover(leg, part, patience, walk);
                }
            }
            None => {
                let basis = if hops == 0 { Basis::Tip } else { Basis::Plain };
                walk.panels.push((shape, basis, self.order(&need, basis)));
            }
        }
    }

    /// Also gives the distance to the nearest tip, in half-lengths of the chord.
    fn need_of_singularities(
        &self,
        chord: &Shape,
        own_tip: Option<Point>,
        allowed: f64,
    ) -> (Need, f64) {
        let (error, length) = (self.accuracy.error, 2.0 * chord.radius);
        let center = chord.anchor + chord.center;
        let local = |z: Point| (z - chord.anchor - chord.center) / chord.powers[1];
        let rate_at = |x: Point| decay_rate(0.5 * (modulus(x - 1.0) + modulus(x + 1.0)));
        let slowest = if own_tip.is_some() { SLOWEST_TIP_DECAY } else { SLOWEST_DECAY };
        // The error of the density reaches a watched point directly, fading at this rate.
        let fading = self
            .watched
            .and_then(|sites| sites.nearest(center))
            .map(|z| decay_rate(modulus(local(z))));
        let terms = |weight: f64, amplitude: f64, rate: f64| {
            let size = 0.5 * weight.ln() - allowed.min(error.sqrt()).ln();
            let watched = fading.map_or(0.0, |fading| (amplitude / error).ln() / (rate + fading));
            (size.max(0.0) / rate).max(watched)
        };
        let mut need = Need::default();
        // Beyond some distance, even a tip would ask for nothing more.
        let matters = |need: &Need, x: Point| {
            let rate = decay_rate(modulus(x));
            need.trouble != [true; 3]
                && (rate < slowest || terms(1.0, 1.0, rate) > need.terms.max(2.0))
        };
        let mut tip_distance = if own_tip.is_some() { 1.0 } else { f64::INFINITY };
        for (tip, ()) in self.tips.around(center).filter(|site| Some(site.0) != own_tip) {
            let x = local(tip);
            tip_distance = tip_distance.min(modulus(x));
            if !matters(&need, x) {
                break;
            }
            need.add(terms(1.0, 1.0, rate_at(x)), rate_at(x) < slowest, x.re);
        }
        for (at, feature) in self.features.0.around(center) {
            let x = local(at);
            if !matters(&need, x) {
                break;
            }
            match feature {
                Feature::Neck { blur } => {
                    let rate = rate_at(Point::new(x.re, x.im.hypot(blur / chord.radius)));
                    need.add(terms(1.0, 1.0, rate), rate < slowest, x.re);
                }
                Feature::Kink(kink) if modulus(x - 1.0).min(modulus(x + 1.0)) < 1e-3 => {
                    // With the singularity at its end, a panel converges only algebraically.
                    let mut excess =
                        KINK_ERROR * kink.weight(length) / error.min(allowed * allowed);
                    if let Some(fading) = fading {
                        excess = excess.max(
                            (kink.amplitude(length) * (-FEW_TERMS * fading).exp() / error).powi(2),
                        );
                    }
                    need.add(excess.powf(0.25 / kink.exponent), true, x.re);
                }
                Feature::Kink(kink) => {
                    let rate = rate_at(x);
                    need.add(
                        terms(kink.weight(length), kink.amplitude(length), rate),
                        rate < slowest,
                        x.re,
                    );
                }
            }
        }
        (need, tip_distance)
    }

    /// The density is no smoother than the curve, and the polynomial must follow the curve.
    fn add_need_of_curve(&self, curve: &Shape, allowed: f64, tip_distance: f64, need: &mut Need) {
        let error = self.accuracy.error;
        // A wiggle far from the tips barely reaches them, but it does move the stress beside it.
        let watched = self
            .watched
            .is_some_and(|sites| sites.distance(curve.anchor + curve.center) < 4.0 * curve.radius);
        let (importance, allowed) =
            if watched { (1e3, error) } else { (tip_distance.max(1.0).powf(-1.5), allowed) };
        // A term of degree n in the position is about 2n times larger in the direction.
        let resolved = curve.degree_above(0.2 * allowed.min((error / importance).sqrt()));
        need.add(resolved as f64, false, 0.0);
        need.add(-allowed.min(error.sqrt()).ln() / curve.turning_rate().max(0.1), false, 0.0);
        if curve.bulge() > LARGEST_BULGE
            || curve.misfit() * importance > (0.01 * error).max(1e-13)
            || curve.misfit() > 1e-3
        {
            need.trouble[1] = true;
        }
    }
}

impl Walk {
    /// The panels between the tip and the next one.
    fn hops(&self) -> usize {
        self.skipped + self.panels.len()
    }

    /// The panels in the crack's order, for a walk that began at `end`.
    fn finish(self, crack: usize, end: End) -> Vec<Panel> {
        let forward = end == End::Start;
        let panel = |(shape, basis, order)| Panel { shape, basis, order, crack, place: 0, forward };
        let mut panels: Vec<Panel> = self.panels.into_iter().map(panel).collect();
        if !forward {
            panels.reverse();
        }
        panels
    }
}

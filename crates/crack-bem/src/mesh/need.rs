//! The model of the error: how many terms a panel needs, and whether it must be split instead.
//!
//! On a panel the density's terms fall as ρ⁻ⁿ, where ρ is set by the nearest singularity. What is
//! left out enters K directly on a tip panel, damped on the next few, and squared everywhere else,
//! as in any Galerkin method.

use super::features::{Feature, Features};
use super::sites::Sites;
use crate::accuracy::Accuracy;
use crate::basis::{MAX_ORDER, decay_rate};
use crate::lanes::modulus;
use crate::panel::Shape;
use elastic_core::Point;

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
/// Measured: C in the error C·weight/p^(4λ) of a panel of order p that ends at a corner.
const CORNER_ERROR: f64 = 0.1;
/// A panel may leave its chord by this many half-lengths: about 50° of a circle.
const LARGEST_BULGE: f64 = 0.13;

/// What the needs of all panels follow from.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ErrorModel<'a> {
    pub accuracy: Accuracy,
    pub tips: &'a Sites,
    pub features: &'a Features,
    /// Points where the stress is wanted.
    pub watched: Option<&'a Sites>,
}

/// The terms that a panel needs, and where it must be split instead.
#[derive(Debug, Default)]
pub(super) struct Need {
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
    pub(super) fn split(&self) -> Option<f64> {
        match self.trouble {
            [false, false, false] => None,
            [true, false, false] => Some(0.25),
            [false, false, true] => Some(0.75),
            _ => Some(0.5),
        }
    }
}

impl ErrorModel<'_> {
    /// The error of the density that would alone spoil K, on a panel `hops` panels from a tip.
    pub(super) fn allowed(&self, hops: usize) -> f64 {
        self.accuracy.error / DAMPING.powi(hops.min(12) as i32)
    }

    /// The terms for a `need`, of which there are at least `least` before the extra ones.
    pub(super) fn order(&self, need: &Need, least: f64) -> usize {
        (need.terms.clamp(least, MANY_TERMS).ceil() as usize + self.accuracy.extra).min(MAX_ORDER)
    }

    /// Also gives the distance to the nearest tip, in half-lengths of the chord.
    pub(super) fn need_of_singularities(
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
                Feature::Blurred { blur } => {
                    let rate = rate_at(Point::new(x.re, x.im.hypot(blur / chord.radius)));
                    need.add(terms(1.0, 1.0, rate), rate < slowest, x.re);
                }
                Feature::Corner(corner) if modulus(x - 1.0).min(modulus(x + 1.0)) < 1e-3 => {
                    // With the singularity at its end, a panel converges only algebraically.
                    let mut excess =
                        CORNER_ERROR * corner.weight(length) / error.min(allowed * allowed);
                    if let Some(fading) = fading {
                        excess = excess.max(
                            (corner.stress(length) * (-FEW_TERMS * fading).exp() / error).powi(2),
                        );
                    }
                    need.add(excess.powf(0.25 / corner.exponent), true, x.re);
                }
                Feature::Corner(corner) => {
                    let rate = rate_at(x);
                    need.add(
                        terms(corner.weight(length), corner.stress(length), rate),
                        rate < slowest,
                        x.re,
                    );
                }
            }
        }
        (need, tip_distance)
    }

    /// The density is no smoother than the curve, and the polynomial must follow the curve.
    pub(super) fn add_need_of_curve(
        &self,
        curve: &Shape,
        allowed: f64,
        tip_distance: f64,
        need: &mut Need,
    ) {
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

//! Keeping steps clear of other cracks, and noticing when a tip meets one.

use super::March;
use super::collocation::{Mover, Setback};
use crate::error::Warning;
use crate::path::Stop;
use crack_bem::staged::{Bodies, Extension};

/// A tip has met a crack within this share of the shorter one's initial length.
const MEETING: f64 = 1e-3;
/// A step keeps at least this share of the clearance with which it starts.
const KEPT: f64 = 0.3;
/// A step is at most this many clearances long, so that its nodes notice all that it passes.
const LONGEST: f64 = 2.5;

impl March<'_> {
    pub(super) fn bodies<'b>(&'b self, extensions: &'b [Extension]) -> Bodies<'b> {
        Bodies::new(&self.chains(), extensions)
    }

    /// The new pieces of `movers` as far as `x`.
    pub(super) fn extensions(&self, movers: &[Mover], x: f64) -> Vec<Extension> {
        movers
            .iter()
            .map(|mover| Extension {
                tip: self.tips[mover.tip].id,
                piece: mover.motion.piece_to(x),
            })
            .collect()
    }

    /// The distance from the point at `outward` of the last piece at `tip` to the nearest crack, or
    /// `radius` if that is less.
    pub(super) fn clearance(&self, bodies: &Bodies, tip: usize, outward: f64, radius: f64) -> f64 {
        bodies
            .near_tip(self.tips[tip].id, outward, radius)
            .map(|near| near.distance)
            .fold(radius, f64::min)
    }

    /// Refuses a step that would come too close to a crack. It walks along each new piece, never
    /// further than the distance that is known to be free. Returns the clearance of each mover
    /// before the step, out to where it no longer matters.
    pub(super) fn check_clear(&self, movers: &[Mover]) -> Result<Vec<f64>, Setback> {
        let before = self.bodies(&[]);
        let clearance =
            |mover: &Mover| self.clearance(&before, mover.tip, 1.0, 4.0 * mover.motion.length(1.0));
        let clearances: Vec<f64> = movers.iter().map(clearance).collect();
        let extensions = self.extensions(movers, 1.0);
        let bodies = self.bodies(&extensions);
        for (Mover { tip, motion, .. }, &clearance) in movers.iter().zip(&clearances) {
            let length = motion.length(1.0);
            if length > LONGEST * clearance {
                return Err(Setback::Shorten(motion.parameter_at(0.9 * LONGEST * clearance)));
            }
            let mut s =
                if length < KEPT * clearance { f64::INFINITY } else { 0.5 * clearance.min(length) };
            while s <= length {
                let x = motion.parameter_at(s);
                let free = self.clearance(&bodies, *tip, motion.along_piece(x), clearance);
                if free < KEPT * clearance {
                    return Err(Setback::Shorten(0.75));
                }
                s = if s < length { length.min(s + 0.7 * free) } else { f64::INFINITY };
            }
        }
        Ok(clearances)
    }

    /// A crack that `tip` has met, with distances allowed to be `margin` times the limit.
    pub(super) fn crack_met(&self, bodies: &Bodies, tip: usize, margin: f64) -> Option<usize> {
        let (id, lengths) = (self.tips[tip].id, &self.problem.lengths);
        let limit = |other: usize| margin * MEETING * lengths[id.crack].min(lengths[other]);
        bodies
            .near_tip(id, 1.0, limit(id.crack))
            .filter(|near| near.distance <= limit(near.crack))
            .map(|near| near.crack)
            .min()
    }

    /// Returns whether any did.
    pub(super) fn stop_tips_that_met(&mut self) -> bool {
        let bodies = self.bodies(&[]);
        // The margin lets the twin of a symmetric pair stop at the same moment.
        let met: Vec<_> = self
            .live()
            .filter_map(|tip| Some((tip, self.crack_met(&bodies, tip, 1.0 + 1e-7)?)))
            .collect();
        for &(tip, crack) in &met {
            self.tips[tip].stop = Some((Stop::MetCrack, self.time()));
            self.warn(Warning::MetCrack { tip: self.tips[tip].id, crack });
        }
        !met.is_empty()
    }
}

//! What is known of the motions over some stretch of an episode, from which steps are predicted.

use crate::clock::Clock;
use crate::history::{Step, Stride};
use crate::polynomial::Polynomial;

#[derive(Debug, Clone)]
pub(crate) struct Trend {
    pub clock: Clock,
    /// The parameter at which its step ended.
    pub until: f64,
    /// One for each front that moved, in their order.
    pub tracks: Vec<Track>,
}

/// The direction and the pace of one front.
#[derive(Debug, Clone)]
pub(crate) struct Track {
    pub front: usize,
    /// θ is this plus the turn.
    pub theta: f64,
    pub turn: Polynomial,
    pub pace: Polynomial,
}

impl Trend {
    pub(crate) fn of(step: &Step) -> Self {
        let track = |Stride { front, poses, motion, pace, .. }: &Stride| Track {
            front: *front,
            theta: poses[0].theta,
            turn: motion.turn.clone(),
            pace: pace.clone(),
        };
        Self {
            clock: step.clock,
            until: step.until,
            tracks: step.strides.iter().map(track).collect(),
        }
    }

    pub(crate) fn track(&self, front: usize) -> Option<&Track> {
        let found = self.tracks.binary_search_by_key(&front, |track| track.front);
        found.ok().map(|place| &self.tracks[place])
    }

    /// The root of the time at which its step ended.
    pub(crate) fn last_root(&self) -> f64 {
        self.clock.root_at(self.until)
    }
}

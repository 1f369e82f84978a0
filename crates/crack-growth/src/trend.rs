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
    pub courses: Vec<Course>,
}

/// The direction and the pace of one front.
#[derive(Debug, Clone)]
pub(crate) struct Course {
    pub front: usize,
    /// θ is this plus the turn.
    pub theta: f64,
    pub turn: Polynomial,
    pub pace: Polynomial,
}

impl Trend {
    pub(crate) fn of(step: &Step) -> Self {
        let course = |Stride { front, poses, motion, pace, .. }: &Stride| Course {
            front: *front,
            theta: poses[0].theta,
            turn: motion.turn.clone(),
            pace: pace.clone(),
        };
        Self {
            clock: step.clock,
            until: step.until,
            courses: step.strides.iter().map(course).collect(),
        }
    }

    pub(crate) fn course(&self, front: usize) -> Option<&Course> {
        let found = self.courses.binary_search_by_key(&front, |course| course.front);
        found.ok().map(|place| &self.courses[place])
    }

    /// The root of the time at which its step ended.
    pub(crate) fn last_root(&self) -> f64 {
        self.clock.root_at(self.until)
    }
}

//! When the iteration of a step is done, and when it has failed.

use crate::setback::Setback;

/// A step that needs more rounds is too long.
const MOST_ROUNDS: usize = 16;
/// An update of up to so many allowances ends the iteration if it leaves only the second number, or
/// if the solver's own noise keeps it from shrinking.
const LARGEST_LAST_UPDATE: f64 = 10.0;
const LEFT_OVER: f64 = 0.3;
/// A round gains little if it leaves this share of the last one's update.
const SLOW: f64 = 0.5;
/// The iteration has failed if so many rounds leave this share.
const HOPELESS: (usize, f64) = (4, 0.9);

/// The size of each round's update, in allowances.
#[derive(Debug, Default)]
pub(crate) struct Updates(Vec<f64>);

impl Updates {
    pub(crate) fn first(&self) -> f64 {
        self.0.first().copied().unwrap_or_default()
    }

    /// Whether the last round gained little. It is said of every other round at the most, so that
    /// a remedy has the time to act.
    pub(crate) fn is_slow(&self) -> bool {
        self.0.len().is_multiple_of(2)
            && matches!(self.0[..], [.., before, last] if last > SLOW * before)
    }

    /// Adds the next `size`, and tells whether the iteration is done, given the size that is
    /// `enough`. The last update is still applied, and leaves as much less as the one before did.
    pub(crate) fn is_done_after(&mut self, size: f64, enough: f64) -> Result<bool, Setback> {
        let earlier = |rounds: usize| self.0.len().checked_sub(rounds).map(|place| self.0[place]);
        let is_fast = earlier(1).is_some_and(|before| size * size / before <= LEFT_OVER * enough);
        let is_stalled = self.0.len() > 2 && earlier(2).is_some_and(|before| size > SLOW * before);
        let is_done =
            size <= enough || ((is_fast || is_stalled) && size <= LARGEST_LAST_UPDATE * enough);
        let is_hopeless = self.0.len() > HOPELESS.0
            && earlier(HOPELESS.0).is_some_and(|before| size > self.0[1].min(HOPELESS.1 * before));
        let has_failed = is_hopeless || !size.is_finite() || self.0.len() >= MOST_ROUNDS;
        self.0.push(size);
        if has_failed && !is_done { Err(Setback::Shorten(0.5)) } else { Ok(is_done) }
    }
}

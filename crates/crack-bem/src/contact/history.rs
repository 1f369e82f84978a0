//! How far an iteration is from its end, by the changes that its sweeps have made.

const MOST_SWEEPS: usize = 600;
/// An iteration has stalled if so many sweeps do not halve its change.
const PATIENCE: usize = 60;
/// The rate of convergence is the slower of those over so many sweeps.
const WINDOWS: [usize; 2] = [2, 10];

#[derive(Debug)]
pub(super) struct History {
    /// Relative to the scale of K.
    changes: Vec<f64>,
    /// The most by which a result has moved, over the change of the sweep before. A soft motion
    /// that several parts share barely shows in one sweep, so this is handed from mesh to mesh.
    pub magnification: f64,
}

impl History {
    pub(super) fn new(magnification: f64) -> Self {
        Self { changes: Vec::new(), magnification: magnification.max(1.0) }
    }

    pub(super) fn sweeps(&self) -> usize {
        self.changes.len()
    }

    /// Records a sweep's `change`, and how far the result has `moved` since the one before.
    pub(super) fn record(&mut self, change: f64, moved: f64) {
        // A move that made things worse was a failed trial, and tells nothing about the error.
        if let Some(&before) = self.changes.last().filter(|&&before| change < before) {
            self.magnification = self.magnification.max(moved / before).min(PATIENCE as f64);
        }
        self.changes.push(change);
    }

    /// The error after the last sweep: the sum of the changes to come at the recent rate.
    pub(super) fn error(&self) -> f64 {
        let Some((&last, earlier)) = self.changes.split_last() else { return f64::INFINITY };
        let rate = |window: usize| match earlier.len().checked_sub(window.min(earlier.len()).max(2))
        {
            Some(first) => (earlier[first] / last).ln() / (earlier.len() - first) as f64,
            None => 0.0,
        };
        let [short, long] = WINDOWS.map(|window| rate(window).max(1.0 / PATIENCE as f64));
        last * self.magnification.max(1.0 / short.min(long))
    }

    pub(super) fn has_stalled(&self) -> bool {
        let (earlier, recent) = self.changes.split_at(self.sweeps().saturating_sub(PATIENCE));
        let least = |changes: &[f64]| changes.iter().copied().fold(f64::INFINITY, f64::min);
        // A sweep that the mixing will refuse is not the one to end with.
        let is_good = recent.last().is_some_and(|&last| last < 2.0 * least(recent));
        self.sweeps() >= MOST_SWEEPS || (is_good && least(recent) > 0.5 * least(earlier))
    }
}

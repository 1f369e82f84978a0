//! The smallest eigenvalue of the preconditioned matrix, from the steps of conjugate gradients.

/// Lanczos's tridiagonal matrix, and a bound on its smallest eigenvalue that is within a factor 2.
#[derive(Debug)]
pub(super) struct Spectrum {
    /// Each row's diagonal entry, and the square of the entry before it.
    rows: Vec<(f64, f64)>,
    last_step: f64,
    /// The error of an iterate exceeds its next correction by up to the inverse of this.
    pub softest: f64,
}

impl Spectrum {
    pub(super) fn new(softest: f64) -> Self {
        Self { rows: Vec::new(), last_step: 1.0, softest }
    }

    /// Records an iteration that kept the share `kept` of the last direction and took this `step`.
    pub(super) fn record(&mut self, kept: f64, step: f64) {
        self.rows.push((1.0 / step + kept / self.last_step, kept / self.last_step.powi(2)));
        self.last_step = step;
        while self.softest > f64::EPSILON && !self.is_above(self.softest) {
            self.softest *= 0.5;
        }
    }

    /// Whether all eigenvalues exceed `shift`, by the signs of the pivots.
    fn is_above(&self, shift: f64) -> bool {
        let mut pivot = 1.0;
        self.rows.iter().all(|(diagonal, square)| {
            pivot = diagonal - shift - square / pivot;
            pivot > 0.0
        })
    }
}

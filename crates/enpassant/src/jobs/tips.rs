//! The job `tips`.

use super::failure::Outcome;
use super::listener::{Listener, warn_of_each, watched};
use super::subject::Subject;
use super::values::tolerance;
use crate::Report;
use std::sync::Arc;

impl Subject {
    /// The field near every tip, the reactions, and the zones of contact.
    pub fn tips(&self, tol: f64, listener: &Arc<dyn Listener>) -> Outcome<Report> {
        let tolerance = tolerance(tol)?;
        let tips = watched(&self.plate, "solving", listener).tips(tolerance);
        let tips = tips.map_err(|cause| self.refuse(cause))?;
        warn_of_each(listener, &tips.warnings);
        Ok(self.finished(Report::of_tips(&self.plate, tips), tolerance))
    }
}

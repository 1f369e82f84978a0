//! The warnings of a growth, in the words of the command.

use super::listener::{Listener, warn_in_brief, warn_of_each, watched};
use super::subject::Subject;
use crate::{Grown, Growth, GrowthWarning};
use std::sync::Arc;

impl Subject {
    /// Gives the warnings of a growth, each with the ids of the cracks that it names.
    pub(super) fn warn_of(&self, growth: &Growth, listener: &Arc<dyn Listener>) {
        warn_in_brief(listener, &growth.warnings, |warning| {
            let mut message = warning.to_string();
            if matches!(warning, GrowthWarning::ClosedTip { .. }) && !self.plate.has_contact() {
                message.push_str("; --friction models contact");
            }
            self.with_ids(message, cracks_in(warning))
        });
    }

    /// Warns of faces that overlap at the end of a growth or else at its start. Growth itself looks
    /// only at the tips, so this takes rough solves. A closed tip has said as much already.
    pub(super) fn warn_of_overlaps(&self, grown: &Grown, listener: &Arc<dyn Listener>) {
        let is_closed = |warning: &_| matches!(warning, GrowthWarning::ClosedTip { .. });
        let all_in_contact = self.plate.setup.friction.is_some();
        if all_in_contact || grown.was_interrupted() || grown.growth.warnings.iter().any(is_closed)
        {
            return;
        }
        for plate in [&grown.plate, &self.plate] {
            let Ok(sketch) = watched(plate, "checking the faces", listener).sketch() else {
                return;
            };
            if !sketch.overlaps.is_empty() {
                let warnings = plate.overlap_warnings(std::iter::empty(), &sketch.overlaps);
                return warn_of_each(listener, &warnings);
            }
        }
    }
}

fn cracks_in(warning: &GrowthWarning) -> Vec<usize> {
    match *warning {
        GrowthWarning::ClosedTip { tip, .. }
        | GrowthWarning::HeldTipLeads { tip, .. }
        | GrowthWarning::Unresolved { tip, .. } => vec![tip.crack],
        GrowthWarning::MetCrack { tip, crack, .. } => vec![tip.crack, crack],
        GrowthWarning::UnstableTie { first, second, .. } => vec![first.crack, second.crack],
        GrowthWarning::SlipReverses { crack, .. } => vec![crack],
        _ => Vec::new(),
    }
}

//! What a job says while it runs.

use crate::Plate;
use std::fmt::Display;
use std::mem::discriminant;
use std::ops::ControlFlow;
use std::sync::Arc;

/// Of warnings of one kind, this many are given and the rest are counted.
const GIVEN_OF_A_KIND: usize = 3;

/// Hears the notes, the warnings and the progress of a job.
pub trait Listener: Send + Sync {
    /// Hears how the input was read or changed.
    fn note(&self, message: &str);

    /// Hears what casts doubt on the input or on the result.
    fn warn(&self, message: &str);

    /// Hears what the job is doing and, if that is known, the part of it that is done. Any thread
    /// may call this. A break cancels the job.
    fn progress(&self, doing: &'static str, done: Option<f64>) -> ControlFlow<()>;
}

/// `plate`, with jobs that report to `listener`.
pub(super) fn watched(plate: &Plate, doing: &'static str, listener: &Arc<dyn Listener>) -> Plate {
    let listener = Arc::clone(listener);
    // A job that is cancelled already will hear so again at its first report.
    _ = listener.progress(doing, Some(0.0));
    plate.on_progress(move |done| listener.progress(doing, Some(done)))
}

pub(super) fn warn_of_each(listener: &Arc<dyn Listener>, warnings: &[impl Display]) {
    warnings.iter().for_each(|warning| listener.warn(&warning.to_string()));
}

/// Warns of the first few of each variant of an enum, and says how many more there are.
pub(super) fn warn_in_brief<W>(
    listener: &Arc<dyn Listener>,
    warnings: &[W],
    word: impl Fn(&W) -> String,
) {
    let mut kinds: Vec<Vec<&W>> = Vec::new();
    for warning in warnings {
        match kinds.iter_mut().find(|kind| discriminant(kind[0]) == discriminant(warning)) {
            Some(kind) => kind.push(warning),
            None => kinds.push(vec![warning]),
        }
    }
    for kind in kinds {
        let given = if kind.len() > GIVEN_OF_A_KIND + 1 { GIVEN_OF_A_KIND } else { kind.len() };
        kind[..given].iter().for_each(|warning| listener.warn(&word(warning)));
        if kind.len() > given {
            listener.warn(&format!("and {} more warnings like the last", kind.len() - given));
        }
    }
}

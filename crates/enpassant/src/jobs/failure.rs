//! How a job ends, if not with a result that keeps its tolerance.

use crate::{Report, Status};
use std::fmt::Display;

/// Why the exit code is not 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Failure {
    /// A file could not be written, or `--fail-above` was exceeded.
    Failed(String),
    /// The input is wrong.
    BadInput(String),
    /// The input is sound, but the tolerance was not reached.
    Unresolved(String),
    /// The listener cancelled the job.
    Interrupted(String),
}

/// The result of a job, or why there is none.
pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn bad(cause: impl Display) -> Self {
        Self::BadInput(cause.to_string())
    }

    /// A job was cancelled before it had anything to show.
    pub(crate) fn interrupted() -> Self {
        Self::Interrupted("interrupted before there was a result".into())
    }

    /// The command's exit code.
    pub fn code(&self) -> u8 {
        match self {
            Self::Failed(_) => 1,
            Self::BadInput(_) => 2,
            Self::Unresolved(_) => 3,
            Self::Interrupted(_) => 130,
        }
    }

    /// The cause, in a sentence.
    pub fn message(&self) -> &str {
        let (Self::Failed(message)
        | Self::BadInput(message)
        | Self::Unresolved(message)
        | Self::Interrupted(message)) = self;
        message
    }
}

/// Whatever the library and the readers refuse is bad input.
impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::bad(error)
    }
}

/// Blames `flag` for whatever refuses its value.
pub(super) fn of_flag<T, E: Display>(flag: &str, checked: Result<T, E>) -> Outcome<T> {
    checked.map_err(|cause| Failure::bad(format!("{flag}: {cause}")))
}

/// Fails if the job of `report` was interrupted, or missed its tolerance.
pub fn verdict(report: &Report) -> Outcome {
    const BEST: &str = "the result given is the best that was found";
    if report.was_interrupted() {
        Err(Failure::Interrupted(format!("interrupted; {BEST}")))
    } else if report.status() == Status::Converged {
        Ok(())
    } else {
        Err(Failure::Unresolved(format!("the tolerance was not reached; {BEST}")))
    }
}

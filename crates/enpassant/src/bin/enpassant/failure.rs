//! How a run ends.

use enpassant::Status;
use std::fmt::Display;

/// Why the exit code is not 0.
#[derive(Debug)]
pub(crate) enum Failure {
    /// A file could not be written, or `--fail-above` was exceeded.
    Failed(String),
    /// The input is wrong. Nothing has been written.
    BadInput(String),
    /// The tolerance was not reached. The best result, if there is any, has been printed.
    Unresolved(String),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn bad(cause: impl Display) -> Self {
        Self::BadInput(cause.to_string())
    }

    pub(crate) fn unless_converged(status: Status) -> Outcome {
        let message = "the tolerance was not reached; the result given is the best that was found";
        if status == Status::Converged { Ok(()) } else { Err(Self::Unresolved(message.into())) }
    }

    pub(crate) fn code(&self) -> u8 {
        match self {
            Self::Failed(_) => 1,
            Self::BadInput(_) => 2,
            Self::Unresolved(_) => 3,
        }
    }

    pub(crate) fn message(&self) -> &str {
        let (Self::Failed(message) | Self::BadInput(message) | Self::Unresolved(message)) = self;
        message
    }
}

/// Whatever the library and the readers refuse is bad input.
impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::bad(error)
    }
}

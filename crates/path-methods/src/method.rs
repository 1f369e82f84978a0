//! Choosing a method and running it.

use crate::{NoAnswer, PathConstants, Setup, Warning, brackets, inner_solution, method_i, warning};
use elastic_core::Williams;
use num_complex::Complex64;
use std::fmt;

/// One of the paper's methods.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The exact close field, and the traction that each extension puts on the other.
    I,
    /// The exact close field alone, in closed form.
    II,
    /// Method II with k_II and b_II from the paper's closed form for the matched solution.
    III,
    /// Method II with k_II and b_II from really solving the paper's matching conditions.
    IIIMatched,
    /// Method II with the leading terms of k_II and b_II for distant cracks.
    IIIAsymptotic,
}

impl Method {
    /// Every method, in the paper's order.
    pub const ALL: [Self; 5] =
        [Self::I, Self::II, Self::III, Self::IIIMatched, Self::IIIAsymptotic];

    /// The name in flags, files and JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::I => "I",
            Self::II => "II",
            Self::III => "III",
            Self::IIIMatched => "III-matched",
            Self::IIIAsymptotic => "III-asymptotic",
        }
    }

    /// Whether [`predict`] reads the tip's Williams coefficients. The forms of Method III do not.
    pub const fn uses_close_field(self) -> bool {
        matches!(self, Self::I | Self::II)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The path that a method predicts.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// α, β and γ.
    pub constants: PathConstants,
    /// The assumptions of the method that do not hold here.
    pub warnings: Vec<Warning>,
}

/// The path by one method. `tip` holds the Williams coefficients of the left crack's inner tip
/// before it grows, and matters only if the method [uses them](Method::uses_close_field).
pub fn predict(method: Method, setup: &Setup, tip: &Williams) -> Result<Prediction, NoAnswer> {
    let constants = match method {
        Method::I => method_i(setup, tip)?.constants,
        Method::II => brackets::solve(tip, Complex64::ZERO)?,
        _ => brackets::solve(&inner_solution(method, setup)?.williams, Complex64::ZERO)?,
    };
    Ok(Prediction { constants, warnings: warning::check(method, setup, &constants) })
}

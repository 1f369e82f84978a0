//! Running one method.

use crate::{
    Method, NoAnswer, PathConstants, Setup, Warning, brackets, inner_solution, method_i, warning,
};
use elastic_core::Williams;
use num_complex::Complex64;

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

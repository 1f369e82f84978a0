//! The three methods of Ghelichi and Kamrin (*Modeling growth paths of interacting crack pairs in
//! elastic media*, arXiv:1409.0601) for the paths of an en-passant pair.
//!
//! Each gives the constants of the path λ(x) = αx + βx^(3/2) + γx² of the left crack's inner tip.
//! Methods I and II start from that tip's Williams coefficients, which any solver may supply.
//! Method III needs only the geometry. Misprints in the paper's formulas are corrected.
//!
//! ```
//! use elastic_core::{Load, Pair, Williams};
//! use path_methods::{Method, Setup};
//!
//! let setup = Setup::new(&Pair::new(5.0, 6.0, 1.0)?, &Load::tension(1.0), 0.1)?;
//! let tip = Williams::new(1.785_050, -0.009_983_6, -1.013_696, 1.336_605, -0.015_807);
//! let path = path_methods::predict(Method::II, &setup, &tip)?.constants;
//! assert!((path.alpha - 0.011_186).abs() < 1e-6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod accuracy;
mod brackets;
mod constants;
mod error;
mod extension_field;
mod matching;
mod method;
mod mirror;
mod neutral;
mod outer;
mod prediction;
mod setup;
mod traction;
mod warning;

pub use accuracy::{Accuracy, best_accuracy, criterion, inner_error_estimate};
pub use constants::{PathConstants, Tendency};
pub use error::{NoAnswer, SetupError};
pub use matching::{InnerSolution, inner_solution};
pub use method::Method;
pub use mirror::{Extension, MirrorTerm, extend, method_i};
pub use neutral::neutral_offset;
pub use outer::OuterSolution;
pub use prediction::{Prediction, predict};
pub use setup::Setup;
pub use warning::Warning;

//! One file for each kind of result: its records, its table and its figure.

mod common;
mod comparison;
mod field;
mod growth;
mod growth_figure;
mod opening;
mod paths;
mod sweep;
mod tips;
#[cfg(feature = "cli")]
mod unstarted;

pub use comparison::NamedTrace;
pub use field::{Component, FieldPoints};

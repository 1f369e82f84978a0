//! Cutting cracks into panels and choosing their orders, from a model of the error.

mod features;
mod leg;
mod planner;

pub(crate) use features::{Features, Sites};
pub(crate) use planner::Planner;

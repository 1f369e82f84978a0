//! Cutting the edges of a graph into panels and choosing their orders, from a model of the error.

mod chains;
mod corner;
mod features;
mod need;
mod neighbours;
mod planner;
mod sites;
mod track;
mod walls;

pub(crate) use corner::{corner_stress, is_singular, outward};
pub(crate) use features::{Features, free_ends};
pub(crate) use need::ErrorModel;
pub(crate) use neighbours::Neighbours;
pub(crate) use planner::Planner;
pub(crate) use sites::Sites;
pub(crate) use walls::{disturbance_traction, with_forces};

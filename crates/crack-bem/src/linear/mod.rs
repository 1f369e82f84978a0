//! Solving for the unknowns: by one dense factor, or by conjugate gradients with a hierarchical one.

mod assembly;
mod coarse;
mod direct;
mod gauges;
mod gradients;
mod hierarchy;
mod memory;
mod operator;
mod route;
mod skeleton;
mod spectrum;

pub(crate) use assembly::{Assembler, Assembly};
pub(crate) use direct::{Direct, whole_matrix};
pub(crate) use gradients::{Equations, Gradients};
pub(crate) use memory::check as check_memory;
pub(crate) use operator::{Near, Operator};
pub(crate) use route::{Effort, Preconditioned, System};

//! Solving for the density: by one dense factor, or by conjugate gradients over many.

mod assembly;
mod block;
mod gradients;
mod groups;
mod iteration;
mod load;
mod long_cracks;
mod partition;
mod spectrum;

pub(crate) use assembly::Assembly;
pub(crate) use block::{Block, Factor};
pub(crate) use gradients::Effort;
pub(crate) use iteration::Iteration;
pub(crate) use load::load_forces;
pub(crate) use partition::{Part, Partition};

/// The cracks are so close that rounding hides the ligament between them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Singular;

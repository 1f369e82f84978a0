//! Solving for the density: by one dense factor, or by conjugate gradients over many.

mod assembly;
mod block;
mod gradients;
mod load;
mod long_cracks;
mod partition;

pub(crate) use assembly::Assembly;
pub(crate) use block::{Block, Factor};
pub(crate) use gradients::Gradients;
pub(crate) use load::load_forces;
pub(crate) use partition::{Part, Partition};

/// The cracks are so close that rounding hides the ligament between them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Singular;

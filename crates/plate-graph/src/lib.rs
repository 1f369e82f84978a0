//! The cracks and boundaries of an elastic plate as one planar graph.
//!
//! This crate serves its siblings in the enpassant workspace. Its hidden items may change in any
//! release: describe a problem with `enpassant::Plate` instead.

mod condition;
mod graph;

#[doc(hidden)]
pub use condition::{Condition, Faces, Traction, Wall};
#[doc(hidden)]
pub use graph::{Arm, Edge, FreeEnd, Graph, Region, RigidMotion, Vertex};

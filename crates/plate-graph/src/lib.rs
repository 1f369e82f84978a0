//! The cracks and boundaries of an elastic plate as one planar graph.
//!
//! This crate serves its siblings in the enpassant workspace. Its hidden items may change in any
//! release: describe a problem with `enpassant::Plate` instead.

mod balance;
mod build;
mod condition;
mod course;
mod edit;
mod entry;
mod error;
mod geometry;
mod graph;
mod limits;
mod notice;
mod parts;
mod places;
mod regions;
mod separate;
mod setup;

pub use entry::{CrackName, Entry};
pub use error::{Imbalance, SetupError};
pub use limits::{MAX_CRACKS, MAX_FRICTION, MAX_HOLES, MAX_PIECES, MAX_SIDES};
pub use notice::Notice;
pub use parts::{Corner, Force, Hole, PlateEdge, Shape, Side, Stretch};

#[doc(hidden)]
pub use condition::{Condition, Faces, Traction, Wall};
#[doc(hidden)]
pub use graph::{Arm, Edge, EdgePoint, FreeEnd, Graph, Leg, Region, RigidMotion, Vertex};
#[doc(hidden)]
pub use setup::{CrackKeys, Setup};
#[doc(hidden)]
pub use {
    course::CrackPoint,
    edit::{Joined, Target},
    places::Places,
};

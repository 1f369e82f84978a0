//! Error-controlled boundary elements for straight, kinked and curved cracks.
//!
//! Give any separate cracks in an infinite plate, a load and a tolerance. The solver meshes the
//! cracks itself, solves at two or more resolutions, and returns the finest result with its error.
//!
//! ```
//! use elastic_core::{Crack, Load, Tolerance};
//!
//! let crack = Crack::polyline(&[[-1.0, 0.0], [1.0, 0.0]])?;
//! let solution = crack_bem::solve(&[crack], &Load::tension(1.0), Tolerance::new(1e-9)?)?;
//! assert!((solution.tips[0].williams.k_i - std::f64::consts::PI.sqrt()).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod accuracy;
mod basis;
mod contact;
mod dense;
mod density;
mod displacement;
mod error;
mod field;
mod integrals;
mod lanes;
mod linear;
mod mesh;
mod multipole;
mod opening;
mod panel;
mod probes;
mod reactions;
mod refine;
mod report;
mod scales;
mod separate;
mod softness;
mod solve;
mod space;
mod stage;
mod tips;
mod tree;
mod watch;

pub use error::{MAX_CRACKS, MAX_PIECES, SolveError, check};
pub use field::{Field, Sample};
pub use report::{Warning, Work};
pub use separate::{Opening, Openings, Solution, field, opening, solve, solve_with_progress};

/// The solver on a whole graph, which `enpassant::Plate` offers to users. It may change in any
/// release.
#[doc(hidden)]
pub mod on_graph {
    pub use crate::field::{GraphField, field};
    pub use crate::opening::{FaceJump, GraphOpenings, opening};
    pub use crate::report::{FaceState, Zone};
    pub use crate::solve::{GraphTips, tips};
    pub use crate::watch::Progress;
    pub use plate_graph::EdgePoint;
}

/// What `crack-growth` needs to solve many nearly equal problems. It is not for other users, and
/// may change in any release.
#[doc(hidden)]
pub mod staged {
    pub use crate::stage::{Extension, Forecast, Snapshot, Solver, Stage};
}

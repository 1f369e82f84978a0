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
mod bodies;
mod cut;
mod error;
mod field;
mod integrals;
mod jumps;
mod lanes;
mod layout;
mod linear;
mod mesh;
mod multipole;
mod opening;
mod panel;
mod refine;
mod solve;
mod stage;
mod tips;

pub use error::{MAX_CRACKS, MAX_PIECES, SolveError, check};
pub use field::{Field, Sample, field};
pub use opening::{Opening, Openings, opening};
pub use solve::{Solution, Warning, Work, solve, solve_with_progress};

/// What `crack-growth` needs to solve many nearly equal problems. It is not for other users, and
/// may change in any release.
#[doc(hidden)]
pub mod staged {
    pub use crate::bodies::{Bodies, Extension, Neighbour};
    pub use crate::cut::Cut;
    pub use crate::stage::{Forecast, Stage};
}

//! The exact stress field of an en-passant pair, or of a few straight cracks of any length and
//! direction, as a Laurent series about each crack.
//!
//! The solver picks its own number of terms and reports its error. The plate is infinite, and any
//! consistent units serve.
//!
//! ```
//! use elastic_core::{Load, Pair, Tolerance};
//!
//! let pair = Pair::new(5.0, 6.0, 1.0)?;
//! let solution = exact_pair::solve_pair(&pair, &Load::tension(1.0), Tolerance::new(1e-10)?)?;
//! let inner = solution.tips[Pair::INNER_TIPS[0].index()];
//! assert!((inner.williams.k_ii + 0.009_983_644_18).abs() < 1e-10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod refine;
mod series;
mod solution;
mod system;

pub use error::{MAX_CRACKS, SolveError};
pub use solution::{Solution, WilliamsTerm};

use elastic_core::{Crack, Load, Pair, Piece, Point, Slit, Tolerance};
use system::System;

/// Solves the pair under any load. Its point symmetry halves the unknowns of [`solve`].
///
/// The tolerance is relative to the largest K, or to σ√(πa) if every K is near zero.
pub fn solve_pair(pair: &Pair, load: &Load, tolerance: Tolerance) -> Result<Solution, SolveError> {
    load.check()?;
    let length = Point::from(2.0 * pair.half_length());
    let left = Slit::new(-length, Point::ZERO);
    let right = Slit::new(Point::ZERO, length).shifted(pair.separation());
    refine::converge(&System::symmetric([left, right], *load), tolerance)
}

/// Solves up to [`MAX_CRACKS`] separate cracks, each of which is one straight segment.
///
/// The tolerance is relative to the largest K, or to σ√(πa) of the longest crack if every K is
/// near zero.
pub fn solve(cracks: &[Crack], load: &Load, tolerance: Tolerance) -> Result<Solution, SolveError> {
    load.check()?;
    if !(1..=MAX_CRACKS).contains(&cracks.len()) {
        return Err(SolveError::CrackCount { count: cracks.len() });
    }
    let slits = cracks.iter().enumerate().map(|(crack, shape)| match shape.pieces() {
        [Piece::Segment { from, to }] => Ok(Slit::new(*from, *to)),
        _ => Err(SolveError::NotStraight { crack }),
    });
    let slits = slits.collect::<Result<_, _>>()?;
    elastic_core::check_separate(cracks)?;
    refine::converge(&System::general(slits, *load), tolerance)
}

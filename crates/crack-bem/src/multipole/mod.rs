//! Fast multipole sums of the field of dislocations and line forces.
//!
//! With d = z − z′, the sums f = Σ β·ln d and g = Σ [σ·β̄·ln d + conj(z′ − c)·β/d] are analytic. They
//! are Muskhelishvili's two potentials, with σ = 1 for dislocations and σ = −κ for line forces. The
//! field works on a source of either kind through −½·[σ·f + conj(g − conj(z − c)·f′)], for any
//! centre c. Both sums are expanded in series about the centres of a binary tree.

mod columns;
mod evaluation;
mod far_field;
mod passes;
mod series;

pub(crate) use columns::Moments;
pub(crate) use evaluation::{Sources, Sums};
pub(crate) use far_field::{Arriving, FarField, Gathered, Passes};
pub(crate) use series::{RATIO, Truncation};

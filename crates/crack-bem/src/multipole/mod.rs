//! Fast multipole sums of the dislocations' field.
//!
//! With d = z − z′, the sums f = Σ β·ln d and g = Σ [β̄·ln d + conj(z′ − c)·β/d] are analytic, and
//! the resultant is conj U = −½·[conj f + g − conj(z − c)·f′] for any centre c. They are the two
//! Muskhelishvili potentials. Both are expanded in series about the centres of a binary tree.

mod coupling;
mod evaluation;
mod series;
mod tree;

pub(crate) use coupling::Coupling;
pub(crate) use evaluation::{Sources, Sums};

//! Loads, stresses, crack curves and tip fields of plane elasticity.
//!
//! The plate is isotropic and linear elastic. Any consistent units serve, tension is
//! positive, and angles are in radians, anticlockwise from the +x axis.
//!
//! ```
//! use elastic_core::{End, Pair};
//!
//! let [_, right] = Pair::new(2.0, 3.2, 1.0)?.cracks();
//! let inner = right.tip(End::Start);
//! assert_eq!((inner.origin.re, inner.origin.im), (2.0, 3.2));
//! # Ok::<(), elastic_core::InputError>(())
//! ```

mod crack;
mod curve;
mod error;
mod griffith;
mod load;
mod material;
mod nearest;
mod pair;
mod piece;
mod point;
mod potentials;
mod root;
mod scale;
mod separation;
mod slit;
mod stress;
mod tip;
mod tolerance;
mod traction;
mod williams;

pub use crack::Crack;
pub use curve::Curve;
pub use error::InputError;
pub use griffith::Griffith;
pub use load::Load;
pub use material::{Material, Plane};
pub use pair::Pair;
pub use piece::Piece;
pub use point::Point;
pub use potentials::Potentials;
#[doc(hidden)]
pub use root::rising_root;
pub use separation::{Contact, ContactKind, Contacts, check_separate};
#[doc(hidden)]
pub use separation::{are_separate, close_pieces};
pub use slit::{Slit, SlitPoint};
pub use stress::Stress;
pub use tip::{End, Tip, TipFrame, TipId};
pub use tolerance::{Status, Tolerance};
pub use williams::Williams;

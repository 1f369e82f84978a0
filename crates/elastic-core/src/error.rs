//! What can be wrong with a single load, length, material or crack.

/// A value that describes no elastic problem.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// A value is infinite or not a number.
    #[error("{name} must be a finite number")]
    NotFinite {
        /// The quantity, as case files and JSON name it.
        name: &'static str,
    },
    /// A length or a modulus is zero or negative.
    #[error("{name} must be positive, but is {value}")]
    NotPositive {
        /// The quantity, as case files and JSON name it.
        name: &'static str,
        /// The value given.
        value: f64,
    },
    /// A value lies outside the range that the product supports.
    #[error("{name} must lie between {least:?} and {most:?}, but is {value:?}")]
    OutOfRange {
        /// The quantity, as case files and JSON name it.
        name: &'static str,
        /// The value given.
        value: f64,
        /// The lower end of the range.
        least: f64,
        /// The upper end of the range.
        most: f64,
    },
    /// The two cracks of a pair lie on one line and share a point.
    #[error(
        "with gap {gap} and offset {offset} the two cracks touch or overlap on one line; \
         give a positive gap or an offset"
    )]
    PairTouches {
        /// The gap H, a length.
        gap: f64,
        /// The offset S, a length.
        offset: f64,
    },
    /// A crack has no length.
    #[error("a crack needs at least two different points")]
    TooFewPoints,
    /// An arc sweeps no angle, or closes on itself.
    #[error("an arc must sweep more than 0 and less than 360 degrees, but sweeps {degrees}")]
    ArcSweep {
        /// The angle swept, in degrees.
        degrees: f64,
    },
    /// A piece of a crack does not start where the one before it ends.
    #[error("piece {piece} of the crack does not start where the piece before it ends")]
    Disjoint {
        /// The index of the piece, from 0.
        piece: usize,
    },
    /// A function given as a smooth curve has a corner, a jump or a standstill.
    #[error("the curve is not smooth near the parameter {at}; give each smooth part on its own")]
    NotSmooth {
        /// The parameter, from 0 to 1.
        at: f64,
    },
}

/// The largest magnitude of an input. Products of a few such values still fit a double.
const LARGEST: f64 = 1e60;
const SMALLEST: f64 = 1e-60;

impl InputError {
    /// Passes `value` if it is finite and at most 1e60 in magnitude.
    pub fn finite(name: &'static str, value: f64) -> Result<f64, Self> {
        if !value.is_finite() {
            return Err(Self::NotFinite { name });
        }
        Self::within(name, value, -LARGEST, LARGEST)
    }

    /// Passes `value` if it lies between 1e-60 and 1e60.
    pub fn positive(name: &'static str, value: f64) -> Result<f64, Self> {
        if Self::finite(name, value)? <= 0.0 {
            return Err(Self::NotPositive { name, value });
        }
        Self::within(name, value, SMALLEST, LARGEST)
    }

    pub(crate) fn within(
        name: &'static str,
        value: f64,
        least: f64,
        most: f64,
    ) -> Result<f64, Self> {
        if (least..=most).contains(&value) {
            Ok(value)
        } else {
            Err(Self::OutOfRange { name, value, least, most })
        }
    }
}

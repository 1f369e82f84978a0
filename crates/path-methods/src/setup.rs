//! The problem that the methods solve.

use crate::SetupError;
use elastic_core::{Griffith, InputError, Load, Pair};

/// A pair under σx and σy whose inner tips both advance by a length L_stop along x.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Setup {
    pub(crate) pair: Pair,
    pub(crate) load: Load,
    pub(crate) length: f64,
    pub(crate) order: usize,
    /// The left crack as it would be without the right one.
    pub(crate) single: Griffith,
}

/// Gives Method I's constants to 1e-9 or better while L_stop is small against r0.
const DEFAULT_ORDER: usize = 12;
/// Powers of √x beyond this cannot be told apart in doubles.
const HIGHEST_ORDER: usize = 20;

impl Setup {
    /// `length` is L_stop. Refuses shear, pressure and a σy that does not open the cracks.
    pub fn new(pair: &Pair, load: &Load, length: f64) -> Result<Self, SetupError> {
        let single = Griffith::new(pair.half_length(), load)?;
        InputError::positive("length", length)?;
        for (name, value) in [("sigma_xy", load.sigma_xy), ("pressure", load.pressure)] {
            if value != 0.0 {
                return Err(SetupError::UnsupportedLoad { name, value });
            }
        }
        if load.sigma_y <= 0.0 {
            return Err(SetupError::DoesNotOpen { sigma_y: load.sigma_y });
        }
        Ok(Self { pair: *pair, load: *load, length, order: DEFAULT_ORDER, single })
    }

    /// Sets the order N of Method I: its mirror traction has the powers of √x from 0 to N. The
    /// default is 12 and the highest is 20.
    pub fn with_order(self, order: usize) -> Result<Self, SetupError> {
        if order > HIGHEST_ORDER {
            return Err(SetupError::OrderTooHigh { order, most: HIGHEST_ORDER });
        }
        Ok(Self { order, ..self })
    }

    /// The distance from an inner tip to the other crack: r0, unless the cracks overlap.
    pub(crate) fn clearance(&self) -> f64 {
        let (gap, length) = (self.pair.gap(), 2.0 * self.pair.half_length());
        0.0_f64.clamp(gap, gap + length).hypot(self.pair.offset())
    }
}

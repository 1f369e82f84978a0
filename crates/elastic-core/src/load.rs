//! The load on the plate.

use crate::{InputError, Stress};

/// Uniform far-field stress and a pressure on all crack faces, in units of stress.
///
/// The default is no load at all.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Load {
    /// Far-field σxx. Tension is positive.
    pub sigma_x: f64,
    /// Far-field σyy. Tension is positive.
    pub sigma_y: f64,
    /// Far-field σxy.
    pub sigma_xy: f64,
    /// Pressure on every crack face. A positive one opens the cracks.
    pub pressure: f64,
}

impl Load {
    /// A far-field stress with no pressure.
    pub const fn new(sigma_x: f64, sigma_y: f64, sigma_xy: f64) -> Self {
        Self { sigma_x, sigma_y, sigma_xy, pressure: 0.0 }
    }

    /// Far-field tension along y alone.
    pub const fn tension(sigma_y: f64) -> Self {
        Self::new(0.0, sigma_y, 0.0)
    }

    /// The same far field, with this pressure on the crack faces.
    #[must_use]
    pub const fn with_pressure(self, pressure: f64) -> Self {
        Self { pressure, ..self }
    }

    /// Refuses a component that is not finite.
    pub fn check(&self) -> Result<(), InputError> {
        InputError::finite("sigma_x", self.sigma_x)?;
        InputError::finite("sigma_y", self.sigma_y)?;
        InputError::finite("sigma_xy", self.sigma_xy)?;
        InputError::finite("pressure", self.pressure)?;
        if self.largest() > 0.0 {
            InputError::positive("the largest load component", self.largest())?;
        }
        Ok(())
    }

    /// The largest magnitude among the four components: the σ that errors are relative to.
    pub fn largest(&self) -> f64 {
        [self.sigma_x, self.sigma_y, self.sigma_xy, self.pressure]
            .iter()
            .fold(0.0, |most, value| value.abs().max(most))
    }

    /// The stress of the plate without its cracks.
    pub const fn far_field(&self) -> Stress {
        Stress { xx: self.sigma_x, yy: self.sigma_y, xy: self.sigma_xy }
    }

    /// Every component multiplied by `factor`.
    #[must_use]
    pub fn scaled(&self, factor: f64) -> Self {
        Self::new(factor * self.sigma_x, factor * self.sigma_y, factor * self.sigma_xy)
            .with_pressure(factor * self.pressure)
    }

    /// The load after the plate and its load have turned anticlockwise by `angle` radians.
    #[must_use]
    pub fn rotated(&self, angle: f64) -> Self {
        let Stress { xx, yy, xy } = self.far_field().in_axes(crate::Point::cis(-angle));
        Self::new(xx, yy, xy).with_pressure(self.pressure)
    }
}

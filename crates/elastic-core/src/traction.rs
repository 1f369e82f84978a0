//! The traction on a line, as one complex number.

use crate::{Load, Point, Stress};
use num_complex::Complex64;

impl Stress {
    /// The normal stress minus i times the shear stress on a line along the unit vector
    /// `direction`: σyy − iσxy in axes whose x points that way.
    #[inline]
    pub fn traction(&self, direction: Point) -> Complex64 {
        let turned = self.in_axes(direction);
        Complex64::new(turned.yy, -turned.xy)
    }
}

impl Load {
    /// The [traction](Stress::traction), a stress, that a crack along the unit vector `direction`
    /// must remove from its faces: that of the far field, plus the pressure.
    pub fn traction(&self, direction: Point) -> Complex64 {
        self.far_field().traction(direction) + self.pressure
    }
}

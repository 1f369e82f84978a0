//! The elastic constants, which displacements need and stresses do not.

use crate::{InputError, Point, Stress};

/// Which two-dimensional state the plate is in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Plane {
    /// A thin sheet: no stress across its thickness.
    Stress,
    /// A thick body: no strain across its thickness.
    Strain,
}

/// An isotropic, linear elastic material.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Material {
    young: f64,
    poisson: f64,
    plane: Plane,
}

impl Material {
    /// Young's modulus is a positive stress. Poisson's ratio is above −1 and at most 0.5.
    pub fn new(young: f64, poisson: f64, plane: Plane) -> Result<Self, InputError> {
        InputError::positive("young", young)?;
        InputError::finite("poisson", poisson)?;
        InputError::within("poisson", poisson, -0.999, 0.5)?;
        Ok(Self { young, poisson, plane })
    }

    /// The shear modulus μ, a stress.
    pub fn shear_modulus(&self) -> f64 {
        self.young / (2.0 * (1.0 + self.poisson))
    }

    /// Kolosov's constant κ, without a unit.
    pub fn kolosov(&self) -> f64 {
        match self.plane {
            Plane::Stress => (3.0 - self.poisson) / (1.0 + self.poisson),
            Plane::Strain => 3.0 - 4.0 * self.poisson,
        }
    }

    /// E′, a stress: E in plane stress and E/(1 − ν²) in plane strain.
    pub fn plane_modulus(&self) -> f64 {
        8.0 * self.shear_modulus() / (1.0 + self.kolosov())
    }

    /// The displacement u_x + iu_y at `point` of a plate under a uniform `stress`, which is held
    /// at the origin and does not rotate.
    pub fn uniform_displacement(&self, stress: Stress, point: Point) -> Point {
        let dilation = 0.5 * (self.kolosov() - 1.0) * stress.mean() * point;
        (dilation + stress.deviator() * point.conj()) / (2.0 * self.shear_modulus())
    }
}

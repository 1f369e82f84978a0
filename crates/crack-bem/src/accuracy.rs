//! How finely one solve is made.

/// The resolution of one solve. The mesh, the quadrature and the sums all follow from it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Accuracy {
    /// The error in K, relative to its scale, that the mesh is planned for.
    pub error: f64,
    /// Terms added to every panel beyond the plan, so that a finer solve differs everywhere.
    pub extra: usize,
    /// The factor by which the plate magnifies an error of the matrix, as an earlier solve found it.
    /// It is large where a thin ligament or a slender arm lets parts move with little strain.
    pub softness: f64,
}

/// The margins below already allow for this much softness.
const ORDINARY_SOFTNESS: f64 = 30.0;

impl Accuracy {
    fn of_matrix(self) -> f64 {
        self.error / (self.softness / ORDINARY_SOFTNESS).max(1.0)
    }

    /// The error of an entry of the matrix. It is far below the plan, since close cracks amplify
    /// it, and never coarse, so that the matrix stays positive definite.
    pub(crate) fn quadrature(self) -> f64 {
        (1e-3 * self.of_matrix()).clamp(1e-16, 1e-7)
    }

    /// The truncation error of a multipole series, by its pessimistic bound.
    pub(crate) fn series(self) -> f64 {
        (0.1 * self.of_matrix()).clamp(1e-15, 1e-4)
    }

    /// The same for the stress at a point, which amplifies it by the number of terms.
    pub(crate) fn evaluation(self) -> f64 {
        (0.01 * self.error / self.softness.max(1.0).sqrt()).clamp(1e-15, 1e-5)
    }

    /// The bound on the error at which iteration stops.
    pub(crate) fn residual(self) -> f64 {
        self.error.max(1e-14)
    }
}

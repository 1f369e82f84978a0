//! How finely one solve is made.

/// The resolution of one solve. The mesh, the quadrature and the sums all follow from it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Accuracy {
    /// The error in K, relative to its scale, that the mesh is planned for.
    pub error: f64,
    /// Terms added to every panel beyond the plan, so that a finer solve differs everywhere.
    pub extra: usize,
}

impl Accuracy {
    /// The error of an entry of the matrix. It is far below the plan, since close cracks amplify
    /// it, and never coarse, so that the matrix stays positive definite.
    pub(crate) fn quadrature(self) -> f64 {
        (1e-3 * self.error).clamp(1e-16, 1e-7)
    }

    /// The truncation error of a multipole series, by its pessimistic bound.
    pub(crate) fn series(self) -> f64 {
        (0.1 * self.error).clamp(1e-15, 1e-4)
    }

    /// The same for the stress at a point, which amplifies it by the number of terms.
    pub(crate) fn evaluation(self) -> f64 {
        (0.01 * self.error).clamp(1e-15, 1e-5)
    }

    /// The bound on the error at which iteration stops.
    pub(crate) fn residual(self) -> f64 {
        self.error.max(1e-14)
    }
}

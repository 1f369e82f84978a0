//! Problems that the methods refuse, and problems for which one of them has no answer.

use elastic_core::InputError;

/// A problem that none of the methods can take.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// A value describes no elastic problem.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The load does not pull the faces apart.
    #[error("the load does not open the cracks: sigma_y must be positive, but is {sigma_y}")]
    DoesNotOpen {
        /// The far-field σyy given.
        sigma_y: f64,
    },
    /// The load has shear or pressure.
    #[error("the paper's methods take only sigma_x and sigma_y, but {name} is {value}")]
    UnsupportedLoad {
        /// The component, as case files name it.
        name: &'static str,
        /// Its value, a stress.
        value: f64,
    },
    /// Method I was asked for more terms than doubles can carry.
    #[error("the order of the mirror traction can be at most {most}, but is {order}")]
    OrderTooHigh {
        /// The order asked for.
        order: usize,
        /// The highest order supported.
        most: usize,
    },
}

/// Why one method has no answer to a sound problem. Another method may have one.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NoAnswer {
    /// The other crack shields the tip so much that it is not open.
    #[error("the inner tip is not open: its K_I is {k_i:.3e}")]
    TipClosed {
        /// K_I, in stress·√length.
        k_i: f64,
    },
    /// The inner and outer solutions agree to second order nowhere ahead of the tip.
    #[error("the inner and outer solutions have no matching point ahead of the tip")]
    NoMatchingPoint,
    /// The series of one extension's field does not reach the other extension.
    #[error("the extensions come too near the other crack for Method I; try a shorter length")]
    ExtensionsTooClose,
    /// The path and the mirror traction did not settle.
    #[error("the equations of Method I did not converge; try a shorter length")]
    NotConverged,
    /// A formula is singular here, or was given a value that is not finite.
    #[error("the method's formula has no finite value here")]
    NotFinite,
    /// Methods I and II match no inner solution: they start from the exact one.
    #[error("only the forms of Method III have a matched inner solution")]
    NotAMatchingMethod,
}

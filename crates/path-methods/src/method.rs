//! The names of the paper's methods.

use std::fmt;

/// One of the paper's methods.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The exact close field, and the traction that each extension puts on the other.
    I,
    /// The exact close field alone, in closed form.
    II,
    /// Method II with k_II and b_II from the paper's closed form for the matched solution.
    III,
    /// Method II with k_II and b_II from really solving the paper's matching conditions.
    IIIMatched,
    /// Method II with the leading terms of k_II and b_II for distant cracks.
    IIIAsymptotic,
}

impl Method {
    /// Every method, in the paper's order.
    pub const ALL: [Self; 5] =
        [Self::I, Self::II, Self::III, Self::IIIMatched, Self::IIIAsymptotic];

    /// The name in flags, files and JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::I => "I",
            Self::II => "II",
            Self::III => "III",
            Self::IIIMatched => "III-matched",
            Self::IIIAsymptotic => "III-asymptotic",
        }
    }

    /// Whether [`predict`](crate::predict) reads the tip's Williams coefficients. The forms of
    /// Method III do not.
    pub const fn uses_close_field(self) -> bool {
        matches!(self, Self::I | Self::II)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

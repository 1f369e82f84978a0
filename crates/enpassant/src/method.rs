//! The ways to find the path of a pair.

use crate::Error;
use std::fmt;

/// One of the methods of Ghelichi and Kamrin, or the true path that they approximate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The exact field near the tip, and the traction that each extension puts on the other.
    I,
    /// The exact field near the tip alone.
    II,
    /// The paper's closed form from matched asymptotics, which needs only the geometry.
    III,
    /// Method III with its matching conditions really solved.
    IIIMatched,
    /// The leading terms of Method III for distant cracks.
    IIIAsymptotic,
    /// The true path, on which K_II stays 0.
    Reference,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] =
        &[Self::I, Self::II, Self::III, Self::IIIMatched, Self::IIIAsymptotic, Self::Reference];

    /// The name in flags and JSON, which [`str::parse`] reads in any letter case.
    pub fn name(self) -> &'static str {
        self.of_paper().map_or("reference", path_methods::Method::name)
    }

    pub(crate) fn of_paper(self) -> Option<path_methods::Method> {
        match self {
            Self::I => Some(path_methods::Method::I),
            Self::II => Some(path_methods::Method::II),
            Self::III => Some(path_methods::Method::III),
            Self::IIIMatched => Some(path_methods::Method::IIIMatched),
            Self::IIIAsymptotic => Some(path_methods::Method::IIIAsymptotic),
            Self::Reference => None,
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl std::str::FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = |method: &Self| method.name().eq_ignore_ascii_case(name.trim());
        Self::ALL.iter().copied().find(known).ok_or(Error::UnknownMethod)
    }
}

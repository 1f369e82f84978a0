//! What a user can say about a file that the file does not say itself.

use crate::error::{OptionError, quoted};
use crate::table::Columns;
use std::str::FromStr;

/// How to read a crack map or a trace. By default the file alone decides.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Options {
    pub(crate) columns: Option<Columns>,
    pub(crate) coordinates: Option<Coordinates>,
}

impl Options {
    /// Names the columns of a table, in place of its header if it has one.
    #[must_use]
    pub fn columns(self, columns: impl Into<Option<Columns>>) -> Self {
        Self { columns: columns.into(), ..self }
    }

    /// Says what the coordinates are, whatever the file says.
    #[must_use]
    pub fn coordinates(self, coordinates: impl Into<Option<Coordinates>>) -> Self {
        Self { coordinates: coordinates.into(), ..self }
    }
}

/// What the coordinates of a map are. They parse from `planar` and `lonlat`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// Lengths, which are taken as they are.
    Planar,
    /// Degrees of longitude and latitude on the WGS 84 ellipsoid, which are projected to metres.
    LonLat,
}

impl FromStr for Coordinates {
    type Err = OptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        match word.trim().to_lowercase().as_str() {
            "planar" => Ok(Self::Planar),
            "lonlat" => Ok(Self::LonLat),
            _ => Err(OptionError(format!(
                "coordinates are \"planar\" or \"lonlat\", not {}",
                quoted(word)
            ))),
        }
    }
}

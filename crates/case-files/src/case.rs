//! A problem as a file gives it.

use crate::error::FileWarning;
use elastic_core::{Crack, Load, Plane, TipId};

/// The cracks of a case file or a crack map, and whatever else the file gave.
///
/// Every value has been checked on its own. Whether the keys suffice for a job is left to the
/// caller, who may have more values from elsewhere.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// At least one crack. They are separate, and in the order of the file.
    pub cracks: Vec<Crack>,
    /// Where each crack stands in the file.
    pub origins: Vec<Origin>,
    /// The tips that may grow: all, unless a `grow` key says otherwise.
    pub growing: Vec<TipId>,
    /// The load. It is σy = 1 for a crack map, and for a case file with no `[load]`.
    pub load: Load,
    /// The keys of `[growth]`.
    pub growth: GrowthKeys,
    /// The keys of `[material]`.
    pub material: MaterialKeys,
    /// What the author of the file should check.
    pub warnings: Vec<FileWarning>,
}

/// Where a crack stands in its file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The line on which the crack begins, from 1. It is 0 in a source that has no lines.
    pub line: usize,
    /// Its id in a crack map that has ids. This is the user's text, so escape it on output.
    pub id: Option<String>,
}

/// The keys that a `[growth]` table gave.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct GrowthKeys {
    /// The arc length to grow, a positive length.
    pub length: Option<f64>,
    /// The growth law.
    pub law: Option<LawName>,
    /// The positive exponent of K_I in the `power` law.
    pub exponent: Option<f64>,
    /// C of Paris's law, da/dN = C·K_I^exponent, which is positive.
    pub paris: Option<f64>,
    /// The line of the table, if the file has one.
    pub line: Option<usize>,
}

/// A value of the key `law`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LawName {
    /// All tips advance by the same length.
    Equal,
    /// Each tip advances at a rate proportional to a power of its K_I.
    Power,
    /// The tips with the largest K_I advance.
    Critical,
}

/// The keys that a `[material]` table gave.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct MaterialKeys {
    /// Young's modulus, a positive stress.
    pub young: Option<f64>,
    /// Poisson's ratio.
    pub poisson: Option<f64>,
    /// Plane stress or plane strain.
    pub plane: Option<Plane>,
    /// The fracture toughness, positive and in stress·√length.
    pub toughness: Option<f64>,
    /// The line of the table, if the file has one.
    pub line: Option<usize>,
}

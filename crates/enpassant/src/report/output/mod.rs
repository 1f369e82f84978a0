//! The forms in which a result is written. Nothing here knows one job from another.

mod csv;
mod geojson;
mod json;
mod plot_file;
mod records;
mod table;
mod vtk;

pub(super) use self::csv::write_csv;
pub(super) use geojson::write_geojson;
pub(super) use json::write_json;
#[cfg(feature = "cli")]
pub(crate) use plot_file::image_kind;
pub(super) use plot_file::save;
pub use records::Column;
pub(super) use records::{Geometry, Record, Sheet, Value};
pub(crate) use table::printable;
pub(super) use table::{Cell, Row, Table, clipped};
pub(super) use vtk::write_vtk;

/// How a [`Report`](crate::Report) is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Aligned columns for people, with the digits that the tolerance earns
    Table,
    /// One object, with every digit
    Json,
    /// The keys of the JSON as columns
    Csv,
    /// Tips, paths or openings for a GIS, in the frame of the map
    Geojson,
    /// Tips, paths, openings or a field for ParaView, as a legacy ASCII file
    Vtk,
}

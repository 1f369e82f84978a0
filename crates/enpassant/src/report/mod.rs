//! Results as tables, as records for scripts, and as figures.

mod content;
mod drawing;
mod kinds;
mod output;

pub use content::Report;
#[cfg(feature = "cli")]
pub(crate) use drawing::{plate_window, window};
pub use kinds::{Component, FieldPoints, NamedTrace};
pub use output::{Column, Format};
#[cfg(feature = "cli")]
pub(crate) use output::{image_kind, printable};

//! The jobs of the command, with its options, defaults, notes and messages.
//!
//! The command and the Python package are both thin layers on this module. It is not for other
//! users, and may change in any release. An option is named as its flag is. Each is checked where
//! it is read, so that a message about it can name that flag.

mod compare;
mod failure;
mod field;
mod grow;
mod growth_warnings;
mod listener;
mod opening;
mod overrides;
mod paper;
mod subject;
mod tips;
mod units;
mod values;

pub use failure::{Failure, Outcome, verdict};
pub use field::FieldOptions;
pub use grow::{GrowOptions, LawChoice, LawOptions};
pub use listener::Listener;
pub use opening::OpeningOptions;
pub use overrides::{Overrides, PlaneChoice};
pub use paper::{PaperOptions, path, sweep};
pub use subject::Subject;
pub use values::{NumberOrRange, choice};

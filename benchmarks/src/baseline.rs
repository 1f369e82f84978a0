//! The methods of most codes in use, written for this benchmark alone.

pub(crate) mod elements;
mod lu;
pub(crate) mod steps;

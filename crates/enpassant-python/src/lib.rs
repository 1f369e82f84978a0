//! The extension module `enpassant._native`, on which the package in `python/` is built.
//!
//! It starts the jobs of the command, and hands back what they say and write. No mechanics, no
//! default and no figure is defined here. `python/enpassant/_native.pyi` declares its interface.
#![cfg(feature = "python")]

mod keywords;
mod paper;
mod report;
mod source;
mod subject;
mod task;

use enpassant::Example;
use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the `enpassant` command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| enpassant::cli::run(arguments))
}

/// The name, the file name, the summary and the text of each bundled file.
#[pyfunction]
fn examples() -> Vec<[&'static str; 4]> {
    let parts = |e: &Example| [e.name(), e.file_name(), e.summary(), e.text()];
    Example::ALL.iter().map(parts).collect()
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        command, examples,
        paper::{path, sweep},
        report::{Report, png},
        source::load,
        subject::{Subject, pair, plate},
        task::{Failed, Task},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

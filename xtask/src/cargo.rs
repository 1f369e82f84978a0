//! Running the workspace's other programs.

use crate::{Result, root};
use std::process::Command;

/// Builds the program of `package` in release mode, and runs it from the workspace's root.
pub(crate) fn run_release(package: &str, arguments: &[String]) -> Result<()> {
    let status = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .current_dir(root())
        .args(["run", "--release", "--package", package, "--"])
        .args(arguments)
        .status()?;
    if status.success() {
        Ok(())
    } else {
        Err(format!("`{package} {}` failed with {status}", arguments.join(" ")).into())
    }
}

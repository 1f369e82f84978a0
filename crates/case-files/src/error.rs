//! What is wrong or doubtful in a file, and where.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file that cannot be read, or that describes no valid problem.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}: {cause}", place(path, *line))]
#[non_exhaustive]
pub struct FileError {
    /// The file, as the caller named it.
    pub path: PathBuf,
    /// The line, from 1, unless the fault is the whole file's.
    pub line: Option<usize>,
    /// What is wrong, and how to mend it.
    pub cause: String,
}

impl FileError {
    /// An error that reads "`path`, line `line`: `cause`".
    pub fn new(path: &Path, line: Option<usize>, cause: impl Into<String>) -> Self {
        Self { path: path.to_owned(), line, cause: cause.into() }
    }
}

/// Something in a file that was read in the usual way, but that its author should check.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileWarning {
    /// The file, as the caller named it.
    pub path: PathBuf,
    /// The line, from 1, unless the doubt is about the whole file.
    pub line: Option<usize>,
    /// What is doubtful, and how it was read.
    pub cause: String,
}

impl fmt::Display for FileWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", place(&self.path, self.line), self.cause)
    }
}

fn place(path: &Path, line: Option<usize>) -> String {
    match line {
        Some(line) => format!("{}, line {line}", path.display()),
        None => path.display().to_string(),
    }
}

/// An error or a warning of a reader, which does not know the name of its file.
#[derive(Debug)]
pub(crate) struct Remark {
    line: Option<usize>,
    cause: String,
}

impl Remark {
    pub(crate) fn at(line: usize, cause: impl ToString) -> Self {
        Self { line: Some(line), cause: cause.to_string() }
    }

    pub(crate) fn on_file(cause: impl ToString) -> Self {
        Self { line: None, cause: cause.to_string() }
    }

    /// The `doubts` that came before an error often explain it, so they go with it.
    pub(crate) fn error_in(mut self, path: &Path, doubts: &[Self]) -> FileError {
        for doubt in doubts {
            let line = doubt.line.map_or(String::new(), |line| format!(" on line {line}"));
            self.cause += &format!("\n  note{line}: {}", doubt.cause);
        }
        FileError::new(path, self.line, self.cause)
    }

    pub(crate) fn warnings_in(remarks: Vec<Self>, path: &Path) -> Vec<FileWarning> {
        let warning = |Self { line, cause }| FileWarning { path: path.to_owned(), line, cause };
        remarks.into_iter().map(warning).collect()
    }
}

/// Text from a file, in quotes, cut short, and with no character that would steer a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let shown: String = text.chars().take(LONGEST).map(visible).collect();
    let more = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("\"{shown}{more}\"")
}

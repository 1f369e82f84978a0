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

/// Text that is no list of columns, or no kind of coordinates.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct OptionError(pub(crate) String);

fn place(path: &Path, line: Option<usize>) -> String {
    match line {
        Some(line) => format!("{}, line {line}", path.display()),
        None => path.display().to_string(),
    }
}

/// The line of everything in a shapefile, and of keys that were given in memory.
pub(crate) const NO_LINE: usize = 0;

/// An error or a warning of a reader, which does not know the name of its file.
#[derive(Debug)]
pub(crate) struct Remark {
    line: Option<usize>,
    cause: String,
}

impl Remark {
    /// The `line` is [`NO_LINE`] in a source that has no lines.
    pub(crate) fn at(line: usize, cause: impl ToString) -> Self {
        // The messages of other parsers may quote the file as it is.
        let cause = cause.to_string().replace(|c: char| c.is_control() && c != '\n', " ");
        Self { line: (line != NO_LINE).then_some(line), cause }
    }

    pub(crate) fn on_file(cause: impl ToString) -> Self {
        Self::at(NO_LINE, cause)
    }

    pub(crate) fn into_cause(self) -> String {
        self.cause
    }

    /// The same remark, about a `part` of the file that a line does not locate.
    pub(crate) fn within(self, part: &str) -> Self {
        Self { cause: format!("{part}: {}", self.cause), ..self }
    }

    /// The `doubts` that came before an error often explain it, so they go with it.
    pub(crate) fn error_in(
        mut self,
        path: &Path,
        doubts: impl IntoIterator<Item = Self>,
    ) -> FileError {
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

/// What a reader has to say beside its result.
#[derive(Default)]
pub(crate) struct Log {
    /// How the file was read, where there was a choice.
    pub(crate) notes: Vec<Remark>,
    /// What the author of the file should check.
    pub(crate) warnings: Vec<Remark>,
    /// Why `read_case` and `read_trace` refuse the file. They take only what a `Case` or one
    /// `Trace` can hold, from a case file or from a table of lengths that marks each line by a
    /// row or by an id.
    pub(crate) plain_refusal: Option<Remark>,
    /// The notes that those two, whose results have no notes, give as warnings.
    pub(crate) plain_warnings: Vec<Remark>,
}

impl Log {
    pub(crate) fn note(&mut self, line: usize, cause: impl ToString) {
        self.notes.push(Remark::at(line, cause));
    }

    pub(crate) fn warn(&mut self, line: usize, cause: impl ToString) {
        self.warnings.push(Remark::at(line, cause));
    }

    /// Records the first reason for a [plain refusal](Self::plain_refusal).
    pub(crate) fn not_plain(&mut self, line: usize, cause: impl ToString) {
        self.plain_refusal.get_or_insert_with(|| Remark::at(line, cause));
    }

    /// A reader's result with its notes and its warnings, or its error with both.
    pub(crate) fn fully<T>(
        self,
        result: Result<T, Remark>,
        path: &Path,
    ) -> Result<(T, [Vec<FileWarning>; 2]), FileError> {
        match result {
            Ok(value) => {
                Ok((value, [self.notes, self.warnings].map(|all| Remark::warnings_in(all, path))))
            }
            Err(fault) => Err(fault.error_in(path, self.warnings.into_iter().chain(self.notes))),
        }
    }

    /// The same for `read_case` and `read_trace`, which refuse more and give only warnings.
    pub(crate) fn plainly<T>(
        mut self,
        result: Result<T, Remark>,
        path: &Path,
    ) -> Result<(T, Vec<FileWarning>), FileError> {
        self.warnings.append(&mut self.plain_warnings);
        match self.plain_refusal.map_or(result, Err) {
            Ok(value) => Ok((value, Remark::warnings_in(self.warnings, path))),
            Err(fault) => Err(fault.error_in(path, self.warnings)),
        }
    }
}

/// "1 crack" or "2 cracks".
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Text from a file, in quotes, cut short, and with no character that would steer a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let shown: String = text.chars().take(LONGEST).map(visible).collect();
    let more = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("\"{shown}{more}\"")
}

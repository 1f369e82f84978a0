//! The file of `--plot`, which is written whole or not at all.

use crate::failure::{Failure, Outcome};
use clap::builder::{PathBufValueParser, TypedValueParser};
use figures::Figure;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[derive(Debug, Clone)]
pub(super) struct PlotFile {
    path: PathBuf,
    png: bool,
}

impl PlotFile {
    pub(super) fn parser() -> impl TypedValueParser<Value = Self> {
        PathBufValueParser::new().try_map(|path| {
            match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
                Some("svg") => Ok(Self { path, png: false }),
                Some("png") => Ok(Self { path, png: true }),
                _ => Err("the name must end in .svg or .png"),
            }
        })
    }

    pub(super) fn write(&self, figure: &Figure) -> Outcome {
        let bytes =
            if self.png { figure.png().map_err(io::Error::other) } else { Ok(figure.svg().into()) };
        bytes.and_then(|bytes| replace(&self.path, &bytes)).map_err(|cause| {
            Failure::Failed(format!("cannot write {}: {cause}", self.path.display()))
        })
    }
}

/// Writes a new file beside `path` and renames it. A link is followed, and permissions are kept.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let existing = fs::metadata(&path).ok();
    if let Some(metadata) = &existing {
        // Opening refuses a read-only file, which a rename would replace.
        let mut file = fs::OpenOptions::new().write(true).open(&path)?;
        if !metadata.is_file() {
            return file.write_all(bytes);
        }
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut draft = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    draft.as_file_mut().write_all(bytes)?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}

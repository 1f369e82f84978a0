//! The file of a figure, which is written whole or not at all.

use crate::Figure;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A chain of more links than this is taken as a loop. Linux allows as many.
const MOST_LINKS: usize = 40;

#[derive(Clone, Copy)]
pub(crate) enum ImageKind {
    Svg,
    Png,
}

/// The kind of image that a file of this name holds.
pub(crate) fn image_kind(path: &Path) -> Result<ImageKind, &'static str> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("svg") => Ok(ImageKind::Svg),
        Some("png") => Ok(ImageKind::Png),
        _ => Err("the name must end in .svg or .png"),
    }
}

pub(in crate::report) fn save(path: &Path, figure: impl FnOnce() -> Figure) -> io::Result<()> {
    let kind = image_kind(path).map_err(|why| io::Error::new(io::ErrorKind::InvalidInput, why))?;
    let bytes = match kind {
        ImageKind::Svg => figure().svg().into(),
        ImageKind::Png => figure().png().map_err(io::Error::other)?,
    };
    replace(path, &bytes)
}

/// Where `path` leads through any symbolic links, whether or not a file is there yet.
fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Writes a new file beside `path` and renames it. A link is followed, and permissions are kept.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if let Some(metadata) = &existing {
        // Opening refuses a read-only file, which a rename would replace.
        let mut file = fs::OpenOptions::new().write(true).open(path)?;
        if !metadata.is_file() {
            return file.write_all(bytes);
        }
    }
    let path = destination(path)?;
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

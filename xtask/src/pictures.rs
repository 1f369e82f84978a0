//! `cargo xtask pictures`.

use crate::{Result, cargo, root};

/// One command a line, with no quoting. A line that starts with `#` is a comment.
const LIST: &str = "docs/images/commands.txt";

pub(crate) fn redraw() -> Result<()> {
    let list = std::fs::read_to_string(root().join(LIST));
    for (index, line) in list.map_err(|error| format!("{LIST}: {error}"))?.lines().enumerate() {
        let words: Vec<String> = line.split_whitespace().map(str::to_owned).collect();
        match words.split_first() {
            None => {}
            Some((first, _)) if first.starts_with('#') => {}
            Some((first, rest)) if first == "enpassant" => cargo::run_release(first, rest)?,
            Some(_) => {
                let line = index + 1;
                return Err(format!("{LIST}:{line}: a command must start with `enpassant`").into());
            }
        }
    }
    Ok(())
}

//! Standard error: warnings, errors and progress.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::fmt::Display;
use std::io::{self, Write};
use std::mem::discriminant;
use std::time::Duration;

/// Of warnings of one kind, this many are shown and the rest are counted.
const SHOWN_OF_A_KIND: usize = 3;
const BAR_STEPS: u64 = 1000;

/// `text` without the control characters that a file or its name may hold.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// Writes a message. If standard error is closed, there is nobody left to tell.
pub(crate) fn say(kind: &str, message: impl Display) {
    let lines: Vec<String> = message.to_string().lines().map(printable).collect();
    let _ = writeln!(io::stderr(), "{kind}: {}", lines.join("\n"));
}

pub(crate) fn warn(message: impl Display) {
    say("warning", message);
}

/// Warns of the first few of each variant of an enum, and says how many more there are.
pub(crate) fn warn_in_brief<W: Display>(warnings: &[W]) {
    let mut kinds: Vec<Vec<&W>> = Vec::new();
    for warning in warnings {
        match kinds.iter_mut().find(|kind| discriminant(kind[0]) == discriminant(warning)) {
            Some(kind) => kind.push(warning),
            None => kinds.push(vec![warning]),
        }
    }
    for kind in kinds {
        let shown = if kind.len() > SHOWN_OF_A_KIND + 1 { SHOWN_OF_A_KIND } else { kind.len() };
        kind[..shown].iter().for_each(warn);
        if kind.len() > shown {
            warn(format!("and {} more warnings like the last", kind.len() - shown));
        }
    }
}

/// Runs `work`, which reports the part of it that is done. On a terminal a bar shows that part.
pub(crate) fn with_progress<T>(
    doing: &'static str,
    work: impl FnOnce(&(dyn Fn(f64) + Sync)) -> T,
) -> T {
    let bar = start(doing, "{msg} [{bar:30}] {percent:>3} %  {elapsed}");
    work(&|done| bar.set_position((done * BAR_STEPS as f64) as u64))
}

/// Runs `work`, whose length is not known. On a terminal a clock shows that it goes on.
pub(crate) fn with_clock<T>(doing: &'static str, work: impl FnOnce() -> T) -> T {
    let _bar = start(doing, "{msg} {spinner} {elapsed}");
    work()
}

/// A bar that draws only on a terminal, and wipes itself when it is dropped.
fn start(doing: &'static str, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates are fixed");
    let bar = ProgressBar::new(BAR_STEPS)
        .with_style(style.progress_chars("=> "))
        .with_message(doing)
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}

//! Standard error and Ctrl-C: notes, warnings, progress, and stopping early.

use crate::jobs::{Failure, Listener};
use crate::report::printable;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

const BAR_STEPS: u64 = 1000;
/// A message may quote an id, which can be of any length. Its middle is dropped beyond this.
const LONGEST_WORD: usize = 300;
/// A Ctrl-C that comes this long after the first does not wait for the result. One that comes
/// sooner is often the same signal, sent once to the process and once to its group.
const PATIENCE: Duration = Duration::from_secs(2);

/// The listener of the command.
#[derive(Default)]
pub(super) struct Terminal {
    /// It draws only on a terminal.
    bar: Mutex<Option<(&'static str, ProgressBar)>>,
    first_interrupt: OnceLock<Instant>,
    /// Whether the running job answers Ctrl-C with its best result so far.
    keeps_result: AtomicBool,
}

impl Terminal {
    /// A terminal that handles Ctrl-C, unless the process has a handler of this kind already.
    pub(super) fn new() -> Arc<Self> {
        let terminal = Arc::new(Self::default());
        let handler = Arc::clone(&terminal);
        _ = ctrlc::set_handler(move || handler.interrupt());
        terminal
    }

    /// From now on, Ctrl-C cancels the job and lets it deliver what it has.
    pub(super) fn keep_result(&self) {
        self.keeps_result.store(true, Ordering::Relaxed);
    }

    fn interrupt(&self) {
        let first = self.first_interrupt.get_or_init(Instant::now);
        if !self.keeps_result.load(Ordering::Relaxed) || first.elapsed() > PATIENCE {
            let failure = Failure::interrupted();
            self.say("error", failure.message());
            std::process::exit(failure.code().into());
        }
    }

    fn bar(&self) -> MutexGuard<'_, Option<(&'static str, ProgressBar)>> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Wipes the progress bar, before anything else is written.
    pub(super) fn clear(&self) {
        if let Some((_, bar)) = self.bar().take() {
            bar.finish_and_clear();
        }
    }

    /// Writes a message. If standard error is closed, there is nobody left to tell.
    pub(super) fn say(&self, kind: &str, message: &str) {
        self.clear();
        let line = |line: &str| Vec::from_iter(printable(line).split(' ').map(brief)).join(" ");
        _ = writeln!(
            io::stderr(),
            "{kind}: {}",
            Vec::from_iter(message.lines().map(line)).join("\n")
        );
    }
}

fn brief(word: &str) -> String {
    let letters = Vec::from_iter(word.chars());
    if letters.len() <= LONGEST_WORD {
        return word.to_owned();
    }
    let (head, tail) = (&letters[..LONGEST_WORD / 2], &letters[letters.len() - LONGEST_WORD / 2..]);
    head.iter().chain(&['…']).chain(tail).collect()
}

impl Listener for Terminal {
    fn note(&self, message: &str) {
        self.say("note", message);
    }

    fn warn(&self, message: &str) {
        self.say("warning", message);
    }

    fn progress(&self, doing: &'static str, done: Option<f64>) -> ControlFlow<()> {
        let mut shown = self.bar();
        if let Some((_, other)) = shown.take_if(|(known, _)| *known != doing) {
            other.finish_and_clear();
        }
        let (_, bar) = shown.get_or_insert_with(|| (doing, start(doing, done.is_some())));
        bar.set_position((done.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
        self.first_interrupt.get().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
    }
}

/// A bar if the part that is done is known, and otherwise a clock.
fn start(doing: &'static str, is_measured: bool) -> ProgressBar {
    let template = match is_measured {
        true => "{msg} [{bar:30}] {percent:>3} %  {elapsed}",
        false => "{msg} {spinner} {elapsed}",
    };
    let style = ProgressStyle::with_template(template).expect("the templates are fixed");
    let bar = ProgressBar::new(BAR_STEPS).with_style(style.progress_chars("=> "));
    let bar = bar.with_message(doing);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}

//! What a job is, and what the jobs of one run share.

use crate::problems::Fallible;
use crate::report::Outcome;
use crate::timing::Clock;
use figures::Panel;

/// What the jobs of one run share.
pub(crate) struct Context {
    /// The seconds that a baseline may take for its finest run.
    pub(crate) budget: f64,
    pub(crate) clock: Clock,
    /// The seed of every generated plate.
    pub(crate) seed: u64,
    /// Whether a result with no reference value is solved again, more finely, to measure its error.
    /// Otherwise the solver's own estimate stands for that.
    pub(crate) measures_errors: bool,
    /// Error against time, from each job that races a baseline.
    pub(crate) panels: Vec<Panel>,
}

type Run = dyn Fn(&mut Context) -> Fallible<Outcome>;

/// One row of the table.
pub(crate) struct Job {
    /// A group and a name within it, as in `plates/compact-tension`.
    pub(crate) name: String,
    pub(crate) what: String,
    pub(crate) run: Box<Run>,
}

impl Job {
    pub(crate) fn new(
        name: impl Into<String>,
        what: impl Into<String>,
        run: impl Fn(&mut Context) -> Fallible<Outcome> + 'static,
    ) -> Self {
        Self { name: name.into(), what: what.into(), run: Box::new(run) }
    }

    /// Whether `word` is its whole name, its group, or its name within the group.
    pub(crate) fn answers_to(&self, word: &str) -> bool {
        self.name == word || self.name.split('/').any(|part| part == word)
    }
}

//! Every speed target, as a job that can run alone.

mod growth;
mod pair;
mod races;
mod tips;

use crate::Fallible;
use crate::report::Outcome;
use figures::Panel;

/// What the jobs of one run share.
pub(crate) struct Context {
    /// The seconds that a baseline may take for its finest run.
    pub(crate) budget: f64,
    /// Error against time, from each job that races a baseline.
    pub(crate) panels: Vec<Panel>,
}

pub(crate) struct Job {
    pub(crate) name: &'static str,
    pub(crate) what: &'static str,
    pub(crate) run: fn(&mut Context) -> Fallible<Outcome>,
}

/// The peak memory is that of the process, so the jobs that report it come before larger ones.
pub(crate) const JOBS: &[Job] = &[
    Job { name: "pair", what: "the exact pair H = 5, S = 6, to 1e-10", run: pair::exact },
    Job {
        name: "method-i",
        what: "Method I for that pair, with its close field",
        run: pair::method_i,
    },
    Job { name: "sweep", what: "Method II on 200 × 200 gaps and offsets", run: pair::sweep },
    Job { name: "kink", what: "a crack with a 45° kink, to 1e-6", run: tips::kink },
    Job { name: "hook", what: "the hook H = 1, S = 0.5, length 1.6, to 1e-6", run: growth::hook },
    Job { name: "field", what: "500 × 500 stresses around that pair, to 1e-6", run: pair::field },
    Job { name: "random-1000", what: "1,000 random cracks, to 1e-6", run: tips::thousand },
    Job { name: "random-10000", what: "10,000 random cracks, to 1e-6", run: tips::ten_thousand },
    Job { name: "digitised", what: "one crack of 1,000 segments, to 1e-4", run: tips::digitised },
    Job {
        name: "fatigue",
        what: "50 random cracks grown by 1 under K⁴, to 1e-3",
        run: growth::fatigue,
    },
    Job { name: "read", what: "reading and checking a map of 100,000 cracks", run: tips::read },
    Job {
        name: "random-100000",
        what: "100,000 random cracks, to 1e-6",
        run: tips::hundred_thousand,
    },
    Job { name: "hook-baseline", what: "the hook, at the error of fixed steps", run: races::hook },
    Job {
        name: "random-baseline",
        what: "100 random cracks, at the error of constant elements",
        run: races::random,
    },
];

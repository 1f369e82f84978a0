//! A job that runs beside the interpreter.
//!
//! Its threads never touch Python. The caller waits in short spells, and in between it is free to
//! draw the progress and to hear Ctrl-C.

use crate::keywords::Keywords;
use enpassant::jobs::{Failure, Listener, Outcome};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyException, PyRuntimeError};
use pyo3::prelude::*;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// As in the command.
const MOST_THREADS: usize = 1024;
/// The stack of the command's main thread, on which the same jobs run.
const STACK_BYTES: usize = 8 << 20;

pyo3::create_exception!(_native, Failed, PyException, "The command's exit code, and its message.");

pub(crate) fn raised(failure: Failure) -> PyErr {
    Failed::new_err((failure.code(), failure.message().to_owned()))
}

/// Turns the result of a job into a Python object, once the interpreter is at hand.
type Delivery = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

#[derive(Default)]
struct State {
    notes: Vec<String>,
    warnings: Vec<String>,
    doing: &'static str,
    done: Option<f64>,
    is_cancelled: bool,
    delivery: Option<Delivery>,
}

#[derive(Default)]
struct Monitor {
    state: Mutex<State>,
    finished: Condvar,
}

impl Monitor {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Listener for Monitor {
    fn note(&self, message: &str) {
        self.state().notes.push(message.to_owned());
    }

    fn warn(&self, message: &str) {
        self.state().warnings.push(message.to_owned());
    }

    fn progress(&self, doing: &'static str, done: Option<f64>) -> ControlFlow<()> {
        let mut state = self.state();
        (state.doing, state.done) = (doing, done);
        if state.is_cancelled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// A job that has been started.
#[pyclass(frozen)]
pub(crate) struct Task(Arc<Monitor>);

impl Task {
    /// Starts `job` on as many `threads` as the `keywords` ask for, or on one for each core.
    ///
    /// Each job gets a pool of its own. A lasting one would have no threads in a process that
    /// `multiprocessing` has forked, and the job would wait for ever.
    pub(crate) fn start<T: for<'py> IntoPyObject<'py> + Send + 'static>(
        keywords: &Keywords<'_>,
        job: impl FnOnce(&Arc<dyn Listener>) -> Outcome<T> + Send + 'static,
    ) -> PyResult<Self> {
        let threads = keywords.count("threads")?;
        if threads.is_some_and(|threads| !(1..=MOST_THREADS).contains(&threads)) {
            let cause = format!("threads must be from 1 to {MOST_THREADS}");
            return Err(raised(Failure::BadInput(cause)));
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
        let pool = pool.stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
        let monitor = Arc::<Monitor>::default();
        let task = Self(Arc::clone(&monitor));
        // The pool outlives its handle until this is done.
        pool.spawn(move || {
            let listener = Arc::clone(&monitor) as Arc<dyn Listener>;
            let outcome = catch_unwind(AssertUnwindSafe(|| job(&listener)));
            monitor.state().delivery = Some(Box::new(|py| match outcome {
                Ok(outcome) => outcome.map_err(raised)?.into_py_any(py),
                Err(_) => Err(PyRuntimeError::new_err("enpassant met a bug; please report it")),
            }));
            monitor.finished.notify_all();
        });
        Ok(task)
    }
}

#[pymethods]
impl Task {
    /// Waits for at most so long, and returns whether the job has ended.
    fn wait(&self, py: Python<'_>, seconds: f64) -> bool {
        py.detach(|| {
            let (spell, is_running) =
                (Duration::from_secs_f64(seconds), |state: &mut State| state.delivery.is_none());
            let waited = self.0.finished.wait_timeout_while(self.0.state(), spell, is_running);
            waited.unwrap_or_else(PoisonError::into_inner).0.delivery.is_some()
        })
    }

    /// Asks the job to stop at its next report of progress.
    fn cancel(&self) {
        self.0.state().is_cancelled = true;
    }

    /// What the job is doing, and the part of it that is done if that is known.
    fn progress(&self) -> (&'static str, Option<f64>) {
        let state = self.0.state();
        (state.doing, state.done)
    }

    /// The notes and the warnings so far.
    fn messages(&self) -> (Vec<String>, Vec<String>) {
        let state = self.0.state();
        (state.notes.clone(), state.warnings.clone())
    }

    /// Takes the result of a job that has ended.
    fn result(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let delivery = self.0.state().delivery.take();
        delivery.ok_or_else(|| PyRuntimeError::new_err("the job has no result to give"))?(py)
    }
}

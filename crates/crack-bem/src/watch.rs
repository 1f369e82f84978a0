//! Telling the caller how far a solve is, and hearing whether to go on.

use crate::dense::Singular;
use crate::error::SolveError;
use rayon::prelude::*;
use std::ops::ControlFlow;

/// Gets a rough share of the work done, from 0 to 1, and may cancel the rest.
pub type Progress<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

/// Long lists are worked through in batches of this size, with a report after each.
const BATCH: usize = 2048;

/// A progress bar that never runs backward. Each part of the work fills a share of what is left of
/// the present stretch, so parts may be repeated any number of times.
pub(crate) struct Watch<'a> {
    progress: Option<Progress<'a>>,
    done: f64,
    /// Where the present stretch ends.
    end: f64,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(progress: Progress<'a>) -> Self {
        Self { progress: Some(progress), done: 0.0, end: 1.0 }
    }

    pub(crate) fn silent() -> Self {
        Self { progress: None, done: 0.0, end: 1.0 }
    }

    /// Ends the present stretch, and gives the next one this share of the rest of the bar.
    pub(crate) fn begin(&mut self, share: f64) -> Result<(), SolveError> {
        self.done = if self.end < 1.0 { self.end } else { self.done };
        self.end = self.done + share * (1.0 - self.done);
        self.advance(0.0)
    }

    /// Fills this share of what is left of the stretch.
    pub(crate) fn advance(&mut self, share: f64) -> Result<(), SolveError> {
        self.done += share * (self.end - self.done);
        match self.progress.as_mut().map(|progress| progress(self.done)) {
            Some(ControlFlow::Break(())) => Err(SolveError::Cancelled),
            _ => Ok(()),
        }
    }

    /// Fills the bar. It is too late to cancel.
    pub(crate) fn finish(mut self) {
        self.end = 1.0;
        self.advance(1.0).ok();
    }

    /// Does `work` on all `items` in parallel, which fills this `share` of the stretch. Each thread
    /// works with a `tool` of its own.
    pub(crate) fn map<T: Sync, Tool, R: Send>(
        &mut self,
        share: f64,
        items: &[T],
        tool: impl Fn() -> Tool + Sync,
        work: impl Fn(&mut Tool, &T) -> Result<R, Singular> + Sync,
    ) -> Result<Vec<R>, SolveError> {
        let mut results = Vec::with_capacity(items.len());
        let each = 1.0 - (1.0 - share).powf(1.0 / items.len().div_ceil(BATCH) as f64);
        for batch in items.chunks(BATCH) {
            results.extend(batch.par_iter().map_init(&tool, &work).collect::<Result<Vec<R>, _>>()?);
            self.advance(each)?;
        }
        Ok(results)
    }
}

//! The job `compare`.

use super::failure::{Failure, Outcome, of_flag};
use super::grow::LawOptions;
use super::listener::{Listener, warn_of_each, watched};
use super::subject::Subject;
use super::units;
use super::values::tolerance;
use crate::words::short;
use crate::{Error, GrowError, NamedTrace, Report};
use std::sync::Arc;

impl Subject {
    /// All the paths of a file, in the coordinates of the plate.
    pub fn read_traces(
        &self,
        source: &case_files::Source,
        options: &case_files::Options,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Vec<NamedTrace>> {
        let file = source.traces(options, &self.plate.frame)?;
        file.notes.iter().for_each(|note| listener.note(&note.to_string()));
        warn_of_each(listener, &file.warnings);
        // A file's only trace is named by the file alone.
        let several = file.traces.len() > 1;
        let named = file.traces.into_iter().enumerate().map(|(number, trace)| NamedTrace {
            id: several.then(|| trace.id.unwrap_or_else(|| number.to_string())),
            ..NamedTrace::new(source.name.display().to_string(), trace.points)
        });
        Ok(named.collect())
    }

    /// The distances of the traces from the true paths, and the failure if one exceeds `fail_above`.
    pub fn compare(
        &self,
        mut traces: Vec<NamedTrace>,
        options: &LawOptions,
        fail_above: Option<f64>,
        tol: f64,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<(Report, Option<Failure>)> {
        if fail_above.is_some_and(|limit| !limit.is_finite() || limit < 0.0) {
            let cause = "a distance must be a finite number, and not negative";
            return of_flag("--fail-above", Err(cause));
        }
        let tolerance = tolerance(tol)?;
        let plan = self.plan(options, tolerance, listener)?;
        for trace in &traces {
            if let Some(doubt) = units::doubt(&self.plate, &trace.points) {
                listener.warn(&format!("{}: {doubt}", trace.name()));
            }
        }
        let points = Vec::from_iter(traces.iter_mut().map(|t| std::mem::take(&mut t.points)));
        let result = watched(&self.plate, "growing", listener).compare(&plan, &points);
        let result = result.map_err(|error| self.refuse_traces(error, &traces))?;
        traces.iter_mut().zip(points).for_each(|(trace, points)| trace.points = points);
        self.warn_of(&result.growth, listener);

        let fits = || traces.iter().zip(&result.traces);
        for (trace, fit) in fits().filter(|(_, fit)| fit.overrun > fit.error) {
            listener.warn(&format!(
                "{} runs on for {} beyond the end of the true path, and that counts as distance; \
                 check that --law is the one that the trace follows",
                trace.name(),
                short(fit.overrun)
            ));
        }
        let worst = fits().max_by(|a, b| a.1.max_distance.total_cmp(&b.1.max_distance));
        let excess = worst.zip(fail_above).filter(|((_, fit), limit)| fit.max_distance > *limit);
        let excess = excess.map(|((trace, fit), limit)| {
            let (name, distance, limit) = (trace.name(), short(fit.max_distance), short(limit));
            Failure::Failed(format!(
                "{name} lies up to {distance} from the true path, which exceeds --fail-above {limit}"
            ))
        });
        let report = self.finished(Report::of_comparison(&self.plate, traces, result), tolerance);
        let excess = excess.filter(|_| !report.was_interrupted());
        Ok((report, excess))
    }

    fn refuse_traces(&self, error: Error, traces: &[NamedTrace]) -> Failure {
        const FRAME: &str = "it must have the origin and the units of the cracks";
        match error {
            Error::StrayTrace { trace, distance } => Failure::bad(format!(
                "{}: the trace comes no nearer to a tip than {}; {FRAME}",
                traces[trace].name(),
                short(distance)
            )),
            Error::TraceOfFixedTip { trace, tip } => Failure::bad(format!(
                "{}: the trace belongs to {}, which does not grow; --all-tips lets it",
                traces[trace].name(),
                self.plate.tip_name(tip)
            )),
            Error::Grow(GrowError::Input(cause)) => {
                Failure::bad(format!("a trace is too long to follow, as its {cause}; {FRAME}"))
            }
            _ => self.refuse(error),
        }
    }
}

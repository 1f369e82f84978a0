//! The path constants of a pair over ranges of its gap, its offset and σx.

use crate::path::constants;
use crate::{
    Error, InputError, Load, Method, Pair, PathConstants, PathOptions, PathWarning, Status, Steps,
};
use rayon::prelude::*;
use std::fmt;
use std::mem::discriminant;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The points of a sweep. Unless set otherwise, a = 1, σx = 0, σy = 1, and the method is II.
#[derive(Debug, Clone, PartialEq)]
pub struct Sweep {
    /// The gaps, the offsets and the values of σx.
    ranges: [Steps; 3],
    pub(crate) half_length: f64,
    pub(crate) load: Load,
    options: PathOptions,
}

impl Sweep {
    /// The most points in a sweep.
    pub const MAX_POINTS: usize = 10_000_000;

    /// Every combination of these gaps H and offsets S. Each is a length or [`Steps`] of lengths.
    pub fn new(gap: impl Into<Steps>, offset: impl Into<Steps>) -> Self {
        let options = PathOptions::default().methods([Method::II]);
        Self {
            ranges: [gap.into(), offset.into(), 0.0.into()],
            half_length: 1.0,
            load: Load::tension(1.0),
            options,
        }
    }

    /// Sets the half-length a of both cracks.
    #[must_use]
    pub fn half_length(self, half_length: f64) -> Self {
        Self { half_length, ..self }
    }

    /// Sets the load, σx included. As for [`path`](crate::path), it has no shear and no pressure.
    #[must_use]
    pub fn load(self, load: Load) -> Self {
        Self { load, ..self }.sigma_x(load.sigma_x)
    }

    /// Sets the far-field σxx to a stress, or to [`Steps`] of stresses.
    #[must_use]
    pub fn sigma_x(mut self, sigma_x: impl Into<Steps>) -> Self {
        self.ranges[2] = sigma_x.into();
        self
    }

    /// Sets the methods, L_stop and the tolerance.
    #[must_use]
    pub fn options(self, options: PathOptions) -> Self {
        Self { options, ..self }
    }

    fn load_at(&self, sigma_x: f64) -> Load {
        let mut load = self.load;
        load.sigma_x = sigma_x;
        load
    }

    /// `None` where the cracks touch.
    fn pair(&self, gap: f64, offset: f64) -> Result<Option<Pair>, InputError> {
        match Pair::new(gap, offset, self.half_length) {
            Err(InputError::PairTouches { .. }) => Ok(None),
            other => other.map(Some),
        }
    }

    /// The values of the three ranges, once the whole sweep is known to be sound.
    fn values(&self) -> Result<[Vec<f64>; 3], Error> {
        let points = self.ranges.iter().fold(1, |n: u128, r| n.saturating_mul(r.count() as u128));
        if points > Self::MAX_POINTS as u128 {
            return Err(Error::SweepTooLarge { points });
        }
        let [gaps, offsets, sigma_xs] = self.ranges.map(|range| range.values());
        self.pair(gaps[0], offsets[0])?;
        self.pair(gaps[gaps.len() - 1], offsets[offsets.len() - 1])?;
        let any_pair = Pair::new(self.half_length, 0.0, self.half_length)?;
        for sigma_x in [sigma_xs[0], sigma_xs[sigma_xs.len() - 1]] {
            self.options.setup(&any_pair, &self.load_at(sigma_x))?;
        }
        Ok([gaps, offsets, sigma_xs])
    }
}

/// The constants at every point of a sweep.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SweepResult {
    /// The gaps H, which are lengths.
    pub gaps: Vec<f64>,
    /// The offsets S, which are lengths.
    pub offsets: Vec<f64>,
    /// The values of σx, which are stresses.
    pub sigma_xs: Vec<f64>,
    /// The methods.
    pub methods: Vec<Method>,
    /// One warning of each kind for each method, however many points it holds for.
    pub warnings: Vec<SweepWarning>,
    /// Whether the tolerance was reached at every point.
    pub status: Status,
    constants: Vec<Option<PathConstants>>,
}

/// The answer of one method at one point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SweepRow {
    /// H, a length.
    pub gap: f64,
    /// S, a length.
    pub offset: f64,
    /// The far-field σxx, a stress.
    pub sigma_x: f64,
    /// The method.
    pub method: Method,
    /// α, β and γ. `None` if the cracks touch, or if the method has no answer.
    pub constants: Option<PathConstants>,
}

impl SweepResult {
    /// Every row. The gap varies slowest, then the offset, then σx, and the method fastest.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = SweepRow> + Clone {
        (0..self.constants.len()).map(|row| self.row(row))
    }

    pub(crate) fn row(&self, row: usize) -> SweepRow {
        let [gap, offset, sigma_x] = self.point(row / self.methods.len());
        let method = self.methods[row % self.methods.len()];
        SweepRow { gap, offset, sigma_x, method, constants: self.constants[row] }
    }

    fn point(&self, index: usize) -> [f64; 3] {
        let (pair, load) = (index / self.sigma_xs.len(), index % self.sigma_xs.len());
        let offsets = self.offsets.len();
        [self.gaps[pair / offsets], self.offsets[pair % offsets], self.sigma_xs[load]]
    }
}

/// Something that holds at one or more points of a sweep.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SweepWarning {
    /// The method and its warning at the first such point, or `None` if the cracks touch.
    pub cause: Option<(Method, PathWarning)>,
    /// The number of such points.
    pub points: usize,
    /// The gap, the offset and σx of the first.
    pub first: [f64; 3],
}

impl SweepWarning {
    /// Counts this in with the warning of its kind, or else appends it.
    fn add_to(self, warnings: &mut Vec<Self>) {
        match warnings.iter_mut().find(|known| known.is_like(&self)) {
            Some(known) => known.points += self.points,
            None => warnings.push(self),
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        use PathWarning::{Assumption, NoAnswer};
        match (&self.cause, &other.cause) {
            (Some((one, _)), Some((two, _))) if one != two => false,
            (Some((_, Assumption(a))), Some((_, Assumption(b)))) => {
                discriminant(a) == discriminant(b)
            }
            (Some((_, NoAnswer(a))), Some((_, NoAnswer(b)))) => discriminant(a) == discriminant(b),
            (Some((_, a)), Some((_, b))) => discriminant(a) == discriminant(b),
            (a, b) => a == b,
        }
    }
}

impl fmt::Display for SweepWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [gap, offset, sigma_x] = self.first;
        write!(f, "at gap {gap:?}, offset {offset:?}, sigma_x {sigma_x:?}")?;
        match self.points {
            0 | 1 => {}
            2 => f.write_str(" and 1 more point")?,
            points => write!(f, " and {} more points", points - 1)?,
        }
        match &self.cause {
            Some((method, warning)) => write!(f, ", method {method}: {warning}"),
            None => f.write_str(", the cracks touch or overlap on one line and have no path"),
        }
    }
}

/// The constants of [`path`](crate::path) at every point of `sweep`, on all threads.
///
/// ```
/// use enpassant::{Steps, Sweep};
///
/// // At a gap of 2a, the kink changes its sign at an offset of 1.78a.
/// let result = enpassant::sweep(&Sweep::new(2.0, Steps::new(1.7, 1.9, 2)?))?;
/// let attract: Vec<bool> = result.rows().filter_map(|row| Some(row.constants?.alpha > 0.0)).collect();
/// assert_eq!(attract, [false, true]);
/// # Ok::<(), enpassant::Error>(())
/// ```
pub fn sweep(sweep: &Sweep) -> Result<SweepResult, Error> {
    sweep_with_progress(sweep, &|_| {})
}

/// The points are split into about this many tasks, whatever the number of threads.
const TASKS: usize = 2048;

/// As [`sweep`]. Any thread may call `progress` with the part that is done, from 0 to 1.
pub fn sweep_with_progress(
    sweep: &Sweep,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<SweepResult, Error> {
    watched(sweep, &|done| {
        progress(done);
        ControlFlow::Continue(())
    })
}

/// As [`sweep_with_progress`], with a callback that can cancel.
pub(crate) fn watched(
    sweep: &Sweep,
    progress: &(dyn Fn(f64) -> ControlFlow<()> + Sync),
) -> Result<SweepResult, Error> {
    let [gaps, offsets, sigma_xs] = sweep.values()?;
    let (points, methods) =
        (gaps.len() * offsets.len() * sigma_xs.len(), sweep.options.methods.clone());
    let (per_task, per_point) = (points.div_ceil(TASKS), methods.len().max(1));
    let mut found = vec![None; points * methods.len()];
    let mut result = SweepResult {
        gaps,
        offsets,
        sigma_xs,
        methods,
        warnings: Vec::new(),
        status: Status::Converged,
        constants: Vec::new(),
    };
    let done = AtomicUsize::new(0);
    let task = |(number, rows): (usize, &mut [Option<PathConstants>])| {
        let mut warnings = Vec::new();
        for (index, rows) in (number * per_task..).zip(rows.chunks_mut(per_point)) {
            solve_point(sweep, result.point(index), rows, &mut warnings)?;
        }
        let before = done.fetch_add(per_task, Ordering::Relaxed);
        match progress((before as f64 / points as f64).min(1.0)) {
            ControlFlow::Continue(()) => Ok(warnings),
            ControlFlow::Break(()) => Err(crate::SolveError::Cancelled.into()),
        }
    };
    let tasks = found.par_chunks_mut(per_task * per_point).enumerate();
    for warning in tasks.map(task).collect::<Result<Vec<_>, Error>>()?.into_iter().flatten() {
        if let Some((_, PathWarning::Unresolved)) = warning.cause {
            result.status = Status::Unresolved;
        }
        warning.add_to(&mut result.warnings);
    }
    Ok(SweepResult { constants: found, ..result })
}

fn solve_point(
    sweep: &Sweep,
    point: [f64; 3],
    rows: &mut [Option<PathConstants>],
    warnings: &mut Vec<SweepWarning>,
) -> Result<(), Error> {
    let [gap, offset, sigma_x] = point;
    let mut warn = |cause| SweepWarning { cause, points: 1, first: point }.add_to(warnings);
    let Some(pair) = sweep.pair(gap, offset)? else {
        warn(None);
        return Ok(());
    };
    let paths = constants(&pair, &sweep.load_at(sigma_x), &sweep.options)?;
    for (row, path) in rows.iter_mut().zip(paths) {
        *row = path.constants;
        path.warnings.into_iter().for_each(|warning| warn(Some((path.method, warning))));
    }
    Ok(())
}

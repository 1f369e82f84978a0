//! Wall-clock time and memory.

use crate::problems::Fallible;
use std::hint::black_box;
use std::ops::ControlFlow;
use std::time::Instant;

/// Two jobs that are compared take at most so many turns each.
const TURNS: usize = 5;

/// How long jobs are repeated, and when one is given up. All are in seconds.
#[derive(Clone, Copy)]
pub(crate) struct Clock {
    /// A job is repeated until it has run this long, and its median time counts.
    pub(crate) repeat_for: f64,
    /// Two jobs that are compared begin no further turn after this long.
    pub(crate) turns_for: f64,
    /// A solve or a growth of a plate is cancelled after this long.
    pub(crate) limit: Option<f64>,
}

/// The result of one run of `job`, and its time in seconds.
pub(crate) fn once<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(job());
    (result, start.elapsed().as_secs_f64())
}

impl Clock {
    /// The result of `job`, and the median of its times in seconds.
    pub(crate) fn median<T, E>(self, mut job: impl FnMut() -> Result<T, E>) -> Fallible<(T, f64)>
    where
        validation::Error: From<E>,
    {
        let (start, mut times) = (Instant::now(), Vec::new());
        loop {
            let (result, seconds) = once(black_box(&mut job));
            let result = result?;
            times.push(seconds);
            if start.elapsed().as_secs_f64() >= self.repeat_for {
                return Ok((result, middle(times)));
            }
        }
    }

    /// The result and the time of `job`, and that time over the time of `yardstick`. Both give their own
    /// times. They take turns, since the speed of a shared machine drifts.
    pub(crate) fn against<T, U>(
        self,
        mut job: impl FnMut() -> Fallible<(T, f64)>,
        mut yardstick: impl FnMut() -> Fallible<(U, f64)>,
    ) -> Fallible<(T, f64, f64)> {
        let (start, mut times, mut units) = (Instant::now(), Vec::new(), Vec::new());
        loop {
            units.push(yardstick()?.1);
            let (result, seconds) = job()?;
            times.push(seconds);
            if times.len() == TURNS || start.elapsed().as_secs_f64() >= self.turns_for {
                let seconds = middle(times);
                return Ok((result, seconds, seconds / middle(units)));
            }
        }
    }

    /// A callback for a plate, which cancels its job once the limit has passed from now.
    pub(crate) fn deadline(self) -> impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static {
        let start = Instant::now();
        move |_| match self.limit {
            Some(limit) if start.elapsed().as_secs_f64() > limit => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }
}

pub(crate) fn middle(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// Starts the count of [`peak_memory`] afresh. Where that fails, the peak is an upper bound.
pub(crate) fn reset_peak_memory() {
    let _ = std::fs::write("/proc/self/clear_refs", "5");
}

/// The most memory that this process has held since then, in GiB. Only Linux tells.
pub(crate) fn peak_memory() -> Option<f64> {
    let kib = system_value("/proc/self/status", "VmHWM")?;
    Some(kib.trim_end_matches(" kB").parse::<f64>().ok()? / f64::from(1 << 20))
}

/// The name of the processor, or else of its architecture.
pub(crate) fn processor() -> String {
    system_value("/proc/cpuinfo", "model name").unwrap_or_else(|| std::env::consts::ARCH.to_owned())
}

fn system_value(file: &str, key: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(key))?.split_once(':')?;
    Some(value.trim().to_owned())
}

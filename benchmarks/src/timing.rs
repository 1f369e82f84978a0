//! Wall-clock time and memory.

use crate::Fallible;
use std::hint::black_box;
use std::time::Instant;

/// A job is repeated until it has run this many seconds, and its median time counts.
const REPEAT_FOR: f64 = 1.0;
/// Two jobs that are compared take so many turns each.
const TURNS: usize = 5;

/// The result of one run of `job`, and its time in seconds.
pub(crate) fn once<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(job());
    (result, start.elapsed().as_secs_f64())
}

/// The result of `job`, and the median of its times in seconds.
pub(crate) fn median<T, E>(mut job: impl FnMut() -> Result<T, E>) -> Fallible<(T, f64)>
where
    Box<dyn std::error::Error>: From<E>,
{
    let (start, mut times) = (Instant::now(), Vec::new());
    loop {
        let (result, seconds) = once(black_box(&mut job));
        let result = result?;
        times.push(seconds);
        if start.elapsed().as_secs_f64() >= REPEAT_FOR {
            return Ok((result, middle(times)));
        }
    }
}

/// The result and the time of `job`, and that time over the time of `yardstick`. Both give their own
/// times. They take turns, since the speed of a shared machine drifts.
pub(crate) fn against<T, U>(
    mut job: impl FnMut() -> Fallible<(T, f64)>,
    mut yardstick: impl FnMut() -> Fallible<(U, f64)>,
) -> Fallible<(T, f64, f64)> {
    let (mut times, mut units) = (Vec::new(), Vec::new());
    loop {
        units.push(yardstick()?.1);
        let (result, seconds) = job()?;
        times.push(seconds);
        if times.len() == TURNS {
            let seconds = middle(times);
            return Ok((result, seconds, seconds / middle(units)));
        }
    }
}

fn middle(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The most memory that this process has held so far, in GiB. Only Linux tells.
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

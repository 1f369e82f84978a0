//! The values of options that several jobs share.

use super::failure::{Failure, Outcome, of_flag};
use crate::{Error, InputError, Load, Pair, Steps, Tolerance};
use clap::ValueEnum;

pub(super) const GAP: &str = "--gap (-H)";
pub(super) const OFFSET: &str = "--offset (-S)";
pub(super) const LOAD_FLAGS: &str = "--sigma-x, --sigma-y, --sigma-xy and --pressure";

pub(super) fn tolerance(tol: f64) -> Outcome<Tolerance> {
    of_flag("--tol", Tolerance::new(tol))
}

/// The value of the option `name` that is written as `word`.
pub fn choice<T: ValueEnum>(name: &str, word: &str) -> Outcome<T> {
    T::from_str(word, true).map_err(|_| {
        let known = T::value_variants().iter().filter_map(T::to_possible_value);
        let known = Vec::from_iter(known.map(|value| value.get_name().to_owned())).join(", ");
        Failure::bad(format!("{name} is {word:?}, but must be one of {known}"))
    })
}

pub(super) fn half_length(given: Option<f64>) -> Outcome<f64> {
    of_flag("--half-length (-a)", InputError::positive("half_length", given.unwrap_or(1.0)))
}

pub(super) fn pair(gap: f64, offset: f64, given_half_length: Option<f64>) -> Outcome<Pair> {
    let a = half_length(given_half_length)?;
    // Each is first tried beside a partner that is always right.
    of_flag(GAP, Pair::new(gap, a, a))?;
    of_flag(OFFSET, Pair::new(a, offset, a))?;
    of_flag(&format!("{GAP} and {OFFSET}"), Pair::new(gap, offset, a))
}

/// `load` with the `given` σx, σy, σxy and pressure in place of its own.
pub(super) fn load_with(load: &Load, given: [Option<f64>; 4]) -> Outcome<Load> {
    let [sigma_x, sigma_y, sigma_xy, pressure] = given;
    let part = |flag, key, given: Option<f64>, own| {
        of_flag(flag, InputError::finite(key, given.unwrap_or(own)))
    };
    let load = Load::new(
        part("--sigma-x", "sigma_x", sigma_x, load.sigma_x)?,
        part("--sigma-y", "sigma_y", sigma_y, load.sigma_y)?,
        part("--sigma-xy", "sigma_xy", sigma_xy, load.sigma_xy)?,
    )
    .with_pressure(part("--pressure", "pressure", pressure, load.pressure)?);
    of_flag(LOAD_FLAGS, load.check())?;
    Ok(load)
}

/// Exactly `N` values between commas.
pub(super) fn list<T: std::str::FromStr, const N: usize>(text: &str) -> Result<[T; N], String> {
    let values: Option<Vec<T>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    let values = values.and_then(|values| values.try_into().ok());
    values.ok_or_else(|| format!("expected {N} numbers with commas between them"))
}

/// A number, or `FROM:TO:COUNT`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NumberOrRange {
    /// One value.
    Number(f64),
    /// The first value, the last, and the number of values.
    Range(f64, f64, usize),
}

const COUNT: &str = "the COUNT of FROM:TO:COUNT must be a whole number up to ten million";

impl NumberOrRange {
    /// The first and the last value.
    pub(super) fn ends(self) -> [f64; 2] {
        match self {
            Self::Number(value) => [value; 2],
            Self::Range(from, to, _) => [from, to],
        }
    }

    pub(super) fn steps(self, flag: &str) -> Outcome<Steps> {
        match self {
            Self::Number(value) => Ok(value.into()),
            Self::Range(from, to, count) => match Steps::new(from, to, count) {
                Err(Error::TooManySteps { .. }) => of_flag(flag, Err(COUNT)),
                steps => of_flag(flag, steps),
            },
        }
    }
}

impl std::str::FromStr for NumberOrRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "expected a number, or a range FROM:TO:COUNT such as 0.5:20:40";
        let number = |text: &str| text.parse::<f64>().map_err(|_| FORM);
        match Vec::from_iter(text.split(':').map(str::trim))[..] {
            [value] => number(value).map(Self::Number),
            [from, to, count] => {
                Ok(Self::Range(number(from)?, number(to)?, count.parse().map_err(|_| COUNT)?))
            }
            _ => Err(FORM),
        }
    }
}

//! Reading the values of flags, so that a message about one names it.

use crate::failure::{Failure, Outcome};
use enpassant::{Error, GrowError, InputError, Load, Method, PathOptions, SetupError, Steps};

/// The flags of the values that the library's errors name.
const FLAGS: &[(&str, &str)] = &[
    ("an arc length", "--at"),
    ("gap", "--gap (-H)"),
    ("offset", "--offset (-S)"),
    ("half_length", "--half-length (-a)"),
    ("sigma_x", "--sigma-x"),
    ("sigma_y", "--sigma-y"),
    ("sigma_xy", "--sigma-xy"),
    ("pressure", "--pressure"),
    ("length", "--length"),
    ("exponent", "--exponent"),
    ("young", "--young"),
    ("poisson", "--poisson"),
    ("toughness", "--toughness"),
    ("the tolerance", "--tol"),
    ("the largest load component", LOAD_FLAGS),
];
const LOAD_FLAGS: &str = "--sigma-x, --sigma-y, --sigma-xy and --pressure";

fn flag_of(name: &str) -> Option<&'static str> {
    FLAGS.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// Words an error about values that came from flags. A file's values are checked as it is read.
pub(crate) fn blame(error: impl Into<Error>) -> Failure {
    use InputError::{NotFinite, NotPositive, OutOfRange, PairTouches};
    let error = error.into();
    let (flag, advice) = match &error {
        Error::Input(input) | Error::Setup(SetupError::Input(input)) => match input {
            NotFinite { name } | NotPositive { name, .. } | OutOfRange { name, .. } => {
                (flag_of(name), "")
            }
            PairTouches { .. } => (Some("--gap (-H) and --offset (-S)"), ""),
            _ => (None, ""),
        },
        Error::Setup(SetupError::DoesNotOpen { .. }) => (flag_of("sigma_y"), ""),
        Error::Setup(SetupError::UnsupportedLoad { name, .. }) => {
            (flag_of(name), "; `enpassant grow` takes shear and pressure")
        }
        Error::Grow(GrowError::AllClosed) => (Some(LOAD_FLAGS), ""),
        _ => (None, ""),
    };
    Failure::bad(flag.map_or_else(|| error.to_string(), |flag| format!("{flag}: {error}{advice}")))
}

/// The flags of the load. Each replaces that one value of a case file.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Load")]
pub(crate) struct LoadFlags {
    /// Far-field σxx [default: 0]
    #[arg(long, value_name = "STRESS")]
    sigma_x: Option<f64>,
    /// Far-field σyy [default: 1]
    #[arg(long, value_name = "STRESS")]
    sigma_y: Option<f64>,
    /// Far-field σxy [default: 0]
    #[arg(long, value_name = "STRESS")]
    sigma_xy: Option<f64>,
    /// Pressure on all crack faces, new ones too [default: 0]
    #[arg(long, value_name = "STRESS")]
    pressure: Option<f64>,
}

impl LoadFlags {
    pub(crate) fn over(&self, load: Load) -> Outcome<Load> {
        let load = Load::new(
            self.sigma_x.unwrap_or(load.sigma_x),
            self.sigma_y.unwrap_or(load.sigma_y),
            self.sigma_xy.unwrap_or(load.sigma_xy),
        )
        .with_pressure(self.pressure.unwrap_or(load.pressure));
        load.check().map_err(blame)?;
        Ok(load)
    }
}

/// The flags that `path` and `sweep` share.
#[derive(Debug, clap::Args)]
pub(crate) struct PaperFlags {
    /// Half the length of each crack
    #[arg(short = 'a', long, value_name = "A", default_value = "1")]
    pub(crate) half_length: f64,
    /// Far-field σyy, which must open the cracks
    #[arg(long, value_name = "STRESS", default_value = "1")]
    pub(crate) sigma_y: f64,
    // These two are taken only to be refused with a reason, unless they are 0.
    #[arg(long, hide = true, default_value = "0")]
    sigma_xy: f64,
    #[arg(long, hide = true, default_value = "0")]
    pressure: f64,
    /// L_stop, the length along x by which each inner tip advances [default: 0.1a]
    #[arg(long, value_name = "L")]
    length: Option<f64>,
}

impl PaperFlags {
    pub(crate) fn load(&self, sigma_x: f64) -> Load {
        Load::new(sigma_x, self.sigma_y, self.sigma_xy).with_pressure(self.pressure)
    }

    pub(crate) fn options(&self, methods: &[Method]) -> PathOptions {
        let options = PathOptions::default().methods(methods.iter().copied());
        self.length.into_iter().fold(options, PathOptions::length)
    }
}

/// Exactly `N` values between commas.
pub(crate) fn list<T: std::str::FromStr, const N: usize>(text: &str) -> Result<[T; N], String> {
    let values: Option<Vec<T>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    let values = values.and_then(|values| values.try_into().ok());
    values.ok_or_else(|| format!("expected {N} numbers with commas between them"))
}

/// A number, or `FROM:TO:COUNT`.
#[derive(Debug, Clone, Copy)]
pub(crate) enum NumberOrRange {
    Number(f64),
    Range(f64, f64, usize),
}

impl NumberOrRange {
    pub(crate) fn steps(self, name: &'static str) -> Outcome<Steps> {
        let finite = |value| InputError::finite(name, value).map_err(blame);
        match self {
            Self::Number(value) => Ok(finite(value)?.into()),
            Self::Range(from, to, count) => {
                Steps::new(finite(from)?, finite(to)?, count).map_err(|cause| {
                    Failure::bad(format!("{}: {cause}", flag_of(name).unwrap_or(name)))
                })
            }
        }
    }
}

impl std::str::FromStr for NumberOrRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "expected a number, or a range FROM:TO:COUNT such as 0.5:20:40";
        const COUNT: &str = "the COUNT of FROM:TO:COUNT must be a whole number up to ten million";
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

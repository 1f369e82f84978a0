//! The path of an en-passant pair by each method.

use crate::{
    Assumption, Error, Load, Method, NoAnswer, Pair, PathConstants, Point, Status, Tolerance,
    Williams, pair_tips, reference,
};
use path_methods::Setup;
use std::fmt;

/// L_stop in half-lengths, unless another is asked for. The paper's figures use it.
const DEFAULT_LENGTH: f64 = 0.1;
/// A path is given at this many equal steps along x.
const STEPS: u32 = 50;

/// What [`path`] computes. The default is Methods I, II, III and the true path, to x = 0.1a.
#[derive(Debug, Clone, PartialEq)]
pub struct PathOptions {
    pub(crate) methods: Vec<Method>,
    length: Option<f64>,
    tolerance: Tolerance,
}

impl Default for PathOptions {
    fn default() -> Self {
        let methods = vec![Method::I, Method::II, Method::III, Method::Reference];
        Self { methods, length: None, tolerance: Tolerance::default() }
    }
}

impl PathOptions {
    /// Sets the methods, in the order of the results. One that is named twice counts once.
    #[must_use]
    pub fn methods(mut self, methods: impl IntoIterator<Item = Method>) -> Self {
        self.methods.clear();
        for method in methods {
            if !self.methods.contains(&method) {
                self.methods.push(method);
            }
        }
        self
    }

    /// Sets L_stop, the length along x by which each inner tip advances.
    #[must_use]
    pub fn length(self, length: f64) -> Self {
        Self { length: Some(length), ..self }
    }

    /// Sets the tolerance of the true path, and of the field that Methods I and II start from.
    #[must_use]
    pub fn tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    fn length_for(&self, pair: &Pair) -> f64 {
        self.length.unwrap_or(DEFAULT_LENGTH * pair.half_length())
    }

    pub(crate) fn setup(&self, pair: &Pair, load: &Load) -> Result<Setup, Error> {
        Ok(Setup::new(pair, load, self.length_for(pair))?)
    }
}

/// The paths of one pair.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Paths {
    /// One for each method.
    pub paths: Vec<PairPath>,
    /// L_stop, a length along x.
    pub length: f64,
    /// Whether the tolerance was reached.
    pub status: Status,
}

/// The path of the inner tip of crack 0, from the origin, by one method. That of crack 1 is its
/// image under a half turn.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PairPath {
    /// The method.
    pub method: Method,
    /// α, β and γ, or `None` if the method has no answer. A warning then says why.
    pub constants: Option<PathConstants>,
    /// Points at equal steps of x from 0 to L_stop, the same for every method. Those of
    /// [`Method::Reference`] lie on the true path itself, as far as it goes.
    pub points: Vec<Point>,
    /// The largest distance in y from the true path, over the largest |y| of that path. `None`
    /// unless there is a whole true path that is not straight.
    pub deviation: Option<f64>,
    /// An estimate of the error of the true path's last point, a length. `None` for the paper's
    /// methods, whose error is that of their assumptions.
    pub error: Option<f64>,
    /// Why the answer is doubtful or missing.
    pub warnings: Vec<PathWarning>,
}

/// Why the answer of one method is doubtful or missing.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum PathWarning {
    /// One of the paper's methods is used outside an assumption of its own.
    Assumption(Assumption),
    /// One of the paper's methods has no answer.
    NoAnswer(NoAnswer),
    /// The solver that the method needs refused this pair.
    Unsolved(Box<Error>),
    /// The solver that the method needs did not reach the tolerance.
    Unresolved,
    /// The true constants are all smaller than their error, so their signs mean nothing.
    LostInError,
    /// The true path stops, or turns back, before it reaches L_stop.
    EndsEarly {
        /// The x of its last point given, a length.
        x: f64,
    },
}

impl fmt::Display for PathWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Assumption(assumption) => assumption.fmt(f),
            Self::NoAnswer(cause) => write!(f, "it has no answer: {cause}"),
            Self::Unsolved(cause) => write!(f, "its solver has no answer: {cause}"),
            Self::LostInError => f.write_str(
                "the cracks interact so little that its constants are smaller than their error",
            ),
            Self::Unresolved => f.write_str("its solver did not reach the tolerance"),
            Self::EndsEarly { x } => {
                write!(f, "the true path stops or turns back after x = {x:.3e}")
            }
        }
    }
}

/// The paths along which the inner tips of `pair` advance under σx and σy.
///
/// Refuses shear, pressure and a σy that does not open the cracks, for which see
/// [`grow`](crate::grow).
pub fn path(pair: &Pair, load: &Load, options: &PathOptions) -> Result<Paths, Error> {
    let length = options.length_for(pair);
    let xs: Vec<f64> = (0..=STEPS).map(|i| f64::from(i) / f64::from(STEPS) * length).collect();
    let mut paths = constants(pair, load, options)?;
    for path in &mut paths {
        match path.constants {
            Some(_) if path.method == Method::Reference => {
                reference::trace(path, pair, load, &xs, options.tolerance);
            }
            Some(constants) => {
                path.points = xs.iter().map(|&x| Point::new(x, constants.deflection(x))).collect();
            }
            None => {}
        }
    }
    let is_truth = |p: &&PairPath| p.method == Method::Reference && p.points.len() == xs.len();
    if let Some(truth) = paths.iter().find(is_truth).cloned() {
        for path in paths.iter_mut().filter(|path| path.method != Method::Reference) {
            path.deviation = deviation(&path.points, &truth);
        }
    }
    let unresolved = paths.iter().any(|path| path.warnings.contains(&PathWarning::Unresolved));
    let status = if unresolved { Status::Unresolved } else { Status::Converged };
    Ok(Paths { paths, length, status })
}

/// The constants and the warnings of each method, with no points.
pub(crate) fn constants(
    pair: &Pair,
    load: &Load,
    options: &PathOptions,
) -> Result<Vec<PairPath>, Error> {
    let setup = options.setup(pair, load)?;
    let close_field = std::cell::LazyCell::new(|| pair_tips(pair, load, options.tolerance));
    let answer = |method: Method, warnings: &mut Vec<PathWarning>| {
        let Some(method) = method.of_paper() else {
            return reference::constants(pair, load, options.tolerance, warnings);
        };
        let mut tip = Williams::default();
        if method.uses_close_field() {
            let field =
                close_field.as_ref().map_err(|e| PathWarning::Unsolved(e.clone().into()))?;
            tip = field.tips[Pair::INNER_TIPS[0].index()].williams;
            warnings.extend((field.status != Status::Converged).then_some(PathWarning::Unresolved));
        }
        let found = path_methods::predict(method, &setup, &tip).map_err(PathWarning::NoAnswer)?;
        warnings.extend(found.warnings.into_iter().map(PathWarning::Assumption));
        Ok(found.constants)
    };
    let path = |&method: &Method| {
        let mut warnings = Vec::new();
        let constants = answer(method, &mut warnings).map_err(|why| warnings.push(why)).ok();
        PairPath { method, constants, points: Vec::new(), deviation: None, error: None, warnings }
    };
    Ok(options.methods.iter().map(path).collect())
}

fn deviation(points: &[Point], truth: &PairPath) -> Option<f64> {
    let height = truth.points.iter().map(|point| point.im.abs()).fold(0.0, f64::max);
    let apart = points.iter().zip(&truth.points).map(|(a, b)| (a.im - b.im).abs());
    let apart = apart.reduce(f64::max)?;
    (height > truth.error?).then(|| apart / height)
}

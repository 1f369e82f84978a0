//! What to solve: a pair or a file, with the flags laid over it.

use crate::failure::{Failure, Outcome};
use crate::flags::{LoadFlags, blame};
use crate::output::terminal::{warn, warn_in_brief};
use crate::output::{Output, short};
use case_files::{FileError, GrowthKeys, LawName, MaterialKeys, Origin};
use enpassant::{
    Crack, Error, GrowError, InputError, Law, Load, Material, Pair, Plan, Plane, SolveError, TipId,
};
use std::fmt::Display;
use std::path::{Path, PathBuf};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "A pair, in place of a file")]
pub(crate) struct ProblemFlags {
    /// Crack 0 runs from (−2a, 0) to (0, 0), and crack 1 from (H, S) to (H + 2a, S)
    #[arg(short = 'H', long, value_name = "H", conflicts_with = "case", requires = "offset")]
    gap: Option<f64>,
    /// The distance between the lines of the two cracks
    #[arg(short = 'S', long, value_name = "S", conflicts_with = "case", requires = "gap")]
    offset: Option<f64>,
    /// Half the length of each crack [default: 1]
    #[arg(short = 'a', long, value_name = "A", conflicts_with = "case")]
    half_length: Option<f64>,
    #[command(flatten)]
    load: LoadFlags,
}

pub(crate) enum Source {
    Pair(Pair),
    File { path: PathBuf, origins: Vec<Origin>, growth: GrowthKeys, material: MaterialKeys },
}

pub(crate) struct Problem {
    pub(crate) cracks: Vec<Crack>,
    pub(crate) load: Load,
    pub(crate) source: Source,
    growing: Vec<TipId>,
}

impl ProblemFlags {
    pub(crate) fn read(&self, case: Option<&Path>) -> Outcome<Problem> {
        if let Some(path) = case {
            let case = case_files::read_case(path)?;
            warn_in_brief(&case.warnings);
            let (origins, growth, material) = (case.origins, case.growth, case.material);
            return Ok(Problem {
                cracks: case.cracks,
                load: self.load.over(case.load)?,
                source: Source::File { path: path.into(), origins, growth, material },
                growing: case.growing,
            });
        }
        let Some((gap, offset)) = self.gap.zip(self.offset) else {
            return Err(Failure::bad(
                "no cracks were given; give a case file or a crack map, \
                 or a pair by --gap (-H) and --offset (-S)",
            ));
        };
        let pair = Pair::new(gap, offset, self.half_length.unwrap_or(1.0)).map_err(blame)?;
        Ok(Problem {
            cracks: pair.cracks().into(),
            load: self.load.over(Load::tension(1.0))?,
            source: Source::Pair(pair),
            growing: Pair::INNER_TIPS.into(),
        })
    }
}

impl Problem {
    /// Words what a solver refused, with the file or the flag that is at fault.
    pub(crate) fn refuse(&self, cause: impl Into<Error>) -> Failure {
        let cause = cause.into();
        let keys = self.keys().0;
        match cause {
            Error::Solve(SolveError::IllConditioned)
            | Error::Grow(GrowError::Solve(SolveError::IllConditioned)) => {
                Failure::Unresolved(self.refuse_at(None, cause).message().into())
            }
            Error::Grow(GrowError::Input(InputError::OutOfRange {
                name: "exponent",
                value,
                ..
            })) if keys.exponent == Some(value) => self.refuse_at(keys.line, cause),
            Error::Grow(GrowError::Input(input)) => blame(input),
            _ if matches!(self.source, Source::Pair(_)) => blame(cause),
            _ => self.refuse_at(None, cause),
        }
    }

    fn refuse_at(&self, line: Option<usize>, cause: impl Display) -> Failure {
        match &self.source {
            Source::Pair(_) => Failure::bad(cause),
            Source::File { path, .. } => FileError::new(path, line, cause.to_string()).into(),
        }
    }

    fn keys(&self) -> (GrowthKeys, MaterialKeys) {
        match &self.source {
            Source::Pair(_) => Default::default(),
            Source::File { growth, material, .. } => (*growth, *material),
        }
    }

    /// The id that a map gives this crack.
    pub(crate) fn id(&self, crack: usize) -> Option<&str> {
        match &self.source {
            Source::Pair(_) => None,
            Source::File { origins, .. } => origins[crack].id.as_deref(),
        }
    }

    /// The cracks and the load in a few words.
    pub(crate) fn title(&self) -> String {
        match &self.source {
            Source::Pair(pair) => pair_title(pair, &self.load),
            Source::File { path, .. } => {
                let name = path.file_name().unwrap_or_default().display();
                format!("{name}; {}", load_title(&self.load))
            }
        }
    }

    /// `length` is the flag's value.
    pub(crate) fn length(&self, length: Option<f64>) -> Outcome<f64> {
        let keys = self.keys().0;
        let Some(length) = length.or(keys.length) else {
            let cause =
                "the length to grow has no default; give --length, or length under [growth]";
            return Err(self.refuse_at(keys.line, cause));
        };
        InputError::positive("length", length).map_err(blame)
    }

    /// `toughness` is the flag's value.
    pub(crate) fn toughness(&self, toughness: Option<f64>) -> Outcome<Option<f64>> {
        let check = |value| InputError::positive("toughness", value).map_err(blame);
        toughness.or(self.keys().1.toughness).map(check).transpose()
    }
}

pub(crate) fn pair_title(pair: &Pair, load: &Load) -> String {
    let [gap, offset, a] = [pair.gap(), pair.offset(), pair.half_length()].map(short);
    format!("H = {gap}, S = {offset}, a = {a}; {}", load_title(load))
}

fn load_title(load: &Load) -> String {
    let parts = [
        ("σx", load.sigma_x),
        ("σy", load.sigma_y),
        ("σxy", load.sigma_xy),
        ("pressure", load.pressure),
    ];
    let given = parts.iter().filter(|part| part.1 != 0.0);
    let given = Vec::from_iter(given.map(|(name, value)| format!("{name} = {}", short(*value))));
    if given.is_empty() { "no load".into() } else { given.join(", ") }
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum LawFlag {
    /// All tips advance by the same length
    Equal,
    /// Each advances at a rate ∝ K_I^exponent, as in fatigue
    Power,
    /// Those with the largest K_I advance, as in brittle fracture
    Critical,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Growth")]
pub(crate) struct LawFlags {
    /// Which tips advance [default: equal for a pair, critical for a file]
    #[arg(long, value_enum)]
    law: Option<LawFlag>,
    /// The exponent of the power law
    #[arg(long, value_name = "N")]
    exponent: Option<f64>,
    /// Let every tip grow. Otherwise only the inner tips of a pair do, or those that the file marks
    #[arg(long)]
    all_tips: bool,
}

impl LawFlags {
    pub(crate) fn plan(&self, problem: &Problem, length: f64, output: &Output) -> Outcome<Plan> {
        let keys = problem.keys().0;
        let law = self.law.unwrap_or(match (keys.law, &problem.source) {
            (Some(LawName::Equal), _) | (None, Source::Pair(_)) => LawFlag::Equal,
            (Some(LawName::Power), _) => LawFlag::Power,
            _ => LawFlag::Critical,
        });
        let exponent = self.exponent.or(keys.exponent).map(|n| InputError::positive("exponent", n));
        let law = match (law, exponent.transpose().map_err(blame)?) {
            (LawFlag::Power, Some(exponent)) => Law::Power { exponent },
            (LawFlag::Power, None) => {
                let cause = "the law \"power\" needs --exponent, or exponent under [growth]";
                return Err(problem.refuse_at(keys.line, cause));
            }
            (LawFlag::Equal, _) => Law::Equal,
            (LawFlag::Critical, _) => Law::Critical,
        };
        if self.exponent.is_some() && !matches!(law, Law::Power { .. }) {
            warn("--exponent has no effect without --law power");
        }
        let every = || TipId::all(problem.cracks.len()).collect();
        let tips = if self.all_tips { every() } else { problem.growing.clone() };
        Ok(Plan::new(length).tips(tips).law(law).tolerance(output.tolerance()?))
    }
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum PlaneFlag {
    Stress,
    Strain,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Material, for displacements")]
pub(crate) struct MaterialFlags {
    /// Young's modulus
    #[arg(long, value_name = "STRESS")]
    young: Option<f64>,
    /// Poisson's ratio
    #[arg(long, value_name = "NU")]
    poisson: Option<f64>,
    /// Plane stress for a thin sheet, or plane strain for a thick body
    #[arg(long, value_enum)]
    plane: Option<PlaneFlag>,
}

impl MaterialFlags {
    pub(crate) fn material(&self, problem: &Problem) -> Outcome<Option<Material>> {
        let keys = problem.keys().1;
        let plane = match self.plane {
            Some(PlaneFlag::Stress) => Some(Plane::Stress),
            Some(PlaneFlag::Strain) => Some(Plane::Strain),
            None => keys.plane,
        };
        let missing = match (self.young.or(keys.young), self.poisson.or(keys.poisson)) {
            (Some(young), Some(poisson)) => {
                let material = Material::new(young, poisson, plane.unwrap_or(Plane::Stress));
                if material.is_ok() && plane.is_none() {
                    warn("no plane was given, so the displacements are those of plane stress");
                }
                return material.map(Some).map_err(blame);
            }
            (None, None) if self.plane.is_none() => return Ok(None),
            (None, _) => "young",
            (_, None) => "poisson",
        };
        let cause = format!("displacements need --{missing} too, or {missing} under [material]");
        Err(problem.refuse_at(keys.line, cause))
    }
}

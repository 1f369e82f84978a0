//! The keys of a reference case. `docs/reference-cases.md` describes them for users.
//!
//! Files in this format must stay readable: keys may be added, but never renamed or given another
//! meaning. An unknown key is refused, so that a slip cannot switch a check off.

use crate::Result;
use serde::Deserialize;
use std::path::{Path, PathBuf};

/// A problem, and the values that it must give.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Case {
    pub(crate) source: String,
    pub(crate) about: Option<String>,

    pub(crate) pair: Option<PairKeys>,
    #[serde(default)]
    pub(crate) crack: Vec<CrackKeys>,
    pub(crate) map: Option<PathBuf>,
    pub(crate) load: Option<LoadKeys>,
    pub(crate) growth: Option<GrowthKeys>,
    pub(crate) material: Option<MaterialKeys>,

    #[serde(default)]
    pub(crate) tip: Vec<Tip>,
    pub(crate) tip_table: Option<PathBuf>,
    #[serde(default)]
    pub(crate) field: Vec<Field>,
    #[serde(default)]
    pub(crate) path: Vec<PathKeys>,
    #[serde(default)]
    pub(crate) extension: Vec<Extension>,
    #[serde(default)]
    pub(crate) grown: Vec<Grown>,
}

impl Case {
    /// Reads a case, with the rows of its `tip_table` among its tips.
    pub(crate) fn read(file: &Path) -> Result<Self> {
        let place =
            |file: &Path, error: &dyn std::fmt::Display| format!("{}: {error}", file.display());
        let text = std::fs::read_to_string(file).map_err(|error| place(file, &error))?;
        let mut case: Self = toml::from_str(&text).map_err(|error| place(file, &error))?;
        if case.source.trim().is_empty() {
            return Err("`source` must say where the expected values come from".into());
        }
        case.map = case.map.map(|name| file.with_file_name(name));
        if let Some(table) = case.tip_table.as_ref().map(|name| file.with_file_name(name)) {
            let rows = read_tips(&table).map_err(|error| place(&table, &error))?;
            case.tip.extend(rows);
        }
        Ok(case)
    }
}

fn read_tips(table: &Path) -> Result<Vec<Tip>> {
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(table)?;
    let rows: Vec<Tip> = reader.deserialize().collect::<csv::Result<_>>()?;
    if rows.is_empty() { Err("the table has no rows".into()) } else { Ok(rows) }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PairKeys {
    pub(crate) gap: f64,
    pub(crate) offset: f64,
    pub(crate) half_length: Option<f64>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CrackKeys {
    pub(crate) points: Option<Vec<Coordinates>>,
    pub(crate) arc: Option<ArcKeys>,
    #[serde(default)]
    pub(crate) grow: Grow,
}

/// `[x, y]`. An array of two would pass over a third number in silence.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<f64>")]
pub(crate) struct Coordinates(pub(crate) [f64; 2]);

impl TryFrom<Vec<f64>> for Coordinates {
    type Error = &'static str;

    fn try_from(numbers: Vec<f64>) -> std::result::Result<Self, Self::Error> {
        numbers.try_into().map(Self).map_err(|_| "a point is [x, y]")
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ArcKeys {
    pub(crate) center: Coordinates,
    pub(crate) radius: f64,
    pub(crate) from: f64,
    pub(crate) to: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Grow {
    Start,
    End,
    None,
    #[default]
    Both,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct LoadKeys {
    pub(crate) sigma_x: f64,
    pub(crate) sigma_y: f64,
    pub(crate) sigma_xy: f64,
    pub(crate) pressure: f64,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GrowthKeys {
    pub(crate) length: f64,
    pub(crate) law: Option<LawName>,
    pub(crate) exponent: Option<f64>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum LawName {
    Equal,
    Power,
    Critical,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MaterialKeys {
    pub(crate) young: f64,
    pub(crate) poisson: f64,
    pub(crate) plane: PlaneName,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum PlaneName {
    Stress,
    Strain,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum EndName {
    Start,
    End,
}

/// How far the expected values of one entry may be from the truth, in their own unit.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Margin(f64);

impl Margin {
    pub(crate) const fn get(self) -> f64 {
        self.0
    }
}

impl TryFrom<f64> for Margin {
    type Error = &'static str;

    fn try_from(value: f64) -> std::result::Result<Self, Self::Error> {
        let sound = value.is_finite() && value >= 0.0;
        sound.then_some(Self(value)).ok_or("a tolerance must be finite and not negative")
    }
}

/// Williams coefficients of a tip before any growth.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tip {
    pub(crate) crack: usize,
    pub(crate) end: EndName,
    pub(crate) k_i: Option<f64>,
    pub(crate) k_ii: Option<f64>,
    pub(crate) t: Option<f64>,
    pub(crate) b_i: Option<f64>,
    pub(crate) b_ii: Option<f64>,
    pub(crate) tolerance: Margin,
}

/// Stress and displacement at a point before any growth.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Field {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) sigma_xx: Option<f64>,
    pub(crate) sigma_yy: Option<f64>,
    pub(crate) sigma_xy: Option<f64>,
    pub(crate) u_x: Option<f64>,
    pub(crate) u_y: Option<f64>,
    pub(crate) tolerance: Margin,
}

/// The path constants of a pair by one method.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PathKeys {
    pub(crate) method: String,
    pub(crate) length: Option<f64>,
    pub(crate) alpha: Option<f64>,
    pub(crate) beta: Option<f64>,
    pub(crate) gamma: Option<f64>,
    pub(crate) tolerance: Margin,
}

/// K_II after both inner tips of a pair have gone straight ahead.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Extension {
    pub(crate) method: ExtensionMethod,
    pub(crate) length: f64,
    pub(crate) k_ii: f64,
    pub(crate) tolerance: Margin,
    /// Why this printed value is not reproduced.
    pub(crate) differs: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
pub(crate) enum ExtensionMethod {
    #[serde(rename = "exact")]
    Exact,
    I,
    II,
}

/// A growing tip at the arc length `s`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Grown {
    pub(crate) crack: usize,
    pub(crate) end: EndName,
    pub(crate) s: f64,
    pub(crate) x: Option<f64>,
    pub(crate) y: Option<f64>,
    pub(crate) theta: Option<f64>,
    pub(crate) k_i: Option<f64>,
    /// K_I at the other end of the same crack at that moment.
    pub(crate) k_i_opposite: Option<f64>,
    pub(crate) load_factor: Option<f64>,
    pub(crate) tolerance: Margin,
}

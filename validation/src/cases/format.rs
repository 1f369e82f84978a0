//! The keys of a reference case. `docs/reference-cases.md` describes them for users.
//!
//! Files in this format must stay readable: keys may be added, but never renamed or given another
//! meaning. An unknown key is refused, so that a slip cannot switch a check off.

use crate::Result;
use elastic_core::{End, TipId};
use enpassant::{Entry, FaceState, Plate};
use serde::Deserialize;
use std::path::PathBuf;

/// What a reference case has beyond a case file.
#[derive(Debug, Deserialize)]
pub(crate) struct Expected {
    pub(crate) source: String,
    pub(crate) about: Option<String>,
    pub(crate) pair: Option<PairKeys>,
    pub(crate) map: Option<PathBuf>,

    #[serde(default)]
    pub(crate) tip: Vec<TipEntry>,
    pub(crate) tip_table: Option<PathBuf>,
    #[serde(default)]
    pub(crate) reaction: Vec<ReactionEntry>,
    #[serde(default)]
    pub(crate) zone: Vec<ZoneEntry>,
    #[serde(default)]
    pub(crate) field: Vec<FieldEntry>,
    #[serde(default)]
    pub(crate) opening: Vec<OpeningEntry>,
    #[serde(default)]
    pub(crate) path: Vec<PathEntry>,
    #[serde(default)]
    pub(crate) extension: Vec<ExtensionEntry>,
    #[serde(default)]
    pub(crate) grown: Vec<GrownEntry>,
    #[serde(default)]
    pub(crate) stop: Vec<StopEntry>,

    /// All other keys. They go to the reader of case files, which refuses those that it does not know.
    #[serde(flatten)]
    pub(crate) case_file: toml::Table,
}

impl Expected {
    /// Refuses a slip in one of these keys, for which the reader of case files could suggest only
    /// its own.
    pub(crate) fn check_spelling(&self) -> Result<()> {
        const KEYS: &str =
            "about pair map tip tip_table reaction zone field opening path extension grown stop";
        for key in self.case_file.keys() {
            if let Some(own) = KEYS.split(' ').find(|own| strsim::osa_distance(key, own) <= 1) {
                return Err(format!("unknown field `{key}`; did you mean `{own}`?").into());
            }
        }
        Ok(())
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PairKeys {
    pub(crate) gap: f64,
    pub(crate) offset: f64,
    pub(crate) half_length: Option<f64>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum EndName {
    Start,
    End,
}

impl EndName {
    const fn of(self, crack: usize) -> TipId {
        TipId::new(crack, if matches!(self, Self::Start) { End::Start } else { End::End })
    }
}

/// The support that the keys `edge` and `hole` name, and its place among the plate's reactions.
pub(super) fn support(
    edge: Option<usize>,
    hole: Option<usize>,
    plate: &Plate,
) -> Result<(Entry, usize)> {
    let entry = edge.map(Entry::Edge).xor(hole.map(Entry::Hole));
    let entry = entry.ok_or("a reaction needs exactly one of `edge` and `hole`")?;
    let index = plate.supports().iter().position(|&support| support == entry);
    Ok((entry, index.ok_or(format!("{entry} prescribes no displacement, so it has no reaction"))?))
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

/// Williams coefficients and kink angles of a tip before any growth.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TipEntry {
    pub(crate) crack: usize,
    pub(crate) end: EndName,
    pub(crate) k_i: Option<f64>,
    pub(crate) k_ii: Option<f64>,
    pub(crate) t: Option<f64>,
    pub(crate) b_i: Option<f64>,
    pub(crate) b_ii: Option<f64>,
    pub(crate) kink: Option<f64>,
    pub(crate) kink_hoop: Option<f64>,
    pub(crate) kink_energy: Option<f64>,
    pub(crate) k_kink: Option<f64>,
    pub(crate) tolerance: Margin,
}

impl TipEntry {
    pub(crate) const fn id(&self) -> TipId {
        self.end.of(self.crack)
    }
}

/// The force from a support before any growth.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ReactionEntry {
    pub(crate) edge: Option<usize>,
    pub(crate) hole: Option<usize>,
    pub(crate) f_x: Option<f64>,
    pub(crate) f_y: Option<f64>,
    pub(crate) tolerance: Margin,
}

/// A stretch of a crack, between two arc lengths, whose faces are in one state.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ZoneEntry {
    pub(crate) crack: usize,
    pub(crate) from: f64,
    pub(crate) to: f64,
    pub(crate) state: StateName,
    pub(crate) tolerance: Margin,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StateName {
    Open,
    Slip,
    Stick,
}

impl From<StateName> for FaceState {
    fn from(name: StateName) -> Self {
        match name {
            StateName::Open => Self::Open,
            StateName::Slip => Self::Slip,
            StateName::Stick => Self::Stick,
        }
    }
}

/// The jump across a crack at the arc length `s`, or else where it opens most.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OpeningEntry {
    pub(crate) crack: usize,
    pub(crate) s: Option<f64>,
    pub(crate) side: Option<SideName>,
    pub(crate) opening: Option<f64>,
    pub(crate) slip: Option<f64>,
    pub(crate) tolerance: Margin,
}

/// One side of a kink or a junction.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SideName {
    Before,
    After,
}

/// Stress and displacement at a point before any growth.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FieldEntry {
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
pub(crate) struct PathEntry {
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
pub(crate) struct ExtensionEntry {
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
pub(crate) struct GrownEntry {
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
    pub(crate) cycles: Option<f64>,
    /// The support whose reaction `f_x` and `f_y` give.
    pub(crate) edge: Option<usize>,
    pub(crate) hole: Option<usize>,
    pub(crate) f_x: Option<f64>,
    pub(crate) f_y: Option<f64>,
    pub(crate) tolerance: Margin,
}

impl GrownEntry {
    pub(crate) const fn id(&self) -> TipId {
        self.end.of(self.crack)
    }
}

/// Why a growing tip stops.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StopEntry {
    pub(crate) crack: usize,
    pub(crate) end: EndName,
    pub(crate) reason: String,
}

impl StopEntry {
    pub(crate) const fn id(&self) -> TipId {
        self.end.of(self.crack)
    }
}

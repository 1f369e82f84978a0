//! What the reports of several jobs share: their titles, and the keys that name a crack or a tip.

use crate::report::content::{Content, Report};
use crate::report::output::{Cell, Record, Row, Value, clipped};
use crate::words::{pair_words, short};
use crate::{FaceState, Load, Pair, PathConstants, Plate, Status, Tendency, TipId};

/// With more tips than this, the table for people shows only the most critical.
pub(super) const LONGEST_TABLE: usize = 40;
pub(super) const MOST_CRITICAL: usize = 20;
/// A table or a figure shows this many characters of an id.
const LONGEST_ID: usize = 40;

impl Report {
    /// The report of a job on `plate`.
    pub(super) fn about(plate: &Plate, content: impl Content + 'static, status: Status) -> Self {
        let mut parts = Vec::from_iter(plate.name.clone());
        let setup = &plate.setup;
        if setup.load.largest() > 0.0 || !setup.has_own_loads() {
            parts.push(load_words(&setup.load));
        }
        parts.extend(setup.friction.map(|friction| format!("μ = {}", short(friction))));
        Self::new(content, parts.join("; "), status).in_frame(&plate.frame)
    }
}

pub(super) fn pair_title(pair: &Pair, load: &Load) -> String {
    format!("{}; {}", pair_words(pair), load_words(load))
}

fn load_words(load: &Load) -> String {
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

/// Names cracks and tips. If any crack has an id, all get the column for it.
pub(super) struct Names {
    plate: Plate,
    has_ids: bool,
}

impl Names {
    pub(super) fn of(plate: &Plate) -> Self {
        let has_ids = (0..plate.cracks().len()).any(|crack| plate.id(crack).is_some());
        Self { plate: plate.unwatched(), has_ids }
    }

    fn short_id(&self, crack: usize) -> Option<String> {
        self.plate.id(crack).map(|id| clipped(id, LONGEST_ID))
    }

    pub(super) fn id_entry(&self, crack: usize) -> Option<(&'static str, Value)> {
        self.has_ids.then(|| ("id", self.plate.id(crack).map_or(Value::Missing, Value::text)))
    }

    pub(super) fn id_cell(&self, crack: usize) -> Option<(&'static str, Cell)> {
        self.has_ids.then(|| ("id", Cell::Text(self.short_id(crack).unwrap_or_default())))
    }

    pub(super) fn tip_keys(&self) -> Vec<&'static str> {
        ["crack", "end"].into_iter().chain(self.has_ids.then_some("id")).collect()
    }

    pub(super) fn tip_record(&self, tip: TipId) -> Record {
        let mut record = vec![("crack", Value::Count(tip.crack)), ("end", tip.end.into())];
        record.extend(self.id_entry(tip.crack));
        record
    }

    pub(super) fn tip_row(&self, tip: TipId) -> Row {
        let mut row = vec![("crack", Cell::Exact(tip.crack as f64)), ("end", Cell::text(tip.end))];
        row.extend(self.id_cell(tip.crack));
        row
    }

    /// A crack in a figure.
    pub(super) fn crack_label(&self, crack: usize) -> String {
        self.short_id(crack).map_or_else(|| format!("crack {crack}"), |id| format!("id {id}"))
    }

    /// A tip in the legend of a figure.
    pub(super) fn tip_label(&self, tip: TipId) -> String {
        format!("{}, {}", self.crack_label(tip.crack), tip.end)
    }
}

pub(super) fn constants_record(constants: Option<PathConstants>) -> Record {
    vec![
        ("alpha", constants.map(|c| c.alpha).into()),
        ("beta", constants.map(|c| c.beta).into()),
        ("gamma", constants.map(|c| c.gamma).into()),
    ]
}

/// The constants for people. The pair tells attraction from repulsion.
pub(super) fn constants_row(constants: Option<PathConstants>, pair: Option<&Pair>) -> Row {
    let tendency = constants.zip(pair).map(|(constants, pair)| constants.tendency(pair));
    vec![
        ("α", constants.map(|c| c.alpha).into()),
        ("β", constants.map(|c| c.beta).into()),
        ("γ", constants.map(|c| c.gamma).into()),
        ("kink (°)", constants.map(|c| c.kink_angle().to_degrees()).into()),
        ("tips", Cell::text(tendency.map_or("-", verb))),
    ]
}

pub(super) fn verb(tendency: Tendency) -> &'static str {
    match tendency {
        Tendency::Attract => "attract",
        Tendency::Repel => "repel",
        Tendency::Straight => "go straight",
    }
}

pub(super) fn state_name(state: FaceState) -> &'static str {
    match state {
        FaceState::Open => "open",
        FaceState::Slip => "slip",
        FaceState::Stick => "stick",
    }
}

pub(super) fn state_word(state: Option<FaceState>) -> Value {
    state.map_or(Value::Missing, |state| Value::Word(state_name(state), state as usize))
}

//! The problem that a reference case poses, as the solvers take it.

use crate::Result;
use case_files::{GrowthKeys, LawName, Options, PlateFile};
use elastic_core::{Crack, Load, Pair, Point, TipId, Tolerance};
use enpassant::{Law, Plan, Plate};
use plate_graph::{Condition, Graph, Setup};
use serde_json::{Value, json};
use std::path::Path;

/// A plate, with what its file says about growth.
pub(crate) struct Posed {
    pub(crate) setup: Setup,
    pub(crate) plate: Plate,
    /// The plate's graph, which gives the lengths and loads that tolerances are relative to.
    pub(crate) graph: Graph,
    /// The same cracks, if they were given as a pair.
    pub(crate) pair: Option<Pair>,
    pub(crate) growth: GrowthKeys,
    growing: Vec<TipId>,
    toughness: Option<f64>,
}

impl Posed {
    /// Reads the `keys` of a case file, to which a `pair` or a `map` may give the cracks.
    pub(super) fn read(
        file: &Path,
        keys: &toml::Table,
        pair: Option<Pair>,
        map: Option<&Path>,
    ) -> Result<Self> {
        let sources = [pair.is_some(), keys.contains_key("crack"), map.is_some()];
        if sources.into_iter().filter(|&given| given).count() > 1 {
            return Err("give the cracks by exactly one of `[pair]`, `[[crack]]` and `map`".into());
        }
        let mut keys = serde_json::to_value(keys)?;
        if let Some(key) = key_with_null("", &keys) {
            return Err(format!("{}: `{key}` must be finite", file.display()).into());
        }
        if let Some(pair) = pair {
            let points =
                |crack: Crack| Vec::from_iter(crack.outline().iter().map(|z| [z.re, z.im]));
            let [left, right] = pair.cracks().map(points);
            keys["crack"] =
                json!([{ "points": left, "grow": "end" }, { "points": right, "grow": "start" }]);
        }
        let map = map.map(|map| case_files::read_plate(map, &Options::default())).transpose()?;
        Ok(Self { pair, ..Self::of_file(case_files::plate_from_keys(file, &keys, map)?)? })
    }

    pub(crate) fn of_file(file: PlateFile) -> Result<Self> {
        let setup = Setup { material: file.complete_material(), ..file.setup.clone() };
        let posed = Self::of(setup).map_err(|error| file.locate(&error))?;
        let toughness = file.material.toughness;
        Ok(Self { growth: file.growth, growing: file.growing, toughness, ..posed })
    }

    pub(crate) fn of(setup: Setup) -> std::result::Result<Self, plate_graph::SetupError> {
        Ok(Self {
            plate: Plate::from_setup(setup.clone())?,
            graph: Graph::new(&setup)?.0,
            pair: None,
            growth: GrowthKeys::default(),
            growing: TipId::all(setup.cracks.len()).collect(),
            toughness: None,
            setup,
        })
    }

    pub(crate) fn of_pair(pair: Pair, load: Load) -> Result<Self> {
        Ok(Self { pair: Some(pair), ..Self::of(Setup::new(pair.cracks().into(), load))? })
    }

    /// Whether it has only separate cracks in an infinite plate, under one load and with no contact.
    pub(crate) fn is_plain(&self) -> bool {
        let mut conditions = self.graph.edges.iter().map(|edge| edge.condition);
        conditions.all(|condition| matches!(condition, Condition::Crack(_)))
            && self.graph.vertices.iter().all(|vertex| vertex.arms.len() <= 2)
            && self.graph.tips.len() == 2 * self.setup.cracks.len()
            && self.plate.notices().iter().all(|notice| !is_a_change(notice))
            && !(self.setup.has_own_loads() || self.plate.has_contact())
    }

    pub(crate) fn solve_by_series(&self, tolerance: Tolerance) -> Result<exact_pair::Solution> {
        Ok(match &self.pair {
            Some(pair) => exact_pair::solve_pair(pair, &self.setup.load, tolerance)?,
            None => exact_pair::solve(&self.setup.cracks, &self.setup.load, tolerance)?,
        })
    }

    /// The plan of `[growth]`. Unless it names a law, a pair grows under `equal`.
    pub(crate) fn plan(&self) -> Result<Plan> {
        let GrowthKeys { length, law, exponent, paris, .. } = self.growth;
        let length = length.ok_or("growth needs a `[growth]` with a `length`")?;
        let default = if self.pair.is_some() { LawName::Equal } else { LawName::Critical };
        let law = match (law.unwrap_or(default), exponent) {
            (LawName::Equal, None) => Law::Equal,
            (LawName::Critical, None) => Law::Critical,
            (LawName::Power, Some(exponent)) => Law::Power { exponent },
            _ => return Err("`exponent` goes with the law `power`, and only with it".into()),
        };
        let plan = Plan::new(length).tips(self.growing.iter().copied()).law(law);
        let plan = paris.into_iter().fold(plan, Plan::paris);
        Ok(self.toughness.into_iter().fold(plan, Plan::toughness))
    }

    /// Refuses the number of a crack that is not there.
    pub(crate) fn crack(&self, crack: usize) -> Result<usize> {
        let count = self.setup.cracks.len();
        if crack < count {
            return Ok(crack);
        }
        Err(format!("there is no crack {crack}: the case has {count}, numbered from 0").into())
    }

    /// The place of a tip in the lists of results.
    pub(crate) fn tip_index(&self, tip: TipId) -> Result<usize> {
        self.crack(tip.crack)?;
        Ok(self.graph.tip_index(tip).ok_or(format!("{tip} lies on something, so it is no tip"))?)
    }

    /// The length of the smooth piece that ends in the tip at `index`. T and b vary over it.
    pub(crate) fn piece_length(&self, index: usize) -> f64 {
        let arm = self.graph.vertices[self.graph.tips[index].vertex].arms[0];
        self.graph.edges[arm.edge].piece.length()
    }

    /// The length of the longest crack, or zero.
    pub(crate) fn longest_crack(&self) -> f64 {
        self.graph.crack_lengths.iter().copied().fold(0.0, f64::max)
    }

    /// The largest force on the plate, of those given and the `reactions`.
    pub(crate) fn force_scale(&self, reactions: &[Point]) -> f64 {
        reactions.iter().map(|force| force.norm()).fold(self.graph.force_scale, f64::max)
    }

    /// The σ of all scales: the largest load, or a force over the plate's diagonal.
    pub(crate) fn stress_scale(&self, reactions: &[Point]) -> f64 {
        let largest = reactions.iter().map(|force| force.norm()).fold(0.0, f64::max);
        self.graph.stress_scale.max(self.graph.diagonal.map_or(0.0, |size| largest / size))
    }
}

fn is_a_change(notice: &plate_graph::Notice) -> bool {
    matches!(notice, plate_graph::Notice::Snapped { .. })
}

/// The first key that holds a `null`. That is what JSON makes of an infinite number or of NaN, and
/// the reader would take it as left out.
fn key_with_null<'a>(key: &'a str, value: &'a Value) -> Option<&'a str> {
    match value {
        Value::Null => Some(key),
        Value::Array(items) => items.iter().find_map(|item| key_with_null(key, item)),
        Value::Object(members) => members.iter().find_map(|(key, item)| key_with_null(key, item)),
        _ => None,
    }
}

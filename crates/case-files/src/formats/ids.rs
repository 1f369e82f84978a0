//! Which attribute of a GIS layer names its cracks.

use crate::sketch::Sketch;
use crate::table::{IdRank, Role, role};
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

/// More attributes than this with the name of an id add nothing but time.
const MOST_CANDIDATES: usize = 16;
/// Every part of a multi-line holds a copy of its id, so an id is cut to this many characters.
const LONGEST_SHARED_ID: usize = 1000;

/// How surely an attribute's name marks an id, if it does.
pub(super) fn rank(name: &str) -> Option<IdRank> {
    match role(name) {
        Role::Id(rank) if rank <= IdRank::Name => Some(rank),
        _ => None,
    }
}

/// The copy of an id that one part of a geometry gets.
pub(super) fn shared(id: &str) -> String {
    id.chars().take(LONGEST_SHARED_ID).collect()
}

/// The values that the features have for each attribute that could be an id.
#[derive(Default)]
pub(super) struct Candidates {
    /// By rank and name: the number of each feature that has a value, and that value.
    values: BTreeMap<(IdRank, String), Vec<(usize, String)>>,
    /// The lines of the sketch that each feature gave.
    features: Vec<Range<usize>>,
}

impl Candidates {
    /// Gives the feature that is being read a value for the attribute `name`.
    pub(super) fn offer(&mut self, rank: IdRank, name: &str, value: &str) {
        let key = (rank, name.to_owned());
        let has_room = self.values.len() < MOST_CANDIDATES || self.values.contains_key(&key);
        if has_room && !value.trim().is_empty() {
            self.values.entry(key).or_default().push((self.features.len(), value.trim().into()));
        }
    }

    /// Ends a feature, which gave all the lines that the sketch has gained since the last one.
    pub(super) fn end_feature(&mut self, sketch: &Sketch) {
        let from = self.features.last().map_or(0, |lines| lines.end);
        self.features.push(from..sketch.lines.len());
    }

    /// Names the lines by the best attribute. One that tells the features apart is better than one
    /// that repeats, and one that merely counts them from 0 says nothing that their numbers do not.
    pub(super) fn label(self, sketch: &mut Sketch) {
        let merit = |((rank, _), values): &(&(IdRank, String), &Vec<(usize, String)>)| {
            let distinct = values.iter().map(|(_, value)| value).collect::<HashSet<_>>().len();
            let counts = values.iter().all(|(feature, value)| value.parse() == Ok(*feature));
            let is_placeholder = distinct == 1 && values.len() > 1;
            let names_kinds = 2 * distinct <= self.features.len();
            (!is_placeholder).then_some((names_kinds, counts, *rank))
        };
        let rated = self.values.iter().filter_map(|entry| Some((merit(&entry)?, entry.1)));
        let Some((_, values)) = rated.min_by_key(|(merit, _)| *merit) else { return };
        for (feature, value) in values {
            for (_, origin) in &mut sketch.lines[self.features[*feature].clone()] {
                origin.id = Some(shared(value));
            }
        }
    }
}

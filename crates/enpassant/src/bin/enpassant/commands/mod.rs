//! One module for each command: its flags, its records, its table and its figure.

pub(crate) mod compare;
pub(crate) mod field;
pub(crate) mod grow;
pub(crate) mod path;
pub(crate) mod sweep;
pub(crate) mod tips;

use crate::output::{Cell, Record, Value};
use crate::problem::Problem;
use enpassant::{Pair, PathConstants, Tendency, TipId};

type Row = Vec<(&'static str, Cell)>;

/// With more tips than this, the table for people shows only the most critical.
const LONGEST_TABLE: usize = 40;
const MOST_CRITICAL: usize = 20;

/// The keys that name a tip, with the id of its crack if the map has ids.
fn tip_record(problem: &Problem, tip: TipId) -> Record {
    let mut record = vec![("crack", Value::Count(tip.crack)), ("end", Value::text(tip.end))];
    record.extend(problem.id(tip.crack).map(|id| ("id", Value::text(id))));
    record
}

fn tip_row(problem: &Problem, tip: TipId) -> Row {
    let mut row = vec![("crack", Cell::Exact(tip.crack as f64)), ("end", Cell::text(tip.end))];
    row.extend(problem.id(tip.crack).map(|id| ("id", Cell::text(id))));
    row
}

fn constants_record(constants: Option<PathConstants>) -> Record {
    vec![
        ("alpha", constants.map(|c| c.alpha).into()),
        ("beta", constants.map(|c| c.beta).into()),
        ("gamma", constants.map(|c| c.gamma).into()),
    ]
}

/// The constants for people. The pair tells attraction from repulsion.
fn constants_row(constants: Option<PathConstants>, pair: Option<&Pair>) -> Row {
    let tendency = constants.zip(pair).map(|(constants, pair)| constants.tendency(pair));
    vec![
        ("α", constants.map(|c| c.alpha).into()),
        ("β", constants.map(|c| c.beta).into()),
        ("γ", constants.map(|c| c.gamma).into()),
        ("kink (°)", constants.map(|c| c.kink_angle().to_degrees()).into()),
        ("tips", Cell::text(tendency.map_or("-", verb))),
    ]
}

fn verb(tendency: Tendency) -> &'static str {
    match tendency {
        Tendency::Attract => "attract",
        Tendency::Repel => "repel",
        Tendency::Straight => "go straight",
    }
}

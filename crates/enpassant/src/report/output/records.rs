//! Results for scripts: records of keys and values, and the flat table that they make.

use crate::{End, Entry, Point};

/// One item of a result: its keys and their values, in order.
pub(in crate::report) type Record = Vec<(&'static str, Value)>;

#[derive(Clone)]
pub(in crate::report) enum Value {
    /// `null` in JSON, and an empty cell in CSV.
    Missing,
    Number(f64),
    Count(usize),
    Flag(bool),
    Text(String),
    /// One of a few fixed words, with the number that stands for it where text cannot.
    Word(&'static str, usize),
    /// `{x, y}`. Without a point, JSON leaves the key out and a flat table leaves its cells empty.
    Place(Option<Point>),
    /// For each support, its force and perhaps the error of that.
    Reactions(Vec<(Entry, Point, Option<f64>)>),
    /// Records within a record. A flat table gives each a row, and repeats the outer values. It
    /// takes `keys` as the columns if there are no records.
    Rows {
        keys: &'static [&'static str],
        rows: Vec<Record>,
    },
}

impl Value {
    pub(in crate::report) fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    /// The value as a number, if it is one or has one that stands for it.
    pub(super) fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Count(count) | Self::Word(_, count) => Some(count as f64),
            Self::Flag(flag) => Some(f64::from(flag)),
            _ => None,
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        // Adding zero turns −0 into 0.
        if number.is_finite() { Self::Number(number + 0.0) } else { Self::Missing }
    }
}

impl From<Option<f64>> for Value {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Missing, Self::from)
    }
}

impl From<End> for Value {
    fn from(end: End) -> Self {
        Self::Word(if end == End::Start { "start" } else { "end" }, end as usize)
    }
}

/// The key and the number by which a record names a support.
pub(super) fn support_key(support: Entry) -> (&'static str, usize) {
    match support {
        Entry::Hole(number) => ("hole", number),
        Entry::Edge(number) => ("edge", number),
        _ => unreachable!("only edges and holes prescribe a displacement"),
    }
}

/// The shape that the keys `x` and `y` of a sheet give it.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::report) enum Geometry {
    /// It does not describe places.
    None,
    /// Each record is a point.
    Points,
    /// The inner records of each record are the points of a line.
    Lines,
    /// So many single points, and then a grid of so many columns and rows, with x varying fastest.
    Grid { singles: usize, columns: usize, rows: usize },
}

/// All records of a result. Each is made when it is needed, so that none is stored.
pub(in crate::report) struct Sheet<'a> {
    /// The key of their list in JSON.
    pub(in crate::report) name: &'static str,
    pub(in crate::report) count: usize,
    pub(in crate::report) record: Box<dyn Fn(usize) -> Record + 'a>,
    /// What stands beside that list. A flat table repeats it on each row, except for lists.
    pub(in crate::report) beside: Record,
    /// The keys that the records would have, for a sheet that has none.
    pub(in crate::report) keys: Vec<&'static str>,
    pub(in crate::report) geometry: Geometry,
}

impl<'a> Sheet<'a> {
    /// `count` records that describe no places, with nothing beside them.
    pub(in crate::report) fn new(
        name: &'static str,
        count: usize,
        record: impl Fn(usize) -> Record + 'a,
    ) -> Self {
        let (beside, keys, geometry) = (Vec::new(), Vec::new(), Geometry::None);
        Self { name, count, record: Box::new(record), beside, keys, geometry }
    }

    pub(super) fn records(&self) -> impl Iterator<Item = Record> {
        (0..self.count).map(&self.record)
    }

    /// `record` with what a flat table repeats beside it.
    fn completed(&self, mut record: Record) -> Record {
        let repeated = self.beside.iter().filter(|entry| !matches!(entry.1, Value::Rows { .. }));
        record.extend(repeated.cloned());
        record
    }

    /// The names of the columns of the flat table.
    pub(super) fn header(&self) -> Vec<String> {
        let first = self.records().next().unwrap_or_else(|| blank(&self.keys));
        let mut names = Vec::new();
        add_names(&self.completed(first), &mut names);
        names
    }

    /// The rows of the flat table, record by record. None of their values is nested.
    pub(super) fn flat_records(&self) -> impl Iterator<Item = Vec<Vec<Value>>> {
        self.records().map(|record| flat_rows(&self.completed(record)))
    }

    /// The rows of the flat table. With no records but with reactions, one row carries those.
    pub(super) fn rows(&self) -> impl Iterator<Item = Vec<Value>> {
        let mut alone = flat_rows(&self.completed(blank(&self.keys)));
        alone.retain(|row| self.count == 0 && row.iter().any(|value| value.number().is_some()));
        self.flat_records().flatten().chain(alone)
    }

    /// The flat table, column by column.
    pub(in crate::report) fn columns(&self) -> Vec<(String, Column)> {
        let empty = |name| (name, Column::Numbers(Vec::with_capacity(self.count)));
        let mut columns: Vec<(String, Column)> = self.header().into_iter().map(empty).collect();
        for row in self.rows() {
            columns.iter_mut().zip(row).for_each(|((_, column), value)| column.push(value));
        }
        columns
    }
}

fn blank(keys: &[&'static str]) -> Record {
    keys.iter().map(|&key| (key, Value::Missing)).collect()
}

fn add_names(record: &Record, names: &mut Vec<String>) {
    for (key, value) in record {
        match value {
            Value::Place(_) => names.extend([format!("{key}_x"), format!("{key}_y")]),
            Value::Reactions(reactions) => {
                for &(support, _, error) in reactions {
                    let (kind, number) = support_key(support);
                    let parts = ["f_x", "f_y"].into_iter().chain(error.map(|_| "error"));
                    names.extend(parts.map(|part| format!("{kind}_{number}_{part}")));
                }
            }
            Value::Rows { keys, rows } => add_names(rows.first().unwrap_or(&blank(keys)), names),
            _ => names.push((*key).to_owned()),
        }
    }
}

fn flat_rows(record: &Record) -> Vec<Vec<Value>> {
    let inner = record.iter().find_map(|(_, value)| match value {
        Value::Rows { rows, .. } => Some(rows.len()),
        _ => None,
    });
    let row = |index| {
        let mut values = Vec::with_capacity(record.len());
        add_values(record, index, &mut values);
        values
    };
    (0..inner.unwrap_or(1).max(1)).map(row).collect()
}

/// Appends the values of `record`, with those of its inner record number `index`.
fn add_values(record: &Record, index: usize, values: &mut Vec<Value>) {
    for (_, value) in record {
        match value {
            Value::Place(point) => {
                values.extend([point.map(|p| p.re), point.map(|p| p.im)].map(Value::from));
            }
            Value::Reactions(reactions) => {
                for &(_, force, error) in reactions {
                    values.extend([force.re, force.im].into_iter().chain(error).map(Value::from));
                }
            }
            Value::Rows { keys, rows } => {
                add_values(rows.get(index).unwrap_or(&blank(keys)), 0, values);
            }
            _ => values.push(value.clone()),
        }
    }
}

/// One column of the flat table that CSV prints.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Column {
    /// Numbers, with NaN for an empty cell. A column whose cells are all empty is of this kind.
    Numbers(Vec<f64>),
    /// The numbers of cracks.
    Counts(Vec<usize>),
    /// Truth values.
    Flags(Vec<bool>),
    /// Words and ids, with `None` for an empty cell.
    Texts(Vec<Option<String>>),
}

impl Column {
    fn push(&mut self, value: Value) {
        // The first value that is not missing decides the kind. Counts and flags never are missing.
        match (&mut *self, value) {
            (Self::Texts(texts), Value::Text(text)) => texts.push(Some(text)),
            (Self::Texts(texts), Value::Missing) => texts.push(None),
            (_, Value::Word(word, _)) => self.push(Value::text(word)),
            (Self::Numbers(missing), Value::Text(text)) => {
                *self = Self::Texts(missing.iter().map(|_| None).chain([Some(text)]).collect());
            }
            (Self::Numbers(_), Value::Count(count)) => *self = Self::Counts(vec![count]),
            (Self::Numbers(_), Value::Flag(flag)) => *self = Self::Flags(vec![flag]),
            (Self::Numbers(numbers), value) => numbers.push(value.number().unwrap_or(f64::NAN)),
            (Self::Counts(counts), Value::Count(count)) => counts.push(count),
            (Self::Flags(flags), Value::Flag(flag)) => flags.push(flag),
            _ => unreachable!("each key has values of one kind"),
        }
    }
}

//! Results for scripts, as JSON or CSV.

use std::io::{self, Write};

/// One row of a result: its keys and their values, in order.
pub(crate) type Record = Vec<(&'static str, Value)>;

pub(crate) enum Value {
    /// `null` in JSON, and an empty cell in CSV.
    Missing,
    Number(f64),
    Count(usize),
    Text(String),
    /// Rows within a row, last in their record. CSV gives each a line, and repeats the outer row.
    Rows {
        keys: &'static [&'static str],
        rows: Vec<Vec<Value>>,
    },
}

impl Value {
    pub(crate) fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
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

/// Writes `{"name":[…]}` with one record to a line, as the records come.
pub(super) fn write_json(
    out: &mut impl Write,
    name: &str,
    records: impl Iterator<Item = Record>,
) -> io::Result<()> {
    write!(out, "{{\"{name}\":[")?;
    for (i, record) in records.enumerate() {
        out.write_all(if i == 0 { b"\n" } else { b",\n" })?;
        json_object(out, &mut record.iter().map(|(key, value)| (*key, value)))?;
    }
    out.write_all(b"\n]}\n")
}

fn json_object(
    out: &mut impl Write,
    entries: &mut dyn Iterator<Item = (&str, &Value)>,
) -> io::Result<()> {
    for (i, (key, value)) in entries.enumerate() {
        for part in [if i == 0 { "{\"" } else { ",\"" }, key, "\":"] {
            out.write_all(part.as_bytes())?;
        }
        match value {
            Value::Missing => out.write_all(b"null")?,
            Value::Number(number) => serde_json::to_writer(&mut *out, number)?,
            Value::Count(count) => write!(out, "{count}")?,
            Value::Text(text) => serde_json::to_writer(&mut *out, text)?,
            Value::Rows { keys, rows } => {
                out.write_all(b"[")?;
                for (j, row) in rows.iter().enumerate() {
                    out.write_all(if j == 0 { b"\n  " } else { b",\n  " })?;
                    json_object(out, &mut keys.iter().copied().zip(row))?;
                }
                out.write_all(b"]")?;
            }
        }
    }
    out.write_all(b"}")
}

pub(super) fn write_csv(
    out: &mut impl Write,
    records: impl Iterator<Item = Record>,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for (i, record) in records.enumerate() {
        let (outer, keys, rows) = match &record[..] {
            [outer @ .., (_, Value::Rows { keys, rows })] => (outer, *keys, &rows[..]),
            all => (all, &[][..], &[][..]),
        };
        if i == 0 {
            let header = outer.iter().map(|entry| &entry.0).chain(keys);
            writer.write_record(header).map_err(io_error)?;
        }
        let blank = [keys.iter().map(|_| Value::Missing).collect()];
        for row in if rows.is_empty() { &blank } else { rows } {
            let values = outer.iter().map(|entry| &entry.1).chain(row);
            writer.write_record(values.map(csv_cell)).map_err(io_error)?;
        }
    }
    writer.flush()
}

fn csv_cell(value: &Value) -> String {
    match value {
        Value::Missing | Value::Rows { .. } => String::new(),
        Value::Number(number) => serde_json::Value::from(*number).to_string(),
        Value::Count(count) => count.to_string(),
        // A spreadsheet would run such a cell as a formula. The apostrophe makes it text.
        Value::Text(text)
            if text.trim_start().starts_with(['=', '+', '-', '@'])
                && text.parse::<f64>().is_err() =>
        {
            format!("'{text}")
        }
        Value::Text(text) => text.clone(),
    }
}

/// Keeps the kind of the error, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(inner) => io::Error::new(inner.kind(), error),
        _ => io::Error::other(error),
    }
}

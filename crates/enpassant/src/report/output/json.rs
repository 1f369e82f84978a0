//! Records as JSON.

use super::records::{Record, Sheet, Value, support_key};
use std::io::{self, Write};

/// Writes `{"name":[…]}` with one record to a line, and then what stands beside them.
pub(in crate::report) fn write_json(out: &mut impl Write, sheet: &Sheet<'_>) -> io::Result<()> {
    write!(out, "{{\"{}\":[", sheet.name)?;
    for (i, record) in sheet.records().enumerate() {
        out.write_all(if i == 0 { b"\n" } else { b",\n" })?;
        write_object(out, &record)?;
    }
    finish(out, sheet)
}

/// Closes the list of records, and the outer object after what stands beside that list.
pub(super) fn finish(out: &mut impl Write, sheet: &Sheet<'_>) -> io::Result<()> {
    out.write_all(b"\n]")?;
    for (key, value) in &sheet.beside {
        write!(out, ",\"{key}\":")?;
        write_value(out, value)?;
    }
    out.write_all(b"}\n")
}

pub(super) fn write_object(out: &mut impl Write, record: &Record) -> io::Result<()> {
    let present = record.iter().filter(|(_, value)| !matches!(value, Value::Place(None)));
    for (i, (key, value)) in present.enumerate() {
        for part in [if i == 0 { "{\"" } else { ",\"" }, key, "\":"] {
            out.write_all(part.as_bytes())?;
        }
        write_value(out, value)?;
    }
    out.write_all(b"}")
}

fn write_value(out: &mut impl Write, value: &Value) -> io::Result<()> {
    match value {
        Value::Missing | Value::Place(None) => out.write_all(b"null"),
        Value::Number(number) => Ok(serde_json::to_writer(out, number)?),
        Value::Count(count) => write!(out, "{count}"),
        Value::Flag(flag) => write!(out, "{flag}"),
        Value::Word(word, _) => write!(out, "\"{word}\""),
        Value::Text(text) => write_escaped(out, &serde_json::to_string(text)?),
        Value::Place(Some(point)) => {
            write_object(out, &vec![("x", point.re.into()), ("y", point.im.into())])
        }
        Value::Reactions(reactions) => {
            let records = reactions.iter().map(|&(support, force, error)| {
                let (kind, number) = support_key(support);
                let mut record = vec![(kind, Value::Count(number))];
                record.extend([("f_x", force.re.into()), ("f_y", force.im.into())]);
                record.extend(error.map(|error| ("error", error.into())));
                record
            });
            write_list(out, &Vec::from_iter(records), "")
        }
        Value::Rows { rows, .. } => write_list(out, rows, "\n  "),
    }
}

/// Writes a text of JSON with the control characters escaped that JSON allows, but that would
/// steer a terminal.
pub(super) fn write_escaped(out: &mut impl Write, json: &str) -> io::Result<()> {
    json.chars().try_for_each(|c| match c.is_control() {
        true => write!(out, "\\u{:04x}", u32::from(c)),
        false => write!(out, "{c}"),
    })
}

fn write_list(out: &mut impl Write, records: &[Record], before_each: &str) -> io::Result<()> {
    out.write_all(b"[")?;
    for (i, record) in records.iter().enumerate() {
        write!(out, "{}{before_each}", if i == 0 { "" } else { "," })?;
        write_object(out, record)?;
    }
    out.write_all(b"]")
}

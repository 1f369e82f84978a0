//! Records as CSV.

use super::records::{Sheet, Value};
use super::table::printable;
use std::io::{self, Write};

pub(in crate::report) fn write_csv(out: &mut impl Write, sheet: &Sheet<'_>) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(sheet.header()).map_err(io_error)?;
    for row in sheet.rows() {
        writer.write_record(row.iter().map(cell)).map_err(io_error)?;
    }
    writer.flush()
}

fn cell(value: &Value) -> String {
    match value {
        Value::Number(number) => serde_json::Value::from(*number).to_string(),
        Value::Count(count) => count.to_string(),
        Value::Flag(flag) => flag.to_string(),
        Value::Word(word, _) => (*word).to_owned(),
        Value::Text(text) => {
            // A spreadsheet would run such a cell as a formula. The apostrophe makes it text.
            let is_formula = text.trim_start().starts_with(['=', '+', '-', '@'])
                && !text.parse::<f64>().is_ok_and(f64::is_finite);
            format!("{}{}", if is_formula { "'" } else { "" }, printable(text))
        }
        _ => String::new(),
    }
}

/// Keeps the kind of the error, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(inner) => io::Error::new(inner.kind(), error),
        _ => io::Error::other(error),
    }
}

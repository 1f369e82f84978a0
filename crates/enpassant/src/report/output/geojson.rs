//! Records as GeoJSON features, in the frame of the map that the plate came from.

use super::json::{finish, write_escaped, write_object};
use super::records::{Record, Sheet, Value};
use crate::Point;
use case_files::Frame;
use serde_json::json;
use std::io::{self, Write};

/// Writes a Point for each record, or a LineString for each that has inner records. A record is
/// its feature's properties, so its `x` and `y` stay those of the plate.
pub(in crate::report) fn write_geojson(
    out: &mut impl Write,
    sheet: &Sheet<'_>,
    frame: &Frame,
) -> io::Result<()> {
    out.write_all(b"{\"type\":\"FeatureCollection\",")?;
    if let Some(crs) = frame.crs() {
        write_escaped(out, &format!("\"crs\":{crs},"))?;
    }
    out.write_all(b"\"features\":[")?;
    for (i, record) in sheet.records().enumerate() {
        let (comma, geometry) = (if i == 0 { "" } else { "," }, geometry(&record, frame));
        write!(out, "{comma}\n{{\"type\":\"Feature\",\"geometry\":{geometry},\"properties\":")?;
        write_object(out, &record)?;
        out.write_all(b"}")?;
    }
    finish(out, sheet)
}

fn geometry(record: &Record, frame: &Frame) -> serde_json::Value {
    let position = |record: &Record| {
        let number = |name| record.iter().find(|entry| entry.0 == name)?.1.number();
        let point = frame.to_map(Point::new(number("x")?, number("y")?));
        Some([point.re, point.im])
    };
    for (_, value) in record {
        if let Value::Rows { rows, .. } = value {
            let mut line = Vec::from_iter(rows.iter().filter_map(position));
            // A LineString needs two positions, and a tip that never moved has one.
            if let [only] = line[..] {
                line.push(only);
            }
            return json!({ "type": "LineString", "coordinates": line });
        }
    }
    json!({ "type": "Point", "coordinates": position(record) })
}

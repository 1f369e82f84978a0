//! GeoJSON: collections, features and bare geometries, alone or one after another.
//!
//! Values stay as slices of the text until they are needed. That gives each feature its line, and
//! keeps large attributes out of memory.

use super::foreign;
use super::ids::{self, Candidates};
use crate::crs::{Crs, Units};
use crate::error::{Remark, quoted};
use crate::limits::{self, MAX_ELEMENTS, MAX_GEOMETRY_DEPTH, MAX_POINTS};
use crate::sketch::{Sketch, Skipped};
use crate::table::IdRank;
use crate::text::Lines;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// What precedes each object of a GeoJSON text sequence.
const RECORD_SEPARATOR: char = '\u{1e}';
/// The longest `crs` member, in bytes. The full text of a system takes a few thousand.
const LONGEST_CRS: usize = 1 << 16;

type Object<'a> = BTreeMap<String, &'a RawValue>;

/// Whether the text starts as a JSON object does, or a list of them.
pub(super) fn is_known_by(text: &str) -> bool {
    let mut marks =
        text.chars().filter(|&c| !c.is_whitespace() && c != RECORD_SEPARATOR).peekable();
    marks.next_if_eq(&'[');
    marks.next() == Some('{') && matches!(marks.next(), None | Some('"' | '\'' | '}'))
}

/// Why a text that is no table is not read, if it is GeoJSON behind a comment or a title.
pub(super) fn behind_other_text(text: &str) -> Option<Remark> {
    let holds_geojson = text.contains("\"coordinates\"") && is_known_by(&text[text.find('{')?..]);
    holds_geojson.then(|| Remark::at(1, "GeoJSON must begin with {; remove the text before that"))
}

pub(super) fn parse(text: &str) -> Result<Sketch, Remark> {
    let text = with_null_for_nan(&text.replace(RECORD_SEPARATOR, " "));
    let mut reader = Reader {
        text: &text,
        lines: Lines::of(&text),
        sketch: Sketch::default(),
        ids: Candidates::default(),
        objects: 0,
    };
    reader.sketch.crs = Crs::of(Units::DegreesByDefault);
    for value in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        let value = value.map_err(|error| syntax_error(&text, &error))?;
        if value.get().starts_with('[') {
            reader.features(value, 0)?;
        } else {
            reader.feature(value, 0)?;
        }
    }
    reader.ids.label(&mut reader.sketch);
    Ok(reader.sketch)
}

/// Python writes a missing attribute as `NaN`, which JSON does not have.
fn with_null_for_nan(text: &str) -> String {
    let (mut mended, mut from) = (String::with_capacity(text.len()), 0);
    let (mut is_quoted, mut is_escaped) = (false, false);
    for (at, byte) in text.bytes().enumerate() {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        if at >= from && !is_quoted && text.as_bytes()[at..].starts_with(b"NaN") {
            mended.extend([&text[from..at], "null"]);
            from = at + "NaN".len();
        }
    }
    mended + &text[from..]
}

fn syntax_error(text: &str, error: &serde_json::Error) -> Remark {
    // A number that ends too soon is reported as an invalid one.
    let ends_in_number = text.ends_with(['.', '-', '+', 'e', 'E']);
    let fault = if error.is_eof() || ends_in_number { "is cut short" } else { "is not valid JSON" };
    Remark::at(error.line(), format!("the GeoJSON {fault}: {error}"))
}

struct Reader<'a> {
    text: &'a str,
    lines: Lines,
    sketch: Sketch,
    ids: Candidates,
    objects: usize,
}

impl<'a> Reader<'a> {
    fn line(&self, value: &RawValue) -> usize {
        self.lines.at(value.get().as_ptr().addr() - self.text.as_ptr().addr())
    }

    fn expected(&self, wanted: &str, value: &RawValue) -> Remark {
        let cause = format!("GeoJSON needs {wanted} here, but has {}", quoted(value.get()));
        Remark::at(self.line(value), cause)
    }

    fn list(&self, value: &'a RawValue, wanted: &str) -> Result<Vec<&'a RawValue>, Remark> {
        serde_json::from_str(value.get()).map_err(|_| self.expected(wanted, value))
    }

    /// An object, with its type in lower case. A `crs` in it is taken as the map's.
    fn object(
        &mut self,
        value: &'a RawValue,
        depth: usize,
    ) -> Result<(Object<'a>, String), Remark> {
        let line = self.line(value);
        self.objects += 1;
        limits::check(self.objects, MAX_ELEMENTS, "features and geometries", line)?;
        limits::check(depth, MAX_GEOMETRY_DEPTH, "levels of nested collections", line)?;
        let object: Object<'a> =
            serde_json::from_str(value.get()).map_err(|_| self.expected("an object", value))?;
        let kind = object.get("type").and_then(|kind| text_of(kind)).unwrap_or_default();
        if kind == "Topology" {
            return Err(Remark::at(line, foreign::json("TopoJSON")));
        } else if kind.is_empty() && object.contains_key("geometryType") {
            return Err(Remark::at(line, foreign::json("Esri JSON")));
        } else if kind.is_empty() {
            return Err(Remark::at(
                line,
                "this is JSON, but not GeoJSON: an object has no \"type\"",
            ));
        }
        if let Some(crs) = member(&object, "crs") {
            self.take_crs(crs)?;
        }
        Ok((object, kind.to_lowercase()))
    }

    fn take_crs(&mut self, value: &RawValue) -> Result<(), Remark> {
        let parsed = Some(value.get()).filter(|text| text.len() <= LONGEST_CRS);
        let parsed = parsed.and_then(|text| serde_json::from_str(text).ok());
        let crs = Crs::from_member(parsed.ok_or_else(|| self.expected("a crs", value))?);
        if self.sketch.crs.member.is_some() && self.sketch.crs.member != crs.member {
            let cause = "this crs differs from an earlier one; export all lines in one system";
            return Err(Remark::at(self.line(value), cause));
        }
        self.sketch.crs = crs;
        Ok(())
    }

    fn required(
        &self,
        object: &Object<'a>,
        key: &str,
        owner: &RawValue,
    ) -> Result<&'a RawValue, Remark> {
        let missing = || Remark::at(self.line(owner), format!("the member \"{key}\" is missing"));
        object.get(key).copied().ok_or_else(missing)
    }

    fn features(&mut self, list: &'a RawValue, depth: usize) -> Result<(), Remark> {
        let features = self.list(list, "a list of features")?;
        features.into_iter().try_for_each(|feature| self.feature(feature, depth + 1))
    }

    /// A feature, a collection of them, or a geometry that stands for one.
    fn feature(&mut self, value: &'a RawValue, depth: usize) -> Result<(), Remark> {
        let (object, kind) = self.object(value, depth)?;
        match kind.as_str() {
            "featurecollection" => {
                return self.features(self.required(&object, "features", value)?, depth);
            }
            "feature" => {
                self.geometry(self.required(&object, "geometry", value)?, self.line(value), depth)?;
                self.offer_ids(&object);
            }
            _ => self.geometry(value, self.line(value), depth)?,
        }
        self.ids.end_feature(&self.sketch);
        Ok(())
    }

    fn offer_ids(&mut self, feature: &Object<'a>) {
        let properties = feature.get("properties").map(|all| serde_json::from_str(all.get()));
        let properties: Object<'a> = properties.and_then(Result::ok).unwrap_or_default();
        for (name, value) in properties {
            if let Some((id, rank)) = id_of(value).zip(ids::rank(&name)) {
                self.ids.offer(rank, &name, &id);
            }
        }
        // Among equals the first name wins, and a property is more likely the author's own id.
        if let Some(id) = feature.get("id").and_then(|id| id_of(id)) {
            self.ids.offer(IdRank::Plain, "~feature", &id);
        }
    }

    /// `line` is that of the feature.
    fn geometry(&mut self, value: &'a RawValue, line: usize, depth: usize) -> Result<(), Remark> {
        if value.get() == "null" {
            self.sketch.skip(Skipped::Empty, line);
            return Ok(());
        }
        let (object, kind) = self.object(value, depth)?;
        let key = match kind.strip_prefix("multi").unwrap_or(&kind) {
            "point" | "linestring" | "polygon" => "coordinates",
            _ if kind == "geometrycollection" => "geometries",
            _ => return Err(self.expected("a type such as \"LineString\"", object["type"])),
        };
        let content = self.required(&object, key, value)?;
        let parts =
            if content.get() == "null" { Vec::new() } else { self.list(content, "a list")? };
        match kind.as_str() {
            _ if parts.is_empty() => self.sketch.skip(Skipped::Empty, line),
            "linestring" => self.line_string(&parts, line)?,
            "multilinestring" => {
                for part in parts {
                    self.line_string(&self.list(part, "a list of positions")?, line)?;
                }
            }
            "geometrycollection" => {
                parts.into_iter().try_for_each(|part| self.geometry(part, line, depth + 1))?;
            }
            "point" | "multipoint" => self.sketch.skip(Skipped::Point, line),
            _ => self.sketch.skip(Skipped::Area, line),
        }
        Ok(())
    }

    fn line_string(&mut self, positions: &[&RawValue], line: usize) -> Result<(), Remark> {
        limits::check(positions.len(), MAX_POINTS, "points", line)?;
        let point = |position: &&RawValue| {
            // A height or a measure may follow, and may be null.
            match serde_json::from_str::<Vec<Option<f64>>>(position.get()).as_deref() {
                Ok([Some(x), Some(y), rest @ ..]) if rest.len() <= 2 => Ok([*x, *y]),
                _ => Err(self.expected("a position, [x, y],", position)),
            }
        };
        let points = positions.iter().map(point).collect::<Result<Vec<_>, _>>()?;
        self.sketch.push_geometry(points, line)
    }
}

/// A member that is there and is not null.
fn member<'a>(object: &Object<'a>, key: &str) -> Option<&'a RawValue> {
    object.get(key).copied().filter(|value| value.get() != "null")
}

fn text_of(value: &RawValue) -> Option<String> {
    serde_json::from_str(value.get()).ok()
}

/// Text, or a number without the `.0` that a program adds to a whole one.
fn id_of(value: &RawValue) -> Option<String> {
    let raw = value.get();
    let is_number = raw.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    if is_number { Some(raw.strip_suffix(".0").unwrap_or(raw).to_owned()) } else { text_of(value) }
}

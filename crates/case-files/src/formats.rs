//! Tells the format of a file from its content, and hands it to its reader.

mod foreign;
mod geojson;
mod ids;
mod shape;
mod svg;
mod wkt_column;

use crate::error::{Log, NO_LINE, Remark};
use crate::sketch::Sketch;
use crate::table::{Columns, names_coordinates_above};
use crate::{case_file, text};
use std::path::Path;

pub(crate) use shape::{Siblings, is_known_by as is_shapefile};

pub(crate) enum Content {
    /// The text of a case file.
    CaseFile(String),
    /// The text of a table, which may have a column of WKT.
    Table(String),
    /// The lines of GeoJSON, a shapefile or a drawing.
    Lines(Sketch),
}

pub(crate) fn open(
    name: &Path,
    bytes: &[u8],
    siblings: Siblings<'_>,
    log: &mut Log,
) -> Result<Content, Remark> {
    text::check_size(bytes)?;
    let not_plain = |format| format!("this is {format}; read it as an enpassant::Plate");
    if let Some(refusal) = foreign::binary(name, bytes) {
        log.not_plain(1, text::NOT_TEXT);
        return Err(Remark::on_file(refusal));
    }
    if shape::is_known_by(name, bytes) {
        log.not_plain(1, text::NOT_TEXT);
        return shape::parse(bytes, siblings)?.finished(log).map(Content::Lines);
    }
    let text = text::decode(bytes)?;
    let sketch = if geojson::is_known_by(&text) {
        log.not_plain(1, not_plain("JSON"));
        geojson::parse(&text)?
    } else if svg::is_known_by(&text) {
        log.not_plain(1, not_plain("XML"));
        svg::parse(&text)?
    } else if name.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml")) {
        return Ok(Content::CaseFile(text));
    } else if let Some(refusal) = foreign::textual(&text) {
        return Err(Remark::at(1, refusal));
    } else if case_file::is_known_by(&text) {
        return Ok(Content::CaseFile(text));
    } else {
        return Ok(Content::Table(text));
    };
    sketch.finished(log).map(Content::Lines)
}

/// Reads a table by `by_columns`, or else by its column of WKT.
///
/// An export may have both columns of coordinates and WKT. The columns then come first, unless
/// they give nothing or the user has named the WKT.
pub(crate) fn table(
    text: &str,
    columns: Option<&Columns>,
    log: &mut Log,
    by_columns: fn(&str, Option<&Columns>, &mut Log) -> Result<Sketch, Remark>,
) -> Result<Sketch, Remark> {
    let wkt_line = wkt_column::first_line(text);
    let by_wkt = |log: &mut Log| {
        log.not_plain(wkt_line.unwrap_or(1), "this is WKT; read it as an enpassant::Plate");
        wkt_column::parse(text, columns)?.finished(log)
    };
    match (columns, wkt_line) {
        (Some(columns), _) if columns.wkt().is_some() => by_wkt(log),
        (Some(_), _) => by_columns(text, columns, log),
        (None, None) => by_columns(text, None, log).or_else(|fault| {
            if let Some(refusal) = foreign::binary_column(text) {
                Err(Remark::on_file(refusal))
            } else if wkt_column::has_only_areas(text) {
                by_wkt(log)
            } else {
                Err(geojson::behind_other_text(text).unwrap_or(fault))
            }
        }),
        (None, Some(line)) if !names_coordinates_above(text, line) => by_wkt(log),
        (None, Some(_)) => {
            let mut first_try = Log::default();
            match by_columns(text, None, &mut first_try) {
                Ok(sketch) if first_try.plain_refusal.is_none() => {
                    *log = first_try;
                    warn_of_lost_points(text, &sketch, log);
                    Ok(sketch)
                }
                _ => by_wkt(log),
            }
        }
    }
}

/// The columns of a bent line's ends make it straight.
fn warn_of_lost_points(text: &str, sketch: &Sketch, log: &mut Log) {
    let Ok(whole) = wkt_column::parse(text, None) else { return };
    if whole.lines.len() >= sketch.lines.len()
        && whole.vertices().count() > sketch.vertices().count()
        && sketch.vertices().count() == 2 * sketch.lines.len()
    {
        let cause = "the columns of coordinates were read, but the WKT has more points; to read \
                     that, name it with --columns, as in wkt,skip,skip,skip,skip";
        log.warn(NO_LINE, cause);
    }
}

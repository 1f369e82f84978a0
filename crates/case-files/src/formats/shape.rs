//! Shapefiles. The `.shp` holds the lines, the `.prj` their frame and the `.dbf` their ids.

mod attributes;

use super::ids::{self, Candidates};
use crate::crs::Crs;
use crate::error::{Log, NO_LINE, Remark};
use crate::limits::{self, MAX_ELEMENTS};
use crate::sketch::{Sketch, Skipped};
use crate::text;
use shapefile::record::traits::HasXY;
use shapefile::{Shape, ShapeReader};
use std::io::Cursor;
use std::path::Path;

/// The file code, 9994, with which a `.shp` begins.
const SIGNATURE: [u8; 4] = 9994u32.to_be_bytes();
/// Where the header gives the length of the file, in words of two bytes.
const LENGTH_AT: usize = 24;

pub(super) fn is_known_by(name: &Path, bytes: &[u8]) -> bool {
    let is_named = name.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("shp"));
    bytes.starts_with(&SIGNATURE) || (is_named && bytes.iter().take(4).any(|&byte| byte == 0))
}

/// `path` is where the file lies, if the files beside it may be read.
pub(super) fn parse(bytes: &[u8], path: Option<&Path>, log: &mut Log) -> Result<Sketch, Remark> {
    check_length(bytes)?;
    let damaged = |error| Remark::on_file(format!("the shapefile is damaged: {error}"));
    let mut reader = ShapeReader::new(Cursor::new(bytes)).map_err(damaged)?;
    let table = path.and_then(|path| sibling(path, "dbf", log));
    let table = table.as_deref().map(attributes::Table::parse).transpose().map_err(table_fault)?;
    let id_fields = Vec::from_iter(
        table.iter().flat_map(|table| &table.fields).filter_map(|f| Some((ids::rank(&f.name)?, f))),
    );

    let (mut sketch, mut ids, mut count) = (Sketch::default(), Candidates::default(), 0);
    for shape in reader.iter_shapes() {
        limits::check(count + 1, MAX_ELEMENTS, "records", NO_LINE)?;
        let shape = shape.map_err(damaged)?;
        let record = table.as_ref().and_then(|table| table.record(count));
        count += 1;
        if record.is_some_and(attributes::Record::is_deleted) {
            continue;
        }
        add(&mut sketch, &shape).map_err(|fault| fault.within(&format!("record {count}")))?;
        for (rank, field) in &id_fields {
            ids.offer(*rank, &field.name, &record.map(|r| r.text(field)).unwrap_or_default());
        }
        ids.end_feature(&sketch);
    }
    if let Some(table) = table.as_ref().filter(|table| table.count != count) {
        let cause = format!("it has {} records, and the .shp has {count}", table.count);
        return Err(table_fault(&cause));
    }
    ids.label(&mut sketch);
    if let Some(projection) = path.and_then(|path| sibling(path, "prj", log)) {
        sketch.crs = crs_of(&projection)?;
    }
    Ok(sketch)
}

fn table_fault(cause: &str) -> Remark {
    Remark::on_file(format!(
        "the .dbf beside the shapefile is cut short or damaged: {cause}; export the layer again, \
         or remove the .dbf to do without ids"
    ))
}

fn check_length(bytes: &[u8]) -> Result<(), Remark> {
    let words =
        bytes.get(LENGTH_AT..).and_then(<[u8]>::first_chunk).map(|b| u32::from_be_bytes(*b));
    let (found, declared) = (bytes.len() as u64, words.map(|words| 2 * u64::from(words)));
    let cause = match declared {
        Some(declared) if declared == found => return Ok(()),
        None => "is cut short within its header".to_owned(),
        Some(declared) => format!(
            "is {}: it has {found} bytes, but its header says {declared}",
            if found < declared { "cut short" } else { "damaged" }
        ),
    };
    Err(Remark::on_file(format!("the shapefile {cause}")))
}

fn add(sketch: &mut Sketch, shape: &Shape) -> Result<(), Remark> {
    fn parts(sketch: &mut Sketch, parts: &[Vec<impl HasXY>]) -> Result<(), Remark> {
        if parts.is_empty() {
            sketch.skip(Skipped::Empty, NO_LINE);
        }
        parts.iter().try_for_each(|part| {
            sketch.push_geometry(part.iter().map(|point| [point.x(), point.y()]), NO_LINE)
        })
    }
    let skipped = match shape {
        Shape::Polyline(line) => return parts(sketch, line.parts()),
        Shape::PolylineM(line) => return parts(sketch, line.parts()),
        Shape::PolylineZ(line) => return parts(sketch, line.parts()),
        Shape::NullShape => Skipped::Empty,
        Shape::Polygon(_) | Shape::PolygonM(_) | Shape::PolygonZ(_) | Shape::Multipatch(_) => {
            Skipped::Area
        }
        _ => Skipped::Point,
    };
    sketch.skip(skipped, NO_LINE);
    Ok(())
}

/// The bytes of the file with the same name and this ending, in either letter case.
fn sibling(path: &Path, ending: &str, log: &mut Log) -> Option<Vec<u8>> {
    let names =
        [ending.to_owned(), ending.to_uppercase()].map(|ending| path.with_extension(ending));
    let name = names.into_iter().find(|name| name.is_file())?;
    let cause = match text::read(&name) {
        Ok(bytes) if text::check_size(&bytes).is_ok() => return Some(bytes),
        Ok(_) => "it is larger than the limit".to_owned(),
        Err(error) => error.cause,
    };
    log.warn(NO_LINE, format!("the .{ending} beside the shapefile is left out: {cause}"));
    None
}

/// A `.prj` that is cut short could lose the word that tells degrees from metres.
fn crs_of(projection: &[u8]) -> Result<Crs, Remark> {
    let Ok(text) = text::decode(projection) else { return Ok(Crs::default()) };
    if text.matches('[').count() != text.matches(']').count() {
        return Err(Remark::on_file(
            "the .prj beside the shapefile is cut short or damaged; export the layer again, or \
             remove the .prj and give --coordinates",
        ));
    }
    Ok(Crs::named(&text))
}

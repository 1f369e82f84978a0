//! Shapefiles. The `.shp` holds the lines, the `.prj` their frame and the `.dbf` their ids.

mod attributes;
mod framing;

use super::ids::{self, Candidates};
use crate::crs::Crs;
use crate::error::{NO_LINE, Remark};
use crate::sketch::{Sketch, Skipped};
use crate::text;
use shapefile::record::traits::HasXY;
use shapefile::{Shape, ShapeReader};
use std::io::Cursor;
use std::path::Path;

/// The file code, 9994, with which a `.shp` begins.
const SIGNATURE: [u8; 4] = 9994u32.to_be_bytes();

/// The files beside a `.shp`, where they are at hand.
#[derive(Clone, Copy)]
pub(crate) struct Siblings<'a> {
    pub(crate) dbf: Option<&'a [u8]>,
    pub(crate) prj: Option<&'a [u8]>,
}

pub(crate) fn is_known_by(name: &Path, bytes: &[u8]) -> bool {
    let is_named = name.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("shp"));
    bytes.starts_with(&SIGNATURE) || (is_named && bytes.iter().take(4).any(|&byte| byte == 0))
}

pub(super) fn parse(bytes: &[u8], siblings: Siblings<'_>) -> Result<Sketch, Remark> {
    framing::check(bytes)?;
    let damaged = |error| Remark::on_file(format!("the shapefile is damaged: {error}"));
    let mut reader = ShapeReader::new(Cursor::new(bytes)).map_err(damaged)?;
    let table = siblings.dbf.map(attributes::Table::parse).transpose().map_err(table_fault)?;
    let id_fields = Vec::from_iter(
        table.iter().flat_map(|table| &table.fields).filter_map(|f| Some((ids::rank(&f.name)?, f))),
    );

    let (mut sketch, mut ids, mut count) = (Sketch::default(), Candidates::default(), 0);
    for shape in reader.iter_shapes() {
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
    if let Some(projection) = siblings.prj {
        sketch.crs = crs_of(projection)?;
    }
    Ok(sketch)
}

fn table_fault(cause: &str) -> Remark {
    Remark::on_file(format!(
        "the .dbf beside the shapefile is cut short or damaged: {cause}; export the layer again, \
         or remove the .dbf to do without ids"
    ))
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

/// A `.prj` that is cut short could lose the word that tells degrees from metres.
fn crs_of(projection: &[u8]) -> Result<Crs, Remark> {
    if projection.trim_ascii().is_empty() {
        return Ok(Crs::default());
    }
    let is_whole = |text: &String| {
        let is_one_word = text.trim().chars().all(char::is_alphabetic);
        !is_one_word && text.matches('[').count() == text.matches(']').count()
    };
    let text = text::decode(projection).ok().filter(is_whole).ok_or_else(|| {
        Remark::on_file(
            "the .prj beside the shapefile is cut short or damaged; export the layer again, or \
             remove the .prj and give --coordinates",
        )
    })?;
    Ok(Crs::named(&text))
}

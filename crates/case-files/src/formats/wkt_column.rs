//! Tables with a column of well-known text, and files that hold nothing else.
//!
//! WKT has commas and spaces of its own, and is not always in quotes. So the geometry of a row is
//! found first, by its keyword and its parentheses, and the cells are what stands around it.

use super::ids::{self, Candidates};
use crate::crs::Crs;
use crate::error::{Remark, quoted};
use crate::limits::{self, MAX_ELEMENTS, MAX_GEOMETRY_DEPTH, MAX_HEAD_LINES};
use crate::sketch::{Sketch, Skipped};
use crate::table::{Columns, Line, Separator};
use std::ops::Range;
use wkt::Wkt;
use wkt::types::LineString;

/// The keywords of geometries that are or may hold lines.
const LINES: [&str; 7] = [
    "LINESTRING",
    "MULTILINESTRING",
    "GEOMETRYCOLLECTION",
    "LINEARRING",
    "CIRCULARSTRING",
    "COMPOUNDCURVE",
    "MULTICURVE",
];
const OTHERS: [&str; 4] = ["POINT", "MULTIPOINT", "POLYGON", "MULTIPOLYGON"];
/// What programs write for a missing geometry.
const NULLS: [&str; 6] = ["", "null", "none", "nan", "na", "\\n"];

/// The first line that has WKT of a line, among those that could begin a table.
pub(super) fn first_line(text: &str) -> Option<usize> {
    let mut rows = Line::all(text).take(MAX_HEAD_LINES + 1).filter(|line| line.comment().is_none());
    let has_wkt = |line: &Line<'_>| {
        keyword(line.text, &LINES).is_some_and(|(_, open)| !is_remark(&line.text[open..]))
    };
    rows.find(has_wkt).map(|line| line.number)
}

/// Whether text starts with words in parentheses, as in the title "LineString (EPSG 3067)".
fn is_remark(text: &str) -> bool {
    let inside = text.strip_prefix('(').and_then(|rest| Some(rest.split_once(')')?.0));
    inside.is_some_and(|inside| {
        let first = inside.split_whitespace().next().unwrap_or_default();
        !inside.contains('(') && first.parse::<f64>().is_err()
    })
}

/// Whether a table with no WKT of a line has that of a polygon.
pub(super) fn has_only_areas(text: &str) -> bool {
    let mut head = Line::all(text).take(MAX_HEAD_LINES + 1);
    head.any(|line| keyword(line.text, &["POLYGON", "MULTIPOLYGON"]).is_some())
}

/// Where a geometry of one of these `kinds` starts, and where its `(` or `EMPTY` stands.
fn keyword(row: &str, kinds: &[&str]) -> Option<(usize, usize)> {
    let bytes = row.as_bytes();
    let starts_word = |&at: &usize| {
        bytes[at].is_ascii_alphabetic() && (at == 0 || !bytes[at - 1].is_ascii_alphabetic())
    };
    (0..bytes.len()).filter(starts_word).find_map(|start| {
        let rest = kinds.iter().find_map(|kind| without(&row[start..], kind))?.trim_start();
        let rest = ["ZM", "Z", "M"].iter().find_map(|tag| without(rest, tag)).unwrap_or(rest);
        let rest = rest.trim_start();
        // A header such as "point (mm)" is no geometry.
        let is_unit = || rest[1..].trim_start().starts_with(char::is_lowercase);
        let opens = rest.starts_with('(') && (kinds == LINES || !is_unit());
        (opens || without(rest, "EMPTY").is_some()).then_some((start, row.len() - rest.len()))
    })
}

/// What follows `word`, if the text starts with it in any letter case.
fn without<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(word.len())?;
    head.eq_ignore_ascii_case(word).then_some(rest)
}

/// The geometry that starts in `row`, which is the beginning of `rest`. It may run past the row.
fn geometry_in(row: &str, rest: &str, line: usize) -> Result<Option<Range<usize>>, Remark> {
    let Some((start, open)) = keyword(row, &LINES).or_else(|| keyword(row, &OTHERS)) else {
        return Ok(None);
    };
    if !rest[open..].starts_with('(') {
        return Ok(Some(start..open + "EMPTY".len()));
    }
    let mut depth = 0;
    for (at, byte) in rest.bytes().enumerate().skip(open).take_while(|(_, byte)| *byte != b'"') {
        depth += usize::from(byte == b'(');
        limits::check(depth, MAX_GEOMETRY_DEPTH, "levels of parentheses in its WKT", line)?;
        depth -= usize::from(byte == b')');
        if depth == 0 {
            return Ok(Some(start..at + 1));
        }
    }
    Err(Remark::at(line, "the WKT is cut short: a parenthesis opens, and does not close"))
}

/// One row of the table.
struct Row<'a> {
    line: usize,
    /// The text before the geometry, or all of it.
    before: &'a str,
    geometry: Option<&'a str>,
    after: &'a str,
    /// The code of PostGIS's prefix `SRID=3067;`.
    srid: Option<u32>,
}

fn rows(text: &str) -> Result<Vec<Row<'_>>, Remark> {
    let (mut rows, mut next) = (Vec::new(), 0);
    for line in Line::all(text) {
        if line.offset < next || line.comment().is_some() {
            continue;
        }
        let rest = &text[line.offset..];
        // A row ends with a line on which all its quotes have closed.
        let end_after = |from: usize| {
            let mut quoted = false;
            let ends = |&(at, byte): &(usize, u8)| {
                quoted ^= byte == b'"';
                byte == b'\n' && at >= from && !quoted
            };
            rest.bytes().enumerate().find(ends).map_or(rest.len(), |(at, _)| at)
        };
        let span = geometry_in(&rest[..end_after(0)], rest, line.number)?;
        let row = &rest[..end_after(span.as_ref().map_or(0, |span| span.end))];
        next = line.offset + row.len();
        check_quotes(row, line.number)?;
        rows.push(Row::around(row, span, line.number));
        limits::check(rows.len(), MAX_ELEMENTS, "rows", line.number)?;
    }
    // A last row that is cut just after its first quote would pass for a blank line.
    if text[next..].trim() == "\"" {
        check_quotes(&text[next..], text.trim_end().lines().count())?;
    }
    Ok(rows)
}

fn check_quotes(row: &str, line: usize) -> Result<(), Remark> {
    if row.matches('"').count().is_multiple_of(2) {
        return Ok(());
    }
    Err(Remark::at(line, "a cell opens a quote, and does not close it"))
}

impl<'a> Row<'a> {
    fn around(row: &'a str, span: Option<Range<usize>>, line: usize) -> Self {
        let Some(span) = span else {
            return Self { line, before: row, geometry: None, after: "", srid: None };
        };
        let (before, after) = (&row[..span.start], &row[span.end..]);
        let prefix = before.strip_suffix(';').and_then(|before| before.rsplit_once("SRID="));
        let prefix = prefix.and_then(|(before, code)| Some((before, Some(code.parse().ok()?))));
        let (before, srid) = prefix.unwrap_or((before, None));
        let unquoted = |quote| {
            let before = before.trim_end_matches(' ').strip_suffix(quote)?;
            Some((before, after.trim_start_matches(' ').strip_prefix(quote)?))
        };
        let (before, after) = unquoted('"').or_else(|| unquoted('\'')).unwrap_or((before, after));
        Self { line, before, geometry: Some(&row[span]), after, srid }
    }

    /// The separator that stands next to the geometry.
    fn separator(&self) -> Separator {
        let before = self.before.trim_end_matches(' ').chars().next_back();
        let beside = before.or(self.after.trim_start_matches(' ').chars().next());
        match beside {
            Some(mark @ (',' | ';' | '\t' | '|')) => Separator::Mark(mark),
            Some(_) => Separator::Blanks,
            None => Separator::COMMA,
        }
    }

    /// The cells, with an empty one for the geometry, and the column of that.
    fn cells(&self, separator: Separator) -> (Vec<&'a str>, usize) {
        let [mut cells, mut after] = [self.before, self.after].map(|text| separator.split(text));
        if separator == Separator::Blanks {
            cells.retain(|cell| !cell.is_empty());
            cells.push("");
            after.insert(0, "");
        }
        let column = cells.len() - 1;
        // Anything that touches the geometry shows in its cell.
        if cells[column].is_empty() {
            cells[column] = after[0];
        }
        cells.extend(&after[1..]);
        (cells, column)
    }
}

pub(super) fn parse(text: &str, columns: Option<&Columns>) -> Result<Sketch, Remark> {
    let rows = rows(text)?;
    let first = rows.iter().position(|row| row.geometry.is_some());
    let first =
        first.ok_or_else(|| Remark::at(1, "no row holds WKT, such as LINESTRING (0 0, 1 0)"))?;
    let separator = rows[first].separator();
    let column = rows[first].cells(separator).1;
    let is_null = |row: &Row<'_>| {
        let cells = separator.split(row.before);
        cells.get(column).is_some_and(|cell| NULLS.contains(&cell.to_lowercase().as_str()))
    };
    // Titles and the header stand above the rows, of which the first may have no geometry.
    let start = rows[..first].iter().rposition(|row| !is_null(row)).map_or(0, |header| header + 1);
    if let Some(row) = rows[..start].iter().find(|row| resembles_wkt(row.before)) {
        return Err(not_wkt(row));
    }
    let header = start.checked_sub(1).map(|at| separator.split(rows[at].before));
    let names = match (columns, &header) {
        (Some(columns), _) if columns.wkt() != Some(column) => {
            let cause =
                format!("the WKT is in column {}, but --columns has it elsewhere", column + 1);
            return Err(Remark::at(rows[first].line, cause));
        }
        (Some(columns), _) => columns.names().collect(),
        (None, Some(header)) => header.clone(),
        (None, None) if column == 1 => vec!["id"],
        (None, None) => Vec::new(),
    };
    let id_columns = Vec::from_iter(
        names.iter().enumerate().filter_map(|(at, n)| Some((at, *n, ids::rank(n)?))),
    );

    let (mut sketch, mut ids) = (Sketch::default(), Candidates::default());
    for row in &rows[start..] {
        let Some(geometry) = row.geometry else {
            if is_null(row) {
                sketch.skip(Skipped::Empty, row.line);
            } else if header != Some(separator.split(row.before)) {
                return Err(not_wkt(row));
            }
            continue;
        };
        let (cells, at) = row.cells(separator);
        if !cells[at].is_empty() || keyword(row.after, &LINES).is_some() {
            let cause = "the row has more than one line, or stray text beside its WKT";
            return Err(Remark::at(row.line, cause));
        } else if row.srid != rows[first].srid {
            return Err(Remark::at(row.line, "the SRID differs from that of the first row"));
        }
        add(&mut sketch, &read(geometry, row.line)?, row.line)?;
        for &(at, name, rank) in &id_columns {
            ids.offer(rank, name, &cells.get(at).unwrap_or(&"").replace("\"\"", "\""));
        }
        ids.end_feature(&sketch);
    }
    ids.label(&mut sketch);
    sketch.crs = rows[first].srid.filter(|&code| code != 0).map(Crs::epsg).unwrap_or_default();
    Ok(sketch)
}

/// A row whose keyword is damaged must not pass for a title: it has two numbers before a `)`.
fn resembles_wkt(row: &str) -> bool {
    row.split_inclusive(')').filter_map(|part| part.strip_suffix(')')).any(|part| {
        part.rsplit([' ', '(', ',']).take(2).filter(|word| word.parse::<f64>().is_ok()).count() == 2
    })
}

fn not_wkt(row: &Row<'_>) -> Remark {
    let cause = format!("{} holds no WKT, such as LINESTRING (0 0, 1 0)", quoted(row.before));
    Remark::at(row.line, cause)
}

fn read(geometry: &str, line: usize) -> Result<Wkt<f64>, Remark> {
    let upper = geometry.to_uppercase();
    if upper.contains("CURVE") || upper.contains("CIRCULAR") {
        let cause = "curved WKT is not read; export the layer with its curves as segments, as \
                     `ogr2ogr -nlt CONVERT_TO_LINEAR` does";
        return Err(Remark::at(line, cause));
    }
    // PostGIS and older versions of GDAL give heights without the tag Z.
    let tagged = |tag: &str| upper.replace("STRING", &format!("STRING {tag} ")).parse();
    let parsed = upper.parse().or_else(|error| tagged("Z").or(tagged("ZM")).map_err(|_| error));
    parsed.map_err(|error| {
        Remark::at(line, format!("{} is not valid WKT: {error}", quoted(geometry)))
    })
}

fn add(sketch: &mut Sketch, geometry: &Wkt<f64>, line: usize) -> Result<(), Remark> {
    let mut push = |string: &LineString<f64>| {
        sketch.push_geometry(string.coords().iter().map(|point| [point.x, point.y]), line)
    };
    let skipped = match geometry {
        Wkt::LineString(string) => return push(string),
        Wkt::MultiLineString(all) if !all.line_strings().is_empty() => {
            return all.line_strings().iter().try_for_each(push);
        }
        Wkt::GeometryCollection(all) if !all.geometries().is_empty() => {
            return all.geometries().iter().try_for_each(|part| add(sketch, part, line));
        }
        Wkt::MultiLineString(_) | Wkt::GeometryCollection(_) => Skipped::Empty,
        Wkt::Point(_) | Wkt::MultiPoint(_) => Skipped::Point,
        Wkt::Polygon(_) | Wkt::MultiPolygon(_) => Skipped::Area,
    };
    sketch.skip(skipped, line);
    Ok(())
}

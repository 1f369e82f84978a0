//! The lines of a map in the coordinates of its file, whatever its format.

use crate::case::Origin;
use crate::crs::Crs;
use crate::error::{Log, Remark, counted};
use crate::limits::{self, MAX_CRACKS, MAX_POINTS};
use elastic_core::{InputError, Piece, Point};
use std::collections::BTreeMap;

/// Segments chain if their ends agree to this fraction of the next one's length, which allows for
/// ends that a program computed twice.
const CHAIN_SLACK: f64 = 1e-9;

/// A point with the line that gave it.
#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub(crate) point: Point,
    pub(crate) line: usize,
}

/// Whether two points differ by no more than the last digit of a double.
pub(crate) fn same_point(a: Point, b: Point) -> bool {
    (a - b).norm_sqr() <= (2.0 * f64::EPSILON).powi(2) * a.norm_sqr()
}

/// Whether the segment from `start` to `next` continues one that stops at `end`.
pub(crate) fn chains(end: Point, start: Point, next: Point) -> bool {
    same_point(end, start) || (start - end).norm() <= CHAIN_SLACK * (next - start).norm()
}

/// The shape of one line.
pub(crate) enum Course {
    Polyline(Vec<Vertex>),
    /// Only drawings have curves, and those are never projected.
    Pieces(Vec<Piece>),
}

impl Course {
    /// The vertices, if it is a polyline.
    pub(crate) fn vertices(&self) -> &[Vertex] {
        match self {
            Self::Polyline(vertices) => vertices,
            Self::Pieces(_) => &[],
        }
    }
}

/// A kind of geometry that gives no crack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skipped {
    Empty,
    Hidden,
    Point,
    Area,
}

#[derive(Default)]
pub(crate) struct Sketch {
    pub(crate) lines: Vec<(Course, Origin)>,
    pub(crate) crs: Crs,
    /// For each kind, the line of the first and the count.
    skipped: BTreeMap<Skipped, (usize, usize)>,
    points: usize,
}

impl Sketch {
    /// Adds a line, within the limits.
    pub(crate) fn push(&mut self, course: Course, origin: Origin) -> Result<(), Remark> {
        self.points += match &course {
            Course::Polyline(vertices) => vertices.len(),
            Course::Pieces(pieces) => pieces.len() + 1,
        };
        limits::check(self.lines.len() + 1, MAX_CRACKS, "cracks", origin.line)?;
        limits::check(self.points, MAX_POINTS, "points", origin.line)?;
        self.lines.push((course, origin));
        Ok(())
    }

    /// Adds one line of a GIS geometry. One with no length counts as empty.
    pub(crate) fn push_geometry(
        &mut self,
        points: impl IntoIterator<Item = [f64; 2]>,
        line: usize,
    ) -> Result<(), Remark> {
        let mut vertices = Vec::new();
        for [x, y] in points {
            let check = |v| InputError::finite("a coordinate", v).map_err(|e| Remark::at(line, e));
            vertices.push(Vertex { point: Point::new(check(x)?, check(y)?), line });
        }
        if vertices.len() == 1 {
            return Err(Remark::at(line, "a line has only one point, and needs at least two"));
        }
        if vertices.iter().all(|vertex| same_point(vertices[0].point, vertex.point)) {
            self.skip(Skipped::Empty, line);
            return Ok(());
        }
        self.push(Course::Polyline(vertices), Origin { line, id: None })
    }

    pub(crate) fn skip(&mut self, kind: Skipped, line: usize) {
        self.skipped.entry(kind).or_insert((line, 0)).1 += 1;
    }

    /// The vertices of all polylines.
    pub(crate) fn vertices(&self) -> impl Iterator<Item = &Vertex> + Clone {
        self.lines.iter().flat_map(|(course, _)| course.vertices())
    }

    /// Says what was skipped, and refuses a map with no line.
    pub(crate) fn finished(self, log: &mut Log) -> Result<Self, Remark> {
        for (kind, &(line, count)) in &self.skipped {
            let said = |one, many| format!("skipped {}", counted(count, one, many));
            match kind {
                Skipped::Empty => log.note(line, said("empty geometry", "empty geometries")),
                Skipped::Hidden => log.note(line, said("hidden element", "hidden elements")),
                Skipped::Point => {
                    log.warn(line, said("point", "points") + ": only lines are cracks")
                }
                Skipped::Area => log.warn(
                    line,
                    said("polygon or other area", "polygons or other areas")
                        + ": only lines are cracks, so convert an outline to a line if it is one",
                ),
            }
        }
        if self.lines.is_empty() { Err(Remark::on_file("the file has no lines")) } else { Ok(self) }
    }
}

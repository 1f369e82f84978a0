//! A problem as a file gives it.

use crate::FileWarning;
use crate::error::{Remark, quoted};
use crate::limits::{self, MAX_CRACKS, MAX_POINTS};
use elastic_core::{Contact, Crack, End, Load, Plane, Point, TipId, check_separate};

/// The cracks of a case file or a crack map, and whatever else the file gave.
///
/// Every value has been checked on its own. Whether the keys suffice for a job is left to the
/// caller, who may have more values from elsewhere.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// At least one crack. They are separate, and in the order of the file.
    pub cracks: Vec<Crack>,
    /// Where each crack stands in the file.
    pub origins: Vec<Origin>,
    /// The tips that may grow: all, unless a `grow` key says otherwise.
    pub growing: Vec<TipId>,
    /// The load. It is σy = 1 for a crack map, and for a case file with no `[load]`.
    pub load: Load,
    /// The keys of `[growth]`.
    pub growth: GrowthKeys,
    /// The keys of `[material]`.
    pub material: MaterialKeys,
    /// What the author of the file should check.
    pub warnings: Vec<FileWarning>,
}

/// Where a crack stands in its file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The line on which the crack begins, from 1.
    pub line: usize,
    /// Its id in a crack map that has ids. This is the user's text, so escape it on output.
    pub id: Option<String>,
}

/// The keys that a `[growth]` table gave.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct GrowthKeys {
    /// The arc length to grow, a positive length.
    pub length: Option<f64>,
    /// The growth law.
    pub law: Option<LawName>,
    /// The positive exponent of K_I in the `power` law.
    pub exponent: Option<f64>,
    /// The line of the table, if the file has one.
    pub line: Option<usize>,
}

/// A value of the key `law`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LawName {
    /// All tips advance by the same length.
    Equal,
    /// Each tip advances at a rate proportional to a power of its K_I.
    Power,
    /// The tips with the largest K_I advance.
    Critical,
}

/// The keys that a `[material]` table gave.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct MaterialKeys {
    /// Young's modulus, a positive stress.
    pub young: Option<f64>,
    /// Poisson's ratio.
    pub poisson: Option<f64>,
    /// Plane stress or plane strain.
    pub plane: Option<Plane>,
    /// The fracture toughness, positive and in stress·√length.
    pub toughness: Option<f64>,
    /// The line of the table, if the file has one.
    pub line: Option<usize>,
}

/// A point with the line that gave it.
#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub(crate) point: Point,
    pub(crate) line: usize,
}

/// Whether two points differ by no more than the last digit of a double.
pub(crate) fn same_point(a: Point, b: Point) -> bool {
    (a - b).norm() <= 2.0 * f64::EPSILON * a.norm()
}

/// Collects the cracks of a file, within the limits.
#[derive(Default)]
pub(crate) struct CrackList {
    cracks: Vec<Crack>,
    origins: Vec<Origin>,
    growing: Vec<TipId>,
    /// For each piece of each crack, the line that completes it.
    piece_lines: Vec<Vec<usize>>,
    points: usize,
}

impl CrackList {
    pub(crate) fn add_polyline(
        &mut self,
        mut vertices: Vec<Vertex>,
        origin: Origin,
        growing: &[End],
    ) -> Result<(), Remark> {
        vertices.dedup_by(|next, kept| same_point(kept.point, next.point));
        self.points += vertices.len();
        limits::check(self.points, MAX_POINTS, "points", origin.line)?;
        let points: Vec<_> = vertices.iter().map(|v| [v.point.re, v.point.im]).collect();
        let crack = Crack::polyline(&points).map_err(|error| match &origin.id {
            Some(id) => Remark::at(origin.line, format!("id {}: {error}", quoted(id))),
            None => Remark::at(origin.line, error),
        })?;
        self.add(crack, vertices[1..].iter().map(|vertex| vertex.line).collect(), origin, growing)
    }

    pub(crate) fn add(
        &mut self,
        crack: Crack,
        piece_lines: Vec<usize>,
        origin: Origin,
        growing: &[End],
    ) -> Result<(), Remark> {
        limits::check(self.cracks.len() + 1, MAX_CRACKS, "cracks", origin.line)?;
        self.growing.extend(growing.iter().map(|&end| TipId::new(self.cracks.len(), end)));
        self.cracks.push(crack);
        self.origins.push(origin);
        self.piece_lines.push(piece_lines);
        Ok(())
    }

    /// The case of these cracks under σy = 1, if they are separate.
    pub(crate) fn finish(self) -> Result<Case, Remark> {
        if let Err(contacts) = check_separate(&self.cracks) {
            let lines = |contact: &Contact| {
                [0, 1].map(|i| self.piece_lines[contact.cracks[i]][contact.pieces[i]])
            };
            let cause = contacts.describe(|contact| match lines(contact) {
                [first, second] if first == second => format!("{contact}, on line {first}"),
                [first, second] => format!("{contact}, on line {first} and line {second}"),
            });
            return Err(Remark::at(lines(&contacts.first[0])[0], cause));
        }
        Ok(Case {
            cracks: self.cracks,
            origins: self.origins,
            growing: self.growing,
            load: Load::tension(1.0),
            growth: GrowthKeys::default(),
            material: MaterialKeys::default(),
            warnings: Vec::new(),
        })
    }
}

//! A whole problem as a file gives it, with the line of each entry.

use crate::case::{Case, GrowthKeys, MaterialKeys, Origin};
use crate::error::{FileError, FileWarning, NO_LINE, Remark, quoted};
use crate::frame::Frame;
use crate::limits::{self, MAX_CRACKS, MAX_POINTS};
use crate::sketch::{Course, Sketch, Vertex, same_point};
use elastic_core::{Contact, Crack, End, InputError, Load, Material, Plane, TipId, check_separate};
use plate_graph::{Entry, Setup, SetupError};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// Everything in a case file or a crack map.
///
/// Each value has been checked on its own. How the entries fit together is checked when the graph
/// is built, after the caller has laid its own values over these.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PlateFile {
    /// The file, as messages name it.
    pub path: PathBuf,
    /// The problem, without its material: the keys of that may yet be incomplete.
    pub setup: Setup,
    /// Whether the file has no load at all, so that σy = 1 was assumed.
    pub default_load: bool,
    /// Where each crack stands in the file.
    pub origins: Vec<Origin>,
    /// The tips that may grow: all, unless a `grow` key says otherwise.
    pub growing: Vec<TipId>,
    /// The keys of `[growth]`.
    pub growth: GrowthKeys,
    /// The keys of `[material]`.
    pub material: MaterialKeys,
    /// How the coordinates of the file relate to those of the plate.
    pub frame: Frame,
    /// How the file was read, where there was a choice.
    pub notes: Vec<FileWarning>,
    /// What the author of the file should check.
    pub warnings: Vec<FileWarning>,
    /// The line of each entry that is no crack.
    pub(crate) entry_lines: BTreeMap<Entry, usize>,
    /// For each piece of each crack, the line that completes it.
    piece_lines: Vec<Vec<usize>>,
    points: usize,
}

impl PlateFile {
    /// The line on which an entry begins, if the file has lines and that entry.
    pub fn line_of(&self, entry: Entry) -> Option<usize> {
        let line = match entry {
            Entry::Crack(crack) => self.origins.get(crack)?.line,
            other => *self.entry_lines.get(&other)?,
        };
        (line != NO_LINE).then_some(line)
    }

    /// A fault of the plate, with this file's name and the line of the entry at fault.
    pub fn locate(&self, error: &SetupError) -> FileError {
        let line = error.entry().and_then(|entry| self.line_of(entry));
        FileError::new(&self.path, line, error.to_string())
    }

    /// The material, if the file gives both `young` and `poisson`. Without `plane` it is in plane
    /// stress.
    pub fn complete_material(&self) -> Option<Material> {
        let MaterialKeys { young, poisson, plane, .. } = self.material;
        Material::new(young?, poisson?, plane.unwrap_or(Plane::Stress)).ok()
    }

    /// An infinite plate under σy = 1, with no crack yet.
    pub(crate) fn empty() -> Self {
        Self {
            path: PathBuf::new(),
            setup: Setup::new(Vec::new(), Load::tension(1.0)),
            default_load: true,
            origins: Vec::new(),
            growing: Vec::new(),
            growth: GrowthKeys::default(),
            material: MaterialKeys::default(),
            frame: Frame::default(),
            notes: Vec::new(),
            warnings: Vec::new(),
            entry_lines: BTreeMap::new(),
            piece_lines: Vec::new(),
            points: 0,
        }
    }

    /// The plate whose cracks are the lines of a map.
    pub(crate) fn of_map(sketch: Sketch, frame: Frame) -> Result<Self, Remark> {
        let mut file = Self::empty();
        for (course, origin) in sketch.lines {
            match course {
                Course::Polyline(mut vertices) => {
                    for vertex in &mut vertices {
                        vertex.point = frame.to_plate(vertex.point);
                    }
                    file.add_polyline(vertices, origin, &End::BOTH)?;
                }
                Course::Pieces(pieces) => {
                    let lines = vec![origin.line; pieces.len()];
                    let crack = Crack::from_pieces(pieces).map_err(|e| fault_of(&origin, &e))?;
                    file.add(crack, lines, origin, &End::BOTH)?;
                }
            }
        }
        Ok(Self { frame, ..file })
    }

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
        let crack = Crack::polyline(&points).map_err(|error| fault_of(&origin, &error))?;
        self.add(crack, vertices[1..].iter().map(|vertex| vertex.line).collect(), origin, growing)
    }

    pub(crate) fn add(
        &mut self,
        crack: Crack,
        piece_lines: Vec<usize>,
        origin: Origin,
        growing: &[End],
    ) -> Result<(), Remark> {
        let number = self.setup.cracks.len();
        limits::check(number + 1, MAX_CRACKS, "cracks", origin.line)?;
        self.growing.extend(growing.iter().map(|&end| TipId::new(number, end)));
        self.setup.cracks.push(crack);
        self.setup.keys_mut(number).id.clone_from(&origin.id);
        self.origins.push(origin);
        self.piece_lines.push(piece_lines);
        Ok(())
    }

    /// The case of these cracks, if they are separate.
    pub(crate) fn into_case(self) -> Result<Case, Remark> {
        if let Err(contacts) = check_separate(&self.setup.cracks) {
            let lines = |contact: &Contact| {
                [0, 1].map(|i| self.piece_lines[contact.cracks[i]][contact.pieces[i]])
            };
            let cause = contacts.describe(|contact| match lines(contact) {
                [first, second] if first == second => format!("{contact}, on line {first}"),
                [first, second] => format!("{contact}, on line {first} and line {second}"),
            });
            return Err(Remark::at(lines(&contacts.first[0])[0], cause));
        }
        let Self { setup, origins, growing, growth, material, warnings, .. } = self;
        let Setup { cracks, load, .. } = setup;
        Ok(Case { cracks, origins, growing, load, growth, material, warnings })
    }
}

fn fault_of(origin: &Origin, error: &InputError) -> Remark {
    match &origin.id {
        Some(id) => Remark::at(origin.line, format!("id {}: {error}", quoted(id))),
        None => Remark::at(origin.line, error),
    }
}

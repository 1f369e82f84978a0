//! The paths of a growth.

use super::common::{LONGEST_TABLE, MOST_CRITICAL, Names};
use super::growth_figure::figure;
use crate::report::content::{Content, Report};
use crate::report::drawing;
use crate::report::output::{Cell, Geometry, Record, Row, Sheet, Table, Value};
use crate::{Entry, Grown, Plan, Plate, Point, Stop, TipPath};
use figures::Figure;
use std::io::{self, Write};

/// The reasons to stop, in the order of the numbers that stand for them in a VTK file.
const STOPS: [(Stop, &str); 8] = [
    (Stop::Length, "length"),
    (Stop::Ended, "ended"),
    (Stop::Closed, "closed"),
    (Stop::MetCrack, "met-crack"),
    (Stop::Unresolved, "unresolved"),
    (Stop::MetEdge, "met-edge"),
    (Stop::Broke, "broke"),
    (Stop::Interrupted, "interrupted"),
];

impl Report {
    /// The result of [`Plate::grow`] on this plate with this plan.
    pub fn of_growth(plate: &Plate, plan: &Plan, mut grown: Grown) -> Self {
        let (status, interrupted) = (grown.growth.status, grown.was_interrupted());
        grown.plate = grown.plate.unwatched();
        let paths = GrownPaths {
            plate: plate.unwatched(),
            names: Names::of(plate),
            supports: plate.supports(),
            any_joined: grown.growth.paths.iter().any(|path| path.joined.is_some()),
            plan: plan.clone(),
            grown,
        };
        Self::about(plate, paths, status).interrupted_if(interrupted)
    }
}

struct GrownPaths {
    /// The plate before growth.
    plate: Plate,
    names: Names,
    supports: Vec<Entry>,
    any_joined: bool,
    plan: Plan,
    grown: Grown,
}

/// The record of a point of a path. The `numbers` are those of its first keys, and `cycles` is
/// `None` if none are counted. Whatever is not finite is unknown.
pub(super) fn point_record(
    numbers: [f64; 7],
    cycles: Option<f64>,
    reactions: impl Iterator<Item = (Entry, Point)>,
) -> Record {
    let keys = ["s", "x", "y", "theta", "k_i", "k_ii", "load_factor"];
    let mut record = Vec::from_iter(keys.into_iter().zip(numbers.map(Value::from)));
    record.extend(cycles.map(|cycles| ("cycles", cycles.into())));
    let reactions = reactions.map(|(support, force)| (support, force, None));
    record.push(("reactions", Value::Reactions(reactions.collect())));
    record
}

/// The keys of a path that follow those of its tip.
pub(super) fn path_record(stop: Stop, error: Option<f64>, points: Vec<Record>) -> Record {
    let code = STOPS.iter().position(|known| known.0 == stop);
    vec![
        ("stop", code.map_or(Value::text(stop), |code| Value::Word(STOPS[code].1, code))),
        ("error", error.into()),
        ("points", Value::Rows { keys: &[], rows: points }),
    ]
}

impl GrownPaths {
    fn record(&self, path: &TipPath) -> Record {
        let points = path.points.iter().zip(&path.reactions).map(|(p, forces)| {
            point_record(
                [p.s, p.position.re, p.position.im, p.theta, p.k_i, p.k_ii, p.load_factor],
                self.plan.paris.map(|_| p.cycles.unwrap_or(f64::NAN)),
                self.supports.iter().copied().zip(forces.iter().copied()),
            )
        });
        let mut record = self.names.tip_record(path.id);
        record.extend(path_record(path.stop, Some(path.error), points.collect()));
        record.extend(self.any_joined.then_some(("joined", Value::Place(path.joined))));
        record
    }

    fn row(&self, path: &TipPath, index: usize) -> Row {
        let size = self.plate.graph.crack_lengths[path.id.crack];
        let (point, last) = (&path.points[index], index + 1 == path.points.len());
        let mut row = self.names.tip_row(path.id);
        row.extend([
            ("s", point.s.into()),
            ("x", Cell::Position(point.position.re, size)),
            ("y", Cell::Position(point.position.im, size)),
            ("θ (°)", Cell::Angle(Some(point.theta))),
            ("K_I", Cell::Ranging(point.k_i)),
            ("load factor", Cell::Ranging(point.load_factor)),
        ]);
        row.extend(self.plan.paris.map(|_| ("cycles", point.cycles.into())));
        row.extend([
            ("stop", if last { Cell::text(path.stop) } else { Cell::text("") }),
            ("error", if last { Cell::Error(Some(path.error)) } else { Cell::text("") }),
        ]);
        row
    }
}

impl Content for GrownPaths {
    fn sheet(&self) -> Sheet<'_> {
        let growth = &self.grown.growth;
        Sheet {
            beside: vec![("broke", Value::Flag(growth.broke))],
            geometry: Geometry::Lines,
            ..Sheet::new("tips", growth.paths.len(), |i| self.record(&growth.paths[i]))
        }
    }

    /// Shows every point if the user chose them, and otherwise the first and the last of each path.
    fn for_people(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        let (growth, chosen) = (&self.grown.growth, table.has_every_point);
        let mut paths: Vec<&TipPath> = growth.paths.iter().collect();
        let cut = !chosen && paths.len() > LONGEST_TABLE;
        if cut {
            paths.sort_by(|a, b| drawing::length(b).total_cmp(&drawing::length(a)));
            paths.truncate(MOST_CRITICAL);
        }
        let rows = paths.iter().flat_map(|&path| {
            let shown = move |&i: &usize| chosen || i == 0 || i + 1 == path.points.len();
            (0..path.points.len()).filter(shown).map(move |i| self.row(path, i))
        });
        table.write(out, rows)?;
        if growth.broke {
            writeln!(out, "\nThe plate broke: the last join parted it.")?;
        }
        if cut {
            writeln!(
                out,
                "\nThese are the {MOST_CRITICAL} of {} tips that grew most. \
                 Use --format csv or json to get them all.",
                growth.paths.len()
            )?;
        } else if !chosen {
            writeln!(out, "\nFor the points in between, use --at, or --format csv or json.")?;
        }
        Ok(())
    }

    fn figure(&self) -> Figure {
        figure(&self.plate, &self.names, &self.plan, &self.grown)
    }
}

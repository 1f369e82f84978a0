//! A growth that was interrupted before its first solve had ended. Only the places of its tips are
//! known, but a script still gets the records that it expects.

use super::common::Names;
use super::growth::{path_record, point_record};
use crate::report::content::{Content, Report};
use crate::report::drawing;
use crate::report::output::{Geometry, Record, Sheet, Table, Value};
use crate::{Plan, Plate, Point, Status, Stop, TipId};
use figures::Figure;
use std::io::{self, Write};

impl Report {
    pub(crate) fn of_unstarted_growth(plate: &Plate, plan: &Plan) -> Self {
        let unstarted = Unstarted {
            plate: plate.unwatched(),
            names: Names::of(plate),
            tips: plate.tip_ids().enumerate().filter(|&(_, tip)| plan.grows(tip)).collect(),
            counts_cycles: plan.paris.is_some(),
        };
        Self::about(plate, unstarted, Status::Unresolved).interrupted_if(true)
    }
}

struct Unstarted {
    plate: Plate,
    names: Names,
    /// The tips that were to grow, each with its number in the graph.
    tips: Vec<(usize, TipId)>,
    counts_cycles: bool,
}

impl Unstarted {
    fn record(&self, (number, tip): (usize, TipId)) -> Record {
        const UNKNOWN: f64 = f64::NAN;
        let at = self.plate.graph.origin + self.plate.graph.tip_frame(number).origin;
        let unknown_force = |support| (support, Point::new(UNKNOWN, UNKNOWN));
        let start = point_record(
            [0.0, at.re, at.im, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN],
            self.counts_cycles.then_some(0.0),
            self.plate.supports().into_iter().map(unknown_force),
        );
        [self.names.tip_record(tip), path_record(Stop::Interrupted, None, vec![start])].concat()
    }
}

impl Content for Unstarted {
    fn sheet(&self) -> Sheet<'_> {
        Sheet {
            beside: vec![("broke", Value::Flag(false))],
            geometry: Geometry::Lines,
            ..Sheet::new("tips", self.tips.len(), |i| self.record(self.tips[i]))
        }
    }

    fn for_people(&self, out: &mut dyn Write, _: &Table) -> io::Result<()> {
        writeln!(out, "Growth was interrupted before any tip had moved.")
    }

    fn figure(&self) -> Figure {
        let view = drawing::with_body(drawing::to_scale(), &self.plate);
        let cracks = drawing::plate_cracks(&self.plate).label("initial cracks");
        Figure::new(view.series(cracks)).panel_size(640, 440)
    }
}

//! The path of a pair by each method.

use super::common::{constants_record, constants_row, pair_title, verb};
use crate::report::content::{Content, Report};
use crate::report::drawing::{self, xy};
use crate::report::output::{Cell, Record, Sheet, Table, Value};
use crate::words::short;
use crate::{Load, Method, Pair, PairPath, PathWarning, Paths};
use figures::{Axis, Color, Figure, Panel, Series};
use std::io::{self, Write};

impl Report {
    /// The result of [`path`](crate::path) for this pair and load.
    pub fn of_paths(pair: &Pair, load: &Load, paths: Paths) -> Self {
        let status = paths.status;
        Self::new(PairPaths { pair: *pair, paths }, pair_title(pair, load), status)
    }
}

struct PairPaths {
    pair: Pair,
    paths: Paths,
}

impl Content for PairPaths {
    fn sheet(&self) -> Sheet<'_> {
        Sheet::new("paths", self.paths.paths.len(), |i| record(&self.paths.paths[i]))
    }

    fn heading(&self, out: &mut dyn Write, title: &str) -> io::Result<()> {
        let length = short(self.paths.length);
        writeln!(
            out,
            "{title}\nThe tip at the origin follows y = αx + βx^(3/2) + γx², to x = {length}.\n"
        )
    }

    fn for_people(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        for_people(out, table, &self.pair, &self.paths)
    }

    fn figure(&self) -> Figure {
        figure(&self.pair, &self.paths)
    }
}

fn record(path: &PairPath) -> Record {
    let rows = path.points.iter().map(|p| vec![("x", p.re.into()), ("y", p.im.into())]).collect();
    let mut record = vec![("method", Value::text(path.method))];
    record.extend(constants_record(path.constants));
    record.extend([
        ("deviation", path.deviation.into()),
        ("error", path.error.into()),
        ("points", Value::Rows { keys: &["x", "y"], rows }),
    ]);
    record
}

/// The path that is nearest the truth, of those that have an answer.
fn most_trusted(result: &Paths) -> Option<&PairPath> {
    let rank = |path: &&PairPath| {
        (path.method != Method::Reference, Method::ALL.iter().position(|&m| m == path.method))
    };
    result.paths.iter().filter(|path| has_signs(path)).min_by_key(rank)
}

fn has_signs(path: &PairPath) -> bool {
    path.constants.is_some() && !path.warnings.contains(&PathWarning::LostInError)
}

fn for_people(out: &mut dyn Write, table: &Table, pair: &Pair, result: &Paths) -> io::Result<()> {
    let compared = result.paths.iter().any(|path| path.deviation.is_some());
    let row = |path: &PairPath| {
        let mut row = vec![("method", Cell::text(path.method))];
        row.extend(constants_row(path.constants, has_signs(path).then_some(pair)));
        row.extend(compared.then_some(("off by", Cell::Percent(path.deviation))));
        row
    };
    table.write(out, result.paths.iter().map(row))?;
    if let Some(PairPath { method, constants: Some(constants), error, .. }) = most_trusted(result) {
        let by = if *method == Method::Reference {
            "On the true path".into()
        } else {
            format!("By method {method}")
        };
        writeln!(out, "\n{by}, the tips {} at first.", verb(constants.tendency(pair)))?;
        if let Some(error) = error {
            writeln!(out, "The estimated error of that path is {error:.1e}.")?;
        }
    }
    if compared {
        writeln!(out, "\"off by\" is the largest distance in y from it, over its largest |y|.")?;
    }
    Ok(())
}

fn figure(pair: &Pair, result: &Paths) -> Figure {
    let mut whole = drawing::to_scale().title("the pair, to scale");
    whole = whole.series(
        drawing::cracks(&pair.cracks()).color(Color::GREY).width(1.0).label("initial cracks"),
    );
    if let Some(path) = most_trusted(result) {
        let twin = path.points.iter().map(|point| xy(&(pair.separation() - point)));
        let both: [Vec<_>; 2] = [path.points.iter().map(xy).collect(), twin.collect()];
        whole = whole.series(drawing::of_method(Series::lines(both), path.method));
    }
    let mut close = Panel::new(Axis::linear("x"), Axis::linear("y"));
    close = close.title("the path of the left crack, with y on its own scale");
    for path in result.paths.iter().filter(|path| !path.points.is_empty()) {
        close =
            close.series(drawing::of_method(Series::line(path.points.iter().map(xy)), path.method));
    }
    Figure::grid(2, [whole, close])
}

//! The path constants of a pair over one or two ranges.

use super::common::{constants_record, constants_row};
use crate::report::content::{Content, Report};
use crate::report::drawing;
use crate::report::output::{Cell, Record, Sheet, Table, Value};
use crate::words::short;
use crate::{Method, Pair, PathConstants, Sweep, SweepResult, SweepRow};
use figures::{Axis, Color, ColorScale, Figure, Grid, Panel, Series};
use std::io::{self, Write};

/// A curve is drawn through at most about this many of its points.
const CURVE_POINTS: usize = 2000;

impl Report {
    /// The result of [`sweep`](crate::sweep). The figure shows the first two inputs that vary.
    pub fn of_sweep(sweep: &Sweep, result: SweepResult) -> Self {
        let (half_length, status) = (sweep.half_length, result.status);
        let fixed = inputs(&result).into_iter().filter(|input| input.2.len() == 1);
        let fixed = fixed.map(|(_, symbol, values)| (symbol, values[0]));
        let fixed = fixed.chain([("σy", sweep.load.sigma_y), ("a", half_length)]);
        let title = Vec::from_iter(fixed.map(|(name, value)| format!("{name} = {}", short(value))));
        Self::new(Swept { half_length, result }, title.join(", "), status)
    }
}

struct Swept {
    half_length: f64,
    result: SweepResult,
}

impl Content for Swept {
    fn sheet(&self) -> Sheet<'_> {
        Sheet::new("rows", self.result.rows().len(), |i| record(self.result.row(i)))
    }

    /// Each row gives its own inputs, so the table has no title.
    fn heading(&self, _: &mut dyn Write, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn for_people(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        let row = |row: SweepRow| {
            let mut cells = vec![
                ("gap", Cell::Exact(row.gap)),
                ("offset", Cell::Exact(row.offset)),
                ("σx", Cell::Exact(row.sigma_x)),
                ("method", Cell::text(row.method)),
            ];
            let pair = Pair::new(row.gap, row.offset, self.half_length).ok();
            cells.extend(constants_row(row.constants, pair.as_ref()));
            cells
        };
        table.write(out, self.result.rows().map(row))
    }

    fn figure(&self) -> Figure {
        let (result, inputs) = (&self.result, inputs(&self.result));
        match Vec::from_iter((0..3).filter(|&i| inputs[i].2.len() > 1))[..] {
            [] => curves(result, inputs[0]),
            [x] => curves(result, inputs[x]),
            [x, y, ..] => maps(result, inputs[x], inputs[y], y == 2),
        }
    }
}

fn record(row: SweepRow) -> Record {
    let mut record = vec![
        ("gap", row.gap.into()),
        ("offset", row.offset.into()),
        ("sigma_x", row.sigma_x.into()),
        ("method", Value::text(row.method)),
    ];
    record.extend(constants_record(row.constants));
    record
}

/// One of the three inputs: its label, its symbol and its values.
type Input<'a> = (&'static str, &'static str, &'a [f64]);

fn inputs(result: &SweepResult) -> [Input<'_>; 3] {
    [
        ("gap H", "H", &result.gaps),
        ("offset S", "S", &result.offsets),
        ("σ_{x}", "σx", &result.sigma_xs),
    ]
}

fn of_method(result: &SweepResult, method: Method) -> impl Iterator<Item = SweepRow> {
    result.rows().filter(move |row| row.method == method)
}

fn curves(result: &SweepResult, (label, _, values): Input) -> Figure {
    let panel = |name: &str, value: fn(PathConstants) -> f64| {
        let empty = Panel::new(Axis::linear(label), Axis::linear(name)).horizontal(0.0, "");
        result.methods.iter().fold(empty, |panel, &method| {
            let found = of_method(result, method).map(|row| row.constants.map_or(f64::NAN, value));
            let points =
                values.iter().copied().zip(found).step_by(values.len().div_ceil(CURVE_POINTS));
            let series = drawing::of_method(Series::line(points), method);
            panel.series(if values.len() <= 15 { series.with_markers() } else { series })
        })
    };
    let kink = panel("kink angle (°)", |c| c.kink_angle().to_degrees());
    Figure::grid(3, [kink, panel("β (1/√length)", |c| c.beta), panel("γ (1/length)", |c| c.gamma)])
}

/// A map of the kink for each method. The kink does not depend on σx, so then β is mapped too.
fn maps(result: &SweepResult, x: Input, y: Input, with_beta: bool) -> Figure {
    let mut panels = Vec::new();
    for &method in &result.methods {
        let grid = |value: &dyn Fn(SweepRow) -> Option<f64>| {
            let values: Vec<Option<f64>> = of_method(result, method).map(value).collect();
            // If σx varies as a third input, the map is that of its first value.
            let stride = values.len() / (x.2.len() * y.2.len());
            Grid::from_fn(x.2, y.2, |i, j| values[(i * y.2.len() + j) * stride])
        };
        let map = |grid: Grid, label: &str| {
            let panel = Panel::new(Axis::linear(x.0), Axis::linear(y.0));
            panel
                .title(format!("method {method}"))
                .map(grid, ColorScale::diverging(label).trimmed(0.03))
        };
        let toward =
            |row: SweepRow| Some(row.constants?.kink_angle().to_degrees() * row.offset.signum());
        // With no offset the kink is 0 by symmetry, though the tips repel on both sides of it.
        let neutral = grid(&|row| toward(row).filter(|_| row.offset != 0.0)).contour(0.0);
        let mut kink = map(grid(&toward), "kink angle (°): repel < 0 < attract");
        if !neutral.is_empty() {
            let line = Series::lines(neutral).color(Color::BLACK);
            kink = kink.series(line.label("no kink: between attraction and repulsion"));
        }
        panels.push(kink);
        panels.extend(
            with_beta.then(|| map(grid(&|row| Some(row.constants?.beta)), "β (1/√length)")),
        );
    }
    Figure::grid(2, panels)
}

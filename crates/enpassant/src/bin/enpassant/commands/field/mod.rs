//! `enpassant field`.

mod places;

use super::Row;
use crate::drawing::{self, xy};
use crate::failure::{Failure, Outcome};
use crate::output::terminal::{printable, warn, warn_in_brief, with_clock};
use crate::output::{Cell, Output, Record};
use crate::problem::{MaterialFlags, Problem, ProblemFlags};
use enpassant::{Point, Sample};
use figures::{Axis, Color, ColorScale, Figure, Grid, Panel, Series, Text};
use places::{PlaceFlags, Places};
use std::path::PathBuf;

/// The stress at points or on a grid, and the displacement if there is a material
///
/// A point on a crack has no values. The displacement is that of the uncracked plate, fixed at the
/// origin with no rotation, plus a disturbance that dies out.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  enpassant field -H 1 -S 0.5 --point 0.5,0.25\n  \
    enpassant field case.toml --grid 300,200 --window -3,-2,3,2 --plot field.png")]
pub(crate) struct Args {
    /// A case file (.toml) or a crack map (.csv, .tsv, .txt, .dat)
    case: Option<PathBuf>,
    #[command(flatten)]
    places: PlaceFlags,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    material: MaterialFlags,
    #[command(flatten)]
    output: Output,
    /// What --plot shows; sigma_1 is the larger principal stress
    #[arg(long, value_enum, default_value = "sigma_yy")]
    component: Component,
}

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
enum Component {
    #[value(name = "sigma_xx", alias = "sigma-xx")]
    SigmaXx,
    #[value(name = "sigma_yy", alias = "sigma-yy")]
    SigmaYy,
    #[value(name = "sigma_xy", alias = "sigma-xy")]
    SigmaXy,
    #[value(name = "sigma_1", alias = "sigma-1")]
    Sigma1,
    #[value(name = "u_x", alias = "u-x")]
    Ux,
    #[value(name = "u_y", alias = "u-y")]
    Uy,
}

impl Component {
    fn of(self, sample: &Option<Sample>) -> Option<f64> {
        let Sample { stress, displacement, .. } = sample.as_ref()?;
        match self {
            Self::SigmaXx => Some(stress.xx),
            Self::SigmaYy => Some(stress.yy),
            Self::SigmaXy => Some(stress.xy),
            Self::Sigma1 => Some(stress.mean() + stress.deviator().norm()),
            Self::Ux => displacement.map(|u| u.re),
            Self::Uy => displacement.map(|u| u.im),
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::SigmaXx => "stress σ_{xx}",
            Self::SigmaYy => "stress σ_{yy}",
            Self::SigmaXy => "stress σ_{xy}",
            Self::Sigma1 => "larger principal stress σ_{1}",
            Self::Ux => "displacement u_{x}",
            Self::Uy => "displacement u_{y}",
        }
    }
}

/// The stress is infinite at the tips, so this part of the cells lies beyond each end of the colours.
const PEAKS: f64 = 0.01;

pub(crate) fn run(args: &Args) -> Outcome {
    let tolerance = args.output.tolerance()?;
    let problem = args.problem.read(args.case.as_deref())?;
    let material = args.material.material(&problem)?;
    if material.is_none() && matches!(args.component, Component::Ux | Component::Uy) {
        return Err(Failure::bad(
            "--component: a displacement needs --young and --poisson, or a [material]",
        ));
    }
    let places = args.places.places(&problem.cracks, args.output.plots())?;
    let field = with_clock("solving", || {
        enpassant::field(&problem.cracks, &problem.load, material, &places.points, tolerance)
    });
    let field = field.map_err(|cause| problem.refuse(cause))?;
    warn_in_brief(&field.warnings);
    let printed = places.points.iter().zip(&field.samples).take(places.printed);
    let mut on_cracks = printed.clone().filter(|(_, sample)| sample.is_none());
    if let Some((point, _)) = on_cracks.next() {
        let (x, y) = xy(point);
        warn(match on_cracks.count() {
            0 => format!("the point ({x:?}, {y:?}) lies on a crack, where the field has no value"),
            more => format!(
                "{} points lie on a crack, where the field has no value; the first is ({x:?}, {y:?})",
                more + 1
            ),
        });
    }
    args.output.deliver(
        "points",
        printed.clone().map(record),
        |out| {
            writeln!(out, "{}\n", printable(&problem.title()))?;
            let rows = printed.clone().map(|found| row(found, material.is_some()));
            args.output.table().cut_if(args.output.plots()).write(out, rows)
        },
        || figure(&problem, &places, &field.samples, args.component),
    )?;
    Failure::unless_converged(field.status)
}

fn record((point, sample): (&Point, &Option<Sample>)) -> Record {
    vec![
        ("x", point.re.into()),
        ("y", point.im.into()),
        ("sigma_xx", Component::SigmaXx.of(sample).into()),
        ("sigma_yy", Component::SigmaYy.of(sample).into()),
        ("sigma_xy", Component::SigmaXy.of(sample).into()),
        ("u_x", Component::Ux.of(sample).into()),
        ("u_y", Component::Uy.of(sample).into()),
        ("error", sample.as_ref().map(|sample| sample.error).into()),
    ]
}

fn row((point, sample): (&Point, &Option<Sample>), displaced: bool) -> Row {
    let mut row = vec![
        ("x", Cell::Exact(point.re)),
        ("y", Cell::Exact(point.im)),
        ("σxx", Component::SigmaXx.of(sample).into()),
        ("σyy", Component::SigmaYy.of(sample).into()),
        ("σxy", Component::SigmaXy.of(sample).into()),
        ("error of σ", Cell::Error(sample.as_ref().map(|sample| sample.error))),
    ];
    if displaced {
        row.extend([
            ("u_x", Component::Ux.of(sample).into()),
            ("u_y", Component::Uy.of(sample).into()),
        ]);
    }
    row
}

fn figure(
    problem: &Problem,
    places: &Places,
    samples: &[Option<Sample>],
    component: Component,
) -> Figure {
    let Places { xs, ys, singles, .. } = places;
    let values: Vec<Option<f64>> = samples[*singles..].iter().map(|s| component.of(s)).collect();
    let title = Text::plain(&problem.title());
    if xs.len() == 1 || ys.len() == 1 {
        let (name, along) = if ys.len() == 1 { ("x", xs) } else { ("y", ys) };
        let profile = along.iter().zip(values).map(|(&at, value)| (at, value.unwrap_or(f64::NAN)));
        let panel = Panel::new(Axis::linear(name), Axis::linear(component.label()));
        return Figure::new(panel.series(Series::line(profile))).title(title);
    }
    // A component that is well represented on both sides of 0 gets white at 0.
    let share = |sign: f64| values.iter().flatten().filter(|&v| sign * v > 0.0).count();
    let scale = if 5 * share(1.0).min(share(-1.0)) > values.len() {
        ColorScale::diverging(component.label())
    } else {
        ColorScale::sequential(component.label())
    };
    let grid = Grid::from_fn(xs, ys, |i, j| values[j * xs.len() + i]);
    let asked = Series::markers(places.points[..*singles].iter().map(xy)).color(Color::BLACK);
    let panel = drawing::plate().map(grid, scale.trimmed(PEAKS));
    let panel = panel.series(drawing::cracks(&problem.cracks)).series(asked);
    Figure::new(panel).panel_size(560, 560).title(title)
}

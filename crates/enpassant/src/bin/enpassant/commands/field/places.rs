//! The points at which a field is wanted.

use crate::drawing::window;
use crate::failure::{Failure, Outcome};
use crate::flags::list;
use enpassant::{Crack, InputError, Point, Steps};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Where")]
pub(super) struct PlaceFlags {
    /// One point. Repeat the flag for more
    #[arg(long, value_name = "X,Y", value_parser = list::<f64, 2>)]
    point: Vec<[f64; 2]>,
    /// The numbers of points across and up the window, edges included [default: about 40,000 in all]
    #[arg(long, value_name = "NX,NY", value_parser = counts)]
    grid: Option<[usize; 2]>,
    /// The lower left and the upper right corner of the grid [default: around the cracks]
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = list::<f64, 4>)]
    window: Option<[f64; 4]>,
}

const MAX_GRID_POINTS: usize = 10_000_000;
const DEFAULT_GRID_POINTS: f64 = 40_000.0;
/// The default window reaches this part of the cracks' extent beyond them.
const MARGIN: f64 = 0.25;

fn counts(text: &str) -> Result<[usize; 2], String> {
    let [nx, ny]: [usize; 2] =
        list(text).map_err(|_| "expected two whole numbers with a comma between them")?;
    match nx.saturating_mul(ny) {
        0 => Err("a grid needs at least one point each way".into()),
        1..=MAX_GRID_POINTS => Ok([nx, ny]),
        _ => Err(format!("the limit is ten million ({MAX_GRID_POINTS}) points in a grid")),
    }
}

/// The single points, and then the grid row by row from the bottom, with x varying fastest.
pub(super) struct Places {
    pub(super) points: Vec<Point>,
    pub(super) singles: usize,
    /// How many of the points are printed. The rest serve only the figure.
    pub(super) printed: usize,
    pub(super) xs: Vec<f64>,
    pub(super) ys: Vec<f64>,
}

impl PlaceFlags {
    pub(super) fn places(&self, cracks: &[Crack], plotted: bool) -> Outcome<Places> {
        let mut points = Vec::new();
        for &[x, y] in &self.point {
            let finite = |value| InputError::finite("each value of --point", value);
            points.push(Point::new(finite(x)?, finite(y)?));
        }
        let singles = points.len();
        let (xs, ys) = if plotted || self.grid.is_some() || self.window.is_some() {
            self.grid_lines(cracks)?
        } else if points.is_empty() {
            return Err(Failure::bad(
                "no points were given; give --point X,Y, or --grid NX,NY, or --plot",
            ));
        } else {
            Default::default()
        };
        points.extend(ys.iter().flat_map(|&y| xs.iter().map(move |&x| Point::new(x, y))));
        let only_drawn = plotted && singles > 0 && self.grid.is_none();
        Ok(Places {
            printed: if only_drawn { singles } else { points.len() },
            points,
            singles,
            xs,
            ys,
        })
    }

    fn grid_lines(&self, cracks: &[Crack]) -> Outcome<(Vec<f64>, Vec<f64>)> {
        let around = || window(cracks.iter().flat_map(Crack::outline), MARGIN);
        let [x0, y0, x1, y1] = self.window.unwrap_or_else(around);
        for value in [x0, y0, x1, y1] {
            InputError::finite("each value of --window", value)?;
        }
        let [nx, ny] = self.grid.unwrap_or_else(|| {
            let shape = ((x1 - x0) / (y1 - y0)).sqrt().clamp(0.1, 10.0);
            // Even counts keep the grid off a line of symmetry, where cracks often lie.
            [shape, 1.0 / shape].map(|side| 2 * (0.5 * side * DEFAULT_GRID_POINTS.sqrt()) as usize)
        });
        let line = |from: f64, to: f64, count: usize| {
            if from > to || (from == to && count != 1) {
                return Err(Failure::bad(
                    "--window: X0 must be less than X1, and Y0 less than Y1; \
                     they may be equal where --grid has a count of 1",
                ));
            }
            let steps = Steps::new(from, to, count);
            steps
                .map(|steps| steps.values())
                .map_err(|cause| Failure::bad(format!("--grid: {cause}")))
        };
        Ok((line(x0, x1, nx)?, line(y0, y1, ny)?))
    }
}

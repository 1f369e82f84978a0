//! Whether a trace looks as if it were in other units than the cracks.

use crate::report::plate_window;
use crate::words::short;
use crate::{Plate, Point};

/// The ratios between the usual units of length, from the likeliest down.
const RATIOS: [f64; 7] = [1e3, 25.4, 10.0, 100.0, 1e6, 2.54, 1.0 / 0.0254];
/// A trace starts at a tip if it comes this near one, as a part of its own extent.
const AT_A_TIP: f64 = 0.05;
/// A trace that starts at a tip is doubted if it is this many times as large as all the cracks and
/// boundaries together, or no more than this part of them.
const TOO_LARGE: f64 = 10.0;
const TOO_SMALL: f64 = 2e-3;
/// So many of the points are enough to tell.
const SAMPLES: usize = 500;

/// Why `points` seem to be in other units, if they do.
pub(super) fn doubt(plate: &Plate, points: &[Point]) -> Option<String> {
    let every = points.len().div_ceil(SAMPLES).max(1);
    let points = Vec::from_iter(points.iter().step_by(every).chain(points.last()).copied());
    let extent = points.iter().map(|point| (point - points[0]).norm()).reduce(f64::max)?;
    let tips = Vec::from_iter(plate.tip_ids().map(|tip| {
        let crack = &plate.cracks()[tip.crack];
        (crack.tip(tip.end).origin, crack.length())
    }));
    let [x0, y0, x1, y1] = plate_window(plate, 0.0);
    let size = (x1 - x0).hypot(y1 - y0);
    // The length of a crack at whose tip the trace starts, once it is multiplied by `factor`.
    let start = |factor: f64| {
        let reach = (AT_A_TIP * factor * extent).powi(2);
        let is_near = |tip: Point| points.iter().any(|p| (factor * p - tip).norm_sqr() <= reach);
        tips.iter().find(|tip| is_near(tip.0)).map(|tip| tip.1)
    };
    let is_of_a_size = |factor: f64, crack: f64| {
        (TOO_SMALL * crack..=TOO_LARGE * size).contains(&(factor * extent))
    };
    let fits = |factor: f64| start(factor).is_some_and(|crack| is_of_a_size(factor, crack));
    let cause = match start(1.0) {
        _ if fits(1.0) => return None,
        Some(_) => format!("it spans {}, and the cracks span {}", short(extent), short(size)),
        None => match RATIOS.iter().flat_map(|&ratio| [ratio, 1.0 / ratio]).find(|&f| fits(f)) {
            Some(factor) => format!("multiplied by {}, it would start at a tip", short(factor)),
            None if extent > TOO_LARGE * size => format!("it spans {}", short(extent)),
            None => return None,
        },
    };
    Some(format!("the trace looks as if it is in other units than the cracks: {cause}"))
}

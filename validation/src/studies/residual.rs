//! What the sum of two single cracks leaves out of the potential Φ.

use crate::pairs::{STOP, Solved, graph, log_spaced, power_law};
use crate::{Check, Findings, Result, Table};
use elastic_core::Point;
use figures::{Axis, Color, Figure, Panel, Series};
use path_methods::OuterSolution;
use std::f64::consts::FRAC_PI_6;

const ABOUT: &str = "The exact Φ less the sum of two single cracks, against the paper's estimate \
    f·Φ_sum, ahead of the inner tip at θ0 = π/6. The residual falls as 1/r0² and the error of the \
    estimate as 1/r0³.";

/// The distance ahead of the tip at which the table and the checks look.
const PROBE: f64 = 0.5;

pub(super) fn run() -> Result<Findings> {
    let mut table = Table::new("r0 | Re Φ_res at x = 0.5 | estimate | relative error of Φ_res");
    let mut over_x = Panel::new(Axis::log("x / a"), Axis::log("Re Φ_{res} / σ_{y}"))
        .title("exact, and estimated in dashes");
    let mut over_r0 =
        Panel::new(Axis::log("r_{0} / a"), Axis::log("relative error of the estimate"));
    for (index, r0) in [5.0, 10.0, 20.0, 40.0, 80.0].into_iter().enumerate() {
        let [exact, estimate] = residuals(r0, PROBE)?;
        let error = (estimate / exact - 1.0).norm();
        table.row(&format!("{r0} | {:.4e} | {:.4e} | {error:.4}", exact.re, estimate.re));
        let line = |which: usize| {
            let points =
                graph(log_spaced(0.01, 3.0, 60), |x| Some(residuals(r0, x).ok()?[which].re));
            Series::line(points).color(Color::nth(index))
        };
        over_x = over_x.series(line(0).label(format!("r_{{0}} = {r0}a"))).series(line(1).dashed());
    }
    let errors = graph(log_spaced(3.0, 1e3, 40), |r0| {
        let [exact, estimate] = residuals(r0, PROBE).ok()?;
        Some((estimate / exact - 1.0).norm())
    });
    over_r0 = over_r0.title("at x = 0.5a").series(Series::line(errors).color(Color::BLACK));
    let residual = power_law(1e3, |r0| Ok(residuals(r0, PROBE)?[0].norm()))?;
    let error = power_law(1e3, |r0| residuals(r0, PROBE).map(|[a, b]| (a - b).norm()))?;
    let checks = vec![
        Check::near("the power of r0 in Φ_res", residual, -2.0, 0.01),
        Check::near("the power of r0 in the error of its estimate", error, -3.0, 0.01),
    ];
    Ok(Findings::study(ABOUT, [table], Figure::grid(2, [over_x, over_r0]), checks))
}

/// The exact and the estimated residual at the distance `x` ahead of the tip.
fn residuals(r0: f64, x: f64) -> Result<[Point; 2]> {
    let z0 = Point::from_polar(r0, FRAC_PI_6);
    let solved = Solved::new(z0.re, z0.im)?;
    let (outer, point) = (OuterSolution::new(&solved.setup(STOP)?), Point::from(x));
    let both = || {
        let exact = solved.exact.potentials(point)?.phi - outer.phi_sum(point)?;
        Some([exact, outer.residual_estimate(point)?])
    };
    Ok(both().ok_or("the point is on a crack")?)
}

//! The effect of a lateral stress σx on the path.

use super::{PAPER_METHODS, method_line, pair_title};
use crate::pairs::{STOP, Solved, graph, spaced};
use crate::{Check, Findings, Result, Table};
use elastic_core::{Load, Pair};
use figures::{Axis, Color, Figure, Panel, Series};
use path_methods::{Method, PathConstants};

const ABOUT: &str = "β, γ and the path over σx/σy, for a pair that repels and one that attracts. \
    α does not depend on σx, and β changes sign where T does, near σx = σy.";

const SHOWN: [f64; 3] = [0.0, 1.0, 2.0];

pub(super) fn run() -> Result<Findings> {
    let mut table = Table::new("H | S | σx/σy | α | β√a by I | by II | γa by I | by II");
    let (mut panels, mut checks) = (Vec::new(), Vec::new());
    // The T of each pair under σy alone is from an independent series solver.
    for (gap, offset, t) in [(15.0, 5.0, -1.001_691_100_7), (10.0, 10.0, -1.004_863_192_25)] {
        let path = |method, sigma_x| {
            Solved::of(Pair::new(gap, offset, 1.0)?, Load::new(sigma_x, 1.0, 0.0))?
                .path(method, STOP)
        };
        let over_load = |label: &str, pick: fn(PathConstants) -> f64| {
            let lines = PAPER_METHODS.map(|method| {
                method_line(
                    method,
                    graph(spaced(-1.0, 3.0, 41), |x| path(method, x).ok().map(pick)),
                )
            });
            let panel = Panel::new(Axis::linear("σ_{x} / σ_{y}"), Axis::linear(label));
            lines.into_iter().fold(panel.title(pair_title(gap, offset)), Panel::series)
        };
        let mut paths = Panel::new(Axis::linear("x / a"), Axis::linear("y / a"))
            .title("paths by Method I, y magnified");
        for (index, sigma_x) in SHOWN.into_iter().enumerate() {
            let (first, second) = (path(Method::I, sigma_x)?, path(Method::II, sigma_x)?);
            table.row(&format!(
                "{gap} | {offset} | {sigma_x} | {:.4e} | {:.3e} | {:.3e} | {:.3e} | {:.3e}",
                first.alpha, first.beta, second.beta, first.gamma, second.gamma
            ));
            let line = Series::line(graph(spaced(0.0, STOP, 60), |x| Some(first.deflection(x))));
            let label = format!("σ_{{x}} / σ_{{y}} = {sigma_x}");
            paths = paths.series(line.label(label).color(Color::nth(3 + index)));
        }
        panels.extend([over_load("β √a", |p| p.beta), over_load("γ a", |p| p.gamma), paths]);

        let (free, pulled) = (path(Method::II, 0.0)?, path(Method::II, 2.0)?);
        let place = format!("at ({gap}, {offset})");
        let ratio = path(Method::I, 2.0)?.alpha / free.alpha;
        checks.push(Check::near(
            format!("α under σx = 2 over α under 0 {place}"),
            ratio,
            1.0,
            1e-12,
        ));
        // Method II's β is linear in σx.
        let zero = 2.0 * free.beta / (free.beta - pulled.beta);
        checks.push(Check::near(format!("the σx with β = 0 {place}"), zero, -t, 1e-9));
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(3, panels).panel_size(280, 220), checks))
}

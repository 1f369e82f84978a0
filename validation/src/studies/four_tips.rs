//! The pair with all four tips free: when the paper is right to move only the inner ones.

use crate::pairs::{Solved, TENSION, spaced};
use crate::true_paths::{grow, inner_tips};
use crate::{Check, Findings, Result, Table};
use crack_growth::{Growth, Law, Plan, Warning};
use elastic_core::{Pair, Point, Tolerance, Williams};
use figures::{Axis, Color, ColorScale, Figure, Grid, Panel, Series};
use rayon::prelude::*;

const ABOUT: &str = "All four tips may grow, until one has grown by 2a. Under the critical law \
    the paper's assumption, that only the inner tips move, is exact until the outer ones catch \
    up. The table gives the inner tips' length at that moment, and the final lengths under the \
    critical law and under fatigue with the exponent 4. The two cracks are kept alike, although \
    that tie is unstable.";

const PAIRS: [(f64, f64); 7] =
    [(5.0, 1.0), (2.0, 1.0), (1.0, 0.15), (1.0, 0.5), (0.0, 1.0), (2.0, 3.2), (-1.0, 0.5)];
const DRAWN: [(f64, f64); 3] = [(2.0, 1.0), (1.0, 0.5), (2.0, 3.2)];
const LENGTH: f64 = 2.0;
const TOLERANCE: f64 = 1e-4;
/// From an independent solver, for the hook with its outer tips held: a point before they catch
/// up, as s, x and y, and a length by which they have.
const HOOK_POINT: [f64; 3] = [0.7, 0.686_425_703_6, 0.067_234_920_8];
const HOOK_OVERTAKEN: f64 = 0.85;

/// One pair, grown three ways.
struct Runs {
    pair: Pair,
    /// The inner tips' length when the outer ones, held fixed, catch up.
    caught_up: Option<f64>,
    critical: Growth,
    fatigue: Growth,
}

pub(super) fn run() -> Result<Findings> {
    let mut table = Table::new(
        "H | S | inner K_I over outer | outer tips start at | critical: inner | outer | \
        fatigue: inner | outer",
    );
    let (mut panels, mut checks) = (vec![lead_map()], Vec::new());
    for runs in PAIRS.par_iter().map(|&(h, s)| Runs::new(h, s)).collect::<Result<Vec<_>>>()? {
        let (gap, offset) = (runs.pair.gap(), runs.pair.offset());
        let start = runs.caught_up.map_or("not by 2".into(), |s| format!("{s:.2}"));
        let [critical, fatigue] = [&runs.critical, &runs.fatigue]
            .map(|growth| format!("{:.2} | {:.2}", length(growth, 1), length(growth, 0)));
        let lead = inner_lead(gap, offset)?;
        table.row(&format!("{gap} | {offset} | {lead:.3} | {start} | {critical} | {fatigue}"));
        checks.extend(runs.checks(lead)?);
        if DRAWN.contains(&(gap, offset)) {
            let panel = Panel::new(Axis::linear("x / a"), Axis::linear("y / a"));
            let title = format!("{}, critical law", super::pair_title(gap, offset));
            panels.push(super::draw_growth(panel, &runs.pair, &runs.critical).title(title));
        }
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(2, panels), checks))
}

impl Runs {
    fn new(gap: f64, offset: f64) -> Result<Self> {
        let run = |plan: Plan| grow(gap, offset, plan, TOLERANCE);
        let caught_up =
            run(inner_tips(LENGTH))?.warnings.iter().find_map(|warning| match warning {
                Warning::HeldTipLeads { s, .. } => Some(*s),
                _ => None,
            });
        Ok(Self {
            pair: Pair::new(gap, offset, 1.0)?,
            caught_up,
            critical: run(Plan::new(LENGTH))?,
            fatigue: run(Plan::new(LENGTH).law(Law::Power { exponent: 4.0 }))?,
        })
    }

    /// `lead` is the inner tips' K_I over the outer ones', from the exact pair.
    fn checks(&self, lead: f64) -> Result<Vec<Check>> {
        let (gap, offset) = (self.pair.gap(), self.pair.offset());
        let what = |quantity: &str| format!("{quantity} at ({gap}, {offset})");
        // The first load factor of a tip is the leading K_I at the start over that when it sets off.
        let leader = &self.critical.paths[usize::from(lead > 1.0)];
        let first = what("the load factor at which the exact pair's leading tip sets off");
        let mut checks = vec![Check::near(first, leader.points[0].load_factor, 1.0, TOLERANCE)];
        let fresh = enpassant::tips(&self.critical.cracks, &TENSION, Tolerance::default())?;
        let [outer, inner] = [0, 1].map(|tip| fresh.tips[tip].williams.k_i);
        let (ratio, what_ratio) = (inner / outer, what("the final inner K_I over the outer"));
        checks.push(match [0, 1].map(|tip| length(&self.critical, tip) > 0.0) {
            [true, true] => Check::near(what_ratio, ratio, 1.0, 2.0 * TOLERANCE),
            [true, false] => Check::at_most(what_ratio, ratio, 1.0),
            _ => Check::at_least(what_ratio, ratio, 1.0),
        });
        if (gap, offset) == (1.0, 0.5) {
            let [s, x, y] = HOOK_POINT;
            let found = self.critical.paths[1].position_at(s).ok_or("the hook is too short")?;
            let (miss, allowed) = ((found - Point::new(x, y)).norm(), TOLERANCE * LENGTH);
            checks.push(Check::at_most(what("the distance from the held hook"), miss, allowed));
            let (middle, half) = (0.5 * (HOOK_OVERTAKEN + s), 0.5 * (HOOK_OVERTAKEN - s));
            let found = self.caught_up.unwrap_or(f64::NAN);
            checks.push(Check::near(what("the outer tips' start"), found, middle, half));
        }
        Ok(checks)
    }
}

/// The length grown by tip number `tip`. That of crack 0's outer tip is 0, and its inner one 1.
fn length(growth: &Growth, tip: usize) -> f64 {
    growth.paths[tip].points.last().map_or(0.0, |point| point.s)
}

/// The inner tips' K_I over the outer ones', each after the kink of largest hoop stress.
fn inner_lead(gap: f64, offset: f64) -> Result<f64> {
    let after_kink = |Williams { k_i, k_ii, .. }: Williams| {
        let half = (-2.0 * k_ii).atan2(k_i + k_i.hypot(8f64.sqrt() * k_ii));
        half.cos().powi(2) * (k_i * half.cos() - 3.0 * k_ii * half.sin())
    };
    let tips = Solved::new(gap, offset)?.exact.tips;
    Ok(after_kink(tips[1].williams) / after_kink(tips[0].williams))
}

fn lead_map() -> Panel {
    let gaps: Vec<f64> = spaced(-1.5, 5.5, 57).collect();
    let offsets: Vec<f64> = spaced(0.12, 5.0, 41).collect();
    let excess = |i: usize, j: usize| Some(100.0 * (inner_lead(gaps[i], offsets[j]).ok()? - 1.0));
    Panel::new(Axis::linear("H / a"), Axis::linear("S / a"))
        .title("the inner tips start where this is positive")
        .map(
            Grid::from_fn(&gaps, &offsets, excess),
            ColorScale::diverging("lead of the inner tips (%)").trimmed(0.1),
        )
        .series(Series::markers(PAIRS).label("the pairs of the table").color(Color::BLACK))
}

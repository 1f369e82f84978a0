//! The field near every tip, with the reactions and the zones of contact.

use super::common::{LONGEST_TABLE, MOST_CRITICAL, Names, state_word};
use crate::report::content::{Content, Report};
use crate::report::drawing::{self, xy};
use crate::report::output::{Cell, Geometry, Record, Row, Sheet, Table, Value};
use crate::words::rounded;
use crate::{FaceZone, Plate, PlateTip, PlateTips};
use figures::{Color, ColorScale, Figure, Series, Text};
use std::io::{self, Write};

const KEYS: [&str; 13] = [
    "x",
    "y",
    "k_i",
    "k_ii",
    "t",
    "b_i",
    "b_ii",
    "error",
    "t_error",
    "kink",
    "kink_hoop",
    "kink_energy",
    "k_kink",
];
/// The figure of a map names this many of the leading tips.
const LEADERS: usize = 5;
/// In a large map, a few tips that nearly touch would take up all the colours, so this part of the
/// tips lies beyond each end of the scale.
const PEAKS: f64 = 0.005;
/// A dot takes about this part of the length of a median crack.
const DOT_PER_CRACK: f64 = 0.2;

impl Report {
    /// The result of [`Plate::tips`] on this plate.
    pub fn of_tips(plate: &Plate, tips: PlateTips) -> Self {
        let (status, names, has_contact) = (tips.status, Names::of(plate), plate.has_contact());
        Self::about(plate, Solved { plate: plate.unwatched(), names, has_contact, tips }, status)
    }
}

struct Solved {
    plate: Plate,
    names: Names,
    has_contact: bool,
    tips: PlateTips,
}

impl Solved {
    fn record(&self, tip: &PlateTip) -> Record {
        let (at, w) = (tip.frame.origin, tip.williams);
        let numbers = [at.re, at.im, w.k_i, w.k_ii, w.t, w.b_i, w.b_ii, tip.error, tip.t_error];
        let kinks = tip.kink.map_or([None; 4], |kink| {
            [kink.local_symmetry, kink.hoop_stress, kink.energy_release, kink.k_kink].map(Some)
        });
        let values = numbers.map(Some).into_iter().chain(kinks).map(Value::from);
        let mut record = self.names.tip_record(tip.id);
        record.extend(KEYS.into_iter().zip(values));
        record
    }

    fn row(&self, tip: &PlateTip) -> Row {
        let (w, length) = (tip.williams, self.plate.graph.crack_lengths[tip.id.crack]);
        // The sizes of T and b follow from that of K and the length of the crack.
        let term = |value, power| Cell::Part(Some(value), w.k_i.hypot(w.k_ii) / length.powf(power));
        let mut row = self.names.tip_row(tip.id);
        row.extend([
            ("x", Cell::Exact(tip.frame.origin.re)),
            ("y", Cell::Exact(tip.frame.origin.im)),
            ("K_I", term(w.k_i, 0.0)),
            ("K_II", term(w.k_ii, 0.0)),
            ("T", term(w.t, 0.5)),
            ("b_I", term(w.b_i, 1.0)),
            ("b_II", term(w.b_ii, 1.0)),
            ("error of K", Cell::Error(Some(tip.error))),
            ("kink (°)", Cell::Angle(tip.kink.map(|kink| kink.local_symmetry))),
        ]);
        row.extend(self.has_contact.then(|| ("k_kink", tip.kink.map(|kink| kink.k_kink).into())));
        row
    }

    fn k(&self, tip: &PlateTip) -> f64 {
        tip.ranking_k(self.has_contact)
    }

    /// The tips, from the most critical down.
    fn ranked(&self) -> Vec<&PlateTip> {
        let mut ranked: Vec<&PlateTip> = self.tips.tips.iter().collect();
        ranked.sort_by(|a, b| self.k(b).total_cmp(&self.k(a)));
        ranked
    }

    /// The rank of a tip, from 1. Tips that agree within their errors share one.
    fn rank(&self, tip: &PlateTip) -> usize {
        let leads = |other: &&PlateTip| self.k(other) - self.k(tip) > other.error + tip.error;
        1 + self.tips.tips.iter().filter(leads).count()
    }

    fn is_map(&self) -> bool {
        self.plate.cracks().len() > 2
    }

    fn write_tips(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        let (tips, by) = (&self.tips.tips, if self.has_contact { "k_kink" } else { "K_I" });
        if tips.is_empty() {
            return writeln!(out, "The plate has no crack tips.");
        }
        if tips.len() <= LONGEST_TABLE {
            let heading = if self.has_contact { "rank by k_kink" } else { "rank by K_I" };
            let rank = |tip| self.is_map().then(|| (heading, Cell::text(self.rank(tip))));
            let rows = tips.iter().map(|tip| self.row(tip).into_iter().chain(rank(tip)).collect());
            return table.write(out, rows);
        }
        table.write(out, self.ranked()[..MOST_CRITICAL].iter().map(|tip| self.row(tip)))?;
        writeln!(
            out,
            "\nThese are the {MOST_CRITICAL} most critical of {} tips, by {by}. \
             Use --format csv or json to get them all.",
            tips.len()
        )
    }

    fn color_scale(&self, open: &[&PlateTip]) -> ColorScale {
        let name = if self.has_contact { "K_{I} just after the kink" } else { "K_{I}" };
        let scale = ColorScale::sequential(format!("{name} (stress·√length)")).trimmed(PEAKS);
        // Tips that agree within their errors must not get different colours.
        let (k, error) = (self.k(open[0]), open[0].error);
        let alike = open.iter().all(|tip| (self.k(tip) - k).abs() <= tip.error + error);
        let reach = (0.1 * k.abs()).max(100.0 * error);
        if alike { scale.range(k - reach, k + reach) } else { scale }
    }
}

/// The width of a tip's dot in a panel of `side` pixels. It is a few times that of a crack, and less
/// if it would then hide cracks of the median length.
fn dot_size(plate: &Plate, side: u32) -> f64 {
    let [x0, y0, x1, y1] = drawing::plate_window(plate, 0.0);
    let mut lengths = plate.graph.crack_lengths.clone();
    lengths.sort_by(f64::total_cmp);
    let median = lengths.get(lengths.len() / 2).copied().unwrap_or(0.0);
    let fitting = DOT_PER_CRACK * median / (x1 - x0).max(y1 - y0) * f64::from(side);
    let width = drawing::line_width(lengths.len());
    fitting.clamp(2.0 + 1.5 * width, 2.0 + 3.5 * width)
}

fn zone_record(zone: &FaceZone) -> Record {
    vec![
        ("crack", Value::Count(zone.crack)),
        ("from", zone.from.into()),
        ("to", zone.to.into()),
        ("state", state_word(Some(zone.state))),
    ]
}

impl Content for Solved {
    fn sheet(&self) -> Sheet<'_> {
        let PlateTips { tips, reactions, zones, .. } = &self.tips;
        let reactions = reactions.iter().map(|r| (r.support, r.force, Some(r.error))).collect();
        let mut beside = vec![("reactions", Value::Reactions(reactions))];
        if self.has_contact {
            let rows = zones.iter().map(zone_record).collect();
            beside.push(("zones", Value::Rows { keys: &[], rows }));
        }
        Sheet {
            beside,
            keys: self.names.tip_keys().into_iter().chain(KEYS).collect(),
            geometry: Geometry::Points,
            ..Sheet::new("tips", tips.len(), |i| self.record(&tips[i]))
        }
    }

    fn for_people(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        self.write_tips(out, table)?;
        let reactions = &self.tips.reactions;
        if reactions.is_empty() {
            return Ok(());
        }
        let largest = reactions.iter().map(|reaction| reaction.force.norm()).fold(0.0, f64::max);
        let rows = reactions.iter().map(|reaction| {
            vec![
                ("reaction of", Cell::text(reaction.support)),
                ("f_x", Cell::Position(reaction.force.re, largest)),
                ("f_y", Cell::Position(reaction.force.im, largest)),
                ("error", Cell::Error(Some(reaction.error))),
            ]
        });
        writeln!(out)?;
        table.write(out, rows)
    }

    fn figure(&self) -> Figure {
        let (plate, is_large) = (&self.plate, self.tips.tips.len() > LONGEST_TABLE);
        let (open, closed): (Vec<&PlateTip>, Vec<&PlateTip>) =
            self.ranked().into_iter().partition(|tip| tip.kink.is_some());
        let mut panel = drawing::with_body(drawing::to_scale(), plate);
        panel = drawing::with_zones(panel, plate, &self.tips.zones);
        panel = panel.series(drawing::plate_cracks(plate));
        let side = if is_large { 760 } else { 560 };
        let dot = dot_size(plate, side);
        if !closed.is_empty() {
            let crosses = Series::crosses(closed.iter().map(|tip| xy(&tip.frame.origin)), dot);
            panel = panel.series(crosses.color(Color::nth(1)).label("closed tip"));
        }
        if !open.is_empty() {
            let dots = open.iter().map(|t| (t.frame.origin.re, t.frame.origin.im, self.k(t)));
            panel = panel.dots(dots, self.color_scale(&open)).largest_dot(dot);
        }
        for tip in open.iter().take(if self.is_map() { LEADERS } else { 0 }) {
            let text = format!("#{} {}", self.rank(tip), self.names.tip_label(tip.id));
            panel = panel.tag(xy(&tip.frame.origin), Text::plain(&text));
        }
        for tip in open.iter().take(if self.is_map() { 0 } else { LEADERS }) {
            let name = if self.has_contact { "k_{kink}" } else { "K_{I}" };
            let k = if self.k(tip).abs() > tip.error { self.k(tip) } else { 0.0 };
            panel = panel.tag(xy(&tip.frame.origin), format!("{name} = {}", rounded(k, 4)));
        }
        Figure::new(panel).panel_size(side, side)
    }
}

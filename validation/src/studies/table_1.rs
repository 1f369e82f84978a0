//! The paper's Table 1: K_II after a straight extension of both inner tips.

use super::finite_extension::lifted_method_i;
use super::{exact_line, method_line};
use crate::cases::{Case, ExtensionEntry, ExtensionMethod};
use crate::pairs::{Solved, spaced};
use crate::{Check, Findings, Result, Table, reference_data};
use figures::{Axis, Color, Figure, Panel, Series};
use path_methods::Method;

const ABOUT: &str = "Table 1 of Ghelichi and Kamrin: K_II/(σy√a) after both inner tips have gone \
    straight ahead by L. The last column is Method I with finite cracks and with the mirror \
    traction kept on their whole length.";

/// H and L of each block of rows.
const BLOCKS: [(f64, f64); 3] = [(10.0, 1.0), (5.0, 0.2), (5.0, 0.1)];
const OFFSETS: [f64; 3] = [6.0, 10.0, 14.0];
const COLUMNS: [&str; 4] = ["exact", "Method I", "Method II", "lifted Method I"];

/// The four columns in millionths, from an independent implementation in Python.
const INDEPENDENT: [[[f64; 4]; 3]; 3] = [
    [
        [-1058., 1568., 424., -826.],
        [-11732., -12781., -4582., -11674.],
        [-12395., -15860., -5551., -12530.],
    ],
    [
        [-14530., -13388., -11564., -14479.],
        [-13491., -13075., -11260., -13505.],
        [-8183., -8234., -6932., -8201.],
    ],
    [
        [-12089., -11369., -10774., -12076.],
        [-11795., -11369., -10752., -11799.],
        [-7276., -7128., -6679., -7280.],
    ],
];

pub(super) fn run() -> Result<Findings> {
    let mut table = Table::new(
        "H | L | S | exact: paper | ours | | I: paper | ours | | II: paper | ours | | I lifted",
    );
    let (mut checks, mut panels, mut reasons) = (Vec::new(), Vec::new(), Vec::new());
    let mut same_digits = 0;
    for ((gap, length), independent) in BLOCKS.into_iter().zip(INDEPENDENT) {
        let mut printed_points = [const { Vec::new() }; 3];
        for (offset, independent) in OFFSETS.into_iter().zip(independent) {
            let (ours, printed) = (columns(gap, offset, length)?, printed(gap, offset, length)?);
            let mut row = format!("{gap} | {length} | {offset}");
            for (column, entry) in printed.iter().enumerate() {
                let mark = verdict(ours[column], entry, &mut reasons);
                row += &format!("| {:.4} | {:.6} | {mark}", entry.k_ii, ours[column]);
                same_digits += usize::from(rounds_to(ours[column], entry.k_ii));
                printed_points[column].push((offset, entry.k_ii));
            }
            table.row(&format!("{row} | {:.6}", ours[3]));
            let place = format!("K_II at H = {gap}, L = {length}, S = {offset}");
            checks.extend(Check::worst((0..4).map(|column| {
                let what = format!("{} {place}", COLUMNS[column]);
                Check::near(what, ours[column], 1e-6 * independent[column], 5e-7)
            })));
        }
        panels.push(panel(gap, length, printed_points));
    }
    table.note(format!(
        "\"agrees\" means within 7e-4. Only {same_digits} entries agree to the last printed digit."
    ));
    for (index, reason) in reasons.iter().enumerate() {
        table.note(format!("({}) {reason}", index + 1));
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(3, panels), checks))
}

fn columns(gap: f64, offset: f64, length: f64) -> Result<[f64; 4]> {
    let solved = Solved::new(gap, offset)?;
    Ok([
        solved.extended_exactly(length)?,
        solved.extended_by_method_i(length)?,
        solved.extended_by_method_ii(length),
        lifted_method_i(&solved, length),
    ])
}

/// The paper's three entries of one row, from the reference case that holds them.
fn printed(gap: f64, offset: f64, length: f64) -> Result<Vec<ExtensionEntry>> {
    let file = reference_data().join(format!("table-1/h{gap}-l{length}-s{offset}.toml"));
    let entries = Case::read(&file)?.expected.extension;
    let order = [ExtensionMethod::Exact, ExtensionMethod::I, ExtensionMethod::II];
    if entries.iter().map(|entry| entry.method).eq(order) {
        Ok(entries)
    } else {
        Err(format!("{} must list the methods exact, I and II", file.display()).into())
    }
}

/// Whether our value rounds to a printed one. The paper has four decimals, but three for its zero.
fn rounds_to(ours: f64, printed: f64) -> bool {
    let last_digit = if printed == 0.0 { 1e-3 } else { 1e-4 };
    (ours - printed).abs() <= 0.5 * last_digit
}

/// Whether our value agrees with a printed one, and otherwise the number of the reason.
fn verdict(ours: f64, printed: &ExtensionEntry, reasons: &mut Vec<String>) -> String {
    if (ours - printed.k_ii).abs() <= printed.tolerance.get() {
        return "agrees".to_owned();
    }
    let Some(reason) = &printed.differs else { return "UNEXPLAINED".to_owned() };
    let index = reasons.iter().position(|known| known == reason).unwrap_or_else(|| {
        reasons.push(reason.clone());
        reasons.len() - 1
    });
    format!("differs ({})", index + 1)
}

fn panel(gap: f64, length: f64, printed: [Vec<(f64, f64)>; 3]) -> Panel {
    let rows: Vec<_> = spaced(5.0, 15.0, 51).map(|s| (s, columns(gap, s, length).ok())).collect();
    let curve = |column: usize| {
        rows.iter().map(move |(offset, row)| (*offset, row.map_or(f64::NAN, |row| row[column])))
    };
    let [exact, first, second] = printed.map(Series::markers);
    Panel::new(Axis::linear("S / a"), Axis::linear("K_{II} / σ_{y}√a"))
        .title(format!("H = {gap}a, L = {length}a"))
        .series(exact_line(curve(0)))
        .series(method_line(Method::I, curve(1)))
        .series(method_line(Method::II, curve(2)))
        .series(Series::line(curve(3)).label("Method I, lifted").color(Color::nth(4)).dotted())
        .series(exact.label("paper: exact").color(Color::BLACK))
        .series(first.label("paper: I").color(Color::nth(0)))
        .series(second.label("paper: II").color(Color::nth(1)))
}

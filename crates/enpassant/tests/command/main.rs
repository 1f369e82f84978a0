//! The command from end to end. Unless a test names a closed form, its expected values are those
//! of the independent solvers that `reference-data/` cites.
#![cfg(feature = "cli")]

mod bad_input;
mod compare;
mod contact;
mod field;
mod formats;
mod grow;
#[cfg(unix)]
mod interrupt;
mod joins;
mod maps;
mod opening;
mod output;
mod path;
mod plates;
#[path = "../support/mod.rs"]
mod support;
mod sweep;
mod tips;

fn empty() -> support::Folder {
    support::Folder::with(&[])
}

/// A Griffith crack of half-length 1 about the origin.
const SINGLE: &str = "[[crack]]\npoints = [[-1, 0], [1, 0]]\n";
/// With it, E′ = 100.
const MATERIAL: &str = "[material]\nyoung = 100\npoisson = 0.25\nplane = \"stress\"\n";
const ROOT_PI: f64 = 1.772_453_850_905_516;

/// Distant cracks, of which number 17 is the longest.
fn large_map() -> support::Folder {
    let row = |i: u32| format!("{0},0,{1},0\n", 100 * i, 100 * i + if i == 17 { 3 } else { 2 });
    support::Folder::with(&[("map.csv", &(0..30).map(row).collect::<String>())])
}

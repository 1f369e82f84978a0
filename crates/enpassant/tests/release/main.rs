//! Release 409e66a as its users know it: every public item of every crate, and the command.
//!
//! These tests stand for programs and scripts that were written against that release, so a change
//! that fails one of them breaks a user. Add to them, but do not adapt them. Values come from
//! closed forms or from the released command, and are compared within the tolerance asked for.

mod command;
mod declarations;
mod drawing;
mod library;
mod mechanics;
mod readers;
mod solvers;

use enpassant::{Crack, Load, Pair, Tolerance};

/// K_I of a crack of length 2 under unit tension.
const ROOT_PI: f64 = 1.772_453_850_905_516;
const TENSION: Load = Load::tension(1.0);

fn griffith() -> Crack {
    Crack::polyline(&[[-1.0, 0.0], [1.0, 0.0]]).unwrap()
}

/// Two cracks that cross at (0.5, 0).
fn crossing() -> [Crack; 2] {
    [griffith(), Crack::polyline(&[[0.5, -1.0], [0.5, 1.0]]).unwrap()]
}

fn pair(gap: f64, offset: f64) -> Pair {
    Pair::new(gap, offset, 1.0).unwrap()
}

fn tolerance(relative: f64) -> Tolerance {
    Tolerance::new(relative).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found} is not within {within} of {expected}");
}

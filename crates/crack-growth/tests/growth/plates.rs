//! Growth with boundaries and with contact. The points are those of independent Galerkin solvers.

use crate::{joined, last, lengths};
use approx::assert_abs_diff_eq;
use crack_growth::{Plan, Stop, Warning};
use elastic_core::Point;

#[test]
fn the_notched_square_in_shear_has_the_known_path_and_reactions() {
    let case = "plate = { rectangle = [0, 0, 1, 1] }
        crack = [{ points = [[0, 0.5], [0.5, 0.5]] }]
        material = { young = 210, poisson = 0.3, plane = 'strain' }
        edge = [{ side = 'bottom', u_x = 0, u_y = 0 }, { side = 'top', u_x = 0.01, u_y = 0 }]";
    let path = &joined(case, Plan::new(0.2).at([0.12]), 1e-4).growth.paths[0];
    assert_abs_diff_eq!(
        path.points[0].position,
        Point::new(0.537851539, 0.386291519),
        epsilon = 2e-5
    );
    assert_abs_diff_eq!(
        path.reactions[0][1],
        Point::new(0.378534695, -0.0536672374),
        epsilon = 4e-5
    );
    assert_abs_diff_eq!(
        path.reactions[1][0],
        Point::new(-0.331170888, 0.0846598701),
        epsilon = 4e-5
    );
}

/// The crack alone has a mirror, but the plate has none. The tip nearer to the side leads.
#[test]
fn twins_are_those_of_the_whole_plate() {
    let case = |right: f64| {
        format!(
            "plate = {{ rectangle = [-3, -3, {right}, 3] }}\ncrack = [{{ points = [[-1, 0], [1, 0]] }}]"
        )
    };
    let [centred, off] =
        [3.0, 2.5].map(|right| lengths(&joined(&case(right), Plan::new(0.3), 1e-3).growth));
    assert_eq!([centred, off], [[0.3, 0.3], [0.0, 0.3]]);
}

const WING: &str = "load = { sigma_x = 0, sigma_y = -1 }\ncontact = { friction = 0.3 }";
const FLAW: &str = "{ points = [[-0.7071067811865476, -0.7071067811865476], [0.7071067811865476, 0.7071067811865476]] }";

/// The flat crack is stuck, so it changes nothing and no kink opens it.
#[test]
fn wings_grow_from_a_crack_that_slips_and_not_from_one_that_sticks() {
    let case = format!("{WING}\ncrack = [{FLAW}, {{ points = [[3000, 0], [3001, 0]] }}]");
    let growth = joined(&case, Plan::new(0.25), 1e-3).growth;
    assert_abs_diff_eq!(
        last(&growth.paths[1]).position,
        Point::new(0.598975, 0.9318082),
        epsilon = 2.5e-4
    );
    assert!(growth.paths[2..].iter().all(|path| path.stop == Stop::Closed));
    assert!(growth.warnings.is_empty(), "{:?}", growth.warnings);
}

/// The short crack is pressed shut and slips, until the long one passes and shields it.
#[test]
fn slip_that_reverses_is_warned_of_once() {
    let case = "load = { sigma_x = -1, sigma_y = 0, sigma_xy = 0.2 }\ncontact = { friction = 0.05 }
        crack = [{ points = [[-2, 0], [0, 0]], pressure = 1, grow = 'end' }, { points = [[0.5, 0.6], [0.5, 0.8]], grow = 'none' }]";
    let warnings = joined(case, Plan::new(1.2), 1e-2).growth.warnings;
    let reversals =
        warnings.iter().filter(|own| matches!(own, Warning::SlipReverses { crack: 1, .. }));
    assert_eq!(reversals.count(), 1, "{warnings:?}");
}

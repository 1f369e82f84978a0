//! Tips that reach a crack, another tip or a wall.

use crate::{joined, last, lengths, stops};
use approx::assert_abs_diff_eq;
use crack_growth::{Law, Plan, Stop};
use elastic_core::Point;
use std::f64::consts::PI;

const LAWS: [Law; 3] = [Law::Equal, Law::Power { exponent: 3.0 }, Law::Critical];

#[test]
fn collinear_cracks_share_one_link_and_then_have_the_k_of_one() {
    let case = "crack = [{ points = [[-2, 0], [0, 0]] }, { points = [[0.3, 0], [1.3, 0]] }]";
    for law in LAWS {
        let grown = joined(case, Plan::new(1.0).law(law), 1e-5);
        let paths = &grown.growth.paths;
        assert_eq!(stops(&grown.growth)[1..3], [Stop::MetCrack; 2]);
        let [left, first, second, right] = [0, 1, 2, 3].map(|tip| last(&paths[tip]));
        assert_abs_diff_eq!(second.position - first.position, Point::from(1e-3), epsilon = 1e-9);
        assert_abs_diff_eq!(paths[1].joined.unwrap(), second.position, epsilon = 1e-12);
        assert_abs_diff_eq!(paths[2].joined.unwrap(), first.position, epsilon = 1e-12);
        let whole = (right.position - left.position).re;
        assert_abs_diff_eq!(left.k_i, (0.5 * PI * whole).sqrt(), epsilon = 1e-4);
        assert_abs_diff_eq!(
            grown.growth.cracks.iter().map(|own| own.length()).sum::<f64>(),
            whole,
            epsilon = 1e-9
        );
        assert!(grown.graph.tips.len() == 2 && !grown.growth.broke);
    }
}

/// K is that of a fresh solve of the T that the growth should have made.
#[test]
fn a_tip_that_meets_a_face_is_linked_straight_ahead_and_the_other_goes_on() {
    let case = |from: f64, to: f64| {
        format!(
        "load = {{ pressure = 1, sigma_y = 0 }}
        crack = [{{ points = [[{from}, 0], [{to}, 0]] }}, {{ points = [[0.2, -0.5], [0.2, 0.5]], grow = 'none' }}]")
    };
    let growth = joined(&case(-2.0, 0.0), Plan::new(0.5).law(Law::Equal), 1e-4).growth;
    assert_eq!(stops(&growth), [Stop::Length, Stop::MetCrack]);
    assert_abs_diff_eq!(lengths(&growth)[1], 0.199, epsilon = 1e-9);
    assert_abs_diff_eq!(growth.paths[1].joined.unwrap(), Point::from(0.2), epsilon = 1e-9);
    let (setup, _) = crate::plate(&case(-2.5, 0.2), Plan::new(1.0));
    let graph = plate_graph::Graph::new(&setup).unwrap().0;
    let fresh = crack_bem::on_graph::tips(&graph, crate::tolerance(1e-6), &mut |_| {
        std::ops::ControlFlow::Continue(())
    })
    .unwrap();
    assert_abs_diff_eq!(last(&growth.paths[0]).k_i, fresh.tips[0].williams.k_i, epsilon = 2e-4);
}

#[test]
fn a_tip_within_reach_is_joined_only_if_it_advances() {
    let case = "load = { pressure = 1, sigma_y = 0 }
        crack = [{ points = [[-1, 0], [0, 0]] }, { points = [[5e-4, -0.5], [5e-4, 0.5]], grow = 'none' },
            { points = [[100, 0], [200, 0]], grow = 'end' }]";
    let [resting, moving] =
        [Law::Critical, Law::Equal].map(|law| joined(case, Plan::new(0.1).law(law), 1e-3).growth);
    assert_eq!((resting.paths[1].stop, resting.paths[1].joined), (Stop::Ended, None));
    assert_eq!((moving.paths[1].stop, lengths(&moving)[1]), (Stop::MetCrack, 0.0));
}

#[test]
fn a_plate_breaks_when_its_loads_no_longer_balance_or_open_any_tip() {
    let cracks = "plate = { rectangle = [0, 0, 1, 2] }
        crack = [{ points = [[0, 1], [0.6, 1]] }, { points = [[0.45, 1.8], [0.55, 1.8]], grow = 'end' }]";
    let grips = "material = { young = 1, poisson = 0.3, plane = 'strain' }
        edge = [{ side = 'bottom', u_x = 0, u_y = 0 }, { side = 'top', u_x = 0, u_y = 0.01 }]";
    for supports in ["", grips] {
        let grown = joined(&format!("{cracks}\n{supports}"), Plan::new(1.0), 1e-3);
        assert_eq!(stops(&grown.growth), [Stop::MetEdge, Stop::Broke]);
        assert_abs_diff_eq!(grown.growth.paths[0].joined.unwrap().re, 1.0, epsilon = 1e-12);
        assert_abs_diff_eq!(last(&grown.growth.paths[0]).position.re, 1.0 - 6e-4, epsilon = 1e-9);
        assert!(grown.growth.broke && grown.graph.tips.len() == 3);
    }
}

#[test]
fn a_crack_that_reaches_a_hole_leaves_the_plate_whole() {
    let case = "hole = [{ circle = { center = [2, 0], radius = 0.5 } }]\ncrack = [{ points = [[-1, 0], [1, 0]] }]";
    let growth = joined(case, Plan::new(0.8).law(Law::Equal), 1e-4).growth;
    assert_eq!((stops(&growth), growth.broke), (vec![Stop::Length, Stop::MetEdge], false));
    assert_abs_diff_eq!(growth.paths[1].joined.unwrap(), Point::from(1.5), epsilon = 1e-9);
}

//! The error of each result is within the tolerance, and at most three times its estimate.

use crate::plates;
use crate::results::{intensity, largest_k, size, solve_to};

#[test]
fn loose_results_keep_their_tolerance_and_a_third_of_their_error() {
    for (name, setup) in plates::all() {
        let tight = solve_to(&setup, 1e-8);
        for tolerance in [1e-2, 1e-3, 1e-4, 1e-5, 1e-6] {
            let loose = solve_to(&setup, tolerance);
            for (tip, truth) in loose.tips.iter().zip(&tight.tips) {
                let what = format!("{name}, {}, tol {tolerance:e}", tip.id);
                let error = size(intensity(tip) - intensity(truth)) - truth.error;
                assert!(error <= tolerance * largest_k(&tight), "{what}: K is off by {error:e}");
                assert!(error <= 3.0 * tip.error, "{what}: {error:e} is not {:e}", tip.error);
                let error = (tip.williams.t - truth.williams.t).abs() - truth.t_error;
                assert!(error <= 3.0 * tip.t_error, "{what}: T is off by {error:e}");
            }
            for (found, truth) in loose.reactions.iter().zip(&tight.reactions) {
                let error = size(found.force - truth.force) - truth.error;
                let what = format!("{name}, {}, tol {tolerance:e}", found.support);
                assert!(error <= 3.0 * found.error, "{what}: {error:e} is not {:e}", found.error);
            }
        }
    }
}

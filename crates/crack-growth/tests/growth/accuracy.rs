//! The tolerance and the estimate of the error, on irregular plates.

use crate::{TENSION, converged, last};
use crack_growth::{Law, Plan};

/// The reference is a growth that is a hundred times finer.
#[test]
fn the_error_is_within_the_tolerance_and_three_times_its_estimate() {
    let fatigue = Law::Power { exponent: 3.0 };
    for (seed, law) in [(3, Law::Equal), (7, fatigue), (5, Law::Critical), (18, Law::Critical)] {
        let cracks = random_plates::few_cracks(seed).unwrap();
        let grown = |relative| converged(&cracks, &TENSION, Plan::new(1.0).law(law), relative);
        let reference = grown(1e-5);
        for relative in [1e-2, 1e-3] {
            for (path, truth) in grown(relative).paths.iter().zip(&reference.paths) {
                let along = path
                    .points
                    .iter()
                    .filter_map(|own| Some((truth.position_at(own.s)? - own.position).norm()));
                let error =
                    along.fold((last(path).position - last(truth).position).norm(), f64::max);
                assert!(
                    error <= relative.min(3.0 * path.error),
                    "{error:e} for the seed {seed} at {relative:e}"
                );
            }
        }
    }
}

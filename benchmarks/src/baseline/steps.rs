//! Growth by straight steps of one length, each along the largest hoop stress.
//!
//! A step adds one element to each growing tip, and the whole plate is solved afresh.

use super::elements;
use elastic_core::{Crack, End, Load, Point, TipId};

/// The turn toward the largest hoop stress, for `k` = K_I + iK_II (Erdogan and Sih).
fn turn(k: Point) -> f64 {
    -2.0 * (2.0 * k.im).atan2(k.re + (k.re * k.re + 8.0 * k.im * k.im).sqrt())
}

/// The path of each of the `tips` of straight `cracks`, from its first position on.
pub(crate) fn grow(
    cracks: &[Crack],
    load: &Load,
    tips: &[TipId],
    length: f64,
    steps: usize,
) -> Vec<Vec<Point>> {
    let step = length / steps as f64;
    let mesh =
        |crack: &Crack| elements::mesh(crack, (crack.length() / step).round().max(1.0) as usize);
    let mut nodes: Vec<Vec<Point>> = cracks.iter().map(mesh).collect();
    let mut frames: Vec<_> = tips.iter().map(|tip| cracks[tip.crack].tip(tip.end)).collect();
    let mut paths: Vec<Vec<Point>> = frames.iter().map(|frame| vec![frame.origin]).collect();
    for _ in 0..steps {
        let intensities = elements::solve(&nodes, load);
        for ((tip, frame), path) in tips.iter().zip(&mut frames).zip(&mut paths) {
            frame.direction *= Point::cis(turn(intensities.as_flattened()[tip.index()]));
            frame.origin += step * frame.direction;
            path.push(frame.origin);
            match tip.end {
                End::Start => nodes[tip.crack].insert(0, frame.origin),
                End::End => nodes[tip.crack].push(frame.origin),
            }
        }
    }
    paths
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problems::{hook_error, stepped_hook};

    #[test]
    fn the_first_step_in_pure_shear_turns_by_the_arc_cosine_of_a_third() {
        let crack = Crack::polyline(&[[-2.0, 0.0], [0.0, 0.0]]).unwrap();
        let paths = grow(&[crack], &Load::new(0.0, 0.0, 1.0), &[TipId::new(0, End::End)], 0.1, 1);
        assert!((paths[0][1] - Point::from_polar(0.1, -(1.0f64 / 3.0).acos())).norm() < 1e-12);
    }

    #[test]
    fn the_hook_converges_to_the_reference_at_first_order() {
        let error = |steps| hook_error(stepped_hook(steps).unwrap()[steps]);
        let (coarse, fine) = (error(32), error(64));
        assert!(fine < 1e-3 && (1.7..2.3).contains(&(coarse / fine)), "{coarse} {fine}");
    }
}

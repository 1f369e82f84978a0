//! Cracks that meet nothing.

use crate::segments::distance;
use elastic_core::{Crack, InputError, Point};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::HashMap;
use std::f64::consts::PI;

/// Cracks per unit area.
const DENSITY: f64 = 0.1;
/// The least distance between two cracks.
const SPACING: f64 = 0.2;
/// Cracks of half-length 1 whose centres are farther apart than this keep their spacing.
const CELL: f64 = 2.0 + SPACING;
/// The largest angle between a segment of the digitised crack and the x axis, in degrees.
const ROUGHNESS: f64 = 5.0;

/// Cracks of half-length 1, uniform in place and direction in a square. One that comes too close
/// to an earlier one is drawn again.
pub fn scattered(count: usize, seed: u64) -> Result<Vec<Crack>, InputError> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let side = (count as f64 / DENSITY).sqrt();
    let mut cells: HashMap<[i64; 2], Vec<[Point; 2]>> = HashMap::new();
    let mut cracks = Vec::with_capacity(count);
    while cracks.len() < count {
        let center = side * Point::new(rng.random(), rng.random());
        let half = Point::cis(PI * rng.random::<f64>());
        let ends = [center - half, center + half];
        let [i, j] = [center.re, center.im].map(|value| (value / CELL) as i64);
        let around = (i - 1..=i + 1).flat_map(|i| (j - 1..=j + 1).map(move |j| [i, j]));
        let mut neighbours = around.filter_map(|cell| cells.get(&cell)).flatten();
        if neighbours.all(|&other| distance(ends, other) >= SPACING) {
            cells.entry([i, j]).or_default().push(ends);
            cracks.push(Crack::polyline(&ends.map(|z| [z.re, z.im]))?);
        }
    }
    Ok(cracks)
}

/// One crack of length 2 from the origin, in equal segments at random angles close to the x axis.
pub fn digitised(segments: usize, seed: u64) -> Result<Crack, InputError> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut tip = Point::ZERO;
    let mut points = vec![[0.0; 2]];
    for _ in 0..segments {
        let angle = rng.random_range(-ROUGHNESS..ROUGHNESS).to_radians();
        tip += Point::from_polar(2.0 / segments as f64, angle);
        points.push([tip.re, tip.im]);
    }
    Crack::polyline(&points)
}

/// Two to five straight cracks to be grown: centres in a box of 5 × 3 about the origin, half-lengths
/// from 0.4 to 1, within 40° of the x axis, and at least 0.2 apart.
pub fn few_cracks(seed: u64) -> Result<Vec<Crack>, InputError> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let count = rng.random_range(2..=5);
    let mut kept: Vec<[Point; 2]> = Vec::new();
    while kept.len() < count {
        let center = Point::new(rng.random_range(-2.5..2.5), rng.random_range(-1.5..1.5));
        let angle = rng.random_range(-40.0..40.0_f64).to_radians();
        let half = Point::from_polar(rng.random_range(0.4..1.0), angle);
        let ends = [center - half, center + half];
        if kept.iter().all(|&other| distance(ends, other) >= SPACING) {
            kept.push(ends);
        }
    }
    kept.iter().map(|ends| Crack::polyline(&ends.map(|z| [z.re, z.im]))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const SEED: u64 = 1;

    #[test]
    fn few_cracks_keep_their_count_size_and_direction() {
        let plates: Vec<_> = (0..40).map(|seed| few_cracks(seed).unwrap()).collect();
        let counts: std::collections::BTreeSet<_> = plates.iter().map(Vec::len).collect();
        assert_eq!(Vec::from_iter(counts), [2, 3, 4, 5]);
        assert!(plates.iter().all(|cracks| elastic_core::check_separate(cracks).is_ok()));
        for piece in plates.iter().flatten().map(|crack| &crack.pieces()[0]) {
            assert!((0.8..2.0).contains(&piece.length()));
            assert!(piece.tangent(0.0).arg().to_degrees().abs() < 40.0);
            assert!(piece.point(0.5).re.abs() < 2.5 && piece.point(0.5).im.abs() < 1.5);
        }
    }

    #[test]
    fn scattered_cracks_keep_their_length_density_and_spacing() {
        let cracks = scattered(250, SEED).unwrap();
        assert_eq!(cracks, scattered(250, SEED).unwrap());
        assert_ne!(cracks, scattered(250, SEED + 1).unwrap());
        let samples = |crack: &Crack| -> Vec<Point> {
            (0..=20).map(|i| crack.pieces()[0].point(f64::from(i) / 20.0)).collect()
        };
        let samples: Vec<_> = cracks.iter().map(samples).collect();
        let (mut closest, mut farthest) = (f64::INFINITY, 0.0f64);
        for (i, points) in samples.iter().enumerate() {
            assert!((cracks[i].length() - 2.0).abs() < 1e-13);
            farthest = farthest.max(points[10].re).max(points[10].im);
            for other in samples[..i].iter().flatten() {
                closest = points.iter().map(|z| (z - other).norm()).fold(closest, f64::min);
            }
        }
        assert!((0.2..0.25).contains(&closest), "{closest}");
        assert!((49.0..50.0).contains(&farthest), "{farthest}");
    }

    #[test]
    fn the_digitised_crack_has_equal_segments_within_five_degrees() {
        let crack = digitised(1000, SEED).unwrap();
        assert!(crack.pieces().iter().all(|piece| (piece.length() - 0.002).abs() < 1e-15));
        let angles = crack.pieces().iter().map(|piece| piece.tangent(0.0).arg().to_degrees().abs());
        assert!((4.9..5.0).contains(&angles.fold(0.0, f64::max)));
    }
}

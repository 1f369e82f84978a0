//! Distances and crossings of straight segments, each given by its two ends.

use elastic_core::Point;

/// The share of the way along `first` at which it crosses `second`.
pub(crate) fn crossing(first: [Point; 2], second: [Point; 2]) -> Option<f64> {
    let ([p, q], [r, s]) = (seen_from(second, first), seen_from(first, second));
    (p.im * q.im < 0.0 && r.im * s.im < 0.0).then(|| p.im / (p.im - q.im))
}

pub(crate) fn distance_to(segment: [Point; 2], point: Point) -> f64 {
    let [z, _] = seen_from(segment, [point; 2]);
    (z - z.re.clamp(0.0, 1.0)).norm() * (segment[1] - segment[0]).norm()
}

pub(crate) fn distance(first: [Point; 2], second: [Point; 2]) -> f64 {
    if crossing(first, second).is_some() {
        return 0.0;
    }
    let gaps =
        [first.map(|end| distance_to(second, end)), second.map(|end| distance_to(first, end))];
    gaps.into_iter().flatten().fold(f64::INFINITY, f64::min)
}

/// Two points, in units in which a segment runs from 0 to 1.
fn seen_from([a, b]: [Point; 2], points: [Point; 2]) -> [Point; 2] {
    points.map(|z| (z - a) / (b - a))
}

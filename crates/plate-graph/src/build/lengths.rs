//! The lengths of cracks, in which those that merely continue one another count as one, and the
//! tips that are near something by that measure.

use super::assemble::vertex_of_leg;
use crate::geometry::{PieceIndex, Sets, clusters};
use crate::{Condition, Graph, Notice};
use elastic_core::{Crack, End, Point, TipId};

/// A tip is warned of within this share of the median length from another crack or a boundary.
const NEAR: f64 = 1e-2;
/// Two ends whose directions differ by less than this run along one another, and are not a joint.
const SAME_DIRECTION: f64 = 1e-6;

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_unstable_by(f64::total_cmp);
    let upper = *values.get(values.len() / 2)?;
    Some(0.5 * (upper + values[(values.len() - 1) / 2]))
}

/// For each crack, the length of its whole set, and the median of the sets that have a length.
fn wholes(lengths: &[f64], sets: &mut Sets) -> (Vec<f64>, Option<f64>) {
    let mut totals = vec![0.0; lengths.len()];
    for (crack, length) in lengths.iter().enumerate() {
        totals[sets.find(crack)] += length;
    }
    let each = (0..lengths.len()).map(|crack| totals[sets.find(crack)]).collect();
    totals.retain(|total| *total > 0.0);
    (each, median(totals))
}

/// The median length of cracks as given. Ends touch within `rounding` and the share `touching` of
/// a typical length.
pub(super) fn median_as_given(cracks: &[Crack], rounding: f64, touching: f64) -> Option<f64> {
    let lengths: Vec<f64> = cracks.iter().map(Crack::length).collect();
    let reach = rounding + touching * median(lengths.clone())?;
    let ends: Vec<_> = TipId::all(cracks.len()).map(|id| cracks[id.crack].tip(id.end)).collect();
    let points: Vec<Point> = ends.iter().map(|end| end.origin).collect();
    let mut sets = Sets::new(cracks.len());
    for cluster in clusters(&points, reach) {
        if let [a, b] = cluster[..]
            && (ends[a].direction - ends[b].direction).norm() > SAME_DIRECTION
        {
            sets.unite(a / 2, b / 2);
        }
    }
    wholes(&lengths, &mut sets).1
}

/// Sets the graph's `crack_lengths` to what lies in the plate, and warns of tips that are near
/// another crack or a boundary. A crack of which nothing is left keeps its `given` length.
pub(super) fn measure_cracks(graph: &mut Graph, given: &[Crack]) -> Option<Notice> {
    let mut ends = Vec::new();
    for (crack, course) in graph.courses.iter().enumerate() {
        for (leg, end) in course.first().into_iter().chain(course.last()).zip(End::BOTH) {
            ends.push((vertex_of_leg(graph, leg, end), leg.edge, crack));
        }
    }
    ends.sort_unstable();
    let mut sets = Sets::new(given.len());
    for together in ends.chunk_by(|a, b| a.0 == b.0) {
        if let [(vertex, first, a), (_, second, b)] = *together
            && first != second
            && graph.vertices[vertex].arms.iter().all(|arm| owner(graph, arm.edge).is_some())
        {
            sets.unite(a, b);
        }
    }
    let lengths: Vec<f64> = graph
        .courses
        .iter()
        .map(|course| course.iter().map(|leg| leg.to - leg.from).sum())
        .collect();
    let (each, median) = wholes(&lengths, &mut sets);
    let or_given = |(whole, crack): (f64, &Crack)| if whole > 0.0 { whole } else { crack.length() };
    graph.crack_lengths = each.into_iter().zip(given).map(or_given).collect();
    let whole_of: Vec<usize> = (0..given.len()).map(|crack| sets.find(crack)).collect();
    near_tips(graph, &whole_of, NEAR * median?)
}

fn owner(graph: &Graph, edge: usize) -> Option<usize> {
    match graph.edges[edge].condition {
        Condition::Crack(faces) => Some(faces.crack),
        Condition::Wall(_) => None,
    }
}

fn near_tips(graph: &Graph, whole_of: &[usize], distance: f64) -> Option<Notice> {
    let index = PieceIndex::new(graph.edges.iter().map(|edge| &edge.piece).enumerate());
    let (mut tips, mut narrowest) = (Vec::new(), f64::INFINITY);
    for tip in &graph.tips {
        let is_foreign =
            |edge| owner(graph, edge).is_none_or(|crack| whole_of[crack] != whole_of[tip.id.crack]);
        if let Some(near) =
            index.nearest_within(graph.vertices[tip.vertex].point, distance, is_foreign)
        {
            tips.push(tip.id);
            narrowest = narrowest.min(near.distance);
        }
    }
    (!tips.is_empty()).then_some(Notice::NearTips { tips, distance, narrowest })
}

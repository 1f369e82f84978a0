//! Whether faces that slipped one way have begun to slip back.
//!
//! Contact is solved afresh at each length, as if the load rose from zero. That is the true state
//! only while the slip keeps its direction, since friction would resist the way back.

use crack_bem::staged::{Snapshot, Stage};
use plate_graph::{Condition, EdgePoint, Graph};

/// The slip is watched at so many points of each crack as it was given.
const POINTS: u32 = 8;
/// It has reversed once it has fallen back by this share of the largest slip on its crack, and by
/// the second number of times the solver's error in the largest slip anywhere.
const REVERSAL: [f64; 2] = [1e-2, 10.0];

/// The slip at each watched point, where the faces touch.
pub(crate) type Slips = Vec<Option<f64>>;

#[derive(Debug, Default)]
pub(crate) struct SlipWatch {
    /// The crack and the arc length of each point, crack by crack.
    points: Vec<(usize, f64)>,
    /// The farthest that each has slipped since its faces last touched, with its sign.
    farthest: Vec<f64>,
}

impl SlipWatch {
    /// Watches the cracks of `graph` that have friction.
    pub(crate) fn new(graph: &Graph) -> Self {
        let has_friction = |&crack: &usize| {
            let first = graph.courses[crack].first().map(|leg| graph.edges[leg.edge].condition);
            matches!(first, Some(Condition::Crack(faces)) if faces.friction.is_some_and(|own| own > 0.0))
        };
        let along = |crack: usize| {
            let [from, to] = graph.span(crack).unwrap_or_default();
            (0..POINTS).map(move |index| {
                (crack, from + (to - from) * (f64::from(index) + 0.5) / f64::from(POINTS))
            })
        };
        let points: Vec<_> =
            (0..graph.courses.len()).filter(has_friction).flat_map(along).collect();
        Self { farthest: vec![0.0; points.len()], points }
    }

    /// The slips in each of the `snapshots` of a stage of `graph`.
    pub(crate) fn measure(
        &self,
        graph: &Graph,
        stage: &Stage,
        snapshots: &[Snapshot],
    ) -> Vec<Slips> {
        let place =
            |&(crack, s): &(usize, f64)| graph.at_length(crack, s).first().map(|own| own.place);
        let places: Vec<Option<EdgePoint>> = self.points.iter().map(place).collect();
        let inside: Vec<EdgePoint> = places.iter().flatten().copied().collect();
        let of_snapshot = |snapshot: &Snapshot| {
            let mut slips = stage.slips(snapshot, &inside).into_iter();
            places.iter().map(|place| place.and_then(|_| slips.next().flatten())).collect()
        };
        snapshots.iter().filter(|_| !inside.is_empty()).map(of_snapshot).collect()
    }

    /// Takes note of the next `slips`, which have the relative `error`. Returns a crack on which
    /// they have reversed.
    pub(crate) fn reversal(&mut self, slips: &Slips, error: f64) -> Option<usize> {
        for (farthest, slip) in self.farthest.iter_mut().zip(slips) {
            *farthest =
                slip.map_or(0.0, |slip| if slip.abs() > farthest.abs() { slip } else { *farthest });
        }
        let largest = |all: &[f64]| all.iter().fold(0.0, |most, own| own.abs().max(most));
        let (noise, each) = (REVERSAL[1] * error * largest(&self.farthest), POINTS as usize);
        let has_reversed = |(farthest, slips): (&[f64], &[Option<f64>])| {
            let least = noise.max(REVERSAL[0] * largest(farthest));
            farthest
                .iter()
                .zip(slips)
                .any(|(farthest, slip)| slip.is_some_and(|slip| (farthest - slip).abs() > least))
        };
        let place = self.farthest.chunks(each).zip(slips.chunks(each)).position(has_reversed)?;
        Some(self.points[place * each].0)
    }
}

//! The plate, meshed for the motions of one step, and whether that mesh still suits them.

use crate::elastic::Elastic;
use crate::history::Stride;
use crate::setback::Setback;
use crate::surroundings::Surroundings;
use crack_bem::staged::{Forecast, Stage};
use elastic_core::Point;

/// A tip may leave the place for which the plate was meshed by this share of the step, and by the
/// second share of its distance to a neighbour.
const LARGEST_DRIFT: [f64; 2] = [0.3, 0.12];
/// The crack behind a tip is meshed for the tip's distance, which may fall to this share.
const LARGEST_SHRINKAGE: f64 = 0.6;

/// Where a tip was to be at one node, and how far it may stray.
#[derive(Debug)]
struct Station {
    position: Point,
    length: f64,
    slack: f64,
}

#[derive(Debug)]
pub(crate) struct Meshed {
    pub stage: Stage,
    /// For each stride, those of its first tip.
    stations: Vec<Vec<Station>>,
}

impl Meshed {
    /// Plans for the relative `error` in K. Refuses strides that come too close to anything.
    pub(crate) fn new(
        around: &Surroundings,
        elastic: &mut Elastic,
        strides: &[Stride],
        error: f64,
    ) -> Result<Self, Setback> {
        let state = around.state;
        if let Some(share) = around.safe_share(strides) {
            return Err(Setback::Shorten(share));
        }
        let parameters = |stride: &Stride| {
            let own: Vec<f64> =
                state.nodes[1..].iter().map(|&x| stride.motion.along_whole(x)).collect();
            vec![own; stride.poses.len()]
        };
        let forecast = Forecast {
            extensions: state.all_extensions(strides, 1.0),
            stations: strides.iter().flat_map(parameters).collect(),
            twice_center: state.problem.symmetry.twice_center,
        };
        let stations = |Stride { poses, motion, .. }: &Stride| {
            let clearance = around.clearance(poses[0], 4.0 * motion.length(1.0));
            let station = |&x: &f64| Station {
                position: motion.pose(poses[0], x).position,
                length: motion.length(x),
                slack: (LARGEST_DRIFT[0] * motion.length(1.0)).min(LARGEST_DRIFT[1] * clearance),
            };
            state.nodes.iter().map(station).collect()
        };
        let stage = elastic.stage(&state.graph, state.solver_error(error), &forecast)?;
        Ok(Self { stage, stations: strides.iter().map(stations).collect() })
    }

    pub(crate) fn suits(&self, nodes: &[f64], strides: &[Stride]) -> bool {
        strides.iter().zip(&self.stations).all(|(Stride { poses, motion, .. }, stations)| {
            nodes.iter().zip(stations).skip(1).all(|(&x, station)| {
                (motion.pose(poses[0], x).position - station.position).norm() <= station.slack
                    && motion.length(x) >= LARGEST_SHRINKAGE * station.length
            })
        })
    }
}

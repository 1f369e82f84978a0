//! All that one run leaves behind. Tips are numbered as they were before any growth, and a moment
//! is the number of steps that were done by then.

use crate::error::{Obstacle, Warning};
use crate::history::{Passage, Step, Trail};
use crate::path::Stop;
use crate::polynomial::crossing;
use crack_bem::SolveError;
use elastic_core::{Point, TipId};
use plate_graph::{Condition, Graph, Joined, Places, Target};
use std::sync::Arc;

#[derive(Debug, Default)]
pub(crate) struct Record {
    /// The error that each step was allowed.
    pub allowance: f64,
    pub steps: Vec<Arc<Step>>,
    pub episodes: Vec<Episode>,
    /// For each tip that stopped for good, why and at what moment.
    pub stops: Vec<Option<(Stop, usize)>>,
    pub links: Vec<Link>,
    /// The batch of links that broke the plate.
    pub broke: Option<usize>,
    pub warnings: Vec<(Warning, usize)>,
    /// Why the run gave up before its end.
    pub halt: Option<Halt>,
    /// For each tip, the length that its law has given it but that it has not yet grown.
    pub deferred: Vec<f64>,
}

/// The steps from one event to the next.
#[derive(Debug)]
pub(crate) struct Episode {
    pub first_step: usize,
    /// The fronts that advance in it.
    pub fronts: Vec<usize>,
}

/// How a tip was joined to what it met.
#[derive(Debug, Clone)]
pub(crate) struct Link {
    pub tip: usize,
    pub moment: usize,
    /// The number of the batch of links that were made together.
    pub batch: usize,
    /// The far end.
    pub point: Point,
    /// Whether it belongs to this tip's crack, and not to that of a tip at its far end.
    pub is_own: bool,
}

/// Joins a tip to the point `aim` of an edge, or to what lies on the way there. Also tells whether
/// that is a wall.
pub(crate) fn link(graph: &mut Graph, tip: TipId, aim: Point) -> Option<(Joined, bool)> {
    /// The search for something on the way stops short of `aim` by this share.
    const SHORT: f64 = 1e-6;
    let (from, places) = (graph.tip_frame(graph.tip_index(tip)?).origin, Places::new(graph));
    let (way, length) = (aim - from, (aim - from).norm());
    let (place, _) =
        places.ray(from, way / length, length * (1.0 - SHORT)).or(places.nearest(aim))?;
    let is_wall = matches!(graph.edges[place.edge].condition, Condition::Wall(_));
    Some((graph.join(tip, Target::Edge(place)), is_wall))
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Halt {
    Interrupted,
    /// With the tip that was hardest to follow, if one was.
    Stuck(Obstacle, Option<usize>),
}

impl From<SolveError> for Halt {
    fn from(error: SolveError) -> Self {
        let obstacle = match error {
            SolveError::Cancelled => return Self::Interrupted,
            SolveError::IllConditioned => Obstacle::IllConditioned,
            SolveError::TooLarge { .. } | SolveError::OutOfMemory { .. } => Obstacle::TooLarge,
            SolveError::ContactUnsettled { .. } => Obstacle::ContactUnsettled,
            _ => Obstacle::NoSolution,
        };
        Self::Stuck(obstacle, None)
    }
}

impl Record {
    /// Whether the plate has broken by a moment.
    pub(crate) fn is_broken(&self, moment: usize) -> bool {
        self.links.iter().any(|link| Some(link.batch) == self.broke && link.moment <= moment)
    }

    /// The links that belong to a crack at a moment. Those that broke the plate are left out.
    pub(crate) fn sound_links(&self, moment: usize) -> impl Iterator<Item = &Link> {
        let is_sound = move |link: &&Link| {
            link.is_own && link.moment <= moment && Some(link.batch) != self.broke
        };
        self.links.iter().filter(is_sound)
    }

    /// The plate at a moment, from the `graph` before any growth.
    pub(crate) fn plate(&self, graph: &Graph, moment: usize) -> Graph {
        let (mut grown, mut links) = (graph.clone(), self.sound_links(moment).peekable());
        for done in 0..=moment {
            while let Some(own) = links.next_if(|own| own.moment == done) {
                link(&mut grown, graph.tips[own.tip].id, own.point);
            }
            let Some(step) = self.steps[..moment].get(done) else { break };
            for stride in step.strides.iter().filter(|stride| stride.is_laid(step.until)) {
                for &start in &stride.poses {
                    grown.extend(graph.tips[start.tip].id, stride.motion.piece(start, step.until));
                }
            }
        }
        grown
    }

    /// The sum of the lengths of all paths at a moment.
    pub(crate) fn total(&self, moment: usize) -> f64 {
        self.steps[..moment].last().map_or(0.0, |step| step.total(step.until))
    }

    /// The number of the step and the parameter at which that sum is `total`, or else the end.
    pub(crate) fn place_of(&self, total: f64) -> (usize, f64) {
        let number = self.steps.partition_point(|step| step.total_before < total).saturating_sub(1);
        let within = |step: &Arc<Step>| crossing(0.0, step.until, |x| step.total(x) >= total);
        (number, self.steps.get(number).map_or(0.0, within))
    }

    /// The trails up to a moment, of tips that set out from `starts`.
    pub(crate) fn trails(&self, starts: impl Iterator<Item = Point>, moment: usize) -> Vec<Trail> {
        let mut trails: Vec<_> =
            starts.map(|start| Trail { start, passages: Vec::new() }).collect();
        for (number, step) in self.steps[..moment].iter().enumerate() {
            for (place, stride) in
                step.strides.iter().enumerate().filter(|(_, own)| own.is_laid(step.until))
            {
                for &start in &stride.poses {
                    let passage = Passage { number, step: Arc::clone(step), place, start };
                    trails[start.tip].passages.push(passage);
                }
            }
        }
        trails
    }

    /// The steps of the episode in which these `fronts` advance, and which begins nearest to the
    /// total length `total`, if that is within `reach`.
    pub(crate) fn episode_like(&self, fronts: &[usize], total: f64, reach: f64) -> &[Arc<Step>] {
        let ends = self.episodes.iter().skip(1).map(|next| next.first_step);
        let alike = self.episodes.iter().zip(ends.chain([self.steps.len()]));
        alike
            .filter(|(episode, end)| episode.fronts == fronts && episode.first_step < *end)
            .map(|(episode, end)| &self.steps[episode.first_step..end])
            .map(|steps| ((steps[0].total_before - total).abs(), steps))
            .filter(|(miss, _)| *miss <= reach)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(&[], |(_, steps)| steps)
    }
}

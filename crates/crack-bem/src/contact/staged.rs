//! Contact during growth, where it is solved afresh for each set of extensions.

use super::{Start, Task, crack_of};
use crate::accuracy::Accuracy;
use crate::density::Density;
use crate::error::SolveError;
use crate::linear::Effort;
use crate::panel::Panel;
use crate::report::FaceState;
use crate::watch::Watch;
use plate_graph::{EdgePoint, Graph};
use std::sync::Arc;

/// A stage has no status, so a solve fails if it misses both this many times the planned error and
/// the error that contact can always reach.
const MISS: f64 = 30.0;
const REACHABLE: f64 = 1e-7;

/// The planner's panels of the jump on what stays put.
#[derive(Debug)]
pub(crate) struct Staged(Arc<[Panel]>);

impl Staged {
    pub(crate) fn new(panels: Vec<Panel>) -> Self {
        Self(panels.into())
    }

    /// Solves with the `grown` panels, from a `guess` of this stage or of another.
    pub(crate) fn solve(
        &self,
        graph: &Graph,
        accuracy: Accuracy,
        grown: &[Vec<Panel>],
        guess: Option<&Density>,
    ) -> Result<Density, SolveError> {
        let start = guess.map_or(Start::None, |old| {
            let stage = old.bearing.as_ref().and_then(|bearing| bearing.stage.as_ref());
            if stage.is_some_and(|stage| Arc::ptr_eq(stage, &self.0)) {
                Start::Alike(old)
            } else {
                Start::Earlier(old)
            }
        });
        let panels = self.0.iter().chain(grown.iter().flatten()).cloned().collect();
        let task = Task { graph, accuracy, watched: None, watched_vertices: &[] };
        let mut level = task.solve(panels, start, &mut Effort::default(), &mut Watch::silent())?;
        if level.accuracy.error > REACHABLE.max(MISS * accuracy.error) {
            let crack = level.density.panels.iter().find_map(|panel| crack_of(graph, panel));
            return Err(SolveError::ContactUnsettled { crack: crack.unwrap_or(0) });
        }
        if let Some(bearing) = level.density.bearing.as_mut().and_then(Arc::get_mut) {
            bearing.stage = Some(Arc::clone(&self.0));
        }
        Ok(level.density)
    }
}

/// The slip times E′/4π at those of `places` where faces with contact touch.
pub(crate) fn slips(graph: &Graph, density: &Density, places: &[EdgePoint]) -> Vec<Option<f64>> {
    let by_edge = density.by_edge(graph.edges.len());
    let slip = |&EdgePoint { edge, t }: &EdgePoint| {
        let (bearing, piece) = (density.bearing.as_ref()?, &graph.edges[edge].piece);
        let (panel, x) = density.nearest(by_edge[edge].clone(), piece.start(), piece.advance(t));
        let jump = density.jump(panel, x) * super::nodes::tangent(&density.panels[panel], x).conj();
        (bearing.state(panel, x)? != FaceState::Open).then(|| bearing.admissible(panel, x, jump).re)
    };
    places.iter().map(slip).collect()
}

//! Making the stages of one growth.

use super::factored::{self, Factored};
use super::forecast::Forecast;
use super::grown::Bases;
use super::iterated::Iterated;
use super::roots::Roots;
use super::{Lessons, Precision, Route, Stage};
use crate::accuracy::Accuracy;
use crate::contact;
use crate::error::SolveError;
use crate::linear::{Assembly, System};
use crate::mesh::{ErrorModel, Planner, with_forces};
use crate::space::Space;
use crate::watch::{Progress, Watch};
use plate_graph::Graph;
use std::sync::{Arc, Mutex, PoisonError};

/// Up to this many unknowns, the fixed part of a plate is factored whole: where a few tips move,
/// and where many do. Both were measured on random plates.
const DENSE: [usize; 2] = [2000, 1000];

/// The solver of one growth.
#[derive(Debug, Default)]
pub struct Solver {
    lessons: Arc<Mutex<Lessons>>,
}

impl Solver {
    /// A solver that has seen no plate.
    pub fn new() -> Self {
        Self::default()
    }

    /// Meshes and factors `graph`, for a relative `error` in K that is planned but not checked.
    pub fn stage(
        &mut self,
        graph: &Graph,
        error: f64,
        forecast: &Forecast,
        progress: Progress,
    ) -> Result<Stage, SolveError> {
        let lessons = *self.lessons.lock().unwrap_or_else(PoisonError::into_inner);
        let accuracy =
            Accuracy { error, extra: 0, softness: lessons.softness, is_pointwise: false };
        let has_contact = contact::is_on(graph);
        let (is_open, half_turn) =
            (forecast.open_vertices(graph), forecast.half_turn(graph).filter(|_| !has_contact));
        let (tips, features) = forecast.outlook(graph);
        let model = ErrorModel { accuracy, tips: &tips, features: &features, watched: None };
        let is_solved = |edge: usize| {
            half_turn.is_none() || graph.courses[0].iter().any(|leg| leg.edge == edge)
        };
        let panels = Planner { graph, model }.panels(is_solved, |vertex| is_open[vertex]);
        let contact = has_contact.then(|| contact::Staged::new(panels.clone()));
        let panels = with_forces(graph, panels);
        let space = Space::new(graph, &panels);
        let system = System { graph, space: &space, accuracy };
        let has_many_tips = half_turn.is_none() && forecast.extensions.len() > factored::FEW_TIPS;
        let is_small = half_turn.is_some() || space.size() <= DENSE[usize::from(has_many_tips)];
        let care = if is_small { 0 } else { lessons.care.max(system.least_care()) };
        let assembly =
            Assembly { half_turn: half_turn.map(|own| own.twice_center), ..system.assembly(care) };
        let (truncation, mut watch) = (system.truncation(care), Watch::new(progress));
        let route = match contact {
            Some(contact) => Ok(Route::Contact(contact)),
            None if is_small => {
                Factored::new(graph, space, assembly, has_many_tips.then_some(truncation))
                    .map(Route::Factored)
            }
            None => Iterated::new(graph, space, (assembly, truncation), care, &mut watch)
                .map(Route::Iterated),
        };
        let route = match route {
            Err(SolveError::IllConditioned) if half_turn.is_none() => Route::Afresh,
            found => found?,
        };
        let ends = graph
            .vertices
            .iter()
            .zip(&is_open)
            .filter(|(vertex, is_open)| vertex.arms.len() == 1 && !**is_open);
        let resting = ends.map(|(vertex, _)| vertex.point).collect();
        let bases = Bases::new(&panels, &is_open);
        let roots = match &route {
            Route::Factored(own) if has_many_tips => Some(&own.space),
            Route::Iterated(own) => Some(own.space()),
            _ => None,
        };
        let roots = roots.map(|space| Roots::new(graph, space, &bases, forecast, assembly));
        let precision = Precision { accuracy, assembly, truncation, care };
        let lessons = Arc::clone(&self.lessons);
        Ok(Stage {
            graph: graph.clone(),
            precision,
            features,
            resting,
            panels,
            bases,
            half_turn,
            route,
            roots,
            lessons,
        })
    }
}

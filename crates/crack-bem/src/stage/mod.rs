//! A plate that is meshed and factored once, and then solved with any extensions at some tips.

mod bordered;
mod forecast;

pub use forecast::{Extension, Forecast};

use crate::accuracy::Accuracy;
use crate::contact;
use crate::density::Density;
use crate::error::SolveError;
use crate::lanes::modulus;
use crate::linear::{Assembly, Effort, System};
use crate::mesh::{ErrorModel, Features, Planner, Sites, with_forces};
use crate::panel::{Node, Panel, Source};
use crate::space::{Grouping, Space};
use crate::watch::Watch;
use bordered::Bordered;
use elastic_core::{Point, Williams};
use forecast::HalfTurn;
use plate_graph::{EdgePoint, Graph};
use std::sync::Arc;

/// Up to this many unknowns, the fixed part of a plate is factored whole.
const DENSE: usize = 3000;

/// The solver of one growth.
#[derive(Debug, Default)]
pub struct Solver {}

impl Solver {
    /// A solver that has seen no plate.
    pub fn new() -> Self {
        Self::default()
    }

    /// Meshes and factors `graph`, for a relative `error` in K that is planned but not checked.
    pub fn stage(&mut self, graph: &Graph, error: f64, forecast: &Forecast) -> Result<Stage, SolveError> {
        let accuracy = Accuracy { error, extra: 0 };
        let has_contact = contact::is_on(graph);
        let (is_open, half_turn) = (forecast.open_vertices(graph), forecast.half_turn(graph).filter(|_| !has_contact));
        let (tips, features) = forecast.outlook(graph);
        let model = ErrorModel { accuracy, tips: &tips, features: &features, watched: None };
        let is_solved = |edge: usize| half_turn.is_none() || graph.courses[0].iter().any(|leg| leg.edge == edge);
        let panels = Planner { graph, model }.panels(is_solved, |vertex| is_open[vertex]);
        let contact = has_contact.then(|| contact::Staged::new(panels.clone()));
        let panels = with_forces(graph, panels);
        let space = Space::new(graph, &panels, Grouping::Local);
        let system = System { graph, space: &space, accuracy };
        let assembly = |care| Assembly { half_turn: half_turn.map(|own| own.twice_center), ..system.assembly(care) };
        let (outer_radius, assembly) = (system.outer_radius(), assembly(0));
        let is_small = half_turn.is_some() || (space.size() <= DENSE && !has_contact);
        let bordered = if is_small { Bordered::new(graph, space, assembly).ok() } else { None };
        if half_turn.is_some() && bordered.is_none() {
            return Err(SolveError::IllConditioned);
        }
        let ends = graph.vertices.iter().zip(is_open).filter(|(vertex, is_open)| vertex.arms.len() == 1 && !is_open);
        let resting = ends.map(|(vertex, _)| vertex.point).collect();
        let graph = graph.clone();
        Ok(Stage { graph, accuracy, features, resting, panels, outer_radius, half_turn, bordered, contact })
    }
}

/// The part of a problem that stays put.
#[derive(Debug)]
pub struct Stage {
    graph: Graph,
    accuracy: Accuracy,
    features: Features,
    /// The tips that have no extension.
    resting: Vec<Point>,
    /// The fixed panels: those of the jump, and then those of forces.
    panels: Vec<Panel>,
    outer_radius: f64,
    half_turn: Option<HalfTurn>,
    /// The factor of a small plate.
    bordered: Option<Bordered>,
    contact: Option<contact::Staged>,
}

/// The solution of a stage with one set of extensions.
#[derive(Debug, Clone)]
pub struct Snapshot {
    /// K_I + iK_II of each tip, in the order of the graph's tips.
    pub intensities: Vec<Point>,
    /// The force on the plate from each support.
    pub reactions: Vec<Point>,
    density: Arc<Density>,
}

impl Snapshot {
    /// The real unknowns that were solved for.
    pub fn unknowns(&self) -> usize {
        self.density.panels.iter().map(Panel::unknowns).sum()
    }
}

impl Stage {
    /// Solves with `extensions`, one for each tip that the forecast moves. `guess` is a similar
    /// solution of this stage to iterate from.
    pub fn solve(&self, extensions: &[Extension], guess: Option<&Snapshot>) -> Result<Snapshot, SolveError> {
        let grown = self.mesh(extensions)?;
        let jumps = self.panels.partition_point(|panel| panel.source == Source::Jump);
        let (before, after) = self.panels.split_at(jumps);
        let panels: Vec<Panel> = before.iter().chain(grown.iter().flatten()).chain(after).cloned().collect();
        let density = match (&self.contact, &self.bordered) {
            (Some(contact), _) => contact.solve(&self.graph, self.accuracy, &grown, guess.map(|own| &*own.density))?,
            (None, Some(bordered)) => self.solve_bordered(bordered, panels, &grown)?,
            (None, None) => self.solve_whole(panels, guess)?,
        };
        let intensities = self.with_images(density.intensities(&self.graph));
        if !intensities.iter().all(|k| k.is_finite()) {
            return Err(SolveError::IllConditioned);
        }
        Ok(Snapshot { intensities, reactions: density.reactions(&self.graph), density: Arc::new(density) })
    }

    /// The Williams coefficients of every tip of a solution of this stage.
    pub fn williams(&self, snapshot: &Snapshot) -> Vec<Williams> {
        let half_turn = self.half_turn.map(|own| own.twice_center);
        self.with_images(snapshot.density.williams(&self.graph, half_turn, self.accuracy.evaluation()))
    }

    /// The slip times E′/4π at `places` of the stage's graph, where faces with contact touch.
    pub fn slips(&self, snapshot: &Snapshot, places: &[EdgePoint]) -> Vec<Option<f64>> {
        contact::slips(&self.graph, &snapshot.density, places)
    }

    /// The panels of each extension that is not an image.
    fn mesh(&self, extensions: &[Extension]) -> Result<Vec<Vec<Panel>>, SolveError> {
        if extensions.is_empty() {
            return Ok(Vec::new());
        }
        let tips = Sites::new(self.resting.iter().copied().chain(extensions.iter().map(|new| new.piece.end())));
        let model = ErrorModel { accuracy: self.accuracy, tips: &tips, features: &self.features, watched: None };
        let planner = Planner { graph: &self.graph, model };
        let solved = extensions.iter().filter(|new| self.half_turn.is_none() || new.tip < 2);
        let mesh = |Extension { tip, piece }: &Extension| {
            // A piece that is lost in the rounding of its coordinates cannot be meshed.
            let is_resolved = modulus(piece.advance(1.0)) > 100.0 * f64::EPSILON * modulus(piece.start());
            is_resolved.then(|| planner.extension(self.graph.tips[*tip].vertex, piece))
        };
        solved.map(mesh).collect::<Option<_>>().ok_or(SolveError::IllConditioned)
    }

    /// `panels` are all panels, with the `grown` ones between the fixed jumps and the forces.
    fn solve_bordered(&self, bordered: &Bordered, panels: Vec<Panel>, grown: &[Vec<Panel>]) -> Result<Density, SolveError> {
        let jumps = self.panels.partition_point(|panel| panel.source == Source::Jump);
        // The hat at the base of an extension also lives on the last fixed panel.
        let base_of = |own: &Vec<Panel>| {
            let node: Node = own[own.len() - 1].nodes[1];
            self.panels.iter().position(|panel| panel.nodes.contains(&node)).unwrap_or_default()
        };
        let bases: Vec<usize> = grown.iter().map(base_of).collect();
        let border = |(own, &base): (&Vec<Panel>, &usize)| {
            let panels = Vec::from_iter(own.iter().cloned().chain([Panel { order: 1, ..self.panels[base].clone() }]));
            Space::new(&self.graph, &panels, Grouping::Whole)
        };
        let borders: Vec<Space> = grown.iter().zip(&bases).map(border).collect();
        let [fixed, new] = bordered.solve(&self.graph, &borders)?;
        let added = panels.len() - self.panels.len();
        let mut density = Density::zero(panels, self.outer_radius);
        density.add(&bordered.space, &fixed, |panel| if panel < jumps { panel } else { panel + added });
        let (mut first, mut rest) = (jumps, &new[..]);
        for ((border, own), base) in borders.iter().zip(grown).zip(bases) {
            density.add(border, rest, |panel| if panel < own.len() { first + panel } else { base });
            (first, rest) = (first + own.len(), &rest[border.size()..]);
        }
        Ok(density)
    }

    fn solve_whole(&self, panels: Vec<Panel>, guess: Option<&Snapshot>) -> Result<Density, SolveError> {
        let space = Space::new(&self.graph, &panels, Grouping::Local);
        let system = System { graph: &self.graph, space: &space, accuracy: self.accuracy };
        let jumps = self.panels.partition_point(|panel| panel.source == Source::Jump);
        let guess = || {
            let old = &guess?.density;
            let last = old.panels_of(Source::Jump).end;
            let alike = |index: usize| if index < jumps { index..index + 1 } else { jumps..last };
            let is_of_this_stage = old.panels.first().zip(panels.first()).is_some_and(|(a, b)| Arc::ptr_eq(&a.shape, &b.shape));
            is_of_this_stage.then(|| old.carried_to(&space, |member| alike(member.index)))
        };
        let unknowns = system.solve(guess, &mut Effort::default(), &mut Watch::silent())?;
        let mut density = Density::zero(panels, system.outer_radius());
        density.add(&space, &unknowns, |panel| panel);
        Ok(density)
    }

    /// Gives the tips of an image the values of their originals.
    fn with_images<T: Copy>(&self, mut values: Vec<T>) -> Vec<T> {
        if let Some(HalfTurn { originals, .. }) = self.half_turn {
            (values[2], values[3]) = (values[originals[0]], values[originals[1]]);
        }
        values
    }
}

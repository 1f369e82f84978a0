//! A plate that is meshed and factored once, and then solved with any extensions at some tips.
//!
//! With x the unknowns of what stays put and y those of the extensions, the equations are
//!
//! A·x + B·y = f,   Bᵀ·x + C·y = g.
//!
//! A stage holds A. A solve adds only B and C, whose cost is that of the moving tips.

mod coupling;
mod factored;
mod forecast;
mod grown;
mod iterated;
mod roots;
mod solver;

pub use forecast::{Extension, Forecast};
pub use solver::Solver;

use crate::accuracy::Accuracy;
use crate::contact;
use crate::density::Density;
use crate::error::SolveError;
use crate::lanes::modulus;
use crate::linear::{Assembly, Effort, System};
use crate::mesh::{ErrorModel, Features, Planner, Sites};
use crate::multipole::Truncation;
use crate::panel::{Panel, Source};
use crate::reactions::reactions;
use crate::space::Space;
use crate::watch::Watch;
use elastic_core::{Point, Williams};
use factored::Factored;
use forecast::HalfTurn;
use grown::{Bases, Grown};
use iterated::Iterated;
use plate_graph::{EdgePoint, Graph};
use roots::Roots;
use std::sync::{Arc, Mutex, PoisonError};

/// What the solves of one stage teach the next. Each is the largest of any solve, so their order
/// does not matter.
#[derive(Debug, Clone, Copy, Default)]
struct Lessons {
    /// The degree of care that an iteration has needed.
    care: usize,
    /// The factor by which the plate magnifies an error of the matrix.
    softness: f64,
}

/// How precisely all solves of a stage are made.
#[derive(Debug, Clone, Copy)]
struct Precision {
    accuracy: Accuracy,
    assembly: Assembly,
    truncation: Truncation,
    care: usize,
}

/// How A is held.
#[derive(Debug)]
enum Route {
    Factored(Factored),
    Iterated(Iterated),
    Contact(contact::Staged),
    /// It is not, since it takes more care than was foreseen.
    Afresh,
}

/// The part of a problem that stays put.
#[derive(Debug)]
pub struct Stage {
    graph: Graph,
    precision: Precision,
    features: Features,
    /// The tips that have no extension.
    resting: Vec<Point>,
    /// The fixed panels: those of the jump, and then those of forces.
    panels: Vec<Panel>,
    bases: Bases,
    half_turn: Option<HalfTurn>,
    route: Route,
    /// What an iteration needs at each moving tip, if there will be one.
    roots: Option<Roots>,
    lessons: Arc<Mutex<Lessons>>,
}

/// The solution of a stage with one set of extensions.
#[derive(Debug, Clone)]
pub struct Snapshot {
    /// K_I + iK_II of each tip, in the order of the graph's tips.
    pub intensities: Vec<Point>,
    /// The force on the plate from each support.
    pub reactions: Vec<Point>,
    density: Arc<Density>,
    /// The smallest eigenvalue that its iteration met.
    softest: Option<f64>,
}

impl Snapshot {
    /// The real unknowns that were solved for.
    pub fn unknowns(&self) -> usize {
        self.density.panels.iter().map(Panel::unknowns).sum()
    }
}

/// x and y.
struct Unknowns {
    fixed: Vec<f64>,
    grown: Vec<f64>,
    softest: Option<f64>,
}

impl Stage {
    /// Solves with `extensions`, one for each tip that the forecast moves. `guess` is a similar
    /// solution to iterate from, of this stage or of an earlier one.
    pub fn solve(
        &self,
        extensions: &[Extension],
        guess: Option<&Snapshot>,
    ) -> Result<Snapshot, SolveError> {
        let (graph, meshes) = (&self.graph, self.mesh(extensions)?);
        let (density, softest) = match &self.route {
            Route::Contact(contact) => (
                contact.solve(
                    graph,
                    self.precision.accuracy,
                    &meshes,
                    guess.map(|own| &*own.density),
                )?,
                None,
            ),
            _ => self.solve_open(&Grown::new(&self.panels, &self.bases, meshes), guess)?,
        };
        let intensities = self.with_images(density.intensities(graph));
        if !intensities.iter().all(|k| k.is_finite()) {
            return Err(SolveError::IllConditioned);
        }
        self.learn(Lessons { care: 0, softness: density.softness(graph) });
        let mut assembly = self.precision.assembly;
        assembly.quadrature.outer_radius = density.outer_radius;
        let reactions = reactions(graph, &density, assembly)?;
        Ok(Snapshot { intensities, reactions, density: Arc::new(density), softest })
    }

    /// The Williams coefficients of every tip of a solution of this stage.
    pub fn williams(&self, snapshot: &Snapshot) -> Vec<Williams> {
        let Precision { accuracy, assembly, .. } = self.precision;
        self.with_images(snapshot.density.williams(
            &self.graph,
            assembly.half_turn,
            accuracy.evaluation(),
        ))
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
        let tips = Sites::new(
            self.resting.iter().copied().chain(extensions.iter().map(|new| new.piece.end())),
        );
        let model = ErrorModel {
            accuracy: self.precision.accuracy,
            tips: &tips,
            features: &self.features,
            watched: None,
        };
        let planner = Planner { graph: &self.graph, model };
        let solved = extensions.iter().filter(|new| self.half_turn.is_none() || new.tip < 2);
        let mesh = |Extension { tip, piece }: &Extension| {
            // A piece that is lost in the rounding of its coordinates cannot be meshed.
            let is_resolved =
                modulus(piece.advance(1.0)) > 100.0 * f64::EPSILON * modulus(piece.start());
            is_resolved.then(|| planner.extension(self.graph.tips[*tip].vertex, piece))
        };
        solved.map(mesh).collect::<Option<_>>().ok_or(SolveError::IllConditioned)
    }

    /// The solution without contact, and the smallest eigenvalue that was met on the way.
    fn solve_open(
        &self,
        grown: &Grown,
        guess: Option<&Snapshot>,
    ) -> Result<(Density, Option<f64>), SolveError> {
        let found = match &self.route {
            Route::Factored(own) => own.solve(self, grown, guess).map(|found| (&own.space, found)),
            Route::Iterated(own) => own.solve(self, grown, guess).map(|found| (own.space(), found)),
            Route::Contact(_) | Route::Afresh => Err(SolveError::IllConditioned),
        };
        match found {
            Ok((space, unknowns)) => {
                let mut density =
                    Density::zero(grown.all_panels(), self.precision.truncation.outer_radius);
                density.add(space, &unknowns.fixed, |panel| grown.place_of_fixed(panel));
                density.add(&grown.space, &unknowns.grown, |panel| panel);
                Ok((density, unknowns.softest))
            }
            Err(SolveError::IllConditioned) if self.half_turn.is_none() => {
                Ok((self.solve_afresh(grown)?, None))
            }
            Err(cause) => Err(cause),
        }
    }

    /// Solves the whole plate anew, with as much care as it takes.
    fn solve_afresh(&self, grown: &Grown) -> Result<Density, SolveError> {
        let panels = grown.all_panels();
        let space = Space::new(&self.graph, &panels);
        let system =
            System { graph: &self.graph, space: &space, accuracy: self.precision.accuracy };
        let mut effort = Effort { care: self.precision.care, ..Effort::default() }.with_more_care();
        let unknowns = system.solve(|| None, &mut effort, &mut Watch::silent())?;
        self.learn(Lessons { care: effort.care, softness: 0.0 });
        let mut density = Density::zero(panels, system.outer_radius());
        density.add(&space, &unknowns, |panel| panel);
        Ok(density)
    }

    fn learn(&self, new: Lessons) {
        let mut lessons = self.lessons.lock().unwrap_or_else(PoisonError::into_inner);
        *lessons = Lessons {
            care: lessons.care.max(new.care),
            softness: lessons.softness.max(new.softness),
        };
    }

    /// Whether `density` is a solution of this stage.
    fn has_made(&self, density: &Density) -> bool {
        Arc::ptr_eq(&density.panels[0].shape, &self.panels[0].shape)
    }

    /// The number of fixed panels of the jump.
    fn fixed_jumps(&self) -> usize {
        self.panels.partition_point(|panel| panel.source == Source::Jump)
    }

    /// Gives the tips of an image the values of their originals.
    fn with_images<T: Copy>(&self, mut values: Vec<T>) -> Vec<T> {
        if let Some(HalfTurn { originals, .. }) = self.half_turn {
            (values[2], values[3]) = (values[originals[0]], values[originals[1]]);
        }
        values
    }
}

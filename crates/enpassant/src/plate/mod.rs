//! The one description of a problem, and the jobs that it offers.
//!
//! This file holds the type alone. Each job adds its method in a file of its own.

mod builder;
mod field;
mod grow;
mod opening;
#[cfg(feature = "files")]
mod read;
mod tips;
mod warning;

pub use builder::PlateBuilder;
pub use field::PlateField;
pub use grow::Grown;
#[cfg(feature = "reports")]
pub(crate) use grow::was_interrupted;
pub use opening::{FacePoint, PlateOpenings};
#[cfg(feature = "files")]
pub use read::Reading;
#[cfg(feature = "reports")]
pub(crate) use tips::sketch_tolerance;
pub use tips::{FaceZone, PlateTip, PlateTips, Reaction};
pub use warning::{PlateWarning, TipName};

use crate::{Crack, CrackName, Error, Load, Material, Notice, Pair, PlateError, Point, TipId};
use plate_graph::{Graph, Setup};
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

type Callback = dyn Fn(f64) -> ControlFlow<()> + Send + Sync;

/// An elastic plate with its cracks, holes, loads and supports, checked and ready to be solved.
///
/// Cracks may cross, branch, and end on one another or on a boundary. An end that lies on
/// something is no tip. A plate never changes, and a clone of it is cheap.
///
/// ```
/// use enpassant::{Crack, Load, Plate, Tolerance};
///
/// let crack = Crack::polyline(&[[-1.0, 0.0], [1.0, 0.0]])?;
/// let plate = Plate::builder().crack(crack).load(Load::tension(1.0)).build()?;
/// let tip = plate.tips(Tolerance::default())?.tips[0];
/// assert!((tip.williams.k_i - std::f64::consts::PI.sqrt()).abs() < 1e-6);
/// # Ok::<(), enpassant::Error>(())
/// ```
#[derive(Clone)]
pub struct Plate {
    /// The problem as it was given. On a grown plate, its cracks have their paths.
    pub(crate) setup: Arc<Setup>,
    pub(crate) graph: Arc<Graph>,
    notices: Arc<[Notice]>,
    /// The pair that the plate is, as long as it has not grown.
    pub(crate) pair: Option<Pair>,
    callback: Option<Arc<Callback>>,
    /// What a title calls it: the name of its file, or the sizes of its pair.
    #[cfg(feature = "reports")]
    pub(crate) name: Option<String>,
    /// How its coordinates relate to those of that file.
    #[cfg(feature = "files")]
    pub(crate) frame: case_files::Frame,
}

impl Plate {
    /// An en-passant pair in an infinite plate. Its tips come from the exact series wherever that
    /// is faster than boundary elements.
    pub fn pair(pair: &Pair, load: &Load) -> Result<Self, Error> {
        load.check()?;
        Ok(Self::pair_with(pair, load, None, None)?)
    }

    pub(crate) fn pair_with(
        pair: &Pair,
        load: &Load,
        material: Option<Material>,
        friction: Option<f64>,
    ) -> Result<Self, PlateError> {
        let separate = Setup::new(pair.cracks().into(), *load);
        let setup = Setup { material, friction, snap: Some(0.0), ..separate };
        // A pair is known to be separate, however close, so it gets no notices.
        let graph = match friction {
            Some(_) => Graph::new(&setup)?.0,
            None => Graph { material, ..Graph::separate(&setup.cracks, load) },
        };
        Ok(Self {
            pair: Some(*pair),
            #[cfg(feature = "reports")]
            name: Some(crate::words::pair_words(pair)),
            ..Self::of(setup, graph, Vec::new())
        })
    }

    /// For the readers of this workspace.
    #[doc(hidden)]
    pub fn from_setup(setup: Setup) -> Result<Self, PlateError> {
        let (graph, notices) = Graph::new(&setup)?;
        Ok(Self::of(setup, graph, notices))
    }

    fn of(setup: Setup, graph: Graph, notices: Vec<Notice>) -> Self {
        Self {
            setup: Arc::new(setup),
            graph: Arc::new(graph),
            notices: notices.into(),
            pair: None,
            callback: None,
            #[cfg(feature = "reports")]
            name: None,
            #[cfg(feature = "files")]
            frame: case_files::Frame::default(),
        }
    }

    /// The same plate, whose jobs call `callback` with roughly the part that is done, from 0 to 1.
    ///
    /// If it returns [`ControlFlow::Break`], [`grow`](Self::grow) and [`compare`](Self::compare)
    /// return their best result so far, with [`Stop::Interrupted`](crate::Stop::Interrupted). The
    /// other jobs, and a growth whose first solve has not ended, return
    /// [`SolveError::Cancelled`](crate::SolveError::Cancelled).
    #[must_use]
    pub fn on_progress(
        &self,
        callback: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { callback: Some(Arc::new(callback)), ..self.clone() }
    }

    /// The same plate with no callback.
    #[cfg(feature = "reports")]
    pub(crate) fn unwatched(&self) -> Self {
        Self { callback: None, ..self.clone() }
    }

    fn progress(&self, done: f64) -> ControlFlow<()> {
        self.callback.as_ref().map_or(ControlFlow::Continue(()), |callback| callback(done))
    }

    /// What was changed or found when the plate was built, such as snapped ends and narrow gaps.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// The cracks as they were given, with whatever has grown from them.
    pub fn cracks(&self) -> &[Crack] {
        &self.setup.cracks
    }

    /// The id of a crack, if it was given one.
    pub fn id(&self, crack: usize) -> Option<&str> {
        self.setup.crack_keys.get(crack)?.id.as_deref()
    }

    /// The ends of cracks that lie on nothing, in the order in which results list them.
    pub fn tip_ids(&self) -> impl Iterator<Item = TipId> {
        self.graph.tips.iter().map(|tip| tip.id)
    }

    /// Whether the faces of any crack are kept from overlapping.
    pub fn has_contact(&self) -> bool {
        (0..self.cracks().len()).any(|crack| self.setup.friction_of(crack).is_some())
    }

    pub(crate) fn crack_name(&self, crack: usize) -> CrackName {
        self.setup.crack_name(crack)
    }

    /// A point of the graph, in the user's frame.
    pub(crate) fn position(&self, place: plate_graph::EdgePoint) -> Point {
        self.graph.origin + self.graph.point(place)
    }
}

impl fmt::Debug for Plate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plate").field("setup", &self.setup).finish_non_exhaustive()
    }
}

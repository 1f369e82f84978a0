//! How cracks grow in an isotropic, linear elastic plate, with an error bar.
//!
//! Any consistent units serve. Tension is positive, angles are in radians from the +x axis, and a
//! [`Point`] is x + iy. Work is spread over the threads of rayon's pool.
//!
//! A [`Plate`] describes a whole problem: cracks that may meet, an outline, holes, loads, supports
//! and contact. Its methods are the jobs.
//!
//! ```
//! use enpassant::{Crack, Load, Plan, Plate, Shape, Tolerance};
//!
//! let plate = Plate::builder()
//!     .outline(Shape::rectangle(0.0, -2.0, 1.0, 2.0))
//!     .crack(Crack::polyline(&[[0.0, 0.0], [0.5, 0.0]])?)
//!     .load(Load::tension(1.0))
//!     .build()?;
//! let tip = plate.tips(Tolerance::default())?.tips[0];
//! assert!((tip.williams.k_i - 3.540_085).abs() < 1e-5);
//!
//! let grown = plate.grow(&Plan::new(0.1))?.plate;
//! assert!(grown.tips(Tolerance::default())?.tips[0].williams.k_i > tip.williams.k_i);
//! # Ok::<(), enpassant::Error>(())
//! ```
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `files` | `Plate::read`, for case files and crack maps |
//! | `reports` | that, and `Report`: results as tables, JSON, CSV, GeoJSON, VTK and figures |
//! | `cli`, the default | those, and the `enpassant` command |
//!
//! # Separate cracks in an infinite plate
//!
//! The free functions are shorthands for this case. They refuse cracks that meet, and join none.
//!
//! The [`path`] of an en-passant pair, by one of the methods of Ghelichi and Kamrin:
//!
//! ```
//! use enpassant::{Load, Method, Pair, PathOptions};
//!
//! let options = PathOptions::default().methods([Method::II]);
//! let result = enpassant::path(&Pair::new(5.0, 6.0, 1.0)?, &Load::tension(1.0), &options)?;
//! let constants = result.paths[0].constants.ok_or("no answer")?;
//! assert!((constants.alpha - 0.011_185_84).abs() < 1e-8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The [`tips`] of your own cracks:
//!
//! ```
//! use enpassant::{Crack, Load, Tolerance};
//!
//! let kinked = Crack::polyline(&[[-2.0, 0.0], [0.0, 0.0], [0.141_421_356, 0.141_421_356]])?;
//! let result = enpassant::tips(&[kinked], &Load::tension(1.0), Tolerance::new(1e-6)?)?;
//! assert!((result.tips[1].williams.k_ii - 0.926_896).abs() < 1e-5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The true path along which they [`grow`]:
//!
//! ```
//! use enpassant::{Law, Load, Pair, Plan};
//!
//! let plan = Plan::new(0.1).tips(Pair::INNER_TIPS).law(Law::Equal);
//! let growth = enpassant::grow(&Pair::new(5.0, 6.0, 1.0)?.cracks(), &Load::tension(1.0), &plan)?;
//! let last = growth.paths[0].points.last().ok_or("no points")?;
//! assert!((last.position.im - 0.000_898_28).abs() < 1e-7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The stress [`field`] around them, which serves for grown cracks too:
//!
//! ```
//! use enpassant::{Load, Pair, Point, Tolerance};
//!
//! let (cracks, between) = (Pair::new(1.0, 0.5, 1.0)?.cracks(), [Point::new(0.5, 0.25)]);
//! let field = enpassant::field(&cracks, &Load::tension(1.0), None, &between, Tolerance::default())?;
//! assert!((field.samples[0].ok_or("on a crack")?.stress.yy - 1.854_411).abs() < 1e-5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`sweep`] runs `path` over ranges, and [`compare`] measures simulated paths against true ones.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compare;
mod error;
mod example;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod jobs;
mod method;
mod path;
mod plate;
mod reference;
#[cfg(feature = "reports")]
mod report;
mod steps;
mod sweep;
mod tips;
mod words;

pub use compare::{Comparison, TraceFit, compare, compare_with_progress};
pub use error::Error;
pub use example::Example;
pub use method::Method;
pub use path::{PairPath, PathOptions, PathWarning, Paths, path};
pub use plate::{
    FacePoint, FaceZone, Grown, Plate, PlateBuilder, PlateField, PlateOpenings, PlateTip,
    PlateTips, PlateWarning, Reaction, TipName,
};
pub use steps::Steps;
pub use sweep::{Sweep, SweepResult, SweepRow, SweepWarning, sweep, sweep_with_progress};
pub use tips::{Tips, pair_tips, tips, tips_with_progress};

pub use crack_bem::on_graph::FaceState;
pub use crack_bem::{
    Field, Opening, Openings, Sample, SolveError, Warning as FieldWarning, field, opening,
};
pub use crack_growth::{
    GrowError, Growth, KinkAngles, Law, Obstacle, PathPoint, Plan, Stop, TipPath,
    Warning as GrowthWarning, grow, grow_with_progress,
};
pub use elastic_core::{
    Contact, ContactKind, Contacts, Crack, Curve, End, InputError, Load, Material, Pair, Piece,
    Plane, Point, Status, Stress, Tip, TipFrame, TipId, Tolerance, Williams,
};
pub use path_methods::{NoAnswer, PathConstants, SetupError, Tendency, Warning as Assumption};
pub use plate_graph::{
    Corner, CrackName, Entry, Hole, Imbalance, Notice, PlateEdge, SetupError as PlateError, Shape,
    Side, Stretch,
};

#[cfg(feature = "files")]
pub use {
    case_files::{Columns, Coordinates, FileError, FileWarning, Options as ReadOptions},
    plate::Reading,
};
#[cfg(feature = "reports")]
pub use {
    figures::Figure,
    report::{Column, Component, FieldPoints, Format, NamedTrace, Report},
};

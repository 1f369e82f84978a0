//! Figures as SVG and PNG: series, geometry to scale, colour maps and coloured dots.
//!
//! A [`Figure`] is a grid of [`Panel`]s. A panel has two [`Axis`]es and holds [`Series`], and at
//! most one [`ColorScale`] for a [`Grid`] of cells or a set of dots. A value that is not finite, or
//! not positive on a logarithmic axis, is left out and breaks its line. Legends stand below the
//! panels, so they never cover data. Sizes are in CSS pixels.
//!
//! ```
//! use figures::{Axis, Figure, Panel, Series};
//!
//! let errors = (1..=7).map(|n| (f64::from(n), 0.01_f64.powi(n)));
//! let panel = Panel::new(Axis::linear("terms"), Axis::log("error of K_{I}"))
//!     .series(Series::line(errors).with_markers().label("series"))
//!     .vertical(3.0, "default");
//! assert!(Figure::new(panel).svg().starts_with("<svg"));
//! ```

mod axis;
mod canvas;
mod color;
mod figure;
mod frame;
mod grid;
mod legend;
mod panel;
mod series;
mod shading;
mod tags;
mod text;
mod ticks;

pub use axis::Axis;
pub use color::{Color, ColorScale};
#[doc(hidden)]
pub use figure::png_of_svg;
pub use figure::{Figure, RenderError};
pub use grid::Grid;
pub use panel::Panel;
pub use series::Series;
pub use text::Text;

//! How the coordinates of a map relate to those of the plate.

use crate::crs::Units;
use crate::error::{Log, NO_LINE, Remark};
use crate::options::Coordinates;
use crate::projection::{Projection, wrapped};
use crate::sketch::{Sketch, Vertex};
use elastic_core::Point;
use serde_json::Value;

/// Lengths that are off by more than this fraction get a warning.
const NOTABLE_STRETCH: f64 = 1e-3;
/// A map that reaches past a hemisphere, where the stretch is this, is no plane in any sense.
const HEMISPHERE_STRETCH: f64 = 1.0;
/// Coordinates look like degrees if they span less than this share of their distance from zero. A
/// map in lengths either starts near its origin, or lies beyond the range of degrees.
const DEGREE_LIKE_SPAN: f64 = 0.05;
/// The radius of Web Mercator's sphere, in metres.
const MERCATOR_RADIUS: f64 = 6_378_137.0;

/// The frame of a map. The default is that of a plate whose coordinates are its file's.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Frame {
    crs: Option<Value>,
    projection: Option<Projection>,
    /// Whether the map's longitudes run to 360 degrees, and not from −180 to 180.
    eastward: bool,
}

impl Frame {
    /// The `crs` member of a GeoJSON file in the map's frame, if the map has one.
    pub fn crs(&self) -> Option<&Value> {
        self.crs.as_ref()
    }

    /// Whether the map is in degrees, and the plate in metres about its centre.
    pub fn is_projected(&self) -> bool {
        self.projection.is_some()
    }

    /// A point of the plate in the coordinates of the map.
    pub fn to_map(&self, point: Point) -> Point {
        let Some(projection) = &self.projection else { return point };
        let Point { re: longitude, im } = projection.inverse(point);
        Point::new(if self.eastward { longitude.rem_euclid(360.0) } else { wrapped(longitude) }, im)
    }

    /// A point of the map in the coordinates of the plate.
    pub fn to_plate(&self, point: Point) -> Point {
        self.projection.map_or(point, |projection| projection.forward(point))
    }

    /// The frame of a map. What the user has `given` outranks what the file says.
    pub(crate) fn of(
        sketch: &Sketch,
        given: Option<Coordinates>,
        log: &mut Log,
    ) -> Result<Self, Remark> {
        let planar = Self { crs: sketch.crs.member.clone(), ..Self::default() };
        let fits = sketch.vertices().all(is_in_degrees);
        let mut advice = "";
        match (given, sketch.crs.units) {
            (Some(Coordinates::LonLat), _) | (None, Units::Degrees) => {}
            (None, Units::DegreesByCode) if fits => {}
            (None, Units::DegreesByDefault) if fits => {
                advice = ". GeoJSON with no crs is in degrees; if its numbers are lengths, give \
                          --coordinates planar";
            }
            (None, units) => {
                doubt_lengths(sketch, units, log);
                return Ok(planar);
            }
            (Some(Coordinates::Planar), _) => return Ok(planar),
        }
        check_degrees(sketch)?;
        let points = sketch.vertices().map(|vertex| vertex.point);
        let projection = Projection::about(points.clone());
        let Point { re: longitude, im: latitude } = projection.center;
        let cause = format!(
            "longitude and latitude were projected to metres east and north of the map's centre, \
             ({:.6}°, {latitude:.6}°){advice}",
            wrapped(longitude)
        );
        log.note(NO_LINE, cause);
        let stretches = points.clone().map(|point| projection.stretch(projection.forward(point)));
        let stretch = stretches.fold(0.0, f64::max);
        if stretch > HEMISPHERE_STRETCH {
            return Err(Remark::on_file(
                "in degrees the map spans more than a hemisphere, so no plane holds it; if its \
                 numbers are lengths, give --coordinates planar",
            ));
        } else if stretch > NOTABLE_STRETCH {
            let cause = format!(
                "the map is so wide that lengths at its rim are {:.2} % too long in the plane",
                100.0 * stretch
            );
            log.warn(NO_LINE, cause);
        }
        let eastward = points.clone().any(|point| point.re > 180.0);
        Ok(Self { projection: Some(projection), eastward, ..planar })
    }
}

fn is_in_degrees(vertex: &Vertex) -> bool {
    (-180.0..=360.0).contains(&vertex.point.re) && vertex.point.im.abs() <= 90.0
}

/// Refuses a map that is said to be in longitude and latitude, but cannot be.
pub(crate) fn check_degrees(sketch: &Sketch) -> Result<(), Remark> {
    if sketch.vertices().next().is_none() {
        return Err(Remark::on_file("a drawing has no longitude and latitude"));
    }
    let Some(Vertex { point, line }) = sketch.vertices().find(|vertex| !is_in_degrees(vertex))
    else {
        return Ok(());
    };
    let cause = format!(
        "({}, {}) is no longitude and latitude in degrees, in that order; if the numbers are \
         lengths, give --coordinates planar",
        point.re, point.im
    );
    Err(Remark::at(*line, cause))
}

/// Says what speaks against taking the coordinates as lengths.
fn doubt_lengths(sketch: &Sketch, units: Units, log: &mut Log) {
    let Some(first) = sketch.vertices().next() else { return };
    let points = || sketch.vertices().map(|vertex| vertex.point);
    match units {
        Units::DegreesByDefault => log.note(
            NO_LINE,
            "the file has no crs, but its coordinates cannot be degrees, so they are read as \
             lengths, as with --coordinates planar",
        ),
        Units::WebMercator => {
            let stretch = (first.point.im / MERCATOR_RADIUS).cosh();
            if stretch - 1.0 > NOTABLE_STRETCH && stretch.is_finite() {
                let cause = format!(
                    "Web Mercator makes lengths here {stretch:.3} times too long; export the map \
                     in longitude and latitude, or in a local projection"
                );
                log.warn(NO_LINE, cause);
            }
        }
        Units::Unsaid if sketch.vertices().all(is_in_degrees) => {
            let span = points().map(|point| (point - first.point).norm()).fold(0.0, f64::max);
            let off_both_axes = first.point.re.abs().min(first.point.im.abs()) > span;
            let measured = points().any(|point| point.re.fract() != 0.0 && point.im.fract() != 0.0);
            let distance = first.point.norm();
            if measured && off_both_axes && distance > 1.0 && span < DEGREE_LIKE_SPAN * distance {
                let cause = "the coordinates look like longitude and latitude, but are read as \
                             lengths; say which they are with --coordinates lonlat or \
                             --coordinates planar";
                log.warn(first.line, cause);
            }
        }
        _ => {}
    }
}

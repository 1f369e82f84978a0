//! The conformal projection of longitude and latitude to metres about a map's centre.
//!
//! It is the double stereographic projection. With the eccentricity e of the WGS 84 ellipsoid, the
//! isometric latitude at the latitude φ is
//!
//! ```text
//! ψ(φ) = asinh(tan φ) − e·atanh(e·sin φ)
//! ```
//!
//! and ψ + iλ is a conformal coordinate. Gauss's map to the sphere that fits best at the centre
//! (λ₀, φ₀) is linear in it: the sphere's longitude is Λ = n(λ − λ₀), and its latitude χ has
//! asinh(tan χ) = nψ + c. Here
//!
//! ```text
//! n² = 1 + e²·cos⁴φ₀/(1 − e²),    sin χ₀ = sin φ₀/n,    R = a·√(1 − e²)/(1 − e²·sin²φ₀)
//! ```
//!
//! and c makes φ₀ go to χ₀. The sphere of radius R is then projected stereographically onto the
//! plane that touches it at the centre. Angles are kept everywhere. At the distance r from the
//! centre, lengths are too long by the fraction (r/2R)².

use elastic_core::Point;

/// a of WGS 84, in metres.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const E_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);
/// Each round of the iteration for φ gains a factor of e², so this many reach rounding.
const LATITUDE_ROUNDS: usize = 8;
/// c is infinite at a pole, so the centre stays this many degrees away, which is 100 m.
const POLAR_MARGIN: f64 = 1e-3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Projection {
    /// λ₀ + iφ₀, in degrees.
    pub(crate) center: Point,
    n: f64,
    c: f64,
    /// χ₀.
    sphere_latitude: f64,
    radius: f64,
}

impl Projection {
    /// The projection about the middle of these points, each a longitude + i·latitude in degrees.
    pub(crate) fn about(points: impl Iterator<Item = Point> + Clone) -> Self {
        let span = |value: &dyn Fn(Point) -> f64| {
            let values = points.clone().map(value);
            values.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)))
        };
        // A map may straddle the meridian at which its longitudes jump.
        let spans = [span(&|p| p.re), span(&|p| p.re.rem_euclid(360.0)), span(&|p| wrapped(p.re))];
        let narrower = |best: (f64, f64), other: (f64, f64)| {
            if other.1 - other.0 < 0.5 * (best.1 - best.0) { other } else { best }
        };
        let (west, east) = narrower(narrower(spans[0], spans[1]), spans[2]);
        let (south, north) = span(&|p| p.im);
        let latitude = (0.5 * (south + north)).clamp(POLAR_MARGIN - 90.0, 90.0 - POLAR_MARGIN);
        Self::at(Point::new(0.5 * (west + east), latitude))
    }

    fn at(center: Point) -> Self {
        let latitude = center.im.to_radians();
        let (sin, cos) = latitude.sin_cos();
        let n = (1.0 + E_SQUARED * cos.powi(4) / (1.0 - E_SQUARED)).sqrt();
        let sphere_latitude = (sin / n).asin();
        let c = sphere_latitude.tan().asinh() - n * isometric(latitude);
        let radius = EQUATORIAL_RADIUS * (1.0 - E_SQUARED).sqrt() / (1.0 - E_SQUARED * sin * sin);
        Self { center, n, c, sphere_latitude, radius }
    }

    /// Metres east and north of the centre, from longitude + i·latitude in degrees.
    pub(crate) fn forward(&self, degrees: Point) -> Point {
        let longitude = self.n * wrapped(degrees.re - self.center.re).to_radians();
        let latitude = (self.n * isometric(degrees.im.to_radians()) + self.c).sinh().atan();
        // The point of the unit sphere, in axes that point east, north and up at the centre.
        let (sin_0, cos_0) = self.sphere_latitude.sin_cos();
        let (axial, meridional) = (latitude.sin(), latitude.cos() * longitude.cos());
        let east = latitude.cos() * longitude.sin();
        let (north, up) = (cos_0 * axial - sin_0 * meridional, sin_0 * axial + cos_0 * meridional);
        Point::new(east, north) * (2.0 * self.radius / (1.0 + up))
    }

    /// The inverse of [`forward`](Self::forward).
    pub(crate) fn inverse(&self, metres: Point) -> Point {
        let w = metres / (2.0 * self.radius);
        let (east, north, up) = (2.0 * w.re, 2.0 * w.im, 1.0 - w.norm_sqr());
        let (sin_0, cos_0) = self.sphere_latitude.sin_cos();
        let (axial, meridional) = (cos_0 * north + sin_0 * up, cos_0 * up - sin_0 * north);
        let psi = ((axial / east.hypot(meridional)).asinh() - self.c) / self.n;
        let latitude = (0..LATITUDE_ROUNDS)
            .fold(self.center.im.to_radians(), |phi, _| (psi + flattening_term(phi)).sinh().atan());
        let longitude = self.center.re + (east.atan2(meridional) / self.n).to_degrees();
        Point::new(longitude, latitude.to_degrees())
    }

    /// The fraction by which lengths are too long at this point of the plane.
    pub(crate) fn stretch(&self, metres: Point) -> f64 {
        (metres / (2.0 * self.radius)).norm_sqr()
    }
}

/// An angle in degrees, brought to between −180 and 180. One that lies there keeps every digit.
pub(crate) fn wrapped(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0).round_ties_even()
}

/// ψ(φ).
fn isometric(latitude: f64) -> f64 {
    latitude.tan().asinh() - flattening_term(latitude)
}

/// e·atanh(e·sin φ).
fn flattening_term(latitude: f64) -> f64 {
    let e = E_SQUARED.sqrt();
    e * (e * latitude.sin()).atanh()
}

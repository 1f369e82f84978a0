//! The data of an SVG path as smooth pieces, with nothing approximated by chords.
//!
//! A Bézier curve is a polynomial, and so a [`Curve`] of three terms. A circular arc stays an arc
//! under a transform that keeps angles. Any other arc is followed to rounding by Chebyshev series.

use crate::limits::MAX_POINTS;
use elastic_core::{Curve, InputError, Piece, Point};
use kurbo::{Affine, Arc, SvgArc, Vec2};
use std::f64::consts::FRAC_PI_2;
use svgtypes::{PathParser, PathSegment};

/// One subpath: a chain of pieces, which is one crack.
pub(super) type Stroke = Vec<Piece>;

/// Relative coordinates are summed, so points that should agree differ by rounding. Those within
/// this fraction of their distance from the origin are one point.
const SAME_POINT: f64 = 1e-13;
/// A control point within this fraction of its chord's length lies on the chord.
const ON_CHORD: f64 = 1e-12;
/// Where the speed of a Bézier curve dips below this share of its largest, it turns sharply or has
/// a cusp. It is cut there, since a piece may come to a standstill only at its ends.
const SLOW: f64 = 0.2;
/// A dip within this much of an end, in the parameter, is that end's.
const END_MARGIN: f64 = 1e-3;
/// The steps in which a dip is sought. The square of the speed is a quartic, with at most two.
const SPEED_SAMPLES: u32 = 64;
/// Chebyshev terms that give a quarter of an ellipse to rounding.
const ELLIPSE_TERMS: usize = 16;

pub(super) fn polyline(points: &[(f64, f64)], transform: Affine) -> Result<Vec<Stroke>, String> {
    let mut pen = Pen::new(transform);
    for (index, &(x, y)) in points.iter().enumerate() {
        let (abs, is_first) = (true, index == 0);
        pen.draw(if is_first {
            PathSegment::MoveTo { abs, x, y }
        } else {
            PathSegment::LineTo { abs, x, y }
        })?;
    }
    Ok(pen.finish())
}

pub(super) fn parse(data: &str, transform: Affine) -> Result<Vec<Stroke>, String> {
    let mut pen = Pen::new(transform);
    for segment in PathParser::from(data) {
        pen.draw(segment.map_err(|error| format!("its path data is damaged: {error}"))?)?;
    }
    Ok(pen.finish())
}

/// Follows the commands of a path. Its points are in the path's own user units.
struct Pen {
    transform: Affine,
    strokes: Vec<Stroke>,
    stroke: Stroke,
    start: Point,
    at: Point,
    /// The last control point of the last command, if that was a cubic curve.
    cubic_control: Option<Point>,
    /// The same for a quadratic curve.
    quadratic_control: Option<Point>,
    commands: usize,
    /// The number of pieces in `strokes`.
    pieces: usize,
}

impl Pen {
    fn new(transform: Affine) -> Self {
        Self {
            transform,
            strokes: Vec::new(),
            stroke: Vec::new(),
            start: Point::ZERO,
            at: Point::ZERO,
            cubic_control: None,
            quadratic_control: None,
            commands: 0,
            pieces: 0,
        }
    }

    fn finish(mut self) -> Vec<Stroke> {
        self.lift();
        self.strokes
    }

    fn lift(&mut self) {
        if !self.stroke.is_empty() {
            self.pieces += self.stroke.len();
            self.strokes.push(std::mem::take(&mut self.stroke));
        }
    }

    fn draw(&mut self, segment: PathSegment) -> Result<(), String> {
        self.commands += 1;
        if self.commands.max(self.pieces + self.stroke.len()) > MAX_POINTS {
            return Err(format!("it has more than {MAX_POINTS} points, which is the limit"));
        }
        let at = self.at;
        let point = |abs: bool, x, y| Point::new(x, y) + if abs { Point::ZERO } else { at };
        let mirrored = |control: Option<Point>| control.map_or(at, |control| 2.0 * at - control);
        let cubic_guess = mirrored(self.cubic_control.take());
        let quadratic_guess = mirrored(self.quadratic_control.take());
        match segment {
            PathSegment::MoveTo { abs, x, y } => {
                self.lift();
                (self.start, self.at) = (point(abs, x, y), point(abs, x, y));
                Ok(())
            }
            PathSegment::LineTo { abs, x, y } => self.line(point(abs, x, y)),
            PathSegment::HorizontalLineTo { abs, x } => {
                self.line(Point::new(point(abs, x, 0.0).re, at.im))
            }
            PathSegment::VerticalLineTo { abs, y } => {
                self.line(Point::new(at.re, point(abs, 0.0, y).im))
            }
            PathSegment::CurveTo { abs, x1, y1, x2, y2, x, y } => {
                self.cubic(point(abs, x1, y1), point(abs, x2, y2), point(abs, x, y))
            }
            PathSegment::SmoothCurveTo { abs, x2, y2, x, y } => {
                self.cubic(cubic_guess, point(abs, x2, y2), point(abs, x, y))
            }
            PathSegment::Quadratic { abs, x1, y1, x, y } => {
                self.quadratic(point(abs, x1, y1), point(abs, x, y))
            }
            PathSegment::SmoothQuadratic { abs, x, y } => {
                self.quadratic(quadratic_guess, point(abs, x, y))
            }
            PathSegment::EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                let to = point(abs, x, y);
                let arc = SvgArc {
                    from: (at.re, at.im).into(),
                    to: (to.re, to.im).into(),
                    radii: Vec2::new(rx, ry),
                    x_rotation: x_axis_rotation.to_radians(),
                    large_arc,
                    sweep,
                };
                self.arc(&arc, to)
            }
            PathSegment::ClosePath { .. } => {
                self.line(self.start)?;
                self.lift();
                Ok(())
            }
        }
    }

    /// A point of the path in the plate.
    fn placed(&self, point: Point) -> Result<Point, String> {
        let kurbo::Point { x, y } = self.transform * kurbo::Point::new(point.re, point.im);
        let check = |value| InputError::finite("a coordinate", value).map_err(|e| e.to_string());
        // Adding zero keeps a y of 0 from becoming −0.
        Ok(Point::new(check(x)? + 0.0, check(y)? + 0.0))
    }

    fn line(&mut self, to: Point) -> Result<(), String> {
        let (from, end) = (self.placed(self.at)?, self.placed(to)?);
        self.at = to;
        self.segment(from, end);
        Ok(())
    }

    fn segment(&mut self, from: Point, to: Point) {
        if !agree(from, to) {
            self.stroke.push(Piece::Segment { from, to });
        }
    }

    fn quadratic(&mut self, control: Point, to: Point) -> Result<(), String> {
        let toward_control = |end: Point| end + (control - end) * (2.0 / 3.0);
        self.cubic(toward_control(self.at), toward_control(to), to)?;
        (self.cubic_control, self.quadratic_control) = (None, Some(control));
        Ok(())
    }

    fn cubic(&mut self, first: Point, second: Point, to: Point) -> Result<(), String> {
        let [p0, p1, p2, p3] = [self.at, first, second, to].map(|point| self.placed(point));
        let [p0, p1, p2, p3] = [p0?, p1?, p2?, p3?];
        (self.at, self.cubic_control) = (to, Some(second));
        let on_chord = |control: Point| {
            let place = (control - p0) / (p3 - p0);
            let inside = place.im.abs() <= ON_CHORD && (0.0..=1.0).contains(&place.re);
            inside || agree(control, p0) || agree(control, p3)
        };
        if on_chord(p1) && on_chord(p2) {
            self.segment(p0, p3);
            return Ok(());
        }
        let leg = |from, to| if agree(from, to) { Point::ZERO } else { 3.0 * (to - from) };
        let legs = [leg(p0, p1), leg(p1, p2), leg(p2, p3)];
        let velocity =
            |t: f64| (1.0 - t) * ((1.0 - t) * legs[0] + 2.0 * t * legs[1]) + t * t * legs[2];
        let whole = Piece::Curve(Curve::from_velocity(p0, 3, velocity));
        let cuts = Vec::from_iter([0.0].into_iter().chain(dips(velocity)).chain([1.0]));
        self.stroke.extend(cuts.windows(2).map(|cut| whole.part(cut[0], cut[1])));
        Ok(())
    }

    fn arc(&mut self, given: &SvgArc, to: Point) -> Result<(), String> {
        let Some(arc) = Arc::from_svg_arc(given) else { return self.line(to) };
        let from = self.placed(self.at)?;
        self.at = to;
        // In the plate the ellipse is z(θ) = z₀ + u·cos θ + v·sin θ.
        let axes = self.transform * Affine::rotate(arc.x_rotation);
        let [a, b, c, d, ..] = axes.as_coeffs();
        let (u, v) = (arc.radii.x * Point::new(a, b), arc.radii.y * Point::new(c, d));
        let (start, sweep) = (arc.start_angle, arc.sweep_angle);
        InputError::finite("the size of an arc", sweep * (u.norm() + v.norm()))
            .map_err(|error| error.to_string())?;
        let radial = |angle: f64| u * angle.cos() + v * angle.sin();
        let center = from - radial(start);
        let is_circle = |sense: &f64| (v - Point::I * sense * u).norm() <= ON_CHORD * u.norm();
        if let Some(sense) = [1.0, -1.0].into_iter().find(is_circle) {
            self.stroke.push(Piece::Arc { center, radial: radial(start), sweep: sense * sweep });
            return Ok(());
        }
        let parts = (sweep.abs() / FRAC_PI_2).ceil();
        let step = sweep / parts;
        for begin in (0..parts as u32).map(|part| start + f64::from(part) * step) {
            let velocity = |t: f64| step * radial(begin + t * step + FRAC_PI_2);
            let curve = Curve::from_velocity(center + radial(begin), ELLIPSE_TERMS, velocity);
            self.stroke.push(Piece::Curve(curve));
        }
        Ok(())
    }
}

fn agree(a: Point, b: Point) -> bool {
    (a - b).norm() <= SAME_POINT * a.norm().max(b.norm())
}

/// The parameters, in order, at which the speed of a cubic curve has a deep minimum.
fn dips(velocity: impl Fn(f64) -> Point) -> Vec<f64> {
    // The velocity is a quadratic, so a central difference of any width is its exact derivative.
    let slowing = |t: f64| (velocity(t).conj() * (velocity(t + 1.0) - velocity(t - 1.0))).re < 0.0;
    let sample = |i: u32| f64::from(i) / f64::from(SPEED_SAMPLES);
    let top = (0..=SPEED_SAMPLES).map(|i| velocity(sample(i)).norm()).fold(0.0, f64::max);
    let brackets = (0..SPEED_SAMPLES).map(|i| (sample(i), sample(i + 1)));
    let minima = brackets.filter(|&(low, high)| slowing(low) && !slowing(high)).map(|bracket| {
        let halve = |(low, high): (f64, f64), _| {
            let middle = 0.5 * (low + high);
            if slowing(middle) { (middle, high) } else { (low, middle) }
        };
        (0..f64::MANTISSA_DIGITS).fold(bracket, halve).1
    });
    let is_inside = |t: &f64| (END_MARGIN..1.0 - END_MARGIN).contains(t);
    minima.filter(is_inside).filter(|&t| velocity(t).norm() < SLOW * top).collect()
}

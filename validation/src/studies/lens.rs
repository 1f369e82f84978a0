//! The lens that two edge cracks enclose in a gripped sheet.

use crate::pairs::spaced;
use crate::true_paths::grow_in;
use crate::{Check, Findings, Result, Table};
use elastic_core::{Crack, Material, Plane, Point};
use enpassant::{Law, Plan, Plate, PlateEdge, Shape, Side, TipPath};
use figures::{Axis, Color, Figure, Panel, Series};
use rayon::prelude::*;

const ABOUT: &str = "The example `gripped-pair` over a range of offsets S. Two edge cracks of \
    length 4 face each other across a gap of 1, in a sheet of 9 × 6.5 between rigid grips, in plane \
    stress with ν = 0.49. Both grow by 4.5, or until they stop. The lens lies between them where they \
    overlap: its length is the distance between their ends, and its width is its extent across that \
    line. Fender, Lechenault and Daniels (2010) measured a lens twice as long as wide, with a size \
    in proportion to S.";

const OFFSETS: [f64; 5] = [0.0625, 0.125, 0.25, 0.5, 1.0];
const LENGTH: f64 = 4.5;
const TOLERANCE: f64 = 1e-4;
/// The ratio of length to width in the experiments.
const MEASURED_RATIO: f64 = 2.0;
/// The left tip for S = 0.5 at the arc length 1.6, to 5e-6, from an independent solver.
const KNOWN: (f64, Point) = (1.6, Point::new(1.504_954_6, 0.340_076_491));
/// The width is sought among so many points of a path.
const PLACES: u32 = 2001;

/// The lens of one offset. A half turn about the sheet's middle maps each crack on the other.
struct Lens {
    offset: f64,
    /// The path of the left crack's tip.
    path: TipPath,
    /// The left crack from its mouth to its end.
    points: Vec<Point>,
}

pub(super) fn run() -> Result<Findings> {
    let lenses =
        OFFSETS.par_iter().map(|&offset| Lens::grow(offset)).collect::<Result<Vec<_>>>()?;
    let mut table =
        Table::new("S | length | width | length / width | width / S | end gap / S | stop");
    let (mut checks, mut panels) = (Vec::new(), vec![ratios(&lenses)]);
    for lens @ Lens { offset, path, .. } in &lenses {
        let (length, width, gap) = (lens.length(), lens.width(), lens.end_gap() / offset);
        let (ratio, share, stop) = (length / width, width / offset, path.stop);
        table.row(&format!(
            "{offset} | {length:.2} | {width:.2} | {ratio:.1} | {share:.2} | {gap:.2} | {stop}"
        ));
        if *offset == 0.5 {
            let miss = path.position_at(KNOWN.0).map_or(f64::NAN, |at| (at - KNOWN.1).norm());
            checks.push(Check::at_most("the error of the path", miss, TOLERANCE * LENGTH));
        }
        panels.push(lens.panel());
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(2, panels), checks))
}

impl Lens {
    fn grow(offset: f64) -> Result<Self> {
        let grip = |side, u_y| PlateEdge::side(side).with_u_x(0.0).with_u_y(u_y);
        let plate = Plate::builder()
            .outline(Shape::rectangle(-4.0, 0.5 * offset - 3.25, 5.0, 0.5 * offset + 3.25))
            .crack(Crack::polyline(&[[-4.0, 0.0], [0.0, 0.0]])?)
            .crack(Crack::polyline(&[[5.0, offset], [1.0, offset]])?)
            .edge(grip(Side::Bottom, 0.0))
            .edge(grip(Side::Top, 0.01))
            .material(Material::new(1.0, 0.49, Plane::Stress)?);
        let growth = grow_in(plate, Plan::new(LENGTH).law(Law::Critical), TOLERANCE)?;
        let path = growth.paths.into_iter().next().ok_or("no tip grew")?;
        let reached = path.points.last().map_or(0.0, |point| point.s);
        let mut points = Vec::from_iter(spaced(-4.0, 0.0, PLACES).map(Point::from));
        points.extend(spaced(0.0, reached, PLACES).filter_map(|s| path.position_at(s)));
        points.extend(path.joined);
        Ok(Self { offset, path, points })
    }

    /// The point of the right crack that corresponds to one of the left crack.
    fn twin(&self, point: Point) -> Point {
        Point::new(1.0, self.offset) - point
    }

    fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    fn length(&self) -> f64 {
        (self.end() - self.twin(self.end())).norm()
    }

    /// Twice the farthest that the left crack strays from the line between the two ends.
    fn width(&self) -> f64 {
        let start = self.twin(self.end());
        let along = (self.end() - start) / self.length();
        let local = self.points.iter().map(|point| (point - start) / along);
        2.0 * local.filter(|z| z.re >= 0.0).map(|z| z.im.abs()).fold(0.0, f64::max)
    }

    /// The distance from the end of one crack to the other crack, by which the lens is still held.
    fn end_gap(&self) -> f64 {
        let distances = self.points.iter().map(|&point| (self.twin(point) - self.end()).norm());
        distances.fold(f64::INFINITY, f64::min)
    }

    fn panel(&self) -> Panel {
        let shown = || self.points.iter().filter(|z| z.re >= 0.5 - 0.6 * self.length());
        let left = shown().map(|z| (z.re, z.im));
        let right = shown().map(|&z| self.twin(z)).map(|z| (z.re, z.im));
        Panel::new(Axis::linear("x"), Axis::linear("y"))
            .title(format!("S = {}", self.offset))
            .equal_scale()
            .series(Series::line(left).label("left crack").color(Color::nth(0)))
            .series(Series::line(right).label("right crack").color(Color::nth(1)))
    }
}

fn ratios(lenses: &[Lens]) -> Panel {
    let closed = lenses.iter().filter(|lens| lens.path.joined.is_some());
    let points = closed.map(|lens| (lens.offset, lens.length() / lens.width()));
    Panel::new(Axis::linear("S"), Axis::linear("length / width"))
        .title("the lenses that close")
        .horizontal(MEASURED_RATIO, "measured")
        .series(Series::line(points).with_markers())
}

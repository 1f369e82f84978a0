//! The shorthands for separate cracks in an infinite plate.

use crate::error::{SolveError, check};
use crate::field::Field;
use crate::report::{Warning, Work};
use crate::solve::GraphTips;
use elastic_core::{Crack, InputError, Load, Material, Piece, Point, Status, Tip, Tolerance};
use plate_graph::{EdgePoint, Graph};
use std::ops::ControlFlow;

/// The results at all tips.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The start and then the end of each crack, in the order given.
    pub tips: Vec<Tip>,
    /// The K that the tolerance is relative to, in stress·√length: the largest, or σ√(πa) for the
    /// largest load component and the longest crack if all are below a thousandth of that.
    pub scale: f64,
    /// Whether every tip's error is within the tolerance.
    pub status: Status,
    /// One for each tip whose faces would overlap.
    pub warnings: Vec<Warning>,
    /// How much work it took.
    pub work: Work,
}

/// K_I, K_II, T, b_I and b_II at every tip of `cracks`, which must not cross or touch.
///
/// Tolerances from 1e-2 to 1e-10 can be reached. The work is shared among rayon's threads, and the
/// result does not depend on their number.
pub fn solve(cracks: &[Crack], load: &Load, tolerance: Tolerance) -> Result<Solution, SolveError> {
    solve_with_progress(cracks, load, tolerance, &mut |_| {})
}

/// [`solve`], which calls `progress` with a rough share of the work done, from 0 to 1.
pub fn solve_with_progress(
    cracks: &[Crack],
    load: &Load,
    tolerance: Tolerance,
    progress: &mut dyn FnMut(f64),
) -> Result<Solution, SolveError> {
    check(cracks, load)?;
    let mut progress = |done| {
        progress(done);
        ControlFlow::Continue(())
    };
    let GraphTips { tips, scale, status, work, .. } =
        crate::solve::tips(&Graph::separate(cracks, load), tolerance, &mut progress)?;
    let closed = tips.iter().filter(|tip| tip.is_closed());
    let warnings =
        closed.map(|tip| Warning::ClosedTip { tip: tip.id, k_i: tip.williams.k_i }).collect();
    Ok(Solution { tips, scale, status, warnings, work })
}

/// The stress at each of `points`, and with a `material` the displacement.
///
/// The mesh is refined toward the points, and keeps the tolerance down to 1e-3 of a length from a
/// crack. Closer points mostly keep it too; the status says whether they did.
pub fn field(
    cracks: &[Crack],
    load: &Load,
    material: Option<Material>,
    points: &[Point],
    tolerance: Tolerance,
) -> Result<Field, SolveError> {
    check(cracks, load)?;
    let graph = Graph { material, ..Graph::separate(cracks, load) };
    Ok(crate::field::field(&graph, points, tolerance, &mut |_| ControlFlow::Continue(()))?.field)
}

/// The jump of the displacement at one place of a crack: that of the left face less that of the
/// right one, looking from the crack's start to its end.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Opening {
    /// The arc length from the crack's start.
    pub s: f64,
    /// The place.
    pub position: Point,
    /// The jump across the crack, a length. A negative one is an overlap of the faces.
    pub normal: f64,
    /// The jump along the crack, toward its end, a length.
    pub slip: f64,
    /// An estimate of the absolute error of both, a length.
    pub error: f64,
}

/// The opening along one crack.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Openings {
    /// One for each arc length asked for.
    pub points: Vec<Opening>,
    /// Whether every error is within the tolerance, relative to the largest opening or to
    /// 2σ·length/E′, that of a lone straight crack, whichever is larger.
    pub status: Status,
}

/// The opening of crack number `crack` at each of `arc_lengths`, measured from its start. At a
/// kink the components are those of the piece before it.
pub fn opening(
    cracks: &[Crack],
    load: &Load,
    material: Material,
    crack: usize,
    arc_lengths: &[f64],
    tolerance: Tolerance,
) -> Result<Openings, SolveError> {
    check(cracks, load)?;
    let own = cracks.get(crack).ok_or(SolveError::NoSuchCrack { crack, count: cracks.len() })?;
    let lengths: Vec<f64> = own.pieces().iter().map(Piece::length).collect();
    let graph = Graph { material: Some(material), ..Graph::separate(cracks, load) };
    let place = |&s: &f64| {
        let (piece, t) = locate(own.pieces(), &lengths, s)?;
        Ok(EdgePoint { edge: graph.courses[crack][piece].edge, t })
    };
    let places = arc_lengths.iter().map(place).collect::<Result<Vec<_>, InputError>>()?;
    let found =
        crate::opening::opening(&graph, &places, tolerance, &mut |_| ControlFlow::Continue(()))?;
    let points = arc_lengths.iter().zip(places).zip(found.points).map(|((&s, place), found)| {
        let (position, jump) =
            (graph.edges[place.edge].piece.point(place.t), found.jump.unwrap_or_default());
        Opening { s, position, normal: jump.im, slip: jump.re, error: found.error }
    });
    Ok(Openings { points: points.collect(), status: found.status })
}

/// The number of the piece and its parameter at the arc length `s`.
fn locate(pieces: &[Piece], lengths: &[f64], s: f64) -> Result<(usize, f64), InputError> {
    let most: f64 = lengths.iter().sum();
    if !(0.0..=most * (1.0 + 1e-12)).contains(&InputError::finite("an arc length", s)?) {
        return Err(InputError::OutOfRange { name: "an arc length", value: s, least: 0.0, most });
    }
    let (mut index, mut rest) = (0, s);
    while index + 1 < pieces.len() && rest > lengths[index] {
        (index, rest) = (index + 1, rest - lengths[index]);
    }
    Ok((index, pieces[index].parameter_at(rest)))
}

//! The opening along a crack, to a tolerance.

use crate::error::{SolveError, check};
use crate::jumps::Jumps;
use crate::lanes::modulus;
use crate::linear::Partition;
use crate::mesh::Sites;
use crate::refine::{Refinement, estimate};
use elastic_core::{Crack, InputError, Load, Material, Piece, Point, Status, Tolerance};
use std::f64::consts::PI;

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
    let places = arc_lengths
        .iter()
        .map(|&s| locate(own.pieces(), &lengths, s))
        .collect::<Result<Vec<_>, _>>()?;
    let unloaded = |(&s, &(piece, t)): (&f64, &(&Piece, f64))| Opening {
        s,
        position: piece.point(t),
        normal: 0.0,
        slip: 0.0,
        error: 0.0,
    };
    let mut points: Vec<Opening> = arc_lengths.iter().zip(&places).map(unloaded).collect();
    let length: f64 = lengths.iter().sum();
    // An integral needs less resolution than the stress beside the crack does.
    let watched = Sites::new(
        places
            .iter()
            .map(|&(piece, t)| piece.point(t) + 1e-3 * length * Point::I * piece.tangent(t)),
    );
    let nominal = 2.0 * load.largest() * length / material.plane_modulus();
    let (mut first, mut status) = (true, Status::Unresolved);
    Refinement { cracks, load, tolerance, watched: Some(&watched), partition: Partition::BySize }
        .run(|stage, cut| {
        let layout = stage.layout_of(cut);
        let jumps = Jumps::new(&layout, &cut.density);
        let factor = 4.0 * PI * stage.load_scale() / material.plane_modulus();
        let (mut scale, mut worst) = (nominal.max(f64::MIN_POSITIVE), 0.0f64);
        for (point, &(piece, t)) in points.iter_mut().zip(&places) {
            let jump = factor * jumps.nearest(stage.slots[crack], piece.start(), piece.advance(t))
                / piece.tangent(t);
            point.error = modulus(jump - Point::new(point.slip, point.normal));
            (point.slip, point.normal) = (jump.re, jump.im);
            (scale, worst) = (scale.max(modulus(jump)), worst.max(point.error));
        }
        for point in &mut points {
            point.error = scale * estimate(point.error / scale, worst / scale);
        }
        status = Status::of(estimate(worst / scale, 0.0), tolerance.get());
        (!std::mem::take(&mut first)).then_some(worst / scale)
    })?;
    Ok(Openings { points, status })
}

/// The piece and its parameter at the arc length `s`.
fn locate<'a>(
    pieces: &'a [Piece],
    lengths: &[f64],
    s: f64,
) -> Result<(&'a Piece, f64), InputError> {
    let most: f64 = lengths.iter().sum();
    if !(0.0..=most * (1.0 + 1e-12)).contains(&InputError::finite("an arc length", s)?) {
        return Err(InputError::OutOfRange { name: "an arc length", value: s, least: 0.0, most });
    }
    let (mut index, mut rest) = (0, s);
    while index + 1 < pieces.len() && rest > lengths[index] {
        (index, rest) = (index + 1, rest - lengths[index]);
    }
    let piece = &pieces[index];
    let (mut low, mut high, mut t) = (0.0, 1.0, (rest / lengths[index]).min(1.0));
    for _ in 0..60 {
        let excess = piece.length_to(t) - rest.min(lengths[index]);
        if excess.abs() <= 1e-14 * lengths[index] {
            break;
        }
        (low, high) = if excess > 0.0 { (low, t) } else { (t, high) };
        let next = t - excess / modulus(piece.velocity(t));
        t = if low < next && next < high { next } else { 0.5 * (low + high) };
    }
    Ok((piece, t))
}

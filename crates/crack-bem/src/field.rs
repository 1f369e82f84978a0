//! Stress and displacement at any points, to a tolerance.

use crate::bodies::Bodies;
use crate::cut::Cut;
use crate::error::{SolveError, check};
use crate::jumps::Jumps;
use crate::lanes::modulus;
use crate::linear::Partition;
use crate::mesh::Sites;
use crate::multipole::Sources;
use crate::refine::{Refinement, estimate};
use crate::solve::Warning;
use crate::stage::Stage;
use elastic_core::{
    Crack, InputError, Load, Material, Piece, Point, Status, Stress, TipId, Tolerance,
};
use rayon::prelude::*;

/// The state of the plate at one point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The stress, with the far field.
    pub stress: Stress,
    /// u_x + iu_y, a length, if a material was given: that of the uncracked plate, which is held
    /// at the origin and does not rotate, plus a disturbance that dies out.
    pub displacement: Option<Point>,
    /// An estimate of the absolute error of each component of the stress.
    pub error: f64,
}

/// The state of the plate at many points.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// One for each point asked for: `None` for a point on a crack, where the field is two-valued.
    pub samples: Vec<Option<Sample>>,
    /// Whether every error is within the tolerance, relative to the largest load component or to
    /// the stress at that point, whichever is larger.
    pub status: Status,
    /// One for each tip whose faces would overlap.
    pub warnings: Vec<Warning>,
}

/// A point this close to a crack, in lengths of the crack, is on it.
const ON_CRACK: f64 = 1e-10;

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
    for point in points {
        InputError::finite("the x of a point", point.re)?;
        InputError::finite("the y of a point", point.im)?;
    }
    let chains: Vec<&[Piece]> = cracks.iter().map(Crack::pieces).collect();
    let bodies = Bodies::new(&chains, &[]);
    let lengths: Vec<f64> = cracks.iter().map(Crack::length).collect();
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    let is_off_cracks = |&index: &usize| {
        let rounding = 4.0 * f64::EPSILON * modulus(points[index]);
        let mut near = bodies.near_point(points[index], ON_CRACK * longest + rounding);
        !near.any(|near| near.distance <= ON_CRACK * lengths[near.crack] + rounding)
    };
    let mut pending: Vec<usize> = (0..points.len()).into_par_iter().filter(is_off_cracks).collect();
    let watched = Sites::new(pending.iter().map(|&index| points[index]));
    let mut samples: Vec<Option<Sample>> = vec![None; points.len()];
    let scale = |sample: &Sample| largest(sample.stress).max(load.largest());
    // The displacement's disturbance is held to the tolerance too, relative to σ·length/E′.
    let stiffness = material.map_or(0.0, |material| material.plane_modulus() / longest);
    let (mut first, mut intensities) = (true, Vec::new());
    Refinement { cracks, load, tolerance, watched: Some(&watched), partition: Partition::BySize }
        .run(|stage, cut| {
        let found =
            sample_all(stage, cut, load, material, pending.par_iter().map(|&index| points[index]));
        intensities.clone_from(&cut.intensities);
        let mut worst: f64 = 0.0;
        for (&index, mut sample) in pending.iter().zip(found) {
            if let Some(old) = samples[index] {
                let shift = sample
                    .displacement
                    .zip(old.displacement)
                    .map_or(0.0, |(new, old)| modulus(new - old));
                let [xx, yy, xy] = [
                    sample.stress.xx - old.stress.xx,
                    sample.stress.yy - old.stress.yy,
                    sample.stress.xy - old.stress.xy,
                ];
                let change = largest(Stress { xx, yy, xy }).max(stiffness * shift)
                    / scale(&sample).max(f64::MIN_POSITIVE);
                sample.error = scale(&sample) * estimate(change, 0.0).max(stage.evaluation_error());
                worst = worst.max(change);
            }
            samples[index] = Some(sample);
        }
        if std::mem::take(&mut first) {
            return None;
        }
        // A point that is well within the tolerance is not summed again.
        pending.retain(|&index| {
            samples[index]
                .is_some_and(|sample| sample.error > 0.1 * tolerance.get() * scale(&sample))
        });
        Some(worst)
    })?;
    let mut worst: f64 = 0.0;
    for (sample, point) in samples
        .iter_mut()
        .zip(points)
        .filter_map(|(sample, point)| sample.as_mut().zip(Some(point)))
    {
        worst = worst.max(sample.error / scale(sample).max(f64::MIN_POSITIVE));
        let uniform =
            material.map(|material| material.uniform_displacement(load.far_field(), *point));
        sample.displacement =
            sample.displacement.zip(uniform).map(|(disturbance, uniform)| disturbance + uniform);
    }
    let error = tolerance.get().max(worst)
        * load.intensity_scale(intensities.iter().copied(), 0.5 * longest);
    let closed = TipId::all(cracks.len()).zip(intensities).filter(|(_, k)| k.re < -error);
    let warnings = closed.map(|(tip, k)| Warning::ClosedTip { tip, k_i: k.re }).collect();
    Ok(Field { samples, status: Status::of(worst, tolerance.get()), warnings })
}

fn largest(stress: Stress) -> f64 {
    stress.xx.abs().max(stress.yy.abs()).max(stress.xy.abs())
}

/// The stress, and the disturbance of the displacement: 2μ·u = (κ + 1)·φ + i·U, where
/// φ = (i/2)·Σ β·ln d is Muskhelishvili's first potential.
fn sample_all(
    stage: &Stage,
    cut: &Cut,
    load: &Load,
    material: Option<Material>,
    points: impl IndexedParallelIterator<Item = Point>,
) -> Vec<Sample> {
    let layout = stage.layout_of(cut);
    let sources = stage.sources(&layout, &cut.density);
    let jumps = Jumps::new(&layout, &cut.density);
    let panels = if material.is_some() { layout.panels.len() } else { 0 };
    let dipoles: Vec<Vec<f64>> =
        (0..panels).into_par_iter().map(|panel| jumps.dipoles(panel)).collect();
    let elastic = material.map(|material| {
        (
            material,
            Sources::new(
                &layout,
                dipoles.iter().map(Vec::as_slice).collect(),
                stage.evaluation_error(),
            ),
        )
    });
    let sample = |point: Point| {
        let sums = sources.at(point, Point::ZERO, None);
        let displacement = elastic.as_ref().map(|(material, dipoles)| {
            let potential = 0.5 * dipoles.at(point, Point::ZERO, None).cauchy;
            Point::I
                * ((material.kolosov() + 1.0) * potential + sums.resultant)
                * stage.load_scale()
                / (2.0 * material.shear_modulus())
        });
        let own = sums.stress();
        let own = Stress::from_parts(
            stage.load_scale() * own.mean(),
            stage.load_scale() * own.deviator(),
        );
        Sample { stress: own + load.far_field(), displacement, error: 0.0 }
    };
    points.map(sample).collect()
}

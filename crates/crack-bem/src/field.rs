//! Stress and displacement at any points, to a tolerance.

use crate::contact::as_held;
use crate::displacement::{Displacement, dipoles, undetermined_regions};
use crate::error::SolveError;
use crate::lanes::modulus;
use crate::mesh::Sites;
use crate::opening::overlaps;
use crate::panel::Source;
use crate::probes::{Probe, probes};
use crate::refine::{Level, Refinement};
use crate::report::Warning;
use crate::scales::{Scales, relative};
use crate::watch::{Progress, Watch};
use elastic_core::{InputError, Point, Status, Stress, Tolerance};
use plate_graph::{EdgePoint, Graph};

/// The state of the plate at one point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The stress, with the far field.
    pub stress: Stress,
    /// u_x + iu_y, a length, if a material was given: that of the uncracked plate, which is held
    /// at the origin and does not rotate, plus a disturbance that dies out. A finite plate has
    /// no mean part, over its outline, in a rigid motion that nothing holds. A loose piece has none.
    pub displacement: Option<Point>,
    /// An estimate of the absolute error of each component of the stress.
    pub error: f64,
}

/// The state of the plate at many points.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// One for each point asked for: `None` for a point on a crack, where the field is two-valued,
    /// at a singular point of a boundary, or outside the plate.
    pub samples: Vec<Option<Sample>>,
    /// Whether every error is within the tolerance, relative to the largest load component or to
    /// the stress at that point, whichever is larger.
    pub status: Status,
    /// One for each tip whose faces would overlap.
    pub warnings: Vec<Warning>,
}

/// The field of a graph.
#[derive(Debug, Clone, PartialEq)]
pub struct GraphField {
    /// The values.
    pub field: Field,
    /// Without contact, one place on each crack whose faces overlap beyond the error.
    pub overlaps: Vec<EdgePoint>,
}

/// A point whose error is below this share of the tolerance is not summed again.
const SETTLED: f64 = 0.1;
/// Points are summed in runs of this many, so that the progress bar's batches are long enough.
const RUN: usize = 32;

/// The stress at each of `points`, which are in the user's frame, and the displacement if the graph
/// has a material.
pub fn field(
    graph: &Graph,
    points: &[Point],
    tolerance: Tolerance,
    progress: Progress,
) -> Result<GraphField, SolveError> {
    for point in points {
        InputError::finite("the x of a point", point.re)?;
        InputError::finite("the y of a point", point.im)?;
    }
    let probes = probes(graph, points).into_iter().enumerate();
    let mut pending: Vec<(usize, Probe)> =
        probes.filter_map(|(index, probe)| Some((index, probe?))).collect();
    let watched = Sites::new(
        pending.iter().filter(|(_, probe)| probe.stress.is_none()).map(|(_, probe)| probe.point),
    );
    let mut samples: Vec<Option<Sample>> = vec![None; points.len()];
    let (mut scales, mut is_first) = (Scales::of(graph, &[]), true);
    let (mut warnings, mut overlapping) = (Vec::new(), Vec::new());
    let scale_of = |sample: &Sample, scales: &Scales| largest(sample.stress).max(scales.stress);
    let refinement = Refinement::new(graph, tolerance, Some(&watched));
    Refinement { is_pointwise: true, ..refinement }.run(Watch::new(progress), |level, watch| {
        scales = Scales::of(graph, &level.density.reactions(graph));
        // The displacement's disturbance is held to the tolerance too, relative to σ·length/E′ or to
        // its own size, which in a slender plate is far larger.
        let nominal = graph
            .material
            .map_or(0.0, |own| scales.stress * scales.length(graph) / own.plane_modulus());
        let found = sample_all(graph, level, &pending, watch)?;
        let sizes = found.iter().filter_map(|sample| sample.displacement).map(modulus);
        let movement =
            if graph.diagonal.is_some() { sizes.fold(nominal, f64::max) } else { nominal };
        let mut worst: f64 = 0.0;
        for (&(index, _), mut sample) in pending.iter().zip(found) {
            if let Some(old) = samples[index] {
                let shift = sample
                    .displacement
                    .zip(old.displacement)
                    .map_or(0.0, |(new, old)| modulus(new - old));
                let scale = scale_of(&sample, &scales);
                let change = largest(combined([(1.0, sample.stress), (-1.0, old.stress)]));
                let change = relative(change, scale).max(relative(shift, movement));
                sample.error = sample.error.max(scale * level.estimate(change, 0.0));
                worst = worst.max(change);
            }
            samples[index] = Some(sample);
        }
        if std::mem::take(&mut is_first) {
            return Ok(None);
        }
        let error = worst.max(tolerance.get());
        let intensities = level.density.intensities(graph);
        let least = -error * scales.intensity(&intensities);
        let closed = graph.tips.iter().zip(intensities).filter(|(_, k)| k.re < least);
        warnings = closed.map(|(tip, k)| Warning::ClosedTip { tip: tip.id, k_i: k.re }).collect();
        overlapping = overlaps(graph, &level.density, error);
        pending.retain(|&(index, _)| {
            samples[index]
                .is_some_and(|own| own.error > SETTLED * tolerance.get() * scale_of(&own, &scales))
        });
        Ok(Some(worst))
    })?;
    let mut worst: f64 = 0.0;
    for (sample, point) in
        samples.iter_mut().zip(points).filter_map(|(own, point)| own.as_mut().zip(Some(point)))
    {
        worst = worst.max(relative(sample.error, scale_of(sample, &scales)));
        let uniform =
            graph.material.map(|material| material.uniform_displacement(graph.far_field, *point));
        sample.displacement =
            sample.displacement.zip(uniform).map(|(disturbance, uniform)| disturbance + uniform);
    }
    let field = Field { samples, status: Status::of(worst, tolerance.get()), warnings };
    Ok(GraphField { field, overlaps: overlapping })
}

fn largest(stress: Stress) -> f64 {
    stress.xx.abs().max(stress.yy.abs()).max(stress.xy.abs())
}

fn combined<const N: usize>(parts: [(f64, Stress); N]) -> Stress {
    let scaled = parts.map(|(factor, own)| Stress {
        xx: factor * own.xx,
        yy: factor * own.yy,
        xy: factor * own.xy,
    });
    scaled.into_iter().fold(Stress::default(), |sum, part| sum + part)
}

/// The stress and the disturbance of the displacement. The error is that of extrapolating to a wall.
fn sample_all(
    graph: &Graph,
    level: &Level,
    probes: &[(usize, Probe)],
    watch: &mut Watch,
) -> Result<Vec<Sample>, SolveError> {
    let (density, error) = (&level.density, level.accuracy.evaluation());
    let [jumps, forces] =
        [Source::Jump, Source::Force].map(|source| density.sources(graph, source, error));
    let dipoles = if graph.material.is_some() { dipoles(density) } else { Vec::new() };
    let held = as_held(graph, density);
    let undetermined = undetermined_regions(&held);
    let displacement = graph
        .material
        .map(|material| Displacement::new(&held, material, (density, &dipoles), error));
    let sample = |&(_, probe): &(usize, Probe)| {
        let at = |point: Point| {
            let sums = jumps.at(point, Point::ZERO, None) + forces.at(point, Point::ZERO, None);
            let displacement = displacement
                .as_ref()
                .filter(|_| !undetermined[probe.region])
                .map(|own| own.at(point, &sums));
            Sample { stress: sums.stress() + graph.far_field, displacement, error: 0.0 }
        };
        let Some(step) = probe.inward else { return at(probe.point) };
        let [first, second, third] = [1.0, 2.0, 3.0].map(|steps| at(probe.point + steps * step));
        let moves = first.displacement.zip(second.displacement).zip(third.displacement);
        let displacement = moves.map(|((first, second), third)| 3.0 * (first - second) + third);
        if let Some(stress) = probe.stress {
            return Sample { stress, displacement, error: 0.0 };
        }
        // The third difference is taken to be to the second as that is to the first.
        let slope = largest(combined([(1.0, first.stress), (-1.0, second.stress)]));
        let bend =
            largest(combined([(1.0, first.stress), (-2.0, second.stress), (1.0, third.stress)]));
        Sample {
            stress: combined([(3.0, first.stress), (-3.0, second.stress), (1.0, third.stress)]),
            displacement,
            error: bend * relative(3.0 * bend, slope).min(1.0),
        }
    };
    let runs: Vec<&[(usize, Probe)]> = probes.chunks(RUN).collect();
    Ok(watch.map(0.9, &runs, || (), |(), run| Ok(Vec::from_iter(run.iter().map(sample))))?.concat())
}

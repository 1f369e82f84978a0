//! The stress and the displacement anywhere in a plate.

use super::{Plate, PlateWarning};
use crate::{Error, FieldWarning, InputError, Point, Sample, Status, Tolerance};
use crack_bem::on_graph;

/// The result of [`Plate::field`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PlateField {
    /// One for each point. It is `None` outside the plate, on a crack, and where the stress is
    /// infinite: at a point force, a re-entrant corner or the end of a support. Its displacement is
    /// `None` without a material, and on a loose piece that is free to move.
    pub samples: Vec<Option<Sample>>,
    /// Whether every error is within the tolerance, relative to the largest load or to the stress
    /// at that point, whichever is larger.
    pub status: Status,
    /// What casts doubt on the result.
    pub warnings: Vec<PlateWarning>,
}

/// The solver takes this many points at a time. It needs a few hundred bytes for each, against the
/// 56 of a result, and summing the field at so many costs more than solving again.
const BATCH: usize = 1 << 20;

impl Plate {
    /// The stress at each of `points`, and the displacement if the plate has a material.
    ///
    /// The tolerance holds down to 1e-3 of a length from a crack or from a point of infinite
    /// stress. Closer points mostly keep it too, and the status says whether they did.
    pub fn field(&self, points: &[Point], tolerance: Tolerance) -> Result<PlateField, Error> {
        for point in points {
            InputError::finite("the x of a point", point.re)?;
            InputError::finite("the y of a point", point.im)?;
        }
        let mut samples = Vec::with_capacity(points.len());
        let (mut status, mut warnings) = (Status::Converged, Vec::new());
        for batch in points.chunks(BATCH) {
            let [before, own] =
                [samples.len(), batch.len()].map(|n| n as f64 / points.len() as f64);
            let mut progress = |done: f64| self.progress(before + own * done);
            let found = on_graph::field(&self.graph, batch, tolerance, &mut progress)?;
            let closed = found.field.warnings.iter().filter_map(|warning| match *warning {
                FieldWarning::ClosedTip { tip, k_i, .. } => Some((tip, k_i)),
                _ => None,
            });
            warnings = self.overlap_warnings(closed, &found.overlaps);
            status = if status == Status::Converged { found.field.status } else { status };
            samples.extend(found.field.samples);
        }
        if self.graph.material.is_some() {
            let is_free =
                |sample: &Option<Sample>| sample.is_some_and(|s| s.displacement.is_none());
            let free = points.iter().zip(&samples).filter(|(_, sample)| is_free(sample));
            warnings.extend(PlateWarning::undetermined(free.map(|(&point, _)| point)));
        }
        Ok(PlateField { samples, status, warnings })
    }
}

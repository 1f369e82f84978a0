//! The solved field: its tips, its potentials and its stress.

use crate::SolveError;
use crate::series::{Series, coordinate};
use elastic_core::{Load, Point, Potentials, Status, Stress, Tip, TipFrame, TipId, Williams};

/// The field of a set of straight cracks.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Every tip, in the order of [`TipId::index`].
    pub tips: Vec<Tip>,
    /// Whether the tolerance was reached.
    pub status: Status,
    /// The number of terms in the longest of the cracks' series.
    pub terms: usize,
    series: Vec<Series>,
    load: Load,
}

/// The factors of one power of r in the stress ahead of a tip: see [`Solution::williams_term`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct WilliamsTerm {
    /// The factor in σyy, in stress·length^(1/2 − power).
    pub mode_i: f64,
    /// The factor in σxy, in the same unit.
    pub mode_ii: f64,
}

impl Solution {
    pub(crate) fn new(
        series: Vec<Series>,
        load: Load,
        error: f64,
        status: Status,
    ) -> Result<Self, SolveError> {
        let terms = series.iter().map(|one| one.coefficients.len()).max().unwrap_or(0);
        let mut solution = Self { tips: Vec::new(), status, terms, series, load };
        let tips = TipId::all(solution.series.len()).map(|id| solution.tip(id, error));
        solution.tips = tips.collect::<Option<_>>().ok_or(SolveError::TooClose)?;
        Ok(solution)
    }

    /// The stress at `point`, far field included, or `None` on a crack.
    pub fn stress(&self, point: Point) -> Option<Stress> {
        Some(disturbance(self.series.iter(), point)? + self.load.far_field())
    }

    /// The potentials, in the plate's axes, of the stress that the cracks add to the far field.
    /// `None` on a crack.
    pub fn potentials(&self, point: Point) -> Option<Potentials> {
        let mut sum = Potentials::default();
        for Series { slit, coefficients } in &self.series {
            let local = slit.locate(point)?.potentials(coefficients);
            sum.phi += local.phi;
            sum.phi_prime += local.phi_prime / slit.half();
        }
        // Ω depends on the axes. It is whatever the deviator needs beyond the part of Φ.
        let deviator = disturbance(self.series.iter(), point)?.deviator();
        sum.omega = sum.stress(point.im).deviator() - deviator;
        Some(sum)
    }

    /// The factors of r^`power`/√(2πr) in σyy and σxy at the distance r ahead of a tip, in its
    /// frame. Power 0 gives K and power 1 gives b. Each further power loses about `terms`² in
    /// accuracy. `None` if there is no such tip, or if the term overflows.
    pub fn williams_term(&self, tip: TipId, power: u8) -> Option<WilliamsTerm> {
        let term = self.series.get(tip.crack)?.williams_term(tip.end, power);
        // Subtracting from zero gives a plain zero where negation would give −0.
        term.is_finite().then_some(WilliamsTerm { mode_i: term.re, mode_ii: 0.0 - term.im })
    }

    fn tip(&self, id: TipId, error: f64) -> Option<Tip> {
        let (slit, x) = (&self.series[id.crack].slit, coordinate(id.end));
        let frame =
            TipFrame { origin: slit.point(x), direction: x * slit.half() / slit.half().norm() };
        let others = self.series.iter().enumerate().filter(|(i, _)| *i != id.crack);
        let around = disturbance(others.map(|(_, one)| one), frame.origin)? + self.load.far_field();
        let around = around.in_axes(frame.direction);
        let t = around.xx - around.yy - self.load.pressure;
        let (k, b) = (self.williams_term(id, 0)?, self.williams_term(id, 1)?);
        let williams = Williams::new(k.mode_i, k.mode_ii, t, b.mode_i, b.mode_ii);
        Some(Tip::new(id, frame, williams, error))
    }
}

fn disturbance<'a>(mut series: impl Iterator<Item = &'a Series>, point: Point) -> Option<Stress> {
    series.try_fold(Stress::default(), |sum, one| {
        Some(sum + one.slit.stress(&one.coefficients, point)?)
    })
}

//! The entries that one solve of the tips answers: `[[tip]]`, `tip_table`, `[[reaction]]` and
//! `[[zone]]`.

use super::case::Case;
use super::comparison::{Comparison, ESTIMATE_FACTOR, Worst, given};
use super::format::{TipEntry, ZoneEntry, support};
use super::posed::Posed;
use super::sweep::tolerances;
use crate::{Check, Result};
use elastic_core::{Load, Piece, Point, Status, Tolerance, Williams};
use enpassant::{FaceZone, KinkAngles, PlateTips, Reaction};
use std::f64::consts::PI;

/// T and b may be off by so many tolerances, in the units of [`Run::units`].
pub(crate) const T_AND_B_FACTORS: [f64; 2] = [1e2, 1e4];
/// The series meets the bounds on T and b of a tolerance that is this much finer.
const SERIES_GAIN: f64 = 1e-2;

/// A solver that gives Williams coefficients.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Solver {
    Series,
    Elements,
}

/// What a solver found at one tip.
pub(crate) struct Found {
    pub(crate) williams: Williams,
    /// The estimated error of K.
    error: f64,
    /// That of T. The series gives none.
    t_error: Option<f64>,
    kink: Option<KinkAngles>,
}

/// One run of a solver.
pub(crate) struct Run {
    solver: Solver,
    pub(crate) tips: Vec<Found>,
    reactions: Vec<Reaction>,
    zones: Vec<FaceZone>,
    pub(crate) status: Status,
}

impl Solver {
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Series => "exact-pair",
            Self::Elements => "crack-bem",
        }
    }

    /// The solvers that take this problem.
    pub(crate) fn all_for(posed: &Posed) -> Vec<Self> {
        let cracks = &posed.setup.cracks;
        let straight = cracks.iter().all(|crack| matches!(crack.pieces(), [Piece::Segment { .. }]));
        let fits = posed.is_plain() && straight && cracks.len() <= exact_pair::MAX_CRACKS;
        fits.then_some(Self::Series).into_iter().chain([Self::Elements]).collect()
    }

    pub(crate) fn run(self, posed: &Posed, tolerance: f64) -> Result<Run> {
        let tolerance = Tolerance::new(tolerance)?;
        if self == Self::Elements {
            return Ok(Run::of(posed.plate.tips(tolerance)?));
        }
        let solution = posed.solve_by_series(tolerance)?;
        let tips = solution.tips.iter().map(|tip| {
            let (williams, error) = (tip.williams, tip.error);
            Found { williams, error, t_error: None, kink: KinkAngles::of(tip) }
        });
        let (reactions, zones) = (Vec::new(), Vec::new());
        Ok(Run { solver: self, tips: tips.collect(), reactions, zones, status: solution.status })
    }
}

impl Run {
    pub(crate) fn of(result: PlateTips) -> Self {
        let PlateTips { tips, reactions, zones, status, .. } = result;
        let tips = tips.iter().map(|tip| Found {
            williams: tip.williams,
            error: tip.error,
            t_error: Some(tip.t_error),
            kink: tip.kink,
        });
        Self { solver: Solver::Elements, tips: tips.collect(), reactions, zones, status }
    }

    pub(super) fn forces(&self) -> Vec<Point> {
        self.reactions.iter().map(|reaction| reaction.force).collect()
    }

    /// What the tolerance is relative to: the largest K.
    pub(crate) fn scale(&self, posed: &Posed) -> f64 {
        let intensities =
            self.tips.iter().map(|tip| Point::new(tip.williams.k_i, tip.williams.k_ii));
        let load = Load::tension(posed.stress_scale(&self.forces()));
        load.intensity_scale(intensities, 0.5 * posed.longest_crack())
    }

    /// The natural units of T and b at the tip at `index`: K/√(πc) and K/c, for the `scale` K and
    /// the half-length c of the tip's own smooth piece.
    pub(crate) fn units(posed: &Posed, scale: f64, index: usize) -> [f64; 2] {
        let half = 0.5 * posed.piece_length(index);
        [scale / (PI * half).sqrt(), scale / half]
    }

    fn describe(&self, name: &str, entry: &TipEntry) -> String {
        format!("{name} at {} by {}", entry.id(), self.solver.name())
    }

    /// Every K that the case gives, beside this run's.
    pub(crate) fn intensities(&self, case: &Case) -> Result<Vec<Comparison>> {
        let (mut comparisons, scale) = (Vec::new(), self.scale(&case.posed));
        for entry in &case.expected.tip {
            let Found { williams, error, .. } = self.tips[case.posed.tip_index(entry.id())?];
            let (uncertainty, estimate) = (entry.tolerance.get(), error);
            for (name, expected, found) in
                [("k_i", entry.k_i, williams.k_i), ("k_ii", entry.k_ii, williams.k_ii)]
            {
                comparisons.extend(expected.map(|expected| {
                    let what = self.describe(name, entry);
                    Comparison { what, found, expected, uncertainty, estimate, scale }
                }));
            }
        }
        Ok(comparisons)
    }

    /// Every reaction that the case gives, beside this run's.
    fn reactions(&self, case: &Case) -> Result<Vec<Comparison>> {
        let (mut comparisons, scale) = (Vec::new(), case.posed.force_scale(&self.forces()));
        for entry in &case.expected.reaction {
            let (support, index) = support(entry.edge, entry.hole, &case.posed.plate)?;
            let Reaction { force, error: estimate, .. } = self.reactions[index];
            let uncertainty = entry.tolerance.get();
            let quantities = [("f_x", entry.f_x, force.re), ("f_y", entry.f_y, force.im)];
            for (name, expected, found) in given("reaction", quantities)? {
                let what = format!("{name} of {support}");
                comparisons.push(Comparison {
                    what,
                    found,
                    expected,
                    uncertainty,
                    estimate,
                    scale,
                });
            }
        }
        Ok(comparisons)
    }

    /// Checks of T against its own estimate.
    fn check_t_estimates(&self, case: &Case, tolerance: f64, worst: &mut Worst) -> Result<()> {
        for entry in &case.expected.tip {
            let tip = &self.tips[case.posed.tip_index(entry.id())?];
            if let Some((expected, estimate)) = entry.t.zip(tip.t_error) {
                let what = format!("{} at tol {tolerance:e}", self.describe("t", entry));
                let room = entry.tolerance.get() + ESTIMATE_FACTOR * estimate;
                worst.add("t_error", Check::near(what, tip.williams.t, expected, room));
            }
        }
        Ok(())
    }

    /// Checks of T, b and the kinks, on which the tolerance has no direct hold.
    fn check_the_rest(&self, case: &Case, tolerance: f64, worst: &mut Worst) -> Result<()> {
        let gain = if self.solver == Solver::Series { SERIES_GAIN } else { 1.0 };
        let scale = self.scale(&case.posed);
        for entry in &case.expected.tip {
            let index = case.posed.tip_index(entry.id())?;
            let (Found { williams, kink, .. }, units) =
                (&self.tips[index], Self::units(&case.posed, scale, index));
            let [t, b] = [0, 1].map(|i| gain * tolerance * T_AND_B_FACTORS[i] * units[i]);
            let of_kink = |pick: fn(KinkAngles) -> f64| Some((kink.map_or(f64::NAN, pick), 0.0));
            let quantities = [
                ("k_i", entry.k_i, None),
                ("k_ii", entry.k_ii, None),
                ("t", entry.t, Some((williams.t, t))),
                ("b_i", entry.b_i, Some((williams.b_i, b))),
                ("b_ii", entry.b_ii, Some((williams.b_ii, b))),
                ("kink", entry.kink, of_kink(|angles| angles.local_symmetry)),
                ("kink_hoop", entry.kink_hoop, of_kink(|angles| angles.hoop_stress)),
                ("kink_energy", entry.kink_energy, of_kink(|angles| angles.energy_release)),
                ("k_kink", entry.k_kink, of_kink(|angles| angles.k_kink)),
            ];
            for (name, expected, found) in given("tip", quantities)? {
                if let Some((found, room)) = found {
                    let (what, room) = (self.describe(name, entry), entry.tolerance.get() + room);
                    worst.add(name, Check::near(what, found, expected, room));
                }
            }
        }
        for entry in &case.expected.zone {
            self.check_zone(&case.posed, entry, tolerance, worst)?;
        }
        Ok(())
    }

    /// Checks the ends of the zone that shares most with the entry's, among those of its state.
    /// K is stationary in the place of such an end, so that place is known to the tolerance's root.
    fn check_zone(
        &self,
        posed: &Posed,
        entry: &ZoneEntry,
        tolerance: f64,
        worst: &mut Worst,
    ) -> Result<()> {
        let (crack, state) = (posed.crack(entry.crack)?, entry.state.into());
        let shared = |zone: &&FaceZone| zone.to.min(entry.to) - zone.from.max(entry.from);
        let alike = self.zones.iter().filter(|zone| (zone.crack, zone.state) == (crack, state));
        let zone = alike.max_by(|a, b| shared(a).total_cmp(&shared(b)));
        let [from, to] = zone.map_or([f64::NAN; 2], |zone| [zone.from, zone.to]);
        let room = entry.tolerance.get() + tolerance.sqrt() * posed.graph.crack_lengths[crack];
        for (name, found, expected) in [("from", from, entry.from), ("to", to, entry.to)] {
            let what = format!("{name} of a zone in the state {state:?} on crack {crack}");
            worst.add("zone", Check::near(what, found, expected, room));
        }
        Ok(())
    }
}

/// Every solver that takes the problem, at every tolerance.
pub(super) fn checks(case: &Case) -> Result<Vec<Check>> {
    let (Case { posed, expected }, mut checks) = (case, Vec::new());
    if expected.tip.is_empty() && expected.reaction.is_empty() && expected.zone.is_empty() {
        return Ok(checks);
    }
    for solver in Solver::all_for(posed) {
        let (mut worst, mut last) = (Worst::default(), None);
        for tolerance in tolerances(posed) {
            let run = solver.run(posed, tolerance)?;
            if run.status != Status::Converged {
                // The series has no promise to resolve cracks that nearly touch. The elements do.
                if solver == Solver::Elements {
                    worst.add("status", Check::unresolved(solver.name(), tolerance));
                }
                last = None;
                break;
            }
            worst.compare("k", run.intensities(case)?, tolerance);
            worst.compare("reaction", run.reactions(case)?, tolerance);
            run.check_t_estimates(case, tolerance, &mut worst)?;
            last = Some((run, tolerance));
        }
        if let Some((run, tolerance)) = last {
            run.check_the_rest(case, tolerance, &mut worst)?;
        }
        checks.extend(worst.checks());
    }
    Ok(checks)
}

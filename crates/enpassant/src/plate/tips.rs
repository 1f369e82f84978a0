//! The field near every tip of a plate, the reactions of its supports, and its zones of contact.

use super::{Plate, PlateWarning, TipName};
use crate::tips::{best_series, distance_apart, quick_series};
use crate::{
    Entry, Error, FaceState, KinkAngles, Notice, Pair, Point, SolveError, Status, Tip, TipFrame,
    TipId, Tips, Tolerance, Williams,
};
use crack_bem::on_graph::{self, GraphTips};
use plate_graph::EdgePoint;
use std::collections::HashSet;
use std::f64::consts::PI;

/// The field near one tip of a [`Plate`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PlateTip {
    /// Which tip this is.
    pub id: TipId,
    /// Its position and direction.
    pub frame: TipFrame,
    /// K_I, K_II, T, b_I and b_II in that frame.
    pub williams: Williams,
    /// An estimate of the absolute error of K_I and K_II, in stress·√length.
    pub error: f64,
    /// An estimate of the absolute error of T, a stress.
    pub t_error: f64,
    /// How it would start to grow, or `None` if it is closed. Without contact, a tip is closed if
    /// its K_I is negative beyond its error. With contact, it is closed if no kink opens it.
    pub kink: Option<KinkAngles>,
}

impl PlateTip {
    /// The K by which it is ranked: K_I, or on a plate with contact the K_I just after its kink.
    pub(crate) fn ranking_k(&self, has_contact: bool) -> f64 {
        if has_contact { self.kink.map_or(0.0, |kink| kink.k_kink) } else { self.williams.k_i }
    }
}

/// The force on the plate from one entry that prescribes a displacement.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Reaction {
    /// The edge or the hole.
    pub support: Entry,
    /// f_x + if_y, per unit thickness.
    pub force: Point,
    /// An estimate of the absolute error of both components.
    pub error: f64,
}

/// A stretch of a crack over which the faces are open, slipping or stuck.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FaceZone {
    /// The number of the crack.
    pub crack: usize,
    /// The arc length at which the zone begins, as in [`Plate::span`].
    pub from: f64,
    /// The greater arc length at which it ends.
    pub to: f64,
    /// The state of the faces.
    pub state: FaceState,
}

/// The result of [`Plate::tips`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PlateTips {
    /// The tips, by crack and then by end. An end that lies on something is left out.
    pub tips: Vec<PlateTip>,
    /// One for each of [`Plate::supports`].
    pub reactions: Vec<Reaction>,
    /// The zones along the cracks that have contact, by crack and then by arc length.
    pub zones: Vec<FaceZone>,
    /// Whether the tolerance was reached.
    pub status: Status,
    /// What casts doubt on the result.
    pub warnings: Vec<PlateWarning>,
}

/// The tolerance of a solve that only has to be drawn, or to show where faces overlap.
pub(crate) fn sketch_tolerance() -> Tolerance {
    Tolerance::new(1e-3).expect("it is between 0 and 1")
}

impl Plate {
    /// K_I, K_II, T, b and the kink angles of every tip. The tolerance is relative to the largest K.
    pub fn tips(&self, tolerance: Tolerance) -> Result<PlateTips, Error> {
        let pair = self.pair.as_ref().filter(|_| !self.has_contact());
        let load = &self.setup.load;
        if let Some(pair) = pair
            && let Some(exact) = quick_series(pair, load, tolerance)
        {
            return self.of_series(pair, &exact);
        }
        let found = self.solve_tips(tolerance)?;
        if let Some(pair) = pair.filter(|_| found.status != Status::Converged)
            && let Some(exact) = best_series(pair, load, tolerance, &found.tips)
        {
            return self.of_series(pair, &exact);
        }
        let forces = found.reactions.iter().zip(&found.reaction_errors);
        let reactions = self.supports().into_iter().zip(forces);
        Ok(PlateTips {
            reactions: reactions
                .map(|(support, (&force, &error))| Reaction { support, force, error })
                .collect(),
            zones: self.zones(&found),
            ..self.described(&found.tips, &found.t_errors, &found.overlaps, found.status)
        })
    }

    /// The entries that prescribe a displacement, in the order of their reactions: the edges, and
    /// then the holes.
    pub fn supports(&self) -> Vec<Entry> {
        self.setup.supports()
    }

    fn solve_tips(&self, tolerance: Tolerance) -> Result<GraphTips, SolveError> {
        on_graph::tips(&self.graph, tolerance, &mut |done| self.progress(done))
    }

    /// A rough solve, which shows where the faces touch or overlap.
    pub(crate) fn sketch(&self) -> Result<GraphTips, SolveError> {
        self.solve_tips(sketch_tolerance())
    }

    fn of_series(&self, pair: &Pair, exact: &Tips) -> Result<PlateTips, Error> {
        // T is a stress that the other crack makes at the tip. An error δK of that crack's series
        // changes it by at most about δK/√(πd) at the distance d.
        let reach = distance_apart(pair).min(1.0) * pair.half_length();
        let t_errors = Vec::from_iter(exact.tips.iter().map(|tip| tip.error / (PI * reach).sqrt()));
        // The series knows only its tips, and faces may overlap between them.
        let overlaps = match self.sketch() {
            Err(SolveError::Cancelled) => return Err(SolveError::Cancelled.into()),
            sketch => sketch.map(|sketch| sketch.overlaps).unwrap_or_default(),
        };
        Ok(self.described(&exact.tips, &t_errors, &overlaps, exact.status))
    }

    /// The tips with their kinks and warnings, but no reactions or zones.
    fn described(
        &self,
        found: &[Tip],
        t_errors: &[f64],
        overlaps: &[EdgePoint],
        status: Status,
    ) -> PlateTips {
        let describe = |(tip, &t_error): (&Tip, &f64)| {
            let kink = match self.setup.friction_of(tip.id.crack) {
                Some(_) => KinkAngles::with_contact(tip),
                None => KinkAngles::of(tip),
            };
            let Tip { id, frame, williams, error, .. } = *tip;
            PlateTip { id, frame, williams, error, t_error, kink }
        };
        let tips: Vec<PlateTip> = found.iter().zip(t_errors).map(describe).collect();
        let closed = found.iter().filter(|tip| tip.is_closed());
        let mut warnings =
            self.overlap_warnings(closed.map(|tip| (tip.id, tip.williams.k_i)), overlaps);
        warnings.extend(self.leader_warning(&tips));
        PlateTips { tips, reactions: Vec::new(), zones: Vec::new(), status, warnings }
    }

    /// One warning of the `closed` tips, each with its K_I, and one of the `overlaps` on cracks
    /// that have no such tip.
    pub(crate) fn overlap_warnings(
        &self,
        closed: impl Iterator<Item = (TipId, f64)>,
        overlaps: &[EdgePoint],
    ) -> Vec<PlateWarning> {
        let closed = closed.filter(|(tip, _)| self.setup.friction_of(tip.crack).is_none());
        let tips = Vec::from_iter(closed.map(|(tip, k_i)| (self.tip_name(tip), k_i)));
        let named: HashSet<usize> = tips.iter().map(|(tip, _)| tip.crack.number).collect();
        let unnamed = |&place: &EdgePoint| {
            let (crack, _) = self.graph.length_at(place)?;
            (!named.contains(&crack)).then(|| (self.crack_name(crack), self.position(place)))
        };
        let places = Vec::from_iter(overlaps.iter().filter_map(unnamed));
        let closed = (!tips.is_empty()).then_some(PlateWarning::ClosedTips { tips });
        let overlap = (!places.is_empty()).then_some(PlateWarning::Overlap { places });
        closed.into_iter().chain(overlap).collect()
    }

    fn leader_warning(&self, tips: &[PlateTip]) -> Option<PlateWarning> {
        let has_contact = self.has_contact();
        let k = |tip: &&PlateTip| tip.ranking_k(has_contact);
        let leader =
            tips.iter().filter(|tip| tip.kink.is_some()).max_by(|a, b| k(a).total_cmp(&k(b)))?;
        let names_it = |notice: &Notice| matches!(notice, Notice::NearTips { tips, .. } if tips.contains(&leader.id));
        let is_near = self.notices().iter().any(names_it);
        is_near.then(|| PlateWarning::NearTipLeads { tip: self.tip_name(leader.id) })
    }

    pub(crate) fn tip_name(&self, tip: TipId) -> TipName {
        TipName { crack: self.crack_name(tip.crack), end: tip.end }
    }

    /// The solver's zones, which lie on single edges, joined along each crack.
    pub(crate) fn zones(&self, found: &GraphTips) -> Vec<FaceZone> {
        let mut on_edges = vec![Vec::new(); self.graph.edges.len()];
        found.zones.iter().for_each(|zone| on_edges[zone.edge].push(zone));
        let mut zones: Vec<FaceZone> = Vec::new();
        for (crack, legs) in self.graph.courses.iter().enumerate() {
            for leg in legs {
                let piece = &self.graph.edges[leg.edge].piece;
                let ends = if leg.reversed { [leg.to, leg.from] } else { [leg.from, leg.to] };
                let length_at = |t: f64| {
                    let share = piece.length_to(t) / piece.length();
                    (1.0 - share) * ends[0] + share * ends[1]
                };
                zones.extend(on_edges[leg.edge].iter().map(|zone| {
                    let [a, b] = [zone.from, zone.to].map(length_at);
                    FaceZone { crack, from: a.min(b), to: a.max(b), state: zone.state }
                }));
            }
        }
        zones.sort_by(|a, b| a.crack.cmp(&b.crack).then(a.from.total_cmp(&b.from)));
        zones.dedup_by(|next, kept| {
            let continues =
                (next.crack, next.state) == (kept.crack, kept.state) && next.from <= kept.to;
            kept.to = if continues { next.to } else { kept.to };
            continues
        });
        zones
    }
}

//! The error that contact adds to a solution, panel by panel, and the refinement that would mend it.
//!
//! The error in a K is the energy between the error of the solution and that of the tip's weight
//! function. On a panel of length h and order p, the first is about its last terms t. The weight
//! function of a tip at the distance R is 1/√R, and of that a rough panel misses √(h/R)/p. So
//!
//! error ≈ t·√h/(p·R),
//!
//! which falls by ρ⁻ᵖ if the rough point lies on the panel's Bernstein ellipse ρ. The stress at a
//! watched point errs in the same way, and beside the panel by t/h as well.

use super::bearing::{Bearing, Readings};
use super::grading::{Focus, Plan, Raise, is_too_near, near, reach};
use super::law::Law;
use super::nodes::{friction, tangent};
use super::rough::{Rough, rough_points};
use super::{JUMP_PER_K, Task, crack_of};
use crate::basis::{Basis, decay_rate, pair};
use crate::density::Density;
use crate::lanes::modulus;
use crate::mesh::Sites;
use crate::panel::{Node, Panel, Source};
use crate::scales::Scales;
use elastic_core::Point;
use rayon::prelude::*;
use std::collections::BTreeSet;

/// Measured: the factors of the estimates for a plain panel, for the K of a tip panel from its own
/// terms, for the stress beside a panel, and for the jump at a corner.
const PLAIN: f64 = 1.0;
const AT_TIP: f64 = 4.0;
const BESIDE: f64 = 3.0;
const AT_VERTEX: f64 = 2.0;
/// Measured: how rough the weight function of the discrete K is on the panel next to the tip's.
const NEXT_TO_TIP: f64 = 0.2;
/// The errors of like corners add up. One stands for at most this many.
const MOST_ALIKE: f64 = 10.0;
/// A panel is refined from the first share of the planned error on, so as to reach the second.
const REFINED_FROM: f64 = 0.5;
const AIM: f64 = 0.3;
/// No new mesh is made for less than this many times the planned error. The result then says so.
const TOLERATED: f64 = 2.0;
/// A change of state is graded no finer than this share of the length within which it is known.
const SHARE_OF_BRACKET: f64 = 0.5;
/// No panel is made shorter than these shares of its crack: for K, and for a point beside it.
const SHORTEST: f64 = 1e-11;
const SHORTEST_BESIDE: f64 = 1e-5;
/// A panel that would need more terms is halved instead.
const MANY_TERMS: usize = 18;
/// The advice for the next solve lets a focus grow by at most this factor.
const GROWTH: f64 = 4.0;
/// The rounds of the search for the deepest breach between nodes.
const SEARCH_ROUNDS: usize = 10;

/// What one panel asks for.
#[derive(Debug, Default)]
struct Findings {
    /// Its error over the planned one: all of it, and what reaches beyond its own neighbourhood.
    excess: f64,
    spreading: f64,
    /// For each rough point too near: its number, the size that would do, and whether it is needed.
    sizes: Vec<(usize, f64, bool)>,
    focus: Option<Focus>,
    raise: Option<Raise>,
}

/// What a solution says about its mesh.
pub(super) struct Verdict {
    /// The estimated error over the planned one, without what stays beside its panel.
    pub excess: f64,
    /// The plan of a better mesh, if one is needed and can be had.
    pub better: Option<Plan>,
    pub advice: Plan,
    /// The corners where faces touch and move.
    pub corners: Vec<Point>,
}

struct Survey<'a> {
    task: &'a Task<'a>,
    density: &'a Density,
    rough: &'a [Rough],
    sites: Sites<usize>,
    tips: Sites,
    /// The inner ends of the tip panels.
    behind_tips: BTreeSet<Node>,
    /// The errors that are planned, of K and of the stress.
    intensity: f64,
    stress: f64,
    /// The size of the problem.
    length: f64,
}

/// Judges a solution on the mesh of a `plan`. A focus whose rough point has gone is dropped if the
/// mesh `may_coarsen`.
pub(super) fn survey(
    task: &Task,
    density: &Density,
    bearing: &Bearing,
    plan: &Plan,
    may_coarsen: bool,
) -> Verdict {
    let (graph, panels) = (task.graph, &density.panels[density.panels_of(Source::Jump)]);
    let rough = rough_points(graph, panels, bearing);
    let at_tips = panels.iter().filter(|panel| panel.basis == Basis::Tip);
    let scales = Scales::of(graph, &density.reactions(graph));
    let survey = Survey {
        task,
        density,
        rough: &rough,
        sites: Sites::with(rough.iter().map(|own| own.point).zip(0..)),
        tips: super::tips(panels),
        behind_tips: at_tips.map(|panel| panel.nodes[1]).collect(),
        intensity: task.accuracy.error * task.scale(density),
        stress: task.accuracy.error * scales.stress,
        length: scales.length(graph),
    };
    let all = bearing.panels[..panels.len()].par_iter().enumerate().with_min_len(128);
    let findings: Vec<Findings> =
        all.map(|(index, readings)| survey.panel(index, readings)).collect();
    verdict(&findings, &rough, plan, may_coarsen)
}

fn verdict(findings: &[Findings], rough: &[Rough], plan: &Plan, may_coarsen: bool) -> Verdict {
    let mut sizes = vec![(f64::INFINITY, false); rough.len()];
    for &(point, size, is_needed) in findings.iter().flat_map(|own| &own.sizes) {
        sizes[point] = (sizes[point].0.min(size), sizes[point].1 || is_needed);
    }
    let old = Sites::with(plan.following.iter().map(|&focus| (focus.point, focus)));
    let (mut better, mut advice) =
        (Plan { following: Vec::new(), ..plan.clone() }, Plan::default());
    for (&Rough { point, rate, .. }, (size, is_needed)) in rough.iter().zip(sizes) {
        let alike = old.around(point).take(3).find(|own| own.1.rate == rate);
        let before = alike
            .filter(|(at, focus)| modulus(at - point) < 2.0 * focus.size)
            .map(|own| own.1.size);
        let kept = [before, is_needed.then_some(size)].into_iter().flatten().reduce(f64::min);
        better.following.extend(kept.map(|size| Focus { point, size, rate }));
        advice.following.extend(kept.map(|kept| Focus {
            point,
            size: size.min(GROWTH * kept),
            rate,
        }));
    }
    if !may_coarsen {
        better.fixed.extend(&plan.following);
    }
    better.fixed.extend(findings.iter().filter_map(|own| own.focus));
    better.raises.extend(findings.iter().filter_map(|own| own.raise));
    let has_remedy = |own: &Findings| {
        own.focus.is_some() || own.raise.is_some() || own.sizes.iter().any(|size| size.2)
    };
    Verdict {
        excess: findings.iter().map(|own| own.spreading).fold(0.0, f64::max),
        better: findings
            .iter()
            .any(|own| own.excess > TOLERATED && has_remedy(own))
            .then_some(better),
        advice,
        corners: rough.iter().filter(|own| own.vertex.is_some()).map(|own| own.point).collect(),
    }
}

impl Survey<'_> {
    fn panel(&self, index: usize, readings: &Readings) -> Findings {
        let (panel, mut findings) = (&self.density.panels[index], Findings::default());
        let (point, length) = (panel.shape.anchor + panel.shape.center, 2.0 * panel.shape.radius);
        let can_split = length > 4.0 * self.shortest(panel, SHORTEST);
        for &number in near(&self.sites, &panel.shape) {
            let rough = &self.rough[number];
            let reach = reach(&panel.shape, rough.point).0;
            let [spreading, beside] = self.excess(index, rough, decay_rate(reach));
            let excess = spreading.max(beside);
            (findings.excess, findings.spreading) =
                (findings.excess.max(excess), findings.spreading.max(spreading));
            let is_needed = excess > REFINED_FROM && can_split;
            if is_too_near(panel, reach) {
                let size = (length * (AIM / excess).powf(1.0 / rough.rate))
                    .max(SHARE_OF_BRACKET * rough.bracket);
                let size = if is_needed { size.min(0.7 * length) } else { size.max(1.01 * length) };
                findings.sizes.push((number, size.max(self.shortest(panel, SHORTEST)), is_needed));
            } else if is_needed {
                let more = ((excess / AIM).ln() / decay_rate(reach)).ceil() as usize;
                let order = findings.raise.map_or(0, |own| own.order).max(panel.order + more);
                findings.raise = Some(Raise { point, size: length, order });
            }
        }
        if findings.raise.take_if(|raise| raise.order > MANY_TERMS).is_some() {
            findings.focus = Some(Focus { point, size: 0.7 * length, rate: 2.0 });
        }
        if let Some((excess, focus)) =
            findings.sizes.is_empty().then(|| self.between_nodes(index, readings)).flatten()
        {
            (findings.excess, findings.spreading) =
                (findings.excess.max(excess), findings.spreading.max(excess));
            findings.focus =
                (excess > REFINED_FROM && can_split).then_some(focus).or(findings.focus);
        }
        findings
    }

    /// This `share` of the length of a panel's crack, or what its coordinates still resolve.
    fn shortest(&self, panel: &Panel, share: f64) -> f64 {
        let crack =
            crack_of(self.task.graph, panel).map(|crack| self.task.graph.crack_lengths[crack]);
        (share * crack.unwrap_or(self.length)).max(1e4 * f64::EPSILON * modulus(panel.shape.anchor))
    }

    /// The errors of a panel over the planned ones, from a `rough` point at which its terms `decay`
    /// by this logarithm: that which spreads through the plate, and that beside it.
    fn excess(&self, index: usize, rough: &Rough, decay: f64) -> [f64; 2] {
        let (panel, terms) = (&self.density.panels[index], self.density.of(index));
        let (center, length) = (panel.shape.anchor + panel.shape.center, 2.0 * panel.shape.radius);
        let (order, fall) = (panel.order as f64, (-decay).exp());
        // The first term that is left out. The last one alone may be small by chance.
        let last = (1..panel.order).rev().zip([fall, fall * fall]);
        let tail = last.map(|(n, fall)| fall * modulus(pair(terms, n))).fold(0.0, f64::max);
        // The work of that on what the panel misses of a weight function of size 1, whose source is
        // this far away.
        let work = |distance: f64| {
            let extent = rough.foothold.min(distance).max(length);
            PLAIN * tail * rough.strength * (-order * decay).exp() * (length / extent).sqrt()
                / order
        };
        let distance = self.tips.distance(center).min(self.length).max(length);
        let edge = modulus(self.task.graph.edges[panel.edge].piece.advance(1.0));
        let mut of_tips =
            work(distance) / distance.sqrt() * (distance / edge).clamp(1.0, MOST_ALIKE);
        let is_at_tip = panel.basis == Basis::Tip;
        if is_at_tip || panel.nodes.iter().any(|node| self.behind_tips.contains(node)) {
            let share = if is_at_tip { AT_TIP } else { NEXT_TO_TIP };
            of_tips = of_tips.max(share * tail / (order * length).sqrt());
        }
        // The jump at a corner errs as that on its own panels does.
        let is_watched = |&vertex: &usize| {
            panel.nodes.contains(&Node::Vertex(vertex as u32))
                && self.task.watched_vertices.binary_search(&vertex).is_ok()
        };
        let crack = crack_of(self.task.graph, panel)
            .filter(|_| rough.vertex.as_ref().is_some_and(is_watched));
        let of_jump = crack.map_or(0.0, |crack| {
            AT_VERTEX * tail / (order * self.stress * self.task.graph.crack_lengths[crack])
        });
        let spreading = (of_tips / self.intensity).max(of_jump);
        let Some(watched) = self.task.watched.and_then(|sites| sites.nearest(center)) else {
            return [spreading, 0.0];
        };
        let distance = modulus(watched - center).max(length);
        let fading = (-order * decay_rate(reach(&panel.shape, watched).0)).exp();
        let stress = (work(distance) / distance).max(BESIDE * tail * fading / length);
        let is_long = length > self.shortest(panel, SHORTEST_BESIDE)
            || distance > self.shortest(panel, 10.0 * SHORTEST_BESIDE);
        [spreading, if is_long { stress / self.stress } else { 0.0 }]
    }

    /// The deepest breach of the law between the nodes of a panel in one state, as the error that it
    /// stands for over the planned one, with the focus that would bring a node there.
    fn between_nodes(&self, index: usize, readings: &Readings) -> Option<(f64, Focus)> {
        let (panel, state) = (&self.density.panels[index], readings.uniform()?);
        let (law, shape) = (Law::flat(friction(self.task.graph, panel)?), &panel.shape);
        let spacing = 2.0 * shape.radius / panel.order as f64;
        let distance = self.tips.distance(shape.anchor + shape.center).min(self.length);
        let from_tip =
            |x: f64| if panel.basis == Basis::Tip { (x + 1.0) * shape.radius } else { distance };
        // A jump that breaks the law pins the faces. A force that does frees a short stretch of them.
        let of_jump = |x: f64| {
            let jump = self.density.jump(index, x) * tangent(panel, x).conj();
            law.breach_of_jump(state, jump) / (JUMP_PER_K * from_tip(x).sqrt())
        };
        let traction = readings.interpolant();
        let of_force = |x: f64| {
            law.breach_of_force(state, traction(x)) * spacing.powi(2)
                / from_tip(x).max(spacing).powf(1.5)
        };
        let samples = Vec::from_iter(
            [-1.0 + 1e-6]
                .into_iter()
                .chain(readings.along.iter().map(|own| own.x).filter(|x| x.abs() < 1.0))
                .chain([1.0]),
        );
        let [first, second] = [highest(of_jump, &samples), highest(of_force, &samples)];
        let (breach, x) = if first.0 > second.0 { first } else { second };
        let focus = Focus { point: shape.anchor + shape.at(x), size: spacing, rate: 2.0 };
        (breach > 0.0).then_some((breach / self.intensity, focus))
    }
}

/// The highest value of a smooth function near the best of its ascending `samples`, and its place.
fn highest(function: impl Fn(f64) -> f64, samples: &[f64]) -> (f64, f64) {
    let values = samples.iter().map(|&x| function(x)).enumerate();
    let (best, value) = values.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    let (mut found, mut bounds) = (
        (value, samples[best]),
        [best.saturating_sub(1), best + 1].map(|own| samples[own.min(samples.len() - 1)]),
    );
    for _ in (0..SEARCH_ROUNDS).filter(|_| value.is_finite()) {
        // The middle of the longer side either becomes the best point, or bounds it.
        let side = usize::from(bounds[1] - found.1 > found.1 - bounds[0]);
        let x = 0.5 * (found.1 + bounds[side]);
        let value = function(x);
        if value > found.0 {
            (bounds[1 - side], found) = (found.1, (value, x));
        } else {
            bounds[side] = x;
        }
    }
    found
}

//! Refining the planner's mesh toward the points that contact makes rough.

use crate::accuracy::Accuracy;
use crate::basis::{Basis, MAX_ORDER, decay_rate};
use crate::lanes::modulus;
use crate::mesh::Sites;
use crate::panel::{Node, Panel, Shape};
use elastic_core::Point;
use std::sync::Arc;

/// A panel is split if the ellipse through a focus has a half axis below this many half-lengths.
/// Grading by 4 gives 5/3, just above, and the second value is that of a tip panel, graded by 2.
const NEAREST: [f64; 2] = [1.6, 2.9];
/// Beyond so many half-lengths only the nearest few foci are looked at, and beyond the next none.
const NEAR: f64 = 3.0;
const FEW: usize = 4;
const FAR: f64 = 20.0;
/// The fewest terms whose last ones tell the error of a panel.
const LEAST_TERMS: f64 = 4.0;
/// ln ρ on a tip panel and the next, when the tip's panel was halved.
const DECAY_AT_TIP: f64 = 1.76;
/// How much faster a panel's terms fall, in ln ρ, for each factor e by which it shrinks.
const GAIN_OF_DECAY: f64 = 0.7;
/// The logarithm of how much smaller a neighbour's error is planned than that at the focus.
const MARGIN: f64 = 3.0;
/// The planner numbers its points inside edges from zero, and those made here start at this.
const FIRST_NUMBER: u32 = 1 << 31;

/// A point toward which the mesh is graded.
#[derive(Debug, Clone, Copy)]
pub(super) struct Focus {
    pub point: Point,
    /// No panel there is longer.
    pub size: f64,
    /// The error falls as this power of that size.
    pub rate: f64,
}

/// More terms for the panel of about this `size` about this `point`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Raise {
    pub point: Point,
    pub size: f64,
    pub order: usize,
}

/// How a mesh differs from the planner's.
#[derive(Debug, Clone, Default)]
pub(super) struct Plan {
    /// The foci that follow rough points as those move.
    pub following: Vec<Focus>,
    /// Those that stay.
    pub fixed: Vec<Focus>,
    pub raises: Vec<Raise>,
}

/// The half axis, in half-lengths of a panel, of the ellipse about it that passes through `point`,
/// and the place of that point along the panel.
pub(super) fn reach(shape: &Shape, point: Point) -> (f64, f64) {
    let target = point - shape.anchor;
    let nearest = shape.nearest(target);
    let x = nearest + (target - shape.at(nearest)) / shape.velocity(nearest);
    (0.5 * (modulus(x - 1.0) + modulus(x + 1.0)), x.re)
}

/// Whether a rough point at this `reach` is better met by splitting a panel than by more terms.
pub(super) fn is_too_near(panel: &Panel, reach: f64) -> bool {
    reach < NEAREST[usize::from(panel.basis == Basis::Tip)]
}

/// The `sites` that matter to a panel, from the nearest on.
pub(super) fn near<'a, T>(sites: &'a Sites<T>, shape: &Shape) -> impl Iterator<Item = &'a T> {
    let (center, radius) = (shape.anchor + shape.center, shape.radius);
    let matters = move |(rank, (point, _)): &(usize, (Point, &T))| {
        modulus(point - center) < radius * if *rank < FEW { FAR } else { NEAR }
    };
    sites.around(center).enumerate().take_while(matters).map(|(_, (_, own))| own)
}

impl Plan {
    /// The foci that follow, for an error this many times smaller or larger.
    pub(super) fn scaled(&self, factor: f64) -> Self {
        let scaled = |own: &Focus| Focus { size: own.size * factor.powf(1.0 / own.rate), ..*own };
        Self { following: self.following.iter().map(scaled).collect(), ..Self::default() }
    }

    /// The panels of the jump that this plan makes of the planner's.
    pub(super) fn applied(&self, panels: &[Panel], accuracy: Accuracy) -> Vec<Panel> {
        let mut grader = Grader {
            foci: Sites::with(
                self.following.iter().chain(&self.fixed).map(|&own| (own.point, own)),
            ),
            raises: Sites::with(self.raises.iter().map(|&own| (own.point, own))),
            digits: -accuracy.error.ln(),
            extra: accuracy.extra,
            number: FIRST_NUMBER,
            panels: Vec::new(),
        };
        for panel in panels {
            grader.cover(panel.clone(), panel.order.saturating_sub(accuracy.extra) as f64);
        }
        grader.panels
    }
}

struct Grader {
    foci: Sites<Focus>,
    raises: Sites<Raise>,
    /// −ln of the planned error.
    digits: f64,
    extra: usize,
    /// That of the next new point.
    number: u32,
    panels: Vec<Panel>,
}

impl Grader {
    /// Adds a `panel` or its parts. It needs so many `terms` for what the planner knew.
    fn cover(&mut self, mut panel: Panel, terms: f64) {
        let length = 2.0 * panel.shape.radius;
        let (mut trouble, mut wanted) = ([false; 3], terms);
        for focus in near(&self.foci, &panel.shape) {
            let (reach, x) = reach(&panel.shape, focus.point);
            if is_too_near(&panel, reach) {
                wanted = wanted.max(LEAST_TERMS);
                trouble[usize::from(x > -0.55) + usize::from(x >= 0.55)] |= length > focus.size;
            } else if length > focus.size {
                // The error of a neighbour is squared, and falls from that of a rough panel as long.
                let excess = focus.rate * (length / focus.size).ln() + MARGIN;
                wanted = wanted.max(excess.min(self.digits) / (2.0 * decay_rate(reach)));
            }
        }
        let share = match trouble {
            [false, false, false] => {
                let raises = near(&self.raises, &panel.shape).filter(|raise| {
                    length > 0.7 * raise.size && reach(&panel.shape, raise.point).0 < 1.01
                });
                let order = raises
                    .map(|raise| raise.order)
                    .fold(wanted.ceil() as usize + self.extra, usize::max);
                panel.order = order.min(MAX_ORDER);
                self.panels.push(panel);
                return;
            }
            _ if panel.basis == Basis::Tip => 0.5,
            [true, false, false] => 0.25,
            [false, false, true] => 0.75,
            _ => 0.5,
        };
        for (part, share) in self.split(&panel, share).into_iter().zip([share, 1.0 - share]) {
            let terms = if panel.basis == Basis::Tip {
                terms.max((self.digits - MARGIN) / DECAY_AT_TIP)
            } else {
                let fewer = self.digits / (self.digits / terms - GAIN_OF_DECAY * f64::ln(share));
                fewer.max(terms.min(LEAST_TERMS))
            };
            self.cover(part, terms);
        }
    }

    /// The two parts of a `panel`, of which the first has this `share` of its parameter.
    fn split(&mut self, panel: &Panel, share: f64) -> [Panel; 2] {
        let (shape, cut) = (&panel.shape, 2.0 * share - 1.0);
        let part = |from: f64, to: f64| {
            Arc::new(if shape.bends.is_empty() {
                Shape::straight(shape.anchor, shape.at(from), shape.at(to))
            } else {
                Shape::fit(shape.anchor, |x| shape.at(0.5 * (from + to + x * (to - from))))
            })
        };
        let node = Node::Inner { edge: panel.edge as u32, number: self.number };
        self.number += 1;
        [
            Panel { shape: part(-1.0, cut), nodes: [panel.nodes[0], node], ..panel.clone() },
            Panel {
                shape: part(cut, 1.0),
                nodes: [node, panel.nodes[1]],
                basis: Basis::Plain,
                ..panel.clone()
            },
        ]
    }
}

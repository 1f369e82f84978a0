//! Splitting the edges until each panel meets its share of the error with a moderate order.

use super::chains::{Chain, chains, far_vertex};
use super::need::ErrorModel;
use super::track::{Span, Track};
use crate::basis::Basis;
use crate::panel::{Node, Panel, Shape, Source};
use elastic_core::{End, Piece, Point};
use plate_graph::{Arm, Condition, Graph};
use rayon::prelude::*;
use std::sync::Arc;

/// A curve that is not smooth after so many halvings is noisy, and more would never end.
const PATIENCE: usize = 7;
/// Spans narrower than this share of their piece carry no digit of any result.
const NARROWEST: f64 = 1e-14;
/// The fewest terms on a tip panel, on another of a crack, and on a wall, which must be able to bend.
const LEAST_TERMS: [f64; 3] = [3.0, 2.0, 4.0];
/// The panels that lie at least between a tip and a junction, and between a tip and the end of the
/// fixed crack behind an extension.
const HOPS_TO_JUNCTION: usize = 3;
const HOPS_TO_BASE: usize = 2;
/// So many hops from a tip, a panel's error reaches K only squared.
const FAR_FROM_TIPS: usize = 12;

pub(crate) struct Planner<'a> {
    pub graph: &'a Graph,
    pub model: ErrorModel<'a>,
}

/// The panels met on a walk along a chain.
struct Walk {
    /// Panels before the first one of this walk, counted from a tip.
    skipped: usize,
    /// The tip at which the walk starts, if it does.
    tip: Point,
    panels: Vec<Panel>,
}

impl Walk {
    /// The panels between the tip and the next one.
    fn hops(&self) -> usize {
        self.skipped + self.panels.len()
    }
}

impl Planner<'_> {
    /// The panels of the jump on all chains that start on a `wanted` edge. Those of one edge are
    /// consecutive. A tip whose vertex `is_open` will carry an extension, and gets no tip panel.
    pub(crate) fn panels(
        &self,
        wanted: impl Fn(usize) -> bool + Sync,
        is_open: impl Fn(usize) -> bool + Sync,
    ) -> Vec<Panel> {
        let chains = chains(self.graph).into_par_iter().filter(|chain| wanted(chain.arms[0].edge));
        chains.flat_map_iter(|chain| self.chain(&chain, &is_open)).collect()
    }

    /// The panels of a piece that points outward from the tip at `vertex`, from its own tip inward.
    pub(crate) fn extension(&self, vertex: usize, piece: &Piece) -> Vec<Panel> {
        let base = &self.graph.vertices[vertex];
        let track = Track::new(piece, [None; 2], false);
        let mut walk = Walk { skipped: 0, tip: piece.end(), panels: Vec::new() };
        // A tip panel longer than a third of the step could not see the step's own wiggles.
        for span in track.split(Span::WHOLE, 1.0 / 3.0) {
            self.cover(&track, base.arms[0], span, PATIENCE, &mut walk);
        }
        let (vertex, count) = (vertex as u32, walk.panels.len() as u32);
        let node = |number: u32| {
            if number == count { Node::Vertex(vertex) } else { Node::Grown { vertex, number } }
        };
        for (number, panel) in (0..).zip(&mut walk.panels) {
            panel.nodes = [node(number), node(number + 1)];
        }
        walk.panels
    }

    fn chain(&self, chain: &Chain, is_open: impl Fn(usize) -> bool) -> Vec<Panel> {
        let Chain { arms, vertices } = chain;
        let is_free = vertices.map(|vertex| self.graph.vertices[vertex].arms.len() == 1);
        let mut walks = [0, 1].map(|side| {
            let skipped = match (is_free[side], is_open(vertices[side])) {
                (true, false) => 0,
                (true, true) => HOPS_TO_BASE,
                (false, _) => self.hops_from_tips(vertices[side]),
            };
            Walk { skipped, tip: self.graph.vertices[vertices[side]].point, panels: Vec::new() }
        });
        let reversed = |arm: &Arm| Arm { end: End::BOTH[1 - arm.end as usize], ..*arm };
        let cover = |arm: Arm, span: Span, walk: &mut Walk| {
            self.cover(&self.track(arm, &is_open), arm, span, PATIENCE, walk);
        };
        if is_free[1] {
            let half = arms.len() / 2;
            for step in 0..arms.len().div_ceil(2) {
                let span = if step < half { Span::WHOLE } else { Span::FIRST_HALF };
                cover(arms[step], span, &mut walks[0]);
                cover(reversed(&arms[arms.len() - 1 - step]), span, &mut walks[1]);
            }
            let hops = [walks[0].hops(), walks[1].hops()];
            self.raise_past_middle(&mut walks[0], hops[1]);
            self.raise_past_middle(&mut walks[1], hops[0]);
        } else {
            for (step, &arm) in arms.iter().enumerate() {
                let is_last = step + 1 == arms.len();
                let missing = HOPS_TO_JUNCTION.saturating_sub(walks[0].hops());
                let parts = if is_last { missing.max(self.least_panels(arm)) } else { 1 };
                let (track, mut rest) = (self.track(arm, &is_open), Span::WHOLE);
                for left in (2..=parts).rev() {
                    let [part, after] = track.split(rest, 1.0 / left as f64);
                    cover(arm, part, &mut walks[0]);
                    rest = after;
                }
                cover(arm, rest, &mut walks[0]);
            }
        }
        let [first, second] = walks.map(|walk| walk.panels);
        self.numbered(chain, first, second)
    }

    /// The fewest panels that lie between a junction or a corner and any tip.
    fn hops_from_tips(&self, vertex: usize) -> usize {
        let ends_in_tip =
            |&arm: &Arm| self.graph.vertices[far_vertex(self.graph, arm)].arms.len() == 1;
        let is_near = self.graph.vertices[vertex].arms.iter().any(ends_in_tip);
        if is_near { HOPS_TO_JUNCTION } else { FAR_FROM_TIPS }
    }

    /// Two edges between the same vertices are halved, so that no two panels share both ends.
    fn least_panels(&self, arm: Arm) -> usize {
        let [start, end] = self.graph.edges[arm.edge].vertices;
        let arms = self.graph.vertices[start].arms.iter();
        arms.filter(|&&other| far_vertex(self.graph, other) == end).count().min(2)
    }

    fn track(&self, arm: Arm, is_open: impl Fn(usize) -> bool) -> Track<'_> {
        let edge = &self.graph.edges[arm.edge];
        let shared = edge.vertices.map(|index| {
            let vertex = &self.graph.vertices[index];
            (vertex.arms.len() > 1 || is_open(index)).then_some(vertex.point)
        });
        Track::new(&edge.piece, shared, arm.end == End::Start)
    }

    /// Joins the walks from both ends of a chain, and names the nodes.
    fn numbered(&self, chain: &Chain, mut panels: Vec<Panel>, backward: Vec<Panel>) -> Vec<Panel> {
        let turn = panels.len();
        panels.extend(backward.into_iter().rev());
        let (mut before, mut step) = (Node::Vertex(chain.vertices[0] as u32), 0);
        for index in 0..panels.len() {
            let edge = panels[index].edge;
            let after = if panels.get(index + 1).is_some_and(|next| next.edge == edge) {
                Node::Inner { edge: edge as u32, number: index as u32 }
            } else {
                step += 1;
                Node::Vertex(far_vertex(self.graph, chain.arms[step - 1]) as u32)
            };
            panels[index].nodes = if index < turn { [before, after] } else { [after, before] };
            before = after;
        }
        panels
    }

    /// The last panels of a long walk may be fewer hops from the other tip, which is `beyond` panels
    /// past its end, than from their own.
    fn raise_past_middle(&self, walk: &mut Walk, beyond: usize) {
        let hops = (beyond..).zip((0..walk.hops()).rev()).take_while(|(other, own)| other < own);
        for (panel, (hops, _)) in walk.panels.iter_mut().rev().zip(hops).take(4) {
            let shape = &panel.shape;
            let chord = Shape::straight(shape.anchor, shape.at(-1.0), shape.at(1.0));
            let need = self.model.need_of_singularities(&chord, None, self.model.allowed(hops)).0;
            panel.order = panel.order.max(self.model.order(&need, LEAST_TERMS[1]));
        }
    }

    /// Adds the panels of `span` to the walk. `patience` is the number of times that the curve alone
    /// may still split it.
    fn cover(&self, track: &Track, arm: Arm, span: Span, patience: usize, walk: &mut Walk) {
        let hops = walk.hops();
        let own_tip = (hops == 0).then_some(walk.tip);
        let allowed = self.model.allowed(hops);
        let mut shape = track.chord(span);
        let (mut need, tip_distance) = self.model.need_of_singularities(&shape, own_tip, allowed);
        let (mut can_split, mut patience) = (span.width() > NARROWEST, patience);
        let is_wall = matches!(self.graph.edges[arm.edge].condition, Condition::Wall(_));
        if (need.split().is_none() || !can_split)
            && let Some(curve) = track.curve(span)
        {
            // A wall bears on the whole plate, however far it is from the tips.
            let tip_distance = if is_wall { 1.0 } else { tip_distance };
            self.model.add_need_of_curve(&curve, allowed, tip_distance, &mut need);
            shape = curve;
            can_split &= patience > 0;
            patience = patience.saturating_sub(1);
        }
        if let Some(share) = need.split().filter(|_| can_split) {
            // A tip panel that shrinks toward its tip leaves a neighbour that needs no split.
            let share = if hops == 0 { share.min(0.5) } else { share };
            for part in track.split(span, share) {
                self.cover(track, arm, part, patience, walk);
            }
            return;
        }
        let least = LEAST_TERMS[if hops == 0 { 0 } else { 1 + usize::from(is_wall) }];
        walk.panels.push(Panel {
            shape: Arc::new(shape),
            basis: if hops == 0 { Basis::Tip } else { Basis::Plain },
            order: self.model.order(&need, least),
            source: Source::Jump,
            edge: arm.edge,
            nodes: [Node::Image; 2],
            forward: arm.end == End::Start,
        });
    }
}

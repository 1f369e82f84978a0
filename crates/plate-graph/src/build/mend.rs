//! The later steps of snapping, and clipping, on a welded net: ends that overshoot are cut back,
//! what lies outside the plate is dropped, and ends that fall short are continued.

use super::net::{Claim, Net, Owner, Rank, Split, Strand};
use super::scales::Scales;
use crate::geometry::{Near, PieceIndex, Sets, distance, leaving};
use crate::{Arm, Places};
use elastic_core::{End, Piece, Point, TipId};
use std::collections::BTreeSet;

/// An end is continued or cut back along its own line over at most so many snapping distances.
const LONGEST_RUN: f64 = 4.0;

/// The arms of a net, for walks along it.
struct Walker<'a> {
    net: &'a Net,
    arms: Vec<Vec<Arm>>,
}

impl<'a> Walker<'a> {
    fn new(net: &'a Net) -> Self {
        Self { net, arms: net.arms() }
    }

    /// The only arm of each node where cracks end on nothing.
    fn tips(&self) -> impl Iterator<Item = Arm> {
        let lone = self.arms.iter().filter(|arms| arms.len() == 1).map(|arms| arms[0]);
        // A crack that runs twice along its last strand turns back there, and does not end.
        lone.filter(|arm| {
            self.net.strands[arm.edge].claims.windows(2).all(|pair| pair[0].owner != pair[1].owner)
        })
    }

    /// The strands from a tip to the first junction or other tip, each with the node it leads to.
    fn run(&self, tip: Arm) -> impl Iterator<Item = (usize, usize)> {
        let far = |arm: Arm| self.net.strands[arm.edge].nodes[1 - arm.end as usize];
        let onward = move |arm: &Arm| match self.arms[far(*arm)][..] {
            [a, b] => Some(if a.edge == arm.edge { b } else { a }),
            _ => None,
        };
        std::iter::successors(Some(tip), onward).map(move |arm| (arm.edge, far(arm)))
    }

    fn point(&self, tip: Arm) -> Point {
        self.net.nodes[self.net.strands[tip.edge].nodes[tip.end as usize]].point
    }

    /// The strands by which a tip overshoots a junction, that junction, and their length.
    fn overshoot(&self, tip: Arm, snap: f64) -> Option<(Vec<usize>, usize, f64)> {
        let (mut stub, mut junction, mut length) = (Vec::new(), 0, 0.0);
        for (strand, node) in self.run(tip) {
            length += self.net.strands[strand].piece.length();
            if length >= LONGEST_RUN * snap {
                return None;
            }
            stub.push(strand);
            junction = node;
        }
        let last = *stub.last()?;
        let is_own = |other: &&Strand| {
            other.cracks().any(|c| self.net.strands[last].cracks().any(|d| c == d))
        };
        let beyond = self.arms[junction].iter().filter(|arm| arm.edge != last);
        let (own, crossed): (Vec<_>, Vec<_>) =
            beyond.map(|arm| &self.net.strands[arm.edge]).partition(is_own);
        let gap =
            crossed.iter().map(|s| distance(&s.piece, self.point(tip))).fold(length, f64::min);
        // A crack that does not go on beyond the junction is a short branch, and no overshoot.
        (!own.is_empty() && gap < snap).then_some((stub, junction, length))
    }

    /// Whether a tip's crack has come from `other`, or has never been clear of it. The tip then
    /// does not fall short of it.
    fn comes_from(&self, tip: Arm, other: usize, snap: f64) -> bool {
        let Strand { piece, nodes, .. } = &self.net.strands[other];
        let is_clear = |z: Point| (z - self.point(tip)).norm() > snap && distance(piece, z) > snap;
        for (strand, node) in self.run(tip) {
            if strand == other {
                return true;
            }
            if is_clear(self.net.strands[strand].piece.point(0.5)) {
                return false;
            }
            if nodes.contains(&node) {
                return true;
            }
            if is_clear(self.net.nodes[node].point) {
                return false;
            }
        }
        false
    }
}

/// The ends of cracks that lie at one end of a strand.
fn ends_at(strand: &Strand, end: End) -> impl Iterator<Item = TipId> {
    strand.claims.iter().filter_map(move |claim| {
        let Owner::Crack(crack) = claim.owner else { return None };
        let is_last = claim.s[end as usize] > claim.s[1 - end as usize];
        Some(TipId::new(crack, if is_last { End::End } else { End::Start }))
    })
}

/// Cuts back each end that lies beyond a crack or a boundary by less than the snapping distance.
/// Returns those ends.
pub(super) fn cut_back(net: &mut Net, scales: &Scales) -> Vec<TipId> {
    let walker = Walker::new(net);
    let stubs: Vec<_> =
        walker.tips().filter_map(|tip| Some((tip, walker.overshoot(tip, scales.snap)?))).collect();
    let mut ends = Vec::new();
    for (tip, (strands, junction, length)) in stubs {
        ends.extend(ends_at(&net.strands[tip.edge], tip.end));
        strands.into_iter().for_each(|strand| net.strands[strand].claims.clear());
        let play = &mut net.nodes[junction].play;
        *play = play.max(scales.sliver.min(LONGEST_RUN * length));
    }
    net.strands.retain(|strand| !strand.claims.is_empty());
    ends
}

/// Drops the parts of cracks that lie outside the plate or along a boundary. Returns those cracks.
pub(super) fn clip(net: &mut Net, plate: &Places<'_>) -> BTreeSet<usize> {
    let mut clipped = BTreeSet::new();
    net.strands.retain_mut(|strand| {
        if !strand.is_wall() && plate.in_plate(strand.piece.point(0.5)) {
            return true;
        }
        clipped.extend(strand.cracks());
        strand.claims.retain(|claim| matches!(claim.owner, Owner::Boundary(_)));
        !strand.claims.is_empty()
    });
    clipped
}

/// Where a tip that falls short is led to.
struct Landing {
    tip: Arm,
    strand: usize,
    point: Point,
    gap: f64,
    is_ahead: bool,
}

/// Continues each end that falls short of a crack or a boundary by less than the snapping
/// distance. Returns those ends. The net must then be welded again.
pub(super) fn continue_tips(net: &mut Net, scales: &Scales) -> Vec<TipId> {
    let landings = if scales.snap > 0.0 { landings(net, scales.snap) } else { Vec::new() };
    if landings.is_empty() {
        return Vec::new();
    }
    let mut ends = Vec::new();
    let mut nodes = Vec::new();
    for landing in &landings {
        ends.extend(ends_at(&net.strands[landing.tip.edge], landing.tip.end));
        let is_straight = matches!(net.strands[landing.tip.edge].piece, Piece::Segment { .. });
        let node = if landing.gap <= scales.sliver || (landing.is_ahead && is_straight) {
            move_tip(net, landing.tip, landing.point)
        } else {
            link_tip(net, landing.tip, landing.point)
        };
        net.nodes[node].play = scales.sliver.min(LONGEST_RUN * landing.gap);
        nodes.push(node);
    }
    // A strand that is landed on may have been moved itself, so its parameter is found only now.
    let splits = landings.iter().zip(nodes).map(|(&Landing { strand, point, .. }, node)| Split {
        strand,
        t: net.strands[strand].piece.nearest(point),
        node,
    });
    net.split(splits.collect(), Sets::new(net.nodes.len()), scales.weld);
    ends
}

fn landings(net: &Net, snap: f64) -> Vec<Landing> {
    let walker = Walker::new(net);
    let index = PieceIndex::new(net.strands.iter().map(|strand| &strand.piece).enumerate());
    let land = |tip: Arm| {
        let point = walker.point(tip);
        let nearest =
            index.nearest_within(point, snap, |other| !walker.comes_from(tip, other, snap))?;
        let direction = -leaving(&net.strands[tip.edge].piece, tip.end);
        let ahead = index.ray(point, direction, LONGEST_RUN * snap);
        let Near { number: strand, t, distance: gap } = ahead.unwrap_or(nearest);
        let point = net.strands[strand].piece.point(t);
        (nearest.distance < snap).then_some(Landing {
            tip,
            strand,
            point,
            gap,
            is_ahead: ahead.is_some(),
        })
    };
    walker.tips().filter_map(land).collect()
}

/// Redraws a tip's strand to end at `point`, and returns the tip's node.
fn move_tip(net: &mut Net, tip: Arm, point: Point) -> usize {
    let strand = &mut net.strands[tip.edge];
    let (outer, inner) = (tip.end as usize, 1 - tip.end as usize);
    let node = strand.nodes[outer];
    (net.nodes[node].point, net.nodes[node].rank) = (point, Rank::Derived);
    let [from, to] = strand.nodes.map(|node| net.nodes[node].point);
    strand.piece = strand.piece.with_ends(from, to);
    for Claim { s, .. } in &mut strand.claims {
        s[outer] = s[inner] + strand.piece.length().copysign(s[outer] - s[inner]);
    }
    node
}

/// Adds a straight strand from a tip to `point`, and returns the node there.
fn link_tip(net: &mut Net, tip: Arm, point: Point) -> usize {
    let node = net.add_node(point, Rank::Derived);
    let strand = &net.strands[tip.edge];
    let (outer, inner) = (tip.end as usize, 1 - tip.end as usize);
    let piece = Piece::Segment { from: net.nodes[strand.nodes[outer]].point, to: point };
    let onward = |&Claim { owner, s }: &Claim| Claim {
        owner,
        s: [s[outer], s[outer] + piece.length().copysign(s[outer] - s[inner])],
    };
    let claims = strand.claims.iter().map(onward).collect();
    net.strands.push(Strand { piece, nodes: [strand.nodes[outer], node], claims });
    node
}

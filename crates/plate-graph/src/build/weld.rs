//! Splits the strands of a net until any two meet only at a node of both.
//!
//! A round splits each strand wherever another meets it, makes one node of those that nearly
//! coincide, and one strand of those that do. That moves strands by up to the welding distance,
//! which can make new meetings, so rounds follow until one changes nothing.

use super::net::{Claim, Net, Owner, Rank, Split, Strand};
use crate::geometry::{Sets, distance, meetings};
use crate::{Entry, MAX_PIECES, Setup, SetupError};
use elastic_core::{Point, close_pieces};

/// Real maps settle in two or three rounds.
const MOST_ROUNDS: usize = 16;
/// A crossing makes two new strands and six pairs that meet, so more pairs than this mean more
/// strands than the limit allows.
const MOST_PAIRS: usize = 4 * MAX_PIECES;
/// Strands that meet at the angle θ coincide over 1/θ welding distances, so a junction is placed no
/// better. Real maps have crossings down to half a degree.
pub(super) const JUNCTION_BLUR: f64 = 128.0;

/// Why a net could not be welded.
pub(super) enum Failure {
    TooMany { what: &'static str, count: usize, most: usize },
    Unsettled { owner: Owner, place: Point },
}

impl Failure {
    pub(super) fn error(self, setup: &Setup, origin: Point) -> SetupError {
        match self {
            Self::TooMany { what, count, most } => SetupError::TooMany { what, count, most },
            Self::Unsettled { owner: Owner::Crack(crack), place } => {
                SetupError::Tangled { crack: setup.crack_name(crack), place: origin + place }
            }
            Self::Unsettled { owner: Owner::Boundary(number), place } => {
                let hole = number.checked_sub(usize::from(setup.outline.is_some()));
                let entry = hole.map_or(Entry::Outline, Entry::Hole);
                SetupError::BoundariesMeet { entry, other: entry, place: origin + place }
            }
        }
    }
}

/// Welds a net, in which points within `slack` of each other are one.
pub(super) fn weld(net: &mut Net, slack: f64) -> Result<(), Failure> {
    for round in 1.. {
        let splits = find_splits(net, slack)?;
        if let Some(split) = splits.last().filter(|_| round >= MOST_ROUNDS) {
            let (owner, place) =
                (net.strands[split.strand].claims[0].owner, net.nodes[split.node].point);
            return Err(Failure::Unsettled { owner, place });
        }
        let mut same = Sets::new(net.nodes.len());
        let mut arms = vec![0; net.nodes.len()];
        net.strands.iter().flat_map(|strand| strand.nodes).for_each(|node| arms[node] += 1);
        for strand in net.strands.iter().filter(|strand| is_sliver(net, strand, &arms, slack)) {
            same.unite(strand.nodes[0], strand.nodes[1]);
        }
        let was_split = net.split(splits, same, slack);
        let count = net.strands.iter().filter(|strand| !strand.is_wall()).count();
        if count > MAX_PIECES {
            let what = "segments once the cracks are split where they meet";
            return Err(Failure::TooMany { what, count, most: MAX_PIECES });
        }
        if !(merge_twins(net, slack) || was_split) {
            break;
        }
    }
    Ok(())
}

fn find_splits(net: &mut Net, slack: f64) -> Result<Vec<Split>, Failure> {
    let what = "or more pairs of segments that meet";
    let pairs =
        close_pieces(net.strands.iter().map(|strand| &strand.piece), 2.0 * slack, MOST_PAIRS)
            .ok_or(Failure::TooMany { what, count: MOST_PAIRS + 1, most: MOST_PAIRS })?;
    let mut splits = Vec::new();
    for pair in pairs {
        let nodes = pair.map(|strand| net.strands[strand].nodes);
        for t in meetings(&net.strands[pair[0]].piece, &net.strands[pair[1]].piece, slack) {
            let end_of =
                |side: usize| (t[side].fract() == 0.0).then(|| nodes[side][t[side] as usize]);
            let node = end_of(0).or(end_of(1)).unwrap_or_else(|| {
                net.add_node(net.strands[pair[0]].piece.point(t[0]), Rank::Derived)
            });
            let sides = (0..2).filter(|&side| !nodes[side].contains(&node));
            splits.extend(sides.map(|side| Split { strand: pair[side], t: t[side], node }));
        }
    }
    Ok(splits)
}

/// Whether a strand is so short that its two nodes are one. `arms` counts those of each node.
fn is_sliver(net: &Net, strand: &Strand, arms: &[usize], slack: f64) -> bool {
    let [from, to] = strand.nodes.map(|node| net.nodes[node]);
    let [a, b] = strand.nodes.map(|node| arms[node]);
    // A strand that ends in a tip is an overshoot, which is left to snapping.
    let at_junction = strand.claims.len() > 1 || (a.max(b) > 2 && a.min(b) > 1);
    let least = if at_junction { JUNCTION_BLUR * slack } else { slack };
    (to.point - from.point).norm() <= least.max(from.play).max(to.play)
}

/// Makes one strand of those that run together between the same nodes. Returns whether any did.
fn merge_twins(net: &mut Net, slack: f64) -> bool {
    let ends = |strand: &Strand| {
        let [a, b] = strand.nodes;
        [a.min(b), a.max(b)]
    };
    let mut order: Vec<_> = net
        .strands
        .iter()
        .enumerate()
        .map(|(n, strand)| (ends(strand), strand.claims[0].owner, n))
        .collect();
    order.sort_unstable();
    for group in order.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let mut kept: Vec<usize> = Vec::new();
        for &(.., number) in group {
            let piece = &net.strands[number].piece;
            let runs_along = |other: &&usize| {
                let other = &net.strands[**other].piece;
                [0.3, 0.5, 0.8].into_iter().all(|t| distance(other, piece.point(t)) <= 2.0 * slack)
            };
            let Some(&twin) = kept.iter().find(runs_along) else {
                kept.push(number);
                continue;
            };
            let against = net.strands[twin].nodes != net.strands[number].nodes;
            let claims = std::mem::take(&mut net.strands[number].claims).into_iter();
            let turned =
                claims.map(|c| if against { Claim { s: [c.s[1], c.s[0]], ..c } } else { c });
            net.strands[twin].claims.extend(turned);
        }
        for number in kept {
            net.strands[number].claims.sort_by_key(|claim| claim.owner);
        }
    }
    net.strands.retain(|strand| !strand.claims.is_empty());
    net.strands.len() < order.len()
}

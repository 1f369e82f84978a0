//! The first step of snapping: ends that lie near one another become one point.

use super::boundary::Boundary;
use super::chain::Chain;
use super::scales::Scales;
use crate::geometry::{PieceIndex, clusters};
use elastic_core::{Point, TipId};
use std::collections::BTreeSet;

/// Merged ends may lie on pieces that other merged ends move. Each round leaves a far smaller gap.
const MOST_ROUNDS: usize = 8;

/// Ends that are merged.
struct Cluster {
    ends: Vec<TipId>,
    point: Point,
    /// It is put on a crack or a boundary that passes within this distance.
    reach: f64,
}

/// Merges ends within the snapping distance of each other at their mean, and puts that on a crack
/// or a boundary that passes near it. Returns the ends that moved.
pub(super) fn merge_ends(
    chains: &mut [Chain],
    boundaries: &[Boundary],
    scales: &Scales,
) -> BTreeSet<TipId> {
    if scales.snap == 0.0 {
        return BTreeSet::new();
    }
    let ids: Vec<TipId> = TipId::all(chains.len()).collect();
    let given: Vec<Point> = ids.iter().map(|id| chains[id.crack].end(id.end)).collect();
    let (mut merged, mut moved) = (Vec::new(), BTreeSet::new());
    for members in clusters(&given, scales.snap) {
        let mut ends: Vec<TipId> = members.iter().map(|&member| ids[member]).collect();
        let is_short = |pair: &&[TipId]| {
            pair[0].crack == pair[1].crack && chains[pair[0].crack].length() <= 2.0 * scales.snap
        };
        let short: Vec<usize> =
            ends.windows(2).filter(is_short).map(|pair| pair[0].crack).collect();
        if ends.len() == 2 && !short.is_empty() {
            // A short crack that stands alone is no junction.
            continue;
        }
        let first = given[members[0]];
        let offsets = members.iter().map(|&member| given[member] - first);
        let point = first + offsets.clone().sum::<Point>() / members.len() as f64;
        // Two ends that touch as given are a kink of one crack, and so no end that falls short.
        let is_kink = ends.len() == 2 && offsets.sum::<Point>().norm() <= scales.weld;
        moved.extend(ends.extract_if(.., |end| short.binary_search(&end.crack).is_ok()));
        short.iter().for_each(|&crack| chains[crack].pieces.clear());
        merged.push(Cluster {
            ends,
            point,
            reach: if is_kink { scales.sliver } else { scales.snap },
        });
    }
    for round in 0..MOST_ROUNDS {
        let mut any_moved = false;
        for (id, point) in merged.iter().flat_map(|c| c.ends.iter().map(|id| (id, c.point))) {
            if (chains[id.crack].end(id.end) - point).norm() > 0.25 * scales.weld {
                chains[id.crack].move_end(id.end, point);
                any_moved = true;
            }
            if (given[id.index()] - point).norm() > scales.weld {
                moved.insert(*id);
            }
        }
        if merged.is_empty() || (round > 0 && !any_moved) {
            break;
        }
        put_on_neighbours(&mut merged, chains, boundaries);
    }
    moved
}

/// Moves the point of each cluster to the nearest piece within its reach, other than its own.
fn put_on_neighbours(merged: &mut [Cluster], chains: &[Chain], boundaries: &[Boundary]) {
    let mut firsts = Vec::with_capacity(chains.len());
    let mut pieces = Vec::new();
    for chain in chains {
        firsts.push(pieces.len());
        pieces.extend(&chain.pieces);
    }
    pieces.extend(boundaries.iter().flat_map(|boundary| &boundary.sides));
    let index = PieceIndex::new(pieces.iter().copied().enumerate());
    for cluster in merged {
        // Its own pieces are those along which its cracks leave its reach.
        let mut own = BTreeSet::new();
        for id in &cluster.ends {
            let chain = &chains[id.crack];
            for steps in 0..chain.pieces.len() {
                own.insert(firsts[id.crack] + chain.number_from(id.end, steps));
                if (chain.inner_point(id.end, steps) - cluster.point).norm() > cluster.reach {
                    break;
                }
            }
        }
        if let Some(near) =
            index.nearest_within(cluster.point, cluster.reach, |n| !own.contains(&n))
        {
            cluster.point = pieces[near.number].point(near.t);
        }
    }
}

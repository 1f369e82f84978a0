//! The graph while it is being built: strands between nodes, each of which remembers the cracks
//! and the boundary that run along it.

use crate::Arm;
use crate::geometry::{Sets, end_point, gentle_parts};
use elastic_core::{End, Piece, Point};

/// What a strand is a part of. A boundary sorts before a crack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Owner {
    Boundary(usize),
    Crack(usize),
}

/// One passage of an owner along a strand.
#[derive(Debug, Clone, Copy)]
pub(super) struct Claim {
    pub(super) owner: Owner,
    /// The owner's arc length at the strand's start and end. It falls if they run against it.
    pub(super) s: [f64; 2],
}

/// A smooth piece between two nodes.
#[derive(Debug, Clone)]
pub(super) struct Strand {
    pub(super) piece: Piece,
    pub(super) nodes: [usize; 2],
    /// In the order of their owners. A boundary's claim runs with the strand.
    pub(super) claims: Vec<Claim>,
}

impl Strand {
    pub(super) fn is_wall(&self) -> bool {
        matches!(self.claims[0].owner, Owner::Boundary(_))
    }

    /// The cracks that run along it, once for each passage.
    pub(super) fn cracks(&self) -> impl Iterator<Item = usize> {
        self.claims.iter().filter_map(|claim| match claim.owner {
            Owner::Crack(crack) => Some(crack),
            Owner::Boundary(_) => None,
        })
    }
}

/// How firmly a node stands. Of nodes that become one, the firmest give the place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// It was computed: a crossing, or where an end was snapped to.
    Derived,
    /// It is a point of a crack as given.
    Given,
    /// It lies on a boundary.
    OnWall,
    /// It ends a side of a boundary.
    Corner,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Node {
    pub(super) point: Point,
    pub(super) rank: Rank,
    /// How far it may still be moved onto a neighbour, since snapping has moved it about as far.
    pub(super) play: f64,
}

/// An order to split a strand at the parameter `t`, and to lead it through a node there.
#[derive(Debug, Clone, Copy)]
pub(super) struct Split {
    pub(super) strand: usize,
    pub(super) t: f64,
    pub(super) node: usize,
}

/// Strands and nodes. Nodes keep their numbers, also when no strand uses them any more.
#[derive(Debug, Default)]
pub(super) struct Net {
    pub(super) nodes: Vec<Node>,
    pub(super) strands: Vec<Strand>,
}

impl Net {
    pub(super) fn add_node(&mut self, point: Point, rank: Rank) -> usize {
        self.nodes.push(Node { point, rank, play: 0.0 });
        self.nodes.len() - 1
    }

    /// Adds pieces that follow one another, from the arc length `start`.
    pub(super) fn add_chain(&mut self, owner: Owner, pieces: &[Piece], start: f64) {
        let Some(first) = pieces.first() else { return };
        let rank = if matches!(owner, Owner::Boundary(_)) { Rank::Corner } else { Rank::Given };
        let (mut from, mut along) = (self.add_node(first.start(), rank), start);
        for piece in pieces {
            let (to, s) = (self.add_node(piece.end(), rank), [along, along + piece.length()]);
            let claims = vec![Claim { owner, s }];
            self.strands.push(Strand { piece: piece.clone(), nodes: [from, to], claims });
            (from, along) = (to, s[1]);
        }
    }

    /// Adds the sides of a closed curve.
    pub(super) fn add_loop(&mut self, owner: Owner, sides: &[Piece]) {
        let first = self.nodes.len();
        self.add_chain(owner, &Vec::from_iter(sides.iter().flat_map(gentle_parts)), 0.0);
        if let Some(last) = self.strands.last_mut() {
            last.nodes[1] = first;
        }
    }

    /// The ends of strands at each node, in no order. Here an arm's `edge` is a strand.
    pub(super) fn arms(&self) -> Vec<Vec<Arm>> {
        let mut arms = vec![Vec::new(); self.nodes.len()];
        for (edge, strand) in self.strands.iter().enumerate() {
            for (node, end) in strand.nodes.into_iter().zip(End::BOTH) {
                arms[node].push(Arm { edge, end });
            }
        }
        arms
    }

    /// Makes the splits. Nodes that then follow one another within `slack` along a strand become
    /// one, as do those that `same` already unites. Returns whether anything changed.
    pub(super) fn split(&mut self, mut splits: Vec<Split>, mut same: Sets, slack: f64) -> bool {
        splits.sort_by(|a, b| {
            a.strand.cmp(&b.strand).then(a.t.total_cmp(&b.t)).then(a.node.cmp(&b.node))
        });
        let mut stops_of = Vec::new();
        for splits in splits.chunk_by(|a, b| a.strand == b.strand) {
            let strand = &self.strands[splits[0].strand];
            let mut stops = vec![(0.0, strand.nodes[0])];
            stops.extend(splits.iter().map(|split| (split.t, split.node)));
            stops.push((1.0, strand.nodes[1]));
            for pair in stops.windows(2) {
                if (strand.piece.advance(pair[1].0) - strand.piece.advance(pair[0].0)).norm()
                    <= slack
                {
                    same.unite(pair[0].1, pair[1].1);
                }
            }
            for split in splits.iter().filter(|_| strand.is_wall()) {
                self.nodes[split.node].put_on_wall(strand.piece.point(split.t));
            }
            stops_of.push((splits[0].strand, stops));
        }
        let any_merged = self.merge_nodes(&mut same);
        let mut stops_of = stops_of.into_iter().peekable();
        for (number, strand) in std::mem::take(&mut self.strands).into_iter().enumerate() {
            let Some((_, stops)) = stops_of.next_if(|(split, _)| *split == number) else {
                self.push_fitted(strand, &mut same);
                continue;
            };
            for part in parts(&strand, stops, &mut same) {
                self.push_fitted(part, &mut same);
            }
        }
        any_merged || !splits.is_empty()
    }

    /// Moves the node that names each set to the mean of the set's firmest members.
    fn merge_nodes(&mut self, same: &mut Sets) -> bool {
        let mut members: Vec<(usize, usize)> =
            (0..self.nodes.len()).map(|n| (same.find(n), n)).filter(|(set, n)| set != n).collect();
        members.sort_unstable();
        for set in members.chunk_by(|a, b| a.0 == b.0) {
            let numbers = [set[0].0].into_iter().chain(set.iter().map(|member| member.1));
            let mut nodes: Vec<Node> = numbers.map(|n| self.nodes[n]).collect();
            let rank = nodes.iter().fold(Rank::Derived, |rank, node| rank.max(node.rank));
            nodes.retain(|node| node.rank == rank);
            let offset: Point = nodes.iter().map(|node| node.point - nodes[0].point).sum();
            let play = nodes.iter().fold(0.0, |play, node| node.play.max(play));
            self.nodes[set[0].0] =
                Node { point: nodes[0].point + offset / nodes.len() as f64, rank, play };
        }
        !members.is_empty()
    }

    /// Keeps a strand, drawn between its nodes as they now are, unless those have become one.
    fn push_fitted(&mut self, mut strand: Strand, same: &mut Sets) {
        strand.nodes = strand.nodes.map(|node| same.find(node));
        if strand.nodes[0] != strand.nodes[1] {
            strand.piece = fitted(strand.piece, strand.nodes.map(|node| self.nodes[node].point));
            self.strands.push(strand);
        }
    }
}

impl Node {
    /// Puts the node on its `foot` on a wall. One that is there to rounding keeps its digits.
    fn put_on_wall(&mut self, foot: Point) {
        if self.rank < Rank::OnWall {
            if self.rank == Rank::Derived || !is_same_point(self.point, foot, 0.0) {
                self.point = foot;
            }
            self.rank = Rank::OnWall;
        }
    }
}

fn is_same_point(a: Point, b: Point, size: f64) -> bool {
    (a - b).l1_norm() <= 4.0 * f64::EPSILON * (a.l1_norm() + size)
}

/// A piece drawn between two points. A curved one that ends there to rounding stays as it is.
pub(super) fn fitted(piece: Piece, ends: [Point; 2]) -> Piece {
    let ends_there = |end: End| {
        is_same_point(end_point(&piece, end), ends[end as usize], piece.velocity(0.5).l1_norm())
    };
    if !matches!(piece, Piece::Segment { .. }) && End::BOTH.into_iter().all(ends_there) {
        piece
    } else {
        piece.with_ends(ends[0], ends[1])
    }
}

/// The parts of a strand between its stops, each a parameter and a node.
fn parts(strand: &Strand, mut stops: Vec<(f64, usize)>, same: &mut Sets) -> Vec<Strand> {
    stops.dedup_by_key(|stop| same.find(stop.1));
    if let Some(last) = stops.last_mut() {
        last.0 = 1.0;
    }
    let length = strand.piece.length();
    let share = |t: f64| strand.piece.length_to(t) / length;
    let part = |pair: &[(f64, usize)]| {
        let ([from, to], nodes) = ([pair[0].0, pair[1].0], [pair[0].1, pair[1].1]);
        let claim = |&Claim { owner, s: [start, end] }: &Claim| {
            let at = |t: f64| if t == 1.0 { end } else { start + share(t) * (end - start) };
            Claim { owner, s: [at(from), at(to)] }
        };
        let claims = strand.claims.iter().map(claim).collect();
        Strand { piece: strand.piece.part(from, to), nodes, claims }
    };
    stops.windows(2).map(part).collect()
}

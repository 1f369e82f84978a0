//! How the advance of one tip changes K_I of the others, by finite differences.

use super::March;
use super::collocation::{Mover, Round, Setback};
use crate::kink::Departure;
use crate::shares::Influence;
use crack_bem::staged::{Extension, Forecast, Stage};
use elastic_core::{Piece, Point};
use rayon::prelude::*;

/// A mover is cut back by at most this share of its step, where K_I may still go as √s.
const LARGEST_CUT: f64 = 0.03;

impl March<'_> {
    /// The change of length that balances the solver's noise against the curvature of K, for tips
    /// whose K changes over the distance `scale`.
    fn nudge(&self, scale: f64) -> f64 {
        self.solver_error.sqrt() * scale
    }

    /// Solves for all K afresh. Those of the last step are from before its last update.
    pub(super) fn renew_intensities(&mut self) -> Result<(), Setback> {
        self.probe(&[]).map(drop)
    }

    /// The influences among `tips` before they move, from a short straight advance of each. It also
    /// renews all K, which a tie will be held to.
    pub(super) fn probe(&mut self, tips: &[usize]) -> Result<Influence, Setback> {
        let (chains, advance) =
            (self.chains(), self.nudge(self.smallest_scale(tips.iter().copied())));
        let solve = |moved: &[usize]| {
            let extension = |&place: &usize| {
                let tip = &self.tips[tips[place]];
                let theta = tip.departure().0;
                Extension {
                    tip: tip.id,
                    piece: Piece::Segment {
                        from: tip.position,
                        to: tip.position + Point::from_polar(advance, theta),
                    },
                }
            };
            let forecast = Forecast {
                extensions: moved.iter().map(extension).collect(),
                stations: vec![vec![1.0]; moved.len()],
                twice_center: None,
            };
            let stage =
                Stage::new(&chains, &self.problem.load, 0.3 * self.solver_error, &forecast)?;
            Ok(stage.solve(&forecast.extensions, self.last_cut.as_ref())?.intensities)
        };
        let groups = self.groups(tips.iter().copied());
        let probes: Vec<&[usize]> =
            std::iter::once(&[][..]).chain(groups.iter().map(Vec::as_slice)).collect();
        let results: Vec<Vec<Point>> =
            probes.into_par_iter().map(solve).collect::<Result<_, Setback>>()?;
        self.solves += results.len();
        self.tips.iter_mut().zip(&results[0]).for_each(|(tip, &k)| tip.k = k);
        let change = |tip: usize, moved: usize| {
            log_ratio(results[moved + 1][tips[tip]], results[0][tips[tip]]) / advance
        };
        finite(Influence::new(groups, change))
    }

    /// The influences among `movers` at `x`, from solves with one of their `groups` cut shorter.
    /// `known` is every K there, and a solution to iterate from.
    pub(super) fn influence(
        &mut self,
        stage: &Stage,
        movers: &[Mover],
        groups: &[Vec<usize>],
        x: f64,
        known: &crack_bem::staged::Cut,
        scale: f64,
    ) -> Result<Influence, Setback> {
        let column = |group: &Vec<usize>| {
            let motion = &movers[group[0]].motion;
            let shorter = motion.parameter_at(
                motion.length(x) - self.nudge(scale).min(LARGEST_CUT * motion.length(x)),
            );
            let mut extensions = self.extensions(movers, x);
            for &index in group {
                extensions[index].piece = movers[index].motion.piece_to(shorter);
            }
            let other = stage.solve(&extensions, Some(known))?;
            let cut_back = motion.length(x) - motion.length(shorter);
            let change = |mover: &Mover| {
                log_ratio(known.intensities[mover.tip], other.intensities[mover.tip]) / cut_back
            };
            Ok(movers.iter().map(change).collect::<Vec<f64>>())
        };
        let columns: Vec<Vec<f64>> =
            groups.par_iter().map(column).collect::<Result<_, Setback>>()?;
        self.solves += columns.len();
        finite(Influence::new(groups.to_vec(), |mover, group| columns[group][mover]))
    }

    /// The influences among the movers at each node after the first.
    pub(super) fn influences(&mut self, round: &Round) -> Result<Vec<Influence>, Setback> {
        let scale = self.smallest_scale(round.movers.iter().map(|mover| mover.tip));
        let groups = self.groups(round.movers.iter().map(|mover| mover.tip));
        let at_node = |(node, cut): (usize, _)| {
            self.influence(round.stage, round.movers, &groups, self.nodes[node + 1], cut, scale)
        };
        round.cuts.iter().enumerate().map(at_node).collect()
    }

    /// The shortest distance over which the K of one of `tips` changes: its crack, or the way to another.
    pub(super) fn smallest_scale(&self, tips: impl Iterator<Item = usize>) -> f64 {
        let bodies = self.bodies(&[]);
        tips.map(|tip| {
            self.clearance(&bodies, tip, 1.0, self.problem.lengths[self.tips[tip].id.crack])
        })
        .fold(f64::INFINITY, f64::min)
    }
}

/// ln of the ratio of the K_I that two tips would have after their kinks.
fn log_ratio(first: Point, second: Point) -> f64 {
    (Departure::of(first).k_i / Departure::of(second).k_i).ln()
}

fn finite(influence: Influence) -> Result<Influence, Setback> {
    let is_finite = influence.matrix.iter().all(|value| value.is_finite());
    if is_finite { Ok(influence) } else { Err(Setback::Shorten(0.5)) }
}

//! Making a solved step part of the cracks.

use super::March;
use super::collocation::{Mover, Setback, Solved};
use super::events::Event;
use crate::history::{Leg, Step};
use crate::motion::Clock;
use crate::path::Stop;
use crate::polynomial::Polynomial;
use std::sync::Arc;

impl March<'_> {
    /// Takes the step as far as its first event. The next one is `change` times as wide.
    pub(super) fn commit(&mut self, solved: Solved, change: f64) -> Result<(), Setback> {
        let event = self.first_event(&solved);
        let until = event.map_or(1.0, |event| event.0);
        self.check_held_tips(&solved, until);
        let step = Arc::new(Step { clock: self.clock, until, leaders: self.leaders(&solved) });
        for (tip, log_rate) in self.log_rate_curves(&solved) {
            let moves = solved.movers.iter().any(|mover| mover.tip == tip);
            let owed = self.tips[tip].owed;
            self.tips[tip].owed = if moves {
                owed * (1.0 - self.clock.elapsed(until) / self.clock.elapsed(1.0))
            } else {
                owed + self.earned(self.nodes.iter().map(|&x| log_rate.at(x)), until)
            };
        }
        for (index, tip) in self.tips.iter_mut().enumerate() {
            (tip.k, tip.moving) = (solved.intensity(index, until), false);
        }
        let Solved { movers, intensities, .. } = solved;
        for mover in movers {
            let intensities = intensities[mover.tip].clone();
            self.lay(mover, intensities, &step);
        }
        self.clock = Clock {
            root: self.clock.root_at(until),
            width: change * self.clock.width,
            ..self.clock
        };
        self.steps.push(step);
        let error = self.closing_error();
        let stopped = self.stop_tips_that_met() | self.close_tips(|_| error);
        if self.stop_at_length() {
            return Ok(());
        }
        self.accept_drift();
        let mut leaving = self.approach_rests();
        if let Some((_, Event::Lag(tip))) = event {
            leaving.push(tip);
        }
        if stopped || event.is_some() || !leaving.is_empty() {
            self.restart(&leaving)
        } else {
            Ok(())
        }
    }

    /// K_I of each live tip that leads at some node.
    fn leaders(&self, solved: &Solved) -> Vec<Polynomial> {
        let best = |node: usize| {
            self.live().max_by(|&a, &b| solved.ranks[a][node].total_cmp(&solved.ranks[b][node]))
        };
        let mut leaders: Vec<usize> = (0..self.nodes.len()).filter_map(best).collect();
        leaders.sort_unstable();
        leaders.dedup();
        leaders
            .into_iter()
            .map(|tip| Polynomial::through(&self.nodes, solved.ranks[tip].iter().copied()))
            .collect()
    }

    /// Adds a mover's new piece to its crack and its trail.
    fn lay(
        &mut self,
        Mover { tip, motion, .. }: Mover,
        intensities: [Polynomial; 2],
        step: &Arc<Step>,
    ) {
        let tip = &mut self.tips[tip];
        let (piece, crack) = (motion.piece_to(step.until), &mut self.cracks[tip.id.crack]);
        (tip.position, tip.theta, tip.moving) = (piece.end(), motion.theta.at(step.until), true);
        crack.extend(tip.id.end, piece);
        let from = tip.trail.length();
        tip.trail.legs.push(Leg { step: Arc::clone(step), from, motion, intensities });
    }

    /// Ends the run if a tip has grown the full length. Returns whether one has.
    fn stop_at_length(&mut self) -> bool {
        let (length, time) = (self.problem.plan.length, self.time());
        let reached = self.longest_path() >= length * (1.0 - 1e-12);
        for tip in self.tips.iter_mut().filter(|tip| reached && tip.is_live()) {
            let full = tip.trail.length() >= length * (1.0 - self.problem.tolerance);
            tip.stop = Some((if full { Stop::Length } else { Stop::Ended }, time));
        }
        reached
    }
}

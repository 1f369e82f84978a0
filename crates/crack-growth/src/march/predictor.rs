//! Who moves in the next step, and a first guess of how.

use super::collocation::{Guess, Solved};
use super::tip::Trend;
use super::{March, OVERSHOOT};
use crate::motion::{Motion, Pace};
use crate::plan::Law;
use crate::polynomial::Polynomial;

/// The first step after an event, as a share of the tip's crack or of the way to the nearest other.
const FIRST_STEP: f64 = 0.06;
/// A predicted turn or change of ln(rate) is cut off at this size, where it is more likely wrong.
const BOLDEST_TURN: f64 = 0.6;
const BOLDEST_SPEEDUP: f64 = 3.0;

impl March<'_> {
    /// ds/dt of each tip now.
    fn rates(&self) -> Vec<f64> {
        match self.problem.plan.law {
            Law::Equal => self.tips.iter().map(|tip| f64::from(tip.is_live())).collect(),
            Law::Power { exponent } => self
                .log_rates(exponent, |tip| self.tips[tip].rank())
                .into_iter()
                .map(f64::exp)
                .collect(),
            Law::Critical => {
                self.tips.iter().map(|tip| if tip.is_live() { tip.share } else { 0.0 }).collect()
            }
        }
    }

    /// The duration of the first step after an event.
    pub(super) fn first_duration(&self) -> f64 {
        let (rates, bodies) = (self.rates(), self.bodies(&[]));
        let duration = |tip: usize| {
            let own = self.problem.lengths[self.tips[tip].id.crack] + self.tips[tip].trail.length();
            FIRST_STEP * own.min(3.0 * self.clearance(&bodies, tip, 1.0, own / 3.0)) / rates[tip]
        };
        let fastest = rates.iter().copied().fold(0.0, f64::max);
        self.live()
            .map(duration)
            .fold(OVERSHOOT * self.problem.plan.length / fastest, f64::min)
            .min(f64::MAX)
    }

    /// The guesses for the next step, which is shortened if it would pass the end.
    pub(super) fn predict(&mut self) -> Vec<Guess> {
        let guesses = self.guesses();
        let share = |guess: &Guess| {
            let (motion, tip) = (self.motion(guess).0, &self.tips[guess.tip]);
            let left = OVERSHOOT
                * (self.problem.plan.length - tip.trail.length())
                    .max(1e3 * super::SHORTEST_STEP * self.problem.plan.length);
            // A last step that falls just short would leave a sliver, so the rest is halved.
            let wanted = if (0.75 * left..0.99 * left).contains(&motion.length(1.0)) {
                0.55 * left
            } else {
                left
            };
            if motion.length(1.0) > wanted { motion.parameter_at(wanted) } else { 1.0 }
        };
        let share = guesses.iter().map(share).fold(1.0, f64::min);
        if share == 1.0 {
            return guesses;
        }
        self.clock.width *= share;
        self.guesses()
    }

    fn guesses(&self) -> Vec<Guess> {
        let rates = self.rates();
        let guess = |index: usize| {
            let tip = &self.tips[index];
            let follow = |trend: &Option<Trend>, start: f64, boldest: f64| -> Vec<f64> {
                let change =
                    |x: f64| trend.as_ref().map_or(0.0, |trend| trend.change(&self.clock, x));
                let damping = (boldest / change(1.0).abs()).min(1.0);
                self.nodes.iter().map(|&x| start + damping * change(x)).collect()
            };
            let pace = match self.problem.plan.law {
                Law::Equal => vec![0.0; self.nodes.len()],
                Law::Power { .. } => follow(&tip.pace_trend, rates[index].ln(), BOLDEST_SPEEDUP),
                Law::Critical => self.guess_roots(index),
            };
            Guess {
                tip: index,
                theta: follow(&tip.theta_trend, tip.departure().0, BOLDEST_TURN),
                pace,
            }
        };
        let moving = self.live().filter(|&tip| rates[tip] > 0.0).map(guess);
        moving.filter(|guess| !self.may_wait(guess, &rates)).collect()
    }

    /// The motion that a guess describes, and its pace.
    pub(super) fn motion(&self, guess: &Guess) -> (Motion, Pace) {
        let tip = &self.tips[guess.tip];
        let [theta, pace] = [&guess.theta, &guess.pace]
            .map(|values| Polynomial::through(&self.nodes, values.iter().copied()));
        let pace = if self.problem.plan.law == Law::Critical {
            Pace::Root(pace)
        } else {
            Pace::Rate { log_rate: pace, owed: tip.owed }
        };
        (Motion::new(tip.position, &self.clock, theta, &pace, 2 * self.nodes.len() + 4), pace)
    }

    /// Keeps what a step found, to predict the next one or a shorter try at this one.
    pub(super) fn remember(&mut self, solved: &Solved) {
        let clock = self.clock;
        self.tips.iter_mut().for_each(|tip| (tip.theta_trend, tip.pace_trend) = (None, None));
        for (tip, log_rate) in self.log_rate_curves(solved) {
            self.tips[tip].pace_trend = Some(Trend { clock, values: log_rate });
        }
        for mover in &solved.movers {
            let tip = &mut self.tips[mover.tip];
            tip.theta_trend = Some(Trend { clock, values: mover.motion.theta.clone() });
            if let Pace::Root(root) = &mover.pace {
                tip.pace_trend = Some(Trend { clock, values: root.clone() });
            }
        }
    }

    /// The error of the interpolation of a pace, as a length.
    pub(super) fn pace_error(&self, pace: &Pace, advance: f64) -> f64 {
        match pace {
            Pace::Rate { log_rate, .. } => log_rate.error() * advance,
            Pace::Root(root) => 2.0 * root.at(1.0) * root.error(),
        }
    }
}

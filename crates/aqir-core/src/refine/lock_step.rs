//! The multipoint strategy: AQIR steps on all roots at once, as in the paper's section 7.1.

use super::batch::{Batch, Evaluator};
use super::grid::AqirState;
use crate::backend::IntervalBackend;
use crate::bracket::{Accuracy, Bracket};
use crate::error::Error;
use crate::number::Bits;
use crate::observer::Event;
use crate::polynomial::Polynomial;
use crate::solver::Solver;

/// Each success doubles `log₂ N`, so `steps` of them gain this many times the first one's bits.
fn gain_of(steps: u32) -> Bits {
    (1 << steps) - 1
}

/// Lowers each `N`, so that all roots reach the accuracy in the same step, with no bits to spare.
fn pace(states: &mut [AqirState], accuracy: Accuracy) {
    let missing = |state: &AqirState| {
        accuracy.bits_near(&state.interval.nonzero_middle()) + state.interval.width().top() + 1
    };
    let steps = |state: &AqirState| {
        (1..60).find(|&steps| gain_of(steps).saturating_mul(state.log_n) >= missing(state))
    };
    let gain = gain_of(states.iter().filter_map(steps).max().unwrap_or(1));
    for state in states {
        state.log_n = state.log_n.min((missing(state) + gain - 1) / gain).max(2);
    }
}

impl<B: IntervalBackend> Solver<'_, B> {
    pub(super) fn refine_in_lock_step(
        &self,
        f: &Polynomial,
        brackets: &mut [Bracket],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        // The trees need d guard bits, so a step that gains fewer costs hardly less.
        let least = (f.degree() as Bits).min(accuracy.bits() / 8).max(2);
        let (mut states, mut outcome) = (Vec::with_capacity(brackets.len()), Ok(()));
        for (root, bracket) in brackets.iter_mut().enumerate() {
            match self.hand_over(f, root, bracket, accuracy, least) {
                Ok(Some(log_n)) => {
                    self.report(|| Event::HandOver { root, bracket });
                    states.push(AqirState { root, interval: bracket.clone(), log_n });
                }
                ended => outcome = outcome.and(ended.map(drop)),
            }
        }
        pace(&mut states, accuracy);
        let outcome = outcome.and(self.step_until_finished(f, &mut states, accuracy));
        for state in states {
            brackets[state.root] = state.interval;
        }
        outcome
    }

    fn step_until_finished(
        &self,
        f: &Polynomial,
        states: &mut [AqirState],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        let mut batch = Batch::new(self, f, Evaluator::Multipoint);
        // One root that cannot be finished is no reason to leave the others unrefined.
        let mut outcome = Ok(());
        loop {
            let mut open = Vec::new();
            for state in states.iter_mut() {
                match self.is_too_wide(f, &state.interval, accuracy) {
                    Ok(false) => {}
                    Ok(true) => {
                        state.avoid_overshoot(accuracy);
                        open.push(state);
                    }
                    Err(error) => outcome = outcome.and(Err(error)),
                }
            }
            if open.is_empty() {
                return outcome;
            }
            batch.step(&mut open)?;
        }
    }
}

//! The multipoint strategy: AQIR steps on all roots at once, as in the paper's section 7.1.

use super::Strategy;
use super::aqir::State;
use super::newton::nonzero_middle;
use super::policy::Stepper;
use crate::{Accuracy, Bits, Bracket, Error, Event, IntervalBackend, Polynomial, Solver};

/// `k` successes from `log₂ N = n` gain at least this many times `n` bits.
fn gain_of(steps: u32) -> Bits {
    (1 << steps) - 1
}

/// Lowers each `N`, so that all roots reach the accuracy in the same step, with no bits to spare.
fn pace(states: &mut [State], accuracy: Accuracy) {
    let missing = |state: &State| {
        accuracy.bits_near(&nonzero_middle(&state.bracket)) + state.bracket.width().top() + 1
    };
    let steps = |state: &State| {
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
        let mut states = Vec::with_capacity(brackets.len());
        for (root, bracket) in brackets.iter_mut().enumerate() {
            // The trees need d guard bits, so a step that gains fewer costs hardly less.
            let least = (f.degree() as Bits).min(accuracy.bits() / 8).max(2);
            if let Some(log_n) = self.hand_over(f, root, bracket, accuracy, least)? {
                self.report(|| Event::HandOver { root, bracket });
                states.push(State { root, bracket: bracket.clone(), log_n });
            }
        }
        pace(&mut states, accuracy);
        let outcome = Stepper::new(self, f, Strategy::Multipoint).run_all(&mut states, accuracy);
        for state in states {
            brackets[state.root] = state.bracket;
        }
        outcome
    }
}

impl<B: IntervalBackend> Stepper<'_, B> {
    fn run_all(&mut self, states: &mut [State], accuracy: Accuracy) -> Result<(), Error> {
        // One root that cannot be finished is no reason to leave the others unrefined.
        let mut outcome = Ok(());
        loop {
            let mut open = Vec::new();
            for state in states.iter_mut() {
                match self.is_unfinished(&state.bracket, accuracy) {
                    Ok(false) => {}
                    Ok(true) => {
                        Self::aim(state, accuracy);
                        open.push(state);
                    }
                    Err(error) => outcome = outcome.and(Err(error)),
                }
            }
            if open.is_empty() {
                return outcome;
            }
            self.step(&mut open)?;
        }
    }
}

//! The multipoint strategy: AQIR steps on all roots at once, as in the paper's section 7.1.

use super::batch::{Batch, Evaluator};
use super::grid::AqirState;
use crate::backend::IntervalBackend;
use crate::bracket::{Accuracy, Bracket};
use crate::error::Error;
use crate::number::Bits;
use crate::observer::Event;
use crate::polynomial::{Polynomial, Term};
use crate::solver::Solver;

/// Multipoint evaluation works on product and remainder trees. They beat one root at a time only
/// when this many coefficients are about as long as the accuracy, at an accuracy of
/// [`TRANSFORM_BITS`] or more. At a lower accuracy it takes proportionally more coefficients. The
/// `multipoint` command of aqir-bench measures both numbers.
const WINNING_TERMS: Bits = 512;
const TRANSFORM_BITS: Bits = 60_000;

/// The trees hold some tens of times the degree times the precision. This keeps them near 2 GiB.
const MOST_DEGREE_TIMES_BITS: Bits = 1 << 29;

/// Whether this strategy is faster than Newton's method on each root, for so many roots.
///
/// The trees need about d guard bits, so the accuracy must be well above d. They cost the same for
/// few roots or few terms, so most roots must be wanted, and f must be no polynomial in a power of x.
/// A coefficient is long if it is inexact, or has nearly as many bits as the accuracy.
pub(super) fn is_faster(f: &Polynomial, roots: usize, bits: Bits) -> bool {
    let degree = f.degree() as Bits;
    let is_large = |terms: Bits| terms * bits.min(TRANSFORM_BITS) >= WINNING_TERMS * TRANSFORM_BITS;
    let is_long =
        |term: &&Term| !term.value.radius.is_zero() || term.value.mid.length() >= bits - bits / 8;
    is_large(degree)
        && (8 * degree..=MOST_DEGREE_TIMES_BITS / degree).contains(&bits)
        && 4 * roots >= 3 * f.degree()
        && f.base().stride() == 1
        && is_large(f.base().terms().iter().filter(is_long).count() as Bits)
}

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::IBig;

    #[test]
    fn the_trees_are_chosen_only_for_many_roots_and_long_coefficients() {
        let with = |terms, length: usize| {
            Polynomial::from_integers(vec![IBig::ONE << length; terms]).unwrap()
        };
        let long = with(600, 64_000);
        assert!(is_faster(&long, 599, 64_100));
        assert!(!is_faster(&long, 100, 64_000));
        assert!(!is_faster(&long, 599, 16_000));
        assert!(!is_faster(&with(600, 1000), 599, 64_000));
        assert!(!is_faster(&with(300, 64_000), 299, 64_000));
    }
}

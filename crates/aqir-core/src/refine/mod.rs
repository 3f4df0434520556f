//! Narrowing isolating intervals.

mod aqir;
mod estimate;
mod hand_over;
mod lock_step;
mod newton;
mod normalize;
mod plan;
mod policy;

use aqir::State;
pub(crate) use estimate::guess;
use policy::Stepper;

use crate::number::ceil_log2;
use crate::{Accuracy, Bits, Bracket, Error, IntervalBackend, Polynomial, Solver};

/// How refinement chooses its points and precisions. Each gives certified results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Newton steps at planned precisions, with AQIR steps wherever they falter. The fastest: it
    /// turns into `Multipoint` where that wins.
    #[default]
    Tuned,
    /// The paper's pseudocode, to which its bounds apply.
    Paper,
    /// AQIR steps on all roots in lock step, over fast multipoint evaluation (section 7.1), from
    /// the width at which they are sure to succeed (section 7.2).
    Multipoint,
}

/// Whether a list of brackets accounts for every real root. Only then can they be normalized.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coverage {
    /// One bracket for each real root, in ascending order.
    AllRoots,
    /// Any brackets.
    SomeRoots,
}

impl<B: IntervalBackend> Solver<'_, B> {
    /// Narrows each bracket of `f` until it meets `accuracy`. Each result lies inside its original.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the oracle fails. The brackets are still valid then.
    pub fn refine(
        &self,
        f: &Polynomial,
        brackets: &mut [Bracket],
        coverage: Coverage,
        accuracy: Accuracy,
        strategy: Strategy,
    ) -> Result<(), Error> {
        if brackets.is_empty() {
            return Ok(());
        }
        if accuracy.bits() < -crate::Limits::DEFAULT_MAX_BITS {
            return Err(Error::Invalid(format!("{} bits is no usable accuracy", accuracy.bits())));
        }
        self.limits.allow(accuracy.bits())?;
        match strategy {
            Strategy::Tuned if lock_step::is_faster(f, brackets.len(), accuracy.bits()) => {
                self.refine_in_lock_step(f, brackets, accuracy)
            }
            Strategy::Tuned => self.refine_tuned(f, brackets, accuracy),
            Strategy::Paper => self.refine_as_in_paper(f, brackets, coverage, accuracy),
            Strategy::Multipoint => self.refine_in_lock_step(f, brackets, accuracy),
        }
    }

    /// One AQIR step of the paper with `N = 2^log_n`. Returns the next `log₂ N`.
    ///
    /// # Errors
    ///
    /// If `log_n` is not positive, a limit is reached, or the oracle fails.
    pub fn aqir_step(
        &self,
        f: &Polynomial,
        bracket: &mut Bracket,
        log_n: Bits,
    ) -> Result<Bits, Error> {
        if log_n < 1 {
            return Err(Error::Invalid("an AQIR step needs N of at least 2".into()));
        }
        self.limits.allow(log_n)?;
        let mut state = State { log_n, ..State::new(0, bracket.clone()) };
        Stepper::new(self, f, Strategy::Paper).step(&mut [&mut state])?;
        *bracket = state.bracket;
        Ok(state.log_n)
    }

    /// The paper's algorithm 5.
    fn refine_as_in_paper(
        &self,
        f: &Polynomial,
        brackets: &mut [Bracket],
        coverage: Coverage,
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        let mut states: Vec<_> =
            brackets.iter().cloned().enumerate().map(|(root, b)| State::new(root, b)).collect();
        let mut stepper = Stepper::new(self, f, Strategy::Paper);
        if coverage == Coverage::AllRoots {
            stepper.normalize(&mut states)?;
        }
        let mut outcome = states.iter_mut().try_for_each(|state| {
            while stepper.is_unfinished(&state.bracket, accuracy)? {
                stepper.step(&mut [&mut *state])?;
            }
            Ok(())
        });
        // Normalization enlarged the intervals, so they may stick out of the originals.
        for (bracket, state) in brackets.iter_mut().zip(states) {
            if state.bracket.low < bracket.high && bracket.low < state.bracket.high {
                bracket.intersect(state.bracket.low, state.bracket.high);
            } else {
                outcome = Err(normalize::roots_left_out());
            }
        }
        outcome
    }

    fn refine_tuned(
        &self,
        f: &Polynomial,
        brackets: &mut [Bracket],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        // The roots of an even polynomial come in pairs, of which one is enough.
        let count = brackets.len();
        let is_mirrored = |i: usize| {
            let (left, right) = (&brackets[i], &brackets[count - 1 - i]);
            left.low == -&right.high && left.high == -&right.low
        };
        let even = f.base().stride().is_multiple_of(2);
        let skipped = if even { (0..count / 2).take_while(|&i| is_mirrored(i)).count() } else { 0 };
        let outcome = self.for_each(
            f,
            &mut brackets[skipped..],
            accuracy.bits().max(0) + 1000,
            |index, bracket| self.refine_one(f, skipped + index, bracket, accuracy),
        );
        for i in 0..skipped {
            brackets[i] = brackets[count - 1 - i].mirrored();
        }
        outcome
    }

    /// Newton's method for as long as it makes headway, then an AQIR step, and so on.
    fn refine_one(
        &self,
        f: &Polynomial,
        root: usize,
        bracket: &mut Bracket,
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        let mut stepper = Stepper::new(self, f, Strategy::Tuned);
        // At first, Newton's method may need this many bisections to get within its reach.
        let mut patience = 6 + 2 * ceil_log2(f.degree());
        let mut log_n = 2;
        while stepper.is_unfinished(bracket, accuracy)? {
            newton::run(self, f, root, bracket, accuracy, patience)?;
            if bracket.meets(accuracy) {
                break;
            }
            let mut state = State { root, bracket: bracket.clone(), log_n };
            Stepper::<B>::aim(&mut state, accuracy);
            stepper.step(&mut [&mut state])?;
            (*bracket, log_n, patience) = (state.bracket, state.log_n, 1);
        }
        Ok(())
    }
}

//! The tuned strategy: Newton's method on each root, and an AQIR step wherever that falters.

use super::batch::{Batch, Evaluator};
use super::grid::{AqirState, Effort};
use super::ladder::Rung;
use super::newton::Newton;
use crate::backend::{Description, IntervalBackend};
use crate::bracket::{Accuracy, Bracket};
use crate::error::Error;
use crate::guess::Guess;
use crate::number::Bits;
use crate::observer::StepKind;
use crate::polynomial::Polynomial;
use crate::radical;
use crate::solver::Solver;
use crate::switches::Route;

/// The first steps on a root cost about as much as this many bits more of accuracy.
const SET_UP_BITS: Bits = 1000;

impl<B: IntervalBackend> Solver<'_, B> {
    pub(super) fn refine_tuned(
        &self,
        f: &Polynomial,
        brackets: &mut [Bracket],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        let count = brackets.len();
        if self.routes.allows(Route::Formula) && self.refine_by_formula(f, brackets, accuracy)? {
            return Ok(());
        } else if self.routes.refines_in_lock_step(f, count, accuracy.bits()) {
            return self.refine_in_lock_step(f, brackets, accuracy);
        }
        // The roots of an even polynomial come in pairs, of which one is enough.
        let is_mirrored = |i: usize| {
            let (left, right) = (&brackets[i], &brackets[count - 1 - i]);
            left.low == -&right.high && left.high == -&right.low
        };
        let even = f.stride().is_multiple_of(2) && self.routes.allows(Route::Mirror);
        let skipped = if even { (0..count / 2).take_while(|&i| is_mirrored(i)).count() } else { 0 };
        let work = accuracy.bits().max(0) + SET_UP_BITS;
        let rung = |(root, bracket)| Rung { root, bracket, guess: None };
        let mut rungs: Vec<_> = brackets.iter_mut().enumerate().skip(skipped).map(rung).collect();
        let climbed = self.climb_ladder(f, &mut rungs, accuracy);
        let outcome = climbed.and(self.for_each(f, &mut rungs, work, |_, rung| {
            self.refine_one(f, rung.root, rung.bracket, accuracy, rung.guess.take())
        }));
        for i in 0..skipped {
            self.report_route(Route::Mirror);
            brackets[i] = brackets[count - 1 - i].mirrored();
        }
        outcome
    }

    /// Whether a formula has finished all brackets.
    fn refine_by_formula(
        &self,
        f: &Polynomial,
        brackets: &mut [Bracket],
        accuracy: Accuracy,
    ) -> Result<bool, Error> {
        let before = self.observer.map_or(Vec::new(), |_| brackets.to_vec());
        let is_finished = radical::narrow(f, brackets, accuracy, self.limits)?;
        for (root, (before, after)) in before.iter().zip(brackets).enumerate() {
            let top = after.width().top();
            let (log_n, bits) = (before.width().top() - top, after.reach().ceil_log2() - top);
            if log_n > 0 {
                let effort = Effort { log_n, secant_bits: None, bits, backend: Description::NONE };
                self.report_step(root, StepKind::Formula, [before, after], effort);
            }
        }
        Ok(is_finished)
    }

    /// Newton's method for as long as it makes headway, then an AQIR step, and so on. The AQIR
    /// steps alone would finish, so this always does.
    pub(super) fn refine_one(
        &self,
        f: &Polynomial,
        root: usize,
        bracket: &mut Bracket,
        accuracy: Accuracy,
        mut guess: Option<Guess>,
    ) -> Result<(), Error> {
        let mut batch = Batch::new(self, f, Evaluator::PointByPoint);
        let mut patience = Newton::<B>::first_patience(f);
        let mut log_n = 2;
        while self.is_too_wide(f, bracket, accuracy)? {
            if self.routes.allows(Route::Newton) {
                Newton::new(self, f, root, bracket, accuracy, guess.take())
                    .run(patience, |_| false)?;
            }
            if bracket.meets(accuracy) {
                break;
            }
            let mut state = AqirState { root, interval: bracket.clone(), log_n };
            state.avoid_overshoot(accuracy);
            batch.step(&mut [&mut state])?;
            (*bracket, log_n, patience) = (state.interval, state.log_n, 1);
        }
        Ok(())
    }
}

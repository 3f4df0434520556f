//! Spreading roots over threads.

use crate::{Accuracy, Bracket, Error, IntervalBackend, Polynomial, Solver};

impl<B: IntervalBackend> Solver<'_, B> {
    /// Calls `work` on each bracket, and returns the first error in their order.
    pub(super) fn for_each_bracket(
        &self,
        f: &Polynomial,
        brackets: &mut [Bracket],
        accuracy: Accuracy,
        work: impl Fn(usize, &mut Bracket) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        // An oracle's answers may depend on what it was asked before, and the results must not
        // depend on the timing of threads.
        let terms = f.integer_terms().map_or(0, <[_]>::len);
        let load = ((brackets.len() * terms) as i64).saturating_mul(accuracy.bits().max(0) + 1000);
        let threads = self.limits.threads_for(load);
        if threads > 1 && brackets.len() > 1 {
            #[cfg(feature = "parallel")]
            {
                use rayon::prelude::*;
                let is_all = threads >= rayon::current_num_threads();
                let share = if is_all { 1 } else { brackets.len().div_ceil(threads) };
                let jobs =
                    brackets.par_iter_mut().enumerate().with_min_len(share).with_max_len(share);
                let outcomes: Vec<_> = jobs.map(|(index, bracket)| work(index, bracket)).collect();
                return outcomes.into_iter().collect();
            }
        }
        // One root that cannot be finished is no reason to leave the others unrefined.
        let outcomes = brackets.iter_mut().enumerate().map(|(index, bracket)| work(index, bracket));
        outcomes.reduce(Result::and).unwrap_or(Ok(()))
    }
}

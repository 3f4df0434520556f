//! The hand-over of the paper's section 7.2: narrowing an isolating interval until every AQIR step
//! from it is sure to succeed.
//!
//! Let `|f'| ≥ m` and `|f''| ≤ M` on an interval of width `w`. There f is within `M·w²/8` of its
//! secant, so the secant's zero is within `M·w²/(8m)` of the root. If `w·N ≤ m/M`, that is an
//! eighth of a cell. The grid's middle is within 5/8 of a cell of that zero, so two of its points
//! lie on each side of the root, or an end does, and the step succeeds. A success does not raise
//! `w·N`, so the same holds for all later steps.

use super::Strategy;
use super::newton::nonzero_middle;
use super::policy::Stepper;
use crate::{Accuracy, Bits, Bracket, Error, IntervalBackend, Polynomial, Solver};

impl<B: IntervalBackend> Solver<'_, B> {
    /// Narrows `bracket` as described above, and returns the greatest `log₂ N` that is proved. That
    /// is at least `least`, which is at least 2. `None` if it met `accuracy` before that.
    pub(super) fn hand_over(
        &self,
        f: &Polynomial,
        root: usize,
        bracket: &mut Bracket,
        accuracy: Accuracy,
        least: Bits,
    ) -> Result<Option<Bits>, Error> {
        let (mut bits, mut gain) = (bracket.bits, 8);
        while Stepper::new(self, f, Strategy::Tuned).is_unfinished(bracket, accuracy)? {
            let (x, width) = (nonzero_middle(bracket), bracket.width().abs_upper());
            let curvature =
                f.base().curvature(bracket.low.abs_upper().max(bracket.high.abs_upper()));
            if curvature.is_zero() {
                return Ok(Some(Bits::MAX));
            }
            let slope = self.evaluate(f, &x, bits, Some(bits))?.slope.unwrap_or_default();
            // With |f'(x)| ≥ 2^e·M·w and e ≥ 3, m/M is above 2^(e-1)·w.
            let shortfall = (!slope.abs_lower().is_zero())
                .then(|| (curvature * width * x.abs_upper() / slope.abs_lower()).ceil_log2());
            match shortfall {
                Some(shortfall) if -shortfall > least => return Ok(Some(-shortfall - 1)),
                Some(shortfall) => gain = gain.max(shortfall + least + 4),
                None => bits *= 2,
            }
            // A relative accuracy is unknown while the root may be arbitrarily near 0.
            if matches!(accuracy, Accuracy::Absolute(_))
                || bracket.low.sign() == bracket.high.sign()
            {
                gain = gain.min(accuracy.bits_near(&x) + width.ceil_log2()).max(1);
            }
            self.refine_one(f, root, bracket, Accuracy::Absolute(gain - width.ceil_log2()))?;
            gain *= 2;
        }
        Ok(None)
    }
}

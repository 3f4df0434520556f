//! The hand-over of the paper's section 7.2: narrowing an isolating interval until every AQIR step
//! from it is sure to succeed.
//!
//! Let `|f'| ≥ m` and `|f''| ≤ M` on an interval of width `w`. There f is within `M·w²/8` of its
//! secant, so the secant's zero is within `M·w²/(8m)` of the root. If `w·N ≤ m/M`, that is an
//! eighth of a cell. The grid's middle is within 5/8 of a cell of that zero, so two of its points
//! lie on each side of the root, or an end does, and the step succeeds. A success does not raise
//! `w·N`, so the same holds for all later steps.

use super::goal::ordinary_bits;
use crate::backend::IntervalBackend;
use crate::bracket::{Accuracy, Bracket};
use crate::error::Error;
use crate::number::{Ball, Bits, Dyadic, Magnitude};
use crate::polynomial::Polynomial;
use crate::solver::Solver;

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
        // `gain` is how many bits each round narrows the bracket by.
        let (mut bits, mut gain) = (bracket.bits, 8);
        while self.is_too_wide(f, bracket, accuracy)? {
            let (x, width) = (bracket.nonzero_middle(), bracket.width().abs_upper());
            let curvature = f.base().curvature(bracket.reach());
            if curvature.is_zero() {
                return Ok(Some(Bits::MAX));
            }
            let x_slope = self.evaluate(f, &x, bits, Some(bits))?.slope.unwrap_or_default();
            match safe_log_n(&x, &x_slope, curvature, width) {
                Some(log_n) if log_n >= least => return Ok(Some(log_n)),
                // Each bit of narrowing allows one more bit of N. A few more spare a round.
                Some(log_n) => gain = gain.max(least - log_n + 3),
                None => {
                    bits =
                        self.raise_precision(f, bits, 2 * bits, || ordinary_bits(f, bracket, 0))?
                }
            }
            // A relative accuracy is unknown while the root may be arbitrarily near 0.
            if matches!(accuracy, Accuracy::Absolute(_))
                || bracket.low.sign() == bracket.high.sign()
            {
                gain = gain.min(accuracy.bits_near(&x) + width.ceil_log2()).max(1);
            }
            self.refine_one(f, root, bracket, Accuracy::Absolute(gain - width.ceil_log2()), None)?;
            gain *= 2;
        }
        Ok(None)
    }
}

/// A `log₂ N` with `w·N ≤ m/M`, if it is at least 1, from an enclosure of `x·f'(x)` at a point of
/// the interval. `None` if that slope may be zero.
///
/// If `|f'(x)| ≥ 2^e·M·w` with `e ≥ 1`, then `m ≥ |f'(x)| - M·w ≥ 2^(e-1)·M·w`.
fn safe_log_n(x: &Dyadic, x_slope: &Ball, curvature: Magnitude, width: Magnitude) -> Option<Bits> {
    let least_slope = Some(x_slope.abs_lower()).filter(|size| !size.is_zero())?;
    Some(-(curvature * width * x.abs_upper() / least_slope).ceil_log2() - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_safe_n_allows_for_the_least_slope_on_the_interval() {
        let (x, curvature) = (Dyadic::from(-3), Magnitude::from_count(5));
        for (least_slope, width) in [(640, 2), (641, 2), (1279, 2), (90_000, 7)] {
            let x_slope =
                Ball::new((9 * least_slope).into(), Magnitude::from_count(6 * least_slope));
            let log_n = safe_log_n(&x, &x_slope, curvature, Magnitude::from_count(width)).unwrap();
            let (m, w_n_m) = (least_slope - 5 * width, (5 * width) << log_n);
            assert!(w_n_m <= m && m < 8 * w_n_m);
        }
    }
}

//! Double-doubles that carry a bound on their error, for changes of basis and of variable.
//!
//! Every processor gives the same bits, in the default float mode. Overflow makes a part infinite or NaN.

use core::ops::{Add, Div, Mul, Sub};

use crate::arithmetic::{U, power_of_two, two_product, two_sum};
use crate::array::Portable;
use crate::lanes::{Lanes, Vector};

/// Covers the roundings in computing a bound, and the low parts that magnitudes leave out.
const ROUND_UP: f64 = 1.0 + 32.0 * U;

/// Covers all that can underflow in one operation.
const UNDERFLOW: f64 = power_of_two(-1000);

/// A number within `error` of `high + low`. The float nearest to that sum is `high`.
#[derive(Clone, Copy, Debug)]
pub struct Ball {
    pub(crate) high: f64,
    pub(crate) low: f64,
    /// Zero if nothing was lost.
    pub(crate) error: f64,
}

/// The rounded sum of two floats, and its exact error.
#[inline]
pub(crate) fn sum(a: f64, b: f64) -> (f64, f64) {
    let (sum, error) = two_sum(Portable::splat(a), Portable::splat(b));
    (sum.lanes()[0], error.lanes()[0])
}

/// The rounded product of two floats, and its error, as [`two_product`] gives them.
#[inline]
pub(crate) fn product(a: f64, b: f64) -> (f64, f64) {
    let (product, error) = two_product(Portable::splat(a), Portable::splat(b));
    (product.lanes()[0], error.lanes()[0])
}

impl Ball {
    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.high == 0.0 && self.error == 0.0
    }

    #[inline]
    fn is_float(&self) -> bool {
        self.low == 0.0 && self.error == 0.0
    }

    #[inline]
    pub(crate) fn is_finite(&self) -> bool {
        (self.high + self.low + self.error).is_finite()
    }

    /// An upper bound on the magnitude.
    #[inline]
    pub(crate) fn most(&self) -> f64 {
        (self.high.abs() + self.error) * ROUND_UP
    }

    /// The nearest float, if that is the same throughout the ball. Zero has no sign.
    #[inline]
    pub(crate) fn rounded(&self) -> Option<f64> {
        // Rounding keeps order. The margin covers the roundings of the inner sums.
        let reach = if self.error == 0.0 { 0.0 } else { 2.0 * (self.error + U * self.low.abs()) };
        let (below, above) = (self.high + (self.low - reach), self.high + (self.low + reach));
        (below == above && self.is_finite()).then_some(below + 0.0)
    }
}

impl From<f64> for Ball {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0, error: 0.0 }
    }
}

impl Add for Ball {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let ((large, carry), (small, lost)) =
            (sum(self.high, other.high), sum(self.low, other.low));
        let (middle, also_lost) = sum(carry, small);
        let (high, low) = sum(large, middle);
        let error = (self.error + other.error + lost.abs() + also_lost.abs()) * ROUND_UP;
        Self { high, low, error }
    }
}

impl Sub for Ball {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + Self { high: -other.high, low: -other.low, ..other }
    }
}

impl Mul for Ball {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (large, carry) = product(self.high, other.high);
        let (one, two) = (self.high * other.low, self.low * other.high);
        let (middle, lost) = sum(carry, one + two);
        let (high, low) = sum(large, middle);
        // Each cross term is rounded twice, and the product of the low parts is below u of either.
        let dropped = 3.0 * U * (one.abs() + two.abs()) + lost.abs();
        let carried = self.error * other.most() + other.error * self.most();
        let is_exact = self.is_float() && other.is_float() && large.abs() > power_of_two(-900);
        let underflow = if is_exact || self.is_zero() || other.is_zero() { 0.0 } else { UNDERFLOW };
        Self { high, low, error: (dropped + carried + underflow) * ROUND_UP }
    }
}

impl Div for Ball {
    type Output = Self;

    /// Long division by two digits, whose remainder bounds the error.
    #[inline]
    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        let rest = self - other * first.into();
        let second = rest.high / other.high;
        let (rest, (high, low)) = (rest - other * second.into(), sum(first, second));
        let error = if 4.0 * other.error >= other.high.abs() {
            f64::INFINITY
        } else if rest.is_zero() {
            0.0
        } else {
            2.0 * (rest.most() / other.high.abs()) + UNDERFLOW
        };
        Self { high, low, error }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::testing::{Exact, abs, either_sign, exact, float};

    /// A ball, and a number on its edge.
    fn ball(rng: &mut Rng, exponent: i64) -> (Ball, Exact) {
        let high = if rng.usize(..9) == 0 { 0.0 } else { float(rng, exponent) };
        let (low, share) = (rng.i64(-9..0), rng.i64(-110..0));
        let (high, low) = sum(high, if rng.bool() { high * U * float(rng, low) } else { 0.0 });
        let error = if rng.usize(..3) == 0 { float(rng, exponent + share).abs() } else { 0.0 };
        (Ball { high, low, error }, exact(high) + exact(low) + exact(error * either_sign(rng)))
    }

    #[test]
    fn every_operation_holds_its_result() {
        let mut rng = Rng::with_seed(30);
        for case in 0..3000 {
            let [left, right] =
                [[0, 0], [0, 0], [0, -30], [-520, -520], [-1000, 90], [-480, -480]][case % 6];
            let ((a, x), (b, y)) = (ball(&mut rng, left), ball(&mut rng, right));
            let mut results = vec![(a + b, &x + &y), (a - b, &x - &y), (a * b, &x * &y)];
            if (a / b).is_finite() {
                results.push((a / b, x / y));
            }
            for (found, truth) in results {
                assert!(
                    abs(exact(found.high) + exact(found.low) - &truth) <= exact(found.error),
                    "case {case}"
                );
                assert!(found.rounded().is_none_or(|value| value == truth.to_f64().value()));
                let is_plain = left == 0 && a.error + b.error == 0.0;
                assert!(!is_plain || found.error < power_of_two(-100) * (4.0 + found.high.abs()));
            }
        }
    }

    #[test]
    fn exact_results_have_no_error_and_ties_are_not_guessed() {
        let [one, three] = [1.0, 3.0].map(Ball::from);
        assert!((three * three / three - one - one - one).is_zero());
        assert!(((one / three) * Ball::from(0.0)).is_zero());
        assert!(!(one / Ball { error: 0.5, ..one }).is_finite());
        let near_a_tie = |low, error| Ball { high: 1.0, low, error }.rounded();
        assert_eq!([near_a_tie(U, 0.0), near_a_tie(U, 1e-99)], [Some(1.0), None]);
        assert_eq!([near_a_tie(0.5 * U, 0.2 * U), near_a_tie(0.5 * U, 0.6 * U)], [Some(1.0), None]);
        assert_eq!(Ball::from(f64::INFINITY).rounded(), None);
    }
}

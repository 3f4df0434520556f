//! The two precisions, and the error-free transformations under the second.
//!
//! Throughout this crate, u is 2^-53, the largest relative error of one rounding.

use crate::lanes::{Lanes, Vector};

pub(crate) const U: f64 = power_of_two(-53);

pub(crate) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// A square root for guesses.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn sqrt(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.sqrt();
    #[cfg(not(feature = "std"))]
    sqrt_by_newton(x)
}

/// Half of the bits is within 7% of the root of a normal float, and each step doubles the digits.
#[cfg(any(not(feature = "std"), test))]
fn sqrt_by_newton(x: f64) -> f64 {
    if x > 0.0 && x < f64::INFINITY {
        let rough = f64::from_bits(x.to_bits() / 2 + 1f64.to_bits() / 2);
        (0..4).fold(rough, |root, _| 0.5 * (root + x / root))
    } else if x < 0.0 {
        f64::NAN
    } else {
        x
    }
}

/// The rounded sum and its exact error, by Knuth's method. Overflow makes the error NaN.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn two_sum<L: Vector>(a: L, b: L) -> (L, L) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// The rounded product and its error, which is as exact as [`Vector::product_error`] says.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn two_product<L: Vector>(a: L, b: L) -> (L, L) {
    let product = a * b;
    (product, a.product_error(b, product))
}

/// Four numbers in the precision of one tier.
pub(crate) trait Precision: Copy {
    type Lanes: Lanes;

    const IS_DOUBLED: bool;

    /// A bound on the error of `a.mul_add(b, c)`, as a share of `|a * b| + |c|`, where `b` may come
    /// from [`multipliers`](Self::multipliers). It leaves out underflow, and has a quarter to spare.
    const STEP_ERROR: f64;

    /// A bound on the relative error of [`from_parts`](Self::from_parts).
    const INPUT_ERROR: f64;

    /// `high + low`, where `|low|` is at most `u * |high|`.
    fn from_parts(high: Self::Lanes, low: Self::Lanes) -> Self;
    /// `[1 / s, s, 1 / s, s]`, for `s` between 2^-400 and 2^400.
    fn multipliers(s: f64) -> Self;
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// As [`Lanes::interleave`].
    fn interleave(self, other: Self, side: usize) -> Self;
    /// The nearest floats.
    fn rounded(&self) -> &Self::Lanes;
}

#[derive(Clone, Copy)]
pub(crate) struct Single<L>(L);

impl<L: Lanes> Precision for Single<L> {
    type Lanes = L;

    const IS_DOUBLED: bool = false;
    /// The reciprocal, the product and the sum are each rounded at most once.
    const STEP_ERROR: f64 = 4.0 * U;
    const INPUT_ERROR: f64 = U;

    #[cfg_attr(optimized, inline(always))]
    fn from_parts(high: L, _: L) -> Self {
        Self(high)
    }

    #[cfg_attr(optimized, inline(always))]
    fn multipliers(s: f64) -> Self {
        Self(L::new([1.0 / s, s, 1.0 / s, s]))
    }

    #[cfg_attr(optimized, inline(always))]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0.mul_add(factor.0, term.0))
    }

    #[cfg_attr(optimized, inline(always))]
    fn interleave(self, other: Self, side: usize) -> Self {
        Self(self.0.interleave(other.0, side))
    }

    #[cfg_attr(optimized, inline(always))]
    fn rounded(&self) -> &L {
        &self.0
    }
}

/// Double-doubles: the sums `high + low`, where `|low|` is at most `u * |high|`.
#[derive(Clone, Copy)]
pub(crate) struct Double<L> {
    pub(crate) high: L,
    pub(crate) low: L,
}

impl<L: Lanes> Precision for Double<L> {
    type Lanes = L;

    const IS_DOUBLED: bool = true;
    /// The reciprocal is off by 2u², and the product of the low parts, which is left out, is at
    /// most u². The five small terms come to at most 4u, and none is rounded over four times.
    const STEP_ERROR: f64 = 32.0 * U * U;
    const INPUT_ERROR: f64 = 0.0;

    #[cfg_attr(optimized, inline(always))]
    fn from_parts(high: L, low: L) -> Self {
        Self { high, low }
    }

    #[cfg_attr(optimized, inline(always))]
    fn multipliers(s: f64) -> Self {
        let Single(high) = Single::<L>::multipliers(s);
        let (product, error) = two_product(high, L::splat(s));
        // The remainder of a rounded quotient is a float, so both subtractions are exact.
        let remainder = L::splat(1.0) - product - error;
        Self { high, low: (remainder / L::splat(s)).interleave(L::splat(0.0), 0) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        let (product, product_error) = two_product(self.high, factor.high);
        let (sum, sum_error) = two_sum(product, term.high);
        let cross = self.low.mul_add(factor.high, self.high * factor.low);
        let (high, low) = two_sum(sum, (cross + term.low + product_error) + sum_error);
        Self { high, low }
    }

    #[cfg_attr(optimized, inline(always))]
    fn interleave(self, other: Self, side: usize) -> Self {
        Self {
            high: self.high.interleave(other.high, side),
            low: self.low.interleave(other.low, side),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn rounded(&self) -> &L {
        &self.high
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::testing::{Fused, abs, exact, first, float};

    fn check_transformations<L: Lanes>() {
        let mut rng = Rng::with_seed(1);
        for exponent in (-1100..900).step_by(7) {
            let (a, b) = (float(&mut rng, exponent / 2 + 3), float(&mut rng, exponent / 2));
            let total = |(high, low): (L, L)| exact(first(high)) + exact(first(low));
            assert_eq!(total(two_sum(L::splat(b), L::splat(a))), exact(a) + exact(b));
            let error = abs(total(two_product(L::splat(a), L::splat(b))) - exact(a) * exact(b));
            assert!(error <= exact(if exponent < -960 { f64::from_bits(16) } else { 0.0 }));
        }
    }

    #[test]
    fn sums_and_products_keep_their_errors() {
        check_transformations::<Portable>();
        check_transformations::<Fused>();
    }

    fn check_steps<L: Lanes, P: Precision<Lanes = L>>(parts: impl Fn(P) -> [L; 2]) {
        let mut rng = Rng::with_seed(2);
        let value = |p: P, lane: usize| {
            let [high, low] = parts(p).map(|part| exact(part.lanes()[lane]));
            high + low
        };
        for _ in 0..200 {
            let [a, c] = [0; 2].map(|_| {
                let high = float(&mut rng, 0);
                P::from_parts(L::splat(high), L::splat(high * U * float(&mut rng, -1)))
            });
            let s = float(&mut rng, 0).abs();
            let result = a.mul_add(P::multipliers(s), c);
            for (lane, factor) in
                [exact(1.0) / exact(s), exact(s)].iter().cycle().take(4).enumerate()
            {
                let (product, term) = (value(a, lane) * factor, value(c, lane));
                let error = abs(value(result, lane) - &product - &term);
                assert!(error <= exact(0.75 * P::STEP_ERROR) * (abs(product) + abs(term)));
            }
        }
    }

    #[test]
    fn a_step_is_within_its_bound() {
        check_steps(|Single::<Portable>(high)| [high, Portable::splat(0.0)]);
        check_steps(|Double::<Portable> { high, low }| [high, low]);
        check_steps(|Double::<Fused> { high, low }| [high, low]);
    }

    #[test]
    fn the_square_root_without_std_is_close() {
        let mut rng = Rng::with_seed(14);
        for x in (-1020..1020).map(|exponent| float(&mut rng, exponent).abs()) {
            assert!((sqrt_by_newton(x) / x.sqrt() - 1.0).abs() <= 4.0 * U);
        }
        assert!(sqrt_by_newton(0.0) == 0.0 && sqrt_by_newton(-1.0).is_nan());
    }
}

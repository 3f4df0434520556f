//! Synthetic division by `x - root`, for roots that are exactly floats.

use crate::arithmetic::{Double, power_of_two, two_product, two_sum};
use crate::lanes::{ALL, Lanes};
use crate::polynomial::{CAPACITY, Coefficients, Polynomial};

/// A product that is this large has all of its 106 bits above the least subnormal.
const LEAST_PRODUCT: f64 = power_of_two(-960);

/// `a * x + b`, and the mask of the lanes where that is exact.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn exact_step<L: Lanes>(a: Double<L>, x: L, b: Double<L>) -> (Double<L>, L) {
    let (product, product_error) = two_product(a.high, x);
    let (low_product, mut lost) = two_product(a.low, x);
    let (sum, mut small) = two_sum(product, b.high);
    lost = lost.abs();
    for term in [product_error, low_product, b.low] {
        let (next, error) = two_sum(small, term);
        (small, lost) = (next, lost + error.abs());
    }
    let (high, low) = two_sum(sum, small);
    let least = L::splat(LEAST_PRODUCT);
    let is_in_range = (a.high.is_zero() | least.below(product.abs()))
        & (a.low.is_zero() | least.below(low_product.abs()))
        & low.abs().below(L::splat(f64::INFINITY));
    (Double { high, low }, lost.is_zero() & is_in_range)
}

#[cfg_attr(optimized, inline(always))]
fn coefficient<L: Lanes>(polynomial: &Polynomial<'_>, power: usize) -> Double<L> {
    Double { high: L::splat(polynomial.high[power]), low: L::splat(polynomial.low(power)) }
}

/// The mask of the lanes where `high + low` is proved to be zero at `x`.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn vanishes<L: Lanes, const N: usize>(polynomial: &Polynomial<'_>, x: L) -> L {
    let degree = polynomial.degree::<N>();
    let (mut value, mut is_exact) = (coefficient(polynomial, degree), L::splat(0.0).is_zero());
    for power in (0..degree).rev() {
        let (next, is_step_exact) = exact_step(value, x, coefficient(polynomial, power));
        (value, is_exact) = (next, is_exact & is_step_exact);
    }
    is_exact & value.high.is_zero()
}

/// The exact quotient by `x - root`, if there is one and double-doubles hold it.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn divide<L: Lanes>(polynomial: &Polynomial<'_>, root: f64) -> Option<Coefficients> {
    let (degree, x) = (polynomial.degree::<CAPACITY>(), L::splat(root));
    if !polynomial.is_exact() || vanishes::<L, CAPACITY>(polynomial, x).bits() != ALL {
        return None;
    }
    let (mut quotient, mut value) =
        (Coefficients::zeros(degree), coefficient::<L>(polynomial, degree));
    for power in (0..degree).rev() {
        (quotient.high[power], quotient.low[power]) = (value.high.lanes()[0], value.low.lanes()[0]);
        value = exact_step(value, x, coefficient(polynomial, power)).0;
    }
    Some(quotient)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::testing::{Fused, exact, first, is_set};

    fn check_steps<L: Lanes>() {
        let (mut rng, mut exact_steps) = (Rng::with_seed(10), 0);
        for case in 0..2000 {
            let mut short = |exponent: i64| {
                let (bits, shift) = (rng.u32(1..40), rng.i64(0..40));
                rng.i64(-1 << bits..1 << bits) as f64 * power_of_two(exponent - shift)
            };
            let (scale, at) = [(0, 0), (0, 0), (-500, -530), (-500, -470)][case % 4];
            let [a, b] =
                [scale, if scale == 0 || case % 8 > 4 { 0 } else { -900 }].map(|exponent| {
                    let has_low_part = f64::from(short(0) > 0.0);
                    let (high, low) = two_sum(
                        L::splat(short(exponent)),
                        L::splat(has_low_part * short(exponent - 60)),
                    );
                    Double { high, low }
                });
            let x = short(at);
            let (result, is_exact) = exact_step(a, L::splat(x), b);
            let value = |pair: Double<L>| exact(first(pair.high)) + exact(first(pair.low));
            assert!(
                !is_set(is_exact) || value(result) == value(a) * exact(x) + value(b),
                "case {case}"
            );
            exact_steps += usize::from(is_set(is_exact));
        }
        assert!((300..1500).contains(&exact_steps), "{exact_steps} were exact");
        let pair = |high, low| Double { high: L::splat(high), low: L::splat(low) };
        // Only the low part's product underflows.
        let (long, x) = (pair(1.0, power_of_two(-1000)), L::splat(power_of_two(-100)));
        assert!(!is_set(exact_step(long, x, pair(0.0, 0.0)).1));
        // Two errors of 2^-104 do not cancel.
        let (long, x) = (pair(power_of_two(60), 1f64.next_up()), L::splat(1f64.next_up()));
        assert!(!is_set(exact_step(long, x, pair(power_of_two(-104), 0.0)).1));
        // Only the last sum overflows.
        let top = pair(f64::MAX, power_of_two(969));
        assert!(!is_set(exact_step(top, L::splat(1.0), pair(power_of_two(969), 0.0)).1));
    }

    #[test]
    fn a_step_that_is_called_exact_is() {
        check_steps::<Portable>();
        check_steps::<Fused>();
    }

    #[test]
    fn only_a_true_root_is_divided_out() {
        let quotient =
            |p: &Polynomial<'_>, root| Some(divide::<Fused>(p, root)?.polynomial().high.to_vec());
        let p = Polynomial::exact(&[6.0, -5.0, 1.0]);
        assert_eq!([quotient(&p, 2.0), quotient(&p, 1.0)], [Some(vec![-3.0, 1.0]), None]);
        assert_eq!(quotient(&Polynomial { uncertainty: 1e-30, ..p }, 2.0), None);
        assert_eq!(quotient(&Polynomial::exact(&[-6.0, 3.0]), 2.0), Some(vec![3.0]));
        // Double-doubles lose the middle term, and then cancel to zero.
        assert_eq!(quotient(&Polynomial::exact(&[-1e40, -1.0, 1e-40, 1.0, 1e40]), 1.0), None);
    }
}

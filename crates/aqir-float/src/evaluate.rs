//! A polynomial's Taylor expansion at four points, by Horner's rule.

use crate::arithmetic::{U, two_product, two_sum};
use crate::lanes::{Lanes, Vector};
use crate::polynomial::Polynomial;

/// The first three Taylor coefficients: `p(x)`, `p'(x)` and `p''(x) / 2`.
#[derive(Clone, Copy)]
pub(crate) struct Taylor<L> {
    pub(crate) value: L,
    pub(crate) slope: L,
    pub(crate) curve: L,
}

/// In plain floats, with no bound on the error.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn estimate<L: Lanes, const N: usize>(polynomial: &Polynomial<'_>, x: L) -> Taylor<L> {
    let degree = polynomial.degree::<N>();
    let high = &polynomial.high[..=degree];
    estimate_by(
        degree,
        #[cfg_attr(optimized, inline(always))]
        |power| L::splat(high[power]),
        x,
    )
}

/// As [`estimate`], from the term of each power.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn estimate_by<V: Vector>(degree: usize, term: impl Fn(usize) -> V, x: V) -> Taylor<V> {
    let mut slope = term(degree);
    let mut value = slope.mul_add(x, term(degree - 1));
    let mut curve = V::splat(0.0);
    for power in (0..degree - 1).rev() {
        curve = if power == degree - 2 { slope } else { curve.mul_add(x, slope) };
        slope = slope.mul_add(x, value);
        value = value.mul_add(x, term(power));
    }
    Taylor { value, slope, curve }
}

/// Taylor coefficients of the polynomial `high + low`, with bounds on their errors.
///
/// Let n be the degree, and γ be `(2n + 4)u`. Apart from underflow, and from one last rounding each
/// of the value and the slope,
///
/// - the value is off by at most `value_error`;
/// - the slope is off by at most `slope_error * size * n / |x|`;
/// - the curve is off by at most `γ * size * (n / |x|)² / 2`.
#[derive(Clone, Copy)]
pub(crate) struct Expansion<L> {
    pub(crate) taylor: Taylor<L>,
    /// The polynomial of the coefficients' sizes, at `|x|`.
    pub(crate) size: L,
    pub(crate) value_error: L,
    pub(crate) slope_error: f64,
}

/// By the compensated Horner scheme, which also corrects the slope if `is_doubled`.
///
/// The true value is the plain one plus the polynomial whose coefficients are the steps' errors and
/// the low parts. Each of those is rounded at most 2n + 2 times on its way into the correction, and
/// `lost` sums their magnitudes. That bound is far below an a priori one when the steps are exact.
///
/// A coefficient reaches the plain slope or curve through at most 2n roundings, and its low part is
/// one more. So the slope's correction sums at most γ of the slope's size, and errs by γ of that.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn expand<L: Lanes, const N: usize>(
    polynomial: &Polynomial<'_>,
    x: L,
    is_doubled: bool,
) -> Expansion<L> {
    let (degree, zero, magnitude) = (polynomial.degree::<N>(), L::splat(0.0), x.abs());
    let high = &polynomial.high[..=degree];
    let (mut value, mut correction) = (L::splat(high[degree]), L::splat(polynomial.low(degree)));
    let (mut size, mut lost) = (L::splat(polynomial.size(degree)), correction.abs());
    let (mut slope, mut slope_correction, mut curve) = (zero, zero, zero);
    for power in (0..degree).rev() {
        curve = curve.mul_add(x, slope);
        if is_doubled {
            let (next, [first, second]) = horner_step(slope, x, value);
            (slope, slope_correction) =
                (next, slope_correction.mul_add(x, first + second + correction));
        } else {
            slope = slope.mul_add(x, value);
        }
        let (next, [first, second]) = horner_step(value, x, L::splat(high[power]));
        let low = L::splat(polynomial.low(power));
        (value, correction) = (next, correction.mul_add(x, first + low + second));
        lost = lost.mul_add(magnitude, first.abs() + low.abs() + second.abs());
        size = size.mul_add(magnitude, L::splat(polynomial.size(power)));
    }
    let gamma = (2 * degree + 4) as f64 * U;
    let slope = if is_doubled { slope + slope_correction } else { slope };
    Expansion {
        taylor: Taylor { value: value + correction, slope, curve },
        size,
        value_error: lost.times(gamma),
        slope_error: if is_doubled { gamma * gamma } else { gamma },
    }
}

/// `a * x + b`, and the errors of its two roundings.
#[cfg_attr(optimized, inline(always))]
fn horner_step<L: Lanes>(a: L, x: L, b: L) -> (L, [L; 2]) {
    let (product, product_error) = two_product(a, x);
    let (sum, sum_error) = two_sum(product, b);
    (sum, [product_error, sum_error])
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::polynomial::{CAPACITY, LEAST_UNCERTAINTY};
    use crate::testing::{Exact, Fused, abs, coefficients, exact, first, float, shifted, value_at};

    /// The magnitudes of the errors in plain Horner's rule and of the low parts, summed exactly.
    fn lost(polynomial: &Polynomial<'_>, x: f64) -> Exact {
        let (mut value, mut lost) = (0.0, Exact::ZERO);
        for (&high, &low) in polynomial.high.iter().zip(polynomial.low).rev() {
            let (product, sum) = (value * x, value * x + high);
            lost = lost * exact(x.abs()) + exact(low.abs());
            lost += abs(exact(value) * exact(x) - exact(product));
            lost += abs(exact(product) + exact(high) - exact(sum));
            value = sum;
        }
        lost
    }

    fn check_bounds<L: Lanes>(is_doubled: bool) {
        let mut rng = Rng::with_seed(4);
        for case in 0..90 {
            let (degree, exponent) = (2 + case % 7, [0, 0, -1060][case % 3]);
            let (mut stored, _) = coefficients(&mut rng, degree, exponent);
            let x = float(&mut rng, case as i64 % 4 - 2);
            // With a near double root at x, the last roundings are too small to hide other errors.
            for power in [1, 0] {
                let Taylor { value, slope, .. } =
                    estimate::<L, CAPACITY>(&stored.polynomial(), L::splat(x));
                stored.high[power] -= first([value, slope][power]);
                stored.low[power] = 0.0;
            }
            let p = stored.polynomial();
            let whole: Vec<Exact> =
                (0..=degree).map(|i| exact(p.high[i]) + exact(p.low[i])).collect();
            let sizes: Vec<Exact> = (0..=degree).map(|i| exact(p.size(i))).collect();
            let (truth, found) =
                (shifted(&whole, &exact(x)), expand::<L, CAPACITY>(&p, L::splat(x), is_doubled));
            let (size, n) = (exact(first(found.size)), degree as f64);
            assert!(abs(value_at(&sizes, &exact(x.abs())) - &size) < exact(1e-14) * &size);
            let (gamma, rate) = ((2.0 * n + 4.0) * U, exact(n) / exact(x.abs()));
            let Taylor { value, slope, curve } = found.taylor;
            let bounds = [
                exact(first(found.value_error)) + exact(LEAST_UNCERTAINTY) * &size,
                exact(found.slope_error) * &size * &rate,
                exact(gamma / 2.0) * &size * &rate * &rate,
            ];
            for ((computed, truth), bound) in
                [value, slope, curve].map(first).iter().zip(truth).zip(bounds)
            {
                assert!(
                    abs(exact(*computed) - truth) <= bound + exact(U * computed.abs()),
                    "case {case}"
                );
            }
            // Random errors are far below the worst case, so the worst case is checked too.
            assert_eq!(found.slope_error, if is_doubled { gamma * gamma } else { gamma });
            if exponent == 0 {
                assert!(
                    exact(first(found.value_error)) >= exact((2.0 * n + 3.0) * U) * lost(&p, x)
                );
                assert!(exact(first(found.value_error)) <= exact(2.0 * gamma) * lost(&p, x));
            }
        }
    }

    #[test]
    fn the_expansion_is_within_its_bounds() {
        for is_doubled in [false, true] {
            check_bounds::<Portable>(is_doubled);
            check_bounds::<Fused>(is_doubled);
        }
    }
}

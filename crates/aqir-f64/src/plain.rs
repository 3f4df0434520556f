//! The kernels for a low degree and numbers of moderate size, where setting up costs more than the
//! arithmetic. `None` leaves the work to the general ones.
//!
//! Multiplied out, each result is a sum of products of one coefficient with powers of the points.
//! Each product is called a path, after its way through the loop. The same loop on absolute values,
//! times the share by which a path can be off, therefore bounds the result's error. A coefficient
//! or a point is cut to 53 bits, which costs `2U` each time it is used.
//!
//! Coefficients lie within 2^±250, and so do the points' powers. So nothing overflows, and a path
//! is above 2^-501. An underflow after cancellation, magnified by less than 2^(250 + 2·48) and
//! repeated fewer than 2^13 times, stays under 2^-700, far within the 1% that each share spares.

use aqir_core::{Ball, Coefficients, Dyadic, IBig, Term};

use crate::ball::U;

const RANGE: i64 = 250;

/// The argument above holds up to this degree. Timed with aqir_timer on random polynomials, the
/// vector kernel takes 1.2 times as long at degree 15, and is as fast from degree 27 to 45.
const MOST_DEGREE: usize = 48;

/// An exact coefficient, whose `size` is its absolute value rounded up to 53 bits.
#[inline]
fn coefficient(term: &Term) -> Option<f64> {
    let (mantissa, exponent) = term.size.parts();
    let sign = u64::from(term.value.mid.mantissa().sign() != IBig::ONE.sign()) << 63;
    (exponent.abs() < RANGE)
        .then(|| f64::from_bits(mantissa.to_bits().wrapping_add_signed(exponent << 52) | sign))
}

/// `|x|` rounded down to 53 bits, if its powers up to `degree` are in range.
#[inline]
fn point(x: &Dyadic, degree: usize) -> Option<f64> {
    let size = x.abs_lower();
    (x.is_zero() || (size.parts().1.abs() + 1).saturating_mul(degree.max(1) as i64) <= RANGE)
        .then(|| size.to_f64_up())
}

/// Horner's scheme. A path uses `x` at most `d` times, each for `2U` and two roundings. Its
/// coefficient costs `2U`, and is rounded when it is weighted and when it is added: `(4d + 4)·U`.
pub(crate) fn evaluate(
    f: &Coefficients,
    x: &Dyadic,
    wants_slope: bool,
) -> Option<(Ball, Option<Ball>)> {
    let degree = f.degree();
    let size = point(x, degree).filter(|_| degree <= MOST_DEGREE && f.is_exact())?;
    let x = if x.sign().is_lt() { -size } else { size };
    let factors = [x, size, x, size];
    let (mut sums, mut power) = ([0.0; 4], degree);
    for term in f.terms().iter().rev() {
        while power > term.power {
            (0..4).for_each(|i| sums[i] *= factors[i]);
            power -= 1;
        }
        let (a, weight) = (coefficient(term)?, f64::from(term.power as u32));
        let parts = [a, a.abs(), a * weight, a.abs() * weight];
        (0..4).for_each(|i| sums[i] += parts[i]);
    }
    for _ in 0..power {
        (0..4).for_each(|i| sums[i] *= factors[i]);
    }
    let share = 1.02 * (4.0 * degree as f64 + 4.0) * U;
    let slope = if wants_slope { Some(Ball::from_f64(sums[2], sums[3] * share)?) } else { None };
    Some((Ball::from_f64(sums[0], sums[1] * share)?, slope))
}

/// A Taylor shift to `low`, the stretch by `width`, and a shift of the reversal by 1.
///
/// A path uses `low` or `width` at most `d` times, each for `2U` and one rounding. It has at most
/// `d + 1` additions in each shift, one more product, and `2U` for its coefficient: `(5d + 5)·U`.
pub(crate) fn bernstein(
    f: &Coefficients,
    low: &Dyadic,
    width: &Dyadic,
    order: usize,
) -> Option<Vec<Ball>> {
    let degree = f.degree();
    if degree > MOST_DEGREE || !f.is_exact() || low.sign().is_lt() {
        return None;
    }
    let (low, width) = (point(low, degree)?, point(width, degree)?);
    let mut pairs = [[0.0; 2]; MOST_DEGREE + 1];
    for term in f.terms() {
        let a = coefficient(term)?;
        pairs[term.power] = [a, a.abs()];
    }
    for start in (0..degree).rev().take_while(|_| low > 0.0) {
        for i in start..degree {
            pairs[i] = [0, 1].map(|part| pairs[i][part] + low * pairs[i + 1][part]);
        }
    }
    let (row, mut power) = (&mut pairs[..=order], 1.0);
    for pair in row.iter_mut() {
        (*pair, power) = (pair.map(|part| part * power), power * width);
    }
    for end in 1..=order {
        for j in (1..=end).rev() {
            row[j] = [row[j][0] + row[j - 1][0], row[j][1] + row[j - 1][1]];
        }
    }
    let share = 1.02 * (5.0 * degree as f64 + 5.0) * U;
    let mut balls = Vec::with_capacity(row.len());
    for [mid, size] in row {
        balls.push(Ball::from_f64(*mid, *size * share)?);
    }
    Some(balls)
}

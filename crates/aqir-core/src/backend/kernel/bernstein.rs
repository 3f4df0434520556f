//! Changes of variable and of basis.

use dashu_int::IBig;

use super::floating::Floating;
use crate::backend::{IntervalBackend, Unable};
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, Magnitude};
use crate::polynomial::Coefficients;

/// Multiplying a term by a binomial coefficient costs about `order` plus this many additions. That
/// decides whether a sparse polynomial is shifted term by term. Timed with aqir_timer on Mignotte's
/// polynomials, both ways are equally fast from degree 64 to 512.
const SHIFT_ADVANTAGE: usize = 8;

/// See [`IntervalBackend::taylor_shift`].
pub fn taylor_shift<B: IntervalBackend>(
    backend: &B,
    p: &[B::Interval],
    count: usize,
    bits: Bits,
    limits: &Limits,
) -> Result<Vec<B::Interval>, Unable> {
    // Horner's scheme in t + 1, in place: the partial result starts at `start`.
    let mut row = p.to_vec();
    for start in (0..row.len().saturating_sub(1)).rev() {
        limits.check()?;
        for i in start..(start + count).min(row.len() - 1) {
            let (head, tail) = row.split_at_mut(i + 1);
            backend.add(&mut head[i], &tail[0], bits)?;
        }
    }
    row.truncate(count);
    Ok(row)
}

/// See [`IntervalBackend::subdivide`].
pub fn subdivide<B: IntervalBackend>(
    backend: &B,
    row: &[B::Interval],
    weights: [&B::Interval; 2],
    bits: Bits,
    limits: &Limits,
) -> Result<[Vec<B::Interval>; 2], Unable> {
    let mut right = row.to_vec();
    let mut left = Vec::with_capacity(row.len());
    let mut neighbour = weights[0].clone();
    for length in (0..row.len()).rev() {
        limits.check()?;
        left.push(right[0].clone());
        for j in 0..length {
            neighbour.clone_from(&right[j + 1]);
            backend.mul(&mut neighbour, weights[1], bits)?;
            backend.mul(&mut right[j], weights[0], bits)?;
            backend.add(&mut right[j], &neighbour, bits)?;
        }
    }
    Ok([left, right])
}

/// See [`IntervalBackend::bernstein`].
///
/// Both changes of variable are shifts by 1, which only add: `f(low + width·t)` is `f(low·s)` at
/// `s = 1 + t·width/low`, and the result is `(1 + u)^order` times it at `t = 1/(1 + u)`.
pub fn bernstein<B: IntervalBackend>(
    backend: &B,
    f: &Coefficients,
    low: &Dyadic,
    width: &Dyadic,
    order: usize,
    bits: Bits,
    limits: &Limits,
) -> Result<Vec<Ball>, Unable> {
    let scale_at = |x: Magnitude| {
        Some(f.majorant(x)).filter(|sum| !sum.is_zero()).map_or(0, Magnitude::ceil_log2)
    };
    let scale = scale_at(low.abs_upper() + width.abs_upper());
    let floating = Floating::new(backend, bits, shift_guard(f.degree(), order, low, width));
    let bits = floating.bits;
    let terms_at = |x: &Dyadic, last: usize, scale: Bits| {
        let mut row = vec![backend.enclose(&Ball::ZERO, bits)?; last + 1];
        floating.for_each_term(f, x, last, |power, term| {
            limits.check()?;
            row[power] = floating.at_scale(term, scale)?;
            Ok(())
        })?;
        Ok::<_, Unable>(row)
    };
    let mut row = match Ball::from(width.clone()).divide_relative(&low.clone().into(), bits + 4) {
        None => terms_at(width, order, scale)?,
        Some(ratio) => {
            let inner = scale_at(low.abs_upper());
            let shifted = if f.terms().len() * (order + SHIFT_ADVANTAGE) <= f.degree() {
                shift_term_by_term(&floating, f, low, order, inner, limits)?
            } else {
                backend.taylor_shift(&terms_at(low, f.degree(), inner)?, order + 1, bits, limits)?
            };
            let ratio = floating.enclose(&ratio, ratio.abs_upper())?;
            let mut power = floating.point(&Dyadic::ONE)?;
            let stretch = |value| {
                let mut value = Floating::<B>::adopt(value, inner);
                floating.mul(&mut value, &power)?;
                floating.mul(&mut power, &ratio)?;
                floating.at_scale(value, scale)
            };
            shifted.into_iter().map(stretch).collect::<Result<_, _>>()?
        }
    };
    row.reverse();
    let row = backend.taylor_shift(&row, order + 1, bits, limits)?;
    let mut row: Vec<Ball> =
        row.iter().rev().map(|value| backend.to_ball(value).scale(scale)).collect();
    // So far only the coefficients' midpoints were used. Their radii move the cₖ by at most `error`
    // in all. Each bⱼ is a sum of the cₖ with weights of at most 1, so it moves no further, and
    // entry j of the row moves by C(order, j) times that.
    let mut error = f.uncertainty(low.abs_upper() + width.abs_upper());
    for (j, entry) in row.iter_mut().enumerate().take_while(|_| !f.is_exact()) {
        entry.radius += error;
        error = error * Magnitude::from_count(order - j) / Magnitude::from_count(j + 1);
    }
    Ok(row)
}

/// The terms of `f(low·(1 + t))` up to `order`, over `2^scale`, by the binomial theorem.
fn shift_term_by_term<B: IntervalBackend>(
    floating: &Floating<'_, B>,
    f: &Coefficients,
    low: &Dyadic,
    order: usize,
    scale: Bits,
    limits: &Limits,
) -> Result<Vec<B::Interval>, Unable> {
    let Floating { backend, bits } = *floating;
    let mut row = vec![backend.enclose(&Ball::ZERO, bits)?; order + 1];
    floating.for_each_term(f, low, f.degree(), |power, term| {
        let (term, mut binomial) = (floating.at_scale(term, scale)?, IBig::ONE);
        for (k, sum) in row.iter_mut().enumerate().take(power + 1) {
            limits.check()?;
            let mut part = backend.enclose(&Dyadic::from(binomial.clone()).into(), bits)?;
            backend.mul(&mut part, &term, bits)?;
            backend.add(sum, &part, bits)?;
            binomial = binomial * (power - k) / (k + 1);
        }
        Ok(())
    })?;
    Ok(row)
}

/// How many bits the first shift and its stretch can magnify an absolute error by:
/// `Σₖ C(d, k)·ratioᵏ` up to `order` is at most `(1 + ratio)ᵈ`, and at most `(1 + d·ratio)^order`.
fn shift_guard(degree: usize, order: usize, low: &Dyadic, width: &Dyadic) -> Bits {
    if low.is_zero() {
        return 0;
    }
    let ratio = width.abs_upper() / low.abs_lower();
    let growth = |factor: usize| (Magnitude::ONE + ratio * Magnitude::from_count(factor)).log2();
    (degree as f64 * growth(1)).min(order as f64 * growth(degree)).ceil() as Bits
}

//! Coefficients, and what is known of their errors.

use crate::arithmetic::power_of_two;
use crate::lanes::Wide;

/// The highest degree that every route takes.
pub const MAX_DEGREE: usize = 24;

pub(crate) const CAPACITY: usize = MAX_DEGREE + 1;

/// Room for the longest polynomial that the search in `f64` takes. One that is longer than [`CAPACITY`]
/// is exact, and only its constant term may have a low part. Its roots may need the heap.
pub(crate) const LONG: usize = 128;

/// The least size of a coefficient. Error bounds are shares of the sizes, so this and
/// [`LEAST_UNCERTAINTY`] keep every bound above 2^-1000. An operation that underflows errs by less
/// than 2^-1070, and what later magnifies that error magnifies a size as much, so it is covered.
pub(crate) const LEAST_SIZE: f64 = power_of_two(-700);
pub(crate) const LEAST_UNCERTAINTY: f64 = power_of_two(-300);

/// Pascal's triangle.
pub(crate) static BINOMIALS: [[f64; CAPACITY]; CAPACITY] = {
    let mut rows = [[0.0; CAPACITY]; CAPACITY];
    let mut n = 0;
    while n < CAPACITY {
        rows[n][0] = 1.0;
        let mut k = 1;
        while k <= n {
            rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    rows
};

/// A polynomial, constant term first. Each true coefficient is within `uncertainty * size` of
/// `high + low`, where its size is `|high| + padding`, and `|low|` is at most `u * |high|`.
#[derive(Clone, Copy)]
pub(crate) struct Polynomial<'a> {
    pub(crate) high: &'a [f64],
    pub(crate) low: &'a [f64; CAPACITY],
    /// At least [`LEAST_SIZE`].
    pub(crate) padding: &'a [f64; CAPACITY],
    /// At least [`LEAST_UNCERTAINTY`], and just that only if the coefficients are exact.
    pub(crate) uncertainty: f64,
}

impl<'a> Polynomial<'a> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn exact(high: &'a [f64]) -> Self {
        let (low, padding) = (&[0.0; CAPACITY], &[LEAST_SIZE; CAPACITY]);
        Self { high, low, padding, uncertainty: LEAST_UNCERTAINTY }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn is_exact(&self) -> bool {
        self.uncertainty == LEAST_UNCERTAINTY
    }

    /// The degree, in code that has room for `N` coefficients. Such code serves either any degree
    /// or just one, which the compiler then knows, so that it unrolls the loops.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn degree<const N: usize>(&self) -> usize {
        if N >= CAPACITY { (self.high.len() - 1).min(N - 1) } else { N - 1 }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn size(&self, power: usize) -> f64 {
        self.high[power].abs() + self.padding[power.min(MAX_DEGREE)]
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn low(&self, power: usize) -> f64 {
        self.low[power.min(MAX_DEGREE)]
    }

    /// An exact multiple whose terms are far from overflow and underflow at all roots, if this
    /// polynomial's are not. The first and last coefficients must not be zero.
    pub(crate) fn rescaled(&self) -> Option<Coefficients> {
        let degree = self.high.len() - 1;
        let exponent = |power: usize| (self.high[power].abs().to_bits() >> 52) as i64 - 1023;
        // This is roughly the largest term at the largest root, or at 1 if that is larger.
        let largest = (0..degree)
            .map(|power| (exponent(power) - exponent(degree)).max(0) / (degree - power) as i64)
            .max()?
            * degree as i64
            + exponent(degree);
        let least = exponent(0).min(exponent(degree));
        if !self.is_exact() || (least > -500 && largest < 800) {
            return None;
        }
        let factor = power_of_two((150 - (least + largest) / 2).clamp(-1000, 1000));
        let mut scaled = Coefficients::zeros(degree + 1);
        let scale = |a: f64| Some(a * factor).filter(|product| product / factor == a);
        for power in 0..=degree {
            (scaled.high[power], scaled.low[power]) =
                (scale(self.high[power])?, scale(self.low[power])?);
        }
        Some(scaled)
    }
}

/// The storage for a [`Polynomial`] that was computed here.
#[derive(Clone, Copy)]
pub(crate) struct Coefficients {
    pub(crate) count: usize,
    pub(crate) high: [f64; CAPACITY],
    pub(crate) low: [f64; CAPACITY],
    pub(crate) padding: [f64; CAPACITY],
    pub(crate) uncertainty: f64,
}

impl Coefficients {
    /// `count` exact zeros.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn zeros(count: usize) -> Self {
        let (high, low, padding) = ([0.0; CAPACITY], [0.0; CAPACITY], [LEAST_SIZE; CAPACITY]);
        Self { count, high, low, padding, uncertainty: LEAST_UNCERTAINTY }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn polynomial(&self) -> Polynomial<'_> {
        let Self { count, high, low, padding, uncertainty } = self;
        Polynomial { high: &high[..*count], low, padding, uncertainty: *uncertainty }
    }
}

/// The number of zeros at the start, and what lies between them and the zeros at the end. There is
/// no answer if all are zero, or one is not finite.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn trim(mut coefficients: &[f64]) -> Option<(usize, &[f64])> {
    while let [rest @ .., 0.0] = coefficients {
        coefficients = rest;
    }
    let count = coefficients.len();
    while let [0.0, rest @ ..] = coefficients {
        coefficients = rest;
    }
    let is_valid = count > 0 && coefficients.iter().all(|a| a.abs() < f64::INFINITY);
    is_valid.then_some((count - coefficients.len(), coefficients))
}

/// Covers three roundings for each degree, and a low part of the constant. The least size covers underflow.
const DOMINANCE: f64 = 1.0 + power_of_two(-46);

/// Whether the constant term outweighs all the others together wherever `|x| <= reach`, so that no
/// root is there. It never does if a coefficient is not finite, or there are none.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn is_dominated_by_constant(coefficients: &[f64], reach: f64) -> bool {
    let [constant, rest @ ..] = coefficients else { return false };
    if reach == f64::INFINITY || rest.len() > MAX_DEGREE {
        return false;
    }
    let sum = rest.iter().rev().fold(0.0, |sum, a| (sum + (a.abs() + LEAST_SIZE)) * reach);
    sum * DOMINANCE + LEAST_SIZE < constant.abs() && constant.is_finite()
}

/// As [`is_dominated_by_constant`], for one polynomial in each lane, up to the highest degree.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn constant_dominates<V: Wide>(degree: usize, term: impl Fn(usize) -> V, reach: V) -> V {
    let (least, constant) = (V::splat(LEAST_SIZE), term(0).abs());
    let mut sum = V::splat(0.0);
    for power in (1..=degree).rev() {
        sum = (sum + (term(power).abs() + least)) * reach;
    }
    sum.mul_add(V::splat(DOMINANCE), least).below(constant)
        & constant.below(V::splat(f64::INFINITY))
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::lanes::Vector;
    use crate::testing::{Exact, exact, float, is_set, value_at};

    /// Checks that the lanes agree.
    fn is_dominated_by_constant(p: &[f64], reach: f64) -> bool {
        let alone = super::is_dominated_by_constant(p, reach);
        if (1..=CAPACITY).contains(&p.len()) {
            let term = |power: usize| Portable::splat(p[power]);
            assert_eq!(
                is_set(constant_dominates(p.len() - 1, term, Portable::splat(reach))),
                alone
            );
        }
        alone
    }

    #[test]
    fn rescaling_is_exact_or_is_not_done() {
        let scaled = |p: Polynomial<'_>| Some(p.rescaled()?.polynomial().high.to_vec());
        let tiny = Polynomial::exact(&[3e-300, 0.0, -1e-310]);
        let found = scaled(tiny).unwrap();
        assert!(
            found[0] > 1e-9 && exact(found[0]) * exact(-1e-310) == exact(found[2]) * exact(3e-300)
        );
        assert_eq!(scaled(Polynomial { uncertainty: 1e-30, ..tiny }), None);
        assert_eq!(scaled(Polynomial::exact(&[1e300, 1e-300, 1e300])), None);
    }

    #[test]
    fn a_constant_that_is_only_just_matched_does_not_dominate() {
        let mut rng = Rng::with_seed(9);
        // The exponents are of the coefficients and the reach. All but the first make underflow.
        for (size, at) in
            [(0, 0), (-1074, 0), (-1074, 40), (-690, -380)].into_iter().cycle().take(120)
        {
            let mut p: Vec<f64> =
                (0..rng.usize(2..=CAPACITY)).map(|_| float(&mut rng, size)).collect();
            let reach = float(&mut rng, at).abs();
            p[0] = 0.0;
            let sizes: Vec<Exact> = p.iter().map(|a| exact(a.abs())).collect();
            let sum = value_at(&sizes, &exact(reach));
            p[0] = sum.to_f64().value();
            p[0] = if exact(p[0]) > sum { p[0].next_down() } else { p[0] };
            assert!(!is_dominated_by_constant(&p, reach), "{p:?}");
            p[0] *= -1.000001;
            assert!(size < 0 || is_dominated_by_constant(&p, reach));
        }
        assert!(
            !is_dominated_by_constant(&[1e-310, 1e-170], 1e-170),
            "the last product underflows"
        );
        for bad in [&[f64::INFINITY, 1.0][..], &[9.0, f64::NAN], &[9.0, f64::INFINITY], &[0.0], &[]]
        {
            assert!(!is_dominated_by_constant(bad, 0.0) && trim(bad).is_none());
        }
        assert!(
            !is_dominated_by_constant(&[1.0; CAPACITY + 1], 0.0),
            "the bound allows for few steps"
        );
    }
}

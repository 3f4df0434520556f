//! A polynomial on the two halves of an interval, in the form that Descartes' rule reads.
//!
//! Each half is the image of `0 < t < ∞` under `x = (near[0] + t far[0]) / (near[1] + t far[1])`,
//! where `near` is the point between the halves and `far` is the half's other end. Its terms are the
//! coefficients in `t` of the polynomial at that `x`, times the denominator to the degree. If their
//! signs never change, the half holds no root. If they change once, it holds one, which is simple.

use crate::arithmetic::{Precision, power_of_two};
use crate::lanes::Lanes;
use crate::polynomial::{CAPACITY, LEAST_SIZE, LONG, Polynomial};

/// The most splits on the way to any interval.
pub(crate) const MAX_DEPTH: u32 = 40;

/// Twice the largest relative error in the end of an interval. A split rounds each numerator and
/// denominator three times, in sums without cancellation, and the quotient is rounded once: 241u.
pub(crate) const END_MARGIN: f64 = power_of_two(-44);

/// A numerator and a denominator. Each is zero or at least 2^-400 in magnitude, and only grows, so
/// underflow in a product that is added to it is too small to matter.
type Point = [f64; 2];

pub(crate) struct Halves<P, const N: usize> {
    /// Lanes 0 and 1 have the two halves' terms. Lanes 2 and 3 have their sizes, which are what the
    /// same steps give from the coefficients' sizes.
    terms: [P; N],
    degree: usize,
    /// The error in a term is below this share of its size.
    tolerance: f64,
    near: [Point; 2],
    far: [Point; 2],
    /// The point between the halves, rounded.
    pub(crate) middle: f64,
    /// Their other ends, rounded.
    pub(crate) ends: [f64; 2],
    /// Which half lies above the middle.
    pub(crate) upper: usize,
    pub(crate) depth: u32,
}

impl<L: Lanes, P: Precision<Lanes = L>, const N: usize> Halves<P, N> {
    /// The negative and the positive numbers.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn of_the_line(polynomial: &Polynomial<'_>) -> Self {
        let degree = polynomial.degree::<N>();
        let mut terms = [P::from_parts(L::splat(0.0), L::splat(0.0)); N];
        for (power, term) in terms[..=degree].iter_mut().enumerate() {
            let sign = L::new([if power % 2 == 1 { -0.0 } else { 0.0 }, 0.0, 0.0, 0.0]);
            let (high, low) = (polynomial.high[power], polynomial.low(power));
            let size = polynomial.size(power);
            let (high, low) = (L::new([high, high, size, size]), L::new([low, low, 0.0, 0.0]));
            *term = P::from_parts(high ^ sign, low ^ sign);
        }
        Self {
            terms,
            degree,
            // The factor of two covers the roundings in the sizes and in the test of a sign.
            tolerance: 2.0 * (polynomial.uncertainty + P::INPUT_ERROR),
            near: [[0.0, 1.0]; 2],
            far: [[-1.0, 0.0], [1.0, 0.0]],
            middle: 0.0,
            ends: [f64::NEG_INFINITY, f64::INFINITY],
            upper: 1,
            depth: 0,
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn degree(&self) -> usize {
        if N >= CAPACITY { self.degree.min(N - 1) } else { N - 1 }
    }

    /// Splits the half `side` at `t`, which is between 2^-400 and 2^400. The new middle is to be
    /// trusted only if it is a normal float.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn split(&self, side: usize, t: f64) -> Self {
        // The outer part is a Taylor shift by t. The inner part is one by 1/t, of the reversed terms.
        let (degree, multipliers) = (self.degree(), P::multipliers(t));
        let mut terms = [multipliers; N];
        for (power, term) in terms[..=degree].iter_mut().enumerate() {
            *term = self.terms[degree - power].interleave(self.terms[power], side);
        }
        // In this order, the steps of the inner loop do not wait for each other.
        for first in (0..degree).rev() {
            for power in first..degree {
                terms[power] = terms[power + 1].mul_add(multipliers, terms[power]);
            }
        }
        if N == LONG {
            shrink(&mut terms[..=degree]);
        }
        let (near, far) = (self.near[side], self.far[side]);
        let (inner, outer) = (advance(far, 1.0 / t, near), advance(near, t, far));
        Self {
            terms,
            degree,
            // An old term reaches a new one through at most one step in each pass.
            tolerance: self.tolerance + degree as f64 * P::STEP_ERROR,
            near: [inner, outer],
            far: [near, far],
            middle: outer[0] / outer[1],
            ends: [self.middle, self.ends[side]],
            upper: usize::from(side == self.upper),
            depth: self.depth + 1,
        }
    }

    /// The signs that are certain. A term that has overflowed has an infinite size or is NaN, so it
    /// has no sign.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn signs(&self) -> BothSigns {
        if N == LONG {
            // Four bits for each term would not fit, so `verdict` reads one half at a time.
            return BothSigns { bits: 0, every: 0 };
        }
        let mut bits = 0;
        for term in self.terms[..=self.degree()].iter().rev() {
            bits = (bits << 4) + self.signs_of(term);
        }
        BothSigns { bits, every: (u128::MAX / 15) >> (4 * (31 - self.degree())) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn signs_of(&self, term: &P) -> u128 {
        let (values, sizes) = term.rounded().spread();
        let both_ways = values ^ L::new([0.0, 0.0, -0.0, -0.0]);
        sizes.times(self.tolerance).below(both_ways).bits().into()
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn verdict(&self, side: usize, signs: &BothSigns) -> Verdict {
        if N == LONG {
            let (mut positive, mut negative) = (0, 0);
            for term in self.terms[..=self.degree()].iter().rev() {
                let bits = self.signs_of(term) >> (side & 1);
                (positive, negative) = (positive << 1 | bits & 1, negative << 1 | bits >> 2 & 1);
            }
            return decide::<1>(positive, negative, u128::MAX >> (LONG - 1 - self.degree()));
        }
        let bits = if side == 0 { signs.bits } else { signs.bits >> 1 };
        decide::<4>(bits & signs.every, (bits >> 2) & signs.every, signs.every)
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn term(&self, side: usize, power: usize) -> f64 {
        self.terms[power].rounded().lanes()[side]
    }

    /// Roughly the `t` at which two terms of a half are equally large. It is not a round number,
    /// which might well be a root.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn balance(&self, side: usize, first: usize, last: usize) -> f64 {
        // The bits of a float are nearly its logarithm.
        let logarithm = |power| (self.term(side, power).abs().to_bits() >> 32) as i32;
        let mean = (logarithm(first) - logarithm(last)) / (last - first) as i32;
        let mean = i64::from(mean.clamp(-399 << 20, 399 << 20)) << 32;
        f64::from_bits(1.000_618_033_988_749_f64.to_bits().wrapping_add_signed(mean))
    }

    /// Roughly the point at `t` in a half.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn point(&self, side: usize, t: f64) -> f64 {
        let [numerator, denominator] = advance(self.near[side], t, self.far[side]);
        numerator / denominator
    }
}

/// A split of a long polynomial makes its terms far larger, so this scales each half down by a power of
/// two. That is exact but for underflow, which the least size covers.
#[cfg_attr(optimized, inline(always))]
fn shrink<L: Lanes, P: Precision<Lanes = L>>(terms: &mut [P]) {
    let mut largest = L::splat(power_of_two(200));
    for term in &*terms {
        let (_, sizes) = term.rounded().spread();
        largest = largest.below(sizes).select(sizes, largest);
    }
    // The bits of infinity are those of the exponent.
    let factor = L::splat(power_of_two(200)) / (largest & L::splat(f64::INFINITY));
    let (zero, least) = (L::splat(0.0), L::new([0.0, 0.0, LEAST_SIZE, LEAST_SIZE]));
    for term in terms {
        *term = term.mul_add(P::from_parts(factor, zero), P::from_parts(least, zero));
    }
}

#[cfg_attr(optimized, inline(always))]
fn advance(from: Point, t: f64, towards: Point) -> Point {
    [from[0] + t * towards[0], from[1] + t * towards[1]]
}

/// Four bits for each term: whether it is positive in each half, and whether it is negative.
pub(crate) struct BothSigns {
    bits: u128,
    /// The lowest of each term's bits.
    every: u128,
}

/// What Descartes' rule says of one half.
#[derive(Debug, PartialEq)]
pub(crate) enum Verdict {
    NoRoot,
    OneRoot,
    /// All changes of sign lie between these two powers.
    Split(usize, usize),
    /// The sign at an end is not certain, and no split would make it so.
    Stuck {
        is_at_middle: bool,
    },
}

/// From one bit in every `STRIDE` for each term.
#[cfg_attr(optimized, inline(always))]
fn decide<const STRIDE: u32>(positive: u128, negative: u128, every: u128) -> Verdict {
    let (unknown, power) = (every - positive - negative, |bit: u32| (bit / STRIDE) as usize);
    if unknown != 0 {
        let (top, is_at_middle) = (every.ilog2(), unknown & 1 == 1);
        if is_at_middle || unknown.ilog2() == top {
            return Verdict::Stuck { is_at_middle };
        }
        return Verdict::Split(0, power(top));
    }
    match (positive ^ (positive >> STRIDE)) & (every >> STRIDE) {
        0 => Verdict::NoRoot,
        changes if changes & (changes - 1) == 0 => Verdict::OneRoot,
        changes => Verdict::Split(power(changes.trailing_zeros()), power(changes.ilog2()) + 1),
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::arithmetic::{Double, Single, U};
    use crate::array::Portable;
    use crate::lanes::Vector;
    use crate::polynomial::Coefficients;
    use crate::testing::{Exact, Fused, abs, coefficients, exact, float, shifted};

    /// Follows random splits in exact arithmetic. `rest` is what a term has beyond its rounded value.
    fn check_splits<L: Lanes, P: Precision<Lanes = L>>(rest: impl Fn(&P) -> L) {
        let mut rng = Rng::with_seed(3);
        for case in 0..40 {
            let degree = 1 + case % 5;
            let (stored, truth) = coefficients(&mut rng, degree, [0, -1060][case % 2]);
            let mut halves = Halves::<P, CAPACITY>::of_the_line(&stored.polynomial());
            assert!(halves.tolerance >= 2.0 * (stored.uncertainty + P::INPUT_ERROR));
            let mirrored = truth.iter().zip([1.0, -1.0].iter().cycle()).map(|(a, &s)| a * exact(s));
            let mut terms = [mirrored.collect(), truth.clone()];
            let (mut near, mut far) =
                (halves.near.map(|p| p.map(exact)), halves.far.map(|p| p.map(exact)));
            for depth in 0..4 {
                for (side, power) in
                    (0..2).flat_map(|side| (0..=degree).map(move |power| (side, power)))
                {
                    let term = &halves.terms[power];
                    let value = exact(halves.term(side, power)) + exact(rest(term).lanes()[side]);
                    let size = exact(term.rounded().lanes()[side + 2]);
                    assert!(abs(value - &terms[side][power]) < exact(halves.tolerance) * size);
                }
                let middle = &near[0][0] / &near[0][1];
                let allowed = exact((6 * depth + 1) as f64 * U) * abs(middle.clone());
                assert!(abs(exact(halves.middle) - middle) <= allowed);
                assert!(halves.ends[halves.upper] > halves.middle && halves.depth == depth);
                let (side, t) = (rng.usize(..2), float(&mut rng, 0).abs());
                let (before, steps) = (halves.tolerance, degree as f64 * P::STEP_ERROR);
                halves = halves.split(side, t);
                assert!(halves.tolerance >= before + steps);
                let (t, inverse) = (exact(t), exact(1.0) / exact(t));
                let reversed: Vec<Exact> = terms[side].iter().rev().cloned().collect();
                terms = [shifted(&reversed, &inverse), shifted(&terms[side], &t)];
                let (from, to) = (near[side].clone(), far[side].clone());
                near = [
                    [0, 1].map(|i| &to[i] + &inverse * &from[i]),
                    [0, 1].map(|i| &from[i] + &t * &to[i]),
                ];
                far = [from, to];
            }
        }
        assert!(f64::from(6 * MAX_DEPTH + 1) * U <= END_MARGIN / 2.0);
    }

    #[test]
    fn terms_and_ends_are_within_their_bounds() {
        check_splits::<_, Single<Portable>>(|_| Portable::splat(0.0));
        check_splits::<_, Double<Fused>>(|term| term.low);
    }

    #[test]
    fn the_verdict_rests_only_on_certain_signs() {
        for pattern in 0..4usize.pow(4) {
            // Each term is just inside or just outside its error.
            let terms = [0, 2, 4, 6].map(|shift| [-1.1, -0.9, 0.9, 1.1][pattern >> shift & 3]);
            let mut stored = Coefficients::zeros(4);
            (stored.uncertainty, stored.padding) =
                (power_of_two(-21), [power_of_two(20); CAPACITY]);
            stored.high[..4].copy_from_slice(&terms);
            let halves = Halves::<Single<Portable>, 4>::of_the_line(&stored.polynomial());
            let long = Halves::<Single<Portable>, LONG>::of_the_line(&stored.polynomial());
            for side in 0..2 {
                let changes: Vec<usize> =
                    (0..3).filter(|&i| (terms[i] * terms[i + 1] < 0.0) == (side == 1)).collect();
                let expected = match (terms.map(|term: f64| term.abs() > 1.0), &changes[..]) {
                    ([false, ..], _) => Verdict::Stuck { is_at_middle: true },
                    ([.., false], _) => Verdict::Stuck { is_at_middle: false },
                    ([_, false, _, _] | [_, _, false, _], _) => Verdict::Split(0, 3),
                    (_, []) => Verdict::NoRoot,
                    (_, [_]) => Verdict::OneRoot,
                    (_, [first, .., last]) => Verdict::Split(*first, last + 1),
                };
                assert_eq!(halves.verdict(side, &halves.signs()), expected, "{terms:?}");
                assert_eq!(long.verdict(side, &long.signs()), expected, "{terms:?}");
            }
        }
    }

    #[test]
    fn a_split_is_never_at_an_extreme() {
        for (terms, about) in [([1e-300, 1e300], -399), ([1e300, 1e-300], 399), ([8.0, 1.0], 3)] {
            let halves = Halves::<Single<Portable>, 2>::of_the_line(&Polynomial::exact(&terms));
            assert!((1.0..1.01).contains(&(halves.balance(1, 0, 1) / power_of_two(about))));
        }
    }

    #[test]
    fn shrinking_keeps_the_terms_within_their_sizes() {
        let term = |x: f64| Single::from_parts(Portable::new([x, x, x, x]), Portable::splat(0.0));
        let mut terms = [term(3.0 * power_of_two(899)), term(power_of_two(-600))];
        shrink(&mut terms);
        assert_eq!(*terms[0].rounded().lanes(), [1.5 * power_of_two(200); 4]);
        assert_eq!(*terms[1].rounded().lanes(), [0.0, 0.0, LEAST_SIZE, LEAST_SIZE]);
        let mut terms = [term(f64::INFINITY), term(1.0)];
        shrink(&mut terms);
        assert!(terms[0].rounded().lanes()[2].is_nan() && terms[1].rounded().lanes()[0] == 0.0);
    }
}

//! The positive solution of `|a|·xᵏ = |b|` to some 90 bits, without any long number.
//!
//! Floats and one Newton step give a guess. Products that are rounded up or down then prove that the
//! left side is below `|b|` just before the guess, and above it just after.

use crate::number::{Bits, Dyadic, Magnitude};

/// The guess has this many bits, and is off by about one unit.
const GUESS_BITS: Bits = 101;

/// The ends are this many units from the guess.
const MARGIN: u128 = 1 << 8;

/// The positive number `mantissa · 2^exponent`. The mantissa has exactly 127 bits, so the derived
/// order is that of the values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Float {
    exponent: Bits,
    mantissa: u128,
}

#[derive(Clone, Copy, PartialEq)]
enum Rounding {
    Down,
    Up,
}

impl Float {
    /// Exactly this value. The mantissa is positive and below 2^127.
    fn new(mantissa: u128, exponent: Bits) -> Self {
        let shift = mantissa.leading_zeros() - 1;
        Self { exponent: exponent - Bits::from(shift), mantissa: mantissa << shift }
    }

    /// A lower and an upper bound on the size of a number that is not zero.
    fn size_of(value: &Dyadic) -> Option<[Self; 2]> {
        let places = 126 - value.top();
        let floor = u128::try_from(value.abs().to_fixed(places)).ok()?;
        Some([Self::new(floor, -places), Self::new(floor + 1, -places)])
    }

    /// A bound on the product. In units of 2^128, the product of the low words and the two shifts
    /// each lose less than 1. The sum lies between 2^123 and 2^127, so it is a valid mantissa.
    fn times(self, other: Self, rounding: Rounding) -> Self {
        let [(a, a_low), (b, b_low)] =
            [self, other].map(|x| (x.mantissa >> 64, u128::from(x.mantissa as u64)));
        let product = a * b + ((a * b_low) >> 64) + ((a_low * b) >> 64);
        let lost = if rounding == Rounding::Up { 3 } else { 0 };
        Self::new(product + lost, self.exponent + other.exponent + 128)
    }

    /// A bound on `self · xᵏ`, for a positive `k`.
    fn times_power(self, x: Self, k: usize, rounding: Rounding) -> Self {
        let power = (0..k.ilog2()).rev().fold(x, |power, bit| {
            let square = power.times(power, rounding);
            if k >> bit & 1 == 1 { square.times(x, rounding) } else { square }
        });
        self.times(power, rounding)
    }

    /// About `self / other - 1`, if the two are near each other.
    fn excess_over(self, other: Self) -> Option<f64> {
        let shift = u32::try_from(other.exponent + 1 - self.exponent).ok()?;
        let (own, half) = (self.mantissa.checked_shr(shift)?, other.mantissa >> 1);
        Some((own as i128 - half as i128) as f64 / half as f64)
    }
}

/// `y^(1/k)` to some 48 bits, for a positive `y`.
pub(crate) fn float_root(y: Magnitude, k: usize) -> Dyadic {
    let (mantissa, exponent) = y.parts();
    let fraction = (exponent.rem_euclid(k as Bits) as f64 + mantissa.log2()) / k as f64;
    Magnitude::from_f64(fraction.exp2()).scale(exponent.div_euclid(k as Bits)).to_dyadic()
}

/// Whether `a·xᵏ` is proved to be below `b` at `low`, and above it at `high`. Each coefficient is
/// given by a lower and an upper bound.
fn encloses([b, a]: [[Float; 2]; 2], k: usize, [low, high]: [Float; 2]) -> bool {
    a[1].times_power(low, k, Rounding::Up) < b[0]
        && a[0].times_power(high, k, Rounding::Down) > b[1]
}

/// Numbers strictly below and above `|b/a|^(1/k)` for each `b` between two numbers of one sign, as
/// integers with so many bits after the point. `None` if those numbers are far apart. Neither
/// `a` nor `k` may be zero.
pub fn quick_root(between: [&Dyadic; 2], a: &Dyadic, k: usize) -> Option<([i128; 2], Bits)> {
    let start = float_root(between[0].abs_upper() / a.abs_upper(), k);
    let exponent = start.top() - GUESS_BITS;
    let start = u128::try_from(start.to_fixed(-exponent)).ok()?;

    let (one, other) = (Float::size_of(between[0])?, Float::size_of(between[1])?);
    let (b, a) = ([one[0].min(other[0]), one[1].max(other[1])], Float::size_of(a)?);
    let left = a[0].times_power(Float::new(start, exponent), k, Rounding::Down);
    let guess = |b: Float| {
        let excess = b.excess_over(left)?;
        // The root is start·(1 + excess)^(1/k), and these are two terms of that series.
        let share = excess / k as f64 * (1.0 - excess * (0.5 - 0.5 / k as f64));
        start.checked_add_signed(((start as f64 * share) as i64).into())
    };
    let ends = [guess(b[0])? - MARGIN, guess(b[1])? + MARGIN];
    encloses([b, a], k, ends.map(|end| Float::new(end, exponent)))
        .then_some((ends.map(|end| end as i128), -exponent))
}

#[cfg(test)]
mod tests;

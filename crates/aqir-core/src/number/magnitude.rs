//! Bounds on absolute values.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul};

use super::Bits;

pub(super) const FRACTION_MASK: u64 = (1 << 52) - 1;

/// A non-negative float with a 53-bit mantissa and a 64-bit exponent, for radii and bounds.
///
/// The operators round up, and the methods named `_down` round down. Mantissas stay in [1, 2), so
/// the hardware operation behind each neither overflows nor underflows. In every rounding mode it
/// is off by less than a unit in the last place, and a step to the next float covers that.
#[derive(Clone, Copy, PartialEq)]
pub struct Magnitude {
    pub(super) mantissa: f64,
    pub(super) exponent: Bits,
}

/// `2^exponent`, for exponents of normal floats.
#[inline]
pub(crate) fn two_to(exponent: Bits) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Magnitude {
    /// Zero. Its exponent lies below that of any other value.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: Bits::MIN / 4 };
    /// One.
    pub const ONE: Self = Self::power_of_two(0);

    /// `2^exponent`.
    #[inline]
    pub const fn power_of_two(exponent: Bits) -> Self {
        Self { mantissa: 1.0, exponent }
    }

    /// Exactly `|value|`.
    ///
    /// # Panics
    ///
    /// If `value` is not finite.
    #[inline]
    pub fn from_f64(value: f64) -> Self {
        assert!(value.is_finite(), "a magnitude must be finite");
        // This reads the bits, because the processor may be set to take subnormals for zero.
        match value.abs().to_bits() {
            units @ ..=FRACTION_MASK => Self::from_integer(units, -1074),
            bits => Self::normal(bits, 0),
        }
    }

    /// `count`, rounded up.
    #[inline]
    pub fn from_count(count: usize) -> Self {
        match count as u64 {
            short if short >> 53 == 0 => Self::from_integer(short, 0),
            _ => Self::normal((count as f64).to_bits() + 1, 0),
        }
    }

    /// Exactly `integer · 2^exponent`, for an integer of at most 2^53.
    #[inline]
    pub(super) fn from_integer(integer: u64, exponent: Bits) -> Self {
        // Zero is not converted: that can give -0.0 when the processor rounds down.
        if integer == 0 {
            Self::ZERO
        } else {
            Self::normal((integer as i64 as f64).to_bits(), exponent)
        }
    }

    /// From the bits of a positive normal float, times `2^exponent`.
    #[inline]
    fn normal(bits: u64, exponent: Bits) -> Self {
        Self {
            mantissa: f64::from_bits(bits & FRACTION_MASK | 1023 << 52),
            exponent: exponent + (bits >> 52) as Bits - 1023,
        }
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The mantissa, in [1, 2) or zero, and the exponent.
    #[inline]
    pub fn parts(self) -> (f64, Bits) {
        (self.mantissa, self.exponent)
    }

    /// The least `e` with `self ≤ 2^e`. For zero it is below -2^60.
    #[inline]
    pub fn ceil_log2(self) -> Bits {
        self.exponent + Bits::from(self.mantissa > 1.0)
    }

    /// The binary logarithm, for heuristics only. For zero it is below -2^60.
    #[inline]
    pub fn log2(self) -> f64 {
        self.exponent as f64 + self.mantissa.max(1.0).log2()
    }

    /// Exactly `self · 2^exponent`.
    #[inline]
    #[must_use]
    pub fn scale(self, exponent: Bits) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent + exponent, ..self } }
    }

    /// The larger of the two.
    #[inline]
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    /// The smaller of the two.
    #[inline]
    #[must_use]
    pub fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// `self^exponent`, rounded up.
    #[must_use]
    pub fn pow(self, exponent: usize) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return Self::ONE };
        (0..top).rev().fold(self, |power, bit| {
            if exponent >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    /// The square root, rounded up.
    #[inline]
    #[must_use]
    pub fn sqrt(self) -> Self {
        if self.is_zero() {
            return self;
        }
        let even = self.mantissa * two_to(self.exponent & 1);
        Self::normal(even.sqrt().to_bits() + 1, self.exponent >> 1)
    }

    /// `self · other`, rounded down.
    #[inline]
    #[must_use]
    pub fn mul_down(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self::normal((self.mantissa * other.mantissa).to_bits() - 1, self.exponent + other.exponent)
    }

    /// `self - other`, rounded down, or zero if that is not positive.
    #[inline]
    #[must_use]
    pub fn sub_down(self, other: Self) -> Self {
        if other.is_zero() {
            return self;
        }
        if self <= other {
            return Self::ZERO;
        }
        Self::normal((self.mantissa - other.aligned(self.exponent)).to_bits() - 1, self.exponent)
    }

    /// At least `self / 2^exponent`, for an exponent no smaller than its own. The quotient is exact
    /// down to 2^-100, and is kept from going lower so that it cannot underflow.
    #[inline]
    fn aligned(self, exponent: Bits) -> f64 {
        self.mantissa * two_to((self.exponent - exponent).max(-100))
    }

    /// The least float that is not below this, or within a factor of two of it among the
    /// subnormals. Infinite beyond the range of `f64`.
    #[inline]
    pub fn to_f64_up(self) -> f64 {
        match self.exponent {
            _ if self.is_zero() => 0.0,
            1024.. => f64::INFINITY,
            -1022.. => self.mantissa * two_to(self.exponent),
            _ => f64::from_bits(1 << (self.ceil_log2() + 1074).max(0)),
        }
    }
}

impl std::fmt::Debug for Magnitude {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.is_zero() { out.write_str("0") } else { self.to_dyadic().fmt(out) }
    }
}

impl Default for Magnitude {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Eq for Magnitude {}

impl PartialOrd for Magnitude {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.exponent.cmp(&other.exponent).then(self.mantissa.total_cmp(&other.mantissa)))
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent < other.exponent { (other, self) } else { (self, other) };
        if small.is_zero() {
            return large;
        }
        Self::normal((large.mantissa + small.aligned(large.exponent)).to_bits() + 1, large.exponent)
    }
}

impl AddAssign for Magnitude {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self::normal((self.mantissa * other.mantissa).to_bits() + 1, self.exponent + other.exponent)
    }
}

impl Div for Magnitude {
    type Output = Self;

    /// # Panics
    ///
    /// If `other` is zero.
    #[inline]
    fn div(self, other: Self) -> Self {
        assert!(!other.is_zero(), "division of a magnitude by zero");
        if self.is_zero() {
            return Self::ZERO;
        }
        Self::normal((self.mantissa / other.mantissa).to_bits() + 1, self.exponent - other.exponent)
    }
}

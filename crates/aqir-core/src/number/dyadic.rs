//! Exact binary fractions.

use std::cmp::Ordering;

use dashu_base::{BitTest, DivRemEuclid, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Bits;
use super::magnitude::{FRACTION_MASK, Magnitude};

/// An exact number `mantissa · 2^exponent`. Equality and order go by value.
///
/// Exponents must stay within ±2^56. A sum takes memory in proportion to the gap between them, and
/// so do [`to_fixed`](Self::to_fixed), [`to_rational`](Self::to_rational) and `Display` for the
/// exponent itself. `Display` prints an integer or `p/q`, whatever the precision.
#[derive(Clone, Default)]
pub struct Dyadic {
    pub(super) mantissa: IBig,
    pub(super) exponent: Bits,
}

impl Dyadic {
    /// Zero.
    pub const ZERO: Self = Self::new(IBig::ZERO, 0);
    /// One.
    pub const ONE: Self = Self::new(IBig::ONE, 0);

    /// `mantissa · 2^exponent`.
    #[inline]
    pub const fn new(mantissa: IBig, exponent: Bits) -> Self {
        Self { mantissa, exponent }
    }

    /// `2^exponent`.
    #[inline]
    pub const fn power_of_two(exponent: Bits) -> Self {
        Self::new(IBig::ONE, exponent)
    }

    /// The exact value of a float, or `None` for NaN and the infinities.
    #[inline]
    pub fn from_f64(value: f64) -> Option<Self> {
        let magnitude = value.is_finite().then(|| Magnitude::from_f64(value).to_dyadic())?;
        Some(if value.is_sign_negative() { -magnitude } else { magnitude })
    }

    /// The greatest multiple of `2^-bits` that is not above `value`, and whether it equals it.
    pub fn floor_of(value: &RBig, bits: Bits) -> (Self, bool) {
        let (numerator, denominator) = (value.numerator(), value.denominator().as_ibig());
        let (quotient, remainder) = if bits >= 0 {
            (numerator << bits as usize).div_rem_euclid(denominator)
        } else {
            numerator.div_rem_euclid(denominator << bits.unsigned_abs() as usize)
        };
        (Self::new(quotient, -bits), remainder.is_zero())
    }

    /// The mantissa. It need not be odd.
    #[inline]
    pub fn mantissa(&self) -> &IBig {
        &self.mantissa
    }

    /// The exponent that goes with [`mantissa`](Self::mantissa).
    #[inline]
    pub fn exponent(&self) -> Bits {
        self.exponent
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    /// The sign, as the order relative to zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match self.mantissa.sign() {
            Sign::Negative => Ordering::Less,
            Sign::Positive if self.is_zero() => Ordering::Equal,
            Sign::Positive => Ordering::Greater,
        }
    }

    /// The number of bits in the mantissa's absolute value.
    #[inline]
    pub fn length(&self) -> Bits {
        let words = self.mantissa.as_sign_words().1;
        words.last().map_or(0, |top| 64 * words.len() as Bits - Bits::from(top.leading_zeros()))
    }

    /// The `e` with `2^(e-1) ≤ |self| < 2^e`. For zero it is below -2^60.
    #[inline]
    pub fn top(&self) -> Bits {
        if self.is_zero() { Bits::MIN / 4 } else { self.exponent + self.length() }
    }

    /// The leading 64 bits of the absolute value, with the first of them on top.
    #[inline]
    fn head(&self) -> u64 {
        match *self.mantissa.as_sign_words().1 {
            [] => 0,
            [only] => only << only.leading_zeros(),
            [.., low, high] => {
                ((u128::from(high) << 64 | u128::from(low)) << high.leading_zeros() >> 64) as u64
            }
        }
    }

    /// The leading 53 bits, their exponent, and whether any later bit may be set.
    #[inline]
    fn leading(&self) -> (u64, Bits, bool) {
        let (window, below) = match self.mantissa.as_sign_words().1 {
            [] => return (0, 0, false),
            [only] if only >> 53 == 0 => return (*only, self.exponent, false),
            [only] => (u128::from(*only), 0),
            [rest @ .., low, high] => (u128::from(*high) << 64 | u128::from(*low), rest.len()),
        };
        let cut = (128 - window.leading_zeros()).saturating_sub(53);
        let inexact = below > 0 || window.trailing_zeros() < cut;
        ((window >> cut) as u64, self.exponent + 64 * below as Bits + Bits::from(cut), inexact)
    }

    /// An upper bound on `|self|`, within a share of `2^-52`.
    #[inline]
    pub fn abs_upper(&self) -> Magnitude {
        let (bits, exponent, inexact) = self.leading();
        Magnitude::from_integer(bits + u64::from(inexact), exponent)
    }

    /// A lower bound on `|self|`: its leading 53 bits.
    #[inline]
    pub fn abs_lower(&self) -> Magnitude {
        let (bits, exponent, _) = self.leading();
        Magnitude::from_integer(bits, exponent)
    }

    /// `self · 2^exponent`.
    #[inline]
    #[must_use]
    pub fn scale(self, exponent: Bits) -> Self {
        Self { exponent: self.exponent + exponent, ..self }
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// The point halfway to `other`.
    #[must_use]
    pub fn midpoint(&self, other: &Self) -> Self {
        (self + other).scale(-1)
    }

    /// `⌊self · 2^bits⌋`.
    #[inline]
    pub fn to_fixed(&self, bits: Bits) -> IBig {
        match self.exponent + bits {
            _ if self.is_zero() => IBig::ZERO,
            left @ 0.. => &self.mantissa << left as usize,
            right => &self.mantissa >> right.unsigned_abs() as usize,
        }
    }

    /// Whether this is a multiple of `2^-bits`.
    #[inline]
    pub fn fits(&self, bits: Bits) -> bool {
        self.exponent >= -bits
            || self.mantissa.trailing_zeros().is_none_or(|n| self.exponent + n as Bits >= -bits)
    }

    /// The greatest multiple of `2^-bits` that is not above this.
    #[inline]
    #[must_use]
    pub fn floor(&self, bits: Bits) -> Self {
        match (-bits - self.exponent, self.short()) {
            (..=0, _) => self.clone(),
            (cut, Some(short)) => Self::from_short(short >> cut.min(127), -bits),
            _ => Self::new(self.to_fixed(bits), -bits),
        }
    }

    /// The least multiple of `2^-bits` that is not below this.
    #[inline]
    #[must_use]
    pub fn ceil(&self, bits: Bits) -> Self {
        let floor = self.floor(bits);
        if self.fits(bits) { floor } else { Self::new(floor.mantissa + IBig::ONE, -bits) }
    }

    /// The nearest multiple of `2^-bits`, and the even one of two that are equally near.
    #[must_use]
    pub fn round(&self, bits: Bits) -> Self {
        let up = (self.to_fixed(bits + 1) + IBig::ONE) >> 1usize;
        let is_tie = self.fits(bits + 1) && !self.fits(bits);
        Self::new(if is_tie && up.bit(0) { up - IBig::ONE } else { up }, -bits)
    }

    /// The nearest float, with ties to even. It is infinite beyond the largest float's reach.
    pub fn to_f64(&self) -> f64 {
        let nearest =
            if self.is_zero() { Self::ZERO } else { self.round((53 - self.top()).min(1074)) };
        let size = match nearest.top() {
            -1021.. => nearest.abs_lower().to_f64_up(),
            _ => f64::from_bits(
                nearest.abs().to_fixed(1074).as_sign_words().1.first().copied().unwrap_or(0),
            ),
        };
        if self.sign().is_lt() { -size } else { size }
    }

    /// The same value with an odd or zero mantissa.
    #[must_use]
    pub fn trimmed(self) -> Self {
        match self.mantissa.trailing_zeros() {
            Some(0) => self,
            Some(zeros) => Self::new(self.mantissa >> zeros, self.exponent + zeros as Bits),
            None => Self::ZERO,
        }
    }

    /// The same value as a fraction.
    pub fn to_rational(&self) -> RBig {
        let Self { mantissa, exponent } = self.clone().trimmed();
        if exponent >= 0 {
            return RBig::from(mantissa << exponent as usize);
        }
        RBig::from_parts(mantissa, UBig::ONE << exponent.unsigned_abs() as usize)
    }

    /// Compares with a fraction, exactly.
    pub fn cmp_rational(&self, other: &RBig) -> Ordering {
        let scaled = aqir_words::product(&self.mantissa, other.denominator().as_ibig());
        Self::new(scaled, self.exponent).cmp(&Self::from(other.numerator().clone()))
    }

    /// The value of `value` if its denominator is a power of two.
    pub fn from_rational(value: &RBig) -> Option<Self> {
        let twos = value.denominator().bit_len() - 1;
        (value.denominator().trailing_zeros() == Some(twos))
            .then(|| Self::new(value.numerator().clone(), -(twos as Bits)))
    }

    /// The mantissa, if it has at most 126 bits. Most have, and machine integers are far quicker.
    #[inline]
    pub(super) fn short(&self) -> Option<i128> {
        let (sign, words) = self.mantissa.as_sign_words();
        let size = match *words {
            [] => 0,
            [only] => i128::from(only),
            [low, high] if high >> 62 == 0 => i128::from(high) << 64 | i128::from(low),
            _ => return None,
        };
        Some(if sign == Sign::Negative { -size } else { size })
    }

    #[inline]
    pub(super) fn from_short(mantissa: i128, exponent: Bits) -> Self {
        let sign = if mantissa < 0 { Sign::Negative } else { Sign::Positive };
        Self::new(IBig::from_parts_const(sign, mantissa.unsigned_abs()), exponent)
    }

    /// Both mantissas at their common exponent, if they are still short there.
    #[inline]
    pub(super) fn short_pair(&self, other: &Self) -> Option<(i128, i128, Bits)> {
        let (a, b, gap) = (self.short()?, other.short()?, self.exponent - other.exponent);
        let raised = |value: i128, by: Bits| {
            (by + 2 <= Bits::from(value.unsigned_abs().leading_zeros())).then(|| value << by)
        };
        if gap >= 0 {
            Some((raised(a, gap)?, b, other.exponent))
        } else {
            Some((a, raised(b, -gap)?, self.exponent))
        }
    }

    /// Applies `combine` to the mantissas at their common exponent.
    pub(super) fn aligned<T>(
        &self,
        other: &Self,
        combine: impl FnOnce(&IBig, &IBig) -> T,
    ) -> (T, Bits) {
        let gap = self.exponent - other.exponent;
        if gap == 0 || other.is_zero() {
            (combine(&self.mantissa, &other.mantissa), self.exponent)
        } else if self.is_zero() {
            (combine(&self.mantissa, &other.mantissa), other.exponent)
        } else if gap > 0 {
            (combine(&(&self.mantissa << gap as usize), &other.mantissa), other.exponent)
        } else {
            let shifted = &other.mantissa << gap.unsigned_abs() as usize;
            (combine(&self.mantissa, &shifted), self.exponent)
        }
    }
}

impl Magnitude {
    /// The exact value.
    #[inline]
    pub fn to_dyadic(self) -> Dyadic {
        if self.is_zero() {
            return Dyadic::ZERO;
        }
        let mantissa = self.mantissa.to_bits() & FRACTION_MASK | 1 << 52;
        let zeros = mantissa.trailing_zeros();
        Dyadic::from_short((mantissa >> zeros).into(), self.exponent - 52 + Bits::from(zeros))
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Dyadic {
            #[inline]
            fn from(value: $integer) -> Self {
                Self::new(value.into(), 0)
            }
        }
    )*};
}
from_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, IBig, UBig);

impl Ord for Dyadic {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.exponent == other.exponent {
            return self.mantissa.cmp(&other.mantissa);
        }
        let (own, theirs) = (self.mantissa.as_sign_words(), other.mantissa.as_sign_words());
        if let ((sign, &[a]), (other_sign, &[b])) = (own, theirs)
            && sign == other_sign
        {
            let key = |word: u64, exponent: Bits| {
                (exponent - Bits::from(word.leading_zeros()), word << word.leading_zeros())
            };
            let by_size = key(a, self.exponent).cmp(&key(b, other.exponent));
            return if sign == Sign::Negative { by_size.reverse() } else { by_size };
        }
        let sign = self.sign();
        if sign != other.sign() || sign.is_eq() {
            return sign.cmp(&other.sign());
        }
        match self.top().cmp(&other.top()) {
            Ordering::Equal => match self.head().cmp(&other.head()) {
                Ordering::Equal if self.length().max(other.length()) > 64 => {
                    self.aligned(other, IBig::cmp).0
                }
                by_head if sign.is_lt() => by_head.reverse(),
                by_head => by_head,
            },
            by_size if sign.is_lt() => by_size.reverse(),
            by_size => by_size,
        }
    }
}

impl PartialOrd for Dyadic {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}

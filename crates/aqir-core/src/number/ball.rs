//! Intervals as a midpoint and a radius.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Bits, Dyadic, Magnitude};

/// The real numbers within `radius` of `mid`, ends included.
///
/// Every operation encloses its exact result for all choices from its operands. The operators
/// keep the midpoint exact, so follow them with [`round`](Self::round) or
/// [`round_relative`](Self::round_relative).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ball {
    /// The midpoint.
    pub mid: Dyadic,
    /// The radius.
    pub radius: Magnitude,
}

impl Ball {
    /// Exactly zero.
    pub const ZERO: Self = Self::exact(Dyadic::ZERO);
    /// Exactly one.
    pub const ONE: Self = Self::exact(Dyadic::ONE);

    /// The ball around `mid`.
    #[inline]
    pub const fn new(mid: Dyadic, radius: Magnitude) -> Self {
        Self { mid, radius }
    }

    /// The single point `mid`.
    #[inline]
    pub const fn exact(mid: Dyadic) -> Self {
        Self::new(mid, Magnitude::ZERO)
    }

    /// A ball that holds everything between the two ends.
    pub fn between(low: &Dyadic, high: &Dyadic) -> Self {
        Self::new(low.midpoint(high), (high - low).abs_upper().scale(-1))
    }

    /// A ball around `value` with a radius of at most `2^-bits`.
    pub fn from_rational(value: &RBig, bits: Bits) -> Self {
        if let Some(exact) = Dyadic::from_rational(value) {
            return Self::exact(exact);
        }
        Self::new(Dyadic::floor_of(value, bits).0, Magnitude::power_of_two(-bits))
    }

    /// The ball with this midpoint and radius, or `None` if either is not finite.
    #[inline]
    pub fn from_f64(mid: f64, radius: f64) -> Option<Self> {
        let mid = Dyadic::from_f64(mid)?;
        radius.is_finite().then(|| Self::new(mid, Magnitude::from_f64(radius)))
    }

    /// The midpoint and radius of an enclosure in floats, or `None` if they would overflow.
    #[inline]
    pub fn to_f64(&self) -> Option<(f64, f64)> {
        let (lower, upper) = (self.mid.abs_lower(), self.mid.abs_upper());
        // Normal floats hold `lower` exactly, and it is within one unit of the midpoint.
        let (size, error) = match lower.parts().1 {
            ..-1022 => (0.0, upper),
            exponent if lower != upper => {
                (lower.to_f64_up(), Magnitude::power_of_two(exponent - 52))
            }
            _ => (lower.to_f64_up(), Magnitude::ZERO),
        };
        let radius = (self.radius + error).to_f64_up();
        (size.is_finite() && radius.is_finite())
            .then(|| (if self.mid.sign().is_lt() { -size } else { size }, radius))
    }

    /// The lower end.
    pub fn low(&self) -> Dyadic {
        &self.mid - &self.radius.to_dyadic()
    }

    /// The upper end.
    pub fn high(&self) -> Dyadic {
        &self.mid + &self.radius.to_dyadic()
    }

    /// The sign that all its points share, if there is one. `Equal` means exactly zero.
    #[inline]
    pub fn sign(&self) -> Option<Ordering> {
        (self.radius.is_zero() || self.mid.abs_lower() > self.radius).then(|| self.mid.sign())
    }

    /// An upper bound on the absolute values of its points.
    #[inline]
    pub fn abs_upper(&self) -> Magnitude {
        self.mid.abs_upper() + self.radius
    }

    /// A lower bound on the absolute values of its points: zero if it may hold zero.
    #[inline]
    pub fn abs_lower(&self) -> Magnitude {
        self.mid.abs_lower().sub_down(self.radius)
    }

    /// About how many leading bits its points share. Negative if it is far wider than its
    /// midpoint is large, and above 2^59 if it is a point other than zero.
    #[inline]
    pub fn accuracy(&self) -> Bits {
        self.mid.top() - 1 - self.radius.ceil_log2()
    }

    /// Exactly `self · 2^exponent`.
    #[inline]
    #[must_use]
    pub fn scale(self, exponent: Bits) -> Self {
        Self::new(self.mid.scale(exponent), self.radius.scale(exponent))
    }

    /// The ball with `error` added to its radius.
    #[inline]
    #[must_use]
    pub fn widen(self, error: Magnitude) -> Self {
        Self::new(self.mid, self.radius + error)
    }

    /// An enclosure whose midpoint is a multiple of `2^-bits`. The radius grows by at most that.
    #[inline]
    #[must_use]
    pub fn round(self, bits: Bits) -> Self {
        if self.mid.exponent() >= -bits { self } else { self.rounded(bits) }
    }

    /// The same result as [`round`](Self::round), from a borrowed ball. It copies only the bits that
    /// it keeps.
    #[inline]
    #[must_use]
    pub fn rounded(&self, bits: Bits) -> Self {
        let ball = Self::new(self.mid.floor(bits), self.radius);
        if self.mid.fits(bits) { ball } else { ball.widen(Magnitude::power_of_two(-bits)) }
    }

    /// An enclosure whose midpoint has about `bits` significant bits.
    #[inline]
    #[must_use]
    pub fn round_relative(self, bits: Bits) -> Self {
        if self.mid.length() <= bits {
            return self;
        }
        let top = self.mid.top();
        self.round(bits - top)
    }

    /// The product, to `bits` significant bits, without computing the others.
    pub(crate) fn multiply_relative(&self, factor: &Dyadic, bits: Bits) -> Self {
        let (a, b) = (self.mid.mantissa(), factor.mantissa());
        let cut = self.mid.length() + factor.length() - bits.max(64) - 4;
        if cut < 64 || a.is_zero() || b.is_zero() {
            return self * &Self::exact(factor.clone());
        }
        let size = aqir_words::high_product(a.as_sign_words().1, b.as_sign_words().1, cut as usize);
        let exponent = self.mid.exponent() + factor.exponent() + cut;
        let mid = Dyadic::new(IBig::from_parts(a.sign() * b.sign(), size), exponent);
        // `high_product` falls short by less than 2 units.
        Self::new(mid, self.radius * factor.abs_upper() + Magnitude::power_of_two(exponent + 1))
    }

    /// `self^exponent`, with each product rounded to `bits` significant bits.
    #[must_use]
    pub fn pow(&self, exponent: usize, bits: Bits) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return Self::ONE };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = (&power * &power).round_relative(bits);
            if exponent >> bit & 1 == 1 { (&square * self).round_relative(bits) } else { square }
        })
    }

    /// The quotient, with a rounding error of at most `2^-bits`. `None` if `divisor` may be zero.
    pub fn divide(&self, divisor: &Self, bits: Bits) -> Option<Self> {
        let least = divisor.abs_lower();
        if least.is_zero() {
            return None;
        }
        let (a, b) = (self.mid.mantissa(), divisor.mid.mantissa());
        // For x within r of a and y within s of b, |x/y - a/b| ≤ (r + s·|a/b|) / |y|.
        let ratio = self.mid.abs_upper() / divisor.mid.abs_lower();
        let spread = (self.radius + divisor.radius * ratio) / least;
        if a.is_zero() {
            return Some(Self::new(Dyadic::ZERO, spread));
        }
        // Digits far below the spread would be noise.
        let bits = bits.min(32 - spread.ceil_log2());
        if ratio.ceil_log2() + bits <= 47 {
            // In units of 2^-bits, `ratio` is too large by at most 1/4, as its relative error is
            // below 2^-49. The floor takes off less than 1/2.
            let size = ratio.to_dyadic().floor(bits + 1);
            let mid = if a.sign() == b.sign() { size } else { -size };
            return Some(Self::new(mid, spread + Magnitude::power_of_two(-bits)));
        }
        // The quotient is within 2 units of 2^(-bits - 1).
        let shift = self.mid.exponent() - divisor.mid.exponent() + bits + 1;
        let size =
            aqir_words::approximate_quotient(&a.unsigned_abs(), &b.unsigned_abs(), shift as isize);
        let mid = Dyadic::new(IBig::from_parts(a.sign() * b.sign(), size), -bits - 1);
        Some(Self::new(mid, spread + Magnitude::power_of_two(-bits)))
    }

    /// The quotient, to about `bits` significant bits. `None` if `divisor` may be zero.
    pub fn divide_relative(&self, divisor: &Self, bits: Bits) -> Option<Self> {
        self.divide(divisor, bits + 1 + divisor.mid.top() - self.mid.top())
    }
}

impl From<Dyadic> for Ball {
    #[inline]
    fn from(mid: Dyadic) -> Self {
        Self::exact(mid)
    }
}

impl Add for &Ball {
    type Output = Ball;

    #[inline]
    fn add(self, other: Self) -> Ball {
        Ball::new(&self.mid + &other.mid, self.radius + other.radius)
    }
}

impl Sub for &Ball {
    type Output = Ball;

    #[inline]
    fn sub(self, other: Self) -> Ball {
        Ball::new(&self.mid - &other.mid, self.radius + other.radius)
    }
}

impl Mul for &Ball {
    type Output = Ball;

    #[inline]
    fn mul(self, other: Self) -> Ball {
        // (a + α)(b + β) - ab = aβ + α(b + β).
        let radius = self.mid.abs_upper() * other.radius + self.radius * other.abs_upper();
        Ball::new(&self.mid * &other.mid, radius)
    }
}

impl Neg for Ball {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.mid, self.radius)
    }
}

#[cfg(test)]
mod tests;

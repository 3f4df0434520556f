//! A midpoint and a radius in `f64`. The crate's root states the facts about rounding.

use aqir_core::Unable;

pub(crate) const U: f64 = f64::EPSILON / 2.0;

/// 2^-1010: far more than all underflows in one operation, but no subnormal, which can be slow.
pub(crate) const TINY: f64 = f64::MIN_POSITIVE * 4096.0;

/// An interval of [`HardwareFloat`](crate::HardwareFloat).
#[derive(Clone, Copy, Debug)]
pub struct FloatBall {
    pub(crate) mid: f64,
    pub(crate) radius: f64,
}

impl FloatBall {
    #[inline]
    pub(crate) fn finite(mid: f64, radius: f64) -> Result<Self, Unable> {
        if mid.is_finite() && radius.is_finite() { Ok(Self { mid, radius }) } else { Err(Unable) }
    }

    /// The ball around a midpoint that was rounded once, where `spread` took at most six
    /// operations on non-negative numbers, and no underflow in it was magnified.
    ///
    /// With the four operations here, the sum shrinks by a share under `11U`, which `16U` restores.
    #[inline]
    pub(crate) fn rounded(mid: f64, spread: f64) -> Result<Self, Unable> {
        Self::finite(mid, (spread + mid.abs() * U) * (1.0 + 16.0 * U) + TINY)
    }

    #[inline]
    pub(crate) fn plus(&self, other: &Self) -> Result<Self, Unable> {
        Self::rounded(self.mid + other.mid, self.radius + other.radius)
    }

    #[inline]
    pub(crate) fn times(&self, other: &Self) -> Result<Self, Unable> {
        // (a + α)(b + β) - ab = aβ + α(b + β).
        let spread = self.mid.abs() * other.radius + self.radius * (other.mid.abs() + other.radius);
        Self::rounded(self.mid * other.mid, spread)
    }
}

//! Lanes in plain Rust, which the compiler vectorizes as the target allows.

use core::array::from_fn;

use crate::arithmetic::sqrt;
use crate::lanes::{Lanes, Vector, Wide, operators};

/// Only tests fuse them, to check the bounds for both kinds of rounding on any processor.
#[derive(Clone, Copy)]
pub(crate) struct Array<const IS_FUSED: bool>([f64; 4]);

pub(crate) type Portable = Array<false>;

operators! {
    [const IS_FUSED: bool] Array<IS_FUSED>, |a, b|
    Add add a.zip(b, |a, b| a + b);
    Sub sub a.zip(b, |a, b| a - b);
    Mul mul a.zip(b, |a, b| a * b);
    Div div a.zip(b, |a, b| a / b);
    BitAnd bitand a.zip(b, |a, b| f64::from_bits(a.to_bits() & b.to_bits()));
    BitOr bitor a.zip(b, |a, b| f64::from_bits(a.to_bits() | b.to_bits()));
    BitXor bitxor a.zip(b, |a, b| f64::from_bits(a.to_bits() ^ b.to_bits()));
}

impl<const IS_FUSED: bool> Array<IS_FUSED> {
    #[cfg_attr(optimized, inline(always))]
    fn zip(self, Self(b): Self, lane: impl Fn(f64, f64) -> f64) -> Self {
        let Self(a) = self;
        Self([lane(a[0], b[0]), lane(a[1], b[1]), lane(a[2], b[2]), lane(a[3], b[3])])
    }

    /// Veltkamp's split into two floats of 26 bits each, whose products are exact.
    #[cfg_attr(optimized, inline(always))]
    fn halves(self) -> (Self, Self) {
        let scaled = self.times(134_217_729.0);
        let high = scaled - (scaled - self);
        (high, self - high)
    }
}

impl<const IS_FUSED: bool> Vector for Array<IS_FUSED> {
    const WIDTH: usize = 4;

    #[inline(never)]
    fn enter<T>(body: impl FnOnce() -> T) -> T {
        body()
    }

    #[cfg_attr(optimized, inline(always))]
    fn splat(value: f64) -> Self {
        Self([value; 4])
    }

    #[cfg_attr(optimized, inline(always))]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        #[cfg(test)]
        if IS_FUSED {
            return Self(from_fn(|i| self.0[i].mul_add(factor.0[i], term.0[i])));
        }
        self * factor + term
    }

    #[cfg_attr(optimized, inline(always))]
    fn product_error(self, factor: Self, product: Self) -> Self {
        #[cfg(test)]
        if IS_FUSED {
            return self.mul_add(factor, product ^ Self::splat(-0.0));
        }
        // This is Dekker's product.
        let ((a, b), (c, d)) = (self.halves(), factor.halves());
        a * c - product + a * d + b * c + b * d
    }

    #[cfg_attr(optimized, inline(always))]
    fn sqrt(self) -> Self {
        Self(from_fn(|i| sqrt(self.0[i])))
    }

    #[cfg_attr(optimized, inline(always))]
    fn below(self, other: Self) -> Self {
        self.zip(other, |a, b| f64::from_bits(if a < b { u64::MAX } else { 0 }))
    }

    #[cfg_attr(optimized, inline(always))]
    fn select(self, yes: Self, no: Self) -> Self {
        no ^ (self & (yes ^ no))
    }

    #[cfg_attr(optimized, inline(always))]
    fn bits(self) -> u32 {
        let bit = |i: usize| u32::from(self.0[i].is_sign_negative()) << i;
        bit(0) + bit(1) + bit(2) + bit(3)
    }
}

impl<const IS_FUSED: bool> Lanes for Array<IS_FUSED> {
    const IS_UNROLLED: bool = IS_FUSED;

    #[cfg_attr(optimized, inline(always))]
    fn new(lanes: [f64; 4]) -> Self {
        Self(lanes)
    }

    #[cfg_attr(optimized, inline(always))]
    fn lanes(&self) -> &[f64; 4] {
        &self.0
    }

    #[cfg_attr(optimized, inline(always))]
    fn interleave(self, other: Self, side: usize) -> Self {
        Self([self.0[side], other.0[side], self.0[side + 2], other.0[side + 2]])
    }

    #[cfg_attr(optimized, inline(always))]
    fn spread(self) -> (Self, Self) {
        let [a, b, c, d] = self.0;
        (Self([a, b, a, b]), Self([c, d, c, d]))
    }
}

impl<const IS_FUSED: bool> Wide for Array<IS_FUSED> {
    #[cfg_attr(optimized, inline(always))]
    fn load(floats: &[f64]) -> Self {
        let floats = &floats[..4];
        Self([floats[0], floats[1], floats[2], floats[3]])
    }

    #[cfg_attr(optimized, inline(always))]
    fn store(self, floats: &mut [f64]) {
        floats[..4].copy_from_slice(&self.0);
    }

    #[cfg_attr(optimized, inline(always))]
    fn equals(self, other: Self) -> Self {
        self.zip(other, |a, b| f64::from_bits(if a == b { u64::MAX } else { 0 }))
    }

    #[cfg_attr(optimized, inline(always))]
    fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { a } else { b })
    }

    #[cfg_attr(optimized, inline(always))]
    fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }

    #[cfg_attr(optimized, inline(always))]
    fn shift_down(self) -> Self {
        self.zip(self, |a, _| f64::from_bits(a.to_bits() >> 12))
    }

    #[cfg_attr(optimized, inline(always))]
    fn shift_up(self) -> Self {
        self.zip(self, |a, _| f64::from_bits(a.to_bits() << 12))
    }
}

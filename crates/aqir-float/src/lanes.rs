//! What the solver asks of a vector of floats.

use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Sub};

/// What [`Vector::bits`] gives for a mask that is set in all four [`Lanes`].
pub(crate) const ALL: u32 = 0b1111;

/// Floats side by side. A comparison gives a mask, whose lanes have all bits set or none.
///
/// Only code that is inlined into [`enter`](Self::enter) gets the vector instructions, so every
/// function that is generic over this trait is always inlined in an optimized build.
pub(crate) trait Vector:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
{
    const WIDTH: usize;

    /// Runs `body` as a function of its own, compiled for this vector's instructions.
    fn enter<T>(body: impl FnOnce() -> T) -> T;
    fn splat(value: f64) -> Self;
    /// `self * factor + term`, rounded once or twice.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// `self * factor - product`, where `product` is the rounded product. It is exact unless it
    /// underflows, when it is off by less than 2^-1070, or overflows, when it is not finite.
    /// Without FMA it also overflows if a factor is above 2^996.
    fn product_error(self, factor: Self, product: Self) -> Self;
    /// Only guesses may rest on this, as it need not be correctly rounded.
    fn sqrt(self) -> Self;
    /// The mask of `self < other`, which is false for NaN.
    fn below(self, other: Self) -> Self;
    /// `yes` in the lanes where this mask is set, and `no` in the others.
    fn select(self, yes: Self, no: Self) -> Self;
    /// The sign bit of lane `i` in bit `i`.
    fn bits(self) -> u32;

    /// Whether this mask is set in every lane.
    #[cfg_attr(optimized, inline(always))]
    fn all(self) -> bool {
        self.bits() == u32::MAX >> (32 - Self::WIDTH)
    }

    #[cfg_attr(optimized, inline(always))]
    fn abs(self) -> Self {
        self & Self::splat(f64::from_bits(u64::MAX >> 1))
    }

    /// Only the sign bits, so that `^` with the result multiplies by the signs.
    #[cfg_attr(optimized, inline(always))]
    fn sign(self) -> Self {
        self & Self::splat(-0.0)
    }

    #[cfg_attr(optimized, inline(always))]
    fn times(self, factor: f64) -> Self {
        self * Self::splat(factor)
    }

    /// The mask of the lanes that are zero.
    #[cfg_attr(optimized, inline(always))]
    fn is_zero(self) -> Self {
        self.abs().below(Self::splat(f64::from_bits(1)))
    }
}

/// Four floats, which all work on one polynomial.
pub(crate) trait Lanes: Vector {
    /// Whether the code is compiled separately for each low degree.
    const IS_UNROLLED: bool;

    fn new(lanes: [f64; 4]) -> Self;
    fn lanes(&self) -> &[f64; 4];
    /// `[self[side], other[side], self[side + 2], other[side + 2]]`, where `side` is 0 or 1.
    fn interleave(self, other: Self, side: usize) -> Self;
    /// The first two lanes twice over, and the last two twice over.
    fn spread(self) -> (Self, Self);
}

/// The most lanes in any [`Wide`] vector.
pub(crate) const MAX_WIDTH: usize = 32;

/// A vector whose lanes work on different polynomials.
pub(crate) trait Wide: Vector {
    /// The first floats of a slice, which must have enough.
    fn load(floats: &[f64]) -> Self;
    fn store(self, floats: &mut [f64]);
    /// The mask of `self == other`, which is false for NaN.
    fn equals(self, other: Self) -> Self;
    /// It is `other` if `self` is a quiet NaN, and may be either if `other` is NaN.
    fn min(self, other: Self) -> Self;
    /// As [`min`](Self::min).
    fn max(self, other: Self) -> Self;
    /// Shifts each lane's bits down by 12, which is the width of the sign and the exponent.
    fn shift_down(self) -> Self;
    fn shift_up(self) -> Self;

    /// Stores the lanes whose bits are set in `kept`, in order. Junk may follow, up to the width.
    #[cfg_attr(optimized, inline(always))]
    fn pack(self, kept: u32, floats: &mut [f64]) {
        let (mut lanes, floats, mut count) = ([0.0; MAX_WIDTH], &mut floats[..Self::WIDTH], 0);
        self.store(&mut lanes);
        for (index, &lane) in lanes[..Self::WIDTH].iter().enumerate() {
            floats[count % Self::WIDTH] = lane;
            count += (kept >> index & 1) as usize;
        }
    }

    /// A power from 0 to 1 of a magnitude, within 7%. The bits of a float are nearly its logarithm.
    #[cfg_attr(optimized, inline(always))]
    fn rough_power(self, exponent: f64) -> Self {
        let logarithm = self.shift_down() | Self::splat(1.0);
        let offset = (1.0 - exponent) * (1.0 + 1022.95 / 4096.0);
        logarithm.mul_add(Self::splat(exponent), Self::splat(offset)).shift_up()
    }
}

/// Work that can be done with vectors of any width.
pub(crate) trait WideJob {
    fn run<L: Wide>(self);
}

/// Work that can be done with any kind of lanes.
pub(crate) trait Job {
    type Output;

    fn run<L: Lanes>(self) -> Self::Output;
}

/// Runs `$body` as a function of its own, with the instructions of the vector `L`.
macro_rules! apart {
    ($body:expr) => {
        L::enter(
            #[cfg_attr(optimized, inline(always))]
            || $body,
        )
    };
}
pub(crate) use apart;

/// Implements the operators of a [`Vector`], each from an expression in its two operands.
macro_rules! operators {
    ($generics:tt $type:ty, |$a:ident, $b:ident| $($name:ident $method:ident $body:expr;)*) => {
        $(operators!(@one $generics $type, $a $b $name $method $body);)*
    };
    (@one [$($generics:tt)*] $type:ty, $a:ident $b:ident $name:ident $method:ident $body:expr) => {
        impl<$($generics)*> core::ops::$name for $type {
            type Output = Self;

            #[cfg_attr(optimized, inline(always))]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $body
            }
        }
    };
}
pub(crate) use operators;

//! What a backend says about itself.

use crate::error::Error;
use crate::number::Bits;

/// What a working precision of `bits` means to a backend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    /// Fixed point: an operation's rounding error is a small multiple of `2^-bits`.
    Absolute,
    /// Floating point: it is a small multiple of `2^-bits` times the result.
    Relative,
}

/// A backend's name and the limits within which it must not be [`Unable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// A short name, for traces and reports.
    pub name: &'static str,
    /// What its working precision means.
    pub precision: Precision,
    /// The most working precision that it offers. A fixed-point backend must accept more from the
    /// provided kernels, which add guard bits.
    pub max_bits: Bits,
    /// It may be unable when a number exceeds `2^max_exponent`. Tiny numbers are never a reason:
    /// underflow may instead add a small multiple of `2^-max_exponent` to an interval's width.
    pub max_exponent: Bits,
}

impl Description {
    /// The value of a limit that does not exist.
    pub const UNLIMITED: Bits = 1 << 56;

    /// What a step reports that worked outside the backend.
    pub(crate) const NONE: Self = Self::new("none", Precision::Absolute);

    /// A backend without limits.
    pub const fn new(name: &'static str, precision: Precision) -> Self {
        Self { name, precision, max_bits: Self::UNLIMITED, max_exponent: Self::UNLIMITED }
    }

    /// Sets [`max_bits`](Self::max_bits).
    #[must_use]
    pub const fn with_max_bits(self, max_bits: Bits) -> Self {
        Self { max_bits, ..self }
    }

    /// Sets [`max_exponent`](Self::max_exponent).
    #[must_use]
    pub const fn with_max_exponent(self, max_exponent: Bits) -> Self {
        Self { max_exponent, ..self }
    }
}

/// The backend cannot do this: a number overflows, or it has too few bits.
///
/// This differs from a result that is too wide to have a sign, which more precision cures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the backend is unable to do this")]
pub struct Unable;

/// Lets a kernel stop with `limits.check()?`. Its caller checks again, and reports the cause.
impl From<Error> for Unable {
    fn from(_: Error) -> Self {
        Self
    }
}

//! The exact numbers and enclosures in which the core and the backends talk to each other.

mod ball;
mod dyadic;
mod dyadic_traits;
mod magnitude;

pub(crate) use aqir_words::ceil_log2;
pub use ball::Ball;
pub use dyadic::Dyadic;
pub use magnitude::Magnitude;
pub(crate) use magnitude::two_to;

/// A number of bits, or a binary exponent.
pub type Bits = i64;

/// The precision at which every search starts: that of `f64`, the fastest arithmetic there is.
pub(crate) const FIRST_BITS: Bits = 53;

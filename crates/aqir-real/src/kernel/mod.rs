//! Functions of balls, to a relative precision.
//!
//! Rounding errors are tracked by the ball arithmetic. What each function adds by hand is the
//! tail of a series and the effect of its argument's radius, and it says why those bounds hold.
//!
//! dashu-float has these functions too, but its 0.6 takes seconds for a logarithm of 100,000 bits.

mod arithmetic;
mod exponential;
mod root;
mod series;
mod trigonometric;

pub(crate) use arithmetic::{Kernel, fraction};
pub(crate) use root::MAX_DIRECT_POWER;

#[cfg(test)]
mod tests;

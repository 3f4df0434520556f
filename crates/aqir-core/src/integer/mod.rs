//! Exact arithmetic on integer polynomials, given as coefficients with the constant term first.
//!
//! This module serves aqir's own crates, and is not part of the stable API.

mod factor;
mod lift;
mod modular;
mod multiply;
mod rational;
mod shift;

pub use factor::{gcd, repeated_factors};
pub use multiply::multiply;
pub use rational::{convergent, is_root, may_have_rational_root};
pub(crate) use shift::shift;

//! Exact algebra on integer polynomials, given as coefficients with the constant term first.
//!
//! This crate is an implementation detail of [aqir](https://docs.rs/aqir), and its API is not for
//! other use. Nothing in it rounds, so it needs no backend.

#![doc(hidden)]
#![forbid(unsafe_code)]

mod divide;
mod euclid;
mod evaluate;
mod factor;
mod half_gcd;
mod lift;
mod long;
pub mod modular;
mod multiply;
mod primes;
mod rational;
mod roots;
mod shift;
mod tree;
mod watch;

use dashu_int::{IBig, UBig};
pub use divide::primitive;
pub use euclid::convergent;
pub use factor::{gcd, repeated_factors};
pub use multiply::{multiply, product_of_powers};
pub use rational::{has_many_rational_roots, is_root, may_have_rational_root};
pub use roots::{RationalRoot, rational_roots};
pub use shift::shift;
pub use watch::{Stopped, Unwatched, Watch};

//! Exact real numbers for [aqir](https://docs.rs/aqir): constants such as π, √2 and the roots of
//! polynomials, with their enclosures, signs and digits.
//!
//! ```
//! use aqir_core::{Limits, Magnitude};
//! use aqir_real::Real;
//!
//! let gap = Real::pi() - Real::from(355) / Real::from(113);
//! let ball = gap.enclose(1000, &Limits::default())?;
//! assert!(ball.radius <= Magnitude::power_of_two(-1000));
//! assert_eq!(ball.sign(), Some(std::cmp::Ordering::Less));
//!
//! // What is exact stays exact.
//! let root = Real::from(2).sqrt();
//! assert_eq!(&root * &root, Real::from(2));
//! # Ok::<(), aqir_core::Error>(())
//! ```

#![forbid(unsafe_code)]

// Each module imports only from those before it: `kernel`, `expression`, `enclosure`, `exact`,
// `roots`, `decimal`, `rounding`, `text`. Two calls go the other way, as the mathematics does: an
// enclosure asks `exact` whether a divisor is zero, and an error message prints its constant.

#[doc(hidden)]
pub mod decimal;
mod enclosure;
mod exact;
mod expression;
mod kernel;
#[doc(hidden)]
pub mod roots;
#[doc(hidden)]
pub mod rounding;
mod text;

#[doc(hidden)]
pub use exact::Unproved;
pub use expression::Real;
#[doc(hidden)]
pub use text::Terms;

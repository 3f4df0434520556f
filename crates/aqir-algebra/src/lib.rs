//! Exact arithmetic on polynomials, their quotients, and series in the classical bases, for
//! [aqir](https://docs.rs/aqir). The coefficients are fractions or real constants.
//!
//! A product stays a product until a sum needs its terms, and each step pays from a budget before
//! it runs. Use it through `aqir`, which re-exports [`Basis`]. The hidden items serve aqir's own
//! crates, and may change in any version.

#![forbid(unsafe_code)]

mod basis;
#[doc(hidden)]
mod budget;
#[doc(hidden)]
mod equation;
#[doc(hidden)]
mod error;
#[doc(hidden)]
mod fraction;
#[doc(hidden)]
mod number;
#[doc(hidden)]
mod polynomial;
#[doc(hidden)]
mod product;
#[doc(hidden)]
mod quotient;
#[doc(hidden)]
mod series;

pub use basis::Basis;
#[doc(hidden)]
pub use {
    budget::{Budget, MAX_DEGREE, MAX_POWER_BITS, checked_degree},
    equation::{Arithmetic, Equation, Factor, Factored},
    error::Error,
    fraction::Fraction,
    number::Number,
    polynomial::Polynomial,
    product::Product,
    quotient::Quotient,
    series::Series,
};

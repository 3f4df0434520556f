//! Exact arithmetic on integer polynomials, given as coefficients with the constant term first.

mod multiply;

pub use multiply::multiply;

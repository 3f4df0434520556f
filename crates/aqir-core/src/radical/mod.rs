//! k-th roots of numbers, and the polynomials whose roots are made of one: binomials and quadratics.
//!
//! These take a fraction of the general algorithms' time. They use no backend. Every caller has set the default float mode.

mod formula;
mod quick;
mod series;

pub(crate) use formula::narrow;
pub(crate) use quick::float_root;
pub use quick::quick_root;
pub use series::kth_root;

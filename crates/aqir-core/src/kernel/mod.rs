//! The provided kernels of [`IntervalBackend`](crate::IntervalBackend), and what they return.
//!
//! Each is specified at the trait method of the same name. They use only a backend's required
//! operations, so their results are enclosures without any error analysis of their own.

mod bernstein;
mod evaluate;
mod floating;
mod moments;
mod multipoint;

pub use bernstein::{bernstein, subdivide, taylor_shift};
pub use evaluate::{Evaluation, evaluate, horner};
pub use moments::{Moments, moments};
pub use multipoint::evaluate_many;

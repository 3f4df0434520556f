//! The provided kernels of [`IntervalBackend`](crate::backend::IntervalBackend), and what they
//! return. They are the bodies of the trait's provided methods, for an override to fall back on.
//!
//! Each is specified at the trait method of the same name. All but [`evaluate_many`] work in
//! the backend's own operations, so that its promise carries over to their results. Each fails if
//! the backend is unable, or a limit is reached.

mod bernstein;
mod evaluate;
mod floating;
mod moments;
mod multipoint;

pub use bernstein::{bernstein, subdivide, taylor_shift};
pub use evaluate::{Evaluation, evaluate, horner};
pub use moments::{Moments, moments};
pub use multipoint::evaluate_many;

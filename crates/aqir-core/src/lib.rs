//! The algorithms of [aqir](https://docs.rs/aqir), each written once over [`IntervalBackend`].
//!
//! To find roots, use the `aqir` crate. This one is for those who write a backend, or who want the
//! steps one at a time: [`Solver::isolate`] turns a [`Polynomial`] into [`Bracket`]s, and
//! [`Solver::refine`] narrows them. An [`Observer`] sees each step.
//!
//! "The paper" is Kerber and Sagraloff, *Root Refinement for Real Polynomials*.

#![forbid(unsafe_code)]

mod backend;
mod bracket;
mod error;
#[doc(hidden)]
pub mod integer;
mod isolate;
pub mod kernel;
mod limits;
mod number;
mod observer;
mod polynomial;
mod probe;
mod refine;
mod solver;

pub use backend::{Description, Fallback, IntervalBackend, Link, Precision, Unable};
pub use bracket::{Accuracy, Bracket};
pub use dashu_int::{IBig, UBig};
pub use dashu_ratio::RBig;
pub use error::Error;
pub use isolate::{IsolatedFactor, Isolation};
pub use limits::Limits;
pub use number::{Ball, Bits, Dyadic, Magnitude};
pub use observer::{Event, Observer, Route, Step, StepKind};
pub use polynomial::{Coefficients, Oracle, Polynomial, Term};
pub use refine::{Coverage, Strategy};
pub use solver::Solver;

//! The algorithms of [aqir](https://docs.rs/aqir), each written once over [`IntervalBackend`].
//!
//! To find roots, use the `aqir` crate. This one is for those who write a backend, or who want the
//! steps one at a time: [`Solver::isolate`] turns a [`Polynomial`] into [`Bracket`]s, and
//! [`Solver::refine`] narrows them. An [`Observer`] sees each step.
//!
//! ```
//! use aqir_core::{Accuracy, Coverage, IBig, Limits, Polynomial, Solver, Strategy};
//!
//! let f = Polynomial::from_integers([-2, 0, 1].map(IBig::from)).expect("it is not zero");
//! let (backend, limits) = (aqir_dyadic::FixedPoint::new(), Limits::default());
//! let solver = Solver::new(&backend, &limits);
//!
//! let mut factor = solver.isolate(&f, None, None)?.factors.remove(0);
//! let (f, brackets) = (&factor.polynomial, &mut factor.brackets);
//! solver.refine(f, brackets, Coverage::AllRoots, Accuracy::Absolute(100), Strategy::Paper)?;
//! assert_eq!(brackets[1].low().to_f64(), std::f64::consts::SQRT_2);
//! # Ok::<(), aqir_core::Error>(())
//! ```
//!
//! # To write a backend
//!
//! You need only these. The rest of this crate is the algorithms that will run on your arithmetic.
//!
//! | what | items |
//! | --- | --- |
//! | the trait, and what it says of itself | [`IntervalBackend`], [`Description`], [`Precision`], [`Unable`] |
//! | the numbers that go in and come out | [`Ball`], which is a [`Dyadic`] and a [`Magnitude`] |
//! | only to override a kernel | [`kernel`], [`Coefficients`], [`Limits`] |
//!
//! "The paper" is Kerber and Sagraloff, *Root Refinement for Real Polynomials*.

#![forbid(unsafe_code)]

mod backend;
mod bracket;
mod error;
mod guess;
mod isolate;
mod limits;
mod model;
mod number;
mod observer;
mod parallel;
mod polynomial;
mod probe;
#[doc(hidden)]
pub mod radical;
mod refine;
mod routes;
mod solver;
mod switches;
#[cfg(test)]
mod testing;

#[doc(inline)]
pub use backend::kernel;
pub use backend::{Description, Fallback, IntervalBackend, Precision, Unable};
pub use bracket::{Accuracy, Bracket};
pub use dashu_int::{self, IBig, UBig};
pub use dashu_ratio::{self, RBig};
pub use error::Error;
pub use isolate::{IsolatedFactor, Isolation};
pub use limits::Limits;
pub use number::{Ball, Bits, Dyadic, Magnitude};
pub use observer::{Event, Observer, Step, StepKind};
pub use polynomial::{Coefficients, Oracle, Polynomial, Term};
pub use refine::{Coverage, Strategy};
pub use solver::Solver;
pub use switches::{Route, Routes};

//! The real roots of a polynomial, to any precision, with proof.
//!
//! ```
//! let polynomial: aqir::Polynomial = "x^2 - 2".parse()?;
//! let roots = polynomial.roots()?;
//! assert_eq!(format!("{:.30}", roots[1]), "1.414213562373095048801688724210");
//! # Ok::<(), aqir::Error>(())
//! ```
//!
//! Every distinct real root is reported once, with its multiplicity, in an interval that is proved
//! to hold it and no other. Where that cannot be done, the answer is an [`Error`].
//!
//! # Recipes
//!
//! ## Solve many small polynomials with `f64` coefficients
//!
//! The [`float`] module rounds each root correctly, at the speed of an uncertified solver.
//!
//! ```
//! let roots = aqir::float::roots_descending(&[1.0, -6.0, 11.0, -6.0], 1.5..)?;
//! let values: Vec<f64> = roots.iter().map(|root| root.value()).collect();
//! assert_eq!(values, [2.0, 3.0]);
//! # Ok::<(), aqir::Error>(())
//! ```
//!
//! ## Get many digits of the roots in a range
//!
//! [`Options`] also chooses the backend, the threads and the limits.
//!
//! ```
//! use aqir::{Options, Polynomial};
//!
//! let polynomial = Polynomial::from_descending([1, 0, 0, 0, -1, -1])?;
//! let roots = polynomial.roots_with(&Options::new().range(0, 2).digits(1000))?;
//! assert!(roots[0].to_decimal(1000)?.starts_with("1.1673039782614186842"));
//! # Ok::<(), aqir::Error>(())
//! ```
//!
//! ## Solve an equation as it is written
//!
//! [`Constants`] gives names to numbers in a text. [`Polynomial::from_series`] takes weights in a
//! [`Basis`] such as Chebyshev's.
//!
//! ```
//! use aqir::{Options, Polynomial};
//!
//! let loan: Polynomial = "250000 = 1185.5*(1 - (1 + r)^-360)/r".parse()?;
//! let rate = loan.first_root(&Options::new().range(0, 1))?.expect("the loan has a rate");
//! assert_eq!(rate.to_decimal(6)?, "0.00328678");
//! # Ok::<(), aqir::Error>(())
//! ```
//!
//! ## Count roots, or refine one whose place you know
//!
//! ```
//! use aqir::{Options, Polynomial};
//!
//! let polynomial: Polynomial = "x^3 - 3x + 1".parse()?;
//! assert_eq!(polynomial.count_roots(&Options::new().range(0, f64::INFINITY))?, 2);
//!
//! let (low, high) = polynomial.refine([(1, 2)], &Options::new().bits(100))?[0].interval();
//! assert!(high - low <= aqir::Dyadic::power_of_two(-100).to_rational());
//! # Ok::<(), aqir::Error>(())
//! ```
//!
//! ## Decide a sign or an equality exactly
//!
//! ```
//! let root = "x^2 - 2".parse::<aqir::Polynomial>()?.roots()?.remove(1);
//! assert!(root.sign_of(&"x^4 - 4".parse()?)?.is_eq());
//! assert!(root < std::f64::consts::SQRT_2);
//! assert_eq!(root.to_rational()?, None);
//! # Ok::<(), aqir::Error>(())
//! ```
//!
//! ## Use constants and roots as coefficients
//!
//! A [`Real`] is a constant such as π or √2, and any [`Root`] converts to one.
//!
//! ```
//! use aqir::{Polynomial, Real};
//!
//! let a = Real::from("t^5 - t - 1".parse::<Polynomial>()?.roots()?.remove(0));
//! let roots = Polynomial::from_descending([Real::from(1), &a * -2, &a * &a])?.roots()?;
//! assert_eq!(roots[0].multiplicity(), 2);
//! # Ok::<(), aqir::Error>(())
//! ```
//!
//! ## Limit the time, and keep what was proved
//!
//! ```
//! use std::time::Duration;
//!
//! use aqir::{ErrorKind, Options, Polynomial};
//!
//! // No precision can prove a double root at a transcendental number.
//! let polynomial: Polynomial = "(x^2 - 2*pi*x + pi^2) * (x + 5)".parse()?;
//! let options = Options::new().timeout(Duration::from_secs(600)).max_bits(1000);
//! let error = polynomial.roots_with(&options).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Undecided);
//! assert_eq!(error.certified_roots()[0], -5);
//! # Ok::<(), aqir::Error>(())
//! ```
//!
//! # Features
//!
//! | feature | adds |
//! | --- | --- |
//! | `dyadic`, `f64` (default) | the pure Rust [`Backend`]s |
//! | `mpfr`, `inari` | the other two |
//! | `parallel` | refinement on rayon's threads |
//! | `serde` | storing polynomials and roots with rational coefficients |
//! | `rug` | `Integer`, `Rational` and `Float` as a [`Number`]; `Rational` as [`FromRational`] |
//! | `num-bigint` | version 0.5's integers as a `Number`; a pair of `BigInt`s as `FromRational` |
//! | `num-rational` | `BigRational` as both, and num-bigint 0.4 as above |

#![forbid(unsafe_code)]

#[cfg(not(any(feature = "dyadic", feature = "mpfr")))]
compile_error!(
    "aqir needs a backend: keep its default features, or enable one of `dyadic`, `f64`, `inari` and `mpfr`"
);

mod advice;
mod backend;
mod certificate;
mod constants;
mod engine;
mod error;
pub mod float;
mod foreign;
mod linear;
mod number;
mod options;
mod polynomial;
mod range;
mod root;
mod routes;
mod solve;
#[cfg(feature = "serde")]
mod stored;

/// The crate of the types in the signatures of [`IntervalBackend`], [`Dyadic`] and [`Real`].
pub use aqir_core;
pub use aqir_core::{Accuracy, Coverage, Dyadic, IBig, IntervalBackend, RBig, Strategy, UBig};
#[doc(hidden)]
pub use aqir_parse::Face;
pub use aqir_parse::{Basis, ErrorKind as ParseErrorKind, Order, ParseError};
pub use aqir_real::Real;
use aqir_real::decimal;
pub use backend::Backend;
#[doc(hidden)]
pub use certificate::Prover;
pub use constants::Constants;
pub use error::{Error, ErrorKind};
pub use num_traits;
pub use number::{FromRational, Number};
pub use options::Options;
pub use polynomial::Polynomial;
pub use root::Root;

/// What an [`Options::observer`] sees.
pub mod observe {
    pub use aqir_core::{Bracket, Description, Event, Precision, Route, Step, StepKind};
}

const _: () = {
    const fn is_shareable<T: Clone + Send + Sync>() {}
    is_shareable::<(Root, Polynomial, Options, Error, Real, Constants)>();
};

/// The README's Rust runs as a test.
#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;

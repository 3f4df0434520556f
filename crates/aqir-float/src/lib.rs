//! Correctly rounded real roots of polynomials with `f64` coefficients, with proof, in tens or
//! hundreds of nanoseconds. It has no dependencies, and needs neither `std` nor an allocator.
//!
//! ```
//! // x^2 - 2, from 0 to 10.
//! let roots = aqir_float::roots_ascending(&[-2.0, 0.0, 1.0], 0.0..=10.0)?;
//! assert_eq!(roots[0].value(), 2f64.sqrt());
//! # Ok::<(), aqir_float::Undecided>(())
//! ```
//!
//! Each function either proves its answer or says that it is [`Undecided`]. The module `float` of
//! [aqir](https://docs.rs/aqir) has the same functions with the same answers, and decides the rest too.
//!
//! The coefficients are taken exactly: `0.1` is not one tenth. Each distinct real root in the range is
//! listed once, as the nearest `f64`. It is the true root that has to be in the range, whatever it
//! rounds to.
//!
//! The default feature `std` chooses vector instructions at run time. Without it, the crate uses those
//! that it was compiled for. Hidden items serve aqir's own crates, and may change in any version.

#![no_std]
#![deny(unsafe_code)]

#[cfg(any(feature = "std", test))]
#[cfg_attr(test, macro_use)]
extern crate std;

mod arithmetic;
mod array;
mod ball;
mod bernstein;
mod certify;
mod converge;
mod cpu;
mod cubic;
mod dispatch;
mod divide;
mod enclose;
mod evaluate;
mod isolate;
mod lanes;
mod list;
mod mapped;
#[allow(unsafe_code)]
mod mode;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[allow(unsafe_code)]
mod neon;
mod polynomial;
mod quadratic;
mod query;
mod refine;
mod repeated;
mod roots;
mod routes;
mod rows;
mod solve;
mod square_free;
mod subdivide;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod wide;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod x86;

pub use roots::{IntoIter, Root, Roots};
pub use solve::{
    Undecided, first_root_ascending, first_root_descending, roots_ascending, roots_bernstein,
    roots_descending,
};
#[doc(hidden)]
pub use {
    ball::Ball,
    cpu::Instructions,
    enclose::{Enclosure, Enclosures, MAX_EXACT_DEGREE, enclose_exact_roots, enclose_roots},
    mapped::Mapped,
    mode::floats_are_default,
    polynomial::MAX_DEGREE,
    query::{Basis, Query},
    roots::Range,
    routes::{Plan, Route, Tally},
    rows::{solve_rows, write_roots},
    wide::batch::Batch,
};

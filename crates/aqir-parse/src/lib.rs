//! Reads polynomials for [aqir](https://docs.rs/aqir): expressions as algebra systems print them,
//! lists and columns of coefficients, and the files of MPSolve, msolve and FLINT.
//!
//! The format is recognised from the content. Decimals are exact, and text with two readings is
//! refused with the reason.
//!
//! Use it through `aqir`, which re-exports [`Basis`], [`Order`], [`ParseError`] and [`ErrorKind`]. The hidden
//! items serve aqir's own crates, and may change in any version.
//!
//! ```
//! use aqir_parse::{ErrorKind, Factor, Order, parse};
//!
//! let parsed = parse("(x/2 - 1)^3 = 0", None)?;
//! assert_eq!(parsed.factors, [(Factor::Integer(vec![(-2).into(), 1.into()]), 3)]);
//!
//! assert_eq!(parse("[1, 0, -2]", None).unwrap_err().kind(), ErrorKind::NeedsOrder);
//! assert_eq!(parse("[1, 0, -2]", Some(Order::Descending))?, parse("x² − 2", None)?);
//! # Ok::<(), aqir_parse::ParseError>(())
//! ```

#![forbid(unsafe_code)]

mod batch;
mod context;
mod decode;
mod error;
mod expression;
mod formats;
mod read;
mod remedy;
mod rewrite;
mod source;

pub use aqir_algebra::Basis;
pub use context::Order;
pub use error::{ErrorKind, ParseError};
#[doc(hidden)]
pub use {
    aqir_algebra::{Factor, MAX_DEGREE, MAX_POWER_BITS, Series},
    batch::{Batch, BatchLine},
    decode::{MAX_INPUT_BYTES, decode, decode_stream},
    expression::{MAX_NESTING, Scope},
    read::{Parsed, parse, parse_constant, parse_number, parse_series, series},
    remedy::{Face, Remedy},
};

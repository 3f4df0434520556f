//! The core of aqir.

#![forbid(unsafe_code)]

mod error;
pub mod integer;
mod limits;
mod number;

pub use dashu_int::{IBig, UBig};
pub use dashu_ratio::RBig;
pub use error::Error;
pub use limits::Limits;
pub use number::{Ball, Bits, Dyadic, Magnitude};

//! Long integer arithmetic for [aqir](https://docs.rs/aqir): products of word slices, and the
//! powers, quotients and decimal digits that are built on them.
//!
//! This crate is an implementation detail of aqir. It exists because dashu has no products into a
//! caller's buffer, and no vector code that is chosen at run time.

mod decimal;
mod divide;
mod integer;

pub use decimal::DecimalPrinter;
pub use divide::approximate_quotient;
pub use integer::{power, product, unsigned_product};

const _: () = assert!(dashu_int::Word::BITS == 64, "aqir needs a target with 64-bit words");

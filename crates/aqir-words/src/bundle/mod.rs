//! Eight long numbers side by side, one in each lane of a vector unit.
//!
//! Every lane has the same places, so a product needs no shuffles, and the carries of all lanes move
//! together. The radix is `R = 2^52`.

pub(crate) mod columns;
mod number;
#[cfg(test)]
mod tests;

pub use columns::{LANES, MOST_ROWS, Product};
pub use number::{Bundle, DIGIT_BITS};

//! Long integer arithmetic for [aqir](https://docs.rs/aqir): products of word slices, and the
//! powers, quotients and decimal digits that are built on them.
//!
//! This crate is an implementation detail of aqir, and its API is not for other use. It exists
//! because dashu has no products into a caller's buffer, and no vector code that is chosen at run
//! time. Words come least significant first.

#![doc(hidden)]
#![deny(unsafe_code)]

// The modules that need dashu's words to have 64 bits are left out on other targets, so that this
// is the only error there.
#[cfg(not(target_pointer_width = "64"))]
compile_error!("aqir needs a 64-bit target");

mod accumulator;
#[cfg(target_pointer_width = "64")]
pub mod bundle;
mod cpu;
#[cfg(target_pointer_width = "64")]
mod decimal;
#[cfg(target_pointer_width = "64")]
mod divide;
#[allow(unsafe_code)]
mod float_mode;
#[cfg(target_pointer_width = "64")]
mod integer;
mod slices;
mod strips;
#[cfg(target_pointer_width = "64")]
mod truncated;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod vector;
#[cfg(target_pointer_width = "64")]
mod word_sum;

pub use accumulator::{Accumulator, Digits, regroup};
pub use cpu::vectorized;
#[cfg(target_pointer_width = "64")]
pub use decimal::DecimalPrinter;
#[cfg(target_pointer_width = "64")]
pub use divide::approximate_quotient;
pub use float_mode::{floats_are_unusable, in_each_changed_float_mode, with_default_floats};
#[cfg(target_pointer_width = "64")]
pub use integer::{ceil_log2, high_product, leading_power, power, product, unsigned_product};
pub use slices::{add_shifted, negate};
pub use strips::run_rounds;
#[cfg(target_pointer_width = "64")]
pub use truncated::add_product;
#[cfg(target_arch = "x86_64")]
pub use vector::VectorSum;
#[cfg(target_pointer_width = "64")]
pub use word_sum::WordSum;

//! The backend of [aqir](https://docs.rs/aqir) on inari's IEEE 1788 intervals.
//!
//! On x86-64, inari compiles only with AVX and FMA enabled at build time:
//!
//! ```text
//! RUSTFLAGS="-C target-feature=+avx,+fma" cargo build --features inari
//! ```
//!
//! Without them this crate still builds, but has no type `Inari`.

#![forbid(unsafe_code)]

#[cfg(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))]
mod backend;

#[cfg(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))]
pub use backend::{Inari, InariInterval};

//! The judges. Their arithmetic is dashu's alone, so a fault of the core cannot hide itself.

mod eqir;
mod number;
pub(crate) mod polynomial;
mod sturm;

pub use eqir::Eqir;
pub(crate) use number::Exact;
pub use sturm::Sturm;

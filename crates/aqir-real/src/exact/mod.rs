//! Exact answers about constants: their signs, and whether they are fractions.

mod degree;
mod fraction;
mod height;
mod mixed;
mod price;
mod sign;

pub(crate) use mixed::algebraic_component;
pub use price::Unproved;

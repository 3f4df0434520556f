//! Constants as text, in both directions.

mod display;
mod read;

pub use display::Terms;

//! Local models: short Taylor expansions of a polynomial, each with a bound on what it leaves out.
//!
//! A polynomial with many real roots loses about as many bits to cancellation as it has roots, at
//! every evaluation. Its expansion on an interval with few roots is short, and loses little. The
//! model of half an interval comes from that of the whole, so the long numbers are met only once.
//!
//! [`expansion`] has one model. [`tree`] halves models until they are small, in the fixed point of [`rows`].
//! [`leaf`] then reads each: [`cells`] separates its roots in floats, and [`short`] narrows them in 128 bits.

mod cells;
mod expansion;
mod leaf;
mod rows;
mod short;
mod tree;

pub(crate) use leaf::{Part, Verdict};
pub(crate) use tree::cover;

//! Cases for the laws. Each is decoded from bytes, which proptest, quickcheck or a fuzzer supply.

mod families;
mod geometry;
mod known_roots;
pub(crate) mod numbers;
mod problem;
mod switch;
mod tape;

pub use families::Family;
pub(crate) use geometry::Geometry;
pub use known_roots::KnownRoots;
pub(crate) use problem::{Problem, SHAPES};
pub(crate) use switch::Switch;
pub(crate) use tape::{Tape, tapes};

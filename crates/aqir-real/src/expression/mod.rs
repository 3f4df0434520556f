//! What a constant is, and how one is built. Nothing here approximates a constant.

mod arithmetic;
mod convert;
mod functions;
mod node;

pub use node::{Equation, Real};
pub(crate) use node::{Form, Function, Known, Operator, RootOf, height_above};

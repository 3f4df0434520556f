//! Polynomials with constants as coefficients, and their roots as constants.

mod clusters;
mod constant;
mod equation;
mod mixed;

pub use clusters::{Part, Solution, Zone};
pub use constant::{Counting, RootError};
pub use equation::{clear_denominators, value_at};

pub use crate::expression::Equation;

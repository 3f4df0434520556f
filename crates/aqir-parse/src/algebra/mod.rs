//! Exact arithmetic on what is read, within a budget.

mod fraction;
mod number;
mod polynomial;
mod product;

pub(crate) use fraction::Fraction;
pub(crate) use number::Number;
pub(crate) use polynomial::Polynomial;
pub(crate) use product::Product;

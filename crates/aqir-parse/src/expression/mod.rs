//! Expressions and equations.

mod functions;
mod lexer;
mod literal;
mod names;
mod parser;
mod roots;
mod scope;

pub(crate) use functions::is_function;
pub(crate) use lexer::{name, names, superscript_value, unqualified};
pub(crate) use literal::{Literal, digits};
pub(crate) use names::{Variable, is_reserved};
pub(crate) use roots::root_opening;
pub use scope::Scope;

use crate::Context;
use crate::ErrorKind::Unsupported;
use crate::algebra::{Arithmetic, Equation, Number, Product};
use crate::error::Result;
use parser::Parser;

/// Reads an expression, or an equation as the difference of its sides. A root object without a
/// variable beside it gives the equation for that number.
pub(crate) fn equation<'a>(
    text: &'a str,
    variable: Variable<'a>,
    context: &mut Context,
) -> Result<Equation> {
    let allowance = context.budget.clone();
    Equation::read(|arithmetic| {
        context.budget = allowance.clone();
        let (value, is_number) = Parser::new(text, variable, context, arithmetic).run()?;
        let budget = &mut context.budget;
        if is_number { arithmetic.variable(budget)?.add(-value, budget) } else { Ok(value) }
    })
}

/// Reads an expression or an equation that does not divide by its variable.
pub(crate) fn polynomial<'a>(
    text: &'a str,
    variable: Variable<'a>,
    context: &mut Context,
) -> Result<Product> {
    let mut arithmetic = Arithmetic::default();
    let (value, _) = Parser::new(text, variable, context, &mut arithmetic).run()?;
    if arithmetic.has_divisors() {
        return Unsupported
            .at(text, "this must be a polynomial, with no variable in a denominator");
    }
    Ok(value.into_numerator())
}

/// Reads an expression without a variable.
pub(crate) fn constant(text: &str, context: &mut Context) -> Result<Number> {
    let mut arithmetic = Arithmetic::default();
    let (value, _) = Parser::new(text, Variable::Forbidden, context, &mut arithmetic).run()?;
    value.into_constant("expected a number")
}

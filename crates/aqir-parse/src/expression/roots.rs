//! A real root of a polynomial as a constant, in the ways that tools write it.
//!
//! Its polynomial has a variable of its own, and is read by a parser of its own.

use aqir_algebra::{Number, Quotient};
use aqir_core::Error;
use aqir_exact::Stopped;
use aqir_real::Real;
use aqir_real::roots::{Counting, RootError};

use super::literal::Literal;
use super::objects::{Tool, arguments, opening};
use super::scope;
use super::variable::Variable;
use super::words::is_name;
use crate::context::Context;
use crate::error::ErrorKind::{Syntax, TooLarge, Undefined, Unsupported};
use crate::error::{At, Result, quote};
use crate::rewrite::Rewrite;

/// Each root inside another takes a parser on the stack.
const MAX_DEPTH: usize = 64;

/// Reads a polynomial. The parser passes itself, since it in turn reads root objects.
pub(super) type Reader = for<'a> fn(&'a str, Variable<'a>, &mut Context) -> Result<Quotient>;

/// The value of a text that is one root object.
pub(super) fn read(text: &str, reader: Reader, context: &mut Context) -> Result<Number> {
    let Some((tool, (arguments, Some(_)))) = opening(text).map(|(t, rest)| (t, arguments(rest)))
    else {
        return Syntax.at(text, "this root is never closed");
    };
    let closing = if tool == Tool::Mathematica { ']' } else { ')' };
    if !text.ends_with(closing) {
        return Syntax.at(&text[text.len() - 1..], format!("expected `{closing}` here"));
    } else if context.root_depth == MAX_DEPTH {
        return TooLarge.at(text, format!("roots are nested more than {MAX_DEPTH} deep"));
    }
    context.root_depth += 1;
    let root = from_arguments(tool, &arguments, reader, context).at(text);
    context.root_depth -= 1;
    root
}

fn from_arguments(
    tool: Tool,
    arguments: &[&str],
    reader: Reader,
    context: &mut Context,
) -> Result<Number> {
    const INSTEAD: &str = "write root(t^3 - 2, k) for the k-th real root in ascending order";
    let (text, variable, index) = match (tool, arguments) {
        (Tool::Maple, _) => {
            return Err(Unsupported.fault(format!(
                "Maple's RootOf is a placeholder that may stand for a complex root; {INSTEAD}"
            )));
        }
        (Tool::Aqir, &[_, name] | &[_, name, _]) if is_name(name) && !scope::is_set(name) => {
            return Err(Unsupported.fault(format!(
                "MATLAB's root is a placeholder whose index follows no fixed order; {INSTEAD}"
            )));
        }
        (Tool::Z3, &[inside]) => match inside.rsplit_once([' ', '\n', '\t']) {
            Some((polynomial, index)) => (polynomial, Variable::Unknown, index),
            None => return Syntax.at(inside, "expected a polynomial and an index"),
        },
        // A third argument only chooses the method that orders complex roots.
        (Tool::Mathematica, &[function, index] | &[function, index, "0" | "1"])
            if function.ends_with('&') =>
        {
            (&function[..function.len() - 1], Variable::Declared("#"), index)
        }
        (_, &[polynomial, index]) => (polynomial, Variable::Unknown, index),
        (Tool::Mathematica | Tool::SymPy, &[polynomial, name, index]) if is_name(name) => {
            (polynomial, Variable::Declared(name), index)
        }
        _ => return Err(Syntax.fault(format!("a root needs a polynomial and an index; {INSTEAD}"))),
    };
    let number = reader(index, Variable::Forbidden, context)?.into_constant();
    let Some(index) = number.and_then(|number| isize::try_from(number.to_integer()?).ok()) else {
        return Syntax.at(index, "the index of a root must be a small whole number");
    };
    let value = match (tool, arguments) {
        (Tool::Z3, [_]) => infix(text)?.read(|text| reader(text, Variable::Unknown, context))?,
        _ => reader(text, variable, context)?,
    };
    let polynomial = value.into_numerator().expand(&mut context.budget)?;
    if polynomial.degree() == 0 {
        let message = "a root needs a polynomial with a variable, as in root(t^3 - 2, 1); for a \
            cube root write 2^(1/3)";
        return Unsupported.at(text, message);
    }
    let (counting, from_one) = match tool {
        Tool::SymPy if index < 0 => {
            (Counting::WithMultiplicity, index + polynomial.degree() as isize + 1)
        }
        Tool::SymPy => (Counting::WithMultiplicity, index.saturating_add(1)),
        Tool::Mathematica => (Counting::WithMultiplicity, index),
        _ => (Counting::Distinct, index),
    };
    let coefficients = polynomial.to_reals(&mut context.budget)?;
    let from_one = from_one.try_into().unwrap_or(0);
    let stopped = |reason| aqir_algebra::Error::Stopped(reason).into();
    match Real::nth_root_of(&coefficients, from_one, counting, context.budget.limits()) {
        Ok(root) => Ok(Number::real(root, 1)),
        Err(RootError::Failed(Error::Timeout)) => Err(stopped(Stopped::Timeout)),
        Err(RootError::Failed(Error::Cancelled)) => Err(stopped(Stopped::Cancelled)),
        Err(error) => Err(match error {
            RootError::NotReal { .. } => Unsupported,
            RootError::Failed(ref cause) if !matches!(cause, Error::Invalid(_)) => TooLarge,
            _ => Undefined,
        }
        .fault(error.to_string())),
    }
}

/// SMT-LIB's prefix notation as an expression, with brackets around every operand.
fn infix(mut text: &str) -> Result<Rewrite<'_>> {
    let mut plain = Rewrite::default();
    // Each open list has its operator, and the number of its operands so far.
    let mut lists: Vec<(&str, usize)> = Vec::new();
    while !text.is_empty() {
        let is_delimiter = |c: char| c.is_ascii_whitespace() || "()".contains(c);
        let inside = text.strip_prefix('(').map(str::trim_ascii_start);
        let start = inside.unwrap_or(text);
        let (word, rest) = start.split_at(start.find(is_delimiter).unwrap_or(start.len()));
        if let Some(rest) = text.strip_prefix(')') {
            let is_negation = lists.pop() == Some(("-", 1));
            plain.replace(&text[..1], if is_negation { "*(-1))" } else { ")" });
            text = rest.trim_ascii_start();
            continue;
        }
        match lists.last_mut() {
            Some((_, count @ 0)) => *count = 1,
            Some((operator, count)) => {
                plain.keep(operator);
                *count += 1;
            }
            None if plain.text().is_empty() => {}
            None => return Syntax.at(text, "expected one polynomial and then the index"),
        }
        plain.replace(text, "(");
        if inside.is_some() && matches!(word, "+" | "-" | "*" | "/" | "^") {
            lists.push((word, 0));
        } else if inside.is_none() && (word == "x" || Literal::whole_of(word).is_some()) {
            plain.keep(word);
            plain.replace(word, ")");
        } else {
            return Syntax.at(word, format!("{} has no meaning in z3's root-obj", quote(word)));
        }
        text = rest.trim_ascii_start();
    }
    Ok(plain)
}

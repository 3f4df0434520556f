//! A real root of a polynomial as a constant, in the ways that tools write it.
//!
//! Its polynomial has a variable of its own, and is read by a parser of its own.

use aqir_core::Error;
use aqir_real::Real;
use aqir_real::roots::{Counting, RootError};

use super::literal::Literal;
use super::names::Variable;
use super::scope;
use crate::Context;
use crate::ErrorKind::{Syntax, TooLarge, Undefined, Unsupported};
use crate::algebra::Number;
use crate::error::{Result, quote};
use crate::rewrite::Rewrite;

/// Each root inside another takes a parser on the stack.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    /// It counts distinct real roots, from 1.
    Aqir,
    /// As `Aqir`, with the polynomial in prefix notation.
    Z3,
    /// It counts with multiplicity from 1, the real roots first.
    Mathematica,
    /// As `Mathematica`, but from 0, and from the end for a negative index.
    SymPy,
    /// It counts by the angle in the complex plane, or picks no root at all.
    Maple,
}

const OPENINGS: [(&str, Tool); 7] = [
    ("root(", Tool::Aqir),
    ("(root-obj", Tool::Z3),
    ("Root[", Tool::Mathematica),
    ("CRootOf(", Tool::SymPy),
    ("ComplexRootOf(", Tool::SymPy),
    ("rootof(", Tool::SymPy),
    ("RootOf(", Tool::Maple),
];

fn opening(text: &str) -> Option<(Tool, &str)> {
    // This runs for every token of a text.
    if !text.starts_with(['r', 'R', 'C', '(']) {
        return None;
    }
    OPENINGS.iter().find_map(|&(opening, tool)| Some((tool, text.strip_prefix(opening)?)))
}

/// How a root object of this name starts, if there is one.
pub(crate) fn root_opening(name: &str) -> Option<&'static str> {
    OPENINGS.iter().map(|&(own, _)| own).find(|own| own.strip_suffix(['(', '[']) == Some(name))
}

/// The arguments up to the bracket that ends them, and the text after that if there is one.
fn arguments(text: &str) -> (Vec<&str>, Option<&str>) {
    let (mut arguments, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (place, byte) in text.bytes().enumerate() {
        match (byte, depth) {
            (b',' | b')' | b']' | b'}', 0) => {
                arguments.push(text[start..place].trim_ascii());
                start = place + 1;
                if byte != b',' {
                    return (arguments, Some(&text[start..]));
                }
            }
            (b'(' | b'[' | b'{', _) => depth += 1,
            (b')' | b']' | b'}', _) => depth -= 1,
            _ => {}
        }
    }
    (arguments, None)
}

/// The text after the root object at its start, if there is one. One that is never closed takes all.
pub(super) fn skip(text: &str) -> Option<&str> {
    opening(text).map(|(_, inside)| arguments(inside).1.unwrap_or(&text[text.len()..]))
}

/// The value of a text that is one root object.
pub(super) fn read(text: &str, context: &mut Context) -> Result<Number> {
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
    let root = from_arguments(tool, &arguments, context).map_err(|fault| fault.at(text));
    context.root_depth -= 1;
    root
}

fn from_arguments(tool: Tool, arguments: &[&str], context: &mut Context) -> Result<Number> {
    const INSTEAD: &str = "write root(t^3 - 2, k) for the k-th real root in ascending order";
    let is_name = |text: &str| !text.is_empty() && super::name(text).1.is_empty();
    match (tool, arguments) {
        (Tool::Maple, _) => Err(Unsupported.fault(format!(
            "Maple's RootOf is a placeholder that may stand for a complex root; {INSTEAD}"
        ))),
        (Tool::Aqir, &[_, name] | &[_, name, _]) if is_name(name) && !scope::is_set(name) => {
            Err(Unsupported.fault(format!(
                "MATLAB's root is a placeholder whose index follows no fixed order; {INSTEAD}"
            )))
        }
        (Tool::Z3, &[inside]) => {
            let Some((polynomial, index)) = inside.rsplit_once([' ', '\n', '\t']) else {
                return Syntax.at(inside, "expected a polynomial and an index");
            };
            let index = whole_number(index, context)?;
            infix(polynomial)?.read(|text| root(tool, text, Variable::Unknown, index, context))
        }
        // A third argument only chooses the method that orders complex roots.
        (Tool::Mathematica, &[function, index] | &[function, index, "0" | "1"])
            if function.ends_with('&') =>
        {
            let index = whole_number(index, context)?;
            root(tool, &function[..function.len() - 1], Variable::Declared("#"), index, context)
        }
        (_, &[polynomial, index]) => {
            root(tool, polynomial, Variable::Unknown, whole_number(index, context)?, context)
        }
        (Tool::Mathematica | Tool::SymPy, &[polynomial, name, index]) if is_name(name) => {
            root(tool, polynomial, Variable::Declared(name), whole_number(index, context)?, context)
        }
        _ => Err(Syntax.fault(format!("a root needs a polynomial and an index; {INSTEAD}"))),
    }
}

fn whole_number(text: &str, context: &mut Context) -> Result<isize> {
    let value = super::constant(text, context)?.to_integer().and_then(|n| n.try_into().ok());
    value.map_or_else(|| Syntax.at(text, "the index of a root must be a small whole number"), Ok)
}

fn root<'a>(
    tool: Tool,
    text: &'a str,
    variable: Variable<'a>,
    index: isize,
    context: &mut Context,
) -> Result<Number> {
    let polynomial = super::polynomial(text, variable, context)?.expand(&mut context.budget)?;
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
    match Real::nth_root_of(&coefficients, from_one, counting, &scope::limits()) {
        Ok(root) => Ok(Number::real(root, 1)),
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

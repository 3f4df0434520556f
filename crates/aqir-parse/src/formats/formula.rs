//! An expression or an equation, with the label before it.

use aqir_algebra::Equation;

use super::cells::{bracketed_row, has_variable};
use super::label::{self, Label};
use super::pieces::{is_name, names};
use super::{latex, trendline};
use crate::context::Context;
use crate::error::ErrorKind::{Ambiguous, Unsupported};
use crate::error::{Result, quote};
use crate::expression::{self, Variable, is_function, is_reserved, name};
use crate::remedy::Remedy;

/// What stands before and after the argument of an anonymous function in MATLAB, Python, R, and
/// Julia or Maple.
const LAMBDAS: [(&str, &str); 4] = [("@(", ")"), ("lambda ", ":"), ("function(", ")"), ("", "->")];

pub(super) fn read<'a>(
    text: &'a str,
    variable: Variable<'a>,
    context: &mut Context,
) -> Result<Equation> {
    if latex::is_latex(text) {
        latex::rewrite(text)?.read(|plain| read_plain(plain.trim_ascii(), variable, context))
    } else if text.starts_with('=') {
        let message = "a spreadsheet's formula has its own rules, as that -A1^2 is (-A1)^2; check \
            that it means the same here, and remove the `=`";
        Unsupported.at(text, message)
    } else {
        read_plain(trendline::without_fit(text)?, variable, context)
    }
}

fn read_plain<'a>(
    text: &'a str,
    variable: Variable<'a>,
    context: &mut Context,
) -> Result<Equation> {
    let (label, body) = label::split(text);
    if let Some((variable, body)) = lambda(text).or_else(|| lambda(body)) {
        return expression(body, variable, context);
    } else if label.is_some_and(|label| label.words == "y" && label.mark == "=")
        && !is_reserved("y")
        && let Some(plain) = trendline::rewrite(body)
    {
        context.warn("this is read as a trendline, with x2 for x^2; its coefficients are rounded");
        return plain.read(|plain| expression(plain, Variable::Unknown, context));
    }
    // Once the variable is declared, any other name before `=` is that of the polynomial.
    let is_other = |label: Label<'_>| {
        variable != Variable::Unknown
            && is_name(label.words)
            && label.words != variable.name()
            && !is_reserved(label.words)
    };
    let is_named =
        label.is_some_and(|label| is_other(label) || is_definition(label, body, context));
    let equation = expression(if is_named { body } else { text }, variable, context)?;
    // A label that is no definition has become the variable, as in `p = 1 -3 - 4`.
    let is_constant = (label.is_some() || equation.degree() == 0) && !has_variable(body);
    if context.order.is_some() && is_constant && may_be_spoilt_row(body, label.is_some()) {
        let message = "this may be one constant or several coefficients; put commas between them";
        return Ambiguous.at(body, message);
    }
    Ok(equation)
}

/// Reads an expression, unless it looks like a list or like a word.
pub(super) fn expression<'a>(
    text: &'a str,
    variable: Variable<'a>,
    context: &mut Context,
) -> Result<Equation> {
    if let Some(row) = bracketed_row(text) {
        let message = "this may be a list or a sum; give a list by itself, and write a sum with \
            spaces on both sides of each sign";
        return Ambiguous.at(row, message);
    }
    let equation = expression::equation(text, variable, context)?;
    // Two letters may be a variable, as in `x1`, unless they are stray bytes such as `ÿþ`.
    let is_word = is_name(text) && text.chars().count() > if text.is_ascii() { 2 } else { 1 };
    if is_word && equation.degree() == 1 && variable == Variable::Unknown {
        let message = "a lone word is more likely a heading or a file name than a polynomial";
        return Ambiguous.at(text, Remedy::ReadFile.for_cause(message));
    }
    Ok(equation)
}

/// The argument and the body of an anonymous function.
fn lambda(text: &str) -> Option<(Variable<'_>, &str)> {
    LAMBDAS.iter().find_map(|(before, after)| {
        let (argument, rest) = name(text.strip_prefix(before)?.trim_ascii_start());
        let body = rest.trim_ascii_start().strip_prefix(after)?.trim_ascii_start();
        // Without the argument in it, `x -> 3` is one of Mathematica's solutions.
        names(body).any(|name| name == argument).then_some((Variable::expected(argument), body))
    })
}

/// Whether a constant has spaces that may be meant as separators. After a name it may also be
/// the side of an equation, so there it takes a sign that is spaced as in `1 -3 - 4`.
fn may_be_spoilt_row(constant: &str, is_labelled: bool) -> bool {
    let is_signed = |field: &str| field.len() > 1 && field.starts_with(['+', '-']);
    constant.split_ascii_whitespace().skip(1).any(|field| !is_labelled || is_signed(field))
}

/// Whether the label names the expression, rather than being the left side of an equation.
fn is_definition(label: Label<'_>, body: &str, context: &mut Context) -> bool {
    if label.mark == ":" {
        return has_variable(body) && !is_name(body);
    }
    let Some((name, argument)) = label.signature().filter(|(name, _)| !is_reserved(name)) else {
        return false;
    };
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_variable = |word: &str| match (name, argument) {
        ("y", "") => word == "x",
        // PARI's families, such as `pollegendre(5)`, leave their variable out.
        (_, "") => !is_reserved(word) && !is_function(word) || word.starts_with("pol"),
        _ => word == argument,
    };
    let is_definition = match label.mark {
        ":=" => return true,
        "=" | "<-" => {
            (label.names_polynomial() || name == "y")
                && names(body).all(|word| word != stem && word != name)
                && names(body).any(is_variable)
        }
        _ => false,
    };
    if is_definition && argument.is_empty() {
        context.warn(format!("{} is read as the name of the polynomial", quote(name)));
    }
    is_definition
}

//! What a prompt or an assignment puts around a polynomial.

use super::pieces::{is_digits, is_name, names, unquoted};
use crate::Context;
use crate::error::quote;
use crate::expression::{digits, is_reserved, name};

/// Names that say `p = …` is a definition, and not an equation in two variables.
const LABELS: [&str; 11] =
    ["f", "g", "h", "p", "q", "eq", "eqn", "expr", "pol", "poly", "polynomial"];

pub(super) fn is_comment(line: &str) -> bool {
    // A spreadsheet's #N/A is not one.
    line.strip_prefix('#').is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\n']))
}

/// The text without comments above it, a label before it, quotes, or a final `;` or `:`.
pub(super) fn strip<'a>(mut text: &'a str, context: &mut Context) -> &'a str {
    while let Some((_, rest)) = is_comment(text).then(|| text.split_once('\n')).flatten() {
        text = rest.trim_ascii_start();
    }
    text = after_prompt(text).unwrap_or(text).trim_ascii_start();
    text = after_label(text, context).unwrap_or(text);
    unquoted(text.strip_suffix([';', ':']).unwrap_or(text).trim_ascii())
}

/// After PARI's `%1 =`, Mathematica's `Out[1]=` or IPython's `Out[1]:`.
fn after_prompt(text: &str) -> Option<&str> {
    let (number, rest) = digits(text.strip_prefix('%').or_else(|| text.strip_prefix("Out["))?);
    let rest = rest.strip_prefix(']').unwrap_or(rest).trim_ascii_start();
    rest.strip_prefix(['=', ':']).filter(|_| is_digits(number))
}

/// After `name :=`, `p =`, `p(x) =`, or `name =` before a list.
fn after_label<'a>(text: &'a str, context: &mut Context) -> Option<&'a str> {
    let (label, rest) = name(text);
    let (argument, rest) = match rest.strip_prefix('(') {
        Some(rest) => rest.split_once(')').filter(|(argument, _)| is_name(argument))?,
        None => ("", rest),
    };
    let rest = rest.trim_ascii_start();
    if label.is_empty() || is_reserved(label) {
        return None;
    }
    if let Some(body) = rest.strip_prefix(":=") {
        return Some(body);
    }
    let body = rest.strip_prefix('=').filter(|body| !body.starts_with('='))?;
    if body.contains(['[', '{', '(']) && body.contains(',') {
        return Some(body);
    }
    let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_definition = (LABELS.iter().any(|known| stem.eq_ignore_ascii_case(known))
        || label == "y" && !argument.is_empty())
        && names(body).all(|name| name != stem && name != label)
        && names(body).any(|name| name == argument || argument.is_empty() && !is_reserved(name));
    if is_definition && argument.is_empty() {
        context.warn(format!("{} is read as the name of the polynomial", quote(label)));
    }
    is_definition.then_some(body)
}

//! A spreadsheet's trendline, whose exponents come down when it is copied: `y = 2x3 - x + 1`.

use super::pieces::{is_digits, is_plain_number, names};
use crate::error::ErrorKind::Ambiguous;
use crate::error::Result;
use crate::rewrite::Rewrite;

/// The equation without the `R² = 0.98` that is shown with it.
pub(super) fn without_fit(text: &str) -> Result<&str> {
    let equation = || {
        let (before, value) = text.rsplit_once('=')?;
        let mut spellings = ["R²", "R2", "R^2"].into_iter();
        let equation = spellings.find_map(|name| before.trim_ascii_end().strip_suffix(name))?;
        let is_apart = equation.ends_with([' ', '\n']) && equation.contains('=');
        (is_apart && is_plain_number(value.trim_ascii())).then(|| equation.trim_ascii_end())
    };
    match equation() {
        // A linear trendline has spaces around its minus.
        Some(equation) if equation.contains("x-") && !equation.contains("x2") => {
            Ambiguous.at(equation, "this may be a negative power of x; if not, write `x - `")
        }
        // A spreadsheet writes a power of ten with a capital E.
        Some(equation) if equation.contains('e') && equation.ends_with('x') => {
            Ambiguous.at(equation, "this may be an exponential trendline, which is no polynomial")
        }
        equation => Ok(equation.unwrap_or(text)),
    }
}

/// What follows `y =`, with its exponents raised again, if it can only be a trendline.
///
/// Its powers fall from at most 6, and there is no `x1`. That tells it from a regression on the
/// variables x1, x2 and x3.
pub(super) fn rewrite(text: &str) -> Option<Rewrite<'_>> {
    let power = |name: &str| match name.as_bytes() {
        b"x" => Some(1),
        [b'x', digit @ b'2'..=b'6'] => Some(digit - b'0'),
        _ => None,
    };
    let is_trendline = text.chars().all(|c| "0123456789.,xEe+- ".contains(c))
        && names(text).next().and_then(power) > Some(1)
        && names(text).map(power).is_sorted_by(|a, b| a > b && b.is_some());
    is_trendline.then(|| raise_digits(text, "x"))
}

/// The text with `x^3` for each `x3`, where `x` is the variable.
pub(super) fn raise_digits<'a>(text: &'a str, variable: &str) -> Rewrite<'a> {
    let (mut plain, mut done) = (Rewrite::default(), 0);
    for name in names(text).filter(|name| name.strip_prefix(variable).is_some_and(is_digits)) {
        let end = name.as_ptr().addr() - text.as_ptr().addr() + variable.len();
        plain.keep(&text[done..end]);
        plain.replace(name, "^");
        done = end;
    }
    plain.keep(&text[done..]);
    plain
}

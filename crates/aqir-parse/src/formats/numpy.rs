//! Polynomials as NumPy prints them, which is with rounded coefficients.

use super::pieces::{is_digits, is_name, is_plain_number, names, split};
use crate::context::Context;
use crate::error::ErrorKind::Ambiguous;
use crate::error::Result;
use crate::expression::{Literal, is_reserved, superscript_value};
use crate::rewrite::Rewrite;

pub(super) const ROUNDED: &str = "if NumPy printed this, it rounded the coefficients, and these are the roots of what it printed; pass the object itself, or all digits from `.coef.tolist()`";

/// How often the variable occurs, if the line has the shape of `1.5 x - 2 x + 3`.
fn bare_terms(line: &str) -> Option<usize> {
    let (mut count, mut after_number) = (0, false);
    for field in line.split_ascii_whitespace() {
        let is_number = is_plain_number(field);
        if after_number && is_name(field) && !is_reserved(field) {
            count += 1;
        } else if !is_number && !matches!(field, "+" | "-") {
            return None;
        }
        after_number = is_number;
    }
    Some(count)
}

fn has_exponents(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.trim_ascii().is_empty());
    lines.next().is_some_and(|first| first.split_ascii_whitespace().all(is_digits))
        && lines.next().and_then(bare_terms).is_some_and(|count| count > 0)
}

/// A printed `poly1d` as an expression. Its exponents stand on lines of their own. Their alignment
/// seldom survives a paste, but they fall, so their order tells whose they are.
pub(super) fn raise_exponents<'a>(
    text: &'a str,
    context: &mut Context,
) -> Result<Option<Rewrite<'a>>> {
    if !has_exponents(text) {
        return Ok(None);
    }
    let (raised, lines): (Vec<_>, Vec<_>) =
        text.lines().partition(|line| line.split_ascii_whitespace().all(is_digits));
    let exponents: Vec<_> = raised.iter().flat_map(|line| line.split_ascii_whitespace()).collect();
    let powers = exponents.iter().map(|power| power.parse::<usize>().ok()).chain([Some(1)]);
    let count = lines.iter().map(|line| bare_terms(line)).sum::<Option<usize>>();
    if !powers.is_sorted_by(|a, b| a > b && b.is_some())
        || !count.is_some_and(|count| (exponents.len()..=exponents.len() + 1).contains(&count))
        || lines.iter().flat_map(|line| names(line)).any(|name| name.chars().count() > 1)
    {
        return Ambiguous.at(text, LOST_EXPONENTS);
    }
    let (mut plain, mut exponents) = (Rewrite::default(), exponents.into_iter());
    for field in lines.iter().flat_map(|line| line.split_ascii_whitespace()) {
        plain.replace(field, " ");
        plain.keep(field);
        if is_name(field) {
            plain.replace(field, "^");
            plain.keep(exponents.next().unwrap_or("1"));
        }
    }
    context.warn(ROUNDED);
    Ok(Some(plain))
}

const LOST_EXPONENTS: &str = "this looks like a printed numpy poly1d, without all the exponents on \
    the line above; paste repr(p), or write the powers with `^`";

/// Whether the text has the shape of a printed `Polynomial`: every power from 0 up, after a float.
fn is_series(text: &str, has_raised_dot: bool) -> bool {
    /// What follows the float that the term starts with.
    fn after_float(term: &str) -> Option<&str> {
        let (float, rest) = Literal::scan(term.trim_start_matches(['(', '-', ' ', '+', '\n']))?;
        float.fraction.filter(|digits| !digits.is_empty()).map(|_| rest.trim_start_matches(')'))
    }
    // A float may have a sign in its exponent, but never has a space.
    let mut words = split(text, b" \n").filter(|word| !word.is_empty());
    if after_float(text).is_none() || words.next().and_then(after_float) != Some("") {
        return false;
    }
    let mut power = 0;
    while let Some("+" | "-") = words.next() {
        power += 1;
        let monomial = match words.next().and_then(after_float) {
            Some("") => words.next(),
            Some(rest) if has_raised_dot => rest.strip_prefix('*'),
            _ => None,
        };
        let exponent = |monomial: &str| match monomial.rsplit_once("**") {
            Some((_, exponent)) => exponent.parse().ok(),
            None => monomial
                .char_indices()
                .find_map(|(k, _)| superscript_value(&monomial[k..]))
                .or((!monomial.contains('^')).then_some(1)),
        };
        if monomial.filter(|monomial| monomial.len() < 200).and_then(exponent) != Some(power) {
            return false;
        }
    }
    power > 0
}

/// Refuses the lower line of a `poly1d` by itself, and warns of rounding in what is whole.
pub(super) fn check(text: &str, context: &mut Context) -> Result<()> {
    let has_decimals = || text.contains('.') || text.contains("e+") || text.contains("e-");
    match bare_terms(text) {
        Some(2..) => return Ambiguous.at(text, LOST_EXPONENTS),
        Some(1) if has_decimals() && text.split(' ').nth(1) == Some("x") => context.warn(ROUNDED),
        _ if is_series(text, context.has_raised_dot) => context.warn(ROUNDED),
        _ => {}
    }
    Ok(())
}

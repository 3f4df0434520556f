//! The way numpy prints a `poly1d`: the exponents stand on a line of their own.

use super::pieces::{is_digits, is_name, is_plain_number};
use crate::error::ErrorKind::Ambiguous;
use crate::error::Result;
use crate::expression::is_reserved;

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

/// Refuses both lines, whose alignment seldom survives a paste, and the lower line by itself.
pub(super) fn check(text: &str) -> Result<()> {
    let mut lines = text.lines().filter(|line| !line.trim_ascii().is_empty());
    let first = lines.next().unwrap_or(text);
    let has_exponents = first.split_ascii_whitespace().all(is_digits)
        && lines.next().and_then(bare_terms).is_some_and(|count| count > 0);
    if has_exponents || bare_terms(text).is_some_and(|count| count > 1) {
        return Ambiguous.at(
            text,
            "this looks like a printed numpy poly1d, whose exponents are on a separate line \
             above; paste repr(p), or write the powers with `^`",
        );
    }
    Ok(())
}

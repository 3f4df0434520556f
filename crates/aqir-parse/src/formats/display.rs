//! Rows as MATLAB, Octave, R and Julia display them: with their places, or a common factor.

use aqir_algebra::Product;

use super::list;
use super::pieces::is_plain_number;
use crate::context::Context;
use crate::error::ErrorKind::{Ambiguous, Syntax};
use crate::error::Result;
use crate::expression::{self, Literal, digits};

/// MATLAB's `1.0e+03 *`, and the text after it.
fn common_factor(text: &str) -> Option<(&str, &str)> {
    let (literal, after) = Literal::scan(text)?;
    let rest = after.trim_start_matches(' ').strip_prefix('*')?;
    let mut fields = rest.split_ascii_whitespace();
    let has_row = piece(rest.trim_ascii_start()).is_some()
        || fields.clone().nth(1).is_some() && fields.all(is_plain_number);
    let is_factor = literal.exponent.is_some() && after.starts_with(' ')
        || rest.trim_start_matches(' ').starts_with('\n');
    (has_row && is_factor).then(|| (&text[..text.len() - after.len()], rest))
}

/// The first place, the last if it is told, and the rest, after `Columns 1 through 4` or `[1]`.
fn piece(line: &str) -> Option<(usize, Option<usize>, &str)> {
    if let Some((first, rest)) = line.strip_prefix('[').map(digits) {
        let rest = rest.strip_prefix("] ")?;
        let is_row = rest.split_ascii_whitespace().next().is_some_and(is_plain_number);
        return Some((first.parse().ok().filter(|_| is_row)?, None, rest));
    }
    // Julia tells the size, as in `1×3 Matrix{Int64}:`. The `×` has become a `*` by now.
    if let (height, rest) = digits(line)
        && let Some((width, rest)) = rest.strip_prefix('*').map(digits)
    {
        let (kind, rest) = rest.split_at(rest.find('\n').unwrap_or(rest.len()));
        let size = height.parse::<usize>().ok()?.checked_mul(width.parse().ok()?)?;
        let is_array = ["Matrix{", "Vector{", "Array{"].iter().any(|name| kind.contains(name));
        return is_array.then_some((1, Some(size), rest));
    }
    let (first, rest) = digits(line.strip_prefix("Columns ").or(line.strip_prefix("Column "))?);
    let range = rest.strip_prefix(" through ").or(rest.strip_prefix(" and "));
    let (last, rest) = range.map_or((first, rest), digits);
    Some((first.parse().ok()?, Some(last.parse().ok()?), rest.strip_prefix(':').unwrap_or(rest)))
}

pub(super) fn is_display(text: &str) -> bool {
    // `Column 1` by itself is the title of a spreadsheet's column.
    common_factor(text).is_some()
        || piece(text).is_some_and(|(_, last, rest)| {
            (last != Some(1) || rest.contains("Column 2")) && !rest.contains(',')
        })
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Product> {
    const INCOMPLETE: &str =
        "the numbers do not fill the places that are announced; paste them all";
    let (factor, rest) = common_factor(text).unzip();
    let (mut entries, mut announced, mut rows) = (Vec::new(), None, 0);
    for mut line in rest.unwrap_or(text).lines().map(str::trim_ascii) {
        if let Some((first, last, rest)) = piece(line) {
            if first != entries.len() + 1 || announced.is_some_and(|last| last != entries.len()) {
                return Syntax.at(line, INCOMPLETE);
            }
            (line, announced, rows) = (rest, last, 0);
        }
        let before = entries.len();
        entries.extend(line.split_ascii_whitespace());
        rows += usize::from(entries.len() > before);
        if rows > 1 && entries.len() > rows {
            return Ambiguous.at(line, "this is a matrix; give one row or one column");
        }
    }
    if announced.is_some_and(|last| last != entries.len()) {
        return Syntax.at(text, INCOMPLETE);
    }
    // MATLAB prints a true zero without decimals.
    let is_lost = |entry: &&&str| {
        entry.trim_start_matches('-').starts_with("0.0000")
            && !entry.contains(|c| ('1'..='9').contains(&c))
    };
    if let Some(entry) = entries.iter().find(is_lost).filter(|_| factor.is_some()) {
        return Ambiguous.at(entry, "this number was rounded away; print the row with mat2str");
    } else if entries.iter().any(|entry| entry.contains('.')) {
        context.warn("a displayed row is rounded; its numbers are taken as written");
    }
    let coefficients = list::numbers(&entries, context)?;
    let polynomial = Product::from(list::arrange(coefficients, None, text, context)?);
    let factor = expression::constant(factor.unwrap_or("1"), context)?;
    Ok(polynomial.mul(factor.into(), &mut context.budget)?)
}

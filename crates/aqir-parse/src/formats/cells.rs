//! What a cell of a table or an entry of a list looks like, before it is read.

use super::pieces::{has_separator, is_among, is_digits, is_plain_number, names, split};
use crate::expression::{Literal, is_reserved, name};

const MISSING_VALUES: &str = "n/a n.a. na #n/a <na> null nil none missing unknown tbd ?";

pub(crate) fn is_missing(cell: &str) -> bool {
    (cell == "?" || (2..8).contains(&cell.len()))
        && cell.starts_with(|c: char| !c.is_ascii_digit())
        && is_among(cell, MISSING_VALUES)
}

fn is_constant_name(name: &str) -> bool {
    is_reserved(name) || is_number_type(name)
}

pub(crate) fn has_variable(text: &str) -> bool {
    !names(text).all(is_constant_name)
}

pub(crate) fn is_word(cell: &str) -> bool {
    !name(cell).0.is_empty() && has_variable(cell) && !is_missing(cell)
}

/// Whether the cell looks like an expression in a one-letter variable, rather than like words.
pub(crate) fn is_formula(cell: &str) -> bool {
    (cell.contains(['+', '-', '=']) || cell.starts_with('['))
        && names(cell).all(|name| name.chars().count() == 1 || is_reserved(name))
}

fn has_suffix(cell: &str) -> bool {
    if !cell.bytes().any(|byte| byte.is_ascii_alphabetic() || byte == b'_') {
        return false;
    }
    let number = Literal::scan(cell.strip_prefix(['+', '-']).unwrap_or(cell));
    number.is_some_and(|(number, rest)| number.after_suffix(rest) == Some("") && !is_reserved(rest))
}

/// Whether the cell looks like a whole constant or a missing one, and not like a piece of an
/// expression.
pub(crate) fn is_value(cell: &str) -> bool {
    let count = |brackets: [char; 3]| cell.matches(brackets).count();
    is_plain_number(cell)
        || is_missing(cell)
        || has_suffix(cell)
        || cell.contains(char::is_alphanumeric)
            && !cell.ends_with(['+', '-', '*', '/', '^', '='])
            && !cell.starts_with(['*', '/', '^', '='])
            && !cell.contains(':')
            && !has_variable(cell)
            && count(['(', '[', '{']) == count([')', ']', '}'])
}

pub(crate) fn is_date(cell: &str) -> bool {
    let is_split =
        |mark, parts| cell.split(mark).count() >= parts && cell.split(mark).all(is_digits);
    is_split('-', 2) || is_split('/', 3)
}

/// How much the spaces in a text look like the separators of a row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Spacing {
    /// It is not a row.
    None,
    /// It is also a product, as `2 pi` is.
    Product,
    /// It is also a sum, as `1 -pi -4` is.
    Sum,
    /// Nobody writes an expression like this.
    Row,
}

/// The pieces between white space outside brackets.
pub(crate) fn fields(text: &str) -> impl Iterator<Item = &str> {
    split(text, b" \t\n").filter(|field| !field.is_empty())
}

pub(crate) fn spacing(text: &str) -> Spacing {
    let later = || fields(text).skip(1);
    if later().next().is_none() || Literal::whole_of(text).is_some() {
        Spacing::None
    } else if fields(text).take(2).all(is_plain_number)
        && (later().all(is_plain_number) || !later().take(1).any(is_signed))
    {
        Spacing::Row
    } else if has_separator(text, b',') || !fields(text).all(is_value) {
        Spacing::None
    } else if fields(text).filter(|field| has_suffix(field)).count() == 1 {
        // `2f -3` is a polynomial in f.
        Spacing::None
    } else if later().any(|field| Literal::scan(field).is_some() || is_missing(field)) {
        Spacing::Row
    } else if later().any(is_signed) {
        Spacing::Sum
    } else {
        Spacing::Product
    }
}

fn is_signed(field: &str) -> bool {
    field.starts_with(['+', '-'])
}

/// The first pair of brackets that may hold a row, as in `2*[1 -3 -4]` or `p(1 -3 -4)`.
pub(crate) fn bracketed_row(text: &str) -> Option<&str> {
    text.match_indices(['[', '(', '{']).find_map(|(start, open)| {
        let rest = &text[start + 1..];
        // Stopping at the next bracket of its kind keeps the search linear.
        let ends: &[char] = if open == "[" { &['[', ']'] } else { &['(', ')', '{', '}'] };
        let inside = rest[..rest.find(ends)?].trim_ascii();
        let is_row = if open == "[" && !["Sqrt", "Root"].iter().any(|f| text[..start].ends_with(f))
        {
            fields(inside).skip(1).any(|field| field.len() > 1 && is_signed(field))
                && !has_variable(inside)
                && !inside.contains("+/-")
        } else {
            fields(inside).all(is_plain_number) && fields(inside).count() > 2
        };
        is_row.then_some(inside)
    })
}

/// Whether Python prints numbers of some type as a call of this name.
pub(super) fn is_number_type(name: &str) -> bool {
    let kind = name.trim_end_matches(|c: char| c.is_ascii_digit());
    matches!(kind, "float" | "int" | "uint" | "longdouble" | "complex" | "mpf" | "mpc" | "mpz")
        || matches!(kind, "Decimal" | "Float" | "Integer" | "fmpz")
        || is_fraction_type(name)
}

pub(super) fn is_fraction_type(name: &str) -> bool {
    matches!(name, "Fraction" | "Rational" | "fmpq" | "mpq")
}

//! Ways to cut a text that several formats share. Every piece is a slice, so it keeps its place.

use crate::expression::{Literal, name, unqualified};
pub(super) use crate::expression::{is_among, is_name, names};

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn says_coefficient(title: &str) -> bool {
    title.as_bytes().windows(4).any(|part| part.eq_ignore_ascii_case(b"coef"))
}

/// Whether this is one decimal number or a fraction of two, with or without a sign.
pub(super) fn is_plain_number(text: &str) -> bool {
    Literal::scan(text.strip_prefix(['+', '-']).unwrap_or(text)).is_some_and(|(_, rest)| {
        rest.is_empty()
            || rest
                .strip_prefix("//")
                .or(rest.strip_prefix('/'))
                .and_then(Literal::whole_of)
                .is_some()
    })
}

pub(super) fn unquoted(text: &str) -> &str {
    let inside = |mark| {
        let inside = text.strip_prefix(mark)?.strip_suffix(mark)?;
        (!inside.contains(mark)).then(|| inside.trim_ascii())
    };
    inside('"').or_else(|| inside('\'')).unwrap_or(text)
}

/// Tracks whether a byte lies outside all brackets and double quotes.
#[derive(Default)]
struct Nesting {
    depth: usize,
    quoted: bool,
}

impl Nesting {
    fn is_outside_after(&mut self, byte: u8) -> bool {
        match byte {
            b'"' => self.quoted = !self.quoted,
            _ if self.quoted => {}
            b'(' | b'[' | b'{' => self.depth += 1,
            b')' | b']' | b'}' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.depth == 0 && !self.quoted
    }
}

/// The trimmed pieces between those `separators` that are outside brackets and quotes.
pub(super) fn split<'a>(text: &'a str, separators: &[u8]) -> impl Iterator<Item = &'a str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let (text, mut nesting) = (rest?, Nesting::default());
        let end = text.bytes().position(|b| nesting.is_outside_after(b) && separators.contains(&b));
        rest = end.map(|end| &text[end + 1..]);
        Some(text[..end.unwrap_or(text.len())].trim_ascii())
    })
}

pub(super) fn has_separator(text: &str, separator: u8) -> bool {
    text.as_bytes().contains(&separator) && split(text, &[separator]).nth(1).is_some()
}

/// What is inside the brackets, if one pair holds the whole text.
pub(super) fn inside_brackets(text: &str) -> Option<&str> {
    let mut pairs = [('(', ')'), ('[', ']'), ('{', '}')].into_iter();
    let inside = pairs.find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))?;
    let mut nesting = Nesting::default();
    let end = text.bytes().position(|byte| nesting.is_outside_after(byte))?;
    (end + 1 == text.len()).then(|| inside.trim_ascii())
}

/// The function's name and its arguments, if the whole text is one call.
pub(super) fn call(text: &str) -> Option<(&str, Vec<&str>)> {
    let (function, rest) = name(unqualified(text));
    // A label would not put a list in a second pair of brackets, so a space may come before those.
    let rest =
        Some(rest.trim_start_matches(' ')).filter(|rest| rest.starts_with("([")).unwrap_or(rest);
    // Mathematica's functions have capitals and square brackets.
    let opens =
        rest.starts_with('(') || rest.starts_with('[') && function.starts_with(char::is_uppercase);
    let inside = (!function.is_empty() && opens).then(|| inside_brackets(rest))??;
    Some((function, split(inside, b",").collect()))
}

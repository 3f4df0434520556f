//! Comments in the styles of C, PARI, Fortran, MATLAB, Python and others, and Fortran's `&`.
//!
//! Most of their marks are also operators, as in `1//2`, `5!` and `x % 7`. A mark starts a comment
//! only where no operator could stand, or before words that are no operand.

use super::cells::is_value;
use super::decoration::comment;
use super::label::stated_order;
use super::pieces::{is_name, names};
use crate::context::Context;
use crate::error::ErrorKind::Syntax;
use crate::error::{Result, quote};
use crate::expression::{is_function, is_reserved, name};
use crate::rewrite::Rewrite;

/// How many bytes on each side of a mark decide what it is. The bound keeps the search linear.
const REACH: usize = 120;

/// What the whole text shows about its marks.
struct Clues {
    has_lines: bool,
    /// LaTeX has its own `\\` and `&`.
    is_latex: bool,
    /// Mathematica's root objects have their own `#` and `&`, and z3's have `(*`.
    has_objects: bool,
    is_fortran: bool,
    has_starred_bracket: bool,
}

impl Clues {
    fn of(text: &str) -> Self {
        let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
        Self {
            has_lines: text.contains('\n'),
            is_latex: has(&["$", "\\begin", "\\[ ", "\\frac", "^{"]),
            has_objects: has(&["Root[", "root-obj"]),
            has_starred_bracket: has(&["*)"]),
            is_fortran: has(&["(/", "::", " DATA ", " data "]),
        }
    }

    /// The length of the comment that `rest` starts with, if it does. `before` is earlier on its line.
    fn length(&self, before: &str, rest: &str) -> Result<Option<usize>> {
        let line = || Some(rest.find('\n').unwrap_or(rest.len()));
        let block = |end: &str| match rest[2..].find(end) {
            Some(length) => Ok(Some(length + 4)),
            None => Syntax.at(rest, "this comment is never closed"),
        };
        let near = |text: &str| (0..=text.len().min(REACH)).rfind(|&k| text.is_char_boundary(k));
        let after = rest[..near(rest).unwrap_or(0)].lines().next().unwrap_or("");
        let start = (before.len().saturating_sub(REACH)..).find(|&k| before.is_char_boundary(k));
        let before = &before[start.unwrap_or(0)..];
        let starts_line = before.trim_ascii().is_empty();
        Ok(match rest.as_bytes() {
            // This is a pattern of file names.
            [b'/', b'*', b'.', ..] => None,
            [b'/', b'*', ..] => block("*/")?,
            [b'(', b'*', ..] if !self.has_objects && self.has_starred_bracket => block("*)")?,
            [b'\\' | b'&', ..] if self.is_latex => None,
            [b'#' | b'&', ..] if self.has_objects => None,
            [b'(', ..] => None,
            _ if rest.starts_with("#define ") => None,
            [b'&', ..] => {
                let next = after[1..].trim_ascii();
                (self.has_lines && (starts_line || next.is_empty() || next.starts_with('!')))
                    .then_some(1)
            }
            // In Fortran's fixed form, a letter in the first column marks a comment.
            [b'C' | b'c', ..] => line().filter(|_| {
                self.is_fortran && !after.contains(['=', '/']) && is_prose("", &after[1..])
            }),
            _ if starts_line => comment(after).and_then(|_| line()),
            _ => self.ends_line(before, after).then(line).flatten(),
        })
    }

    /// Whether `after` is a comment, though there is code `before` it.
    fn ends_line(&self, before: &str, after: &str) -> bool {
        let (code, mark) = (before.trim_ascii_end(), char::from(after.as_bytes()[0]));
        let glued = after.trim_start_matches(mark);
        let (words, is_apart) = (glued.trim_ascii(), code.len() < before.len());
        let last = |code: &str| {
            code.rsplit([' ', '\t', ',', ';', '=', '{', '[']).next().is_some_and(is_value)
        };
        let is_after_entry =
            code.ends_with([';', '{', '[', '&']) || code.strip_suffix(',').is_some_and(last);
        let is_after_number = self.has_lines
            && last(code)
            && !code.contains(['^', '*'])
            && words.starts_with(char::is_alphabetic);
        match mark {
            '#' | '%' | '-' if !is_apart || !glued.starts_with(' ') => false,
            '!' if glued.starts_with('=') => false,
            '#' => true,
            '-' => is_prose(code, words) && !is_name(words),
            _ if is_after_entry || is_apart && is_after_number => true,
            // A name after `%` may be a modulus, and Mathematica applies a function after `//`.
            '%' if is_name(words) => false,
            '/' if words.starts_with(char::is_uppercase)
                && name(words)
                    .1
                    .trim_ascii_start()
                    .chars()
                    .next()
                    .is_none_or(|c| "[/".contains(c)) =>
            {
                false
            }
            _ => is_apart && is_prose(code, words),
        }
    }
}

/// Whether the words are a remark, and not more of the expression in `code`.
fn is_prose(code: &str, words: &str) -> bool {
    let free = || names(words).filter(|word| !is_reserved(word) && !is_function(word));
    let first = free().next();
    free().any(|word| word.chars().count() > 2 && names(code).all(|own| own != word))
        && (is_name(words.trim_ascii()) || free().any(|word| Some(word) != first))
}

/// The text without its comments, if it has any to take out. The lines of comment above it stay, as
/// they may hold titles.
pub(super) fn strip<'a>(text: &'a str, context: &mut Context) -> Result<Option<Rewrite<'a>>> {
    let (bytes, mut clues, mut plain) = (text.as_bytes(), None, Rewrite::default());
    let (mut done, mut next, mut line, mut is_quoted, mut is_above) = (0, 0, 0, false, true);
    let mut seen = 0;
    let is_mark = |byte: &u8| {
        matches!(
            byte,
            b'\n' | b'"' | b'!' | b'#' | b'%' | b'&' | b'(' | b'-' | b'/' | b'\\' | b'C' | b'c'
        )
    };
    while let Some(at) = bytes[next..].iter().position(is_mark).map(|skipped| next + skipped) {
        next = at + 1;
        match bytes[at..] {
            [b'\n', ..] => (line, is_quoted) = (next, false),
            [b'"', ..] => is_quoted = !is_quoted,
            _ if is_quoted => {}
            [b'C' | b'c', b' ', ..] if at > line => {}
            [b'!' | b'#' | b'%' | b'&', ..]
            | [b'C' | b'c', b' ', ..]
            | [b'/' | b'(', b'*', ..]
            | [b'/', b'/', ..]
            | [b'\\', b'\\', ..]
            | [b'-', b'-', ..] => {
                let (before, rest) = (&text[line..at], &text[at..]);
                context.budget.step()?;
                let clues = clues.get_or_insert_with(|| Clues::of(text));
                let Some(length) = clues.length(before, rest)? else { continue };
                let words = &rest[..length];
                if stated_order(words).is_some_and(|order| context.order == Some(order.reversed()))
                {
                    context
                        .warn(format!("the comment {} contradicts the order given", quote(words)));
                }
                next = at + length;
                is_above = is_above && text[seen..at].trim_ascii().is_empty();
                seen = next;
                if is_above
                    && !words.contains('\n')
                    && text[next..].starts_with('\n')
                    && comment(words).is_some()
                {
                    continue;
                }
                let has_line = before.trim_ascii().is_empty() && text[next..].starts_with('\n');
                plain.keep(&text[done..at]);
                plain.replace(words, " ");
                if words == "&" && !before.trim_ascii().is_empty() {
                    // The line goes on below, so its end and any comment there are left out.
                    next += rest.find('\n').unwrap_or(rest.len() - 1);
                    line = next;
                } else if has_line {
                    next += 1;
                    line = next;
                }
                done = next;
            }
            _ => {}
        }
    }
    Ok((done > 0).then(|| {
        plain.keep(&text[done..]);
        plain
    }))
}

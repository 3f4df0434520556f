//! Text with its typography made plain, and places in it.

use std::borrow::Cow;

use crate::error::{ErrorKind, ParseError, Place, Result, THOUSANDS, printable};

/// How many characters an excerpt shows on each side of the caret.
const EXCERPT_REACH: usize = 36;

pub(crate) struct Source<'a> {
    text: Cow<'a, str>,
    /// Where a backslash and a line break were taken out.
    joins: Vec<usize>,
    /// Where a special space stands inside what may be one number.
    grouped_digits: Option<usize>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(original: &'a str) -> Self {
        let mut source = Self { text: original.into(), joins: Vec::new(), grouped_digits: None };
        if original.bytes().all(|byte| matches!(byte, b'\t' | b'\n' | b' '..=b'[' | b']'..=b'~')) {
            return source;
        }
        let has_plain_spaces = original.contains(' ');
        let mut text = String::with_capacity(original.len());
        // DOS ends a file with Ctrl-Z.
        let mut chars = original.trim_end_matches('\x1a').chars();
        // A backslash at the end of a comment must not swallow the next line.
        let mut in_comment = false;
        while let Some(c) = chars.next() {
            let starts_word = text.is_empty() || text.ends_with(char::is_whitespace);
            let starts_pari = c == '\\'
                && chars.as_str().starts_with('\\')
                && (text.is_empty() || text.ends_with('\n'));
            in_comment = in_comment && !text.ends_with('\n')
                || matches!(c, '!' | '#') && starts_word
                || starts_pari;
            match c {
                '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => {}
                '\r' if chars.as_str().starts_with(['\n', '\r']) => {}
                '\n' | '\r' if text.ends_with('\\') && !in_comment => {
                    text.pop();
                    source.joins.push(text.len());
                }
                '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => text.push('\n'),
                '−' | '–' | '‐' | '‑' | '‒' | '－' => text.push('-'),
                '·' | '⋅' | '∙' | '×' | '∗' | '\u{2062}' => text.push('*'),
                '÷' | '⁄' | '∕' => text.push('/'),
                '\t' | ' ' => text.push(c),
                _ if c.is_whitespace() => {
                    let digits = chars.as_str().bytes().take(4).take_while(u8::is_ascii_digit);
                    if (has_plain_spaces || c != '\u{a0}')
                        && text.ends_with(|c: char| c.is_ascii_digit())
                        && digits.count() == 3
                    {
                        source.grouped_digits.get_or_insert(text.len() + 1);
                    }
                    text.push(' ');
                }
                _ => text.push(c),
            }
        }
        Self { text: text.into(), ..source }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Runs `reader` on the plain text, and turns its fault into an error with a place.
    pub(crate) fn read<T>(&self, reader: impl FnOnce(&str) -> Result<T>) -> Result<T, ParseError> {
        let result = match self.grouped_digits {
            Some(offset) => ErrorKind::Ambiguous.at(&self.text[offset..], THOUSANDS),
            None => reader(&self.text),
        };
        result.map_err(|fault| {
            let offset = fault.address.and_then(|at| at.checked_sub(self.text.as_ptr().addr()));
            let mut error = fault.without_place();
            error.place = offset.and_then(|offset| self.place(offset));
            error
        })
    }

    fn place(&self, offset: usize) -> Option<Place> {
        let (before, after) = self.text.split_at_checked(offset)?;
        let joins = self.joins.iter().filter(|&&join| join <= offset);
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let before = before.get(joins.clone().fold(start, |start, &join| start.max(join))..)?;
        let column = before.chars().count();
        let hidden = column.saturating_sub(EXCERPT_REACH);
        let mut excerpt = String::from(if hidden > 0 { "…" } else { "" });
        excerpt.extend(before.chars().skip(hidden).map(printable));
        let indent = excerpt.chars().count();
        let mut rest = after.chars().take_while(|&c| c != '\n');
        excerpt.extend(rest.by_ref().take(EXCERPT_REACH).map(printable));
        excerpt.extend(rest.next().map(|_| '…'));
        let line = self.text[..start].matches('\n').count() + joins.count() + 1;
        Some(Place { line, column: column + 1, excerpt, indent })
    }
}

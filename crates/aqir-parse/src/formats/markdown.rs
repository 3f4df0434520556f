//! Markdown around a polynomial: a code fence, inline code, or the bars of a table.

use super::pieces::is_name;
use crate::context::Context;
use crate::error::ErrorKind::{Ambiguous, Syntax, Unsupported};
use crate::error::{Result, SEVERAL_POLYNOMIALS, quote};
use crate::rewrite::Rewrite;

/// Whether the line opens or closes a block of code. It may name a language, as in `c++`.
pub(crate) fn is_fence(line: &str) -> bool {
    let line = line.trim_ascii();
    let language = line.trim_start_matches(['`', '~']).trim_matches([' ', '{', '}', '+', '#']);
    (line.starts_with("```") || line.starts_with("~~~"))
        && (language.is_empty() || is_name(language))
}

/// The code, if the text marks a part as code, and otherwise the text.
pub(super) fn code<'a>(text: &'a str, context: &mut Context) -> Result<&'a str> {
    if !text.contains('`') && !text.contains('~') {
        return Ok(text);
    }
    let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    let mut fences = text.lines().filter(|line| is_fence(line));
    let (open, close) = match [fences.next(), fences.next(), fences.next()] {
        [_, _, Some(second)] => return Unsupported.at(second, SEVERAL_POLYNOMIALS),
        [Some(open), Some(close), None] => (open, close),
        [lone, ..] => {
            let (inside, after) = (text.trim_matches('`'), text.trim_start_matches('`'));
            let marks = text.len() - after.len();
            return match lone {
                _ if marks > 0 && after.len() - inside.len() == marks => {
                    let named = lone.and_then(|line| text.strip_prefix(line));
                    Ok(named.unwrap_or(inside).trim_end_matches('`').trim_ascii())
                }
                Some(line) if line.contains('`') => {
                    Syntax.at(line, "this code fence has no partner; paste the whole block")
                }
                _ => Ok(text),
            };
        }
    };
    for prose in [&text[..offset(open)], &text[offset(close) + close.len()..]] {
        let prose = prose.trim_ascii();
        if prose.contains(['+', '^', '='])
            || !prose.is_empty() && !prose.contains(char::is_alphabetic)
        {
            let message = "this is outside the code fence, but may belong to the polynomial; give \
                only the polynomial";
            return Ambiguous.at(prose, message);
        } else if !prose.is_empty() {
            context.warn(format!("{} is skipped, as it is outside the code fence", quote(prose)));
        }
    }
    Ok(text[offset(open) + open.len()..offset(close)].trim_ascii())
}

/// A table with a rule under its titles, as one with tabs between its cells.
pub(super) fn table<'a>(text: &'a str, _: &mut Context) -> Result<Option<Rewrite<'a>>> {
    let is_rule = |line: &&str| {
        line.bytes().all(|byte| b"-|:+ ".contains(&byte))
            && line.contains('|')
            && line.contains('-')
    };
    let Some(rule) = text.contains('|').then(|| text.lines().skip(1).find(is_rule)).flatten()
    else {
        return Ok(None);
    };
    let mut plain = Rewrite::default();
    for line in text.lines().filter(|line| line.as_ptr() != rule.as_ptr()) {
        let line = line.trim_ascii();
        let line = line.strip_prefix('|').unwrap_or(line);
        for (place, cell) in line.strip_suffix('|').unwrap_or(line).split('|').enumerate() {
            plain.replace(cell, if place > 0 { "\t" } else { "" });
            plain.keep(cell.trim_ascii().trim_matches('`'));
        }
        plain.replace(line, "\n");
    }
    Ok(Some(plain))
}

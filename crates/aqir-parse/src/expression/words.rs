//! The names in a text.

use super::literal::Literal;
use super::objects;

/// Every text is looked up in several lists, so this compares only where the first letter fits.
fn is_in(word: &str, list: &str, is_same: impl Fn(&[u8], &[u8]) -> bool) -> bool {
    let (word, list) = (word.as_bytes(), list.as_bytes());
    let Some(first) = word.first().map(|letter| letter | 32) else { return false };
    let is_gap = |place: usize| list.get(place).is_none_or(|&byte| byte == b' ');
    (0..(list.len() + 1).saturating_sub(word.len())).any(|start| {
        list[start] | 32 == first
            && is_gap(start.wrapping_sub(1))
            && is_gap(start + word.len())
            && is_same(&list[start..start + word.len()], word)
            && !word.contains(&b' ')
    })
}

/// Whether the word is one of those in the list, which has spaces between them.
pub(crate) fn is_listed(word: &str, list: &str) -> bool {
    is_in(word, list, |known, word| known == word)
}

/// As [`is_listed`], in upper or lower case.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    is_in(word, list, <[u8]>::eq_ignore_ascii_case)
}

/// Raised and lowered letters count as letters in Unicode, but are exponents and indices here.
pub(super) fn is_letter(c: char) -> bool {
    c.is_alphabetic()
        && !matches!(c, 'π' | 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | '⁰'..='ⁿ' | 'ⅈ' | 'ⅉ')
}

/// The name at the start of `text`, which may be empty, and the rest.
pub(crate) fn name(text: &str) -> (&str, &str) {
    let continues = |c| is_letter(c) || matches!(c, '0'..='9' | '_' | '₀'..='₉');
    let end = || text.find(|c| !continues(c)).unwrap_or(text.len());
    text.split_at(if text.starts_with(is_letter) { end() } else { 0 })
}

pub(crate) fn is_name(text: &str) -> bool {
    !text.is_empty() && name(text).1.is_empty()
}

/// The text after any Python modules that qualify a name, as in `np.pi`.
pub(crate) fn unqualified(mut text: &str) -> &str {
    const MODULES: &str =
        "np numpy math sp sympy polynomial Polynomials flint mpmath scipy special torch";
    while let (module, rest) = name(text)
        && let Some(rest) = rest.strip_prefix('.').filter(|rest| rest.starts_with(is_letter))
        && is_listed(module, MODULES)
    {
        text = rest;
    }
    text
}

/// The names in the text, not counting the `e` of `1e5` or anything in a root object.
pub(crate) fn names(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            if let Some(rest) = objects::skip(unqualified(text)) {
                text = rest;
                continue;
            }
            let (word, rest) = name(unqualified(text));
            if !word.is_empty() {
                text = rest;
                return Some(word);
            }
            let skipped = text.chars().next()?.len_utf8();
            text = Literal::scan(text).map_or(&text[skipped..], |(_, rest)| rest);
        }
    })
}

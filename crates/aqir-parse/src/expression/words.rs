//! The names in a text.

use super::literal::Literal;
use super::objects;

/// Raised and lowered letters count as letters in Unicode, but are exponents and indices here.
pub(super) fn is_letter(c: char) -> bool {
    c.is_alphabetic()
        && !matches!(c, 'π' | 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | '⁰'..='ⁿ' | 'ⅈ' | 'ⅉ')
}

/// The name at the start of `text`, which may be empty, and the rest.
pub(crate) fn name(text: &str) -> (&str, &str) {
    let continues = |c| is_letter(c) || matches!(c, '0'..='9' | '_' | '₀'..='₉');
    let end = text.find(|c| !continues(c)).unwrap_or(text.len());
    text.split_at(if text.starts_with(is_letter) { end } else { 0 })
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
        && MODULES.split(' ').any(|known| known == module)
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

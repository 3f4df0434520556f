//! The name before a polynomial, as in `p =`, `Coefficients:` or `double c[] =`.

use super::pieces::{self, inside_brackets, is_among, is_name, names, says_coefficient, unquoted};
use crate::context::Order;
use crate::error::ErrorKind::Ambiguous;
use crate::error::{Result, quote};
use crate::expression::name;

/// Names that say `p = …` is a definition, and not an equation in two variables.
const POLYNOMIALS: &str = "f g h p q eq eqn expr pol poly polynomial ans";

/// Further names that people give to a list of coefficients.
const LISTS: &str = "a b c data values num den";

/// Words that announce a fact about a polynomial, and not its first coefficient.
pub(super) const SIZES: &str = "n degree deg order length size count number terms id index";

#[derive(Clone, Copy)]
pub(crate) struct Label<'a> {
    pub(super) words: &'a str,
    /// What follows the words: `=`, `:=`, `:`, `<-` or `<<`, or nothing before a bracket.
    pub(super) mark: &'a str,
}

/// What may be a label, and the text after it. Whether it is one depends on that text.
pub(super) fn split(text: &str) -> (Option<Label<'_>>, &str) {
    let found = marked(text).or_else(|| {
        let (words, rest) = name(text);
        let is_apart = !words.is_empty() && rest.starts_with([' ', '\n']);
        (is_apart && inside_brackets(rest.trim_ascii()).is_some())
            .then_some((Label { words, mark: "" }, rest))
    });
    found.map_or((None, text), |(label, body)| (Some(label), unquoted(body.trim_ascii())))
}

fn marked(text: &str) -> Option<(Label<'_>, &str)> {
    let words = pieces::split(text, b":=<>,;\t\n+-*/^").next()?;
    let rest = text[words.len()..].trim_start_matches(' ');
    let mark = [":=", "<-", "<<", "=", ":"].into_iter().find(|mark| rest.starts_with(mark))?;
    let body = &rest[mark.len()..];
    (!name(text).0.is_empty() && !body.starts_with('=')).then_some((Label { words, mark }, body))
}

/// The name without the digits that number it.
fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_numeric() || c == '_')
}

impl<'a> Label<'a> {
    /// The name and the argument, which may be empty, of `p` or `p(x)`.
    pub(super) fn signature(self) -> Option<(&'a str, &'a str)> {
        match name(self.words) {
            (name, "") => Some((name, "")),
            (name, rest) => {
                let argument = rest.strip_prefix('(')?.strip_suffix(')')?.trim_ascii();
                is_name(argument).then_some((name, argument))
            }
        }
    }

    pub(super) fn names_polynomial(self) -> bool {
        is_among(stem(name(self.words).0), POLYNOMIALS)
    }

    pub(super) fn names_fact(self) -> bool {
        names(self.words).last().is_some_and(|word| is_among(word, SIZES))
            || is_among(name(self.words).0, "number degree")
    }

    /// Whether a number after this label is surely a coefficient.
    pub(crate) fn names_coefficients(self) -> bool {
        let is_short =
            self.signature().is_some() && (self.names_polynomial() || is_among(self.words, LISTS));
        (is_short || says_coefficient(self.words) || self.mark == "<<") && !self.names_fact()
    }

    /// Refuses a label that says its list is something else than it would be read as.
    pub(super) fn check(self, order: Option<Order>) -> Result<()> {
        if is_among(self.words, "roots zeros") {
            let message = "may name roots and not coefficients; remove it if they are coefficients";
            return Ambiguous.at(self.words, format!("{} {message}", quote(self.words)));
        }
        check_order(self.words, order)
    }
}

/// The order that words such as `ascending` or `leading term first` state.
pub(super) fn stated_order(text: &str) -> Option<Order> {
    let lower = text.to_ascii_lowercase();
    let words: Vec<_> = lower.split(|c: char| !c.is_alphabetic()).collect();
    let says = |adjectives: [&str; 2], ends: &str| {
        let is_first = |(place, word): (usize, &&str)| {
            *word == "first"
                && words[place.saturating_sub(2)..place].iter().any(|end| is_among(end, ends))
        };
        adjectives.iter().any(|word| lower.contains(word)) || words.iter().enumerate().any(is_first)
    };
    let rises = says(["ascending", "increasing"], "lowest constant");
    let falls = says(["descending", "decreasing"], "highest leading");
    (rises != falls).then_some(if rises { Order::Ascending } else { Order::Descending })
}

/// Refuses words such as `Coefficients (ascending)` if the other order is given.
pub(super) fn check_order(words: &str, order: Option<Order>) -> Result<()> {
    if stated_order(words).is_some_and(|stated| order == Some(stated.reversed())) {
        return Ambiguous.at(words, format!("{} contradicts the order given", quote(words)));
    }
    Ok(())
}

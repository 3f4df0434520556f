//! Checks that skipping a heading or a label loses no coefficient.

use super::cells::{is_date, is_value};
use super::label::{self, Label};
use super::pieces::{is_among, is_digits, is_plain_number};
use crate::error::ErrorKind::Ambiguous;
use crate::error::{Result, quote};

/// The pieces of a heading, from the last to the first.
fn words_backwards(heading: &str) -> impl Iterator<Item = &str> + Clone {
    let is_gap = |c: char| !c.is_alphanumeric() && !"._+-*/^#()[]{}".contains(c);
    heading.rsplit(is_gap).filter(|word| !word.is_empty())
}

/// Whether the words end in what may be a first coefficient, as `Coefficients 1` does.
pub(super) fn ends_in_value(words: &str) -> bool {
    let mut backwards = words_backwards(words);
    let (last, before) = (backwards.next().unwrap_or_default(), backwards.next());
    let is_time = words.rsplit_once(':').is_some_and(|(hour, minute)| {
        hour.ends_with(char::is_numeric) && minute.len() == 2 && hour.contains(' ')
    });
    let ends_formula = words.contains(['^', '²']) && words.contains(['+', '-']);
    let is_serial = before.is_some_and(|word| is_among(word, "column table sheet"))
        && !words.contains([':', '=']);
    let marks = if is_about_coefficients(last) { "([{-" } else { "([{" };
    let is_glued = last.rsplit(|c| marks.contains(c)).next().is_some_and(is_plain_number);
    (is_glued || is_value(last) && !last.starts_with(['(', '[']))
        && !(is_date(last) || is_time || ends_formula || is_serial)
}

/// Whether the heading's first word announces coefficients.
pub(super) fn is_about_coefficients(heading: &str) -> bool {
    let words = heading.split(' ').next().unwrap_or(heading);
    Label { words, mark: "" }.names_coefficients()
}

/// Whether the words hold a number that is likelier a measurement than the number of a table.
pub(super) fn holds_value(words: &str, is_below_heading: bool) -> bool {
    let is_value = |word: &str| is_plain_number(word) && (is_below_heading || word.contains('.'));
    let (label, body) = label::split(words);
    let is_assigned = label.is_some_and(Label::names_coefficients)
        && body.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit())
        && !body.contains(['^', '²']);
    is_assigned || words.split_ascii_whitespace().any(is_value)
}

/// Whether the heading ends in the id, the degree or the length of a list with `count` entries.
pub(super) fn gives_fact(heading: &str, count: usize) -> bool {
    let mut words = words_backwards(heading);
    let last = words.next().unwrap_or_default();
    let size = last.parse::<usize>().ok();
    let noun = words.clone().next().and_then(|word| word.rsplit('_').next());
    let is_id = is_digits(last) && noun.is_some_and(|noun| is_among(noun, "id index"));
    is_id && !words.clone().any(is_plain_number)
        || words.any(|word| {
            is_among(word, "n degree deg order") && size == Some(count - 1)
                || is_among(word, "n length size count number terms") && size == Some(count)
        })
}

pub(super) fn may_be_data<T>(words: &str) -> Result<T> {
    let message = "may be a heading or a coefficient; remove it, or write only the number";
    Ambiguous.at(words, format!("{} {message}", quote(words)))
}

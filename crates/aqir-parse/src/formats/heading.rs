//! Checks that skipping a heading loses nothing.

use super::pieces::is_plain_number;
use crate::ErrorKind::Ambiguous;
use crate::error::{Result, quote};
use crate::expression::{self, Variable};
use crate::{Context, Order};

const MISSING_VALUES: [&str; 8] =
    ["n/a", "n.a.", "na", "null", "none", "missing", "unknown", "tbd"];

/// The titles under which a row's first cell is its name.
const LABEL_TITLES: [&str; 4] = ["name", "label", "id", "polynomial"];

fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// Refuses words next to the data that may be a spoilt first coefficient, as `n/a` or `about 1.5`.
pub(super) fn check_not_data(words: &str, is_below_heading: bool) -> Result<()> {
    let is_value =
        |field: &str| is_plain_number(field) && (is_below_heading || field.contains('.'));
    if is_among(words, &MISSING_VALUES) || words.split_ascii_whitespace().any(is_value) {
        let message = "may be a heading or a coefficient; remove it, or write only the number";
        return Ambiguous.at(words, format!("{} {message}", quote(words)));
    }
    Ok(())
}

/// Refuses a row whose titles do not fit a complete list in the order given.
pub(super) fn check_titles(
    titles: &[&str],
    label: Option<&str>,
    cells: &[&str],
    context: &mut Context,
) -> Result<()> {
    let titles = &titles[usize::from(label.is_some() && is_among(titles[0], &LABEL_TITLES))..];
    if titles.len() != cells.len() {
        let message = "this row and its heading differ in length, as with an empty cell or a \
            decimal comma; give one number under each title";
        return Ambiguous.at(label.unwrap_or(cells[0]), message);
    }
    for pair in titles.windows(2) {
        if let [Some((stem, i)), Some((other, j))] = [pair[0], pair[1]].map(indexed)
            && stem == other
            && i.abs_diff(j) != 1
        {
            let message = "these titles are not consecutive; list every coefficient, in order";
            return Ambiguous.at(pair[1], message);
        }
    }
    for (place, title) in titles.iter().enumerate() {
        let expected = match context.order {
            Some(Order::Ascending) => place,
            Some(Order::Descending) => titles.len() - 1 - place,
            None => break,
        };
        let power = expression::polynomial(title, Variable::Unknown, context).map(|p| p.degree());
        // Any word reads as a first power, so only the higher ones tell.
        if power.is_ok_and(|power| power > 1 && power != expected) {
            let message = format!(
                "by the order given, this column belongs to the power {expected}; check the \
                 order, and list zero coefficients too"
            );
            return Ambiguous.at(title, message);
        }
    }
    Ok(())
}

/// The stem and the index of a title such as `a2`.
fn indexed(title: &str) -> Option<(&str, usize)> {
    let stem = title.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, title[stem.len()..].parse().ok()?))
}

//! What people keep beside the coefficients: a range, the quality of a fit, a date, a serial number.

use super::cells::has_variable;
use super::label;
use super::pieces::{is_among, is_plain_number, says_coefficient, unquoted};
use super::trendline;
use crate::context::Context;
use crate::error::ErrorKind::{Ambiguous, Unsupported};
use crate::error::{Result, quote};
use crate::rewrite::Rewrite;

/// Words for where a polynomial holds, and for how well.
const MEASURES: &str = "min max minimum maximum low high lo hi lower upper from to start end range \
    span limit limits lim bound bounds valid rsq rsquared rvalue pvalue rmse rms mse sse chisq err \
    error errors std stderr stdev sd se sigma residual residuals uncertainty tol tolerance accuracy";

/// Words for where it came from.
const RECORDS: &str = "name title note notes comment description author source unit units type \
    model sensor device channel ch serial sn version rev revision date time timestamp year sample \
    samples points run trial batch lot";

fn has_word(title: &str, list: &str) -> bool {
    let mut words = title.split(|c: char| !c.is_alphabetic());
    words.any(|word| word.len() > 1 && is_among(word, list)) && !says_coefficient(title)
}

fn is_measure(title: &str) -> bool {
    // A short name may be glued to a bound, as in `Tmin` or `maxV`.
    let is_bound = |word: &str| {
        let ends = [word.get(..3), word.get(word.len().saturating_sub(3)..)];
        word.len() < 6 && ends.into_iter().flatten().any(|end| is_among(end, "min max"))
    };
    has_word(title, MEASURES)
        || is_bound(title)
        || is_among(title, "r2 r² r^2 r_2 r_squared r-squared r-square r_value p_value chi2")
}

/// Whether a title names something that is no coefficient, and that changes none.
pub(super) fn is_fact(title: &str) -> bool {
    is_measure(title) || has_word(title, RECORDS) || is_among(title, label::SIZES)
}

/// The key and the value of a whole line such as `range: 0, 100`.
fn entry(line: &str) -> Option<(&str, &str)> {
    if !line.starts_with(char::is_alphabetic) {
        return None;
    }
    let (key, value) = line.split_once([':', '='])?;
    let value = unquoted(value.trim_end_matches(';').trim_ascii());
    let count = |brackets| value.matches::<[char; 3]>(brackets).count();
    let is_sum = value.contains('+') && has_variable(value);
    let is_whole = !value.is_empty()
        && !key.contains([',', ';', '\t', '+', '*'])
        && !value.ends_with([',', '+', '-', '*', '/'])
        && !value.contains(['^', '*', '='])
        && !is_sum
        && count(['(', '[', '{']) == count([')', ']', '}']);
    is_whole.then_some((key.trim_ascii(), value))
}

/// The text without the lines above and below the data that state facts, if there are any.
pub(super) fn strip<'a>(text: &'a str, context: &mut Context) -> Result<Option<Rewrite<'a>>> {
    // A trendline's reader needs its R² to know it for one.
    if !trendline::without_fit(text).is_ok_and(|rest| rest == text) {
        return Ok(None);
    }
    let lines = || text.split_inclusive('\n');
    let is_block = lines().filter_map(|line| entry(line.trim_ascii())).nth(1).is_some();
    let is_skipped = |line: &str| {
        entry(line.trim_ascii()).is_some_and(|(key, value)| {
            let numbers = value
                .split([' ', '\t', ',', ';', '[', ']', '(', ')'])
                .filter(|word| is_plain_number(word))
                .count();
            // The last line may be the list itself, and one number above a column may be its first.
            let most = if line.ends_with('\n') { 3 } else { 2 };
            numbers <= most
                && (is_measure(key) || has_word(key, RECORDS) && (is_block || numbers == 0))
        })
    };
    let (mut plain, mut skipped, mut has_data, mut between) =
        (Rewrite::default(), Vec::new(), false, None);
    for line in lines() {
        if is_skipped(line) {
            between = between.or(has_data.then_some(line));
            skipped.push(line.trim_ascii());
            continue;
        }
        let is_data =
            line.trim_ascii().starts_with(|c: char| c.is_ascii_digit() || "+-.[{".contains(c));
        if let Some(header) = between.filter(|_| is_data) {
            let message = "this header starts a second block of numbers; give one block at a time";
            return Unsupported.at(header, message);
        }
        has_data |= is_data;
        plain.keep(line);
    }
    let Some(last) = skipped.last().filter(|_| plain.text().contains(char::is_numeric)) else {
        return Ok(None);
    };
    for line in &skipped {
        label::check_order(line, context.order)?;
        let is_basis =
            |(_, value)| is_among(value, "chebyshev legendre hermite laguerre bernstein");
        if context.series.is_none() && entry(line).is_some_and(is_basis) {
            return Ambiguous.at(
                line,
                "this may name the basis of a series; give the basis, or remove the line",
            );
        }
    }
    context.warn(match skipped.len() - 1 {
        0 => format!("{} is skipped as a heading", quote(last)),
        others => format!("{} is skipped as a heading, and {others} more like it", quote(last)),
    });
    Ok(Some(plain))
}

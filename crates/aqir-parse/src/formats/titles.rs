//! What the titles of a table say about its columns.

use std::collections::HashSet;

use aqir_algebra::{Polynomial, Product, checked_degree};

use super::cells::{fields, is_word};
use super::facts::is_fact;
use super::label::SIZES;
use super::list;
use super::pieces::{is_among, is_digits, is_name, says_coefficient};
use super::row::Row;
use crate::context::{Context, Order};
use crate::error::ErrorKind::{Ambiguous, Syntax};
use crate::error::{At, Result, quote};
use crate::expression::{name, superscript_value};

/// The titles of columns that name or describe their rows.
const LABELS: &str = "id name label index idx key no no. nr # row case note notes comment \
    comments remark remarks description unnamed:";

/// Titles under which a number is seldom a coefficient, but may be one.
const DOUBTFUL: &str = "sample run trial number date time year degree min max r2 rmse";

/// The titles of each power in words, from the constant term up.
const NAMED_POWERS: [&str; 6] = [
    "1 const const. constant intercept",
    "linear lin slope",
    "quadratic quad",
    "cubic",
    "quartic",
    "quintic",
];

/// A title and the cell under it.
pub(super) type Column<'a> = (&'a str, &'a str);

fn is_label(title: &str) -> bool {
    is_among(title.split(' ').next().unwrap_or(title), "unnamed:")
        || is_among(title, LABELS)
        || title.rsplit([' ', '_']).next().is_some_and(|last| is_among(last, "id name"))
}

/// The title without the words that only say that it is a coefficient: `x^4` for `x^4_coeff`.
fn essence(mut title: &str) -> &str {
    if title.len() < 3 {
        return title;
    }
    const GAPS: [char; 4] = ['_', ' ', '.', '-'];
    let is_filler = |word: &str| {
        says_coefficient(word) && word.chars().all(char::is_alphabetic)
            || is_among(word, "term of for")
    };
    while let Some((rest, _)) =
        title.rsplit_once(GAPS).filter(|(rest, last)| is_filler(last) && !rest.is_empty())
    {
        title = rest;
    }
    while let Some((first, rest)) = title.split_once(['_', ' ', '.', '['])
        && (is_filler(first) || is_among(first, "a b c k") && rest.starts_with('x'))
        && rest.starts_with(char::is_alphabetic)
    {
        title = rest.strip_suffix(']').filter(|rest| !rest.contains('[')).unwrap_or(rest);
    }
    title
}

/// The variable and the exponent of `x^2`, `x**2`, `x²` or `x squared`.
fn monomial(text: &str) -> Option<(&str, usize)> {
    if let Some((variable, word)) = text.split_once([' ', '_']) {
        let place = ["squared", "cubed"].iter().position(|own| own.eq_ignore_ascii_case(word));
        if let Some(place) = place {
            return Some((variable, place + 2));
        }
    }
    let (variable, rest) = name(text);
    let plain = rest.strip_prefix('^').or_else(|| rest.strip_prefix("**"));
    let exponent = plain.map_or_else(
        || superscript_value(rest),
        |plain| plain.trim_matches(['{', '}']).parse().ok(),
    )?;
    (!variable.is_empty()).then_some((variable, exponent))
}

fn words(title: &str) -> impl Iterator<Item = &str> {
    let title = essence(title);
    let whole = monomial(title).map(|_| title);
    whole
        .into_iter()
        .chain(title.split([' ', '(', ')']).filter(move |word| !word.is_empty() && whole.is_none()))
}

fn named_power(title: &str) -> Option<usize> {
    let first = words(title).next().filter(|word| word.len() > 2 || *word == "1")?;
    NAMED_POWERS.iter().position(|names| is_among(first, names))
}

/// The power of `variable` that a title such as `x^2`, `a (x^2)` or `constant` stands for.
fn power(title: &str, variable: &str) -> Option<usize> {
    let of_word = |word| match (monomial(word), indexed(word)) {
        (Some((base, exponent)), _) | (_, Some((base, exponent))) => {
            (base == variable).then_some(exponent)
        }
        _ => (word == variable).then_some(1),
    };
    words(title)
        .find_map(of_word)
        .or_else(|| named_power(title))
        .or_else(|| is_among(essence(title), "c a0 c0 b0 offset bias").then_some(0))
}

/// The stem and the index of a title such as `a2` or `c[2]`.
fn indexed(title: &str) -> Option<(&str, usize)> {
    let title = essence(title).trim_end_matches([']', ')', '}']);
    let stem = title.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, title[stem.len()..].parse().ok()?))
}

fn are_neighbours(left: &str, right: &str) -> bool {
    let (left, right) = (essence(left), essence(right));
    matches!((left.as_bytes(), right.as_bytes()), ([a], [b]) if a.abs_diff(*b) == 1)
        && is_name(left)
}

/// How the titles of the coefficients belong together.
#[derive(Clone, Copy)]
enum Family<'a> {
    /// Powers of this variable, which tell the order.
    Powers(&'a str),
    /// This stem with indices. Books count from either end, so they do not tell the order.
    Indexed(&'a str),
    /// A run of the alphabet.
    Letters,
}

impl<'a> Family<'a> {
    /// The family among the titles that state no fact. `R²` beside `c0` and `c1` is no power.
    fn beside_facts(titles: &[&'a str]) -> Option<Self> {
        Self::among(&titles.iter().copied().filter(|title| !is_fact(title)).collect::<Vec<_>>())
    }

    fn of(titles: &[&'a str]) -> Option<Self> {
        Self::beside_facts(titles).or_else(|| Self::among(titles))
    }

    fn among(titles: &[&'a str]) -> Option<Self> {
        let titles: Vec<_> = titles.iter().map(|title| essence(title)).collect();
        let pairs = || titles.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]);
        let raised = titles.iter().flat_map(|title| words(title)).find_map(monomial);
        let bare = pairs().find(|&(variable, next)| {
            variable == "x" && named_power(next) == Some(0) || indexed(next) == Some((variable, 2))
        });
        let named = pairs().any(|(a, b)| named_power(a).and(named_power(b)).is_some());
        let variable = raised.map(|(x, _)| x).or(bare.map(|(x, _)| x)).or(named.then_some("x"));
        let stem = |title| Some(indexed(title)?.0);
        let shared = || pairs().find_map(|(a, b)| stem(a).filter(|&s| Some(s) == stem(b)));
        let letters = || pairs().any(|(a, b)| are_neighbours(a, b)).then_some(Self::Letters);
        variable.map(Self::Powers).or_else(|| shared().map(Self::Indexed)).or_else(letters)
    }

    fn has(self, titles: &[&str], place: usize) -> bool {
        let title = titles[place];
        let mut around = titles[place.saturating_sub(1)..].iter().take(2 + usize::from(place > 0));
        named_power(title) == Some(0)
            || match self {
                Self::Powers(variable) => power(title, variable).is_some(),
                Self::Indexed(stem) => indexed(title).is_some_and(|(own, _)| own == stem),
                Self::Letters => {
                    says_coefficient(title) || around.any(|other| are_neighbours(title, other))
                }
            }
    }
}

/// How much a row of words tells about the columns below it.
pub(super) enum Says {
    Nothing,
    /// A column holds whole polynomials.
    Polynomials,
    Something,
    /// Each word is plainly the title of a coefficient.
    Everything,
}

pub(super) fn say(titles: &[&str]) -> Says {
    let family = Family::of(titles).filter(|_| titles.len() > 1);
    let is_whole = |family: Family<'_>| {
        (0..titles.len()).all(|k| family.has(titles, k) || is_label(titles[k]))
    };
    match family {
        // Powers of another letter may be units, such as `m^2`.
        Some(family @ (Family::Powers("x" | "t") | Family::Indexed(_))) if is_whole(family) => {
            Says::Everything
        }
        Some(_) => Says::Something,
        None if titles.iter().any(|title| is_among(title, "polynomial equation formula")) => {
            Says::Polynomials
        }
        None if term_columns(titles).is_some() || titles.iter().any(|title| is_label(title)) => {
            Says::Something
        }
        None => Says::Nothing,
    }
}

/// Whether the titles belong together, and if so whether they tell their powers.
pub(super) fn tell_powers(titles: &[&str]) -> Option<bool> {
    let family = Family::of(titles)?;
    (0..titles.len()).filter(|&place| family.has(titles, place)).nth(1)?;
    Some(matches!(family, Family::Powers(_)))
}

/// Leaves out the columns that state facts, such as `min` and `max`, if the others are plainly
/// coefficients.
pub(super) fn without_facts<'a>(
    columns: Vec<Column<'a>>,
    context: &mut Context,
) -> Vec<Column<'a>> {
    let titles: Vec<_> = columns.iter().map(|&(title, _)| title).collect();
    let family = Family::beside_facts(&titles);
    let is_plain = family.is_some()
        || titles.iter().any(|title| says_coefficient(title) || is_among(title, "polynomial"));
    let is_skipped = |&place: &usize| {
        // Beside a lone coefficient, `n` may be its power.
        is_plain
            && (family.is_some() || !is_among(titles[place], SIZES))
            && (is_fact(titles[place]) || is_label(titles[place]))
            && !family.is_some_and(|family| family.has(&titles, place))
    };
    let (skipped, kept): (Vec<_>, Vec<_>) = (0..titles.len()).partition(is_skipped);
    if !skipped.is_empty() {
        let shown: Vec<_> = skipped.iter().take(10).map(|&place| quote(titles[place])).collect();
        context
            .warn(format!("these are skipped, as they are no coefficients: {}", shown.join(", ")));
    }
    kept.into_iter().map(|place| columns[place]).collect()
}

/// Whether the row has one cell more than its titles, which are spaced as pandas prints them.
fn has_index(titles: &Row<'_>, row: &Row<'_>) -> bool {
    row.spacing.is_some()
        && row.cells.len() == titles.cells.len() + 1
        && is_digits(row.cells[0])
        && titles.line.split("  ").filter(|title| !title.is_empty()).count() == titles.cells.len()
}

/// The titles in words that may be mere prose: a comment, or a heading without separators.
pub(crate) fn in_prose<'a>(prose: &'a str, below: &Row<'_>, is_comment: bool) -> Option<Row<'a>> {
    let mut row = Row::new(prose);
    if row.cells.len() == 1 {
        row.cells = fields(row.cells[0]).collect();
    }
    let titles = &row.cells;
    let fits = titles.len() == below.cells.len();
    let strangers = Family::of(titles).map(|family| {
        (0..titles.len())
            .filter(|&k| !family.has(titles, k) && !is_label(titles[k]) && !is_fact(titles[k]))
            .count()
    });
    // `Order 3` and `Power series` are not the titles of a table of terms.
    let names_weights = |[_, value]: [usize; 2]| {
        says_coefficient(titles[value]) || is_among(titles[value], "value c a")
    };
    // Titles that pandas printed lie within the width of their row, unlike most prose.
    let is_frame = has_index(&row, below)
        && row.line.chars().count() < below.line.len()
        && titles.iter().all(|title| is_word(title));
    let are_titles = fits
        && (term_columns(titles).is_some_and(names_weights) || strangers.is_some_and(|n| n <= 1))
        || !is_comment && (strangers == Some(0) || is_frame);
    (are_titles && titles.len() > 1).then_some(row)
}

const POWER_TITLES: &str = "power powers exp exponent exponents degree deg order term monomial";

/// Whether a column under this title holds something else than coefficients.
pub(super) fn is_key(title: &str) -> bool {
    is_among(title, POWER_TITLES) || is_among(title, "id index")
}

/// In a table with a row for each term, the places of the powers and of the coefficients.
pub(crate) fn term_columns(titles: &[&str]) -> Option<[usize; 2]> {
    let is_power = |place: usize| words(titles[place]).take(1).any(|w| is_among(w, POWER_TITLES));
    let places: Vec<_> = (0..titles.len()).filter(|&place| !is_label(titles[place])).collect();
    let [left, right] = places[..] else { return None };
    [[left, right], [right, left]]
        .into_iter()
        .find(|&[key, value]| is_power(key) && !is_among(titles[value], "polynomial"))
}

/// Pairs each cell with its title, and leaves out the columns that only name the row.
pub(super) fn columns<'a>(
    titles: &Row<'a>,
    row: &Row<'a>,
    context: &mut Context,
) -> Result<Vec<Column<'a>>> {
    const MISFIT: &str = "this row and its heading differ in length, as with an index, an empty \
        cell or a decimal comma; give one number under each title";
    // pandas numbers its first row 0. As a leading coefficient, that 0 would change nothing either.
    let is_indexed = row.cells[0] == "0"
        && (has_index(titles, row)
            || row.spacing.is_some() && context.order == Some(Order::Descending));
    // The columns before the first title hold the row's name or its index.
    let shift = match row.cells.len().checked_sub(titles.cells.len()) {
        Some(0) if !is_label(titles.cells[0]) => 0,
        Some(1) if is_indexed => 1,
        Some(1) if is_word(row.cells[0]) && !is_label(titles.cells[0]) => 1,
        _ => titles.indent as isize - row.indent as isize,
    };
    if row.cells.len() as isize > shift + titles.cells.len() as isize {
        return Ambiguous.at(row.line, MISFIT);
    }
    let family = Family::of(&titles.cells);
    let mut columns = Vec::new();
    for (place, &title) in titles.cells.iter().enumerate() {
        let cell = place.checked_add_signed(shift).and_then(|k| row.cells.get(k));
        let is_stranger = family.is_some_and(|family| !family.has(&titles.cells, place));
        let names_row = place == 0 && is_among(title, "polynomial") && titles.cells.len() > 2;
        match cell {
            _ if is_label(title) || names_row => {}
            Some(cell) if is_stranger && is_word(cell) => {}
            None if is_stranger && is_fact(title) => {}
            Some(cell) if place > 0 || !is_word(cell) || titles.cells.len() == 2 => {
                columns.push((title, *cell));
            }
            _ => return Ambiguous.at(row.line, MISFIT),
        }
    }
    Ok(without_facts(columns, context))
}

/// Reads a row whose columns are all meant to be coefficients. A message calls a column `noun`.
pub(super) fn read_row(
    columns: &[Column<'_>],
    noun: &str,
    context: &mut Context,
) -> Result<Product> {
    let (titles, cells): (Vec<_>, Vec<_>) = columns.iter().copied().unzip();
    let family = Family::of(&titles);
    let has_coefficient = titles.iter().any(|title| says_coefficient(title));
    let is_stranger = |&place: &usize| match family {
        Some(family) => !family.has(&titles, place),
        None => {
            is_among(titles[place], DOUBTFUL)
                || has_coefficient
                    && !says_coefficient(titles[place])
                    && named_power(titles[place]).is_none()
        }
    };
    if let Some(place) = (0..titles.len()).find(is_stranger) {
        let message = "may not hold a coefficient; remove it, or call it `id` to have it skipped";
        return Ambiguous
            .at(cells[place], format!("the {noun} {} {message}", quote(titles[place])));
    }
    if let Some(Family::Powers(variable)) = family {
        let terms = columns.iter().filter_map(|&(t, cell)| Some((power(t, variable)?, t, cell)));
        return sum(&terms.collect::<Vec<_>>(), context);
    }
    if family.is_none() {
        context
            .warn(format!("every column, from {} on, is read as a coefficient", quote(titles[0])));
    }
    check_sequence(&titles, context.order)?;
    let coefficients = list::numbers(&cells, context)?;
    Ok(list::arrange(coefficients, None, cells[0], context)?.into())
}

/// Refuses titles that do not fit a complete list in the order given.
fn check_sequence(titles: &[&str], order: Option<Order>) -> Result<()> {
    let mut direction = None;
    for pair in titles.windows(2) {
        if let [Some((stem, i)), Some((other, j))] = [pair[0], pair[1]].map(indexed)
            && stem == other
            && (i.abs_diff(j) != 1 || *direction.get_or_insert(i < j) != (i < j))
        {
            let message = "these titles are not consecutive; list every coefficient, in order";
            return Ambiguous.at(pair[1], message);
        }
    }
    let Some(order) = order else { return Ok(()) };
    let constant = if order == Order::Ascending { 0 } else { titles.len() - 1 };
    // MATLAB's p1, p2, p3 descend, but indices from 0 are nearly always the powers.
    let starts_at_zero =
        |title: &&str| indexed(title).is_some_and(|(stem, k)| k == 0 && !stem.is_empty());
    if direction.is_some_and(|rises| rises != (order == Order::Ascending))
        && let Some(title) = titles.iter().copied().find(starts_at_zero)
    {
        return contradiction(title);
    }
    match titles.iter().position(|title| named_power(title) == Some(0)) {
        Some(place) if place != constant && direction.is_none_or(|_| titles[place] != "1") => {
            contradiction(titles[place])
        }
        _ => Ok(()),
    }
}

fn contradiction<T>(title: &str) -> Result<T> {
    let message = "contradicts the order given; check the order, or remove the titles";
    Ambiguous.at(title, format!("the place of {} {message}", quote(title)))
}

/// Reads a table with a row for each term, from its powers and their coefficients.
pub(super) fn read_terms(
    rows: &[Column<'_>],
    title: &str,
    context: &mut Context,
) -> Result<Product> {
    // In a column of monomials, `1` is the power 0.
    let variable =
        rows.iter().map(|(key, _)| name(key).0).find(|x| !x.is_empty() && named_power(x).is_none());
    let counts = rows.iter().all(|(key, _)| is_digits(key.trim_end_matches(".0")))
        && !is_among(title, "term monomial");
    let mut terms = Vec::new();
    for &(key, cell) in rows {
        let exponent = if counts {
            key.trim_end_matches(".0").parse().ok()
        } else {
            power(key, variable.unwrap_or("x"))
        };
        let Some(exponent) = exponent.filter(|_| words(key).count() == 1) else {
            let message = "the powers must all be whole numbers, or all be written as in x^2";
            return Syntax.at(key, message);
        };
        terms.push((exponent, key, cell));
    }
    sum(&terms, context)
}

/// Adds up terms, each given as its power, the text that says so, and its coefficient.
fn sum(terms: &[(usize, &str, &str)], context: &mut Context) -> Result<Product> {
    let opposes = |pair: &[(usize, _, _)]| match context.order {
        Some(Order::Ascending) => pair[0].0 > pair[1].0,
        Some(Order::Descending) => pair[0].0 < pair[1].0,
        None => false,
    };
    if terms.len() > 1 && terms.windows(2).all(opposes) {
        return contradiction(terms[0].1);
    }
    let (mut polynomial, mut seen) = (Polynomial::default(), HashSet::new());
    for &(power, title, cell) in terms {
        if !seen.insert(checked_degree(power).at(title)?) {
            return Ambiguous.at(title, "this power is given twice");
        }
        let value = list::number(cell, context)?;
        polynomial.add_term(power, value, &mut context.budget)?;
    }
    Ok(polynomial.into())
}

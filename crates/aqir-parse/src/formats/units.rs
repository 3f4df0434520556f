//! A row of units under the titles of a table.

use super::cells::{is_missing, is_value};
use super::decoration::comment;
use super::pieces::{inside_brackets, names};
use super::row::Row;
use super::titles::{self, Says};
use crate::context::Context;
use crate::error::ErrorKind::Ambiguous;
use crate::error::{Result, quote};
use crate::rewrite::Rewrite;

fn is_scale(cell: &str) -> bool {
    (cell.contains("10^") || cell.contains("10⁻") || cell.contains("1e")) && !is_value(cell)
        || inside_brackets(cell).is_some_and(|inside| inside.len() > 1 && is_value(inside))
}

/// Whether the cell looks like `mV`, `[°C]` or `1/s^2`, and not like a number or a formula.
pub(super) fn is_unit(cell: &str) -> bool {
    let unit = inside_brackets(cell).unwrap_or(cell);
    let unit = unit.strip_prefix("1/").unwrap_or(unit);
    unit.starts_with(|c: char| c.is_alphabetic() || "°%/℃".contains(c))
        && !unit.contains(['+', '=', ':'])
        && unit.matches('-').count() == unit.matches("^-").count()
        && !is_value(unit)
        && !names(unit).any(|name| name == "x")
}

/// Whether `line` holds the units of the titles in the line `above` it.
fn are_below(above: &str, line: &str) -> bool {
    let (titles, units) = (Row::new(above).into_words(), Row::new(line).into_words());
    let is_blank =
        |cell: &str| matches!(inside_brackets(cell).unwrap_or(cell), "" | "-" | "--" | "1");
    let are_units = units.len() <= titles.len()
        && units
            .iter()
            .any(|cell| is_unit(cell) || is_scale(cell) || *cell == "-" && titles.len() > 1)
        && units
            .iter()
            .all(|cell| !is_missing(cell) && (is_unit(cell) || is_scale(cell) || is_blank(cell)));
    // A word of a few letters may also be a title, but not beside other signs of a unit.
    let is_marked = |cell: &&str| cell.contains(['/', '[', '(', '°', '%']) || is_blank(cell);
    let is_short = |cell: &&str| is_marked(cell) || cell.chars().count() <= 3;
    are_units
        && Row::new(above).is_heading(false)
        && !above.contains('+')
        && match (titles::say(&titles), titles::say(&units)) {
            (_, Says::Everything) | (Says::Polynomials, _) => false,
            (Says::Nothing, Says::Nothing) if titles.len() == 1 => units.iter().all(is_marked),
            (Says::Nothing, Says::Nothing) => {
                units.iter().all(is_short) && above.contains([',', ';', '\t'])
            }
            (Says::Nothing, _) => false,
            _ => true,
        }
}

/// Whether `line` holds such units, and none of them scales its column.
pub(crate) fn are_plain_below(above: &str, line: &str) -> bool {
    are_below(above, line) && !Row::new(line).into_words().into_iter().any(is_scale)
}

/// The text without its row of units, if it has one.
pub(super) fn strip<'a>(text: &'a str, context: &mut Context) -> Result<Option<Rewrite<'a>>> {
    let words = |line: &'a str| comment(line).unwrap_or(line).trim_ascii_end();
    let is_above_data =
        |line: &&str| !line.trim_ascii().starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let lines = text.split_inclusive('\n').take_while(|line| line.ends_with('\n'));
    let mut pairs = lines.clone().zip(lines.skip(1)).take(100).enumerate();
    let found = pairs
        .by_ref()
        .take_while(|(place, (above, _))| *place == 0 || is_above_data(above))
        .find(|(_, (above, line))| {
            comment(above).is_some() == comment(line).is_some()
                && are_below(words(above), words(line))
        });
    let Some((_, (_, line))) = found else { return Ok(None) };
    let (start, cells) =
        (line.as_ptr().addr() - text.as_ptr().addr(), Row::new(words(line)).into_words());
    let below = &text[start + line.len()..];
    // Above `c1,2`, the row `c0,TBD` is a coefficient that lacks its number.
    let next = Row::new(below.lines().next().unwrap_or("")).into_words();
    if next
        .first()
        .is_some_and(|next| titles::tell_powers(&[cells[0], next]).is_some() && !is_value(next))
    {
        return Ok(None);
    } else if let Some(cell) = cells.into_iter().find(|cell| is_scale(cell)) {
        return Ambiguous
            .at(cell, "this unit may scale its column; put the factor into the numbers");
    }
    context.warn(format!(
        "{} is skipped as a row of units; no number is converted",
        quote(line.trim_ascii())
    ));
    let mut plain = Rewrite::default();
    plain.keep(&text[..start]);
    plain.keep(below);
    Ok(Some(plain))
}

//! Lists of coefficients in brackets, and the entries of any list.

use aqir_algebra::{Number, Polynomial, Product};
use aqir_core::IBig;

use super::cells::{
    Spacing, bracketed_row, fields, has_variable, is_date, is_fraction_type, is_missing,
    is_number_type, is_value, spacing,
};
use super::label::Label;
use super::pieces::{
    call, has_separator, inside_brackets, is_among, is_plain_number, split, unquoted,
};
use crate::context::{Context, Order};
use crate::error::ErrorKind::{Ambiguous, NeedsOrder, Unsupported};
use crate::error::{At, COMPLEX, DECIMAL_COMMA, ELIDED, Result, THOUSANDS, quote};
use crate::expression::{self, Literal, digits, is_function, is_reserved, root_opening};
use crate::remedy::Remedy;

/// What is inside the brackets, if the text is a list.
pub(super) fn find<'a>(
    text: &'a str,
    label: Option<Label<'_>>,
    has_order: bool,
) -> Option<&'a str> {
    // PARI and MATLAB turn a row into a column with these marks.
    let text = ["~", ".'", "'"].iter().find_map(|mark| text.strip_suffix(mark)).unwrap_or(text);
    // Julia may print the type of the entries first.
    let types = ["Float64", "Int64", "BigInt", "BigFloat", "Rational{Int64}", "Rational{BigInt}"];
    let text = types.iter().find_map(|name| text.strip_prefix(name)).unwrap_or(text);
    let mut inside = inside_brackets(text)?;
    // Fortran's brackets are `(/` and `/)`.
    inside = inside.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')).unwrap_or(inside);
    if inside.starts_with(['[', '{']) {
        inside = inside_brackets(inside).unwrap_or(inside);
    }
    // A space may stand between a function and its arguments, as in `legendre (5, x)`.
    let is_called = |name| {
        is_reserved(name)
            || (is_function(name) || root_opening(name).is_some())
                && (has_variable(inside) || inside.contains('#'))
    };
    let is_list = match spacing(inside) {
        _ if label.is_some_and(|label| label.mark.is_empty() && is_called(label.words)) => false,
        _ if has_separator(inside, b',') || has_separator(inside, b';') => true,
        Spacing::Row => true,
        // Round brackets may also group an expression, as in `x = (1 -sqrt(5))`.
        Spacing::Sum => !text.starts_with('(') || label.is_none_or(Label::names_coefficients),
        Spacing::Product => !text.starts_with('('),
        // After a name, one entry is also the side of an equation.
        Spacing::None if label.is_some() && !is_plain_number(inside) => false,
        Spacing::None => has_order && !text.starts_with('(') && is_value(inside),
    };
    is_list.then_some(inside)
}

pub(super) fn read(inside: &str, place: &str, context: &mut Context) -> Result<Product> {
    let coefficients = numbers(&entries(inside, context)?, context)?;
    Ok(arrange(coefficients, None, place, context)?.into())
}

/// Cuts the inside of a list at its commas, semicolons or spaces.
pub(super) fn entries<'a>(inside: &'a str, context: &mut Context) -> Result<Vec<&'a str>> {
    let mut entries: Vec<_> = if has_separator(inside, b';') {
        split(inside, b";").collect()
    } else if has_separator(inside, b',') {
        check_commas(inside)?;
        split(inside, b",").collect()
    } else {
        let entries: Vec<_> = fields(inside).collect();
        note_numpy_rounding(&entries, context);
        entries
    };
    entries.pop_if(|last| last.is_empty());
    check_leading_zeros(&entries)?;
    Ok(entries)
}

pub(super) fn note_numpy_rounding(entries: &[&str], context: &mut Context) {
    let decimals = |entry: &&str| entry.split_once('.').map_or(0, |(_, rest)| digits(rest).0.len());
    if entries.iter().map(decimals).max() == Some(8) {
        context.warn("numpy rounds printed arrays to 8 decimals; `.tolist()` prints all digits");
    }
}

/// Refuses `1,5, 2,5`, where only some commas look like separators.
pub(super) fn check_commas(row: &str) -> Result<()> {
    let mut pieces = split(row, b",").peekable();
    let (mut tight, mut spaced) = (None, false);
    while let (Some(left), Some(right)) = (pieces.next(), pieces.peek()) {
        let offset = |piece: &str| piece.as_ptr().addr() - row.as_ptr().addr();
        let gap = &row[offset(left) + left.len()..offset(right)];
        spaced |= gap.contains(' ') && !gap.contains('\n') && !right.is_empty();
        if gap == "," && left.ends_with(|c: char| c.is_ascii_digit()) && !digits(right).0.is_empty()
        {
            tight.get_or_insert(gap);
        }
    }
    tight.filter(|_| spaced).map_or(Ok(()), |comma| Ambiguous.at(comma, DECIMAL_COMMA))
}

/// Refuses the `000` of `1,000` or `1 000`, and the `05` of `1,05`.
pub(super) fn check_leading_zeros(row: &[&str]) -> Result<()> {
    let padded = |entry: &&&str| matches!(entry.as_bytes(), [b'0', b'0'..=b'9', ..]);
    row.iter().skip(1).find(padded).map_or(Ok(()), |entry| Ambiguous.at(entry, THOUSANDS))
}

pub(super) fn numbers(entries: &[&str], context: &mut Context) -> Result<Vec<Number>> {
    entries.iter().map(|entry| number(entry, context)).collect()
}

/// Refuses a number that a cast to this type, such as `int` or `np.uint8`, would cut or wrap round.
pub(super) fn check_type(number: &Number, kind: &str, place: &str) -> Result<()> {
    let stem = kind.trim_end_matches(|c: char| c.is_ascii_digit());
    if !is_among(stem, "int int_ intc intp uint long longlong Integer mpz fmpz") {
        return Ok(());
    }
    let (is_signed, bits) = (stem != "uint", kind[stem.len()..].parse::<usize>().ok());
    let fits = |value: IBig| {
        let end = bits.map(|bits| IBig::ONE << (bits.clamp(1, 128) - usize::from(is_signed)));
        (is_signed || value >= IBig::ZERO) && end.is_none_or(|end| -&end <= value && value < end)
    };
    if number.to_integer().is_some_and(fits) {
        return Ok(());
    }
    Unsupported
        .at(place, format!("the type {} would change a number here; leave it out", quote(kind)))
}

pub(super) fn number(entry: &str, context: &mut Context) -> Result<Number> {
    let entry = unquoted(entry);
    if is_plain_number(entry) {
        return expression::constant(entry, context);
    }
    if let Some((name, arguments)) = call(entry).filter(|(name, _)| is_number_type(name)) {
        match arguments[..] {
            _ if name.starts_with("complex") || name == "mpc" => {
                return Unsupported.at(entry, COMPLEX);
            }
            [value] => {
                let number = expression::constant(unquoted(value), context)?;
                return check_type(&number, name, entry).map(|()| number);
            }
            [above, below] if is_fraction_type(name) => {
                let above = expression::constant(above, context)?;
                return above
                    .div(expression::constant(below, context)?, &mut context.budget)
                    .at(entry);
            }
            _ => {}
        }
    }
    let is_lone_exponent = entry.starts_with(['e', 'E'])
        && entry[1..].strip_prefix(['+', '-']).and_then(Literal::whole_of).is_some();
    match entry {
        "" => Ambiguous.at(entry, "this entry is empty; write 0 if the coefficient is zero"),
        "+" | "-" => Ambiguous.at(entry, "this sign has no number; join it to one, or use commas"),
        _ if is_missing(entry) => Ambiguous.at(
            entry,
            format!(
                "{} is a missing value; write the coefficient, or 0 if it is zero",
                quote(entry)
            ),
        ),
        _ if entry.starts_with('#') && entry.ends_with(['!', '?']) => {
            Ambiguous.at(entry, "this is a spreadsheet's error value; mend the cell")
        }
        _ if entry.strip_suffix('-').is_some_and(is_plain_number) => {
            Ambiguous.at(entry, "this sign is after its number; write it in front")
        }
        "..." => Ambiguous.at(entry, ELIDED),
        _ if is_lone_exponent => Ambiguous
            .at(entry, "this may be the exponent of the number before; write it as in 1e-30"),
        _ if spacing(entry) == Spacing::Row || bracketed_row(entry).is_some() => Ambiguous.at(
            entry,
            "this entry holds several numbers, as with a decimal comma or a thousands separator; \
             write numbers as in 1234.5, with one kind of separator between them",
        ),
        _ => expression::constant(entry, context),
    }
}

/// `told` is the order of the list's own format, if it has one.
pub(super) fn arrange(
    mut coefficients: Vec<Number>,
    told: Option<Order>,
    place: &str,
    context: &mut Context,
) -> Result<Polynomial> {
    match told.or(context.order) {
        None if coefficients.len() > 1 => {
            return NeedsOrder.at(
                place,
                Remedy::GiveOrder.for_cause("a list of coefficients does not tell its order"),
            );
        }
        Some(Order::Descending) => coefficients.reverse(),
        _ => {}
    }
    let polynomial = match context.series.take_if(|_| told.is_none()) {
        Some(series) => series.sum(coefficients, &mut context.budget),
        None => Polynomial::from_coefficients(coefficients),
    };
    polynomial.at(place)
}

/// Refuses what a spreadsheet means differently from an expression.
pub(super) fn check_cell(cell: &str) -> Result<()> {
    let is_enclosed = inside_brackets(cell)
        .is_some_and(|inside| inside.starts_with(char::is_numeric) && is_plain_number(inside));
    if is_enclosed && cell.starts_with('(') {
        Ambiguous.at(cell, "in accounts, brackets mark a negative number; write a sign instead")
    } else if is_enclosed {
        Ambiguous.at(cell, "this may be an index or a coefficient; remove it or its brackets")
    } else if is_date(cell) {
        Ambiguous.at(cell, "this may be a date or a range; write a single number")
    } else {
        Ok(())
    }
}

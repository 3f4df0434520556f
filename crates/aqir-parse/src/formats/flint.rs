//! FLINT's lists: the length, two spaces, and the coefficients from the constant term up.

use aqir_algebra::Product;

use super::list;
use super::pieces::{is_digits, is_plain_number};
use crate::context::{Context, Order};
use crate::error::ErrorKind::{Ambiguous, NeedsOrder, Unsupported};
use crate::error::{FINITE_FIELD, Result};
use crate::expression::digits;
use crate::remedy::Remedy;

pub(super) fn read(text: &str, context: &mut Context) -> Result<Option<Product>> {
    let (length, rest) = digits(text);
    let Some((modulus, body)) = rest.starts_with(' ').then(|| rest.split_once("  ")).flatten()
    else {
        return Ok(None);
    };
    let is_rational = |entry: &str| {
        is_plain_number(entry) && !entry.contains(|c: char| c.is_alphabetic() || ".+".contains(c))
    };
    if !body.split(' ').all(is_rational) {
        return Ok(None);
    }
    let entries: Vec<_> = body.split(' ').collect();
    let count = entries.len();
    match (modulus.trim_ascii_start(), length.parse() == Ok(count), context.order) {
        ("", true, None) => {
            let coefficients = list::numbers(&entries, context)?;
            Ok(Some(list::arrange(coefficients, Some(Order::Ascending), text, context)?.into()))
        }
        ("", true, Some(_)) => Ambiguous.at(
            text,
            "this number may be a coefficient or the length of a FLINT list; leave out the order \
             for FLINT, or put the coefficients in [brackets]",
        ),
        ("", false, None) => NeedsOrder.at(
            text,
            Remedy::GiveOrder.for_cause(format!(
                "as a FLINT list this has {count} coefficients, not the number it declares"
            )),
        ),
        (modulus, true, None) if is_digits(modulus) => {
            Unsupported.at(modulus, Remedy::GiveOrder.for_cause(FINITE_FIELD))
        }
        _ => Ok(None),
    }
}

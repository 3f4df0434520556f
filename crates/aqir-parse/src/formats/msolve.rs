//! msolve's files: the variables, the characteristic, and the polynomials.

use aqir_algebra::Product;

use super::pieces::{is_digits, is_name, names, split};
use crate::context::Context;
use crate::error::ErrorKind::Unsupported;
use crate::error::{FINITE_FIELD, Result, SEVERAL_POLYNOMIALS};
use crate::expression::{self, Variable};
use crate::rewrite::Rewrite;

fn first_line(text: &str) -> Option<(&str, &str)> {
    let (line, rest) = text.split_once('\n')?;
    Some((line.trim_ascii(), rest.trim_ascii_start()))
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Option<Product>> {
    let Some((header, rest)) = first_line(text) else { return Ok(None) };
    let Some((characteristic, body)) = first_line(rest) else { return Ok(None) };
    let variables: Vec<_> = split(header.trim_end_matches(','), b",").collect();
    // Without a name below, this is a column of numbers under a heading.
    if !is_digits(characteristic)
        || !variables.iter().all(|variable| is_name(variable))
        || !names(body).any(|name| variables.len() > 1 || name == variables[0])
    {
        return Ok(None);
    }
    if let Some(second) = variables.get(1) {
        return Unsupported.at(second, "several variables are not supported; declare only one");
    }
    if characteristic.bytes().any(|digit| digit != b'0') {
        return Unsupported
            .at(characteristic, format!("{FINITE_FIELD}; the characteristic must be 0"));
    }
    let body = body.strip_suffix(',').unwrap_or(body);
    if let Some(comma) = body.find(',') {
        return Unsupported.at(&body[comma..], SEVERAL_POLYNOMIALS);
    }
    // A line may break anywhere, even inside a number.
    let mut joined = Rewrite::default();
    body.lines().for_each(|line| joined.keep(line.trim_ascii()));
    let variable = variables[0];
    joined
        .read(|text| expression::polynomial(text, Variable::Declared(variable), context))
        .map(|value| Some(value.into_numerator()))
}

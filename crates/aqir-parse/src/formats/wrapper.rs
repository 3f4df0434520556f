//! A polynomial inside a call, as in `poly1d([1, 0, -2])` or `Poly(x**2 - 2, x)`.

use super::list;
use super::pieces::{call, inside_brackets, is_name, is_plain_number, unquoted};
use crate::ErrorKind::{Ambiguous, Syntax, Unsupported};
use crate::algebra::{Number, Product};
use crate::error::{FINITE_FIELD, Result, quote};
use crate::expression::{self, Variable};
use crate::{Context, Order};

pub(super) fn read(text: &str, context: &mut Context) -> Result<Option<Product>> {
    let Some((name, arguments)) = call(text) else { return Ok(None) };
    let (first, options) = (arguments[0], &arguments[1..]);
    let mut variable = Variable::Unknown;
    let told = match name {
        "Poly" | "PurePoly" => {
            variable = sympy_variable(options)?;
            if !first.starts_with('[') {
                return expression::polynomial(first, variable, context).map(Some);
            }
            Some(Order::Descending)
        }
        "poly1d" | "Pol" => Some(Order::Descending),
        "Polynomial" | "Chebyshev" | "Polrev" => Some(Order::Ascending),
        "fmpz_poly" | "fmpq_poly" | "arb_poly" => Some(Order::Ascending),
        // numpy keeps coefficients in arrays both ways round.
        "array" | "Vec" | "Col" | "vector" => None,
        "nmod_poly" | "fmpz_mod_poly" | "fq_default_poly" => {
            return Unsupported.at(name, FINITE_FIELD);
        }
        "Legendre" | "Laguerre" | "Hermite" | "HermiteE" => {
            let message =
                format!("the {name} basis is not supported; use convert(kind=Polynomial)");
            return Unsupported.at(name, message);
        }
        _ => return Ok(None),
    };
    match name {
        "Polynomial" | "Chebyshev" => check_window(options, context)?,
        _ if variable != Variable::Unknown => {}
        _ => options.iter().try_for_each(|option| check_harmless(name, option))?,
    }
    let entries = entries(first, context)?;
    if matches!(name, "array" | "poly1d" | "Polynomial" | "Chebyshev") {
        list::note_numpy_rounding(&entries, context);
    }
    if told.is_some() && context.order.is_some() && told != context.order {
        context.warn(format!("the order given is ignored, because {name} has its own"));
    }
    let coefficients = list::numbers(&entries, context)?;
    let mut polynomial = list::arrange(coefficients, told.or(context.order), text)?;
    if name == "Chebyshev" {
        polynomial =
            polynomial.chebyshev_sum(&mut context.budget).map_err(|fault| fault.at(text))?;
    }
    Ok(Some(polynomial.into()))
}

/// The entries of a list, which may be inside `array(…)`.
fn entries<'a>(argument: &'a str, context: &mut Context) -> Result<Vec<&'a str>> {
    let array = call(argument).filter(|(name, arguments)| *name == "array" && arguments.len() == 1);
    match inside_brackets(array.map_or(argument, |(_, arguments)| arguments[0])) {
        Some(inside) => list::entries(inside, context),
        None => Syntax.at(argument, "expected a list of numbers in brackets"),
    }
}

/// The key, which is empty for a positional argument, and the value.
fn keyword(option: &str) -> (&str, &str) {
    let (key, value) = option.split_once('=').unwrap_or(("", option));
    (key.trim_ascii(), value.trim_ascii())
}

fn unknown<T>(option: &str) -> Result<T> {
    Unsupported.at(option, format!("the argument {} is not supported; leave it out", quote(option)))
}

/// Allows only arguments that leave the roots alone. `poly1d(…, True)` takes a list of roots.
fn check_harmless(name: &str, option: &str) -> Result<()> {
    let is_denominator =
        |value: &str| is_plain_number(value) && !value.starts_with(['0', '-', '.']);
    match (name, keyword(option)) {
        (_, ("variable" | "shape" | "dtype", _)) => Ok(()),
        ("fmpq_poly", ("", value)) if is_denominator(value) => Ok(()),
        ("Pol" | "Polrev", ("", value)) if is_name(value.trim_start_matches('\'')) => Ok(()),
        _ => unknown(option),
    }
}

fn sympy_variable<'a>(options: &[&'a str]) -> Result<Variable<'a>> {
    let mut variable = Variable::Unknown;
    for option in options {
        match keyword(option) {
            ("modulus", _) => return Unsupported.at(option, FINITE_FIELD),
            ("domain", value) if ["GF(", "FF("].iter().any(|f| unquoted(value).starts_with(f)) => {
                return Unsupported.at(option, FINITE_FIELD);
            }
            ("domain" | "extension", _) => {}
            ("", _) if variable != Variable::Unknown => {
                return Unsupported
                    .at(option, "several variables are not supported; name only one");
            }
            ("", name) if is_name(name) => variable = Variable::Declared(name),
            _ => return unknown(option),
        }
    }
    Ok(variable)
}

/// numpy maps the domain onto the window before it applies the coefficients.
fn check_window(options: &[&str], context: &mut Context) -> Result<()> {
    let mut ranges = [(); 2].map(|()| vec![-Number::ONE, Number::ONE]);
    for (place, option) in options.iter().enumerate() {
        let (index, value) = match (keyword(option), place) {
            (("symbol", _), _) => continue,
            (("domain", value), _) | (("", value), 0) => (0, value),
            (("window", value), _) | (("", value), 1) => (1, value),
            _ => return unknown(option),
        };
        ranges[index] = list::numbers(&entries(value, context)?, context)?;
    }
    let [domain, window] = ranges;
    let mut same = domain.len() == window.len();
    for (a, b) in domain.into_iter().zip(window) {
        same &= a.add(&-b, &mut context.budget)?.is_zero();
    }
    match options.first() {
        Some(place) if !same => Ambiguous.at(
            place,
            "the domain differs from the window, so the coefficients belong to a shifted and \
             scaled variable; paste p.convert() instead",
        ),
        _ => Ok(()),
    }
}

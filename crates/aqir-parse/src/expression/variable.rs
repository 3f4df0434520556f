//! Which name is the one variable.

use super::functions::of_constants as function;
use super::literal::digits;
use super::objects::root_opening;
use super::scope::{self, constant, is_imaginary, is_not_finite, is_reserved};
use crate::error::ErrorKind::{Ambiguous, Syntax, Undefined, Unsupported};
use crate::error::{COMPLEX, FINITE_FIELD, Result, quote};

/// Whether the name is a constant that was set, with one letter before or after it.
fn is_glued_to_set_name(name: &str) -> bool {
    let shortened =
        [name.strip_prefix(char::is_alphabetic), name.strip_suffix(char::is_alphabetic)];
    shortened.into_iter().flatten().any(scope::is_set)
}

/// Where the variable comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Variable<'a> {
    /// It is the first name without another meaning.
    Unknown,
    /// That name was found, at this place.
    Found(&'a str),
    /// The format names it, and then any name will do.
    Declared(&'a str),
    /// The text must be a constant.
    Forbidden,
}

impl<'a> Variable<'a> {
    /// The variable that a lambda or a ring names. Unlike in a file, a new line may still start
    /// another polynomial.
    pub(crate) fn expected(name: &'a str) -> Self {
        if is_reserved(name) { Self::Declared(name) } else { Self::Found(name) }
    }

    /// Its name, or nothing.
    pub(crate) fn name(self) -> &'a str {
        if let Self::Found(name) | Self::Declared(name) = self { name } else { "" }
    }

    /// Takes `name` as the variable. `rest` is the text after it.
    pub(super) fn accept(&mut self, name: &'a str, rest: &str) -> Result<()> {
        if matches!(name, "Mod" | "mod" | "GF") {
            return Unsupported.at(name, FINITE_FIELD);
        }
        // A single letter before a bracket is a factor, as in x(x + 1).
        let is_call = rest.starts_with('[')
            || name.chars().nth(1).is_some() && rest.trim_ascii_start().starts_with('(');
        let is_known = self.name() == name;
        if let Some(opening) = root_opening(name)
            && !is_known
            && rest.trim_ascii_start().starts_with(['(', '['])
        {
            return Syntax.at(name, format!("write `{opening}`, with this bracket and no space"));
        }
        match *self {
            _ if is_known && !rest.starts_with('[') => Ok(()),
            _ if is_call => Unsupported.at(
                name,
                format!(
                    "{} is not a known function; there are sqrt, exp, log, sin, cos, tan, atan, \
                 root and families such as legendre(5, x) (for a product, write `*`)",
                    quote(name)
                ),
            ),
            _ if is_not_finite(name) => {
                Undefined.at(name, format!("{} is not a finite number", quote(name)))
            }
            Self::Unknown => {
                *self = Self::Found(name);
                Ok(())
            }
            _ if is_imaginary(name) => Unsupported.at(name, COMPLEX),
            Self::Found(first) if is_imaginary(first) => Unsupported.at(first, COMPLEX),
            Self::Forbidden => Syntax.at(name, format!("expected a number, not {}", quote(name))),
            Self::Found(first) | Self::Declared(first) => {
                let stem = |name: &'a str| name.trim_end_matches(|c: char| c.is_ascii_digit());
                let hint = if stem(first) == stem(name) {
                    "if these are powers, as in Singular's short notation, write them with `^`, as in x^3"
                } else if first.starts_with(name) || name.starts_with(first) {
                    "if a power is meant, write it with `^`"
                } else if [first, name].contains(&"f") {
                    "if it is the suffix of a float, leave it out; otherwise give all but one a value"
                } else {
                    "give all but one a value"
                };
                let (a, b) = (quote(first), quote(name));
                Unsupported
                    .at(name, format!("several variables ({a}, {b}) are not supported; {hint}"))
            }
        }
    }

    /// Refuses a name that was taken for the variable but may mean something else.
    pub(super) fn check(self, has_power: bool) -> Result<()> {
        let Self::Found(name) = self else { return Ok(()) };
        let shown = || quote(name);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let index = digits(&name[stem.len()..]).0;
        let glued = name.strip_suffix('x').unwrap_or(stem);
        if is_imaginary(name) && name != "j" {
            Ambiguous.at(
                name,
                format!(
                    "{} may be the variable or the imaginary unit; call the variable x, as \
                 complex coefficients are not supported",
                    shown()
                ),
            )
        } else if function(glued).is_some()
            || constant(glued).is_some() && index.is_empty()
            || is_glued_to_set_name(name)
        {
            Ambiguous.at(
                name,
                format!(
                    "{} may be one name or two; write it as in pi*x or sqrt(2), or call the \
                 variable x",
                    shown()
                ),
            )
        } else if !has_power && stem.chars().count() == 1 && !matches!(index, "" | "0" | "1") {
            Ambiguous.at(
                name,
                format!(
                    "{} may be a name or a power that lost its `^`; write {stem}^n, or call the \
                 variable {stem}",
                    shown()
                ),
            )
        } else {
            Ok(())
        }
    }
}

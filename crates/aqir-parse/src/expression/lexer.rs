//! Tokens.

use super::literal::{Literal, digits, exponent};
use super::objects;
use super::scope::{self, is_reserved};
use super::variable::Variable;
use super::words::{is_letter, name, names, unqualified};
use crate::error::ErrorKind::{Ambiguous, Syntax, Unsupported};
use crate::error::{
    At, COMPLEX, DECIMAL_COMMA, ELIDED, FINITE_FIELD, Result, SEVERAL_POLYNOMIALS, THOUSANDS, quote,
};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

const INTERVAL: &str = "this is an interval, which stands for many numbers; write an exact value \
    such as sqrt(2), or a plain decimal";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind<'a> {
    Number(Literal<'a>),
    Name(&'a str),
    /// A whole root object, such as `root(t^3 - 2, 1)`.
    Root(&'a str),
    Superscript(i64),
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Equals,
    Radical,
    Factorial,
    Comma,
    /// Holds the bracket that closes it.
    Open(char),
    Close(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) text: &'a str,
    /// The white space before it.
    pub(super) gap: &'a str,
}

pub(super) struct Lexer<'a> {
    pub(super) rest: &'a str,
    /// Whether a comma separates arguments here.
    pub(super) in_call: bool,
    /// Whether `2d3` is a number, as in Fortran.
    fortran: bool,
    /// Whether `#` and `#1` are the variable, as in one of Mathematica's functions.
    has_slot: bool,
    /// Whether `2.5f` is a number, as it is where no variable may be.
    has_suffixes: bool,
}

fn is_d(name: &str) -> bool {
    name.strip_prefix(['d', 'D']).is_some_and(|rest| digits(rest).1.is_empty())
}

/// Whether the text has a variable, and that is not a `d` which an exponent could hide.
fn has_other_variable(text: &str) -> bool {
    // The `y` of `y = 2.5d+3` is likelier the name of a polynomial in d than a variable.
    let (label, rest) = name(text);
    let is_label = label != "x" && rest.trim_ascii_start().starts_with('=');
    let variables = || names(if is_label { rest } else { text }).filter(|name| !is_reserved(name));
    variables().next().is_some() && !variables().any(is_d)
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, variable: Variable<'_>) -> Self {
        let fortran = text.contains(['d', 'D'])
            && (variable == Variable::Forbidden || has_other_variable(text))
            && !scope::any_name(is_d);
        Self {
            rest: text,
            in_call: false,
            fortran,
            has_slot: variable == Variable::Declared("#"),
            has_suffixes: variable == Variable::Forbidden,
        }
    }

    fn scan(&self, text: &'a str) -> Result<(Kind<'a>, &'a str)> {
        if let Some(rest) = text.strip_prefix('#').filter(|_| self.has_slot) {
            return Ok((Kind::Name(&text[..1]), rest.strip_prefix('1').unwrap_or(rest)));
        }
        let letters = ['e', 'E', 'd', 'D'];
        let Some((mut literal, mut rest)) =
            Literal::scan_with(text, &letters[..if self.fortran { 4 } else { 2 }])
        else {
            let comma = text.strip_prefix(',').filter(|_| self.in_call);
            return comma.map_or_else(|| symbol(text), |rest| Ok((Kind::Comma, rest)));
        };
        if (self.has_suffixes && !rest.is_empty() || rest.starts_with('_'))
            && let Some(after) = literal.after_suffix(rest).filter(|_| !scope::is_set(name(rest).0))
        {
            (literal.marked, rest) = (true, after);
        }
        if !(self.in_call && rest.starts_with(',')) {
            check_after_number(literal, rest)?;
        }
        Ok((Kind::Number(literal), rest))
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>> {
        let start = self.rest.trim_ascii_start();
        let gap = &self.rest[..self.rest.len() - start.len()];
        let (kind, rest) = self.scan(start)?;
        self.rest = rest;
        // The end is shown right after the last token, not on a later line.
        let text = if kind == Kind::End { &gap[..0] } else { &start[..start.len() - rest.len()] };
        Ok(Token { kind, text, gap })
    }
}

/// Any token but a number or a comma.
fn symbol(text: &str) -> Result<(Kind<'_>, &str)> {
    let Some(first) = text.chars().next() else { return Ok((Kind::End, text)) };
    let object = unqualified(text);
    if let Some(rest) = objects::skip(object) {
        return Ok((Kind::Root(&object[..object.len() - rest.len()]), rest));
    }
    let rest = &text[first.len_utf8()..];
    let kind = match first {
        '+' if rest.starts_with("/-") => return Ambiguous.at(text, INTERVAL),
        '±' | '?' => return Ambiguous.at(text, INTERVAL),
        '*' if rest.starts_with('*') => return Ok((Kind::Power, &rest[1..])),
        '=' if rest.starts_with('=') => return Ok((Kind::Equals, &rest[1..])),
        // MATLAB's operators on elements mean the same for one number.
        '.' if rest.starts_with(['^', '*', '/']) => return symbol(rest),
        '/' if rest.starts_with('/') => return Ok((Kind::Divide, &rest[1..])),
        // Maxima's constants start with a percent sign.
        '%' if matches!(name(rest).0, "pi" | "e" | "i") => return symbol(rest),
        '!' if rest.starts_with('=') && !rest.starts_with("==") => return unexpected(text),
        '!' if rest.starts_with('!') => {
            return Unsupported.at(text, "double factorials are not supported");
        }
        '!' => Kind::Factorial,
        '+' => Kind::Plus,
        '-' => Kind::Minus,
        '*' => Kind::Times,
        '/' => Kind::Divide,
        '^' => Kind::Power,
        '=' => Kind::Equals,
        '√' => Kind::Radical,
        '(' => Kind::Open(')'),
        '[' => Kind::Open(']'),
        '{' => Kind::Open('}'),
        ')' | ']' | '}' => Kind::Close(first),
        'π' => Kind::Name("pi"),
        'ⅈ' | 'ⅉ' => return Unsupported.at(text, COMPLEX),
        _ if is_letter(first) => {
            let (name, rest) = name(unqualified(text));
            return Ok((Kind::Name(name), rest));
        }
        _ if first == '⁻' || SUPERSCRIPTS.contains(&first) => return superscript(text),
        '\\' if rest.starts_with('[') => {
            // Mathematica's long names, such as \[Pi] and \[Lambda].
            let (name, after) = name(&rest[1..]);
            let after = after.strip_prefix(']').filter(|_| !name.is_empty());
            return after.map_or_else(|| unexpected(text), |after| Ok((Kind::Name(name), after)));
        }
        _ => return unexpected(text),
    };
    Ok((kind, rest))
}

fn superscript(text: &str) -> Result<(Kind<'_>, &str)> {
    let raised = text.strip_prefix('⁻').unwrap_or(text);
    let rest = raised.trim_start_matches(SUPERSCRIPTS);
    if rest.len() == raised.len() {
        return unexpected(text);
    }
    let values = raised.chars().map_while(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
    let size = values.fold(0, |n: i64, digit| n.saturating_mul(10).saturating_add(digit as i64));
    if size == i64::MAX {
        return Err(aqir_algebra::Error::LongPower).at(text);
    }
    Ok((Kind::Superscript(if raised.len() < text.len() { -size } else { size }), rest))
}

/// The value of a text that is all raised digits.
pub(crate) fn superscript_value(text: &str) -> Option<usize> {
    match superscript(Some(text).filter(|text| text.starts_with(SUPERSCRIPTS))?) {
        Ok((Kind::Superscript(value), "")) => value.try_into().ok(),
        _ => None,
    }
}

fn unexpected<T>(text: &str) -> Result<T> {
    let first = text.chars().next().unwrap_or_default();
    match first {
        _ if first == '…' || text.starts_with("..") => Ambiguous.at(text, ELIDED),
        ',' => Unsupported.at(text, SEVERAL_POLYNOMIALS),
        ';' => {
            Unsupported.at(text, format!("another statement follows, and {SEVERAL_POLYNOMIALS}"))
        }
        '<' | '>' | '!' | '≤' | '≥' | '≠' => {
            Unsupported.at(text, "inequalities are not supported; write an equation")
        }
        _ if text.starts_with("% ") => Unsupported.at(text, FINITE_FIELD),
        _ => {
            let shown = quote(text.get(..first.len_utf8()).unwrap_or(text));
            let code = u32::from(first);
            Syntax.at(text, format!("{shown} (U+{code:04X}) has no meaning in a polynomial"))
        }
    }
}

/// Refuses what may be more of the same number, though it could also be a factor.
fn check_after_number(literal: Literal<'_>, rest: &str) -> Result<()> {
    let mut chars = rest.chars();
    let Some(first) = chars.next() else { return Ok(()) };
    let after = chars.as_str();
    let word = name(rest).0;
    match first {
        ',' if !digits(after).0.is_empty() => Ambiguous.at(rest, DECIMAL_COMMA),
        ' ' | '.' | '\'' | '’' | '_' if digits(after).0.len() == 3 => {
            Ambiguous.at(after, THOUSANDS)
        }
        ' ' if after.strip_prefix(['e', 'E']).and_then(exponent).is_some() => Ambiguous.at(
            after,
            "this may be a power of ten or a product with e; write 2e-3 without spaces, or 2*e - 3",
        ),
        'e' | 'E' if word.len() == 1 => Ambiguous
            .at(rest, "this may be a cut-off power of ten or a product with e; write 2e3 or 2*e"),
        'd' | 'D' if literal.fraction.is_some() && exponent(after).is_some() => {
            Ambiguous.at(rest, "this may be a Fortran exponent or a variable; write 1.5e3 or 1.5*d")
        }
        'j' | 'J' if word.len() == 1 => {
            Unsupported.at(rest, format!("{COMPLEX} (if j is the variable, write 2*j)"))
        }
        _ => Ok(()),
    }
}

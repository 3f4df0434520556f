//! What a program declares before a polynomial: the type of an array, a ring, or a symbol.

use super::decoration;
use super::label;
use super::pieces::{inside_brackets, is_among, is_name, names, split};
use crate::context::Context;
use crate::error::ErrorKind::Unsupported;
use crate::error::{FINITE_FIELD, Result, quote};
use crate::expression::{Variable, digits, is_listed, name};

/// The words that start a declaration in C, Fortran, Rust, Java, JavaScript and their relatives.
const TYPES: &str = "const constexpr static final let var val pub public private auto std float \
    double long int real integer precision parameter data";

/// Functions that make a ring of polynomials or a variable.
const MAKERS: &str =
    "PolynomialRing PolyRing polynomial_ring polygen gen symbols Symbol sym var Indeterminate";

/// Rings of characteristic 0, whose polynomials have real roots.
const RINGS: &str =
    "ZZ QQ RR CC AA QQbar RDF Rationals RationalField Integers IntegerRing RealField ComplexField";

/// Further words of a declaration that leave the roots alone, such as the orders of monomials.
const HARMLESS: &str = "real True name names order lex degrevlex grevlex dp lp Dp ds ls sparse";

/// Each declaration is compared with those before it, so their number has a limit.
const MAX_RINGS: usize = 100;

const FINITE_RINGS: &str =
    "GF FF FiniteField GaloisField Zmod IntegerModRing ResidueClassRing residue_ring";

/// The name without the words of its type, as in `const double a0`.
pub(super) fn without_type(mut text: &str) -> &str {
    text = text.rsplit("::").next().unwrap_or(text).trim_ascii();
    while let Some((word, rest)) = text.split_once(' ')
        && is_among(word, TYPES)
        && !is_among(rest, "term coefficient coeff")
    {
        text = rest.trim_ascii_start();
    }
    text
}

/// What comes before the values and the values, if the text declares an array.
pub(super) fn array(text: &str) -> Option<(&str, &str)> {
    let (word, rest) = name(text);
    if word.len() < 3 || !is_among(word, TYPES) {
        return None;
    } else if word.eq_ignore_ascii_case("data") && !rest.contains('=') {
        return text.strip_suffix('/')?.split_once('/');
    }
    let head = split(text, b"=").next().filter(|head| head.len() < text.len());
    let (head, values) = text.split_at(head.map(str::len).or_else(|| text.find('{'))?);
    let values = values.trim_start_matches([' ', '\n', '=', '&']);
    // Java repeats the type, and Rust has a macro.
    let values = match values.strip_prefix("new ") {
        Some(rest) => &rest[rest.find('{')?..],
        None => values.strip_prefix("vec!").unwrap_or(values),
    };
    let inside = inside_brackets(values)
        .filter(|_| split(head, b";").nth(1).is_none() && !head.contains('\n'))?;
    let inside = inside.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')).unwrap_or(inside);
    let inside = inside_brackets(inside).filter(|_| inside.starts_with('{')).unwrap_or(inside);
    (split(inside, b",").nth(1).is_some()).then_some((head, inside))
}

/// Warns if C would fill the array up with zeros.
pub(super) fn check_size(head: &str, count: usize, context: &mut Context) -> Result<()> {
    let size =
        head.rsplit('[').next().and_then(|size| size.strip_suffix(']')?.parse::<usize>().ok());
    if let Some(size) = size.filter(|&size| size != count) {
        context.warn(format!(
            "the array is declared with {size} entries, and only its {count} are read"
        ));
    }
    label::Label { words: without_type(head), mark: "=" }.check(context.order)
}

/// Refuses a ring unless all its words are known to leave the real roots as they are. Returns the
/// other words, which may be variables.
pub(super) fn check_ring<'a>(text: &'a str, aliases: &[&str]) -> Result<Vec<&'a str>> {
    let has_precision = names(text).any(|word| is_among(word, "real RealField ComplexField"));
    let pieces = text.split(|c: char| !c.is_alphanumeric() && !"_^*".contains(c));
    let has_modulus = pieces
        .map(digits)
        .any(|(number, rest)| rest.is_empty() && !matches!(number, "" | "0" | "1"));
    if names(text).any(|word| is_listed(word, FINITE_RINGS))
        || has_modulus && !has_precision && !text.contains("sqrt")
    {
        return Unsupported.at(text, FINITE_FIELD);
    } else if text.contains('/') {
        return Unsupported
            .at(text, "a quotient ring has no real roots; give the polynomial over the rationals");
    }
    let is_known = |word: &&str| {
        [MAKERS, RINGS, HARMLESS].iter().any(|list| is_listed(word, list)) || aliases.contains(word)
    };
    Ok(names(text).filter(|word| !is_known(word)).collect())
}

/// The statements before a polynomial, in Magma, Sage, Singular, SymPy, Oscar, Macaulay2 or MATLAB.
#[derive(Default)]
pub(super) struct Preamble<'a> {
    variable: Option<&'a str>,
    /// The names that were given to rings.
    aliases: Vec<&'a str>,
    /// Singular writes `x3` for `x^3`.
    pub(super) is_singular: bool,
}

impl<'a> Preamble<'a> {
    /// The declarations that the text starts with, and the text after them.
    pub(super) fn split(mut text: &'a str) -> Result<(Self, &'a str)> {
        let mut preamble = Self::default();
        // A declaration is short, so a long polynomial is not searched for its end.
        while preamble.aliases.len() < MAX_RINGS
            && let Some(end) = text.bytes().take(200).position(|byte| matches!(byte, b';' | b'\n'))
            && let rest = text[end..].trim_start_matches([';', ' ', '\t', '\n'])
            && !rest.is_empty()
            && preamble.take(decoration::strip(text[..end].trim_start_matches("> ")).1)?
        {
            text = decoration::strip(rest.trim_start_matches("> ")).1;
        }
        Ok((preamble, text))
    }

    pub(super) fn variable(&self) -> Variable<'a> {
        self.variable.map_or(Variable::Unknown, Variable::expected)
    }

    /// Takes the statement, if it is a declaration.
    fn take(&mut self, statement: &'a str) -> Result<bool> {
        let (first, after) = name(statement);
        let is_import = first == "import" && after.starts_with(' ')
            || first == "from" && after.contains(" import ");
        if is_import
            || is_listed(statement, "restart clear clc")
            || is_listed(after.trim_ascii(), "Oscar Nemo Polynomials") && first == "using"
        {
            return Ok(true);
        }
        let (left, right) = match statement.split_once('=').filter(|(left, _)| !left.contains('('))
        {
            Some((left, right)) => (left.trim_end_matches([' ', ':']), right.trim_ascii()),
            None => ("", if first == "syms" { after } else { statement }),
        };
        let follows = |word: &str, bracket| {
            right[word.as_ptr().addr() - right.as_ptr().addr() + word.len()..].starts_with(bracket)
        };
        let is_ring = |word: &str| {
            is_listed(word, RINGS) || is_listed(word, FINITE_RINGS) || self.aliases.contains(&word)
        };
        let generators =
            left.strip_suffix('>').and_then(|rest| rest.split_once('<')).map(|(_, inside)| inside);
        let is_singular = first == "ring" && left.contains(' ');
        let is_declaration = is_singular
            || first == "syms"
            || generators.is_some() && !first.is_empty() && !is_among(first, TYPES)
            || names(right).take(2).any(|word| is_listed(word, MAKERS) && follows(word, '('))
            || !left.is_empty()
                && is_ring(name(right).0)
                && (right.contains('[') || !right.contains(['+', '^']));
        if !is_declaration {
            return Ok(false);
        }
        let others = check_ring(right, &self.aliases)?;
        for word in names(generators.unwrap_or("")).chain(others) {
            let variable = *self.variable.get_or_insert(word);
            if variable != word {
                let message = format!(
                    "this declares {} beside {}; several variables, assumptions and other rings than the rationals or the reals are not supported",
                    quote(word),
                    quote(variable)
                );
                return Unsupported.at(word, message);
            }
        }
        self.is_singular |= is_singular;
        self.aliases
            .extend(Some(first).filter(|&ring| is_name(ring) && Some(ring) != self.variable));
        Ok(true)
    }
}

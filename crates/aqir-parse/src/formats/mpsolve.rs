//! MPSolve's `.pol` files, with the header of version 2 or of version 3.

use std::collections::HashSet;

use aqir_algebra::{Basis, Number, Polynomial, Product, checked_degree};

use super::pieces::{is_digits, is_plain_number};
use crate::context::Context;
use crate::error::ErrorKind::{Ambiguous, Syntax, Unsupported};
use crate::error::{At, COMPLEX, Result, quote};
use crate::expression;
use crate::rewrite::Rewrite;

const OPTIONS: [&str; 10] = [
    "monomial",
    "chebyshev",
    "secular",
    "real",
    "complex",
    "integer",
    "rational",
    "floatingpoint",
    "dense",
    "sparse",
];

#[derive(Default)]
struct Header {
    degree: usize,
    sparse: bool,
    real: bool,
    chebyshev: bool,
    /// No decimal points.
    exact_type: bool,
    /// A number is a numerator and a denominator, without a slash.
    paired: bool,
    /// The digits to which the coefficients are known, or 0 if they are exact.
    precision: usize,
    terms: Option<usize>,
    /// Whether options are read beyond the first on a line, where MPSolve stops.
    crowded: bool,
}

/// The text that is left to read.
#[derive(Clone)]
struct Tokens<'a>(&'a str);

impl<'a> Tokens<'a> {
    fn skip_comments(&mut self) {
        self.0 = self.0.trim_ascii_start();
        while self.0.starts_with('!') {
            self.0 = self.0[self.0.find('\n').unwrap_or(self.0.len())..].trim_ascii_start();
        }
    }

    fn next(&mut self) -> Option<&'a str> {
        self.skip_comments();
        let end = self.0.bytes().position(|byte| byte == b'!' || byte.is_ascii_whitespace());
        let token;
        (token, self.0) = self.0.split_at(end.unwrap_or(self.0.len()));
        (!token.is_empty()).then_some(token)
    }

    /// The next line of a version 3 header, without its comment.
    fn option_line(&mut self) -> Option<&'a str> {
        self.skip_comments();
        let (line, rest) = self.0.split_at(self.0.find(['!', '\n']).unwrap_or(self.0.len()));
        line.contains(';').then(|| {
            self.0 = rest;
            line
        })
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        count(self.next().unwrap_or(self.0), what)
    }
}

fn count(token: &str, what: &str) -> Result<usize> {
    if !is_digits(token.strip_prefix('+').unwrap_or(token)) {
        return Syntax.at(token, format!("expected {what} of the MPSolve file, as a whole number"));
    }
    Ok(token.parse().unwrap_or(usize::MAX))
}

fn is_option(option: &str) -> bool {
    match option.split_once('=') {
        Some((key, _)) => ["degree", "precision"].contains(&&*key.trim().to_ascii_lowercase()),
        None => OPTIONS.iter().any(|known| option.eq_ignore_ascii_case(known)),
    }
}

/// The options at the start of a line, and the remark after them.
fn options(mut line: &str, crowded: bool) -> (Vec<&str>, &str) {
    let mut options = Vec::new();
    while let Some((option, rest)) = line.split_once(';')
        && (options.is_empty() || crowded && is_option(option.trim_ascii()))
    {
        options.push(option.trim_ascii());
        line = rest;
    }
    (options, line.trim_ascii())
}

/// The options of each line of a version 3 header.
fn option_lines(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let mut tokens = Tokens(text);
    std::iter::from_fn(move || Some(options(tokens.option_line()?, true).0))
}

fn has_new_header(text: &str) -> bool {
    option_lines(text).flatten().any(is_option)
}

pub(super) fn has_header(text: &str) -> bool {
    has_new_header(text) || old_type(Tokens(text).next()).is_some()
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Product> {
    let Some(line) = option_lines(text).find(|options| options.len() > 1) else {
        return Ok(read_file(text, false, context)?.into());
    };
    // MPSolve drops all options on a line but the first, which the writer may not have known.
    let mut aside = Context::new(text, None, context.budget.limits().clone());
    match (read_file(text, false, &mut aside), read_file(text, true, context)) {
        (Ok(first), Ok(all)) if !first.equals(&all, &mut context.budget)? => {
            Ambiguous.at(line[1], CROWDED)
        }
        (Ok(first), Err(fault)) if fault.kind != Ambiguous => {
            context.warnings = aside.warnings;
            context.warn("as in MPSolve, only the first option on a line is read");
            Ok(first.into())
        }
        (_, all) => Ok(all?.into()),
    }
}

const CROWDED: &str =
    "MPSolve reads one option a line, and so another polynomial; put each on its own line";

fn read_file(text: &str, crowded: bool, context: &mut Context) -> Result<Polynomial> {
    let mut tokens = Tokens(text);
    let header = if has_new_header(text) {
        new_header(&mut tokens, crowded, context)?
    } else {
        old_header(&mut tokens)?
    };
    checked_degree(header.degree).at(text)?;
    if header.precision > 0 {
        context.warn(format!(
            "the file declares its coefficients inexact ({} digits); they are taken as written",
            header.precision
        ));
    }
    if header.crowded {
        context.warn("all options on a line are read here, but MPSolve reads only the first");
    }
    let mut polynomial = body(&header, tokens, context)?;
    if polynomial.degree() < header.degree {
        context.warn("the leading coefficient is zero, so the degree is below the one declared");
    }
    if header.chebyshev {
        let sum = Basis::ChebyshevT.sum(&polynomial, polynomial.degree(), &mut context.budget);
        polynomial = sum.at(text)?;
    }
    Ok(polynomial)
}

/// The three letters that open a version 2 header.
fn old_type(word: Option<&str>) -> Option<[u8; 3]> {
    let letters = <[u8; 3]>::try_from(word?.as_bytes()).ok()?.map(|c| c.to_ascii_lowercase());
    matches!(letters, [b'd' | b's' | b'u', b'r' | b'c', b'i' | b'q' | b'f']).then_some(letters)
}

fn old_header(tokens: &mut Tokens<'_>) -> Result<Header> {
    let word = tokens.next().unwrap_or(tokens.0);
    let Some([layout, field, kind]) = old_type(Some(word)) else {
        let message = "expected the header of an MPSolve file, as in `dri 0 2` or `Degree=2;`";
        return Syntax.at(word, message);
    };
    if layout == b'u' {
        let message = "user-defined MPSolve polynomials are not supported: the file holds no \
            coefficients";
        return Unsupported.at(word, message);
    }
    let sparse = layout == b's';
    Ok(Header {
        precision: tokens.count("the precision")?,
        degree: tokens.count("the degree")?,
        terms: sparse.then(|| tokens.count("the number of terms")).transpose()?,
        sparse,
        real: field == b'r',
        exact_type: kind != b'f',
        paired: kind == b'q',
        ..Header::default()
    })
}

fn new_header(tokens: &mut Tokens<'_>, crowded: bool, context: &mut Context) -> Result<Header> {
    let (mut all, mut remark) = (Vec::new(), "");
    while let Some(line) = tokens.option_line() {
        let found;
        (found, remark) = options(line, crowded);
        all.extend(found);
    }
    if tokens.0.is_empty() && !remark.is_empty() {
        // With no line below, as in a batch, the numbers can only be on this one.
        tokens.0 = remark;
    } else if !remark.is_empty() {
        context.warn(format!("as in MPSolve, {} after an option is ignored", quote(remark)));
    }
    let (mut header, mut degree, mut secular) =
        (Header { crowded, ..Header::default() }, None, None);
    for option in all {
        let (key, value) = option.split_once('=').unwrap_or((option, &option[option.len()..]));
        match &*key.trim_ascii().to_ascii_lowercase() {
            _ if !is_option(option) => {
                return Syntax.at(option, format!("{} is not an MPSolve option", quote(option)));
            }
            "degree" => degree = Some(count(value.trim_ascii(), "the degree")?),
            "precision" => header.precision = count(value.trim_ascii(), "the precision")?,
            "secular" => secular = Some(option),
            key @ ("monomial" | "chebyshev") => {
                (header.chebyshev, secular) = (key == "chebyshev", None);
            }
            key @ ("real" | "complex") => header.real = key == "real",
            key @ ("dense" | "sparse") => header.sparse = key == "sparse",
            key => header.exact_type = key != "floatingpoint",
        }
    }
    match (secular, degree) {
        (Some(place), _) => Unsupported
            .at(place, "secular equations are not supported: their numbers are not coefficients"),
        (_, None) => Syntax.at(tokens.0, "the MPSolve header lacks `Degree=n;`"),
        (_, Some(degree)) => Ok(Header { degree, ..header }),
    }
}

fn body(header: &Header, mut tokens: Tokens<'_>, context: &mut Context) -> Result<Polynomial> {
    let mut polynomial = Polynomial::default();
    if !header.sparse {
        for power in 0..=header.degree {
            let value = coefficient(header, &mut tokens, context)?;
            polynomial.add_term(power, value, &mut context.budget)?;
        }
        match tokens.next() {
            Some(surplus) if header.crowded => return Ambiguous.at(surplus, CROWDED),
            Some(_) => context.warn("numbers beyond the declared degree are ignored"),
            None => {}
        }
        return Ok(polynomial);
    }
    let mut seen = HashSet::new();
    while let Some(token) = tokens.next() {
        let power = count(token, "an exponent")?;
        if power > header.degree {
            return Syntax.at(token, "this exponent is above the declared degree");
        } else if !seen.insert(power) {
            return Syntax.at(token, "this exponent is given twice");
        }
        let value = coefficient(header, &mut tokens, context)?;
        polynomial.add_term(power, value, &mut context.budget)?;
    }
    if let Some(terms) = header.terms.filter(|&terms| terms != seen.len()) {
        context.warn(format!("the file declares {terms} terms but has {}", seen.len()));
    }
    Ok(polynomial)
}

/// A complex coefficient is accepted if its imaginary part is zero.
fn coefficient(header: &Header, tokens: &mut Tokens<'_>, context: &mut Context) -> Result<Number> {
    let hint = if header.real { "" } else { " (without `Real;`, each one is two numbers)" };
    let mut next = |context: &mut Context| {
        let Some(token) = tokens.next() else {
            return Syntax.at(tokens.0, format!("the file ends before its last coefficient{hint}"));
        };
        // GMP, which reads MPSolve's numbers, takes `@` for `e`, and a sign in a denominator.
        let mut plain = Rewrite::default();
        plain.replace(token, &token.replace('@', "e"));
        let value = plain.read(|plain| {
            let is_number = is_plain_number(&plain.replacen("/-", "/", 1)) || plain.contains(',');
            is_number.then(|| expression::constant(plain, context)).transpose()
        })?;
        let misfit = header.exact_type
            && token.contains(|c: char| c.is_alphabetic() || ".@".contains(c))
            || header.paired && token.contains('/');
        match value {
            Some(value) if !misfit => Ok((value, token)),
            _ => Syntax.at(token, format!("{} is not a number of the declared type", quote(token))),
        }
    };
    let mut part = |context: &mut Context| -> Result<_> {
        let (value, place) = next(context)?;
        if !header.paired {
            return Ok((value, place));
        }
        let (divisor, below) = next(context)?;
        Ok((value.div(divisor, &mut context.budget).at(below)?, place))
    };
    let (value, _) = part(context)?;
    match (!header.real).then(|| part(context)).transpose()? {
        Some((imaginary, place)) if !imaginary.is_zero() => {
            Unsupported.at(place, format!("{COMPLEX}{hint}"))
        }
        _ => Ok(value),
    }
}

//! Reads back what `Display` writes.
//!
//! aqir-parse reads far more, but it builds on this crate, and only this one can give [`Real`] a
//! `FromStr`. This grammar is a strict part of that one, with no implied products.

use std::str::FromStr;

use aqir_core::{Error, IBig, Limits};
use num_traits::{One, Zero};

use crate::expression::Real;
use crate::roots::Counting;

/// The reader recurses once for each bracket, sign or exponent that is open.
const MAX_NESTING: usize = 200;
/// The most products of coefficients, and the highest degree, in the polynomials of a text's roots.
const MAX_PRODUCTS: usize = 1 << 19;

/// A polynomial in `t`, constant term first, with at least that term.
type Terms = Vec<Real>;

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    nesting: usize,
    products: usize,
}

impl<'a> Reader<'a> {
    fn fail<T>(&self, problem: &str) -> Result<T, Error> {
        let column = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        Err(Error::Invalid(format!("cannot read the constant: {problem} at column {column}")))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), Error> {
        if self.eat(token) { Ok(()) } else { self.fail(&format!("expected `{token}`")) }
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest.trim_start_matches(belongs);
        let taken = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        taken
    }

    fn constant(&self, terms: Terms) -> Result<Real, Error> {
        match <[Real; 1]>::try_from(terms) {
            Ok([value]) => Ok(value),
            Err(_) => self.fail("expected a number, not a polynomial in `t`, ending"),
        }
    }

    fn multiply(&mut self, a: &[Real], b: &[Real]) -> Result<Terms, Error> {
        if let ([a], [b]) = (a, b) {
            return Ok(vec![a * b]);
        }
        let mut product = vec![Real::zero(); a.len() + b.len() - 1];
        for (i, x) in a.iter().enumerate().filter(|(i, x)| *i == 0 || !x.is_zero()) {
            self.products += b.len();
            if self.products > MAX_PRODUCTS {
                return self.fail("the polynomial is too large");
            }
            b.iter().zip(&mut product[i..]).for_each(|(y, sum)| *sum = &*sum + x * y);
        }
        Ok(product)
    }

    fn sum(&mut self) -> Result<Terms, Error> {
        let mut sum = self.product()?;
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.eat(sign)) {
            let terms = self.product()?;
            sum.resize(sum.len().max(terms.len()), Real::zero());
            for (total, term) in sum.iter_mut().zip(terms) {
                *total = if sign == "+" { &*total + term } else { &*total - term };
            }
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Terms, Error> {
        let mut product = self.signed(false)?;
        while let Some(operator) = ["*", "/"].into_iter().find(|operator| self.eat(operator)) {
            let mut factor = self.signed(false)?;
            if operator == "/" {
                factor = vec![self.constant(factor)?.powi(-1)];
            }
            product = self.multiply(&product, &factor)?;
        }
        Ok(product)
    }

    fn signed(&mut self, is_exponent: bool) -> Result<Terms, Error> {
        self.nesting += 1;
        let terms = if self.nesting > MAX_NESTING {
            return self.fail("it is nested too deeply");
        } else if self.eat("-") {
            self.signed(is_exponent)?.iter().map(|term| -term).collect()
        } else {
            self.eat("+");
            self.power(is_exponent)?
        };
        self.nesting -= 1;
        Ok(terms)
    }

    fn power(&mut self, is_exponent: bool) -> Result<Terms, Error> {
        let base = self.atom()?;
        let Some(operator) = ["^", "**"].into_iter().find(|operator| self.eat(operator)) else {
            return Ok(base);
        };
        if is_exponent && operator == "^" {
            return self.fail("tools differ on a power of a power, so it needs brackets");
        }
        let exponent = self.signed(true)?;
        let exponent = self.constant(exponent)?;
        if let [base] = &base[..] {
            return Ok(vec![base.pow(&exponent)]);
        }
        let count = self.count(&exponent)?;
        (0..usize::BITS - count.leading_zeros()).rev().try_fold(vec![Real::one()], |power, bit| {
            let square = self.multiply(&power, &power)?;
            if count >> bit & 1 == 1 { self.multiply(&base, &square) } else { Ok(square) }
        })
    }

    fn count(&self, value: &Real) -> Result<usize, Error> {
        let whole = value.as_rational().filter(|value| value.is_int());
        let count = whole.and_then(|value| usize::try_from(value.numerator()).ok());
        count.map_or_else(|| self.fail("expected a natural number, ending"), Ok)
    }

    fn atom(&mut self) -> Result<Terms, Error> {
        if self.eat("(") {
            let inside = self.sum()?;
            return self.expect(")").map(|()| inside);
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return Ok(vec![self.number()?]);
        }
        let function: fn(&Real) -> Real = match self.take(char::is_alphabetic) {
            "t" => return Ok(vec![Real::zero(), Real::one()]),
            "pi" | "π" => return Ok(vec![Real::pi()]),
            "e" => return Ok(vec![Real::e()]),
            "root" => return Ok(vec![self.root()?]),
            "sqrt" => Real::sqrt,
            "exp" => Real::exp,
            "log" | "ln" => Real::ln,
            "sin" => Real::sin,
            "cos" => Real::cos,
            "tan" => Real::tan,
            "atan" => Real::atan,
            "" => return self.fail("expected a number"),
            name => return self.fail(&format!("`{name:.20}` is unknown, ending")),
        };
        self.expect("(")?;
        let argument = self.sum()?;
        self.expect(")")?;
        Ok(vec![function(&self.constant(argument)?)])
    }

    fn digits(&mut self) -> &'a str {
        self.take(|c| c.is_ascii_digit())
    }

    fn integer(&self, digits: &str) -> Result<IBig, Error> {
        digits.parse().or_else(|_| self.fail("expected a digit"))
    }

    fn number(&mut self) -> Result<Real, Error> {
        let whole = self.digits();
        let places = self.rest.strip_prefix('.').map_or("", |rest| {
            self.rest = rest;
            self.digits()
        });
        let mut exponent = -IBig::from(places.len());
        if let Some(rest) = self.rest.strip_prefix(['e', 'E']) {
            self.rest = rest.strip_prefix(['+', '-']).unwrap_or(rest);
            let size = self.digits();
            exponent += self.integer(size)? * if rest.starts_with('-') { -1 } else { 1 };
        }
        let digits = self.integer(&[whole, places].concat())?;
        Ok(Real::from(digits) * Real::from(10).pow(&exponent.into()))
    }

    fn root(&mut self) -> Result<Real, Error> {
        self.expect("(")?;
        let coefficients = self.sum()?;
        if coefficients.len() == 1 {
            return self.fail("expected a polynomial in `t`, ending");
        }
        self.expect(",")?;
        let index = self.sum()?;
        let index = self.count(&self.constant(index)?)?;
        self.expect(")")?;
        match Real::nth_root_of(&coefficients, index, Counting::Distinct, &Limits::default()) {
            Err(crate::roots::RootError::Failed(error)) => Err(error),
            root => root.or_else(|error| self.fail(&format!("{error}, in the root that ends"))),
        }
    }
}

/// Reads an expression as `Display` writes it: exact decimals, `+ - * / ^`, `pi`, `e`, `sqrt`, `exp`,
/// `log`, `sin`, `cos`, `tan`, `atan`, and `root(t^3 - 2, 1)` for the first of a polynomial's distinct
/// real roots in ascending order.
///
/// ```
/// let golden: aqir_real::Real = "(1 + sqrt(5))/2".parse()?;
/// assert!(golden.compare(&"root(t^2 - t - 1, 2)".parse()?)?.is_eq());
/// # Ok::<(), aqir_core::Error>(())
/// ```
impl FromStr for Real {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut reader = Reader { text, rest: text, nesting: 0, products: 0 };
        let terms = reader.sum()?;
        if reader.rest.is_empty() {
            reader.constant(terms)
        } else {
            reader.fail("expected an operator")
        }
    }
}

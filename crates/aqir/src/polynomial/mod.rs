//! Polynomials, and the ways to make one.

mod algebra;
mod display;
mod expand;
mod factor;

use std::str::FromStr;
use std::sync::Arc;

use aqir_parse::{Parsed, Series};
use aqir_real::roots::clear_denominators;
use aqir_words::with_default_floats;
pub(crate) use factor::{Factor, Powers};

use crate::error::Result;
use crate::linear::Linear;
use crate::number::{Convert, Value};
use crate::{Basis, Error, IBig, Number, Order, RBig, Real};

/// A polynomial in one variable, with rational or real coefficients.
///
/// One that was read from text may also have its variable in denominators. Its roots are then those
/// of its numerator, less every point at which a denominator as typed vanishes. It has no value
/// there, no [`coefficients`](Self::coefficients), and no stored form.
///
/// `+`, `-` and `*` work between polynomials, and with a [`Number`] on the right. They cannot fail:
/// a result that is beyond the limits reports that when it is used.
///
/// ```
/// use aqir::{Polynomial, Real};
///
/// let from_text: Polynomial = "x^2 - pi".parse()?;
/// let from_numbers = Polynomial::from_ascending([-Real::pi(), 0.into(), 1.into()])?;
/// assert_eq!(from_text.roots()?[1].to_f64()?, from_numbers.roots()?[1].to_f64()?);
/// # Ok::<(), aqir::Error>(())
/// ```
#[derive(Clone)]
pub struct Polynomial {
    /// The polynomial is the product of these powers, and of those of `scale`.
    pub(crate) factors: Powers,
    /// It is divided by these powers, and has no value at their roots, even if the power is 0.
    pub(crate) denominators: Powers,
    pub(crate) scale: Vec<(IBig, isize)>,
    warnings: Vec<String>,
}

impl Polynomial {
    /// Reads an expression, an equation, or another tool's file. Only a bare list of coefficients
    /// needs `order`; [`str::parse`] does the same without one.
    ///
    /// ```
    /// use aqir::{Order, Polynomial};
    ///
    /// assert_eq!(Polynomial::parse("[1, 0, -2]", Some(Order::Descending))?.degree(), 2);
    /// # Ok::<(), aqir::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not a polynomial, could mean more than one, or is beyond the limits.
    pub fn parse(text: &str, order: Option<Order>) -> Result<Self> {
        Self::parse_series(text, order, None)
    }

    /// As [`parse`](Self::parse), but with a `series` the text must be a bare list of its weights.
    #[doc(hidden)]
    pub fn parse_series(text: &str, order: Option<Order>, series: Option<Series>) -> Result<Self> {
        Self::from_parsed(with_default_floats(|| aqir_parse::parse_series(text, order, series))?)
    }

    /// As [`parse`](Self::parse), from a file's bytes in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    ///
    /// As `parse`, and if the bytes are not text.
    pub fn parse_bytes(bytes: &[u8], order: Option<Order>) -> Result<Self> {
        Self::parse(&aqir_parse::decode(bytes)?, order)
    }

    /// From coefficients with the constant term first.
    ///
    /// # Errors
    ///
    /// If a coefficient is NaN, infinite or a string that is no number; if the degree is
    /// above 500,000; or if the coefficients take over 1 GiB on a common denominator.
    pub fn from_ascending(coefficients: impl IntoIterator<Item: Number>) -> Result<Self> {
        Self::from_terms(nonzero_terms(coefficients)?.0)
    }

    /// From coefficients with the leading one first.
    ///
    /// # Errors
    ///
    /// If a coefficient is NaN, infinite or a string that is no number; if the degree is
    /// above 500,000; or if the coefficients take over 1 GiB on a common denominator.
    pub fn from_descending(coefficients: impl IntoIterator<Item: Number>) -> Result<Self> {
        let (mut terms, count) = nonzero_terms(coefficients)?;
        terms.iter_mut().for_each(|(place, _)| *place = count - 1 - *place);
        terms.reverse();
        Self::from_terms(terms)
    }

    /// A series: the sum of `weights[n]` times member `n` of the basis, as in NumPy.
    ///
    /// The `domain` is mapped onto the basis's own interval, which is `(0, 1)` for Laguerre and
    /// Bernstein and `(-1, 1)` for the others. With that interval, the variable stays as it is.
    ///
    /// ```
    /// use aqir::{Basis, Polynomial};
    ///
    /// let fit = Polynomial::from_series(Basis::ChebyshevT, [0, 0, 1], (0, 2))?;
    /// assert_eq!(fit.to_string(), "2*x^2 - 4*x + 1");
    /// # Ok::<(), aqir::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a weight or an end is not a finite number, the ends are equal, or the sum is beyond the
    /// limits.
    pub fn from_series(
        basis: Basis,
        weights: impl IntoIterator<Item: Number>,
        (low, high): (impl Number, impl Number),
    ) -> Result<Self> {
        let weight = |(n, value): (usize, Value)| value.into_real(format_args!("weight {n}"));
        let (terms, count) = nonzero_terms(weights)?;
        let mut weights = vec![Value::Integer(IBig::ZERO); count];
        terms.into_iter().for_each(|(place, value)| weights[place] = value);
        let weights = weights.into_iter().enumerate().map(weight);
        let weights = weights.collect::<Result<Vec<_>>>()?;
        let end = |value: Value| value.into_real("an end of the domain");
        let domain = [end(low.to_value())?, end(high.to_value())?];
        Self::from_parsed(with_default_floats(|| aqir_parse::series(basis, weights, Some(domain)))?)
    }

    /// The degree, and 0 for the zero polynomial. With denominators it is that of the numerator,
    /// which need not be reduced. A leading coefficient that takes long to prove
    /// zero counts until a solve has done so.
    pub fn degree(&self) -> usize {
        self.factors.iter().map(|(factor, power)| factor.degree() * power).sum()
    }

    /// What you should know about how the text was read, as when a file calls itself inexact.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn from_parts(factors: Powers, scale: Vec<(IBig, isize)>) -> Self {
        Self { factors, denominators: Vec::new(), scale, warnings: Vec::new() }
    }

    fn from_parsed(parsed: Parsed) -> Result<Self> {
        let convert = |factors: Vec<_>| {
            factors.into_iter().try_fold(Vec::new(), |mut all, (factor, power)| {
                all.extend(parsed_factors(factor, power)?);
                Ok::<_, Error>(all)
            })
        };
        let (factors, denominators) = (convert(parsed.factors)?, convert(parsed.denominators)?);
        Ok(Self { factors, denominators, scale: parsed.scale, warnings: parsed.warnings })
    }

    /// This polynomial of a linear form. It must have no form of its own, and no denominators.
    pub(crate) fn of_form(self, form: Linear) -> Self {
        Self::from_parts(composed(self.factors, form), self.scale)
    }

    /// From ascending powers and their coefficients.
    fn from_terms(terms: Vec<(usize, Value)>) -> Result<Self> {
        if terms.iter().all(|(_, value)| matches!(value, Value::Integer(_))) {
            let integer = |(power, value)| {
                (power, if let Value::Integer(integer) = value { integer } else { IBig::ZERO })
            };
            let factor = Factor::sparse(terms.into_iter().map(integer));
            return Ok(Self::from_parts(vec![(factor, 1)], Vec::new()));
        }
        let mut reals = vec![Real::from(0); terms.last().map_or(0, |(power, _)| power + 1)];
        for (power, value) in terms {
            reals[power] = value.into_real(format_args!("the coefficient of x^{power}"))?;
        }
        if let Some(rationals) = reals.iter().map(Real::as_rational).collect::<Option<Vec<_>>>() {
            return Self::from_rationals(&rationals);
        }
        Ok(Self::from_parts(real_factors(&reals, 1), Vec::new()))
    }

    fn from_rationals(values: &[&RBig]) -> Result<Self> {
        let (cleared, common) = clear_denominators(values).ok_or_else(|| {
            Error::too_large(
                "over a common denominator, the coefficients would take more than 1 GiB",
            )
        })?;
        Ok(Self::from_parts(vec![(Factor::integer(cleared), 1)], vec![(common.into(), -1)]))
    }
}

/// Some value is not known to be rational. A power of x becomes a factor of its own.
fn real_factors(values: &[Real], power: usize) -> Powers {
    let is_zero = |value: &&Real| value.as_rational().is_some_and(RBig::is_zero);
    let low = values.iter().take_while(is_zero).count();
    let high = values.len() - values.iter().rev().take_while(is_zero).count();
    let variable = (low > 0).then(|| (Factor::integer([IBig::ZERO, IBig::ONE]), low * power));
    let rest = (Factor::Real(values[low..high].into(), Arc::default()), power);
    variable.into_iter().chain([rest]).collect()
}

fn parsed_factors(factor: aqir_parse::Factor, power: usize) -> Result<Powers> {
    Ok(match factor {
        aqir_parse::Factor::Integer(values) => vec![(Factor::integer(values), power)],
        aqir_parse::Factor::Real(values) => real_factors(&values, power),
        aqir_parse::Factor::Composed(outer, [offset, slope]) => {
            let too_long = || Error::too_large("the slope of a linear form is too long");
            let slope = slope.as_rational().ok_or_else(too_long)?.clone();
            composed(parsed_factors(*outer, power)?, Linear { slope, offset })
        }
    })
}

fn composed(factors: Powers, form: Linear) -> Powers {
    let form = Arc::new(form);
    factors
        .into_iter()
        .map(|(f, power)| (Factor::Composed(f.into(), form.clone()), power))
        .collect()
}

fn degree_too_high() -> Error {
    Error::too_large(format!("the degree is above the limit of {}", aqir_parse::MAX_DEGREE))
}

/// The coefficients but for the integer zeros, each with its place, and how many there were in all.
fn nonzero_terms(
    coefficients: impl IntoIterator<Item: Number>,
) -> Result<(Vec<(usize, Value)>, usize)> {
    // Room for a small polynomial. A long one may be nearly all zeros.
    const FIRST_CAPACITY: usize = 16;
    let coefficients = coefficients.into_iter();
    let mut terms = Vec::with_capacity(coefficients.size_hint().0.min(FIRST_CAPACITY));
    // The iterator may be endless. One coefficient too many is enough to tell.
    let count = coefficients.take(aqir_parse::MAX_DEGREE + 2).fold(0, |place, number| {
        if !number.is_integer_zero() {
            terms.push((place, number.to_value()));
        }
        place + 1
    });
    if count > aqir_parse::MAX_DEGREE + 1 { Err(degree_too_high()) } else { Ok((terms, count)) }
}

impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, None)
    }
}

//! Polynomials, and the ways to make one.

use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use aqir_core::{Ball, Bits, Limits, Oracle};
use dashu_base::{BitTest, Gcd};

use crate::error::Result;
use crate::number::Value;
use crate::{Error, IBig, Number, Order, RBig, Real, UBig};

/// The most bits in all coefficients together, once their denominators are cleared: 1 GiB.
const MAX_CLEARED_BITS: usize = 1 << 33;

/// A polynomial in one variable, with rational or real coefficients.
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
    pub(crate) factors: Vec<(Factor, usize)>,
    pub(crate) scale: Vec<(IBig, isize)>,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Factor {
    Zero,
    Integer(aqir_core::Polynomial),
    /// The coefficients, and the core's view of them once a solve has approximated them.
    Real(Reals, Arc<OnceLock<aqir_core::Polynomial>>),
}

#[derive(Clone, Debug)]
pub(crate) struct Reals(pub(crate) Arc<[Real]>);

impl Oracle for Reals {
    fn degree(&self) -> usize {
        self.0.len() - 1
    }

    fn approximate(
        &self,
        power: usize,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Ball, aqir_core::Error> {
        self.0[power].enclose(bits, limits)
    }
}

impl Factor {
    fn integer(values: impl IntoIterator<Item = IBig>) -> Self {
        aqir_core::Polynomial::from_integers(values).map_or(Self::Zero, Self::Integer)
    }

    /// `None` if it is zero.
    pub(crate) fn prepared(&self, limits: &Limits) -> Result<Option<&aqir_core::Polynomial>> {
        Ok(match self {
            Self::Zero => None,
            Self::Integer(polynomial) => Some(polynomial),
            Self::Real(reals, prepared) => match prepared.get() {
                Some(polynomial) => Some(polynomial),
                None => aqir_core::Polynomial::from_oracle(reals.clone(), limits)?
                    .map(|new| prepared.get_or_init(|| new)),
            },
        })
    }

    fn degree(&self) -> usize {
        match self {
            Self::Zero => 0,
            Self::Integer(polynomial) => polynomial.degree(),
            Self::Real(reals, prepared) => {
                prepared.get().map_or(reals.degree(), aqir_core::Polynomial::degree)
            }
        }
    }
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
        let parsed = aqir_parse::parse(text, order)?;
        let mut polynomial =
            Self { factors: Vec::new(), scale: parsed.scale, warnings: parsed.warnings };
        for (factor, power) in parsed.factors {
            match factor {
                aqir_parse::Factor::Integer(values) => {
                    polynomial.factors.push((Factor::integer(values), power))
                }
                aqir_parse::Factor::Real(values) => polynomial.push_reals(&values, power),
            }
        }
        Ok(polynomial)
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
    /// If a coefficient is NaN, infinite or a string that is no rational number; if the degree is
    /// above 500,000; or if the coefficients take over 1 GiB on a common denominator.
    pub fn from_ascending(coefficients: impl IntoIterator<Item: Number>) -> Result<Self> {
        Self::from_values(collect(coefficients)?)
    }

    /// From coefficients with the leading one first.
    ///
    /// # Errors
    ///
    /// If a coefficient is NaN, infinite or a string that is no rational number; if the degree is
    /// above 500,000; or if the coefficients take over 1 GiB on a common denominator.
    pub fn from_descending(coefficients: impl IntoIterator<Item: Number>) -> Result<Self> {
        let mut values = collect(coefficients)?;
        values.reverse();
        Self::from_values(values)
    }

    /// The degree, and 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.factors.iter().map(|(factor, power)| factor.degree() * power).sum()
    }

    /// What you should know about how the text was read, as when a file calls itself inexact.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn from_parts(factors: Vec<(Factor, usize)>, scale: Vec<(IBig, isize)>) -> Self {
        Self { factors, scale, warnings: Vec::new() }
    }

    fn from_values(values: Vec<Value>) -> Result<Self> {
        if values.iter().all(|value| matches!(value, Value::Integer(_))) {
            let integer =
                |value| if let Value::Integer(integer) = value { integer } else { IBig::ZERO };
            return Ok(Self::from_parts(
                vec![(Factor::integer(values.into_iter().map(integer)), 1)],
                Vec::new(),
            ));
        }
        let real = |(power, value): (usize, Value)| match value {
            Value::Real(real) => Ok(real),
            Value::Integer(integer) => Ok(integer.into()),
            Value::Rational(rational) => Ok(rational.into()),
            invalid => {
                invalid.into_rational(&format!("the coefficient of x^{power}")).map(Real::from)
            }
        };
        let reals = values.into_iter().enumerate().map(real).collect::<Result<Vec<_>>>()?;
        if let Some(rationals) = reals.iter().map(Real::as_rational).collect::<Option<Vec<_>>>() {
            return Self::from_rationals(&rationals);
        }
        let mut polynomial = Self::from_parts(Vec::new(), Vec::new());
        polynomial.push_reals(&reals, 1);
        Ok(polynomial)
    }

    fn from_rationals(values: &[&RBig]) -> Result<Self> {
        let mut common = UBig::ONE;
        for denominator in values.iter().map(|value| value.denominator()).filter(|d| !d.is_one()) {
            common *= denominator / denominator.gcd(&common);
            if common.bit_len().saturating_mul(values.len()) > MAX_CLEARED_BITS {
                return Err(Error::too_large(
                    "over a common denominator, the coefficients would take more than 1 GiB",
                ));
            }
        }
        let cleared =
            values.iter().map(|value| value.numerator() * (&common / value.denominator()));
        Ok(Self::from_parts(vec![(Factor::integer(cleared), 1)], vec![(common.into(), -1)]))
    }

    /// Some value is not known to be rational. A power of x becomes a factor of its own.
    fn push_reals(&mut self, values: &[Real], power: usize) {
        let is_zero = |value: &&Real| value.as_rational().is_some_and(RBig::is_zero);
        let (low, high) = (
            values.iter().take_while(is_zero).count(),
            values.iter().rev().take_while(is_zero).count(),
        );
        if low > 0 {
            self.factors.push((Factor::integer([IBig::ZERO, IBig::ONE]), low * power));
        }
        self.factors.push((
            Factor::Real(Reals(values[low..values.len() - high].into()), Arc::default()),
            power,
        ));
    }
}

fn collect(coefficients: impl IntoIterator<Item: Number>) -> Result<Vec<Value>> {
    use crate::number::Convert;
    let most = aqir_parse::MAX_DEGREE;
    let values: Vec<_> =
        coefficients.into_iter().take(most + 2).map(|number| number.to_value()).collect();
    if values.len() > most + 1 {
        Err(Error::too_large(format!("the degree is above the limit of {most}")))
    } else {
        Ok(values)
    }
}

impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, None)
    }
}

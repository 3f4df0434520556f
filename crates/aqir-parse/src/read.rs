//! The ways in: a polynomial, a series, a constant or a number.

use aqir_algebra::{Basis, Budget, Equation, Factor, Factored, Number, Series};
use aqir_core::{IBig, RBig};
use aqir_real::Real;

use crate::context::{Context, Order};
use crate::error::{At, ErrorKind, Fault, ParseError};
use crate::expression::{self, limits_in_force};
use crate::formats;
use crate::source::Source;

/// A polynomial that was read, or a quotient of two.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parsed {
    /// As in [`Factored`].
    pub factors: Vec<(Factor, usize)>,
    /// As in [`Factored`].
    pub denominators: Vec<(Factor, usize)>,
    /// As in [`Factored`].
    pub scale: Vec<(IBig, isize)>,
    /// What the user should know about how the text was read.
    pub warnings: Vec<String>,
}

impl Parsed {
    fn new(equation: Equation, mut context: Context) -> Result<Self, Fault> {
        let Factored { factors, denominators, scale } =
            equation.into_factored(&mut context.budget)?;
        Ok(Self { factors, denominators, scale, warnings: context.warnings })
    }
}

/// Reads a polynomial in any of the formats. Only a bare list of coefficients needs `order`.
///
/// # Errors
///
/// If the text is not one polynomial in one variable with real coefficients, has more than one
/// reading, or is beyond the limits.
pub fn parse(text: &str, order: Option<Order>) -> Result<Parsed, ParseError> {
    parse_series(text, order, None)
}

/// As [`parse`], but with a `series` the text must be a bare list of its weights.
///
/// # Errors
///
/// As `parse` and [`series`].
pub fn parse_series(
    text: &str,
    order: Option<Order>,
    series: Option<Series>,
) -> Result<Parsed, ParseError> {
    let has_raised_dot = !text.is_ascii() && text.contains('·');
    Source::new(text).read(|text| {
        let mut context =
            Context { series, has_raised_dot, ..Context::new(text, order, limits_in_force()) };
        let equation = formats::read(text, &mut context)?;
        if context.series.is_some() {
            let message = "a basis was given, but this is not a bare list of weights";
            return ErrorKind::Ambiguous.at(text, message);
        }
        Parsed::new(equation, context).at(text)
    })
}

/// The sum of `weights[n]` times member `n` of the basis. The `domain` is that of a [`Series`].
///
/// ```
/// use aqir_parse::{Basis, parse, series};
///
/// let real = |n: i32| aqir_real::Real::from(aqir_core::IBig::from(n));
/// let sum = series(Basis::ChebyshevT, [0, 0, 1].map(real), Some([0, 2].map(real)))?;
/// assert_eq!(sum, parse("2x^2 - 4x + 1", None)?);
/// # Ok::<(), aqir_parse::ParseError>(())
/// ```
///
/// # Errors
///
/// If the domain's ends are equal, or the sum is beyond the limits.
pub fn series(
    basis: Basis,
    weights: impl IntoIterator<Item = Real>,
    domain: Option<[Real; 2]>,
) -> Result<Parsed, ParseError> {
    let weights = weights.into_iter().map(|weight| Number::real(weight, 1)).collect();
    let mut context = Context::new("", None, limits_in_force());
    let sum = Series { basis, domain }.sum(weights, &mut context.budget).map_err(Fault::from);
    sum.and_then(|sum| Parsed::new(sum.into(), context)).map_err(Fault::without_place)
}

/// Reads a constant such as `1/3`, `pi/2` or `root(t^3 - 2, 1)`.
///
/// # Errors
///
/// If the text is not a constant expression, or is beyond the limits.
pub fn parse_constant(text: &str) -> Result<Real, ParseError> {
    read_constant(text, |number, budget| match number {
        Number::Real(value, _) => Ok(value),
        exact => exact.into_rational(budget).map(Real::from),
    })
}

fn read_constant<T>(
    text: &str,
    convert: impl FnOnce(Number, &mut Budget) -> Result<T, aqir_algebra::Error>,
) -> Result<T, ParseError> {
    Source::new(text).read(|text| {
        let mut context = Context::new(text, None, limits_in_force());
        let number = expression::constant(text, &mut context)?;
        convert(number, &mut context.budget).at(text)
    })
}

/// Reads an exact number such as `-10`, `1/3`, `2.5e-3` or `2^-10`.
///
/// ```
/// assert_eq!(aqir_parse::parse_number("2.5e-3")?.to_string(), "1/400");
/// # Ok::<(), aqir_parse::ParseError>(())
/// ```
///
/// # Errors
///
/// If the text is not a constant expression with a rational value, or is beyond the limits.
pub fn parse_number(text: &str) -> Result<RBig, ParseError> {
    read_constant(text, Number::into_rational)
}

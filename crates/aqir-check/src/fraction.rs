//! Fractions, which need not be in lowest terms.

use dashu_int::IBig;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::file::Number;

pub(crate) struct Fraction {
    pub(crate) above: IBig,
    /// This is positive.
    pub(crate) below: IBig,
}

/// An end of a range or of a piece, where `None` is infinite.
pub(crate) type End<'a> = Option<&'a Fraction>;

impl Fraction {
    pub(crate) fn read(number: &Number, budget: &Budget) -> Result<Self> {
        let integer = |digits: &str| {
            let bits = 4 * digits.len() as u128;
            budget.multiply(2, bits, bits)?;
            digits.parse::<IBig>().map_err(Error::malformed)
        };
        let (is_negative, above, below) = number.parts();
        let (above, below) = (integer(above)?, integer(below)?);
        Ok(Self { above: if is_negative { -above } else { above }, below })
    }

    /// The numerator of `other - self`, over the product of the denominators.
    pub(crate) fn gap(&self, other: &Self, budget: &Budget) -> Result<IBig> {
        Ok(budget.product(&other.above, &self.below)?
            - budget.product(&self.above, &other.below)?)
    }
}

/// Whether a lower end is below an upper end.
pub(crate) fn is_below(low: End<'_>, high: End<'_>, budget: &Budget) -> Result<bool> {
    low.zip(high).map_or(Ok(true), |(low, high)| Ok(low.gap(high, budget)? > IBig::ZERO))
}

/// Whether a lower end is at or below an upper end.
pub(crate) fn is_not_above(low: End<'_>, high: End<'_>, budget: &Budget) -> Result<bool> {
    low.zip(high).map_or(Ok(true), |(low, high)| Ok(low.gap(high, budget)? >= IBig::ZERO))
}

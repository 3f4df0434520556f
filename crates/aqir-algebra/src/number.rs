//! Coefficients: fractions, or else real constants.

use std::cmp::Ordering;
use std::ops::Neg;

use aqir_core::{IBig, RBig, UBig};
use aqir_real::Real;
use aqir_words::unsigned_product;

use crate::budget::{Budget, MAX_POWER_BITS};
use crate::error::{Error, Result};
use crate::fraction::{Fraction, words};

/// About the memory that one operation on real constants takes, in words.
const REAL_WORDS: usize = 24;

/// The price of the gcd for a fraction inside a real constant. Longer ones are left unreduced.
fn reduction_cost(words: usize) -> usize {
    words.min(1 << 12).pow(2) / 128
}

pub(crate) fn factorial(n: usize) -> UBig {
    fn product(low: usize, high: usize) -> UBig {
        if high - low < 16 {
            return (low..high).map(UBig::from).product();
        }
        let middle = low.midpoint(high);
        unsigned_product(&product(low, middle), &product(middle, high))
    }
    product(1, n + 1)
}

#[derive(Clone, Debug)]
pub enum Number {
    Exact(Fraction),
    /// Not known to be rational. The fractions in it have at most about this many words, which
    /// is what a step that folds them may have to copy.
    Real(Real, usize),
}

impl Number {
    pub const ZERO: Self = Self::Exact(Fraction::ZERO);
    pub const ONE: Self = Self::Exact(Fraction::ONE);

    pub fn real(value: Real, words: usize) -> Self {
        match value.as_rational() {
            Some(value) => Self::Exact(value.clone().into()),
            None => Self::Real(value, words),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Exact(value) if value.numerator.is_zero())
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Self::Exact(value) if value.numerator.is_one() && value.denominator.is_one())
    }

    pub(crate) fn as_fraction(&self) -> Option<&Fraction> {
        match self {
            Self::Exact(value) => Some(value),
            Self::Real(..) => None,
        }
    }

    pub(crate) fn words(&self) -> usize {
        match self {
            Self::Exact(value) => value.words() - 1,
            Self::Real(_, words) => *words,
        }
    }

    pub fn to_real(&self, budget: &mut Budget) -> Result<Real> {
        match self {
            Self::Exact(Fraction { numerator, denominator }) => {
                budget.spend(self.words())?;
                let above = Real::from(numerator.clone());
                if denominator.is_one() {
                    return Ok(above);
                }
                budget.spend(reduction_cost(words(denominator)))?;
                Ok(above / Real::from(denominator.as_ibig().clone()))
            }
            Self::Real(value, _) => Ok(value.clone()),
        }
    }

    pub fn into_rational(self, budget: &mut Budget) -> Result<RBig> {
        match self {
            Self::Exact(value) => value.into_rational(budget),
            Self::Real(value, _) => Err(Error::NotRational(value)),
        }
    }

    /// The value, if it is an integer.
    pub fn to_integer(&self) -> Option<IBig> {
        let Fraction { numerator, denominator } = self.as_fraction()?;
        (numerator % denominator).is_zero().then(|| numerator / denominator)
    }

    /// The value, if it is an integer that is not negative.
    pub fn to_natural(&self) -> Option<UBig> {
        self.to_integer()?.try_into().ok()
    }

    pub fn factorial(&self, budget: &mut Budget) -> Result<Self> {
        let Some(n) = self.to_natural() else {
            return Err(Error::NoFactorial);
        };
        // By Stirling's formula, n! is about (n/e)^n.
        let size = n.to_f64().value();
        let bits = size * (size / std::f64::consts::E).max(1.0).log2();
        if bits > MAX_POWER_BITS as f64 {
            return Err(Error::LongFactorial);
        }
        budget.spend(bits as usize / 8)?;
        Ok(IBig::from(factorial(size as usize)).into())
    }

    /// Pays for an operation on real constants, which may reduce the fractions in them.
    fn combine(
        &self,
        other: &Self,
        words: usize,
        budget: &mut Budget,
        operation: impl FnOnce(Real, Real) -> Real,
    ) -> Result<Self> {
        budget.spend(REAL_WORDS + words + reduction_cost(words))?;
        Ok(Self::real(operation(self.to_real(budget)?, other.to_real(budget)?), words))
    }

    pub fn add(self, other: &Self, budget: &mut Budget) -> Result<Self> {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => a.add(b, budget).map(Self::Exact),
            (a, b) => a.combine(b, a.words().max(b.words()), budget, |a, b| a + b),
        }
    }

    pub fn mul(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => a.mul(b, budget).map(Self::Exact),
            // Counting the short ones would double the estimate at each squaring, for nothing.
            (a, b) => a.combine(b, (a.words() + b.words()).max(2) - 1, budget, |a, b| a * b),
        }
    }

    pub fn inverse(self, budget: &mut Budget) -> Result<Self> {
        match self {
            Self::Exact(value) => value.inverse().map(Self::Exact),
            real => Self::ONE.combine(&real, real.words(), budget, |a, b| a / b),
        }
    }

    pub fn div(&self, divisor: Self, budget: &mut Budget) -> Result<Self> {
        self.mul(&divisor.inverse(budget)?, budget)
    }

    pub fn pow(self, exponent: &Self, budget: &mut Budget) -> Result<Self> {
        let integer = exponent.to_integer();
        if let (Self::Exact(base), Some(exponent)) = (&self, &integer) {
            return base.clone().pow(exponent, budget).map(Self::Exact);
        }
        let size = exponent.as_fraction().map_or(1.0, Fraction::size).max(1.0);
        let words = match &self {
            Self::Exact(base) if base.numerator < IBig::ZERO => {
                return Err(Error::NegativeBase);
            }
            Self::Exact(base) => {
                base.pay_for_power(size, budget)?;
                (base.bits() * size / 64.0) as usize + 1
            }
            Self::Real(_, words) => (*words as f64 * (size / 8.0).max(1.0)).min(1e15) as usize,
        };
        let power = self.combine(exponent, words, budget, |a, b| a.pow(&b))?;
        if self.is_zero() { power.checked(Error::Undefined, budget) } else { Ok(power) }
    }

    pub fn apply(self, function: fn(&Real) -> Real, budget: &mut Budget) -> Result<Self> {
        let value = self.combine(&Self::ZERO, self.words(), budget, |x, _| function(&x))?;
        // A logarithm or a root of a negative number is complex, and at zero there may be no value.
        match self.as_fraction().map(|argument| argument.numerator.cmp(&IBig::ZERO)) {
            Some(Ordering::Less) => value.checked(Error::NotReal, budget),
            Some(Ordering::Equal) => value.checked(Error::Undefined, budget),
            _ => Ok(value),
        }
    }

    /// Refuses a constant that a quick look shows to have no real value.
    fn checked(self, refusal: fn(String) -> Error, budget: &Budget) -> Result<Self> {
        if let Self::Real(value, _) = &self
            && let Err(aqir_core::Error::Invalid(why)) =
                value.enclose(0, &budget.limits().clone().with_max_bits(32))
        {
            return Err(refusal(why));
        }
        Ok(self)
    }
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Self {
        Self::Exact(Fraction::integer(value))
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Exact(value) => Self::Exact(Fraction { numerator: -value.numerator, ..value }),
            Self::Real(value, words) => Self::Real(-value, words),
        }
    }
}

//! Arithmetic that remembers the divisors, and may work in a linear form of the variable.

use std::collections::HashMap;

use aqir_core::IBig;
use aqir_real::Real;
use dashu_base::Abs;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::polynomial::Polynomial;
use crate::product::Product;
use crate::quotient::Quotient;

/// From this power of a linear form on, the form is a better variable than x. Lower powers are
/// quick to multiply out.
const HIGH_POWER: usize = 128;

/// The coefficients of a factor, with the constant term first. The last is not an exact zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Factor {
    /// Rational coefficients, multiplied by a common denominator.
    Integer(Vec<IBig>),
    /// Coefficients of which at least one is not known to be rational.
    Real(Vec<Real>),
    /// The first factor, of the linear form with this constant term and this slope. The slope is
    /// rational and not zero.
    Composed(Box<Factor>, [Real; 2]),
}

/// A polynomial, or a quotient of two, as the solver takes it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Factored {
    /// The polynomial as a product of powers, up to a non-zero constant.
    ///
    /// A product or power that was typed as one is not expanded. Factors with equal coefficients
    /// are merged, but others may still share roots. A rational constant is left out, so a
    /// non-zero one gives an empty list. Any other constant is a factor of degree 0, because it
    /// may be zero or undefined. The zero polynomial is the single factor `Integer(vec![])`.
    pub factors: Vec<(Factor, usize)>,
    /// Its denominator, likewise. No root of these factors is a root of the whole. A divisor that
    /// has cancelled is here with the power 0.
    pub denominators: Vec<(Factor, usize)>,
    /// That constant, as a product of powers of integers that are not zero.
    pub scale: Vec<(IBig, isize)>,
}

/// A value, and the divisors that were met on the way to it.
#[derive(Debug)]
pub struct Equation {
    value: Quotient,
    arithmetic: Arithmetic,
}

#[derive(Debug, Default)]
pub struct Arithmetic {
    /// If there is one, all values are polynomials in this linear polynomial of x.
    form: Option<Polynomial>,
    /// The factors of every divisor, also of those that have cancelled.
    divisors: Vec<Polynomial>,
    survey: Option<Survey>,
}

/// What the terms of the sums have held so far.
#[derive(Debug, Default)]
struct Survey {
    degree: usize,
    /// The highest of the high powers of linear forms.
    highest: Option<(Polynomial, usize)>,
}

impl Survey {
    fn note(&mut self, term: &Quotient) {
        for product in [&term.above].into_iter().chain(term.below.as_deref()) {
            self.degree = self.degree.max(product.degree());
            for (factor, power) in &product.factors {
                let least = self.highest.as_ref().map_or(HIGH_POWER, |(_, power)| power + 1);
                if *power >= least
                    && factor.degree() == 1
                    && factor.coefficient(1).as_fraction().is_some()
                {
                    self.highest = Some((factor.clone(), *power));
                }
            }
        }
    }
}

impl Equation {
    /// Runs `reader` in x, or in the linear form whose high power a sum would multiply out.
    ///
    /// The first run looks for such a form, and is the only one if there is none. Any form gives
    /// the same equation, so the choice is a matter of speed alone.
    pub fn build<E>(
        mut reader: impl FnMut(&mut Arithmetic) -> Result<Quotient, E>,
        is_too_large: impl Fn(&E) -> bool,
    ) -> Result<Self, E> {
        let mut run = |mut arithmetic: Arithmetic| {
            let value = reader(&mut arithmetic);
            (arithmetic.survey.take(), value.map(|value| Self { value, arithmetic }))
        };
        let (survey, result) =
            run(Arithmetic { survey: Some(Survey::default()), ..<_>::default() });
        let Some(Survey { degree, highest: Some((form, power)) }) = survey else { return result };
        // An irrational form would give irrational coefficients to the other factors.
        let is_better = 2 * power >= degree && form.coefficient(0).as_fraction().is_some();
        let [first, second] = if is_better { [Some(form), None] } else { [None, Some(form)] };
        let mut run_in = |form| run(Arithmetic { form, ..Arithmetic::default() }).1;
        match run_in(first) {
            Err(error) if is_too_large(&error) => run_in(second),
            result => result,
        }
    }

    pub fn degree(&self) -> usize {
        self.value.above.degree()
    }

    pub fn into_factored(self, budget: &mut Budget) -> Result<Factored> {
        let mut factored = Factored::default();
        let Self { value: Quotient { above, below }, arithmetic } = self;
        match above.scale.clone() {
            zero if zero.is_zero() => factored.factors.push((Factor::Integer(Vec::new()), 1)),
            Number::Real(constant, _) => factored.factors.push((Factor::Real(vec![constant]), 1)),
            Number::Exact(value) => {
                factored.scale.extend([(value.numerator, 1), (value.denominator.into(), -1)]);
            }
        }
        let above = Some(above).filter(|above| !above.scale.is_zero());
        let signed = |product: Option<Product>, sign: isize| {
            let powers = product.into_iter().flat_map(Product::into_powers);
            powers.map(move |(factor, power)| (factor, sign * power as isize))
        };
        let divisors = arithmetic.divisors.iter().map(|divisor| (divisor.clone(), 0));
        let all = signed(above, 1).chain(signed(below.map(|below| *below), -1)).chain(divisors);
        #[allow(clippy::mutable_key_type, reason = "a constant's cache is no part of its hash")]
        let mut merged = HashMap::new();
        for (place, (factor, power)) in all.enumerate() {
            let (factor, denominator) = arithmetic.to_factor(&factor, budget)?;
            factored.scale.push((denominator, -power));
            let (_, total, is_divisor) = merged.entry(factor).or_insert((place, 0, false));
            (*total, *is_divisor) = (*total + power, *is_divisor || power == 0);
        }
        let mut merged: Vec<_> = merged.into_iter().collect();
        merged.sort_unstable_by_key(|(_, (place, ..))| *place);
        for (factor, (_, power, is_divisor)) in merged {
            if is_divisor || power < 0 {
                factored.denominators.push((factor.clone(), power.min(0).unsigned_abs()));
            }
            if power > 0 {
                factored.factors.push((factor, power.unsigned_abs()));
            }
        }
        factored.scale.retain(|(base, power)| !base.is_one() && *power != 0);
        Ok(factored)
    }
}

impl<T: Into<Product>> From<T> for Equation {
    fn from(value: T) -> Self {
        Self { value: value.into().into(), arithmetic: Arithmetic::default() }
    }
}

impl Arithmetic {
    pub fn has_divisors(&self) -> bool {
        !self.divisors.is_empty()
    }

    /// The value of x. In the form `u = a·x + b`, that is `(u - b)/a`.
    pub fn variable(&self, budget: &mut Budget) -> Result<Quotient> {
        let Some(form) = &self.form else { return Ok(Product::VARIABLE.into()) };
        let slope = form.coefficient(1).inverse(budget)?;
        let offset = -form.coefficient(0).mul(&slope, budget)?;
        Ok(Polynomial::from_coefficients(vec![offset, slope])?.into())
    }

    pub fn add(&mut self, a: Quotient, b: Quotient, budget: &mut Budget) -> Result<Quotient> {
        if let Some(survey) = &mut self.survey
            && !a.above.is_plain_zero()
            && !b.above.is_plain_zero()
        {
            survey.note(&a);
            survey.note(&b);
            if survey.highest.is_some() {
                // The text will be read again, so this run only finishes the survey.
                return Ok(Product::VARIABLE.into());
            }
        }
        a.add(b, budget)
    }

    pub fn inverse(&mut self, divisor: Quotient, budget: &mut Budget) -> Result<Quotient> {
        let inverse = divisor.inverse(budget)?;
        if let Some(below) = inverse.below.clone() {
            budget.spend(below.factors.iter().map(|(factor, _)| factor.words()).sum())?;
            self.divisors.extend(below.into_powers().map(|(factor, _)| factor));
        }
        Ok(inverse)
    }

    pub fn pow(
        &mut self,
        base: Quotient,
        exponent: Quotient,
        budget: &mut Budget,
    ) -> Result<Quotient> {
        let exponent = exponent.into_constant().ok_or(Error::VariableExponent)?;
        if base.is_constant() {
            return Ok(base.above.scale.pow(&exponent, budget)?.into());
        }
        let Some(count) = exponent.to_integer() else {
            let fraction = exponent.into_rational(budget).ok();
            return Err(Error::FractionalPower(fraction.map(|exponent| exponent.into_parts().1)));
        };
        let base = if count < IBig::ZERO { self.inverse(base, budget)? } else { base };
        base.pow(&count.abs(), budget)
    }

    /// The factor as a polynomial in x, and what it must be divided by to equal `polynomial`.
    fn to_factor(&self, polynomial: &Polynomial, budget: &mut Budget) -> Result<(Factor, IBig)> {
        let Some(form) = &self.form else { return plain_factor(polynomial, budget) };
        if polynomial.degree() < HIGH_POWER / 2 {
            return plain_factor(&polynomial.compose(form, budget)?, budget);
        }
        let (outer, denominator) = plain_factor(polynomial, budget)?;
        let inner = [form.coefficient(0).to_real(budget)?, form.coefficient(1).to_real(budget)?];
        Ok((Factor::Composed(outer.into(), inner), denominator))
    }
}

/// The factor, and what it must be divided by to equal `polynomial`.
fn plain_factor(polynomial: &Polynomial, budget: &mut Budget) -> Result<(Factor, IBig)> {
    Ok(match polynomial.to_integers(budget)? {
        Some((integers, denominator)) => (Factor::Integer(integers), denominator.into()),
        None => (Factor::Real(polynomial.to_reals(budget)?), IBig::ONE),
    })
}

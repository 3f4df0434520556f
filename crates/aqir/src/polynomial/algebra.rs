//! Coefficients, values, derivatives, arithmetic and equality.

use std::ops::{Add, Mul, Neg, Sub};

use aqir_core::Limits;
use aqir_real::roots::value_at;
use num_traits::Zero;

use super::{Factor, Powers};
use crate::error::Result;
use crate::{Error, IBig, Number, Polynomial, Real};

impl Polynomial {
    /// The coefficients, constant term first. The zero polynomial has none.
    /// [`Real::as_rational`] gives those that are fractions.
    ///
    /// ```
    /// use aqir::{Polynomial, Real};
    ///
    /// let polynomial: Polynomial = "(x - 1)^2".parse()?;
    /// assert_eq!(polynomial.coefficients()?, [1, -2, 1].map(Real::from));
    /// # Ok::<(), aqir::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a product is too large to multiply out, the leading coefficient has no value, or the
    /// variable is in a denominator.
    pub fn coefficients(&self) -> Result<Vec<Real>> {
        if !self.denominators.is_empty() {
            return Err(Error::invalid(
                "with its variable in a denominator, it has no coefficients",
            ));
        }
        let mut values = self.expanded()?;
        while values.last().map_or(Ok(false), |lead| lead.vanishes(&Limits::default()))? {
            values.pop();
        }
        Ok(values)
    }

    /// The exact value at a number, which may be a [`Real`] or a [`Root`](crate::Root).
    ///
    /// ```
    /// let polynomial: aqir::Polynomial = "x^2 - 2".parse()?;
    /// assert_eq!(polynomial.value_at("1/2")?.to_string(), "-7/4");
    /// assert!(polynomial.value_at(&polynomial.roots()?[0])?.sign()?.is_eq());
    /// # Ok::<(), aqir::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `x` is not a finite number, or a denominator cannot be told from zero there.
    pub fn value_at(&self, x: impl Number) -> Result<Real> {
        let x = x.to_value().into_real("the argument of a polynomial")?;
        let value = |factor: &Factor| {
            let argument = factor.form().map_or_else(|| x.clone(), |form| form.at(&x));
            Ok::<_, Error>(value_at(&factor.coefficients()?, &argument))
        };
        let mut product = self.scale_value();
        for (factor, power) in &self.factors {
            product = product * value(factor)?.powi(*power as i64);
        }
        for (factor, power) in &self.denominators {
            let divisor = value(factor)?;
            if divisor.sign()?.is_eq() {
                return Err(Error::at_pole());
            }
            product = product * divisor.powi(-(*power as i64));
        }
        Ok(product)
    }

    /// The derivative. As with the operators, an error shows when the result is used.
    #[must_use]
    pub fn derivative(&self) -> Self {
        if !self.denominators.is_empty() {
            let (above, below) = (self.numerator(), self.denominator());
            let difference = above.derivative() * &below - above * below.derivative();
            return difference.over(&self.denominators).over(&self.denominators);
        }
        Self::deferred(self.expanded().map(|values| {
            values.iter().enumerate().skip(1).map(|(power, value)| value * power).collect()
        }))
    }

    pub(crate) fn numerator(&self) -> Self {
        Self::from_parts(self.factors.clone(), self.scale.clone())
    }

    fn denominator(&self) -> Self {
        let factors = self.denominators.iter().filter(|(_, power)| *power > 0);
        Self::from_parts(factors.cloned().collect(), Vec::new())
    }

    fn over(mut self, denominators: &Powers) -> Self {
        multiply(&mut self.denominators, denominators);
        let degree = self.denominators.iter().map(|(factor, power)| factor.degree() * power);
        if degree.sum::<usize>() > aqir_parse::MAX_DEGREE {
            return Self::failed(super::degree_too_high());
        }
        self
    }

    pub(crate) fn deferred(coefficients: Result<Vec<Real>>) -> Self {
        coefficients.and_then(Self::from_ascending).unwrap_or_else(Self::failed)
    }

    fn failed(error: Error) -> Self {
        Self::from_parts(vec![(Factor::Failed(error), 1)], Vec::new())
    }

    fn constant(number: impl Number) -> Self {
        Self::from_ascending([number]).unwrap_or_else(Self::failed)
    }

    fn sum(&self, other: &Self) -> Self {
        if !(self.denominators.is_empty() && other.denominators.is_empty()) {
            let above =
                self.numerator() * other.denominator() + other.numerator() * self.denominator();
            return above.over(&self.denominators).over(&other.denominators);
        }
        Self::deferred(self.expanded().and_then(|mut sum| {
            let terms = other.expanded()?;
            sum.resize(sum.len().max(terms.len()), Real::zero());
            sum.iter_mut().zip(terms).for_each(|(total, term)| *total = &*total + term);
            Ok(sum)
        }))
    }

    fn difference(&self, other: &Self) -> Self {
        self.sum(&-other)
    }

    /// The factors stay apart, which makes the roots quicker to find.
    fn product(&self, other: &Self) -> Self {
        if self.degree() + other.degree() > aqir_parse::MAX_DEGREE {
            return Self::failed(super::degree_too_high());
        }
        let mut product = self.clone();
        multiply(&mut product.factors, &other.factors);
        product.scale.extend_from_slice(&other.scale);
        product.over(&other.denominators)
    }
}

fn multiply(product: &mut Powers, factors: &Powers) {
    for (factor, power) in factors {
        let fits = |own: usize| u32::try_from(own + power).is_ok();
        match product.iter_mut().find(|(f, own)| f.is_same(factor) && fits(*own)) {
            Some((_, own)) => *own += power,
            None => product.push((factor.clone(), *power)),
        }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $implementation:ident),*) => {$(
        operators!(@ $operator $method $implementation: Polynomial, &Polynomial);
    )*};
    (@ $operator:ident $method:ident $implementation:ident: $($left:ty),*) => {$(
        impl $operator<&Polynomial> for $left {
            type Output = Polynomial;

            fn $method(self, other: &Polynomial) -> Polynomial {
                Polynomial::$implementation(&self, other)
            }
        }

        impl $operator<Polynomial> for $left {
            type Output = Polynomial;

            fn $method(self, other: Polynomial) -> Polynomial {
                Polynomial::$implementation(&self, &other)
            }
        }

        impl<N: Number> $operator<N> for $left {
            type Output = Polynomial;

            fn $method(self, other: N) -> Polynomial {
                Polynomial::$implementation(&self, &Polynomial::constant(other))
            }
        }
    )*};
}
operators!(Add add sum, Sub sub difference, Mul mul product);

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        -self.clone()
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.scale.push((IBig::NEG_ONE, 1));
        self
    }
}

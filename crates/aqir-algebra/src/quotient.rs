//! Quotients of products.
//!
//! No common factor is looked for. It could vanish only where a divisor does, and such a point is
//! no root. Everywhere else a root has the same multiplicity with the factor as without it.

use std::ops::Neg;

use aqir_core::IBig;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::Number;
use crate::polynomial::Polynomial;
use crate::product::Product;

#[derive(Clone, Debug)]
pub struct Quotient {
    pub(crate) above: Product,
    /// Its constant factor is 1. Most texts have no denominator, and they should not pay for one.
    pub(crate) below: Option<Box<Product>>,
}

impl Quotient {
    fn new(above: Product, below: Product) -> Self {
        Self { above, below: (below.degree() > 0).then(|| below.into()) }
    }

    fn into_parts(self) -> (Product, Product) {
        (self.above, self.below.map_or_else(|| Number::ONE.into(), |below| *below))
    }

    pub fn is_constant(&self) -> bool {
        self.below.is_none() && self.above.degree() == 0
    }

    pub fn is_rational(&self) -> bool {
        self.is_constant() && self.above.scale.as_fraction().is_some()
    }

    /// The value, unless it depends on the variable.
    pub fn into_constant(self) -> Option<Number> {
        self.is_constant().then_some(self.above.scale)
    }

    pub fn into_numerator(self) -> Product {
        self.above
    }

    /// Equal factors of the denominators count once, so the degree of `1/x + 1/x^2 + …` stays low.
    pub fn add(self, other: Self, budget: &mut Budget) -> Result<Self> {
        if self.below.is_none() && other.below.is_none() {
            return self.above.add(other.above, budget).map(Self::from);
        }
        let ((a, b), (c, d)) = (self.into_parts(), other.into_parts());
        let (only_b, only_d) = b.clone().without_shared_factors(d, budget)?;
        let above = a.mul(only_d.clone(), budget)?.add(c.mul(only_b, budget)?, budget)?;
        Ok(Self::new(above, b.mul(only_d, budget)?.merged(budget)?))
    }

    pub fn mul(self, other: Self, budget: &mut Budget) -> Result<Self> {
        let below = match (self.below, other.below) {
            (Some(a), Some(b)) => Some(a.mul(*b, budget)?.into()),
            (a, b) => a.or(b),
        };
        Ok(Self { above: self.above.mul(other.above, budget)?, below })
    }

    /// The caller must exclude the roots of the numerator.
    pub(crate) fn inverse(self, budget: &mut Budget) -> Result<Self> {
        let (mut above, mut below) = self.into_parts();
        below.scale = std::mem::replace(&mut above.scale, Number::ONE).inverse(budget)?;
        Ok(Self::new(below, above))
    }

    /// For an exponent that is not negative.
    pub(crate) fn pow(self, exponent: &IBig, budget: &mut Budget) -> Result<Self> {
        match self.below {
            None => self.above.pow(exponent, budget).map(Self::from),
            Some(below) => {
                Ok(Self::new(self.above.pow(exponent, budget)?, below.pow(exponent, budget)?))
            }
        }
    }

    /// The polynomial `outer` of this.
    pub fn substitute_in(self, outer: &Polynomial, budget: &mut Budget) -> Result<Self> {
        if self.below.is_none() {
            return self.above.substitute_in(outer, budget).map(Self::from);
        }
        let coefficient = |power| outer.coefficient(power).into();
        (0..outer.degree()).rev().try_fold(coefficient(outer.degree()), |sum: Self, power| {
            sum.mul(self.clone(), budget)?.add(coefficient(power), budget)
        })
    }
}

impl<T: Into<Product>> From<T> for Quotient {
    fn from(above: T) -> Self {
        Self { above: above.into(), below: None }
    }
}

impl Neg for Quotient {
    type Output = Self;

    fn neg(self) -> Self {
        Self { above: -self.above, ..self }
    }
}

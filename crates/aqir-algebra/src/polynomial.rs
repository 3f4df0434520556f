//! Expanded polynomials, held sparsely so that a term costs the same at any degree.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use aqir_core::{IBig, UBig};
use aqir_real::Real;
use aqir_words::{product, unsigned_product};
use num_traits::Zero;

use crate::budget::{Budget, checked_degree};
use crate::error::Result;
use crate::fraction::{Fraction, log2, missing_factor, words};
use crate::number::Number;

/// Coefficients by exponent. None is an exact zero.
#[derive(Clone, Debug, Default)]
pub struct Polynomial(pub(crate) BTreeMap<usize, Number>);

impl From<Number> for Polynomial {
    fn from(constant: Number) -> Self {
        Self((!constant.is_zero()).then_some((0, constant)).into_iter().collect())
    }
}

impl Polynomial {
    /// From coefficients with the constant term first.
    pub fn from_coefficients(coefficients: Vec<Number>) -> Result<Self> {
        let terms = coefficients.into_iter().enumerate().filter(|(_, c)| !c.is_zero());
        let polynomial = Self(terms.collect());
        checked_degree(polynomial.degree())?;
        Ok(polynomial)
    }

    /// This polynomial of `inner`.
    pub(crate) fn compose(&self, inner: &Self, budget: &mut Budget) -> Result<Self> {
        checked_degree(self.degree().saturating_mul(inner.degree()))?;
        if inner.0.len() == 1 && inner.0.get(&1).is_some_and(Number::is_one) {
            return Ok(self.clone());
        }
        // Joining neighbours in rounds leaves the work to a few long products, which are fast.
        budget.spend(self.degree())?;
        let constant = |power| Self::from(self.coefficient(power));
        let mut parts: Vec<_> = (0..=self.degree()).map(constant).collect();
        let mut power = inner.clone();
        while parts.len() > 1 {
            let mut halves = std::mem::take(&mut parts).into_iter();
            while let Some(low) = halves.next() {
                let high = halves.next().unwrap_or_default().mul(&power, budget)?;
                parts.push(low.add(high, budget)?);
            }
            if parts.len() > 1 {
                power = power.mul(&power, budget)?;
            }
        }
        Ok(parts.pop().unwrap_or_default())
    }

    pub fn degree(&self) -> usize {
        self.0.last_key_value().map_or(0, |(&degree, _)| degree)
    }

    pub(crate) fn coefficient(&self, power: usize) -> Number {
        self.0.get(&power).cloned().unwrap_or(Number::ZERO)
    }

    pub(crate) fn words(&self) -> usize {
        self.0.values().map(Number::words).sum()
    }

    /// Whether the two are known to be the same.
    pub fn equals(&self, other: &Self, budget: &mut Budget) -> Result<bool> {
        let opposite = Self(other.0.iter().map(|(&power, c)| (power, -c.clone())).collect());
        Ok(self.clone().add(opposite, budget)?.0.is_empty())
    }

    pub fn add_term(&mut self, power: usize, c: Number, budget: &mut Budget) -> Result<()> {
        match self.0.entry(power) {
            _ if c.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(c)),
            Entry::Occupied(mut entry) => {
                let sum = std::mem::replace(entry.get_mut(), Number::ZERO).add(&c, budget)?;
                drop(if sum.is_zero() { entry.remove() } else { entry.insert(sum) });
            }
        }
        Ok(())
    }

    /// Moves the shorter into the longer, so that a long sum takes nearly linear time.
    pub(crate) fn add(self, other: Self, budget: &mut Budget) -> Result<Self> {
        let (mut long, short) =
            if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        for (power, c) in short.0 {
            long.add_term(power, c, budget)?;
        }
        Ok(long)
    }

    pub(crate) fn mul(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let pairs = self.0.len() * other.0.len();
        let length = self.degree() + other.degree() + 1;
        if pairs > 4 * length
            && let Some((p, p_scale)) = self.to_integers(budget)?
            && let Some((q, q_scale)) = other.to_integers(budget)?
        {
            let height = |p: &[IBig]| p.iter().map(log2).fold(0.0, f64::max) as usize;
            let denominator = unsigned_product(&p_scale, &q_scale);
            budget.spend(length * ((height(&p) + height(&q)) / 64 + words(&denominator)))?;
            let fraction = |c| Number::Exact(Fraction::new(c, denominator.clone()));
            let product = aqir_exact::multiply(&p, &q);
            return Self::from_coefficients(product.into_iter().map(fraction).collect());
        }
        budget.afford(pairs)?;
        let mut result = Self::default();
        for (i, a) in &self.0 {
            for (j, b) in &other.0 {
                result.add_term(i + j, a.mul(b, budget)?, budget)?;
            }
        }
        Ok(result)
    }

    /// For an exponent of at least 1.
    pub(crate) fn pow(self, exponent: usize, budget: &mut Budget) -> Result<Self> {
        let mut power: Option<Self> = None;
        for bit in (0..exponent.ilog2()).rev() {
            let last = power.as_ref().unwrap_or(&self);
            let square = last.mul(last, budget)?;
            power =
                Some(if exponent >> bit & 1 == 1 { square.mul(&self, budget)? } else { square });
        }
        Ok(power.unwrap_or(self))
    }

    /// About how many bits each further factor of this adds to the coefficients of a product.
    pub(crate) fn growth(&self) -> f64 {
        let fractions = self.0.values().filter_map(Number::as_fraction);
        fractions.map(Fraction::bits).fold(0.0, f64::max) + (self.0.len() as f64).log2()
    }

    /// The dense coefficients times a common denominator, and that, if all are rational.
    pub(crate) fn to_integers(&self, budget: &mut Budget) -> Result<Option<(Vec<IBig>, UBig)>> {
        if self.0.values().any(|c| c.as_fraction().is_none()) {
            return Ok(None);
        }
        let fractions = || self.0.iter().filter_map(|(&k, c)| Some((k, c.as_fraction()?)));
        let (mut common, own): (_, usize) =
            (UBig::ONE, fractions().map(|(_, c)| words(&c.denominator)).sum());
        let added = |common: &UBig| (self.0.len() * words(common)).saturating_sub(own);
        for (_, c) in fractions().filter(|(_, c)| !c.denominator.is_one()) {
            let missing = missing_factor(&common, &c.denominator, budget)?;
            if !missing.is_one() {
                common = unsigned_product(&common, &missing);
                budget.afford(added(&common))?;
            }
        }
        budget.spend(added(&common) + 3 * (self.degree() + 1 - self.0.len().max(1)))?;
        let mut dense = vec![IBig::ZERO; self.degree() + 1];
        for (power, c) in fractions() {
            dense[power] = product(&c.numerator, (&common / &c.denominator).as_ibig());
        }
        Ok(Some((dense, common)))
    }

    /// The dense coefficients.
    pub fn to_reals(&self, budget: &mut Budget) -> Result<Vec<Real>> {
        budget.spend(self.degree())?;
        let mut dense = vec![Real::zero(); self.degree() + 1];
        for (&power, c) in &self.0 {
            dense[power] = c.to_real(budget)?;
        }
        Ok(dense)
    }
}

//! Products of powers, which are expanded only when a sum needs it.

use std::collections::VecDeque;
use std::ops::Neg;

use aqir_core::IBig;

use crate::budget::{Budget, MAX_DEGREE, checked_degree};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::polynomial::Polynomial;

/// `scale · x^shift · Π factor^power`. Each factor has two terms or more.
#[derive(Clone, Debug)]
pub struct Product {
    pub(crate) scale: Number,
    shift: usize,
    pub(crate) factors: Vec<(Polynomial, usize)>,
    degree: usize,
}

impl Product {
    pub const VARIABLE: Self = Self::term(Number::ONE, 1);

    const fn term(scale: Number, shift: usize) -> Self {
        Self { scale, shift, factors: Vec::new(), degree: shift }
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn is_plain_zero(&self) -> bool {
        self.factors.is_empty() && self.scale.is_zero()
    }

    pub fn add(self, other: Self, budget: &mut Budget) -> Result<Self> {
        if self.is_plain_zero() || other.is_plain_zero() {
            return Ok(if self.is_plain_zero() { other } else { self });
        }
        let mut sum = self.expand(budget)?;
        if other.factors.is_empty() {
            sum.add_term(other.shift, other.scale, budget)?;
            return Ok(sum.into());
        }
        Ok(sum.add(other.expand(budget)?, budget)?.into())
    }

    pub fn mul(mut self, mut other: Self, budget: &mut Budget) -> Result<Self> {
        self.degree = checked_degree(self.degree + other.degree)?;
        self.shift += other.shift;
        if self.scale.is_one() {
            self.scale = other.scale;
        } else if !other.scale.is_one() {
            self.scale = self.scale.mul(&other.scale, budget)?;
        }
        budget.spend(other.factors.len() / 16)?;
        self.factors.append(&mut other.factors);
        Ok(self)
    }

    /// For an exponent that is not negative.
    pub(crate) fn pow(mut self, exponent: &IBig, budget: &mut Budget) -> Result<Self> {
        let count = usize::try_from(exponent).map_err(|_| Error::Degree(MAX_DEGREE))?;
        if count == 0 {
            return Ok(self.vanished(budget)?.add(&Number::ONE, budget)?.into());
        }
        self.degree = checked_degree(self.degree.saturating_mul(count))?;
        self.shift *= count;
        budget.spend(self.factors.len() / 16)?;
        self.factors.iter_mut().for_each(|(_, power)| *power *= count);
        if !self.scale.is_one() {
            self.scale = self.scale.pow(&exponent.clone().into(), budget)?;
        }
        Ok(self)
    }

    /// The polynomial `outer` of this.
    pub(crate) fn substitute_in(self, outer: &Polynomial, budget: &mut Budget) -> Result<Self> {
        if outer.degree() == 0 {
            // An argument that may be undefined must not vanish.
            return self.pow(&IBig::ZERO, budget)?.mul(outer.clone().into(), budget);
        }
        Ok(outer.compose(&self.expand(budget)?, budget)?.into())
    }

    /// Zero times every coefficient: zero, unless one of them may be undefined.
    fn vanished(&self, budget: &mut Budget) -> Result<Number> {
        let coefficients = self.factors.iter().flat_map(|(factor, _)| factor.0.values());
        let mut reals = coefficients.chain([&self.scale]).filter(|c| c.as_fraction().is_none());
        reals.try_fold(Number::ZERO, |sum, c| sum.add(&c.mul(&Number::ZERO, budget)?, budget))
    }

    /// About the words in the expanded product.
    fn expanded_words(&self) -> usize {
        let (mut choices, mut bits) = (1.0, 0.0);
        for (factor, power) in &self.factors {
            // The power has at most as many terms as there are multisets of the factor's terms.
            let (others, power) = (factor.0.len() - 1, *power);
            let (few, many) = (others.min(power).min(64), others.max(power) as f64);
            choices *= (1..=few).map(|k| 1.0 + many / k as f64).product::<f64>();
            bits += factor.growth() * power as f64;
        }
        (choices.min(self.degree as f64 + 1.0) * bits / 64.0) as usize
    }

    pub fn expand(self, budget: &mut Budget) -> Result<Polynomial> {
        let mut term = Polynomial::default();
        if self.scale.is_zero() {
            term.add_term(0, self.vanished(budget)?, budget)?;
            return Ok(term);
        }
        if !matches!(self.factors[..], [] | [(_, 1)]) {
            // The steps on the way cost about as much again.
            budget.afford(self.expanded_words().saturating_mul(2))?;
        }
        let powers = self.factors.into_iter().map(|(factor, power)| factor.pow(power, budget));
        let mut queue = powers.collect::<Result<VecDeque<_>>>()?;
        if queue.is_empty() || !self.scale.is_one() {
            term.add_term(self.shift, self.scale, budget)?;
            queue.push_back(term);
        } else if self.shift > 0 {
            // A sum of negative powers comes here once for each term, and moving beats multiplying.
            let terms = std::mem::take(&mut queue[0].0);
            budget.spend(terms.len() / 16)?;
            queue[0].0 = terms.into_iter().map(|(power, c)| (power + self.shift, c)).collect();
        }
        // Taking turns keeps the sizes balanced.
        loop {
            let first = queue.pop_front().unwrap_or_default();
            let Some(second) = queue.pop_front() else { return Ok(first) };
            queue.push_back(first.mul(&second, budget)?);
        }
    }

    /// The factors with their powers, a power of the variable among them.
    pub(crate) fn into_powers(self) -> impl Iterator<Item = (Polynomial, usize)> {
        let variable = || (Polynomial([(1, Number::ONE)].into()), self.shift);
        (self.shift > 0).then(variable).into_iter().chain(self.factors)
    }

    /// The same product, with equal factors joined.
    pub(crate) fn merged(mut self, budget: &mut Budget) -> Result<Self> {
        for (factor, power) in std::mem::take(&mut self.factors) {
            match self.power_of(&factor, budget)? {
                Some(own) => *own += power,
                None => self.factors.push((factor, power)),
            }
        }
        Ok(self)
    }

    fn power_of(&mut self, factor: &Polynomial, budget: &mut Budget) -> Result<Option<&mut usize>> {
        for (own, power) in &mut self.factors {
            budget.spend(own.words().min(factor.words()))?;
            if own.0.keys().eq(factor.0.keys()) && own.equals(factor, budget)? {
                return Ok(Some(power));
            }
        }
        Ok(None)
    }

    /// Both products, divided by the powers that they are seen to share.
    pub(crate) fn without_shared_factors(
        self,
        mut other: Self,
        budget: &mut Budget,
    ) -> Result<(Self, Self)> {
        let mut own = self.merged(budget)?;
        let mut shared_degree = own.shift.min(other.shift);
        (own.shift, other.shift) = (own.shift - shared_degree, other.shift - shared_degree);
        for (factor, power) in &mut other.factors {
            if let Some(own_power) = own.power_of(factor, budget)? {
                let shared = (*power).min(*own_power);
                (*power, *own_power) = (*power - shared, *own_power - shared);
                shared_degree += shared * factor.degree();
            }
        }
        for product in [&mut own, &mut other] {
            product.factors.retain(|(_, power)| *power > 0);
            product.degree -= shared_degree;
        }
        Ok((own, other))
    }
}

impl From<Number> for Product {
    fn from(scale: Number) -> Self {
        Self::term(scale, 0)
    }
}

impl From<Polynomial> for Product {
    fn from(mut polynomial: Polynomial) -> Self {
        if polynomial.0.len() < 2 {
            let (shift, scale) = polynomial.0.pop_first().unwrap_or((0, Number::ZERO));
            return Self::term(scale, shift);
        }
        let degree = polynomial.degree();
        Self { scale: Number::ONE, shift: 0, factors: vec![(polynomial, 1)], degree }
    }
}

impl Neg for Product {
    type Output = Self;

    fn neg(self) -> Self {
        Self { scale: -self.scale, ..self }
    }
}

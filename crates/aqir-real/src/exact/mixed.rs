//! Algebraic zeros inside a constant that is not algebraic, or whose field is too large.

#![allow(clippy::mutable_key_type, reason = "a constant's cache is no part of its hash")]

use std::collections::{BTreeMap, HashMap, HashSet};

use aqir_core::{Bits, Error, Limits};
use num_traits::{One, Zero};

use super::sign::Verdict;
use crate::enclosure::{STALL_PRECISION, within};
use crate::expression::{Form, Operator, Real};

/// The most terms that multiplying out a constant may produce on the way.
const MAX_TERMS: usize = 1 << 15;

/// The exponent of each transcendental part, by its number.
type Monomial = BTreeMap<usize, i64>;

/// A polynomial in transcendental parts and their reciprocals, with algebraic coefficients.
type Expansion = BTreeMap<Monomial, Real>;

fn add_term(sum: &mut Expansion, monomial: Monomial, coefficient: &Real) {
    let total = sum.entry(monomial).or_insert_with(Real::zero);
    *total = &*total + coefficient;
}

/// Multiplies out, with each part that is no sum, product or integer power as an unknown.
struct Expander<'a> {
    expansions: HashMap<&'a Real, Expansion>,
    /// How many more terms may be made.
    budget: usize,
}

impl<'a> Expander<'a> {
    /// The unknowns are numbered alike in all results.
    fn expand(numbers: &'a [Real]) -> Option<Vec<Expansion>> {
        let mut expander = Self { expansions: HashMap::new(), budget: MAX_TERMS };
        for number in numbers {
            let known = &expander.expansions;
            let is_leaf = |node: &Real| node.is_algebraic() || known.contains_key(node);
            let parts = |node: &'a Real| if is_leaf(node) { &[] } else { node.form().operands() };
            for node in number.in_post_order(parts) {
                if !expander.expansions.contains_key(node) {
                    let expansion = expander.expand_node(node, expander.expansions.len())?;
                    expander.budget = expander.budget.checked_sub(expansion.len())?;
                    expander.expansions.insert(node, expansion);
                }
            }
        }
        Some(numbers.iter().map(|number| expander.expansions[number].clone()).collect())
    }

    fn expand_node(&mut self, node: &Real, place: usize) -> Option<Expansion> {
        if node.is_algebraic() {
            return Some([(Monomial::new(), node.clone())].into());
        }
        let operands: Vec<Expansion> =
            node.form().operands().iter().map(|part| self.expansions[part].clone()).collect();
        let exponent = Some(node.as_power().1).filter(|exponent| exponent.is_int());
        match (node.form(), exponent.and_then(|n| i16::try_from(n.numerator()).ok())) {
            (Form::Binary(Operator::Add, _), _) => {
                let mut sum = operands[0].clone();
                operands[1].iter().for_each(|(key, term)| add_term(&mut sum, key.clone(), term));
                Some(sum)
            }
            (Form::Binary(Operator::Multiply, _), _) => self.product(&operands[0], &operands[1]),
            (Form::Binary(Operator::Power, _), Some(n)) if n != 1 && operands[0].len() == 1 => {
                let (monomial, coefficient) = operands[0].first_key_value()?;
                let raise = |(&part, own): (&usize, &i64)| Some((part, own.checked_mul(n.into())?));
                let monomial = monomial.iter().map(raise).collect::<Option<_>>()?;
                Some([(monomial, coefficient.powi(n.into()))].into())
            }
            (Form::Binary(Operator::Power, _), Some(n @ 2..)) => {
                (1..n).try_fold(operands[0].clone(), |power, _| self.product(&power, &operands[0]))
            }
            _ => Some([([(place, 1)].into(), Real::one())].into()),
        }
    }

    fn product(&mut self, a: &Expansion, b: &Expansion) -> Option<Expansion> {
        let mut product = Expansion::new();
        for ((left, x), (right, y)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
            self.budget = self.budget.checked_sub(1 + left.len())?;
            let mut monomial = left.clone();
            for (&part, &exponent) in right {
                let total = monomial.entry(part).or_default();
                *total = total.checked_add(exponent)?;
            }
            monomial.retain(|_, exponent| *exponent != 0);
            add_term(&mut product, monomial, &(x * y));
        }
        Some(product)
    }
}

/// What multiplies one of the transcendental monomials of the last number, in each of the numbers.
pub(crate) fn algebraic_component(numbers: &[Real]) -> Option<Vec<Real>> {
    let expansions = Expander::expand(numbers)?;
    let (monomial, _) = expansions.last()?.iter().find(|(_, factor)| !factor.is_zero())?;
    let factor =
        |expansion: &Expansion| expansion.get(monomial).cloned().unwrap_or_else(Real::zero);
    Some(expansions.iter().map(factor).collect())
}

impl Real {
    /// Whether a number that has a value is zero because algebraic parts of it are, as in
    /// `exp(√2·√3 - √6) - 1` and `π·√2·√3 - π·√6`.
    pub(super) fn vanishes_by_parts(&self, limits: &Limits) -> Result<bool, Error> {
        if let Some(precision) = self.settle_zero_parts(limits)?
            && self.estimate(within(precision, limits), limits)?.ball.abs_upper().is_zero()
        {
            return Ok(true);
        }
        let Some(expansions) =
            Expander::expand(std::slice::from_ref(self)).filter(|_| !self.is_algebraic())
        else {
            return Ok(false);
        };
        for coefficient in expansions[0].values() {
            if !coefficient.vanishes_as_whole(limits)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn vanishes_as_whole(&self, limits: &Limits) -> Result<bool, Error> {
        Ok(matches!(self.verdict_on_whole(limits)?, Verdict::Sign(sign) if sign.is_eq()))
    }

    /// Remembers which algebraic sums in the number are zero, and forgets the enclosures that were
    /// built on them. If there are any, it returns a precision that replaces all those enclosures.
    fn settle_zero_parts(&self, limits: &Limits) -> Result<Option<Bits>, Error> {
        let is_sum = |node: &Self| matches!(node.form(), Form::Binary(Operator::Add, _));
        let (mut zeros, mut affected) = (HashSet::new(), HashSet::new());
        let mut precision = STALL_PRECISION;
        // Equal parts need only one proof, but each copy has a cache of its own.
        for node in self.in_post_order_by(Self::address, |node| node.form().operands()) {
            let operands = node.form().operands();
            // The partial sums of a long sum are not worth a test each.
            for part in operands.iter().filter(|part| !is_sum(node) && is_sum(part)) {
                if part.is_algebraic()
                    && (zeros.contains(part) || part.vanishes_as_whole(limits)?)
                {
                    part.remember_zero();
                    zeros.insert(part);
                    affected.insert(part.address());
                }
            }
            if operands.iter().any(|part| affected.contains(&part.address())) {
                affected.insert(node.address());
                precision = precision.max(node.forget().unwrap_or(0));
            }
        }
        Ok((!zeros.is_empty()).then_some(precision))
    }
}

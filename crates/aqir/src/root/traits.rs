//! A root as a number among others: conversion, negation and comparison operators.

use std::cmp::Ordering;
use std::ops::Neg;

use aqir_core::Bracket;

use super::place::Source;
use super::{Definition, Isolated, Place, Root};
use crate::number::{Convert, Value};
use crate::{Number, Real};

/// The root as a constant, exactly. It can then be a coefficient.
///
/// ```
/// use aqir::{Polynomial, Real};
///
/// let a = Real::from(&"x^5 - x - 1".parse::<Polynomial>()?.roots()?[0]);
/// assert_eq!(a.to_string(), "root(t^5 - t - 1, 1)");
/// let square = Polynomial::from_ascending([&a * &a, -2 * &a, Real::from(1)])?;
/// assert_eq!(square.roots()?[0].multiplicity(), 2);
/// # Ok::<(), aqir::Error>(())
/// ```
impl From<&Root> for Real {
    fn from(root: &Root) -> Self {
        let place = root.place().clone();
        place.to_real()
    }
}

impl From<Root> for Real {
    fn from(root: Root) -> Self {
        Self::from(&root)
    }
}

impl Convert for Root {
    fn to_value(&self) -> Value {
        Real::from(self).to_value()
    }

    fn as_root(&self) -> Option<&dyn std::any::Any> {
        Some(self)
    }
}

/// The root of `f(-x)`, with the same multiplicity and options.
///
/// # Panics
///
/// Only if an oracle of [`Real::from_fn`] among the coefficients contradicts itself.
impl Neg for &Root {
    type Output = Root;

    fn neg(self) -> Root {
        let place = self.place().clone();
        let place = match place {
            Place::Exact(value) => Place::Exact(-value),
            Place::Isolated(Isolated { definition, bracket, is_irrational }) => {
                let equation =
                    definition.equation.reflected().expect("the coefficients were read before");
                let (low, high) = (-bracket.high(), -bracket.low());
                let bracket = Bracket::new(low, high, bracket.low_sign().reverse());
                let negated = |s: &Source| Source { root: s.root.clone(), map: s.map.negated() };
                let source = definition.source.as_ref().map(negated);
                Place::Isolated(Isolated {
                    definition: Definition::with_source(equation, source),
                    bracket,
                    is_irrational,
                })
            }
        };
        Root::new(place, self.multiplicity, self.options.clone())
    }
}

impl Neg for Root {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// Whether the values are proved equal. Multiplicities play no part.
///
/// `==` has no way to say "undecided", so `!=` is also true of two numbers that can be proved neither
/// equal nor unequal. [`Root::compare_to`] and `partial_cmp` tell the two cases apart.
impl<N: Number> PartialEq<N> for Root {
    fn eq(&self, other: &N) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

/// As [`Root::compare_to`], with `None` for an error, such as a tie that stays undecided. `<` would
/// turn that into `false`, so the limits of the root's [`Options`](crate::Options) do not stop this.
impl<N: Number> PartialOrd<N> for Root {
    fn partial_cmp(&self, other: &N) -> Option<Ordering> {
        match self.compare_to(other) {
            Err(error) if error.is_limit() && self.options.has_limits() => {
                self.clone().with_options(&self.options.without_limits()).compare_to(other).ok()
            }
            outcome => outcome.ok(),
        }
    }
}

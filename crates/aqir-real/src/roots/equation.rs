//! A polynomial as the solver sees it, together with its exact coefficients.

use std::ops::Neg;
use std::sync::Arc;

use aqir_core::{Ball, Bits, Error, IBig, Limits, Oracle, Polynomial, RBig, UBig};
use aqir_exact::Watch;
use aqir_words::with_default_floats;
use dashu_base::{BitTest, Gcd};
use num_traits::Zero;

use crate::enclosure::{FIRST_PRECISION, MAX_EXTRA_BITS, lifted, within};
use crate::expression::{Equation, Real};

/// The most bits in all coefficients together, once their denominators are cleared: 1 GiB.
const MAX_CLEARED_BITS: usize = 1 << 33;

struct Reals {
    values: Arc<[Real]>,
    is_algebraic: bool,
}

impl Oracle for Reals {
    fn degree(&self) -> usize {
        self.values.len() - 1
    }

    fn approximate(&self, power: usize, bits: Bits, limits: &Limits) -> Result<Ball, Error> {
        if !self.is_algebraic {
            return self.values[power].enclose(bits, limits);
        }
        // The solver's limit on precision was chosen for its own search, not for a coefficient.
        let most = bits.clamp(0, limits.max_bits().unwrap_or(Limits::DEFAULT_MAX_BITS));
        self.values[power].enclose(bits, &limits.clone().with_max_bits(2 * most + MAX_EXTRA_BITS))
    }
}

/// The fractions times their least common denominator, and that. `None` if they would take 1 GiB.
pub fn clear_denominators(values: &[&RBig]) -> Option<(Vec<IBig>, UBig)> {
    cleared_within(values, &Limits::default()).ok()?
}

/// As [`clear_denominators`]. Each gcd takes quadratic time, so the limits are checked between them.
pub(super) fn cleared_within(
    values: &[&RBig],
    limits: &Limits,
) -> Result<Option<(Vec<IBig>, UBig)>, Error> {
    let mut common = UBig::ONE;
    for denominator in values.iter().map(|value| value.denominator()).filter(|d| !d.is_one()) {
        Watch::check(limits)?;
        common *= denominator / denominator.gcd(&common);
        if common.bit_len().saturating_mul(values.len()) > MAX_CLEARED_BITS {
            return Ok(None);
        }
    }
    let mut cleared = Vec::with_capacity(values.len());
    for value in values {
        Watch::check(limits)?;
        cleared.push(value.numerator() * (&common / value.denominator()));
    }
    Ok(Some((cleared, common)))
}

/// The value at `x` of the polynomial with these coefficients, constant term first.
pub fn value_at(coefficients: &[Real], x: &Real) -> Real {
    let (mut sum, mut reached) = (Real::zero(), coefficients.len());
    for (power, coefficient) in coefficients.iter().enumerate().rev() {
        if !coefficient.is_zero() || power == 0 {
            let carried = if sum.is_zero() { sum } else { sum * x.powi((reached - power) as i64) };
            sum = carried + coefficient;
            reached = power;
        }
    }
    sum
}

impl From<Polynomial> for Equation {
    /// For a polynomial that was made from integers.
    fn from(polynomial: Polynomial) -> Self {
        Self { polynomial, reals: None, is_algebraic: true }
    }
}

impl Equation {
    /// From coefficients with the constant term first. `None` for the zero polynomial.
    ///
    /// Hidden zeros are looked for only at both ends, where they change the degree or make 0 a root.
    pub fn new(coefficients: &[Real], limits: &Limits) -> Result<Option<Self>, Error> {
        let mut values = coefficients.to_vec();
        for value in values.iter().filter(|value| value.as_rational().is_none()) {
            // This settles their divisors and radicands, under the caller's own limits.
            value.estimate(within(FIRST_PRECISION, limits), limits)?;
        }
        while values.last().map_or(Ok(false), |lead| lead.vanishes(limits))? {
            values.pop();
        }
        let mut are_ends_decided = true;
        for value in &mut values {
            match value.vanishes(limits) {
                Ok(true) => *value = Real::zero(),
                Ok(false) => break,
                Err(Error::Undecided { .. }) => {
                    are_ends_decided = false;
                    break;
                }
                Err(error) => return Err(error),
            }
        }
        let is_algebraic = are_ends_decided && values.iter().all(Real::is_algebraic);
        Self::from_settled(values.into(), is_algebraic, limits)
    }

    fn from_settled(
        values: Arc<[Real]>,
        is_algebraic: bool,
        limits: &Limits,
    ) -> Result<Option<Self>, Error> {
        if values.is_empty() {
            return Ok(None);
        }
        let oracle = Reals { values: values.clone(), is_algebraic };
        let polynomial = Polynomial::from_oracle(oracle, &lifted(limits, is_algebraic))?;
        Ok(polynomial.map(|polynomial| {
            let reals = Some(values[..=polynomial.degree()].into());
            Self { polynomial, reals, is_algebraic }
        }))
    }

    /// Whether both are clones of one value, or have the same expressions as real coefficients.
    pub fn is_same(&self, other: &Self) -> bool {
        self.polynomial.is_same(&other.polynomial)
            || self.reals.is_some() && self.reals == other.reals
    }

    /// Its value at `x`.
    pub fn at(&self, x: &Real) -> Real {
        value_at(&self.coefficients(), x)
    }

    /// The precision at which a question that may have no answer is given up, if there can be one.
    pub fn decision_bits(&self, limits: &Limits) -> Option<Bits> {
        let is_limited = !self.is_algebraic || limits.max_bits().is_some();
        self.polynomial.decision_bits(limits).filter(|_| is_limited)
    }

    /// The factor that the solver returned for it, which for real coefficients lacks only a power of x.
    pub(super) fn with_factor(&self, polynomial: Polynomial) -> Self {
        let zeros = self.polynomial.degree() - polynomial.degree();
        let shortened = |reals: &Arc<[Real]>| match zeros {
            0 => reals.clone(),
            _ => reals[zeros..].into(),
        };
        let reals = self.reals.as_ref().map(shortened);
        Self { polynomial, reals, is_algebraic: self.is_algebraic }
    }

    /// The polynomial `f(-x)`.
    pub fn reflected(&self) -> Result<Self, Error> {
        fn flipped<T: Neg<Output = T>>((power, value): (usize, T)) -> T {
            if power % 2 == 1 { -value } else { value }
        }
        let reflected = match self.polynomial.to_integers() {
            Some(integers) => {
                Polynomial::from_integers(integers.into_iter().enumerate().map(flipped))
                    .map(Self::from)
            }
            None => {
                let values = self.coefficients().iter().cloned().enumerate().map(flipped).collect();
                // The leading coefficient is known not to be zero, so its search needs no limit.
                let limits = Limits::default().with_max_bits(Limits::DEFAULT_MAX_BITS);
                with_default_floats(|| Self::from_settled(values, self.is_algebraic, &limits))?
            }
        };
        reflected.ok_or_else(|| Error::Invalid("an oracle's answers contradict each other".into()))
    }

    /// `None` for a constant. Its constant term may be a hidden zero, which [`solve`](Self::solve)
    /// does not expect.
    pub(super) fn derivative(&self, limits: &Limits) -> Result<Option<Self>, Error> {
        let coefficients = self.coefficients();
        let values = coefficients.iter().enumerate().skip(1).map(|(power, value)| value * power);
        Self::from_settled(values.collect(), self.is_algebraic, limits)
    }
}

//! Polynomials whose coefficients can be had to any precision.

mod bounds;
mod coefficients;

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use dashu_int::IBig;

use bounds::newton_polygon;
pub(crate) use bounds::{one_term_dominates, positive_root_bounds, root_bound};
pub use coefficients::{Coefficients, Term};

use crate::error::Error;
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, Magnitude};

/// The source of a polynomial's coefficients: "give me this one to `bits` bits".
pub trait Oracle: Send + Sync + 'static {
    /// The highest power that has a coefficient.
    fn degree(&self) -> usize;

    /// A ball that holds the coefficient of `x^power`, with a radius of at most `2^-bits`.
    /// `bits` may be negative. Only a radius of zero tells that a coefficient is exactly zero.
    ///
    /// # Errors
    ///
    /// If the coefficient has no value, or a limit is reached.
    fn approximate(&self, power: usize, bits: Bits, limits: &Limits) -> Result<Ball, Error>;
}

/// The significant bits to which an oracle's coefficients are read at first.
const BASE_BITS: Bits = 128;

/// A coefficient that still holds zero at this precision is left that way. More is asked of it as
/// the working precision grows.
const SMALL_BITS: Bits = 4096;

struct Approximated {
    oracle: Arc<dyn Oracle>,
    /// For each term, its power in the oracle and whether it is negated.
    origins: Vec<(usize, bool)>,
    finest: Mutex<(Bits, Arc<Coefficients>)>,
}

/// A polynomial with a leading coefficient that is known not to be zero. Clones share its data.
#[derive(Clone)]
pub struct Polynomial {
    base: Arc<Coefficients>,
    /// `None` for integers, whose `base` serves every precision.
    approximated: Option<Arc<Approximated>>,
}

fn ask(oracle: &dyn Oracle, power: usize, bits: Bits, limits: &Limits) -> Result<Ball, Error> {
    limits.check()?;
    let value = oracle.approximate(power, bits, limits)?;
    if value.radius > Magnitude::power_of_two(-bits) {
        let fault =
            format!("asked for {bits} bits of the coefficient of x^{power}, the oracle gave fewer");
        return Err(Error::Invalid(fault));
    }
    Ok(value)
}

fn require_overlap(earlier: &Ball, later: &Ball, power: usize) -> Result<(), Error> {
    if (later - earlier).abs_lower().is_zero() {
        return Ok(());
    }
    let fault =
        format!("the oracle's answers for the coefficient of x^{power} contradict each other");
    Err(Error::Invalid(fault))
}

/// A coefficient to `BASE_BITS` significant bits, unless it holds zero at `most` bits. Unless it
/// `is_outer`, the leading one or the constant term, `most` bits do however small it is.
fn ask_relative(
    oracle: &dyn Oracle,
    power: usize,
    (most, is_outer): (Bits, bool),
    limits: &Limits,
) -> Result<Ball, Error> {
    let (mut bits, mut earlier) = (BASE_BITS + 16, None);
    loop {
        let value = ask(oracle, power, bits, limits)?;
        // An answer with a sign fixes the size, so this loop ends unless the oracle contradicts it.
        earlier.iter().try_for_each(|earlier| require_overlap(earlier, &value, power))?;
        let is_negligible = !is_outer && value.radius <= Magnitude::power_of_two(-most);
        if value.radius.is_zero() || value.accuracy() >= BASE_BITS || is_negligible {
            return Ok(value);
        } else if value.accuracy() > 1 {
            bits = bits.max(-value.radius.ceil_log2()) + BASE_BITS + 4 - value.accuracy();
            earlier = Some(value);
        } else if bits >= most {
            return Ok(value);
        } else {
            bits = most.min(4 * bits);
        }
    }
}

impl Polynomial {
    /// From integers, constant term first. `None` for the zero polynomial.
    pub fn from_integers(values: impl IntoIterator<Item = IBig>) -> Option<Self> {
        Self::from_integer_terms(values.into_iter().enumerate().filter(|(_, a)| !a.is_zero()))
    }

    /// From ascending powers and their coefficients. `None` for the zero polynomial.
    #[doc(hidden)]
    pub fn from_integer_terms(terms: impl Iterator<Item = (usize, IBig)>) -> Option<Self> {
        let base =
            Coefficients::from_terms(terms.map(|(power, a)| (power, Dyadic::from(a).into())));
        (!base.terms().is_empty()).then(|| Self { base: Arc::new(base), approximated: None })
    }

    /// From an oracle. `None` for the zero polynomial.
    ///
    /// # Errors
    ///
    /// [`Error::Undecided`] if the leading coefficient may be zero, and those of the oracle.
    pub fn from_oracle(oracle: impl Oracle, limits: &Limits) -> Result<Option<Self>, Error> {
        aqir_words::with_default_floats(|| Self::read_oracle(oracle, limits))
    }

    fn read_oracle(oracle: impl Oracle, limits: &Limits) -> Result<Option<Self>, Error> {
        let limit = limits.max_bits().unwrap_or(1 << 17);
        let mut values = Vec::new();
        for power in (0..=oracle.degree()).rev() {
            let leads = values.is_empty();
            let small =
                |(_, lead): &(usize, Ball)| SMALL_BITS.min(limit) + (-lead.mid.top()).max(0);
            let most = values.first().map_or(limit, small);
            let value = ask_relative(&oracle, power, (most, leads || power == 0), limits)?;
            if value.abs_upper().is_zero() {
                continue;
            }
            if leads && value.accuracy() <= 1 {
                let question =
                    format!("whether the leading coefficient, of degree {power}, is zero");
                return Err(Error::Undecided { question, limit });
            }
            values.push((power, value));
        }
        let origins = values.iter().rev().map(|(power, _)| (*power, false)).collect();
        let base = Coefficients::from_terms(values.into_iter().rev());
        Ok((!base.terms().is_empty()).then(|| Self::approximated(base, Arc::new(oracle), origins)))
    }

    fn approximated(
        base: Coefficients,
        oracle: Arc<dyn Oracle>,
        origins: Vec<(usize, bool)>,
    ) -> Self {
        let base = Arc::new(base);
        let finest = Mutex::new((0, base.clone()));
        Self { base, approximated: Some(Arc::new(Approximated { oracle, origins, finest })) }
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.base.degree()
    }

    /// The greatest `k` such that this is a polynomial in `x^k`; 1 for a constant.
    #[doc(hidden)]
    pub fn stride(&self) -> usize {
        self.base.stride()
    }

    /// The terms, if the coefficients were given as integers. Each midpoint has the exponent 0.
    pub fn integer_terms(&self) -> Option<&[Term]> {
        self.approximated.is_none().then(|| self.base.terms())
    }

    /// All coefficients, constant term first, if they were given as integers.
    pub fn to_integers(&self) -> Option<Vec<IBig>> {
        let mut values = vec![IBig::ZERO; self.degree() + 1];
        for term in self.integer_terms()? {
            values[term.power] = term.value.mid.mantissa().clone();
        }
        Some(values)
    }

    /// The coefficients at the precision that they were first read at.
    pub(crate) fn base(&self) -> &Coefficients {
        &self.base
    }

    /// The coefficients, each with a radius of at most `2^-bits` times the Newton polygon of their
    /// first known sizes. That moves no value by more than `2^-bits` times its largest term, and
    /// spares the digits of a coefficient that is too small ever to matter. One that was tiny
    /// or held zero at first may keep that enclosure up to 64 bits.
    pub(crate) fn coefficients(
        &self,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Arc<Coefficients>, Error> {
        let Some(source) = self.approximated.as_ref().filter(|_| bits > BASE_BITS / 2) else {
            return Ok(self.base.clone());
        };
        // No lock is held while the oracle works, since a waiting thread would miss its deadline.
        let lock = || source.finest.lock().unwrap_or_else(PoisonError::into_inner);
        let mut finest = lock().clone();
        if finest.0 < bits {
            // The surplus serves the next root, which asks for about as much.
            let bits = bits + bits / 16 + 64;
            let inexact = self.base.terms().iter().filter(|term| !term.value.radius.is_zero());
            Limits::allow_storage(inexact.count(), bits)?;
            let mut values = Vec::with_capacity(source.origins.len());
            let terms = self.base.terms().iter().zip(newton_polygon(self.base.terms()));
            for ((term, height), &(power, negated)) in terms.zip(&source.origins) {
                let places = bits + 1 - height;
                let value = if term.value.radius <= Magnitude::power_of_two(-places) {
                    term.value.clone()
                } else {
                    let value = ask(&*source.oracle, power, places, limits)?;
                    if negated { -value } else { value }
                };
                require_overlap(&term.value, &value, power)?;
                values.push((term.power, value));
            }
            finest = (bits, Arc::new(Coefficients::from_terms(values.into_iter())));
            let mut shared = lock();
            if shared.0 < bits {
                *shared = finest.clone();
            }
        }
        Ok(finest.1)
    }

    /// The precision at which a question that may have no answer is given up: about a second's
    /// work. For integers every question has an answer, and there is none.
    #[doc(hidden)]
    pub fn decision_bits(&self, limits: &Limits) -> Option<Bits> {
        let degree = self.degree().max(1) as Bits;
        let default = ((1 << 20) / degree).min(1 << 17).max(4096 + 4 * degree);
        self.approximated.as_ref().map(|_| limits.max_bits().unwrap_or(default))
    }

    /// The polynomial in which each term has moved to the power, and maybe changed the sign, that
    /// `change` gives for its own power. The order must stay the same.
    pub(crate) fn map_terms(&self, change: impl Fn(usize) -> (usize, bool)) -> Self {
        let terms = self.base.terms();
        let base = Coefficients::from_terms(terms.iter().map(|term| {
            let (power, negate) = change(term.power);
            (power, if negate { -term.value.clone() } else { term.value.clone() })
        }));
        let Some(source) = &self.approximated else {
            return Self { base: Arc::new(base), approximated: None };
        };
        let origins = terms.iter().zip(&source.origins);
        let origins =
            origins.map(|(term, &(power, negated))| (power, negated != change(term.power).1));
        Self::approximated(base, source.oracle.clone(), origins.collect())
    }

    /// Whether both are clones of one value.
    #[doc(hidden)]
    pub fn is_same(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }

    /// A number that its clones share, and that no other polynomial has while one of them lives.
    #[doc(hidden)]
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.base).addr()
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_map()
            .entries(self.base.terms().iter().map(|term| (term.power, &term.value)))
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `x² + 2^-1000000000·x + 3`, always to 20 significant bits at least. It notes the most bits asked for.
    struct Tiny(Arc<Mutex<Bits>>);

    impl Oracle for Tiny {
        fn degree(&self) -> usize {
            2
        }

        fn approximate(&self, power: usize, bits: Bits, _: &Limits) -> Result<Ball, Error> {
            let mut most = self.0.lock().unwrap();
            *most = bits.max(*most);
            let mid = [3.into(), Dyadic::power_of_two(-1_000_000_000), Dyadic::ONE][power].clone();
            Ok(Ball::new(
                mid.clone(),
                Magnitude::power_of_two(-bits).min(mid.abs_upper().scale(-20)),
            ))
        }
    }

    /// Each answer is a thousand times its radius, so it is the smaller the more is asked.
    struct Shrinking;

    impl Oracle for Shrinking {
        fn degree(&self) -> usize {
            1
        }

        fn approximate(&self, _: usize, bits: Bits, _: &Limits) -> Result<Ball, Error> {
            Ok(Ball::new(Dyadic::power_of_two(10 - bits), Magnitude::power_of_two(-bits)))
        }
    }

    #[test]
    fn an_oracle_that_never_settles_on_a_size_is_refused() {
        let error = Polynomial::from_oracle(Shrinking, &Limits::default()).unwrap_err();
        assert!(error.to_string().contains("contradict"));
    }

    #[test]
    fn a_coefficient_that_is_too_small_to_matter_is_not_asked_for_its_digits() {
        let (most, limits) = (Arc::default(), Limits::default());
        let f = Polynomial::from_oracle(Tiny(Arc::clone(&most)), &limits).unwrap().unwrap();
        let terms = f.coefficients(1000, &limits).unwrap().terms().to_vec();
        assert!(terms.iter().all(|term| term.value.radius < Magnitude::power_of_two(-998)));
        assert!(*most.lock().unwrap() < 2000);
    }
}

//! Another polynomial at a root.

use std::cmp::Ordering;

use aqir_core::{Ball, Bits, Magnitude};
use aqir_real::roots::Equation;

use super::Place;
use super::compare::share_root;
use crate::error::Result;
use crate::options::Run;
use crate::polynomial::Factor;
use crate::{Accuracy, Dyadic, Error, IBig, Polynomial, Strategy};

const FIRST_BITS: Bits = 64;
/// By default, the most precision that a value's size and cancellation may add to the request.
const MAX_EXTRA_BITS: Bits = 1 << 23;
/// Partial products stay within `2^±MAX_EXPONENT`, so that no exponent overflows.
const MAX_EXPONENT: Bits = 1 << 56;

fn too_long() -> Error {
    Error::too_large("the value is too large or too small to write as a fraction")
}

fn check_exponent(base: &Ball, power: usize) -> Result<()> {
    let size = base.abs_upper();
    let exponent = if size.is_zero() { 0 } else { size.ceil_log2().abs() + 1 };
    if exponent.saturating_mul(power as Bits) > MAX_EXPONENT { Err(too_long()) } else { Ok(()) }
}

fn power_of(base: &Ball, power: usize, bits: Bits) -> Result<Ball> {
    check_exponent(base, power)?;
    Ok(base.clone().round_relative(bits).pow(power, bits))
}

/// Rounds `value`, whose radius is at most `allowed`, so that its ends have no needless bits. That
/// doubles the radius. A short exact value stays exact.
fn shortened(value: Ball, allowed: Magnitude, limit: Bits) -> Result<Ball> {
    let is_short = |x: &Dyadic| x.is_zero() || x.top().max(-x.exponent()) <= limit;
    if value.radius.is_zero() && is_short(&value.mid) {
        return Ok(value);
    }
    let grid = 1 - allowed.ceil_log2();
    if grid > limit.saturating_add(FIRST_BITS) || value.abs_upper().ceil_log2() > limit {
        return Err(too_long());
    }
    Ok(Ball::new(value.mid.round(grid), allowed.scale(1)))
}

impl Place {
    /// A ball around the root with about `bits` significant bits, or as many after the point if
    /// the root may be 0.
    fn ball(&mut self, run: &Run<'_>, bits: Bits) -> Result<Ball> {
        if let Self::Isolated(root) = self {
            let accuracy = if root.has_sign() { Accuracy::Relative } else { Accuracy::Absolute };
            self.refine(run, accuracy(bits), Strategy::Tuned)?;
        }
        Ok(match self {
            Self::Exact(value) => Ball::from_rational(value, bits - super::place::top(value)),
            Self::Isolated(root) => root.ball().round_relative(bits + 8),
        })
    }

    fn enclose(&mut self, run: &Run<'_>, f: &Equation, bits: Bits) -> Result<Ball> {
        run.limits.allow(bits)?;
        Ok(run.engine.enclose_value(
            run.controls(),
            f.polynomial(),
            &self.ball(run, bits)?,
            bits,
        )?)
    }

    /// Whether `f` is provably zero here. For algebraic numbers, `false` is final.
    pub(super) fn is_root_of(&self, run: &Run<'_>, f: &Equation) -> Result<bool> {
        if let Self::Isolated(root) = self
            && !root.definition.equation.is_same(f)
            && let Some(source) = &root.definition.source
            && let Some(is_root) = source.maps_to_root_of(run, f)?
        {
            return Ok(is_root);
        }
        match (self, f.polynomial().integer_terms()) {
            (Self::Exact(x), Some(terms)) => Ok(super::rational::is_root(terms, x)),
            (Self::Isolated(root), _) if root.definition.equation.is_same(f) => Ok(true),
            (Self::Isolated(root), Some(_)) if root.definition.has_integers() => {
                let (low, high) = (root.bracket.low(), root.bracket.high());
                share_root(run, root.definition.polynomial(), f.polynomial(), low, high)
            }
            _ => Ok(f.at(&self.to_real()).vanishes(&run.limits)?),
        }
    }

    fn sign_of_equation(&mut self, run: &Run<'_>, f: &Equation) -> Result<Ordering> {
        let mut bits = FIRST_BITS;
        loop {
            if let Some(sign) = self.enclose(run, f, bits)?.sign() {
                return Ok(sign);
            } else if bits == FIRST_BITS && self.is_root_of(run, f)? {
                return Ok(Ordering::Equal);
            }
            bits *= 2;
            let own = if let Self::Isolated(root) = self {
                root.definition.equation.decision_bits(&run.limits)
            } else {
                None
            };
            let limit = own.into_iter().chain(f.decision_bits(&run.limits)).min();
            if let Some(limit) = limit.filter(|&limit| bits > limit / 2) {
                return Err(Error::undecided(
                    format!("whether the value at the root {} is zero", self.brief()),
                    limit,
                ));
            }
        }
    }

    /// Runs `work` on the factor's polynomial, and on the value of the factor's variable here.
    /// `None` if the factor is zero.
    fn with_factor<T>(
        &mut self,
        run: &Run<'_>,
        factor: &Factor,
        work: impl FnOnce(&mut Self, &Equation) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(f) = factor.prepared(&run.limits)? else { return Ok(None) };
        match factor.form() {
            Some(form) => work(&mut self.clone().mapped(run, form)?, &f).map(Some),
            None => work(self, &f).map(Some),
        }
    }

    pub(crate) fn sign_of_factor(&mut self, run: &Run<'_>, factor: &Factor) -> Result<Ordering> {
        let sign = self.with_factor(run, factor, |place, f| place.sign_of_equation(run, f))?;
        Ok(sign.unwrap_or(Ordering::Equal))
    }

    /// Whether the denominator is negative. Fails if it is zero.
    fn has_negative_denominator(&mut self, run: &Run<'_>, polynomial: &Polynomial) -> Result<bool> {
        polynomial.denominators.iter().try_fold(false, |negative, (factor, power)| {
            match self.sign_of_factor(run, factor)? {
                Ordering::Equal => Err(Error::at_pole()),
                sign => Ok(negative ^ (sign.is_lt() && power % 2 == 1)),
            }
        })
    }

    pub(super) fn sign_of(&mut self, run: &Run<'_>, polynomial: &Polynomial) -> Result<Ordering> {
        let flips =
            polynomial.scale.iter().filter(|(base, power)| *base < IBig::ZERO && power % 2 != 0);
        let mut negative =
            self.has_negative_denominator(run, polynomial)? ^ (flips.count() % 2 == 1);
        let mut undecided = None;
        for (factor, power) in &polynomial.factors {
            match self.sign_of_factor(run, factor) {
                Ok(Ordering::Equal) => return Ok(Ordering::Equal),
                Ok(sign) => negative ^= sign.is_lt() && power % 2 == 1,
                // A later factor may still be zero for certain.
                Err(error) if error.is_open_question() => undecided = Some(error),
                Err(error) => return Err(error),
            }
        }
        undecided.map_or(Ok(if negative { Ordering::Less } else { Ordering::Greater }), Err)
    }

    fn enclose_product(
        &mut self,
        run: &Run<'_>,
        factors: &[(Factor, usize)],
        bits: Bits,
    ) -> Result<Ball> {
        let mut product = Ball::ONE;
        for (factor, power) in factors.iter().filter(|(_, power)| *power > 0) {
            let value = self.with_factor(run, factor, |place, f| place.enclose(run, f, bits))?;
            let Some(value) = value else { return Ok(Ball::ZERO) };
            product = (&product * &power_of(&value, *power, bits)?).round_relative(bits);
            check_exponent(&product, 1)?;
        }
        Ok(product)
    }

    /// `None` if this precision does not tell the denominator from zero.
    fn enclose_value(
        &mut self,
        run: &Run<'_>,
        polynomial: &Polynomial,
        bits: Bits,
    ) -> Result<Option<Ball>> {
        let mut product = self.enclose_product(run, &polynomial.factors, bits)?;
        for (base, power) in &polynomial.scale {
            let factor = power_of(&Dyadic::from(base.clone()).into(), power.unsigned_abs(), bits)?;
            let next = if *power < 0 {
                product.divide_relative(&factor, bits)
            } else {
                Some(&product * &factor)
            };
            product = next
                .ok_or_else(|| Error::invalid("a constant factor is zero"))?
                .round_relative(bits);
            check_exponent(&product, 1)?;
        }
        if polynomial.denominators.is_empty() {
            return Ok(Some(product));
        }
        Ok(product
            .divide_relative(&self.enclose_product(run, &polynomial.denominators, bits)?, bits))
    }

    pub(super) fn value_of(
        &mut self,
        run: &Run<'_>,
        polynomial: &Polynomial,
        accuracy: Accuracy,
    ) -> Result<Ball> {
        let (is_relative, wanted) = match accuracy {
            Accuracy::Relative(bits) => (true, bits.max(0)),
            Accuracy::Absolute(bits) => (false, bits.max(-aqir_core::Limits::DEFAULT_MAX_BITS)),
            _ => return Err(Error::invalid("this kind of accuracy does not apply to a value")),
        };
        run.limits.allow(wanted)?;
        if is_relative && self.sign_of(run, polynomial)?.is_eq() {
            return Ok(Ball::ZERO);
        }
        self.has_negative_denominator(run, polynomial)?;
        let mut bits = wanted.max(0) + FIRST_BITS;
        loop {
            let mut lacking = bits;
            if let Some(value) = self.enclose_value(run, polynomial, bits)? {
                let size = if is_relative { value.abs_lower() } else { Magnitude::ONE };
                let allowed = size.scale(-wanted - 3);
                if value.radius <= allowed {
                    let longest = run.limits.max_bits().unwrap_or(0);
                    return shortened(
                        value,
                        allowed,
                        longest.max(aqir_core::Limits::DEFAULT_MAX_BITS),
                    );
                } else if !allowed.is_zero() {
                    lacking = (value.radius / allowed).ceil_log2() + 16;
                }
            }
            bits += lacking;
            let limit = run.limits.max_bits().unwrap_or(wanted.max(0) + MAX_EXTRA_BITS);
            if bits > limit {
                return Err(aqir_core::Error::Precision { limit }.into());
            }
        }
    }
}

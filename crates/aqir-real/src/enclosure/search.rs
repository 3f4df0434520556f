//! The search for a working precision that gives the accuracy asked for.

use std::sync::Arc;

use aqir_core::{Ball, Bits, Dyadic, Error, IBig, Limits, Magnitude, RBig};

use super::pass::{MAX_EXPONENT, Pass, Stop};
use crate::expression::Real;

pub(crate) const FIRST_PRECISION: Bits = 96;
/// Exact algebra starts when a number still holds zero at this precision.
pub(crate) const STALL_PRECISION: Bits = 4 * FIRST_PRECISION;
/// Room for the rounding errors of a pass, so that one more is seldom needed.
pub(crate) const GUARD_BITS: Bits = 32;
/// Where a short expression gives up on a question such as whether a divisor is zero.
const DECISION_BITS: Bits = 1 << 17;
/// The most precision that size and cancellation may add to the request, by default.
pub(crate) const MAX_EXTRA_BITS: Bits = 1 << 24;

/// `precision`, or the most that the limits allow.
pub(crate) fn within(precision: Bits, limits: &Limits) -> Bits {
    precision.min(limits.max_bits().unwrap_or(precision)).max(2)
}

/// The precision at which a question is given up, if one pass costs this many products.
pub(crate) fn decision_limit(cost: Bits, is_decidable: bool, limits: &Limits) -> Bits {
    let affordable = (DECISION_BITS * 256 / cost.max(256)).max(512);
    limits.max_bits().unwrap_or(if is_decidable { 4 * MAX_EXTRA_BITS } else { affordable })
}

/// The result of a pass.
pub(crate) struct Estimate {
    pub(crate) ball: Arc<Ball>,
    /// The working precision that gave it. It may be `Bits::MAX` if the ball is exact.
    pub(crate) precision: Bits,
    /// The work that it took, in products.
    pub(crate) cost: Bits,
}

impl Estimate {
    /// The ball, with ends of no more than about `bits` significant bits.
    pub(crate) fn short_ball(&self, bits: Bits) -> Ball {
        let size = self.ball.abs_upper();
        if size.is_zero() {
            return Ball::ZERO;
        }
        self.ball.rounded(bits - size.ceil_log2()).widen(size.scale(-bits))
    }
}

/// Rounding a tiny number to zero would hide a sign that is known.
fn for_size(bits: Bits, top: Bits) -> Bits {
    if top < -bits { 6 - top } else { bits }
}

impl Real {
    /// A ball that holds the number, with a radius of at most `2^-bits`.
    ///
    /// A fraction with a power of two below the line comes back exactly. A number below
    /// `2^-bits` keeps a few significant bits if they are at hand.
    ///
    /// # Errors
    ///
    /// - [`Error::Invalid`] if a part has no real value, or is above `2^(2^36)`.
    /// - [`Error::Undecided`] if a divisor, or the argument of a root or logarithm, cannot be told
    ///   from zero. Unless `limits` sets a precision, the search ends at 2^17 bits, and sooner
    ///   for a long expression. For an algebraic one, that happens only if its field is too large.
    /// - [`Error::Precision`], [`Error::Timeout`] or [`Error::Cancelled`] at those limits. Unless
    ///   `limits` sets a precision, a number may need 2^24 bits beyond those asked for.
    pub fn enclose(&self, bits: Bits, limits: &Limits) -> Result<Ball, Error> {
        aqir_words::with_default_floats(|| match self.as_rational() {
            Some(value) => enclose_fraction(value, bits, limits),
            // No value is this large or small, so a request beyond these has the same answer.
            None => self.enclose_expression(bits.clamp(-(1 << 40), 1 << 40), limits),
        })
    }

    /// The limits are on the working precision, which for a tiny number is far below `bits`.
    fn enclose_expression(&self, bits: Bits, limits: &Limits) -> Result<Ball, Error> {
        limits.check()?;
        let mut precision = within(FIRST_PRECISION, limits);
        loop {
            let Estimate { ball, precision: used, .. } = self.estimate(precision, limits)?;
            // Rounding adds at most a quarter of the allowance.
            if ball.radius <= Magnitude::power_of_two(-bits - 1) {
                let bits = if ball.accuracy() > 8 { for_size(bits, ball.mid.top()) } else { bits };
                let mut ball = ball.rounded(bits + 2);
                // A radius far below the grid would make the ends needlessly long.
                if !ball.radius.is_zero() {
                    ball.radius = ball.radius.max(Magnitude::power_of_two(-bits - 2));
                }
                return Ok(ball);
            }
            // Errors shrink in step with the precision.
            precision = used + ball.radius.ceil_log2() + bits + GUARD_BITS;
            limits.allow(precision)?;
            let limit = limits.max_bits().unwrap_or(bits.max(0) + MAX_EXTRA_BITS);
            // A number that is too small to represent gains nothing from more precision.
            if precision > limit || bits >= MAX_EXPONENT - 1 {
                return Err(Error::Precision { limit: limit.min(MAX_EXPONENT) });
            }
            // Growing by a share keeps many slightly finer requests cheap.
            precision = precision.max((used + used / 8).min(limit));
            if self.is_algebraic() {
                // A polynomial's coefficients share parts, and ask for nearly the same precision.
                // On a coarse scale they ask for the very same, so the parts are computed once.
                let step = 1 << precision.ilog2().saturating_sub(4);
                precision = ((precision + step - 1) & -step).min(limit);
            }
        }
    }

    /// A pass at this working precision, or at the higher one that its divisors and radicands need.
    pub(crate) fn estimate(&self, mut precision: Bits, limits: &Limits) -> Result<Estimate, Error> {
        if let Some((ball, held)) = self.cached().filter(|(_, held)| *held >= precision) {
            return Ok(Estimate { ball, precision: held, cost: 0 });
        }
        loop {
            limits.allow(precision)?;
            let mut pass = Pass::new(precision, limits);
            let (question, subject) = match pass.run(self) {
                Ok(ball) => return Ok(Estimate { ball: ball.into(), precision, cost: pass.cost }),
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::Unsure(question, subject)) => (question, subject),
            };
            let subject = subject.filter(|_| precision >= within(STALL_PRECISION, limits));
            // A zero is remembered for every precision, so the next pass gets further.
            if subject.as_ref().map_or(Ok(false), |subject| subject.vanishes(limits))? {
                continue;
            }
            let is_decidable = subject.is_some_and(|subject| subject.is_algebraic());
            let limit = decision_limit(pass.cost, is_decidable, limits);
            if precision >= limit {
                return Err(Error::Undecided { question, limit: precision });
            }
            precision = (4 * precision).min(limit);
        }
    }
}

fn enclose_fraction(value: &RBig, bits: Bits, limits: &Limits) -> Result<Ball, Error> {
    if let Some(exact) = Dyadic::from_rational(value) {
        return Ok(exact.into());
    }
    limits.allow(bits)?;
    let top = |part: &IBig| Dyadic::from(part.clone()).top();
    let top = top(value.numerator()) - top(value.denominator().as_ibig());
    Ok(crate::kernel::fraction(value, for_size(bits.max(-(1 << 40)), top) + 2))
}

//! The search for a working precision that gives the accuracy asked for.

use aqir_core::{Ball, Bits, Dyadic, Error, IBig, Limits, Magnitude};

use crate::Real;
use crate::evaluate::{Pass, Stop};

const FIRST_PRECISION: Bits = 96;
/// Room for the rounding errors of a pass, so that one more is seldom needed.
const GUARD_BITS: Bits = 32;
/// Where a short expression gives up on a question such as whether a divisor is zero.
const DECISION_BITS: Bits = 1 << 17;
/// The most precision that size and cancellation may add to the request, by default.
const MAX_EXTRA_BITS: Bits = 1 << 24;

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
    ///   for a long expression.
    /// - [`Error::Precision`], [`Error::Timeout`] or [`Error::Cancelled`] at those limits. Unless
    ///   `limits` sets a precision, a number may need 2^24 bits beyond those asked for.
    pub fn enclose(&self, bits: Bits, limits: &Limits) -> Result<Ball, Error> {
        let rational = self.as_rational();
        if let Some(exact) = rational.and_then(Dyadic::from_rational) {
            return Ok(exact.into());
        }
        limits.allow(bits)?;
        // No value is this large, so a coarser request has the same answer.
        let bits = bits.max(-(1 << 40));
        if let Some(value) = rational {
            let top = |part: &IBig| Dyadic::from(part.clone()).top();
            let bits = for_size(bits, top(value.numerator()) - top(value.denominator().as_ibig()));
            return Ok(crate::kernel::fraction(value, bits + 2));
        }
        let mut best = self.cached();
        let mut precision =
            FIRST_PRECISION.min(limits.max_bits().unwrap_or(FIRST_PRECISION)).max(2);
        loop {
            if let Some((ball, used)) = best.take() {
                // Rounding adds at most a quarter of the allowance.
                if ball.radius <= Magnitude::power_of_two(-bits - 1) {
                    let bits =
                        if ball.accuracy() > 8 { for_size(bits, ball.mid.top()) } else { bits };
                    let mut ball = ball.rounded(bits + 2);
                    // A radius far below the grid would make the ends needlessly long.
                    if !ball.radius.is_zero() {
                        ball.radius = ball.radius.max(Magnitude::power_of_two(-bits - 2));
                    }
                    return Ok(ball);
                }
                // Errors shrink in step with the precision.
                precision = used + ball.radius.ceil_log2() + bits + GUARD_BITS;
                let limit = limits.max_bits().unwrap_or(bits.max(0) + MAX_EXTRA_BITS);
                if precision > limit {
                    return Err(Error::Precision { limit });
                }
                // Growing by a share keeps many slightly finer requests cheap.
                precision = precision.max((used + used / 8).min(limit));
            }
            limits.allow(precision)?;
            let mut pass = Pass::new(precision, limits);
            let question = match pass.run(self) {
                Ok(ball) => {
                    best = Some((ball.into(), precision));
                    continue;
                }
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::Unsure(question)) => question,
            };
            let affordable = (DECISION_BITS * 256 / pass.cost.max(256)).max(512);
            let limit = limits.max_bits().unwrap_or(affordable);
            if precision >= limit {
                return Err(Error::Undecided { question, limit: precision });
            }
            precision = (4 * precision).min(limit);
        }
    }
}

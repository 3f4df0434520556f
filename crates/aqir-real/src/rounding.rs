//! Rounding to digits and floats, with ties to even.

use aqir_core::{Ball, Bits, Dyadic, Error, Limits, RBig};
use aqir_words::with_default_floats;
use dashu_base::BitTest;

use crate::decimal::{self, Decimal, Source};
use crate::enclosure::{GUARD_BITS, decision_limit};
use crate::expression::Real;

/// A set of numbers to round to.
pub trait Rounding {
    /// One of those numbers.
    type Output;

    /// The nearest to the source, if all its points agree.
    fn round(&self, source: Source<'_>) -> Option<Self::Output>;

    /// The tie that `x` is next to, if it is very near one.
    fn tie_near(&self, x: &Dyadic) -> Option<RBig>;
}

/// This many significant digits, at least one.
#[derive(Debug)]
pub struct Digits(pub usize);

/// This many places after the point.
#[derive(Debug)]
pub struct Places(pub usize);

/// The values of `f64`.
#[derive(Debug)]
pub struct Float;

impl Digits {
    /// The relative accuracy that almost always settles them, if there are any.
    pub fn bits(&self) -> Result<Bits, Error> {
        match self.0 {
            0 => Err(Error::Invalid("the number of digits must be at least 1".into())),
            digits => Ok(decimal::bits_for(digits)),
        }
    }
}

impl Rounding for Digits {
    type Output = Decimal;

    fn round(&self, source: Source<'_>) -> Option<Decimal> {
        source.to_digits(self.0)
    }

    fn tie_near(&self, x: &Dyadic) -> Option<RBig> {
        Source::Within(&Ball::from(x.clone())).to_digits(self.0 + 1)?.to_rational()
    }
}

impl Rounding for Places {
    type Output = Decimal;

    fn round(&self, source: Source<'_>) -> Option<Decimal> {
        source.to_places(self.0)
    }

    fn tie_near(&self, x: &Dyadic) -> Option<RBig> {
        Source::Within(&Ball::from(x.clone())).to_places(self.0 + 1)?.to_rational()
    }
}

impl Rounding for Float {
    type Output = f64;

    fn round(&self, source: Source<'_>) -> Option<f64> {
        match source {
            Source::Exact(value) => {
                // A point strictly between the floor and the next multiple is on the same side of
                // every tie.
                let bits = 60 + value.denominator().bit_len() as Bits
                    - value.numerator().bit_len() as Bits;
                let (floor, is_exact) = Dyadic::floor_of(value, bits);
                let point = if is_exact { floor } else { floor + Dyadic::power_of_two(-bits - 1) };
                Some(point.to_f64())
            }
            Source::Within(ball) => {
                (ball.low().to_f64() == ball.high().to_f64()).then(|| ball.mid.to_f64())
            }
        }
    }

    fn tie_near(&self, x: &Dyadic) -> Option<RBig> {
        let is_in_range = !x.is_zero() && x.top().abs() < 1100;
        is_in_range.then(|| x.round((54 - x.top()).min(1075)).to_rational())
    }
}

impl Real {
    /// The nearest `f64`, with ties to even; infinite if the number is too large for one.
    ///
    /// # Errors
    ///
    /// [`Error::Undecided`] if a transcendental constant cannot be told from a tie, and as
    /// [`enclose`](Self::enclose).
    pub fn to_f64(&self) -> Result<f64, Error> {
        with_default_floats(|| self.refine_and_round(&Float, 64))
    }

    /// The number rounded to `digits` significant digits, with ties to even, plain or in e-notation.
    ///
    /// ```
    /// assert_eq!(aqir_real::Real::pi().to_decimal(10)?, "3.141592654");
    /// # Ok::<(), aqir_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `digits` is 0, [`Error::Undecided`] if a transcendental constant cannot be told from zero
    /// or a tie, and as [`enclose`](Self::enclose).
    pub fn to_decimal(&self, digits: usize) -> Result<String, Error> {
        let rounding = Digits(digits);
        with_default_floats(|| {
            Ok(self.refine_and_round(&rounding, rounding.bits()?)?.signed(digits))
        })
    }

    /// `bits` is the relative accuracy that almost always settles the rounding.
    fn refine_and_round<R: Rounding>(&self, rounding: &R, bits: Bits) -> Result<R::Output, Error> {
        let limits = &Limits::default();
        limits.allow(bits)?;
        let mut exact = self.as_rational().cloned();
        if self.vanishes(limits)? {
            exact = Some(RBig::ZERO);
        }
        let (mut extra, mut tested) = (GUARD_BITS, None);
        loop {
            if let Some(result) = exact.as_ref().and_then(|x| rounding.round(Source::Exact(x))) {
                return Ok(result);
            }
            let estimate = self.estimate(bits + extra, limits)?;
            let ball = estimate.short_ball(bits + extra);
            if let Some(result) = rounding.round(Source::Within(&ball)) {
                return Ok(result);
            }
            let tie = (ball.accuracy() > bits).then(|| rounding.tie_near(&ball.mid)).flatten();
            if let Some(tie) = tie.filter(|tie| tested.as_ref() != Some(tie)) {
                exact = (self - Self::from(tie.clone())).vanishes(limits)?.then(|| tie.clone());
                tested = Some(tie);
            }
            let is_decidable = self.is_algebraic() && (tested.is_some() || ball.accuracy() <= bits);
            let limit = decision_limit(estimate.cost, is_decidable, limits);
            if exact.is_none() && extra >= limit {
                let question = format!("which way `{self:#.60}` rounds");
                return Err(Error::Undecided { question, limit });
            }
            extra = limit.min(4 * extra);
        }
    }
}

//! Signs, zero included.
//!
//! Numbers come first: most signs show at a low precision. For an algebraic constant that still
//! holds zero then, its [`Price`] tells how near to zero it could be otherwise, and the precision rises
//! until the enclosure excludes zero or lies within that gap.

use std::cmp::Ordering;

use aqir_core::{Ball, Bits, Error, Limits, Magnitude, RBig};
use aqir_words::with_default_floats;

use super::price::Price;
use crate::enclosure::{FIRST_PRECISION, GUARD_BITS, STALL_PRECISION, decision_limit, within};
use crate::expression::{Known, Real};

/// What algebra found out about a sign.
pub(super) enum Verdict {
    Sign(Ordering),
    Transcendental,
    TooDear(Price),
}

impl Real {
    /// The sign, as the order relative to zero. It is always decided for an algebraic constant,
    /// unless its field is too large.
    ///
    /// ```
    /// use aqir_real::Real;
    ///
    /// let root = |n| Real::from(n).sqrt();
    /// assert!((root(2) * root(3) - root(6)).sign()?.is_eq());
    /// assert!((Real::pi() - 3).sign()?.is_gt());
    /// # Ok::<(), aqir_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Undecided`] if the number cannot be told from zero, and as [`enclose`](Self::enclose).
    pub fn sign(&self) -> Result<Ordering, Error> {
        self.sign_within(&Limits::default())
    }

    /// The [`sign`](Self::sign), with limits on precision and time.
    ///
    /// # Errors
    ///
    /// As `sign`, and if a limit is reached.
    pub fn sign_within(&self, limits: &Limits) -> Result<Ordering, Error> {
        with_default_floats(|| match self.verdict(limits)? {
            Verdict::Sign(sign) => Ok(sign),
            Verdict::Transcendental => self.search_sign(None, limits),
            Verdict::TooDear(price) => self.search_sign(Some(&price), limits),
        })
    }

    /// Compares the values, where `==` compares the expressions.
    ///
    /// # Errors
    ///
    /// As the [`sign`](Self::sign) of the difference.
    pub fn compare(&self, other: &Self) -> Result<Ordering, Error> {
        self.compare_within(other, &Limits::default())
    }

    /// As [`compare`](Self::compare), with limits on precision and time.
    ///
    /// # Errors
    ///
    /// As `compare`, and if a limit is reached.
    pub fn compare_within(&self, other: &Self, limits: &Limits) -> Result<Ordering, Error> {
        match self.as_rational().zip(other.as_rational()) {
            Some((a, b)) => Ok(a.cmp(b)),
            None => (self - other).sign_within(limits),
        }
    }

    /// Whether the number is proved to be zero. For an algebraic constant, `false` is final.
    #[doc(hidden)]
    pub fn vanishes(&self, limits: &Limits) -> Result<bool, Error> {
        if self.known() >= Known::NonZero {
            return Ok(false);
        }
        with_default_floats(|| match self.verdict(limits)? {
            Verdict::Sign(sign) => Ok(sign.is_eq()),
            Verdict::Transcendental => Ok(false),
            Verdict::TooDear(price) => Ok(self.search_sign(Some(&price), limits)?.is_eq()),
        })
    }

    fn verdict(&self, limits: &Limits) -> Result<Verdict, Error> {
        let verdict = self.verdict_on_whole(limits)?;
        if !matches!(verdict, Verdict::Sign(_)) && self.vanishes_by_parts(limits)? {
            return Ok(Verdict::Sign(self.remember_zero()));
        }
        Ok(verdict)
    }

    pub(super) fn verdict_on_whole(&self, limits: &Limits) -> Result<Verdict, Error> {
        if let Some(value) = self.as_rational() {
            return Ok(Verdict::Sign(value.cmp(&RBig::ZERO)));
        } else if self.known() == Known::Positive {
            return Ok(Verdict::Sign(Ordering::Greater));
        }
        for precision in [FIRST_PRECISION, STALL_PRECISION] {
            if let Some(sign) = self.estimate(within(precision, limits), limits)?.ball.sign() {
                return Ok(Verdict::Sign(sign));
            }
        }
        if !self.is_algebraic() {
            return Ok(Verdict::Transcendental);
        }
        let price = Price::of(self, limits)?;
        Ok(match price.gap {
            Some(_) => Verdict::Sign(self.search_sign(Some(&price), limits)?),
            None => Verdict::TooDear(price),
        })
    }

    /// Raises the precision until the sign shows, or the enclosure lies within an affordable gap.
    /// Without one, it ends at the limit for questions that may have no answer.
    fn search_sign(&self, price: Option<&Price>, limits: &Limits) -> Result<Ordering, Error> {
        let gap = price.and_then(|price| price.gap);
        let open = |limit| {
            let question = format!("whether `{self:#.60}` is zero");
            match price {
                Some(price) => price.unpaid(question, limit, limits),
                None => Error::Undecided { question, limit },
            }
        };
        let mut precision = within(STALL_PRECISION, limits);
        loop {
            let estimate = match self.estimate(precision, limits) {
                Err(Error::Precision { limit }) => return Err(open(limit)),
                estimate => estimate?,
            };
            let (ball, used) = (&estimate.ball, estimate.precision);
            if let Some(sign) = ball.sign() {
                return Ok(sign);
            } else if gap.is_some_and(|gap| ball.abs_upper() < Magnitude::power_of_two(-gap)) {
                return Ok(self.remember_zero());
            }
            let limit = decision_limit(estimate.cost, gap.is_some(), limits);
            if used >= limit {
                return Err(open(used));
            }
            // Errors shrink in step with the precision. Lower ones on the way catch near misses.
            let enough = gap.map(|gap| used + ball.radius.ceil_log2() + gap + GUARD_BITS);
            precision = enough.filter(|&enough| enough <= 12 * used).unwrap_or(4 * used).min(limit);
        }
    }

    /// From now on, every enclosure of the number is exact.
    pub(super) fn remember_zero(&self) -> Ordering {
        self.remember(&Ball::ZERO, Bits::MAX);
        Ordering::Equal
    }
}

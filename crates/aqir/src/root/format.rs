//! Rounding a root to digits and floats.

use std::fmt;

use aqir_core::Ball;

use super::{Place, Root};
use crate::decimal::{self, Decimal, Source};
use crate::error::Result;
use crate::options::Run;
use crate::{Accuracy, Dyadic, Error, ErrorKind, RBig, Strategy};

/// The significant digits of `{}` and `{:e}`.
const DEFAULT_DIGITS: usize = 20;

impl Place {
    /// Refines until `round` gives one answer for the whole interval.
    ///
    /// A rational root on a tie becomes exact on the way. With real coefficients a tie stays open.
    /// The interval is far narrower than a unit by then, so its middle rounds to within one.
    fn rounded<T>(&mut self, run: &Run<'_>, round: impl Fn(Source<'_>) -> Option<T>) -> Result<T> {
        let mut attempt = 0;
        loop {
            run.limits.check()?;
            let settled = match self {
                Self::Exact(value) => round(Source::Exact(value)),
                Self::Isolated(root) => round(Source::Within(&root.ball())),
            };
            if let Some(result) = settled {
                return Ok(result);
            }
            match self.deepen(run, &mut attempt, || "which way a root rounds".into()) {
                Err(error) if error.kind() == ErrorKind::Undecided => {
                    let middle = self.approximation();
                    let exactly = || round(Source::Exact(&middle.to_rational()));
                    return round(Source::Within(&Ball::from(middle.clone())))
                        .or_else(exactly)
                        .ok_or(error);
                }
                outcome => outcome?,
            }
        }
    }

    pub(super) fn find_digits(&mut self, run: &Run<'_>, digits: usize) -> Result<Decimal> {
        if digits == 0 {
            return Err(Error::invalid("the number of digits must be at least 1"));
        }
        let bits = decimal::bits_for(digits);
        run.limits.allow(bits)?;
        // An interval that already does is left as it is.
        if !self.meets(Accuracy::Relative(bits))
            && let Self::Isolated(root) = self
            && root.bracket.meets(Accuracy::Relative(bits - 24))
            && let Some(decimal) = Source::Within(&root.ball()).to_digits(digits)
        {
            return Ok(decimal);
        }
        self.refine(run, Accuracy::Relative(bits), Strategy::Tuned)?;
        self.rounded(run, |source| source.to_digits(digits))
    }

    fn find_places(&mut self, run: &Run<'_>, places: usize) -> Result<Decimal> {
        self.refine(run, Accuracy::Absolute(decimal::bits_for(places)), Strategy::Tuned)?;
        self.rounded(run, |source| source.to_places(places))
    }

    pub(super) fn find_f64(&mut self, run: &Run<'_>) -> Result<f64> {
        if let Self::Isolated(root) = self {
            let holds_zero = root.bracket.low().sign() != root.bracket.high().sign();
            self.refine(
                run,
                if holds_zero { Accuracy::Absolute(1100) } else { Accuracy::Relative(60) },
                Strategy::Tuned,
            )?;
        }
        self.rounded(run, |source| match source {
            Source::Exact(value) => Some(nearest_f64(value)),
            Source::Within(ball) => {
                (ball.low().to_f64() == ball.high().to_f64()).then(|| ball.mid.to_f64())
            }
        })
    }
}

fn nearest_f64(value: &RBig) -> f64 {
    // A point strictly between the floor and the next multiple is on the same side of every tie.
    let bits = 60 - super::rational::top(value);
    let (floor, is_exact) = Dyadic::floor_of(value, bits);
    if is_exact { floor.to_f64() } else { (&floor + &Dyadic::power_of_two(-bits - 1)).to_f64() }
}

impl Root {
    /// Formatting cannot fail, so it ignores the limits. If there are no certain digits even so,
    /// it prints the interval.
    fn write(
        &self,
        out: &mut fmt::Formatter<'_>,
        round: impl FnOnce(&mut Place, &Run<'_>) -> Result<Decimal>,
        print: impl FnOnce(&Decimal) -> String,
    ) -> fmt::Result {
        match self.options.start_unlimited().and_then(|run| self.update(|place| round(place, &run)))
        {
            Ok(decimal) => out.pad_integral(!decimal.is_negative(), "", &print(&decimal)),
            Err(_) => {
                let (low, high) = self.interval();
                write!(out, "[{}, {}]", decimal::brief(&low), decimal::brief(&high))
            }
        }
    }
}

impl fmt::Display for Root {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match out.precision() {
            Some(places) => {
                self.write(out, |place, run| place.find_places(run, places), Decimal::plain)
            }
            None => self.write(
                out,
                |place, run| place.find_digits(run, DEFAULT_DIGITS),
                |d| d.general(DEFAULT_DIGITS),
            ),
        }
    }
}

impl fmt::LowerExp for Root {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = out.precision().map_or(DEFAULT_DIGITS, |places| places + 1);
        self.write(
            out,
            |place, run| place.find_digits(run, digits),
            |decimal| decimal.scientific(digits),
        )
    }
}

impl Root {
    fn truncated<T: TryFrom<crate::IBig>>(&self) -> Option<T> {
        let whole = self.run(|place, run| {
            place.refine(run, Accuracy::Absolute(4), Strategy::Tuned)?;
            let nearest = match place {
                Place::Exact(value) => return Ok(value.trunc()),
                Place::Isolated(root) => root.ball().mid.round(0).to_fixed(0),
            };
            let outward = nearest.signum();
            let falls_short = !nearest.is_zero()
                && place.compare_to(run, &nearest.clone().into())?
                    == crate::IBig::ZERO.cmp(&outward);
            Ok(if falls_short { nearest - outward } else { nearest })
        });
        whole.ok()?.try_into().ok()
    }
}

/// Integers are cut toward zero. A limit or an undecided tie gives `None`.
impl num_traits::ToPrimitive for Root {
    fn to_i64(&self) -> Option<i64> {
        self.truncated()
    }

    fn to_u64(&self) -> Option<u64> {
        self.truncated()
    }

    fn to_i128(&self) -> Option<i128> {
        self.truncated()
    }

    fn to_u128(&self) -> Option<u128> {
        self.truncated()
    }

    fn to_f64(&self) -> Option<f64> {
        Self::to_f64(self).ok()
    }
}

//! Rounding a root to digits and floats.

use std::fmt;

use aqir_real::rounding::{Digits, Float, Places, Rounding};
use aqir_words::with_default_floats;

use super::{Place, Root};
use crate::decimal::{self, Decimal, Source};
use crate::error::Result;
use crate::options::Run;
use crate::{Accuracy, Dyadic, Error, RBig, Strategy};

/// The significant digits of `{}` and `{:e}`.
const DEFAULT_DIGITS: usize = 20;

/// After this many rounds of refinement, an algebraic root whose tie is too long to test is given up.
const LAST_UNTESTED_ROUND: u32 = 12;

impl Place {
    /// Refines until the whole interval rounds alike. A root on a tie becomes exact on the way,
    /// unless transcendental constants hide that.
    fn refine_and_round<R: Rounding>(&mut self, run: &Run<'_>, rounding: &R) -> Result<R::Output> {
        let (mut round, mut tested) = (0, None);
        loop {
            run.limits.check()?;
            let settled = match self {
                Self::Exact(value) => rounding.round(Source::Exact(value)),
                Self::Isolated(root) => rounding.round(Source::Within(&root.ball())),
            };
            if let Some(result) = settled {
                return Ok(result);
            }
            let near = self.approximation();
            let question = || format!("which way the root near {} rounds", decimal::roughly(&near));
            // With integers, refinement finds a rational root by itself.
            if let Self::Isolated(root) = self
                && !root.definition.has_integers()
                && round > 0
            {
                match rounding.tie_near(&near) {
                    Some(tie) if tested.as_ref() != Some(&tie) && root.is_exactly(run, &tie)? => {
                        *self = Self::Exact(tie);
                    }
                    None if round > LAST_UNTESTED_ROUND && run.limits.max_bits().is_none() => {
                        return Err(Error::undecided(question(), 32 << round).at_tie());
                    }
                    tie => tested = tie,
                }
            }
            self.deepen(run, &mut round, question).map_err(Error::at_tie)?;
        }
    }

    pub(super) fn find_digits(&mut self, run: &Run<'_>, digits: usize) -> Result<Decimal> {
        let bits = Digits(digits).bits()?;
        run.limits.allow(bits)?;
        // A slightly wider interval is left as it is, if all its points have the same digits.
        if !self.meets(Accuracy::Relative(bits))
            && let Self::Isolated(root) = self
            && root.bracket.meets(Accuracy::Relative(bits - 24))
            && let Some(decimal) = Source::Within(&root.ball()).to_digits(digits)
        {
            return Ok(decimal);
        }
        self.refine(run, Accuracy::Relative(bits), Strategy::Tuned)?;
        self.refine_and_round(run, &Digits(digits))
    }

    pub(super) fn find_places(&mut self, run: &Run<'_>, places: usize) -> Result<Decimal> {
        let bits = decimal::bits_for(places);
        run.limits.allow(bits)?;
        self.refine(run, Accuracy::Absolute(bits), Strategy::Tuned)?;
        self.refine_and_round(run, &Places(places))
    }

    /// Narrows the interval to well under the distance between floats.
    pub(super) fn refine_for_floats(&mut self, run: &Run<'_>) -> Result<()> {
        let has_sign = matches!(self, Self::Isolated(root) if root.has_sign());
        let accuracy = if has_sign { Accuracy::Relative(60) } else { Accuracy::Absolute(1100) };
        self.refine(run, accuracy, Strategy::Tuned)
    }

    pub(super) fn find_f64(&mut self, run: &Run<'_>) -> Result<f64> {
        self.refine_for_floats(run)?;
        self.refine_and_round(run, &Float)
    }

    pub(super) fn find_f64_interval(&mut self, run: &Run<'_>) -> Result<(f64, f64)> {
        self.refine_for_floats(run)?;
        let (low, high) = match self {
            Self::Isolated(root) => (root.bracket.low().clone(), root.bracket.high().clone()),
            Self::Exact(value) => {
                let floor = |x: &RBig| Dyadic::floor_of(x, 60 - super::place::top(x)).0;
                (floor(value), -floor(&-&*value))
            }
        };
        // Adding zero turns a negative zero into the usual one.
        Ok((float_below(&low) + 0.0, -float_below(&-high) + 0.0))
    }
}

/// The greatest float that is not above `x`.
fn float_below(x: &Dyadic) -> f64 {
    let nearest = x.to_f64();
    let is_above = Dyadic::from_f64(nearest).map_or(nearest > 0.0, |nearest| nearest > *x);
    if is_above { nearest.next_down() } else { nearest }
}

impl Root {
    /// Formatting cannot fail, so it ignores the limits. If a digit is not certain even so,
    /// it prints the interval.
    fn write(
        &self,
        out: &mut fmt::Formatter<'_>,
        round: impl FnOnce(&mut Place, &Run<'_>) -> Result<Decimal>,
        print: impl FnOnce(&Decimal) -> String,
    ) -> fmt::Result {
        let options = self.options.without_limits();
        let text = with_default_floats(|| {
            let run = options.start()?;
            let decimal = self.update(|place| round(place, &run))?;
            Ok::<_, Error>((decimal.is_negative(), print(&decimal)))
        });
        match text {
            Ok((is_negative, size)) => out.pad_integral(!is_negative, "", &size),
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

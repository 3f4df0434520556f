//! The exponential function and the logarithm.

use std::f64::consts::LN_2;

use aqir_core::{Ball, Dyadic, Error, Magnitude};

use super::arithmetic::Kernel;
use super::series::{burst_end, bursts};

impl Kernel<'_> {
    /// Needs a radius of at most 1, and a midpoint below about 2^37.
    pub(crate) fn exp(self, x: &Ball) -> Result<Ball, Error> {
        let halvings = x.mid.top().max(0);
        let kernel = self.finer(halvings + 8);
        let mut value = Ball::ONE;
        for part in bursts(&x.mid.clone().scale(-halvings)) {
            value = kernel.mul(&value, &kernel.series(&part, |k| k)?);
        }
        for _ in 0..halvings {
            self.limits.check()?;
            value = kernel.mul(&value, &value);
        }
        // |e^t - 1| ≤ 2|t| for |t| ≤ 1.
        let spread = value.abs_upper() * x.radius.scale(1);
        Ok(self.round(value.widen(spread)))
    }

    /// Needs a positive ball.
    pub(crate) fn ln(self, x: &Ball) -> Result<Ball, Error> {
        let guess = Dyadic::from_f64(x.mid.abs_upper().log2() * LN_2).unwrap_or_default();
        self.ln_from(x, guess.floor(24))
    }

    /// Keeps `ln(mid) = sum + ln(rest)` true while guesses, which need not be good, move from
    /// `rest` to `sum`. Each guess doubles the number of leading zeros in `rest - 1`, and together
    /// they cost as much as one exponential.
    pub(super) fn ln_from(self, x: &Ball, mut guess: Dyadic) -> Result<Ball, Error> {
        let kernel = self.finer(32);
        let (mut sum, mut rest) = (Dyadic::ZERO, Ball::exact(x.mid.clone()));
        loop {
            rest = kernel.mul(&rest, &kernel.exp(&Ball::exact(-&guess))?);
            sum = sum + guess;
            let t = kernel.sub(&rest, &Ball::ONE);
            let square = t.abs_upper() * t.abs_upper();
            if square > Magnitude::power_of_two(-2) {
                return Err(self.exhausted());
            }
            if square <= Magnitude::power_of_two(-self.precision) {
                // |ln(1 + t) - t| ≤ t² for |t| ≤ 1/2, and the slope of ln is 1/x.
                let value = kernel.add(&sum.into(), &t).widen(square + x.radius / x.abs_lower());
                return Ok(self.round(value));
            }
            guess = t.mid.floor(burst_end(t.mid.top()));
        }
    }
}

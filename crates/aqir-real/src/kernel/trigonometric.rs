//! Sines, cosines and arctangents.

use aqir_core::{Ball, Dyadic, Error, Magnitude};

use super::arithmetic::Kernel;
use super::series::{burst_end, bursts};

/// A point of the plane as (y, x), so that the sine comes first.
type Point = (Ball, Ball);

impl Kernel<'_> {
    /// The complex product.
    fn rotate(self, (y, x): &Point, (sin, cos): &Point) -> Point {
        (self.add(&(y * cos), &(x * sin)), self.sub(&(x * cos), &(y * sin)))
    }

    /// The sine and the cosine. Needs a midpoint below `2^precision`.
    pub(crate) fn sin_cos(self, angle: &Ball) -> Result<Point, Error> {
        self.sin_cos_with(angle, Self::pi)
    }

    /// As [`sin_cos`](Self::sin_cos), for a caller that may have π at hand.
    pub(crate) fn sin_cos_with(
        self,
        angle: &Ball,
        pi: impl FnOnce(Self) -> Result<Ball, Error>,
    ) -> Result<Point, Error> {
        let kernel = self.finer(32);
        // Halving and doubling again is cheaper than π for an angle of everyday size.
        let angle =
            if angle.mid.top() > 8 { &kernel.within_one_turn(angle, pi(kernel)?)? } else { angle };
        let halvings = angle.mid.top().max(0);
        let mut point = (Ball::ZERO, Ball::ONE);
        for part in bursts(&angle.mid.clone().scale(-halvings)) {
            let ratio = kernel.series(&-(&part * &part), |k| 2 * k * (2 * k + 1))?;
            let sin = kernel.mul(&ratio, &part.into());
            // The part is below 1, where the cosine is above 1/2.
            let cos = kernel.root(&kernel.sub(&Ball::ONE, &(&sin * &sin)), 2)?;
            point = kernel.rotate(&point, &(sin, cos));
        }
        for _ in 0..halvings {
            self.limits.check()?;
            point = kernel.rotate(&point, &point);
        }
        // Neither slope exceeds 1.
        Ok((self.round(point.0.widen(angle.radius)), self.round(point.1.widen(angle.radius))))
    }

    /// The angle less a whole number of turns. Any number of turns gives the same sine and cosine,
    /// so the quotient that picks it may be rough.
    fn within_one_turn(self, angle: &Ball, pi: Ball) -> Result<Ball, Error> {
        let turn = pi.scale(1);
        let turns = angle.divide(&turn, 4).ok_or(self.exhausted())?.mid.floor(0);
        Ok(self.sub(angle, &(&turn * &turns.into())))
    }

    pub(crate) fn atan(self, x: &Ball) -> Result<Ball, Error> {
        let size =
            Dyadic::from_f64(x.mid.abs_upper().to_f64_up().atan()).unwrap_or_default().floor(24);
        self.atan_from(x, if x.mid.sign().is_lt() { -size } else { size })
    }

    /// Keeps `atan(mid) = sum + arg(point)` true while guesses turn the point onto the x-axis, as
    /// in [`ln_from`](Self::ln_from). Both `atan(mid)` and `sum` are below 2, so the angle that is left
    /// cannot be a whole turn more than it seems.
    pub(super) fn atan_from(self, x: &Ball, mut guess: Dyadic) -> Result<Ball, Error> {
        let kernel = self.finer(32);
        let (mut sum, mut point) = (Dyadic::ZERO, (Ball::exact(x.mid.clone()), Ball::ONE));
        loop {
            point = kernel.rotate(&point, &kernel.sin_cos(&Ball::exact(-&guess))?);
            sum = sum + guess;
            let rough = Self::new(64, self.limits).div(&point.0, &point.1)?.abs_upper();
            if rough > Magnitude::power_of_two(-1) || point.1.mid.sign().is_le() {
                return Err(self.exhausted());
            }
            if rough.pow(3) <= Magnitude::power_of_two(-self.precision) {
                // |atan(t) - t| ≤ |t|³, and the slope 1/(1 + x²) is below both 1 and 1/x².
                let spread = x.radius / x.abs_lower().mul_down(x.abs_lower()).max(Magnitude::ONE);
                let value = kernel.add(&sum.into(), &kernel.div(&point.0, &point.1)?);
                return Ok(self.round(value.widen(rough.pow(3) + spread)));
            }
            let end = burst_end(rough.ceil_log2());
            guess = Self::new(end, self.limits).div(&point.0, &point.1)?.mid.floor(end);
        }
    }
}

//! Moving the origin to the mean of the roots, when they crowd around a point far from it.
//!
//! Such a polynomial loses many bits to cancellation there, and the shifted one does not. The
//! choice of the center is a heuristic. The shift is exact.

use super::Range;
use super::search::{Found, Halt, Search};
use crate::number::{FIRST_BITS, ceil_log2};
use crate::probe::Point;
use crate::{
    Ball, Bits, Bracket, Dyadic, Error, IntervalBackend, Limits, Polynomial, Route, Term, integer,
};

/// Below this degree, Descartes' rule gets through a crowd by itself. Timed with aqir_timer, the
/// shift takes a third of its time at degree 7.
const LEAST_DEGREE: usize = 5;

/// A center that loses fewer bits to cancellation leaves enough of the first precision. Timed with
/// aqir_timer on the benchmark families, 20 is no different.
const LEAST_LOSS: Bits = 32;

/// Whether the variance of the roots, which may be negative, is small beside their squared mean.
/// If they are spread more widely, the shift spoils those near 0.
fn is_crowded([third, next, lead]: [&Term; 3]) -> bool {
    let degree = lead.power as f64;
    let ratio = (third.size * lead.size / (next.size * next.size)).to_f64_up();
    third.value.mid.sign() == lead.value.mid.sign()
        && (-1.0..0.5).contains(&(degree - 1.0 - 2.0 * degree * ratio))
}

impl<B: IntervalBackend> Search<'_, B> {
    /// A short number that is near the mean of the roots, for their distance from it, and is none.
    fn center(&mut self) -> Result<Option<Point>, Error> {
        let degree = self.f.degree();
        let Some([.., third, next, lead]) = self.f.integer_terms() else { return Ok(None) };
        if degree < LEAST_DEGREE || third.power + 2 < degree || !is_crowded([third, next, lead]) {
            return Ok(None);
        }
        let divisor = &lead.value * &Ball::from(Dyadic::from(-(degree as i64)));
        let mut significant = 4;
        loop {
            let Some(mean) = next.value.divide_relative(&divisor, significant + 4) else {
                return Ok(None);
            };
            let grid = significant - mean.mid.top();
            let center = mean.mid.round(grid).trimmed();
            if significant == 4 {
                let value = self.solver.evaluate(self.f, &center, FIRST_BITS, None)?.value;
                let is_clear = value.accuracy() + ceil_log2(degree) > FIRST_BITS - LEAST_LOSS;
                if is_clear {
                    return Ok(None);
                }
            }
            let point = self.probe.near(&center, -grid - 1)?;
            // The geometric mean of the distances to the roots.
            let distance = (point.size / lead.size).ceil_log2() / degree as Bits;
            if distance + grid >= 3
                || significant > next.value.mid.length() + lead.value.mid.length()
            {
                return Ok(Some(point));
            }
            significant = (significant + 4 - distance - grid).max(significant * 3 / 2);
        }
    }

    /// All roots in the range, if a shift is worth it. `isolate` gets a square-free polynomial.
    pub(super) fn around_center(
        mut self,
        range: Range<'_>,
        isolate: impl FnOnce(&Polynomial, Range<'_>) -> Result<Found, Halt>,
    ) -> Result<Option<Found>, Halt> {
        let Some(center) = self.center()? else { return Ok(None) };
        let (degree, bits) = (self.f.degree(), self.loss_at(&center) + 32);
        // With the center m/2^k, the new polynomial is 2^(kd)·f((m + u)/2^k).
        let k = (-center.x.exponent()).max(0);
        let m = Dyadic::from(center.x.to_fixed(k));
        // The shift is dense, so it must not be much larger than what it starts from.
        let is_sparse = 2 * self.f.base().terms().len() <= degree;
        let length = (k + m.length()).saturating_mul(degree as Bits);
        if is_sparse || Limits::allow_storage(8 * degree, length).is_err() {
            return Ok(None);
        }
        self.require_square_free()?;
        self.report(Route::Shift, &center.x, &center.x, self.probe.bits);
        let values = self.f.to_integers().unwrap_or_default().into_iter().enumerate();
        let scaled: Vec<_> = values.map(|(i, a)| a << (k as usize * (degree - i))).collect();
        let shifted = integer::shift(&scaled, m.mantissa(), self.solver.limits)?;
        let Some(shifted) = Polynomial::from_integers(shifted) else { return Ok(None) };

        let [low, high] = range.map(|end| end.map(|x| &x.clone().scale(k) - &m));
        let found = isolate(&shifted, [low.as_ref(), high.as_ref()])?;
        let back = |u: &Dyadic| (u + &m).scale(-k);
        let restore = |bracket: &Bracket| {
            let mut bracket = Bracket {
                low: back(&bracket.low),
                high: back(&bracket.high),
                low_sign: bracket.low_sign,
                guess: crate::refine::guess(shifted.base(), bracket).as_ref().map(back),
                bits: bits.max(bracket.bits),
            };
            bracket.cut(&Dyadic::ZERO, self.f.base().terms()[0].value.sign());
            bracket
        };
        Ok(Some(Found { brackets: found.brackets.iter().map(restore).collect(), ..found }))
    }
}

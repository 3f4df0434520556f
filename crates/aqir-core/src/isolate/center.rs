//! Moving the origin to the mean of the roots, when they crowd around a point far from it.
//!
//! Such a polynomial loses many bits to cancellation there, and the shifted one does not. The
//! choice of the center is a heuristic. The shift is exact.

use super::search::{Found, Halt, Range, Search};
use crate::backend::IntervalBackend;
use crate::bracket::{Bracket, SPARE_BITS};
use crate::guess::float_guess;
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, Magnitude};
use crate::polynomial::{Polynomial, Term};
use crate::probe::Point;
use crate::switches::Route;

/// Whether the variance of the roots, which may be negative, is small beside their squared mean.
/// The three leading coefficients give that ratio. Roots that are spread more widely include some
/// near 0, and those would be harder to find after a shift. That does not go for roots that spread up
/// and down from a mean well off 0, as those of `(x + 1)ⁿ - xⁿ` do.
fn is_crowded([third, next, lead]: [&Term; 3]) -> bool {
    let degree = lead.power as f64;
    let ratio = (third.size * lead.size / (next.size * next.size)).to_f64_up();
    let variance = degree - 1.0 - 2.0 * degree * ratio;
    let is_off_zero = || next.size >= lead.size * Magnitude::from_count(lead.power.max(64) / 4);
    third.value.mid.sign() == lead.value.mid.sign()
        && variance < 0.5
        && (variance >= -1.0 || is_off_zero())
}

impl<B: IntervalBackend> Search<'_, B> {
    /// A short number that is not a root, and is much nearer to the mean of the roots than they
    /// are. `None` unless they crowd there. Halts if there is a repeated factor.
    fn center(&mut self) -> Result<Option<Point>, Halt> {
        let degree = self.f.degree();
        let Some([.., third, next, lead]) = self.f.integer_terms() else { return Ok(None) };
        let routes = self.solver.routes;
        if third.power + 2 != degree
            || !routes.may_shift(self.f, || is_crowded([third, next, lead]))
        {
            return Ok(None);
        }
        let divisor = &lead.value * &Ball::from(Dyadic::from(-(degree as i64)));
        let mut significant = 4;
        while let Some(mean) = next.value.divide_relative(&divisor, significant + 4) {
            let grid = significant - mean.mid.top();
            let point = self.probe.near(&mean.mid.round(grid).trimmed(), -grid - 1)?;
            if !routes.shifts_at(self.loss_at(&point)) {
                break;
            }
            // At a multiple root the distance below would keep shrinking, and this loop not end.
            self.require_square_free()?;
            // The geometric mean of the distances to the roots.
            let distance = (point.size / lead.size).ceil_log2() / degree as Bits;
            if distance + grid >= 3
                || significant > next.value.mid.length() + lead.value.mid.length()
            {
                return Ok(Some(point));
            }
            significant = (significant + 4 - distance - grid).max(significant * 3 / 2);
        }
        Ok(None)
    }

    /// All roots in the range, if a shift is worth it. `isolate` gets a square-free polynomial.
    pub(super) fn around_center(
        mut self,
        range: Range<'_>,
        isolate: impl FnOnce(&Polynomial, Range<'_>) -> Result<Found, Halt>,
    ) -> Result<Option<Found>, Halt> {
        let Some(center) = self.center()? else { return Ok(None) };
        let (degree, bits) = (self.f.degree(), self.loss_at(&center) + SPARE_BITS);
        // With the center m/2^k, the new polynomial is 2^(kd)·f((m + u)/2^k).
        let k = (-center.x.exponent()).max(0);
        let m = Dyadic::from(center.x.to_fixed(k));
        let longest = self.f.base().terms().iter().map(|term| term.value.mid.length()).max();
        let growth = (k + m.length()).saturating_mul(degree as Bits);
        // Crowded roots imply long coefficients. If the shift would make them far longer still, the
        // crowd is only apparent, and the shift costs more than it saves.
        if growth > 32 * longest.unwrap_or(0) || Limits::allow_storage(8 * degree, growth).is_err()
        {
            return Ok(None);
        }
        self.report(Route::Shift, &center.x, &center.x, self.probe.bits);
        let values = self.f.to_integers().unwrap_or_default().into_iter().enumerate();
        let scaled: Vec<_> = values.map(|(i, a)| a << (k as usize * (degree - i))).collect();
        let shifted = aqir_exact::shift(&scaled, m.mantissa(), self.solver.limits)?;
        let Some(shifted) = Polynomial::from_integers(shifted) else { return Ok(None) };

        let [low, high] = range.map(|end| end.map(|x| &x.clone().scale(k) - &m));
        let found = isolate(&shifted, [low.as_ref(), high.as_ref()])?;
        let back = |u: &Dyadic| (u + &m).scale(-k);
        let restore = |bracket: &Bracket| {
            let mut bracket = Bracket {
                low: back(&bracket.low),
                high: back(&bracket.high),
                low_sign: bracket.low_sign,
                guess: float_guess(shifted.base(), bracket).as_ref().map(back),
                bits: bits.max(bracket.bits),
                shared_bits: (bracket.shared_bits)
                    .map(|shared| shared + (m.top() - bracket.reach().ceil_log2()).max(0)),
            };
            // A bracket that is shifted back may hold 0. The root 0 was divided out, so the lowest
            // term is f(0), and its sign tells on which side the root lies.
            bracket.cut(&Dyadic::ZERO, self.f.base().terms()[0].value.sign());
            bracket
        };
        Ok(Some(Found { brackets: found.brackets.iter().map(restore).collect(), ..found }))
    }
}

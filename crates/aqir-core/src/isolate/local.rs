//! The route for polynomials that are ill-conditioned only in the power basis: local models.
//!
//! They cut the interval into closed parts on which f has a sign, or is monotone, or is unknown.
//! Monotone parts that touch share their direction. So between two parts with a sign, if all others
//! are monotone, there is one simple root or none, as those signs differ or not. Nothing needs the
//! sign at a point where parts meet, which may be a root.

use super::search::{Halt, Search};
use crate::backend::IntervalBackend;
use crate::bracket::{Bracket, SPARE_BITS};
use crate::error::Error;
use crate::model::{Part, Verdict, cover};
use crate::number::{Bits, Dyadic, FIRST_BITS, Magnitude};
use crate::probe::Point;
use crate::routes::COSTLY_MODEL_DEGREE;

/// The smallest interval that holds the root of each monotone part in a row, and about `|f'|` there.
struct Hull {
    low: Dyadic,
    high: Dyadic,
    slope: Magnitude,
}

/// `log₂ Σ|aᵢ|xⁱ` at `2^(top - 1)` and `2^top`, to interpolate between.
struct Octave {
    top: Bits,
    logs: [f64; 2],
}

impl<B: IntervalBackend> Search<'_, B> {
    /// Keeps the roots from the positive point `low` up to the point that it returns, which is at
    /// most `high`. There are at most `bound`. `None` if models do not suit the polynomial, or would
    /// need more precision or memory than the limits allow.
    pub(super) fn try_models(
        &mut self,
        low: &Point,
        high: &Point,
        bound: usize,
    ) -> Result<Option<Point>, Halt> {
        let precision = self.solver.backend.describe(2 * FIRST_BITS).precision;
        if !self.solver.routes.may_model(precision, self.f, bound, [&low.x, &high.x]) {
            return Ok(None);
        }
        let Some(noisy) = self.last_noisy_point(&low.x, &high.x)? else { return Ok(None) };
        self.require_square_free()?;
        let (top, is_high) = (noisy.top() + 1, self.f.degree() >= COSTLY_MODEL_DEGREE);
        let outcome = if is_high && top < high.x.top() - 1 {
            let below_top = &Dyadic::power_of_two(top) - &Dyadic::power_of_two(top - 6);
            self.probe.near(&below_top, top - 6)
        } else {
            Ok(high.clone())
        };
        match outcome.and_then(|end| Ok((self.read_models(low, &end)?, end))) {
            Ok((undecided, end)) => {
                for [low, high] in undecided {
                    self.descartes(low, high, bound, &[])?;
                }
                Ok(Some(end))
            }
            Err(Error::Precision { .. } | Error::Undecided { .. } | Error::Memory { .. }) => {
                Ok(None)
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Tries a point in each octave, from the top down, for one at which f is ill-conditioned.
    fn last_noisy_point(&self, low: &Dyadic, high: &Dyadic) -> Result<Option<Dyadic>, Error> {
        // About 0.43. Roots favour round numbers.
        let share = Dyadic::from(0x6e_d9eb).scale(-24);
        for top in (low.top()..=high.abs_upper().ceil_log2()).rev() {
            let from = Dyadic::power_of_two(top - 1).max(low.clone());
            let to = Dyadic::power_of_two(top).min(high.clone());
            let x = &from + &(&share * &(&to - &from));
            let accuracy = self.solver.evaluate(self.f, &x, FIRST_BITS, None)?.value.accuracy();
            if self.solver.routes.models_at(self.f.degree(), accuracy) {
                return Ok(Some(x));
            }
        }
        Ok(None)
    }

    /// Keeps the roots between two positive points, and returns the pieces that stay undecided.
    fn read_models(&mut self, low: &Point, high: &Point) -> Result<Vec<[Point; 2]>, Error> {
        let parts = cover(self.solver, self.f, [&low.x, &high.x])?;
        let inside = parts.into_iter().filter(|part| part.high > low.x && part.low < high.x);
        let verdict = Verdict::Signed(high.sign);
        let end = Part { low: high.x.clone(), high: high.x.clone(), verdict, size: high.size };
        Ok(self.join(low.clone(), inside.chain([end])))
    }

    /// Walks from one part with a sign to the next. `last` is the last point whose sign is known.
    fn join(&mut self, mut last: Point, parts: impl Iterator<Item = Part>) -> Vec<[Point; 2]> {
        let (mut undecided, mut is_unknown, mut hull) = (Vec::new(), false, None::<Hull>);
        let mut octave = Octave { top: Bits::MIN, logs: [0.0; 2] };
        for Part { low, high, verdict, size } in parts {
            match verdict {
                Verdict::Unknown => is_unknown = true,
                Verdict::Monotone(low, high) => {
                    hull = Some(match hull {
                        Some(old) => {
                            Hull { low: old.low.min(low), high: old.high.max(high), ..old }
                        }
                        None => Hull { low, high, slope: size },
                    });
                }
                Verdict::Signed(sign) => {
                    let start = std::mem::replace(&mut last, Point { x: high, sign, size });
                    let hull = hull.take().filter(|_| start.sign != sign);
                    if std::mem::take(&mut is_unknown) {
                        undecided.push([start, Point { x: low, sign, size }]);
                    } else if let Some(hull) = hull {
                        self.keep_narrowed(
                            Bracket::new(start.x, low, start.sign),
                            hull,
                            &mut octave,
                        );
                    }
                }
            }
        }
        undecided
    }

    /// Narrows a bracket to the hull, and keeps it with hints that spare refinement a first look.
    fn keep_narrowed(&mut self, mut bracket: Bracket, hull: Hull, octave: &mut Octave) {
        let (x, cell) = (bracket.reach(), bracket.width().abs_upper());
        let top = x.ceil_log2();
        if top != octave.top {
            let log = |exponent| self.f.base().majorant(Magnitude::power_of_two(exponent)).log2();
            *octave = Octave { top, logs: [top - 1, top].map(log) };
        }
        let [below, above] = octave.logs;
        let loss = above + (above - below) * x.scale(-top).log2() - (hull.slope * x).log2();
        bracket.bits = FIRST_BITS.max(loss as Bits + SPARE_BITS);
        bracket.shared_bits = Some((x / cell).ceil_log2() - 1);
        bracket.intersect(hull.low, hull.high);
        self.found.brackets.push(bracket);
    }
}

#[cfg(test)]
mod tests;

//! Refining the roots of binomials and quadratics by their formulas.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::series::kth_root;
use crate::bracket::{Accuracy, Bracket};
use crate::error::Error;
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, Magnitude};
use crate::polynomial::{Polynomial, Term};

/// A root is computed to this many bits more than its bracket needs.
const GUARD_BITS: Bits = 8;

/// The discriminant is exact. That is wasteful if the coefficients are longer than the accuracy by
/// more than this.
const MOST_EXCESS_BITS: Bits = 2000;

/// Narrows the brackets of `f` to `accuracy`, if it has integer coefficients and a formula. Returns
/// whether all are narrow enough. Otherwise they are still valid, and a solver has to finish.
///
/// # Errors
///
/// If the work is cancelled or times out.
pub(crate) fn narrow(
    f: &Polynomial,
    brackets: &mut [Bracket],
    accuracy: Accuracy,
    limits: &Limits,
) -> Result<bool, Error> {
    let Some(terms @ ([_, _] | [_, _, _])) = f.integer_terms() else { return Ok(false) };
    // An extreme accuracy is the solver's to allow or refuse. Here it could overflow a sum.
    if accuracy.bits().unsigned_abs() > Limits::DEFAULT_MAX_BITS as u64 {
        return Ok(false);
    }
    let mut places = None;
    for bracket in brackets.iter() {
        // A root is no nearer to 0 than its bracket's inner end. One that reaches 0 is declined.
        let inner = match (bracket.low.sign(), bracket.high.sign()) {
            (Ordering::Greater, _) => &bracket.low,
            (_, Ordering::Less) => &bracket.high,
            _ => return Ok(false),
        };
        places = places.max(Some(accuracy.bits_near(inner)));
    }
    let is_needed = brackets.iter().any(|bracket| !bracket.meets(accuracy));
    let Some(places) = places.filter(|_| is_needed) else { return Ok(true) };
    let is_short = |term: &Term| term.value.mid.length() <= accuracy.bits() + MOST_EXCESS_BITS;
    let mut task = Task { brackets, places, limits };
    match terms {
        [low, high] => task.binomial(low, high),
        [c, b, a] if f.degree() == 2 && terms.iter().all(is_short) => {
            task.quadratic([c, b, a].map(|term| &term.value.mid))
        }
        _ => Ok(false),
    }
}

struct Task<'a> {
    /// There is at least one, and none reaches 0.
    brackets: &'a mut [Bracket],
    /// They are to be no wider than `2^-places`.
    places: Bits,
    limits: &'a Limits,
}

impl Task<'_> {
    /// The significant bits that a root below `2^top` needs, if that is within the limits.
    fn bits_for(&self, top: Bits) -> Option<Bits> {
        let bits = (self.places + top).max(0) + GUARD_BITS;
        self.limits.allow(bits).is_ok().then_some(bits)
    }

    /// All real roots of `a·xᵐ⁺ᵏ + b·xᵐ` but 0 have the size `|b/a|^(1/k)`.
    fn binomial(&mut self, low: &Term, high: &Term) -> Result<bool, Error> {
        let (first, k) = (&self.brackets[0], high.power - low.power);
        let hint = Ball::between(&first.low, &first.high);
        let hint = if hint.mid.sign().is_lt() { -hint } else { hint };
        let top = (low.size / high.size).ceil_log2().div_euclid(k as Bits) + 1;
        let Some(bits) = self.bits_for(top) else { return Ok(false) };
        let [b, a] = [low, high].map(|term| Ball::from(term.value.mid.abs()));
        let size = kth_root([&b, &a], k, bits, Some(&hint), self.limits)?;
        let Some([low, high]) = ends(&size, self.places) else { return Ok(false) };
        Ok(self.brackets.iter_mut().all(|bracket| match bracket.low.sign() {
            Ordering::Less => adopt(bracket, [-&high, -&low]),
            _ => adopt(bracket, [low.clone(), high.clone()]),
        }))
    }

    /// With `D = b² - 4ac`, the slope at the root `(-b ± √D)/2a` is `±√D`. So the upper sign belongs
    /// to a bracket in which f rises.
    fn quadratic(&mut self, [c, b, a]: [&Dyadic; 3]) -> Result<bool, Error> {
        let discriminant = Ball::from(&(b * b) - &(a * c).scale(2));
        let bits = self.bits_for(discriminant.mid.top() / 2 + 1 - a.top());
        let Some(bits) = bits.filter(|_| discriminant.mid.sign().is_gt()) else { return Ok(false) };
        let root = kth_root([&discriminant, &Ball::ONE], 2, bits, None, self.limits)?;
        let (b, twice_a, places) = (Ball::from(b.clone()), a.clone().scale(1), self.places);
        Ok(self.brackets.iter_mut().all(|bracket| {
            let above = if bracket.low_sign.is_lt() { &root - &b } else { -(&root + &b) };
            let x = if a.length() == 1 && a.sign().is_gt() {
                Some(above.scale(1 - twice_a.top()))
            } else {
                above.divide(&twice_a.clone().into(), places + GUARD_BITS)
            };
            x.and_then(|x| ends(&x, places)).is_some_and(|ends| adopt(bracket, ends))
        }))
    }
}

/// Numbers strictly below and above all of the ball, and `2^-places` apart, if it is narrow enough.
///
/// In quarters of that distance, the midpoint is from 0 to under 1 above its floor, and the radius is
/// at most 1. So each point is over -2 and under 2 from that floor.
fn ends(ball: &Ball, places: Bits) -> Option<[Dyadic; 2]> {
    let unit = -places - 2;
    let floor = ball.mid.to_fixed(-unit);
    (ball.radius <= Magnitude::power_of_two(unit))
        .then(|| [&floor - IBig::from(2), floor + 2].map(|end| Dyadic::new(end, unit)))
}

/// Takes ends between which a root lies, if they are in the bracket. That root is then its own.
fn adopt(bracket: &mut Bracket, [low, high]: [Dyadic; 2]) -> bool {
    let is_inside = bracket.low <= low && high <= bracket.high;
    if is_inside {
        (bracket.low, bracket.high, bracket.guess) = (low, high, None);
    }
    is_inside
}

#[cfg(test)]
mod tests;

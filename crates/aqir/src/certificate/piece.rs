//! Open pieces of the positive half-line, and Descartes' bound on the roots in them.

use aqir_core::{Bits, Limits};
use aqir_words::product;
use dashu_base::BitTest;

use crate::error::Result;
use crate::{Dyadic, Error, IBig, RBig};

/// The most bits in a transformed polynomial. The checker would not take more.
const MAX_BITS: usize = 1 << 31;

#[derive(Clone)]
pub(super) struct Piece {
    pub(super) low: RBig,
    /// `None` is infinite.
    pub(super) high: Option<RBig>,
}

pub(super) fn power_of_two(exponent: Bits) -> RBig {
    Dyadic::power_of_two(exponent).to_rational()
}

/// The floor of the binary logarithm of a positive number.
fn log2(x: &RBig) -> Bits {
    let estimate = x.numerator().bit_len() as Bits - x.denominator().bit_len() as Bits;
    estimate - Bits::from(*x < power_of_two(estimate))
}

/// A short binary fraction in the middle half of an interval.
pub(super) fn middle(low: &RBig, high: &RBig) -> RBig {
    let width = high - low;
    let unit = power_of_two(log2(&width) - 1);
    RBig::from(((low + width / RBig::from(4)) / &unit).ceil()) * unit
}

/// `b^n q((x + a) / b)` for the point a/b. Its positive roots stand for those of q above that.
fn substitute(mut q: Vec<IBig>, point: &RBig, limits: &Limits) -> Result<Vec<IBig>> {
    if point.is_zero() {
        return Ok(q);
    }
    let (a, b) = (point.numerator(), point.denominator().as_ibig());
    let height = q.iter().map(BitTest::bit_len).max().unwrap_or(0);
    let growth = q.len().saturating_mul(a.bit_len().max(b.bit_len()) + 1);
    if growth.saturating_add(height).saturating_mul(q.len()) > MAX_BITS {
        return Err(Error::too_large("a certificate for these roots would be too large to check"));
    }
    let mut power = IBig::ONE;
    for c in q.iter_mut().rev() {
        (*c, power) = (product(c, &power), product(&power, b));
    }
    Ok(aqir_exact::shift(&q, a, limits)?)
}

impl Piece {
    /// Descartes' bound on the roots of q here, or `None` if an end is a root.
    pub(super) fn bound(&self, q: &[IBig], limits: &Limits) -> Result<Option<usize>> {
        let mut p = substitute(q.to_vec(), &self.low, limits)?;
        if let Some(high) = &self.high {
            let width = (high - &self.low) * RBig::from(self.low.denominator().clone());
            p.reverse();
            p = substitute(p, &(RBig::ONE / width), limits)?;
        }
        let signs: Vec<_> = p.iter().filter(|c| !c.is_zero()).map(IBig::sign).collect();
        let changes = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
        Ok((!p[0].is_zero() && !p[p.len() - 1].is_zero()).then_some(changes))
    }

    /// Where to split it. Between ends of very different sizes, the exponents are bisected.
    pub(super) fn split_point(&self) -> RBig {
        let from = (!self.low.is_zero()).then(|| log2(&self.low));
        match (from, self.high.as_ref().map(|high| (high, log2(high)))) {
            (None | Some(..0), None) | (None, Some((_, 1..))) => RBig::ONE,
            (Some(from), None) => power_of_two((from + 1).max(2 * from)),
            (None, Some((_, to))) => power_of_two((to - 1).min(2 * to)),
            (Some(from), Some((_, to))) if to - from > 1 => power_of_two((from + to) / 2),
            (_, Some((high, _))) => middle(&self.low, high),
        }
    }

    /// Parts of about `2^-zoom` of its width, around where Newton's step for a root of this
    /// multiplicity leads from each end.
    pub(super) fn windows(&self, q: &[IBig], multiplicity: usize, zoom: Bits) -> Vec<Self> {
        let Some(high) = &self.high else { return Vec::new() };
        let unit = power_of_two(log2(&(high - &self.low)) - zoom);
        let step = |x: &RBig| {
            // These end as b^n q(x) and b^(n - 1) q'(x).
            let (a, b) = (x.numerator(), x.denominator().as_ibig());
            let (mut value, mut slope, mut power) = (IBig::ZERO, IBig::ZERO, IBig::ONE);
            for c in q.iter().rev() {
                slope = product(&slope, a) + &value;
                value = product(&value, a) + product(c, &power);
                power = product(&power, b);
            }
            let above = (a * &slope - value * multiplicity) * unit.denominator();
            (!slope.is_zero()).then(|| above / (slope * b * unit.numerator()))
        };
        let mut places: Vec<IBig> = [&self.low, high].into_iter().filter_map(step).collect();
        places.dedup();
        let window = |place: IBig| {
            let [from, to] = [-1, 2].map(|offset| RBig::from(&place + offset) * &unit);
            let (low, high) = (from.max(self.low.clone()), to.min(high.clone()));
            (low < high).then_some(Self { low, high: Some(high) })
        };
        places.into_iter().filter_map(window).collect()
    }
}

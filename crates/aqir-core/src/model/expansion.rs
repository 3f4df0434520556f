//! A Taylor expansion on an interval, with a bound on what it leaves out.

use std::cmp::Ordering;

use super::rows::{Rows, SIZE_SLACK, Side, Size};
use crate::error::Error;
use crate::limits::Limits;
use crate::number::{Bits, Dyadic, Magnitude, ceil_log2};
use crate::polynomial::{Coefficients, Term};

/// `f(center + radius·t) = p(t) + e(t)`, for use where `|t| ≤ 1`.
///
/// `p` is known. Of the polynomial `e`, only a bound on its norm is: the sum of its coefficients'
/// absolute values. Putting `(t ± 1)/2` for `t` raises no such norm, so the bound passes on to each
/// half. Exponents are unbounded, so nothing overflows or underflows.
pub(crate) struct Model {
    pub(super) center: Dyadic,
    pub(super) log_radius: Bits,
    /// That of f, which `e` does not exceed.
    pub(super) degree: usize,
    pub(super) p: Rows,
    sizes: Vec<Size>,
    /// At least the norm of `e`.
    pub(super) error: Magnitude,
}

/// At least the sum of numbers that are at most two to these powers.
fn total(exponents: impl Iterator<Item = Bits>) -> Magnitude {
    let (count, most) = exponents.fold((0, Bits::MIN), |(n, most), e| (n + 1, most.max(e)));
    Magnitude::from_count(count).scale(most)
}

/// How many of the items to keep, at least one, so that the others sum to at most `tolerance`, and
/// a bound on that sum. No item exceeds two to its `exponent`.
fn drop_tail<T>(
    items: &[T],
    exponent: impl Fn(&T) -> Bits,
    tolerance: Magnitude,
) -> (usize, Magnitude) {
    let most = tolerance.ceil_log2() - ceil_log2(items.len()) - 1;
    let kept = items.iter().rposition(|item| exponent(item) > most).unwrap_or(0) + 1;
    (kept, total(items[kept..].iter().map(exponent)))
}

/// A unit in which halving so many coefficients costs less than `tolerance`.
fn unit_for(count: usize, tolerance: Magnitude) -> Bits {
    tolerance.ceil_log2() - 2 * ceil_log2(count) - 1
}

impl Model {
    /// The model around 0, with an error of about `tolerance` beyond that of f's coefficients.
    pub(crate) fn new(f: &Coefficients, log_radius: Bits, tolerance: Magnitude) -> Self {
        let stretch = |term: &Term| log_radius * term.power as Bits;
        let size = |term: &Term| term.size.ceil_log2() + stretch(term);
        let (kept, mut error) = drop_tail(f.terms(), size, tolerance);
        let terms = &f.terms()[..kept];
        let count = terms[kept - 1].power + 1;
        let unit = unit_for(count, tolerance);
        error += Magnitude::from_count(kept).scale(unit);
        let mut p = Rows::zeros(count, total(terms.iter().map(size)), unit);
        for term in terms {
            p.set(term.power, &term.value.mid.to_fixed(stretch(term) - unit));
            error += term.value.radius.scale(stretch(term));
        }
        let sizes = p.sizes().collect();
        Self { center: Dyadic::ZERO, log_radius, degree: f.degree(), p, sizes, error }
    }

    /// The model of one half of the interval.
    pub(crate) fn half(&self, side: Side, limits: &Limits) -> Result<Self, Error> {
        let (p, rounding) = self.p.half(side, limits)?;
        Ok(Self {
            center: self.center.midpoint(&self.end(side)),
            log_radius: self.log_radius - 1,
            degree: self.degree,
            sizes: p.sizes().collect(),
            p,
            error: self.error + rounding,
        })
    }

    /// Drops the terms and digits that add no more than about `tolerance` to the error.
    pub(crate) fn shorten(&mut self, tolerance: Magnitude) {
        let (count, tail) = drop_tail(&self.sizes, |size| size.top, tolerance);
        let rounding = self.p.shorten(count, self.norm(), unit_for(count, tolerance));
        self.sizes.truncate(count);
        if !rounding.is_zero() {
            self.sizes = self.p.sizes().collect();
        }
        self.error += tail + rounding;
    }

    pub(crate) fn end(&self, side: Side) -> Dyadic {
        let radius = Dyadic::power_of_two(self.log_radius);
        if side == Side::Left { &self.center - &radius } else { &self.center + &radius }
    }

    /// The number of terms in p.
    pub(crate) fn len(&self) -> usize {
        self.sizes.len()
    }

    /// At least the norm of p.
    pub(crate) fn norm(&self) -> Magnitude {
        total(self.sizes.iter().map(|size| size.top))
    }

    /// About how large `|f|` is near the center, even if a root lies there. A heuristic.
    pub(crate) fn amplitude(&self) -> Magnitude {
        let step = -ceil_log2(self.len());
        let terms = self.sizes.iter().zip(0..3).map(|(size, power)| size.top + step * power - 1);
        terms.map(Magnitude::power_of_two).fold(self.error, Magnitude::max)
    }

    /// The sign of f on a closed half, if the constant term outweighs all that may oppose it there.
    pub(crate) fn sign_on(&self, side: Side) -> Option<Ordering> {
        let constant = self.sizes[0];
        let opposed = self.sizes.iter().enumerate().filter(|(power, size)| {
            size.is_negative ^ (side == Side::Left && power % 2 == 1) != constant.is_negative
        });
        let rivals = total(opposed.map(|(_, size)| size.top)) + self.error;
        let sign = if constant.is_negative { Ordering::Less } else { Ordering::Greater };
        (Magnitude::power_of_two(constant.top - SIZE_SLACK) >= rivals).then_some(sign)
    }

    /// The sign of f from the center to infinity, if all coefficients of `p + e` are seen to share it.
    pub(crate) fn sign_beyond(&self) -> Option<Ordering> {
        let least = self.error.ceil_log2() + SIZE_SLACK;
        let is_alike =
            |size: &Size| size.is_negative == self.sizes[0].is_negative && size.top >= least;
        let holds = self.len() > self.degree && self.sizes.iter().all(is_alike);
        holds.then(|| self.sign_on(Side::Right))?
    }
}

#[cfg(test)]
pub(super) mod tests;

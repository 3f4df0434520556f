//! Series whose terms have a rational ratio, summed by binary splitting.

use aqir_core::{Ball, Bits, Dyadic, Error, IBig, Magnitude};

use super::arithmetic::Kernel;

/// A range of terms, each the one before times a ratio.
struct Partial {
    /// The product of the ratios' numerators.
    above: Dyadic,
    /// The product of their denominators.
    below: Dyadic,
    /// The weighted sum of the terms, times `below`.
    sum: Dyadic,
}

/// The ratio of a term to the one before, as numerator and denominator, and the term's weight.
type Term = (Dyadic, Dyadic, i64);

impl Kernel<'_> {
    /// The exact sum of the terms `from..to`. The last range of a series needs no `above`.
    fn split(
        self,
        (from, to): (i64, i64),
        last: bool,
        term: &impl Fn(i64) -> Term,
    ) -> Result<Partial, Error> {
        if to - from == 1 {
            let (above, below, weight) = term(from);
            return Ok(Partial { sum: &above * &weight.into(), above, below });
        }
        let middle = from.midpoint(to);
        let left = self.split((from, middle), false, term)?;
        let right = self.split((middle, to), last, term)?;
        if left.sum.length() > 1 << 12 {
            self.limits.check()?;
        }
        Ok(Partial {
            sum: &left.sum * &right.below + &left.above * &right.sum,
            above: if last { Dyadic::ZERO } else { left.above * right.above },
            below: left.below * right.below,
        })
    }

    /// `1 + r(1) + r(1)·r(2) + …` for `r(k) = x / divisor(k)`. It needs `|x| ≤ 1`, and a divisor
    /// that grows and is at least 2 from `k = 2`.
    pub(super) fn series(self, x: &Dyadic, divisor: impl Fn(i64) -> i64) -> Result<Ball, Error> {
        let ratio = |k| x.abs_upper() / Dyadic::from(divisor(k)).abs_lower();
        let (mut end, mut omitted) = (1, ratio(1));
        while omitted > Magnitude::power_of_two(-self.precision) {
            end += 1;
            omitted = omitted * ratio(end);
        }
        // Each later term is at most half the one before, so the tail is at most twice its first.
        let one = Ball::ONE.widen(omitted.scale(1));
        if end == 1 {
            return Ok(one);
        }
        let terms = self.split((1, end), true, &|k| (x.clone(), divisor(k).into(), 1))?;
        Ok(self.add(&one, &self.div(&terms.sum.into(), &terms.below.into())?))
    }

    /// π.
    pub(crate) fn pi(self) -> Result<Ball, Error> {
        let kernel = self.finer(16);
        let sum = kernel.chudnovsky(kernel.precision / 47 + 2)?;
        let root = kernel.root(&Dyadic::from(10005_i64 * 426_880 * 426_880).into(), 2)?;
        kernel.div(&root, &sum)
    }

    /// The Chudnovskys' series: `426880·√10005 / π = Σ (13591409 + 545140134·k)·r(1)⋯r(k)`, with
    /// `r(k) = -24·(6k - 5)(2k - 1)(6k - 1) / (640320·k)³`. The terms below `end` are summed.
    pub(super) fn chudnovsky(self, end: i64) -> Result<Ball, Error> {
        let terms = self.split((0, end), true, &|k| {
            let weight = 13_591_409 + 545_140_134 * k;
            if k == 0 {
                return (Dyadic::ONE, Dyadic::ONE, weight);
            }
            let above = IBig::from(5 - 6 * k) * (2 * k - 1) * (6 * k - 1);
            let below = IBig::from(k).pow(3) * (640_320_i64.pow(3) / 24);
            (above.into(), Dyadic::from(below).trimmed(), weight)
        })?;
        // The terms alternate and shrink, so the first one left out bounds the tail. Its weight is
        // below 2^30·end, and |r(k)| < 1728/640320³ < 2^-47.
        let tail = Dyadic::from(end).abs_upper().scale(30 - 47 * end);
        Ok(self.div(&terms.sum.into(), &terms.below.into())?.widen(tail))
    }
}

/// Cuts `x` into parts whose lengths double as their sizes fall. A series at any one of them sums
/// in nearly linear time. No part is larger than `x`.
pub(super) fn bursts(x: &Dyadic) -> impl Iterator<Item = Dyadic> {
    let negative = x.sign().is_lt();
    let mut rest = x.abs();
    std::iter::from_fn(move || {
        if rest.is_zero() {
            return None;
        }
        let part = rest.floor(burst_end(rest.top())).trimmed();
        rest = &rest - &part;
        Some(if negative { -part } else { part })
    })
}

/// How many bits after the point to keep of a number below `2^top`.
pub(super) fn burst_end(top: Bits) -> Bits {
    (-2 * top).max(0) + 24
}

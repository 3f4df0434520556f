//! Bernstein forms of a piece, computed afresh from the polynomial.
//!
//! The sign variations of a form bound the number of roots in its piece (Descartes' rule).
//!
//! On a narrow piece only the first `K + 1` terms of `p(t) = f(low + width·t) = Σ cₙtⁿ` matter.
//! Widening each Bernstein coefficient of those by `ε = Σ_{n>K} |cₙ|·2ⁿ` keeps the rule valid, also
//! after subdivision. To see it, let `q` of degree `K` interpolate `p` at `K + 1` nodes in [0, 1].
//! In Newton's form, `tⁿ` contributes `Σⱼ hⱼ·Π_{i<j}(t - nodeᵢ)` with `0 ≤ hⱼ ≤ C(n, j)`, and each
//! product has Bernstein coefficients in [-1, 1]. So the widened form contains that of `q`, for any
//! nodes. If it allows at most `V ≤ K` variations, and has some certain sign, then `q` cannot
//! have `V + 1` roots. Nor can `p`: we could choose them as nodes, and they would be roots of `q`.
//! With a node at any point, the form also encloses the value of `p` there.

use super::search::{Halt, Search};
use super::variations::Variations;
use crate::backend::IntervalBackend;
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, FIRST_BITS, Magnitude, ceil_log2};
use crate::polynomial::Coefficients;
use crate::probe::Point;
use crate::switches::Route;

/// A form from multiprecision has errors this many bits below the values at its ends.
const FORM_BITS: Bits = 50;

/// Up to this degree no terms are dropped, since bounding them costs as much as it saves. On
/// clusters, aqir_timer shows any value up to 24 to be as fast, and 48 to be a little slower.
const UNTRUNCATED_DEGREE: usize = 12;

/// The order `K` at which `ε` is at most `tolerance`, and a bound on that `ε`.
///
/// Let `F(x) = Σ|aᵢ|xⁱ`. The terms of `F(|low| + r·t)` dominate those of `f(low + r·t)`. So for
/// `r = 2·width·2^s`, with `s ≥ 0`, `ε ≤ 2^(-s(K+1))·F(|low| + r)`.
fn truncation(
    f: &Coefficients,
    low: &Dyadic,
    width: &Dyadic,
    tolerance: Magnitude,
) -> (usize, Magnitude) {
    let mut best = (f.degree(), Magnitude::ZERO);
    let to_zero = low.top() - width.top() - 1;
    // Any s gives a valid bound, and the lowest order wins. The first makes r about |low|, the second
    // about 16·|low|/d, and the last two serve pieces that are near 0.
    for s in [to_zero, to_zero - ceil_log2(f.degree()) + 4, 3, 16].into_iter().filter(|&s| s >= 1) {
        let outer = f.majorant(low.abs_upper() + width.abs_upper().scale(s + 1));
        let order = ((outer / tolerance).ceil_log2() / s).max(2);
        if order < best.0 as Bits {
            best = (order as usize, outer.scale(-s * (order + 1)));
        }
    }
    best
}

/// Divides entry `j` by `C(K, j)`, keeping about 53 bits, and widens it by `tail`.
fn divide_by_binomials(row: &mut [Ball], tail: Magnitude) {
    let order = row.len() - 1;
    let mut binomial = Magnitude::ONE;
    let mut exact = Some(1u64);
    for j in 0..=order / 2 {
        // Each operation on magnitudes is off by a share below 2^-51, upward. There are none in an
        // exact binomial and else at most 2j, then the inverse, `lower` and one product.
        let slack = Magnitude::from_count(if exact.is_some() { 4 } else { 2 * j + 4 }).scale(-51);
        let inverse = Magnitude::ONE / binomial;
        let most = inverse + inverse * slack;
        for index in [j, order - j].into_iter().take(if 2 * j == order { 1 } else { 2 }) {
            let size = row[index].mid.abs_lower() * inverse;
            let mid =
                if row[index].mid.sign().is_lt() { -size.to_dyadic() } else { size.to_dyadic() };
            row[index] = Ball::new(mid, row[index].radius * most + size * slack + tail);
        }
        let next = |value: u64| {
            Some(value.checked_mul((order - j) as u64)? / (j as u64 + 1))
                .filter(|next| next >> 53 == 0)
        };
        exact = exact.and_then(next);
        binomial = match exact {
            Some(exact) => Magnitude::from_f64(exact as f64),
            None => binomial * Magnitude::from_count(order - j) / Magnitude::from_count(j + 1),
        };
    }
}

impl<B: IntervalBackend> Search<'_, B> {
    /// The piece's form, accurate enough to make progress, and its variations. `is_hard` skips
    /// `f64` precision, and is set when that fails.
    pub(super) fn fresh_form(
        &self,
        low: &Point,
        high: &Point,
        is_hard: &mut bool,
    ) -> Result<(Vec<Ball>, Variations), Halt> {
        let variations = |row: &[Ball]| Variations::of(row.iter().map(Ball::sign));
        let width = &high.x - &low.x;
        let mut bits = FIRST_BITS;
        if !*is_hard {
            let row = self.form_at(&low.x, &width, bits)?;
            let count = variations(&row);
            if count.most <= count.least.max(1) {
                return Ok((row, count));
            }
        }
        *is_hard = true;
        self.require_square_free()?;
        let scale = self.f.base().majorant(low.x.abs_upper() + width.abs_upper());
        let loss = scale.ceil_log2() - low.size.min(high.size).ceil_log2();
        let wanted = (bits + 1).max(loss + FORM_BITS + 2 * ceil_log2(self.f.degree()));
        // The terms' sizes vary over the piece, and that part of the loss is no sign of a multiple root.
        let ordinary = || {
            let nearer_zero = low.x.abs_upper().min(high.x.abs_upper());
            scale.ceil_log2() - self.f.base().majorant(nearer_zero).ceil_log2()
        };
        bits = self.solver.raise_precision(self.f, bits, wanted, ordinary)?;
        // The ends are not roots, so some precision gives them their relative accuracy. Near a
        // simple root the form is then nearly linear, and at most one of its signs is unknown.
        loop {
            let row = self.form_at(&low.x, &width, bits)?;
            let floor = row[0].abs_lower().min(row[row.len() - 1].abs_lower());
            if row.iter().all(|b| b.radius.scale(20) <= floor.max(b.abs_lower()))
                && !floor.is_zero()
            {
                let count = variations(&row);
                return Ok((row, count));
            }
            bits = self.solver.raise_precision(self.f, bits, 2 * bits, ordinary)?;
        }
    }

    fn form_at(&self, low: &Dyadic, width: &Dyadic, bits: Bits) -> Result<Vec<Ball>, Halt> {
        let (limits, base) = (self.solver.limits, self.f.base());
        limits.allow(bits)?;
        self.report(Route::Descartes, low, &(low + width), bits);
        let (order, tail) =
            if base.degree() <= UNTRUNCATED_DEGREE || low.is_zero() && bits == FIRST_BITS {
                (base.degree(), Magnitude::ZERO)
            } else {
                truncation(
                    base,
                    low,
                    width,
                    base.majorant(low.abs_upper() + width.abs_upper()).scale(-bits),
                )
            };
        Limits::allow_storage(base.terms().len() + 3 * order, bits + 2 * order as Bits)?;
        let f = self.f.coefficients(bits, limits)?;
        let mut row = self
            .solver
            .explain_refusal(self.solver.backend.bernstein(&f, low, width, order, bits, limits))?;
        divide_by_binomials(&mut row, tail);
        Ok(row)
    }
}

#[cfg(test)]
mod tests;

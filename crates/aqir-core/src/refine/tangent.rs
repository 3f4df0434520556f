//! The proof that a Newton step's interval holds the root. Nothing here trusts a guess: any point
//! may be offered, and every premise about it is checked. The caller only has to take the values
//! and the curvature from the bracket's polynomial.

use crate::bracket::Bracket;
use crate::number::{Ball, Bits, Dyadic, Magnitude};
use crate::polynomial::Coefficients;

/// A bound `M` on `|f''|` from `-reach` to `reach`.
#[derive(Clone, Copy)]
pub(super) struct Curvature {
    reach: Magnitude,
    pub(super) bound: Magnitude,
}

impl Curvature {
    pub(super) fn new(f: &Coefficients, reach: Magnitude) -> Self {
        Self { reach, bound: f.curvature(reach) }
    }
}

/// The tangent of f at a point `x`, where it is known not to be level.
pub(super) struct Tangent {
    x: Dyadic,
    rises: bool,
    /// An upper bound on `1/|f'(x)|`.
    inverse_slope: Magnitude,
    /// An enclosure of Newton's correction `δ = f(x)/f'(x)`.
    pub(super) correction: Ball,
    /// `x` less the correction's midpoint: nearly where the tangent crosses zero.
    pub(super) next: Dyadic,
}

impl Tangent {
    /// From enclosures of `f(x)` and `x·f'(x)`, with the correction good to about `places` bits
    /// after the point. `None` if the slope may be zero.
    pub(super) fn new(x: &Dyadic, value: &Ball, x_slope: &Ball, places: Bits) -> Option<Self> {
        // δ = x·f(x) / (x·f'(x)). The product keeps the bits that δ has down to `places`, and 5 more.
        // Its rounding goes into the radius, so no proof depends on this count.
        let significant = places + 5 + x.top() + value.mid.top() - x_slope.mid.top();
        let correction = value.multiply_relative(x, significant).divide(x_slope, places)?;
        let rises = x_slope.mid.sign() == x.sign();
        Some(Self::from_parts(x.clone(), rises, x_slope.abs_lower(), correction))
    }

    /// From whether f rises at `x`, a positive lower bound on `|x·f'(x)|`, and an enclosure of `δ`.
    pub(super) fn from_parts(x: Dyadic, rises: bool, x_slope: Magnitude, correction: Ball) -> Self {
        let (inverse_slope, next) = (x.abs_upper() / x_slope, &x - &correction.mid);
        Self { x, rises, inverse_slope, correction, next }
    }

    /// Whether it has the direction of the bracket's sign change.
    pub(super) fn slopes_like(&self, bracket: &Bracket) -> bool {
        self.rises == bracket.low_sign.is_lt()
    }

    /// The radius `r ≥ 2|δ|` of the neighbourhood of `x` that the proof looks at.
    pub(super) fn radius(&self) -> Magnitude {
        self.correction.abs_upper().scale(1)
    }

    /// An upper bound on `M/|f'(x)|`, if `M` holds within `r` of `x`.
    pub(super) fn relative_curvature(&self, curvature: Curvature) -> Option<Magnitude> {
        let is_covered = self.x.abs_upper() + self.radius() <= curvature.reach;
        is_covered.then(|| curvature.bound * self.inverse_slope)
    }

    /// Narrows the bracket around `next`, to ends with at most `places` bits after the point, if
    /// the following argument applies. Returns whether it does. Here `δ = f(x)/f'(x)`, `r ≥ 2|δ|`,
    /// and `M` bounds `|f''|` within `r` of `x`.
    ///
    /// 1. Suppose that `M·r ≤ |f'(x)|/2`. Then f' keeps its sign within `r` of `x`, so f is
    ///    monotone there.
    /// 2. Put `η = M·r²/|f'(x)|`. Both `η` and `|δ|` are at most `r/2`, so the points `x - δ ± η`
    ///    are within `r` of `x`. There the tangent's value is `±η·f'(x)`. By Taylor's theorem f
    ///    differs from it by at most `M·r²/2`, which is half as much. So f has a root within `η` of
    ///    `x - δ`.
    /// 3. That root is the bracket's, if `x` is in the closed bracket and f' has the direction of
    ///    its sign change. Were the root at or above the upper end, that end would lie between `x`
    ///    and the root, where f is monotone, and could not have its own sign. Likewise below.
    pub(super) fn certify(
        &self,
        bracket: &mut Bracket,
        curvature: Curvature,
        places: Bits,
    ) -> bool {
        let Some(ratio) = self.relative_curvature(curvature) else { return false };
        let r = self.radius();
        let is_monotone = ratio * r <= Magnitude::power_of_two(-1);
        if !(is_monotone && bracket.touches(&self.x) && self.slopes_like(bracket)) {
            return false;
        }
        // δ is known only to its radius. The last term keeps the root off the new ends.
        let error = ratio * r * r + self.correction.radius + Magnitude::power_of_two(-places);
        // Ends much finer than the error would only be longer.
        let places = places.min(3 - error.ceil_log2());
        let error = error.to_dyadic().ceil(places);
        bracket.intersect(&self.next.floor(places) - &error, &self.next.ceil(places) + &error);
        true
    }
}

#[cfg(test)]
mod tests;

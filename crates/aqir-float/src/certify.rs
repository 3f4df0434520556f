//! The proof that a root is close to where one Newton step leads, and of how it rounds.

use crate::arithmetic::{U, power_of_two};
use crate::evaluate::{Expansion, Taylor};
use crate::lanes::Lanes;
use crate::subdivide::END_MARGIN;

/// Covers the roundings in computing a bound, of which there are fewer than 400 at degree 127.
const ROUND_UP: f64 = 1.0 + power_of_two(-44);

/// In the lanes where `is_proved`, a root is within `radius` of `value + offset`. The float nearest
/// to that sum is `value`.
#[derive(Clone, Copy)]
pub(crate) struct Balls<L> {
    pub(crate) value: L,
    pub(crate) offset: L,
    pub(crate) radius: L,
    pub(crate) is_proved: L,
}

/// Takes a Newton step from `x`, given the expansion there of a polynomial of this `degree` and
/// `uncertainty`.
///
/// Within `reach` of `x`, the polynomial is within `deviation` of the computed tangent. So if the
/// ball lies within reach, the polynomial's signs at the ball's ends differ, and it holds a root.
/// Overflow makes the radius infinite or NaN, or the reach zero, and then nothing is proved.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn newton<L: Lanes>(
    x: L,
    expansion: &Expansion<L>,
    degree: usize,
    uncertainty: f64,
) -> Balls<L> {
    let Expansion { taylor: Taylor { value, slope, curve }, size, value_error, slope_error } =
        *expansion;
    let inverse = L::splat(-1.0) / slope;
    let (step, gain) = (value * inverse, inverse.abs().times(ROUND_UP));
    // With y as below, the sizes grow by at most e^y within reach. A proof implies that y is hardly
    // above 1, as it has size y³ < |slope| reach, and the right side is at most about size y.
    let noise = size.mul_add(L::splat(3.0 * uncertainty), value_error);
    let half_reach = noise.mul_add(gain, step.abs());
    let reach = half_reach + half_reach;
    let y = reach * (L::splat(degree as f64) / x.abs());
    // The terms of degree three and up come to at most size y³ e^y / 6. The curve's error adds
    // size γ y² / 2, which is at most size y (γ² + y²) / 4, and `slope_error` is at least γ².
    let unseen = y.mul_add(y, L::splat(2.0 * slope_error)) * (size * y);
    let deviation = (curve.abs() * reach).mul_add(reach, noise) + unseen;
    // The step has the last roundings of the value and the slope, its own, and that of the inverse,
    // which is up to 4u if it is subnormal. The last term is for underflow in the step and the radius.
    let step_error = step.abs().mul_add(L::splat(8.0 * U), L::splat(f64::MIN_POSITIVE));
    let radius = deviation.mul_add(gain, step_error);
    Balls::new(x, step, radius, (step.abs() + radius).below(reach))
}

impl<L: Lanes> Balls<L> {
    /// The balls around `x + step`. Where they are proved, the step has to be smaller than `x`, so
    /// that the offset is exact.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(x: L, step: L, radius: L, is_proved: L) -> Self {
        let value = x + step;
        Self { value, offset: step - (value - x), radius, is_proved }
    }

    /// Where the ball is inside the interval whose ends were rounded to `low` and `high`. Half of
    /// the margin is for their errors, and the rest covers the offset and the roundings here.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn is_inside(&self, low: L, high: L) -> L {
        let extent = self.value.abs().mul_add(L::splat(END_MARGIN), self.radius);
        low.below(self.value - extent) & (self.value + extent).below(high)
    }

    /// Where `value` is outside the ball, so that the offset's sign tells on which side the root is.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn has_a_side(&self) -> L {
        self.radius.below(self.offset.abs())
    }

    /// Where the ball ends short of the tie between `value` and its neighbour on the offset's side.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn is_short_of_the_tie(&self) -> L {
        // This nudge is between 0.62 and 1.25 of the gap to that neighbour, so the sum rounds to it.
        // Where the nudge underflows, the gap is below the least radius.
        let nudge = self.value.abs().times(1.25 * U) ^ self.offset.sign();
        let gap = (self.value + nudge - self.value).abs();
        // The gap is infinite after the largest float.
        (self.offset.abs() + self.radius).below(gap.times(0.5)) & gap.below(self.value.abs())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::array::Portable as L;
    use crate::lanes::Vector;
    use crate::testing::{abs, exact, first, float, is_set};

    /// Expansions in which each source of error is sometimes by far the largest.
    #[test]
    fn a_ball_holds_a_root_of_every_polynomial_that_fits_the_expansion() {
        let (mut rng, mut proved) = (Rng::with_seed(5), 0);
        for case in 0..1200 {
            let degree = rng.usize(2..[25, 128][case / 4 % 2]);
            let gamma = (2 * degree + 4) as f64 * U;
            let (at, steep) = [(0, 0), (40, -90), (-40, 90), (-1010, 400)][case % 4];
            let (x, slope) = (float(&mut rng, at), float(&mut rng, steep));
            let mut random = |range| {
                let exponent = rng.i64(range);
                float(&mut rng, exponent)
            };
            let (size, value) = ((x * slope * random(0..20)).abs(), x * slope * random(-60..-10));
            let value_error = (value * random(-90..10)).abs();
            let curve = if at < -40 { 0.0 } else { slope / x * random(-60..30) };
            let uncertainty = random(-200..-50).abs();
            let slope_error = if rng.bool() { gamma } else { gamma * gamma };
            let taylor =
                Taylor { value: L::splat(value), slope: L::splat(slope), curve: L::splat(curve) };
            let (sizes, errors) = (L::splat(size), L::splat(value_error));
            let expansion = Expansion { taylor, size: sizes, value_error: errors, slope_error };
            let balls = newton(L::splat(x), &expansion, degree, uncertainty);
            if !is_set(balls.is_proved) {
                continue;
            }
            proved += 1;
            let step = exact(first(balls.value)) + exact(first(balls.offset)) - exact(x);
            for side in [-1.0, 1.0] {
                let end = &step + exact(side * first(balls.radius));
                let h = abs(end.clone());
                let y = &h * exact(degree as f64) / exact(x.abs());
                let shares = exact(uncertainty) * (exact(1.0) + &y)
                    + &y * (exact(slope_error) + &y * (exact(gamma / 2.0) + &y * exact(0.17)));
                let worst = exact(value_error)
                    + exact(U) * exact(value.abs())
                    + exact(size) * shares
                    + &h * (exact(U * slope.abs()) + &h * exact(curve.abs()));
                let tangent = (exact(value) + exact(slope) * end) * exact(side * slope.signum());
                assert!(tangent > worst, "case {case}");
                let is_far_end = side * value * slope.signum() < 0.0;
                assert!(
                    at < -40 || !is_far_end || tangent < worst * exact(4000.0),
                    "case {case} is not tight"
                );
            }
        }
        assert!(proved > 500, "only {proved} were proved");
    }

    fn ball(value: f64, offset: f64, radius: f64) -> Balls<L> {
        let [value, offset, radius] = [value, offset, radius].map(L::splat);
        Balls { value, offset, radius, is_proved: value }
    }

    #[test]
    fn a_ball_that_touches_a_tie_or_its_value_is_not_rounded() {
        for value in [1.0, 1.5, 2f64.next_down(), 1f64.next_up(), -1.0, -3e200, 7e-200] {
            for neighbour in [value.next_down(), value.next_up()] {
                let eighth = (neighbour - value) / 8.0;
                let (near, far) =
                    (ball(value, eighth, eighth.abs()), ball(value, 3.0 * eighth, eighth.abs()));
                assert!(!is_set(near.has_a_side()) && is_set(near.is_short_of_the_tie()));
                assert!(is_set(far.has_a_side()) && !is_set(far.is_short_of_the_tie()));
                assert!(is_set(
                    ball(value, 3.0 * eighth, 0.99 * eighth.abs()).is_short_of_the_tie()
                ));
            }
        }
        assert!(!is_set(
            ball(f64::MAX, power_of_two(969), power_of_two(969)).is_short_of_the_tie()
        ));
    }

    #[test]
    fn a_ball_keeps_clear_of_the_rounded_ends() {
        for (value, radius) in [(3.0f64, 0.0), (-3.0, 0.0), (3.0, 0.5)] {
            let is_inside = |below: f64, above: f64| {
                let [below, above] =
                    [below, above].map(|margins| radius + margins * 3.0 * END_MARGIN);
                is_set(
                    ball(value, 0.0, radius)
                        .is_inside(L::splat(value - below), L::splat(value + above)),
                )
            };
            assert!(
                is_inside(1.1, 1.1)
                    && !is_inside(0.9, 1.1)
                    && !is_inside(1.1, 0.9)
                    && !is_inside(0.9, 0.9)
            );
        }
    }
}

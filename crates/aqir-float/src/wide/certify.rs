//! The proof that a float is the nearest to a root.

use crate::arithmetic::{U, power_of_two, two_product, two_sum};
use crate::lanes::Wide;
use crate::polynomial::LEAST_SIZE;

/// The most Newton steps. One is nearly always enough for a well-conditioned root.
pub(crate) const ROUNDS: u32 = 3;

/// The nearest float to a root that is close to `x`, or NaN. Only the lanes in `wanted` are tried again.
///
/// The polynomial has these terms, constant first, and `rest` is the constant's low part.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn nearest_root<V: Wide>(terms: &[V], rest: V, mut x: V, wanted: u32) -> V {
    let mut round = 1;
    loop {
        let Step { shift, radius, is_in_range } = newton(terms, rest, x, None);
        // Rounding keeps order, so if both ends of the interval round alike, so does the root.
        let (one, other) = (x.mul_add(shift - radius, x), x.mul_add(shift + radius, x));
        let is_proved = one.equals(other) & is_in_range;
        if wanted & !is_proved.bits() == 0 || round == ROUNDS {
            return is_proved.select(one, V::splat(f64::NAN));
        }
        (x, round) = (is_proved.select(x, x.mul_add(shift, x)), round + 1);
    }
}

/// If `is_in_range` and the radius is below `|shift| + slack`, a root is `x (1 + shift + t)` for some
/// `|t|` below three quarters of the radius. The last quarter is for the roundings in using that.
///
/// The slack is at least a float's spacing, as a share of `x`. With a larger radius the interval
/// would hold `x (1 ± slack)`, and those round differently. So if its two ends round to
/// one float, the radius is small enough, and that needs no test of its own.
pub(crate) struct Step<V> {
    pub(crate) shift: V,
    pub(crate) radius: V,
    pub(crate) is_in_range: V,
}

/// For terms that are not exact, and a root that is rounded after something is added to it.
pub(crate) struct Noise<V> {
    /// The polynomial of the terms' errors, at `|x|`.
    pub(crate) error: V,
    /// It is otherwise 2u.
    pub(crate) slack: V,
}

/// Let n be the degree, S the polynomial of the terms' magnitudes at `|x|`, and γ be `(2n + 2)u`.
/// Compensated Horner gives the value within `γ² S`, and plain Horner gives `x` times the slope within
/// `γ n S`. At `x (1 + t)`, with `|t|` at most `2 |shift| + slack` and y being n times that, the terms
/// beyond the tangent come to at most `S y² e^y / 2`. So the polynomial is within `S (γ + y)²` of the
/// computed tangent, because a radius as small as is required keeps y below 1/2: it is at least
/// `2 (γ + y)² / n`, and below `(γ + y) / n`. The radius is twice
/// what that moves the root by. The noise grows by at most `e^y`, and gets the same spare half.
///
/// As `n S` is at least `|x slope|`, the radius is at least `8 γ |shift|`. So its spare half covers the
/// five roundings in the shift, and those in the radius itself.
///
/// An operation that underflows errs by under 2^-1070, which later steps magnify by at most `|x|^n` or
/// by one. The least size in the first and last terms covers that. Other overflow than what is tested for
/// makes the radius infinite or NaN.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn newton<V: Wide>(terms: &[V], rest: V, x: V, noise: Option<Noise<V>>) -> Step<V> {
    let (degree, magnitude, least) = (terms.len() - 1, x.abs(), V::splat(LEAST_SIZE));
    let (mut value, mut size) = (terms[degree], terms[degree].abs() + least);
    let (mut slope, mut correction) = (value, value);
    for (power, &term) in terms[..degree].iter().enumerate().rev() {
        let (product, product_error) = two_product(value, x);
        let (sum, sum_error) = two_sum(product, term);
        if power == degree - 1 {
            correction = product_error + sum_error;
        } else {
            slope = slope.mul_add(x, value);
            correction = correction.mul_add(x, product_error + sum_error);
        }
        (value, size) = (sum, size.mul_add(magnitude, term.abs()));
    }
    let (n, steepness) = (degree as f64, slope * x);
    let inverse = V::splat(-1.0) / steepness;
    let shift = (value + (correction + rest)) * inverse;
    let (mut least_spread, mut from_noise) = (V::splat((4.0 * n + 2.0) * U), V::splat(0.0));
    if let Some(Noise { error, slack }) = noise {
        least_spread = slack.mul_add(V::splat(n), least_spread);
        from_noise = error.times(4.0) * inverse.abs();
    }
    let spread = shift.abs().mul_add(V::splat(2.0 * n), least_spread);
    let radius = ((size + least) * inverse.abs()).mul_add(spread * (spread + spread), from_noise);
    let is_in_range = V::splat(power_of_two(-900)).below(magnitude)
        & (steepness.abs() + magnitude).below(V::splat(power_of_two(1000)));
    Step { shift, radius, is_in_range }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::lanes::{Lanes, Vector};
    use crate::testing::{Exact, Fused, abs, exact, first, float, is_set, shifted, value_at};

    fn check_steps<V: Wide + Lanes>() {
        let (mut rng, mut proved, mut rounded) = (Rng::with_seed(20), 0, 0);
        for case in 0..600 {
            let degree = 1 + case % 7;
            let (scale, at) = [(0, 0), (0, 9), (-1040, 0), (-1060, 80), (-690, -50)][case % 5];
            let root = float(&mut rng, at);
            let mut p: Vec<f64> = (0..=degree).map(|_| float(&mut rng, scale)).collect();
            let whole = |p: &[f64]| p.iter().map(|&a| exact(a)).collect::<Vec<_>>();
            // This makes the root ill-conditioned, and then makes it nearly a root.
            if degree > 1 && rng.bool() {
                let flatness = 1.0 - power_of_two(-rng.i64(1..36));
                p[1] -= shifted(&whole(&p), &exact(root))[1].to_f64().value() * flatness;
            }
            p[0] = 0.0;
            let constant =
                -value_at(&whole(&p), &(exact(root) * (exact(1.0) + exact(U * rng.f64()))));
            p[0] = constant.to_f64().value();
            let rest = (constant - exact(p[0])).to_f64().value();
            let mut truth = whole(&p);
            truth[0] += exact(rest);
            let crosses =
                |a: Exact, b: Exact| value_at(&truth, &a) * value_at(&truth, &b) <= Exact::ZERO;

            let miss = rng.i64(-56..-8);
            let x = root * (1.0 + float(&mut rng, miss));
            let terms: Vec<V> = p.iter().map(|&a| V::splat(a)).collect();
            let step = newton(&terms, V::splat(rest), V::splat(x), None);
            let (shift, radius) = (first(step.shift), first(step.radius));
            if is_set(step.is_in_range) && radius < shift.abs() + 2.0 * U {
                let end = |side: f64| {
                    exact(x) * (exact(1.0) + exact(shift) + exact(0.75 * side * radius))
                };
                assert!(crosses(end(-1.0), end(1.0)), "case {case}");
                // Random errors are far below the worst case, so the worst case is checked too.
                let (n, sizes) =
                    (degree as f64, truth.iter().cloned().map(abs).collect::<Vec<_>>());
                let spread = exact((2.0 * n + 2.0) * U + n * (2.0 * shift.abs() + 2.0 * U));
                let steepness = abs(&shifted(&truth, &exact(x))[1] * exact(x));
                let worst = value_at(&sizes, &exact(x.abs())) * &spread * &spread / steepness;
                assert!(exact(radius) > worst * exact(1.9), "case {case}");
                proved += 1;
            }
            let found = first(nearest_root(&terms, V::splat(rest), V::splat(x), 1));
            if !found.is_nan() {
                let tie = |neighbour| (exact(found) + exact(neighbour)) / exact(2.0);
                assert!(crosses(tie(found.next_down()), tie(found.next_up())), "case {case}");
                rounded += 1;
            }
        }
        assert!(proved > 200 && rounded > 200, "only {proved} and {rounded} were proved");
    }

    #[test]
    fn a_step_is_within_its_radius() {
        check_steps::<Portable>();
        check_steps::<Fused>();
    }

    #[test]
    fn nothing_is_proved_at_a_tie_or_near_the_limits() {
        let root = |p: &[f64], rest, x| {
            let terms: Vec<_> = p.iter().map(|&a| Fused::splat(a)).collect();
            first(nearest_root(&terms, Fused::splat(rest), Fused::splat(x), 1))
        };
        assert_eq!(root(&[-1.5, 1.0], -0.99 * U, 1.5), 1.5);
        assert!(root(&[-1.5, 1.0], -U, 1.5).is_nan());
        // The slope overflows, so the step is zero.
        assert!(root(&[-1e307, 0.0, 1e308], 0.0, 1.0).is_nan());
        // The radius is large, but both ends round to the least float.
        assert!(root(&[-5e-24, 1e300], 0.0, f64::from_bits(1)).is_nan());
    }

    #[test]
    fn the_slack_and_the_noise_widen_the_radius() {
        let radius = |error, slack| {
            let noise = Some(Noise { error: Fused::splat(error), slack: Fused::splat(slack) });
            first(
                newton(&[-1.0, 1.0].map(Fused::splat), Fused::splat(0.0), Fused::splat(1.0), noise)
                    .radius,
            )
        };
        assert!(radius(1e-9, 0.0) > 3.3e-9 && radius(0.0, 1e-3) >= 4e-6);
    }

    #[test]
    fn the_radius_covers_underflow_in_the_first_and_the_last_step() {
        let radius = |p: [f64; 2], x| {
            first(newton(&p.map(Fused::splat), Fused::splat(0.0), Fused::splat(x), None).radius)
        };
        // The first has a small point, and the second a large one, which magnifies an error.
        let (tiny, large) = (power_of_two(-1000), power_of_two(700));
        assert!(
            radius([-tiny, power_of_two(-400)], power_of_two(-600)) * tiny > power_of_two(-900)
        );
        assert!(radius([-tiny * large, tiny], large) * tiny > power_of_two(-900));
    }
}

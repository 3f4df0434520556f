//! A polynomial about the mean of its roots. If they are all close to it, as for a ray that starts far
//! from a torus, they are well-conditioned there, and only the move has to be in double-doubles.

use super::certify::{Noise, ROUNDS, Step, newton};
use crate::arithmetic::{U, power_of_two, two_product, two_sum};
use crate::lanes::Wide;

/// The coefficient of `(x - centre)^k` is within `errors[k]` of `highs[k] + lows[k]`.
pub(crate) struct Centred<V, const N: usize> {
    centre: V,
    pub(crate) highs: [V; N],
    lows: [V; N],
    pub(crate) errors: [V; N],
}

/// The mean of the roots, and the mask of where their product is near its power, as it is if they
/// are all close to it.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn mean<V: Wide, const N: usize>(terms: &[V; N]) -> (V, V) {
    let mean = terms[N - 2] / terms[N - 1].times(1.0 - N as f64);
    let mut power = terms[N - 1];
    for _ in 1..N {
        power = power * (mean ^ V::splat(-0.0));
    }
    (mean, (terms[0] - power).abs().below(power.abs().times(0.5)))
}

impl<V: Wide, const N: usize> Centred<V, N> {
    /// By a compensated Taylor shift. `rest` is the constant's low part.
    ///
    /// Each of a step's four small terms is rounded at most three times. The fourth share is for the
    /// roundings in the bounds, and the least error covers underflow.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(mut highs: [V; N], rest: V, centre: V) -> Self {
        let (mut lows, mut errors) = ([V::splat(0.0); N], [V::splat(0.0); N]);
        lows[0] = rest;
        for first in (0..N - 1).rev() {
            for k in first..N - 1 {
                let (product, product_error) = two_product(highs[k + 1], centre);
                let (sum, sum_error) = two_sum(product, highs[k]);
                let carried = lows[k + 1] * centre;
                let small =
                    (product_error.abs() + sum_error.abs()) + (carried.abs() + lows[k].abs());
                let own =
                    small.mul_add(V::splat(4.0 * U), errors[k] + V::splat(power_of_two(-1000)));
                (highs[k], lows[k]) = (sum, (product_error + sum_error) + (carried + lows[k]));
                errors[k] = errors[k + 1].mul_add(centre.abs(), own);
            }
        }
        for k in 0..N {
            (highs[k], lows[k]) = two_sum(highs[k], lows[k]);
        }
        Self { centre, highs, lows, errors }
    }

    /// As [`nearest_root`](super::certify::nearest_root), for a root close to `centre + y`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn nearest_root(&self, mut y: V, wanted: u32) -> V {
        let mut round = 1;
        loop {
            let (x, carry) = two_sum(self.centre, y);
            let Step { shift, radius, is_in_range } = self.step(y, x);
            // The second term covers the carry's share of the rounding in the inner sums.
            let reach = radius.mul_add(y.abs(), x.abs().times(4.0 * U * U));
            let middle = y.mul_add(shift, carry);
            let (one, other) = (x + (middle - reach), x + (middle + reach));
            // With `|y| < |x|`, x is far above the subnormals, so that second term does not underflow.
            let is_proved = one.equals(other) & is_in_range & y.abs().below(x.abs());
            if wanted & !is_proved.bits() == 0 || round == ROUNDS {
                return is_proved.select(one, V::splat(f64::NAN));
            }
            (y, round) = (is_proved.select(y, y.mul_add(shift, y)), round + 1);
        }
    }

    /// The low parts' polynomial is taken as the constant's. What that leaves out of the slope and the
    /// higher terms is one more rounding, for which the step's bounds have room.
    #[cfg_attr(optimized, inline(always))]
    fn step(&self, y: V, x: V) -> Step<V> {
        let (mut rest, mut error) = (self.lows[N - 1], self.errors[N - 1]);
        for k in (0..N - 1).rev() {
            (rest, error) = (rest.mul_add(y, self.lows[k]), error.mul_add(y.abs(), self.errors[k]));
        }
        newton(&self.highs, rest, y, Some(Noise { error, slack: (x / y).abs().times(2.0 * U) }))
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::lanes::{Lanes, Vector};
    use crate::testing::{Exact, Fused, abs, exact, first, float, shifted, value_at};

    fn check_moves<V: Wide + Lanes>() {
        let mut rng = Rng::with_seed(24);
        for case in 0..200 {
            let (size, at) = [(0, 0), (0, 9), (-1060, 0), (-1060, 30)][case % 4];
            let (terms, centre) = ([0; 5].map(|_| float(&mut rng, size)), float(&mut rng, at));
            let rest = terms[0] * U * float(&mut rng, -1);
            let found = Centred::new(terms.map(V::splat), V::splat(rest), V::splat(centre));
            let mut whole: Vec<Exact> = terms.iter().map(|&a| exact(a)).collect();
            whole[0] += exact(rest);
            for (k, truth) in shifted(&whole, &exact(centre)).into_iter().enumerate() {
                let miss = exact(first(found.highs[k])) + exact(first(found.lows[k])) - truth;
                assert!(abs(miss) <= exact(first(found.errors[k])), "case {case}");
            }
        }
    }

    #[test]
    fn the_moved_terms_are_within_their_errors() {
        check_moves::<Portable>();
        check_moves::<Fused>();
    }

    #[test]
    fn a_rounded_root_is_right_for_all_terms_within_the_errors() {
        let (mut rng, mut proved) = (Rng::with_seed(25), 0);
        for case in 0..600 {
            let (centre, y) = (float(&mut rng, [1, 20][case % 2]), float(&mut rng, -1));
            let mut highs = [0; 3].map(|_| float(&mut rng, 0));
            highs[0] = -(highs[1] + highs[2] * y) * y;
            let lows = highs.map(|a| a * U * float(&mut rng, -1));
            let mut errors = [0.0; 3];
            errors[case % 3] = centre.abs() * U * float(&mut rng, -3).abs();
            let [moved_highs, moved_lows, moved_errors] =
                [highs, lows, errors].map(|a| a.map(Fused::splat));
            let moved = Centred {
                centre: Fused::splat(centre),
                highs: moved_highs,
                lows: moved_lows,
                errors: moved_errors,
            };
            let found = first(moved.nearest_root(Fused::splat(y), 1));
            for side in [-1.0, 1.0].into_iter().filter(|_| !found.is_nan()) {
                let truth =
                    [0, 1, 2].map(|k| exact(highs[k]) + exact(lows[k]) + exact(side * errors[k]));
                let at_tie = |other| {
                    value_at(&truth, &((exact(found) + exact(other)) / exact(2.0) - exact(centre)))
                };
                assert!(
                    at_tie(found.next_down()) * at_tie(found.next_up()) < Exact::ZERO,
                    "case {case}"
                );
                proved += 1;
            }
        }
        assert!((200..1100).contains(&proved), "{proved} were proved");
    }

    #[test]
    fn a_root_just_past_a_tie_is_not_rounded_as_the_tie() {
        let [highs, lows, errors] =
            [[-U, 1.0], [-power_of_two(-130), 0.0], [0.0; 2]].map(|a| a.map(Fused::splat));
        let moved = Centred { centre: Fused::splat(1.5), highs, lows, errors };
        assert!(first(moved.nearest_root(Fused::splat(U), 1)).is_nan());
    }
}

//! Degrees one and two, where a formula takes the place of the search.

use crate::arithmetic::{Single, U, power_of_two, two_product, two_sum};
use crate::certify::Balls;
use crate::converge::Brackets;
use crate::lanes::{ALL, Lanes};
use crate::polynomial::Polynomial;
use crate::refine::{Goal, settle};

/// Gives `goal` the root of a polynomial of degree one, or says that it cannot.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn linear<L: Lanes, G: Goal>(polynomial: &Polynomial<'_>, goal: &mut G) -> bool {
    let (low, high) = (L::splat(f64::NEG_INFINITY), L::splat(f64::INFINITY));
    let guess = L::splat(-polynomial.high[0] / polynomial.high[1]);
    let brackets = Brackets { count: 1, low, high, guess, at_high: guess };
    settle::<L, Single<L>, G, 2>(polynomial, &brackets, guess, goal)
}

/// Gives `goal` the roots of a polynomial of degree two, or says that it cannot.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn quadratic<L: Lanes, G: Goal>(polynomial: &Polynomial<'_>, goal: &mut G) -> bool {
    let (c, b, a) = (polynomial.high[0], polynomial.high[1], polynomial.high[2]);
    let discriminant = b * b - 4.0 * (a * c);
    if discriminant <= 0.0 {
        return polynomial.is_exact() && has_no_root(a, b, c);
    }
    let (guess, vertex) = (formula::<L>(a, b, c, discriminant), -0.5 * b / a);
    // A root on each side of any point makes two, so the vertex need not be exact.
    let low = L::new([f64::NEG_INFINITY, vertex, f64::NEG_INFINITY, vertex]);
    let high = L::new([vertex, f64::INFINITY, vertex, f64::INFINITY]);
    let brackets = Brackets { count: 2, low, high, guess, at_high: guess };
    settle::<L, Single<L>, G, 3>(polynomial, &brackets, guess, goal)
}

/// As [`quadratic`], but more quickly, for plain coefficients whose roots are well apart and are not
/// floats. It declines all others, and any whose first or last is zero, or that is not finite.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn easy_quadratic<L: Lanes, G: Goal>([c, b, a]: [f64; 3], goal: &mut G) -> bool {
    let discriminant = b * b - 4.0 * (a * c);
    if discriminant <= 0.0 {
        return has_no_root(a, b, c);
    }
    let balls = easy_newton([c, b, a], formula::<L>(a, b, c, discriminant));
    let is_done = balls.is_proved & balls.has_a_side() & G::is_met(&balls);
    let [first, second, ..] = *balls.value.lanes();
    if is_done.bits() != ALL || first >= second {
        return false;
    }
    goal.push(&balls, 2);
    true
}

/// A Newton step with a radius of 2^-75 |x|, proved if the step is at most 2^-45 |x| and `ax` is at
/// most 2^10 of the slope.
///
/// Then `ax + b` is below 2^10.1 of the slope, which is thus off by under 2^-41 of itself. The errors
/// of the three operations that are kept come to under 2^-41 |slope x|, so with the roundings after
/// them the value is off by under 2^-91 |slope x|. In all, the step is off by under 2^-85 |x|. Within
/// twice the step's limit, the term `a h²` moves the root by under 2^-78 |x|. The slope and `x` are
/// too large for underflow to matter, and overflow makes the step NaN or the slope infinite.
#[cfg_attr(optimized, inline(always))]
fn easy_newton<L: Lanes>([c, b, a]: [f64; 3], x: L) -> Balls<L> {
    let (ax, first_error) = two_product(L::splat(a), x);
    let (inner, second_error) = two_sum(ax, L::splat(b));
    let (product, third_error) = two_product(inner, x);
    let residual = (first_error + second_error).mul_add(x, third_error) + (product + L::splat(c));
    let slope = ax + inner;
    let step = residual * (L::splat(-1.0) / slope);
    let least = L::splat(power_of_two(-400));
    let is_proved = step.abs().below(x.abs().times(power_of_two(-45)))
        & ax.abs().below(slope.abs().times(power_of_two(10)))
        & least.below(x.abs())
        & least.below(slope.abs())
        & slope.abs().below(L::splat(f64::INFINITY));
    Balls::new(x, step, x.abs().times(power_of_two(-75)), is_proved)
}

/// The two roots in ascending order, twice over.
#[cfg_attr(optimized, inline(always))]
fn formula<L: Lanes>(a: f64, b: f64, c: f64, discriminant: f64) -> L {
    let (a, b, c) = (L::splat(a), L::splat(b), L::splat(c));
    // This sum has no cancellation. The roots are q / -2a, which is the farther from 0, and -2c / q.
    let q = b + (L::splat(discriminant).sqrt() ^ b.sign());
    let is_farther = L::splat(0.0).below(L::new([1.0, -1.0, 1.0, -1.0]) ^ (a ^ b).sign());
    is_farther.select(q, c.times(-2.0)) / is_farther.select(a.times(-2.0), q)
}

/// Whether `b² < 4ac` is certain, when each may be off by a low part. Those make four relative errors
/// of u, and there are four roundings. The last term covers underflow, and overflow proves nothing.
#[cfg_attr(optimized, inline(always))]
fn has_no_root(a: f64, b: f64, c: f64) -> bool {
    let product = 4.0 * (a * c);
    b * b * (1.0 + 16.0 * U) + f64::MIN_POSITIVE < product && product.is_finite()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::lanes::Vector;
    use crate::refine::Rounded;
    use crate::roots::{Range, Roots};
    use crate::testing::{Fused, exact, first, float, is_set, value_at};

    fn check_easy_balls<L: Lanes>() {
        let (mut rng, mut proved) = (Rng::with_seed(6), 0);
        for case in 0..1500 {
            let (at, lead) = [(0, 0), (30, -9), (0, -1030), (-690, 330), (-200, -650)][case % 5];
            let (a, root, closeness) = (float(&mut rng, lead), float(&mut rng, at), rng.i64(0..28));
            let other = root * (1.0 + float(&mut rng, -closeness));
            let p = [a * root * other, -a * (root + other), a];
            // Two exact Newton steps find the root of the rounded coefficients, which is then missed.
            let polish = |x: f64| {
                let slope = exact(2.0 * a) * exact(x) + exact(p[1]);
                if slope.is_zero() {
                    x
                } else {
                    x - (value_at(&p.map(exact), &exact(x)) / slope).to_f64_fast()
                }
            };
            let miss = rng.i64(-55..-33);
            let balls =
                easy_newton(p, L::splat(polish(polish(root)) * (1.0 + float(&mut rng, miss))));
            if is_set(balls.is_proved) {
                let centre = exact(first(balls.value)) + exact(first(balls.offset));
                let [low, high] =
                    [-1.0, 1.0].map(|side| &centre + exact(side * first(balls.radius)));
                assert!(
                    value_at(&p.map(exact), &low) * value_at(&p.map(exact), &high) < exact(0.0)
                );
                assert!(first(balls.radius) < first(balls.value).abs() * power_of_two(-74));
                proved += 1;
            }
        }
        assert!(proved > 50, "only {proved} were proved");
        assert!(!is_set(easy_newton([-1e308, 0.0, 1e308], L::splat(1.0)).is_proved));
    }

    #[test]
    fn an_easy_ball_holds_a_root() {
        check_easy_balls::<Portable>();
        check_easy_balls::<Fused>();
    }

    #[test]
    fn no_root_is_denied() {
        let mut rng = Rng::with_seed(7);
        for case in 0..900 {
            let [a, c] = [0; 2].map(|_| float(&mut rng, [0, -20, -538, 511][case % 4]).abs());
            let b = 2.0 * a.sqrt() * c.sqrt() * (1.0 + f64::from(rng.i32(-12..4)) * U);
            // The low parts may make each coefficient larger or smaller.
            let [less, more] = [-U, U].map(|error| exact(1.0) + exact(error));
            let (square, product) = (exact(b) * exact(b), exact(4.0) * exact(a) * exact(c));
            assert!(!has_no_root(a, b, c) || square * &more * &more < product * &less * &less);
        }
        assert!(has_no_root(1.0, 2.0 - 1e-14, 1.0) && !has_no_root(f64::INFINITY, 1.0, 1.0));
    }

    #[test]
    fn a_root_a_hair_from_a_float_or_a_tie_is_not_easy() {
        let is_easy = |p| {
            let goal = &mut Rounded {
                range: &Range::new(..),
                only_the_first: false,
                roots: &mut Roots::empty(),
            };
            easy_quadratic::<Fused, _>(p, goal)
        };
        assert!(is_easy([-2.0, 0.0, 1.0]));
        assert!(!is_easy([-2.25, power_of_two(-90), 1.0]) && !is_easy([-1f64.next_up(), 0.0, 1.0]));
    }

    #[test]
    fn an_easy_step_needs_a_slope_that_is_neither_flat_nor_tiny() {
        let is_proved = |p| is_set(easy_newton(p, Fused::splat(1.0)).is_proved);
        let with_gap = |gap: f64| [1.0 + gap, -2.0 - gap, 1.0];
        assert!(is_proved(with_gap(power_of_two(-9))) && !is_proved(with_gap(power_of_two(-11))));
        assert!(!is_proved(with_gap(1.0).map(|a| a * power_of_two(-401))));
    }
}

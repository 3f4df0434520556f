//! Upper bounds on the number of real roots of a monic polynomial, up to degree four.
//!
//! A coefficient was multiplied by the leading one's reciprocal, which is off by up to 4u if it is
//! subnormal, and may lack a low part. So it is off by 6u, or underflowed.

use crate::arithmetic::{U, power_of_two};
use crate::lanes::Wide;

/// An invariant's term has at most three coefficients and eight roundings, which make 26u of its size.
/// The rest covers the few roundings in comparing products of invariants.
const ERROR: f64 = 40.0 * U;

/// This keeps every bound that is compared above 2^-1000, so that it covers underflow.
const LEAST_SIZE: f64 = power_of_two(-150);

/// A coefficient, which is off by at most 6u of its size.
#[derive(Clone, Copy)]
pub(crate) struct Term<V> {
    pub(crate) value: V,
    size: V,
}

impl<V: Wide> Term<V> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(value: V) -> Self {
        Self { value, size: value.abs() + V::splat(LEAST_SIZE) }
    }

    /// The same coefficient, if it has this much more error.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn widened(self, error: V) -> Self {
        Self { size: error.mul_add(V::splat(0.25 / U), self.size), ..self }
    }
}

/// A number and a bound on its error.
#[derive(Clone, Copy)]
pub(crate) struct Ball<V> {
    pub(crate) value: V,
    error: V,
}

impl<V: Wide> Ball<V> {
    /// `formula` is a sum of products, and its last argument is the sign of the terms to subtract.
    #[cfg_attr(optimized, inline(always))]
    fn of<const N: usize>(terms: [Term<V>; N], formula: impl Fn([V; N], f64) -> V) -> Self {
        let (mut values, mut sizes) = ([V::splat(0.0); N], [V::splat(0.0); N]);
        for (index, term) in terms.iter().enumerate() {
            (values[index], sizes[index]) = (term.value, term.size);
        }
        Self { value: formula(values, -1.0), error: formula(sizes, 1.0).times(ERROR) }
    }

    /// A value that has overflowed has an error above this limit.
    #[cfg_attr(optimized, inline(always))]
    fn is_sure(self) -> V {
        self.error.below(V::splat(power_of_two(900)))
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn is_positive(self) -> V {
        self.error.below(self.value) & self.is_sure()
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn is_negative(self) -> V {
        self.value.below(self.error ^ V::splat(-0.0)) & self.is_sure()
    }

    #[cfg_attr(optimized, inline(always))]
    fn most(self) -> V {
        self.value.abs() + self.error
    }
}

/// The discriminant of `x² + ax + b`. If it is negative, there is no root.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn discriminant<V: Wide>(a: Term<V>, b: Term<V>) -> Ball<V> {
    Ball::of(
        [a, b],
        #[cfg_attr(optimized, inline(always))]
        |[a, b], minus| a.mul_add(a, b.times(4.0 * minus)),
    )
}

/// The cubic `y³ - 3py + q`.
#[derive(Clone, Copy)]
pub(crate) struct Depressed<V> {
    pub(crate) p: Ball<V>,
    pub(crate) q: Ball<V>,
}

impl<V: Wide> Depressed<V> {
    /// `x³ + ax² + bx + c`, where `y = 3x + a`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn of_cubic(a: Term<V>, b: Term<V>, c: Term<V>) -> Self {
        let p = Ball::of(
            [a, b],
            #[cfg_attr(optimized, inline(always))]
            |[a, b], minus| a.mul_add(a, b.times(3.0 * minus)),
        );
        let q = Ball::of(
            [a, b, c],
            #[cfg_attr(optimized, inline(always))]
            |[a, b, c], minus| (a + a).mul_add(a, b.times(9.0 * minus)).mul_add(a, c.times(27.0)),
        );
        Self { p, q }
    }

    /// The resolvent of `x⁴ + ax³ + bx² + cx + d`, which has the same sign of discriminant. For some
    /// split into two monic quadratics, `(y + b) / 3` is the sum of their constant terms.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn of_quartic(a: Term<V>, b: Term<V>, c: Term<V>, d: Term<V>) -> Self {
        let p = Ball::of(
            [a, b, c, d],
            #[cfg_attr(optimized, inline(always))]
            |[a, b, c, d], minus| {
                b.mul_add(b, (a * c).mul_add(V::splat(3.0 * minus), d.times(12.0)))
            },
        );
        let q = Ball::of(
            [a, b, c, d],
            #[cfg_attr(optimized, inline(always))]
            |[a, b, c, d], minus| {
                let with_b = (b * b)
                    .mul_add(V::splat(2.0 * minus), (a * c).mul_add(V::splat(9.0), d.times(72.0)));
                with_b.mul_add(b, (a * a).mul_add(d, c * c).times(27.0 * minus))
            },
        );
        Self { p, q }
    }

    /// `q² - 4p³`. If it is positive, exactly two roots are not real, and all are simple.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn excess(&self) -> Ball<V> {
        let Self { p, q } = *self;
        let value = q.value.mul_add(q.value, p.value * p.value * p.value.times(-4.0));
        let from_p = p.most() * p.most() * p.error.times(12.0);
        Ball { value, error: (q.error + q.error).mul_add(q.most(), from_p) }
    }

    /// Where the quartic of this resolvent has no real root. With a negative excess it has four or
    /// none, and four need `h = 3a² - 8b` to be positive and `h²` to be above `16p`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn quartic_has_no_root(&self, excess: Ball<V>, a: Term<V>, b: Term<V>) -> V {
        let h = Ball::of(
            [a, b],
            #[cfg_attr(optimized, inline(always))]
            |[a, b], minus| a.times(3.0).mul_add(a, b.times(8.0 * minus)),
        );
        let is_small = (h.most() * h.most()).below((self.p.value - self.p.error).times(16.0));
        excess.is_negative() & (h.is_negative() | is_small)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::array::Portable as V;
    use crate::lanes::Vector;
    use crate::testing::{Exact, abs, either_sign, exact, first, float, is_set};

    fn term(value: f64) -> Term<V> {
        Term::new(V::splat(value))
    }

    #[test]
    fn a_further_error_is_within_a_share_of_the_size() {
        let wider = term(1.0).widened(V::splat(1e-9));
        assert!(6.0 * U * first(wider.size) > 6.0 * U + 1.1e-9);
    }

    /// The discriminant, and `p` and `q` of the cubic and the quartic. With `minus` at 1, their sizes.
    fn invariants([a, b, c, d]: &[Exact; 4], minus: f64) -> [Exact; 5] {
        let (plus, less) = (exact, |k: f64| exact(k * minus));
        [
            a * a + less(4.0) * b,
            a * a + less(3.0) * b,
            plus(2.0) * a * a * a + less(9.0) * a * b + plus(27.0) * c,
            b * b + less(3.0) * a * c + plus(12.0) * d,
            (plus(72.0) * d + plus(9.0) * a * c + less(2.0) * b * b) * b
                + less(27.0) * (a * a * d + c * c),
        ]
    }

    #[test]
    fn the_invariants_are_within_their_bounds() {
        let mut rng = Rng::with_seed(21);
        for case in 0..200 {
            let scale = [0, 20, -100, -180, -360, -1070][case % 6];
            let floats =
                [0; 4].map(|_| rng.i64(-3..3)).map(|spread| float(&mut rng, scale + spread));
            let moved =
                floats.map(|x| exact(x) * (exact(1.0) + exact(either_sign(&mut rng) * 6.0 * U)));
            let [a, b, c, d] = floats.map(term);
            let (cubic, quartic) =
                (Depressed::of_cubic(a, b, c), Depressed::of_quartic(a, b, c, d));
            let (truths, sizes) = (invariants(&moved, -1.0), invariants(&moved.map(abs), 1.0));
            let balls = [discriminant(a, b), cubic.p, cubic.q, quartic.p, quartic.q];
            for ((ball, truth), size) in balls.iter().zip(&truths).zip(sizes) {
                assert!(abs(exact(first(ball.value)) - truth) < exact(first(ball.error)));
                // Random errors are far below the worst case, so the worst case is checked too.
                assert!(exact(36.0 * U) * size < exact(first(ball.error)));
            }
            for (depressed, at) in [(cubic, 1), (quartic, 3)] {
                let (p, q, found) = (&truths[at], &truths[at + 1], depressed.excess());
                let miss = exact(first(found.value)) - q * q + exact(4.0) * p * p * p;
                assert!(abs(miss) < exact(first(found.error)), "case {case}");
            }
        }
    }

    fn ball(value: f64, error: f64) -> Ball<V> {
        Ball { value: V::splat(value), error: V::splat(error) }
    }

    #[test]
    fn the_excess_covers_the_ends_of_both_balls() {
        for [p, p_error, q, q_error] in [
            [8.0, 0.125, 0.0, 0.0],
            [0.0, 2.0, 0.0, 0.0],
            [0.0, 0.0, -8.0, 0.125],
            [0.0, 0.0, 0.0, 2.0],
            [-1.0, 0.01, 6.0, 0.01],
        ] {
            let found = Depressed { p: ball(p, p_error), q: ball(q, q_error) }.excess();
            let (p, q) = (p + p_error.copysign(p), q + q_error.copysign(q));
            assert!((q * q - 4.0 * p * p * p - first(found.value)).abs() <= first(found.error));
        }
    }

    #[test]
    fn only_certain_signs_count() {
        for (value, error) in
            [(1.0, 1.0), (-1.0, 1.0), (f64::INFINITY, 1e280), (f64::NEG_INFINITY, 1e280)]
        {
            assert!(!is_set(ball(value, error).is_positive() | ball(value, error).is_negative()));
        }
        let has_no_root = |p: Ball<V>, excess, a: f64, b: f64| {
            is_set(Depressed { p, q: p }.quartic_has_no_root(excess, term(a), term(b)))
        };
        let (negative, unsure) = (ball(-2.0, 1.0), ball(-1.0, 2.0));
        // Here h is 8, so p has to be above 4.
        assert!(has_no_root(ball(5.1, 1.0), negative, 0.0, -1.0));
        assert!(!has_no_root(ball(4.9, 1.0), negative, 0.0, -1.0));
        assert!(!has_no_root(ball(5.1, 1.0), unsure, 0.0, -1.0));
        assert!(!has_no_root(ball(4.0 + 256.0 * U, 0.0), negative, 0.0, -1.0));
        // Here h is just below zero.
        assert!(has_no_root(ball(0.0, 0.0), negative, 4.0, 6.0 + 600.0 * U));
        assert!(!has_no_root(ball(0.0, 0.0), negative, 4.0, 6.0 + 400.0 * U));
    }
}

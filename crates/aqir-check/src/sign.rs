//! The sign of a polynomial at a fraction.
//!
//! The exact value has n times the bits of the point, so enclosures of it are tried first.

use std::cmp::Ordering;

use dashu_base::Abs;
use dashu_int::IBig;

use crate::budget::{Budget, bits, height};
use crate::error::Result;
use crate::fraction::Fraction;

/// The numbers within `radius` of `middle`, in units of `2^-precision`.
#[derive(Default)]
struct Ball {
    middle: IBig,
    radius: IBig,
}

impl Ball {
    /// With errors u and v, (m + u)(n + v) - mn is mv + nu + uv. Each shift loses under one unit.
    fn times(&self, other: &Self, precision: usize) -> Self {
        let (Self { middle: m, radius: r }, Self { middle: n, radius: s }) = (self, other);
        let radius = m.abs() * s + n.abs() * r + r * s;
        Self { middle: (m * n) >> precision, radius: (radius >> precision) + 2 }
    }

    fn plus_multiple(self, c: &IBig, other: &Self) -> Self {
        let radius = self.radius + c.abs() * &other.radius;
        Self { middle: self.middle + c * &other.middle, radius }
    }
}

/// Horner's scheme in x^k over blocks of k terms, which takes few long products.
fn enclose(q: &[IBig], x: &Fraction, k: usize, precision: usize) -> Ball {
    let x = Ball { middle: (&x.above << precision) / &x.below, radius: IBig::ONE };
    let mut powers = vec![Ball { middle: IBig::ONE << precision, radius: IBig::ZERO }];
    for i in 0..k {
        powers.push(powers[i].times(&x, precision));
    }
    q.chunks(k).rfold(Ball::default(), |sum, block| {
        let sum = sum.times(&powers[k], precision);
        block.iter().zip(&powers).fold(sum, |sum, (c, power)| sum.plus_multiple(c, power))
    })
}

/// How q(x) compares with zero.
pub(crate) fn sign_at(q: &[IBig], x: &Fraction, budget: &Budget) -> Result<Ordering> {
    let (terms, k, height) = (q.len() as u128, q.len().isqrt() + 1, height(q));
    let (above, below) = (bits(&x.above), bits(&x.below));
    let mut precision = below + height + 64;
    while precision < terms * (below - 1) {
        let size = precision + height + terms * (above + 1).saturating_sub(below);
        budget.store(k as u128, size)?;
        budget.multiply(3 * k as u128, size, size)?;
        budget.multiply(terms, size, height)?;
        let value = enclose(q, x, k, precision as usize);
        if (&value.middle).abs() > value.radius {
            return Ok(value.middle.cmp(&IBig::ZERO));
        }
        precision *= 2;
    }
    let size = height + terms * (above.max(below) - u128::from(above <= 1));
    budget.store(2, size)?;
    budget.multiply(terms, size, above.max(below))?;
    budget.multiply(terms, terms * (below - 1), height)?;
    // This is q(x) times the n-th power of the denominator.
    let (mut value, mut power) = (IBig::ZERO, IBig::ONE);
    for c in q.iter().rev() {
        value = value * &x.above + c * &power;
        power *= &x.below;
    }
    Ok(value.cmp(&IBig::ZERO))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the ball holds `above / below`.
    fn holds(ball: &Ball, above: IBig, below: &IBig, precision: usize) -> bool {
        ((above << precision) - &ball.middle * below).abs() <= &ball.radius * below
    }

    #[test]
    fn a_product_holds_the_products_of_the_ends() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let [a, b] = [(); 2].map(|()| Ball {
                middle: random.i32(-40..40).into(),
                radius: random.i32(0..9).into(),
            });
            let ends = |x: &Ball| [&x.middle - &x.radius, &x.middle + &x.radius];
            for (x, y) in ends(&a).iter().flat_map(|x| ends(&b).map(|y| (x, y))) {
                assert!(holds(&a.times(&b, 3), x * y, &64.into(), 3));
            }
        }
    }

    #[test]
    fn an_enclosure_holds_the_exact_value() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let q: Vec<IBig> = (0..random.usize(1..9)).map(|_| random.i8(..).into()).collect();
            let x = Fraction { above: random.i8(..).into(), below: random.u8(1..).into() };
            let term = |i: usize| &q[i] * x.above.pow(i) * x.below.pow(q.len() - i);
            let (exact, precision) = ((0..q.len()).map(term).sum(), random.usize(..12));
            let ball = enclose(&q, &x, random.usize(1..5), precision);
            assert!(holds(&ball, exact, &x.below.pow(q.len()), precision));
        }
    }

    #[test]
    fn signs_are_right_at_and_beside_a_long_root() {
        // The polynomial is (bx - a)^3 (x^40 + 1), so enclosures need thrice the bits of the point.
        let (a, b) = (IBig::from(3).pow(100), IBig::from(7).pow(56));
        let cube = [-a.pow(3), 3 * a.pow(2) * &b, -3 * &a * b.pow(2), b.pow(3)];
        let q = [&cube[..], &vec![IBig::ZERO; 36], &cube].concat();
        for step in [-1, 0, 1] {
            let x = Fraction { above: (&a << 2000) + step, below: &b << 2000 };
            assert_eq!(sign_at(&q, &x, &Budget::new(u64::MAX)).unwrap(), step.cmp(&0));
        }
    }
}

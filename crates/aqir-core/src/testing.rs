//! What the unit tests share: a plain backend, and polynomials whose real roots are known.

mod basics;

use std::cmp::Ordering;

use fastrand::Rng;

use crate::{
    Ball, Bits, Bracket, Coefficients, Description, Dyadic, Error, IBig, IntervalBackend, Limits,
    Magnitude, Oracle, Polynomial, Precision, RBig, Unable, kernel,
};

/// Floating-point balls. With spare bits, its rounding errors hide no other error term.
pub(crate) struct Balls {
    pub(crate) spare_bits: Bits,
}

pub(crate) const BALLS: Balls = Balls { spare_bits: 2 };

impl Balls {
    fn store(&self, x: &mut Ball, value: Ball, bits: Bits) -> Result<(), Unable> {
        *x = value.round_relative(bits + self.spare_bits);
        Ok(())
    }
}

impl IntervalBackend for Balls {
    type Interval = Ball;

    fn describe(&self, _: Bits) -> Description {
        Description::new("balls", Precision::Relative)
    }

    fn enclose(&self, value: &Ball, bits: Bits) -> Result<Ball, Unable> {
        Ok(value.clone().round_relative(bits + self.spare_bits))
    }

    fn to_ball(&self, x: &Ball) -> Ball {
        x.clone()
    }

    fn add(&self, x: &mut Ball, y: &Ball, bits: Bits) -> Result<(), Unable> {
        self.store(x, &*x + y, bits)
    }

    fn sub(&self, x: &mut Ball, y: &Ball, bits: Bits) -> Result<(), Unable> {
        self.store(x, &*x - y, bits)
    }

    fn mul(&self, x: &mut Ball, y: &Ball, bits: Bits) -> Result<(), Unable> {
        self.store(x, &*x * y, bits)
    }

    fn div(&self, x: &Ball, y: &Ball, bits: Bits) -> Result<Option<Ball>, Unable> {
        Ok(x.divide_relative(y, bits + self.spare_bits))
    }

    fn scale(&self, x: &mut Ball, exponent: Bits, bits: Bits) -> Result<(), Unable> {
        self.store(x, x.clone().scale(exponent), bits)
    }

    fn bernstein(
        &self,
        f: &Coefficients,
        low: &Dyadic,
        width: &Dyadic,
        order: usize,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Vec<Ball>, Unable> {
        kernel::bernstein(self, f, low, width, order, bits + self.spare_bits, limits)
    }
}

/// Fractions behind an oracle that gives no more than it must, and is off by nearly all of that.
pub(crate) struct Grudging(pub(crate) Vec<RBig>);

impl Oracle for Grudging {
    fn degree(&self) -> usize {
        self.0.len() - 1
    }

    fn approximate(&self, power: usize, bits: Bits, _: &Limits) -> Result<Ball, Error> {
        let below = Dyadic::floor_of(&self.0[power], bits + 4).0;
        Ok(Ball::new(below + Dyadic::power_of_two(-bits), Magnitude::power_of_two(-bits)))
    }
}

pub(crate) fn polynomial(values: impl IntoIterator<Item: Into<IBig>>) -> Polynomial {
    Polynomial::from_integers(values.into_iter().map(Into::into)).unwrap()
}

/// The floats `x` and `x + ulp`, and a longer number between them. A bound must treat that as the
/// worse of the two, though its own slack may hide the difference from any other test.
pub(crate) fn between_floats(x: f64) -> [Dyadic; 3] {
    let [below, above] = [x, x.next_up()].map(|x| Dyadic::from_f64(x).unwrap());
    [below.clone(), below.midpoint(&above), above]
}

pub(crate) fn power(x: &Dyadic, k: usize) -> Dyadic {
    Dyadic::new(x.mantissa().pow(k), x.exponent() * k as Bits)
}

pub(crate) fn exactly(size: Magnitude) -> RBig {
    size.to_dyadic().to_rational()
}

pub(crate) fn value_at(f: &Polynomial, x: &RBig) -> RBig {
    f.to_integers().unwrap().iter().rfold(RBig::ZERO, |sum, a| sum * x + a)
}

pub(crate) fn holds(ball: &Ball, value: &RBig) -> bool {
    ball.low().cmp_rational(value).is_le() && ball.high().cmp_rational(value).is_ge()
}

pub(crate) fn is_inside(bracket: &Bracket, x: &RBig) -> bool {
    bracket.low.cmp_rational(x).is_lt() && bracket.high.cmp_rational(x).is_gt()
}

pub(crate) fn sign_at(f: &Polynomial, x: &Dyadic) -> Ordering {
    value_at(f, &x.to_rational()).cmp(&RBig::ZERO)
}

/// A square-free polynomial with the real roots `roots`, ascending, none of them zero.
pub(crate) struct KnownRoots {
    pub(crate) f: Polynomial,
    pub(crate) roots: Vec<RBig>,
}

impl KnownRoots {
    /// Roots and nearly real pairs, scattered, clustered or crowded, in `x` or a power of it.
    pub(crate) fn random(random: &mut Rng, count: usize) -> Self {
        let stride = [1, 1, 1, 1, 2, 3][random.usize(..6)];
        let (center, octaves) =
            ([0, 0, 0, 1 << 20][random.usize(..4)], [0, 0, 3, 30][random.usize(..4)]);
        let has_pairs = random.bool();
        let (mut f, mut roots, mut last) = (vec![IBig::ONE], Vec::new(), RBig::ONE);
        for _ in 0..count {
            let power = |exponent| Dyadic::power_of_two(exponent).to_rational();
            let fresh = RBig::from_parts(random.i8(..).into(), random.u8(1..=16).into());
            last = match random.u8(..6) {
                0 => last * (RBig::ONE + power(-random.i64(1..90))),
                _ => fresh * power(random.i64(-octaves..=octaves)) + RBig::from(center),
            };
            let (p, q) = last.pow(stride as _).into_parts();
            let mut factor = vec![-p, q.into()];
            if has_pairs && random.u8(..3) == 0 {
                let closeness = random.usize(..60);
                factor = aqir_exact::multiply(&factor, &factor);
                factor.iter_mut().for_each(|a| *a <<= closeness);
                factor[0] += 1 + f.len();
            } else if last.is_zero() || roots.contains(&last) {
                continue;
            } else {
                roots.extend((stride == 2).then(|| -&last).into_iter().chain([last.clone()]));
            }
            f = aqir_exact::multiply(&f, &factor);
        }
        roots.sort();
        Self { f: polynomial(f).map_terms(|power| (power * stride, false)), roots }
    }
}

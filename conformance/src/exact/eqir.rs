//! Exact quadratic interval refinement: the paper's algorithm 1.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::polynomial::trimmed;

/// One root on its way through the EQIR sequence, in exact rational arithmetic.
///
/// The ends share the denominator `odd · 2^scale`, so no operation takes a gcd. A step evaluates
/// the polynomial at most twice, by Horner's scheme on integers, and keeps the values at the ends.
///
/// ```
/// let f = [(-2).into(), 0.into(), 1.into()];
/// let mut root = aqir_conformance::Eqir::new(&f, &1.into(), &2.into()).unwrap();
/// root.refine(100);
/// assert!(root.low().sqr() < 2.into() && root.high().sqr() > 2.into());
/// assert_eq!(root.steps(), 6);
/// ```
#[derive(Clone, Debug)]
pub struct Eqir {
    /// Those of `odd^d · f(y / odd)`.
    coefficients: Vec<IBig>,
    odd: UBig,
    scale: usize,
    /// The numerator of the lower end.
    low: IBig,
    /// The numerator of the width. It stays the same while `scale` grows, or becomes zero.
    width: IBig,
    /// The values at the ends, times the denominator to the power `d`.
    values: [IBig; 2],
    log_n: usize,
    steps: usize,
    bisections: usize,
}

impl Eqir {
    /// Starts with `N = 4`. The coefficients come constant term first. `None` unless `low < high`
    /// and the polynomial has opposite signs there.
    pub fn new(coefficients: &[IBig], low: &RBig, high: &RBig) -> Option<Self> {
        let (p, q) = (low.denominator(), high.denominator());
        let denominator = p / p.gcd(q) * q;
        let numerator = |x: &RBig| x.numerator() * (&denominator / x.denominator());
        let scale = denominator.trailing_zeros()?;
        let (odd, mut weight) = (&denominator >> scale, UBig::ONE);
        let mut coefficients = trimmed(coefficients.to_vec());
        for a in coefficients.iter_mut().rev() {
            *a *= &weight;
            weight *= &odd;
        }
        let (low, high) = (numerator(low), numerator(high));
        let values = [&low, &high].map(|x| evaluate(&coefficients, x, scale));
        let width = high - &low;
        (width > IBig::ZERO && are_opposite(&values[0], &values[1])).then_some(Self {
            coefficients,
            odd,
            scale,
            low,
            width,
            values,
            log_n: 2,
            steps: 0,
            bisections: 0,
        })
    }

    /// Takes steps until the interval is no wider than `2^-bits`.
    pub fn refine(&mut self, bits: i64) {
        while !self.is_exact() && self.is_wider_than(bits) {
            self.step();
        }
    }

    /// One step. Returns whether it narrowed the interval, which an exact root cannot be.
    pub fn step(&mut self) -> bool {
        if self.is_exact() {
            return false;
        }
        let log_n = self.log_n;
        self.steps += 1;
        self.bisections += usize::from(log_n == 1);
        let index = if log_n == 1 { IBig::ONE } else { self.secant_index() };
        let value = self.value_at(&index);
        if value.is_zero() {
            self.enter(&index, [IBig::ZERO; 2]);
            self.width = IBig::ZERO;
            return true;
        }
        let root_is_above = value.sign() == self.values[0].sign();
        let neighbour = if root_is_above { &index + IBig::ONE } else { &index - IBig::ONE };
        let other = self.value_at(&neighbour);
        let succeeds = are_opposite(&value, &other);
        match (succeeds, root_is_above) {
            (true, true) => self.enter(&index, [value, other]),
            (true, false) => self.enter(&neighbour, [other, value]),
            (false, _) => {}
        }
        self.log_n = if succeeds { 2 * log_n } else { log_n / 2 };
        succeeds
    }

    /// The lower end.
    pub fn low(&self) -> RBig {
        RBig::from_parts(self.low.clone(), &self.odd << self.scale)
    }

    /// The upper end.
    pub fn high(&self) -> RBig {
        RBig::from_parts(&self.low + &self.width, &self.odd << self.scale)
    }

    /// Whether a step has landed on the root, which both ends then equal.
    pub fn is_exact(&self) -> bool {
        self.width.is_zero()
    }

    /// The steps so far, failures and bisections included.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The steps so far that had `N = 2`.
    pub fn bisections(&self) -> usize {
        self.bisections
    }

    fn is_wider_than(&self, bits: i64) -> bool {
        let (width, shift) = ((&self.width).unsigned_abs(), bits.saturating_sub(self.scale as i64));
        // A shift beyond the other side's length decides the comparison just the same.
        let capped = |other: &UBig| (shift.unsigned_abs() as usize).min(other.bit_len());
        if shift >= 0 {
            width << capped(&self.odd) > self.odd
        } else {
            width > &self.odd << capped(&width)
        }
    }

    /// `round(N·f(a) / (f(a) - f(b)))`.
    fn secant_index(&self) -> IBig {
        let [low, high] = &self.values;
        ((low << (self.log_n + 1)) / (low - high) + IBig::ONE) >> 1
    }

    fn grid_point(&self, index: &IBig) -> IBig {
        (&self.low << self.log_n) + index * &self.width
    }

    fn value_at(&self, index: &IBig) -> IBig {
        let rescaled = |value: &IBig| value << (self.log_n * (self.coefficients.len() - 1));
        if index.is_zero() {
            rescaled(&self.values[0])
        } else if *index == IBig::ONE << self.log_n {
            rescaled(&self.values[1])
        } else {
            evaluate(&self.coefficients, &self.grid_point(index), self.scale + self.log_n)
        }
    }

    /// Moves to the cell that starts at grid point `index`.
    fn enter(&mut self, index: &IBig, values: [IBig; 2]) {
        (self.low, self.values) = (self.grid_point(index), values);
        self.scale += self.log_n;
    }
}

fn are_opposite(a: &IBig, b: &IBig) -> bool {
    !a.is_zero() && !b.is_zero() && a.sign() != b.sign()
}

/// `p(x / 2^scale) · 2^(scale·d)`.
fn evaluate(p: &[IBig], x: &IBig, scale: usize) -> IBig {
    p.iter().rev().enumerate().fold(IBig::ZERO, |sum, (i, a)| sum * x + (a << (scale * i)))
}

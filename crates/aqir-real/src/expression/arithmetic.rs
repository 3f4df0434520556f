//! The four operations. A rational factor is kept in front, so that like terms meet and cancel.

use std::ops::{Add, Div, Mul, Neg, Sub};

use aqir_core::RBig;
use dashu_base::BitTest;
use num_traits::{One, Zero};

use super::node::{Form, Known, Operator, Real};

/// The gcd that keeps a fraction reduced takes quadratic time: about 30 ms at this length.
const MAX_GCD_BITS: usize = 1 << 18;

static ONE: RBig = RBig::ONE;

/// Whether the sum and the product of two fractions are cheap to reduce.
fn foldable(a: &RBig, b: &RBig) -> bool {
    let above = a.numerator().bit_len().max(b.numerator().bit_len());
    let (left, right) = (a.denominator().bit_len(), b.denominator().bit_len());
    left.min(right).max(above.min(left.max(right))) <= MAX_GCD_BITS
}

impl Real {
    /// The number as a rational times the rest, if there is a rest.
    pub(crate) fn split(&self) -> (&RBig, Option<&Self>) {
        match self.form() {
            Form::Rational(value) => (value, None),
            Form::Binary(Operator::Multiply, [scale, rest]) => {
                scale.as_rational().map_or((&ONE, Some(self)), |scale| (scale, Some(rest)))
            }
            _ => (&ONE, Some(self)),
        }
    }

    /// The reverse of [`split`](Self::split). Zero absorbs only what is sure to have a value.
    fn join(scale: RBig, rest: Option<&Self>) -> Self {
        match rest {
            Some(rest) if scale.is_one() => rest.clone(),
            Some(rest) if !scale.is_zero() || rest.known() == Known::Nothing => {
                Self::binary(Operator::Multiply, &scale.into(), rest)
            }
            _ => scale.into(),
        }
    }

    /// The number as a base with a rational exponent.
    pub(crate) fn as_power(&self) -> (&Self, &RBig) {
        match self.form() {
            Form::Binary(Operator::Power, [base, exponent]) => {
                exponent.as_rational().map_or((self, &ONE), |exponent| (base, exponent))
            }
            _ => (self, &ONE),
        }
    }

    /// The sum, if the terms differ only in their rational factors.
    fn like_terms(&self, other: &Self) -> Option<Self> {
        let ((a, u), (b, v)) = (self.split(), other.split());
        (u == v && foldable(a, b)).then(|| Self::join(a + b, u))
    }

    fn sum(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        if let Some(sum) = self.like_terms(other) {
            return sum;
        }
        if let Form::Binary(Operator::Add, [left, right]) = self.form() {
            for (term, rest) in [(right, left), (left, right)] {
                if term.like_terms(other).is_some_and(|sum| sum.is_zero()) {
                    return rest.clone();
                }
            }
        }
        Self::binary(Operator::Add, self, other)
    }

    fn product(&self, other: &Self) -> Self {
        let ((a, u), (b, v)) = (self.split(), other.split());
        if !foldable(a, b) {
            return Self::binary(Operator::Multiply, self, other);
        }
        let (Some(u), Some(v)) = (u, v) else { return Self::join(a * b, u.or(v)) };
        let ((base, m), (other_base, n)) = (u.as_power(), v.as_power());
        // Adding exponents must not turn an undefined power into a defined one.
        let lawful = u.known().min(v.known()) > Known::Nothing;
        if lawful && base == other_base && foldable(m, n) {
            let power = base.pow(&(m + n).into());
            let (scale, (c, w)) = (a * b, power.split());
            if foldable(&scale, c) {
                return Self::join(scale * c, w);
            }
        }
        Self::join(a * b, Some(&Self::binary(Operator::Multiply, u, v)))
    }

    fn difference(&self, other: &Self) -> Self {
        self.sum(&-other)
    }

    fn quotient(&self, other: &Self) -> Self {
        self.product(&other.powi(-1))
    }
}

/// The integer types. One generic operator serves them all, so that a literal needs no suffix.
#[allow(unreachable_pub, reason = "it bounds public impls, and is not for others to name")]
pub trait Integer: Into<Real> {}

macro_rules! operators {
    ($($operator:ident $method:ident $implementation:ident),*) => {$(
        operators!(@ $operator $method $implementation:
            Real, Real; Real, &Real; &Real, Real; &Real, &Real);
        operators!(@integers $operator $method $implementation: Real, &Real);
    )*};
    (@integers $operator:ident $method:ident $implementation:ident: $($real:ty),*) => {$(
        impl<T: Integer> $operator<T> for $real {
            type Output = Real;

            fn $method(self, other: T) -> Real {
                Real::$implementation(&self, &other.into())
            }
        }

        // With a second type on the left, `(2 * x).sqrt()` would need annotations.
        impl $operator<$real> for i64 {
            type Output = Real;

            fn $method(self, other: $real) -> Real {
                Real::$implementation(&self.into(), &other)
            }
        }
    )*};
    (@ $operator:ident $method:ident $implementation:ident: $($left:ty, $right:ty);*) => {$(
        impl $operator<$right> for $left {
            type Output = Real;

            fn $method(self, other: $right) -> Real {
                Real::$implementation(&self, &other)
            }
        }
    )*};
}
operators!(Add add sum, Sub sub difference, Mul mul product, Div div quotient);

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        let (scale, rest) = self.split();
        Real::join(-scale, rest)
    }
}

impl Neg for Real {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// `is_zero` is true only of the exact zero, not of every expression whose value is zero.
impl Zero for Real {
    fn zero() -> Self {
        RBig::ZERO.into()
    }

    fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(RBig::is_zero)
    }
}

impl One for Real {
    fn one() -> Self {
        RBig::ONE.into()
    }
}

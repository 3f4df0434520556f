//! Binary fractions that do not use the core's arithmetic.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use aqir_core::{Ball, Bits, Dyadic, Magnitude};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// `mantissa · 2^exponent`.
#[derive(Clone, Default)]
pub(crate) struct Exact {
    pub(crate) mantissa: IBig,
    pub(crate) exponent: Bits,
}

impl Exact {
    pub(crate) fn new(mantissa: impl Into<IBig>, exponent: Bits) -> Self {
        Self { mantissa: mantissa.into(), exponent }
    }

    pub(crate) fn of(x: &Dyadic) -> Self {
        Self::new(x.mantissa().clone(), x.exponent())
    }

    pub(crate) fn of_magnitude(x: Magnitude) -> Self {
        let (mantissa, exponent) = x.parts();
        Self::new((mantissa * (1u64 << 52) as f64) as u64, exponent - 52)
    }

    /// The lower and the upper end.
    pub(crate) fn ends(ball: &Ball) -> [Self; 2] {
        let (mid, radius) = (Self::of(&ball.mid), Self::of_magnitude(ball.radius));
        [&mid - &radius, &mid + &radius]
    }

    pub(crate) fn to_dyadic(&self) -> Dyadic {
        Dyadic::new(self.mantissa.clone(), self.exponent)
    }

    pub(crate) fn to_rational(&self) -> RBig {
        let (up, down) = (self.exponent.max(0) as usize, (-self.exponent).max(0) as usize);
        RBig::from_parts(&self.mantissa << up, UBig::ONE << down)
    }

    /// The absolute value to 52 bits, for the bounds on widths.
    pub(crate) fn size(&self) -> Magnitude {
        self.to_dyadic().abs_upper()
    }

    /// `log₂` of the absolute value.
    pub(crate) fn log2(&self) -> f64 {
        self.size().log2()
    }

    pub(crate) fn sign(&self) -> Ordering {
        self.mantissa.cmp(&IBig::ZERO)
    }

    pub(crate) fn abs(&self) -> Self {
        Self::new((&self.mantissa).unsigned_abs(), self.exponent)
    }

    pub(crate) fn scale(&self, exponent: Bits) -> Self {
        Self::new(self.mantissa.clone(), self.exponent + exponent)
    }

    /// Whether `|self| ≤ |other|`. Numbers of unlike sizes are never aligned.
    pub(crate) fn is_within(&self, other: &Self) -> bool {
        let top = |x: &Self| {
            (!x.mantissa.is_zero())
                .then(|| (&x.mantissa).unsigned_abs().bit_len() as Bits + x.exponent)
        };
        top(self).cmp(&top(other)).then_with(|| (&self.abs() - &other.abs()).sign()).is_le()
    }

    pub(crate) fn lies_in(&self, ball: &Ball) -> bool {
        (self - &Self::of(&ball.mid)).is_within(&Self::of_magnitude(ball.radius))
    }

    /// The first `count` coefficients of `p(x + t)`.
    pub(crate) fn shift(p: &[Self], x: &Self, count: usize) -> Vec<Self> {
        let mut row = p.to_vec();
        for done in 0..count {
            for i in (done..row.len() - 1).rev() {
                row[i] = &row[i] + &(&row[i + 1] * x);
            }
        }
        row.truncate(count);
        row
    }

    /// `p(self)`.
    pub(crate) fn put_into(&self, p: &[Self]) -> Self {
        p.iter().rev().fold(Self::default(), |sum, a| &(&sum * self) + a)
    }
}

impl Add for &Exact {
    type Output = Exact;

    fn add(self, other: Self) -> Exact {
        let (fine, coarse) =
            if self.exponent < other.exponent { (self, other) } else { (other, self) };
        if fine.mantissa.is_zero() {
            return coarse.clone();
        }
        let gap = if coarse.mantissa.is_zero() { 0 } else { coarse.exponent - fine.exponent };
        Exact::new((&coarse.mantissa << gap as usize) + &fine.mantissa, fine.exponent)
    }
}

impl Sub for &Exact {
    type Output = Exact;

    fn sub(self, other: Self) -> Exact {
        self.add(&Exact::new(-&other.mantissa, other.exponent))
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        let mantissa = &self.mantissa * &other.mantissa;
        if mantissa.is_zero() {
            return Exact::default();
        }
        Exact::new(mantissa, self.exponent + other.exponent)
    }
}

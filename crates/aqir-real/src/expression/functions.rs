//! Powers and elementary functions, with the cases in which they are exact.

use aqir_core::{Dyadic, IBig, Limits, RBig, UBig};
use dashu_base::{BitTest, Inverse, RemEuclid, UnsignedAbs};
use num_traits::{One, Zero};

use super::node::{Form, Function, Known, Operator, Real};
use crate::kernel::{Kernel, MAX_DIRECT_POWER};

/// Longer powers of fractions are enclosed instead of being multiplied out.
const MAX_EXACT_BITS: usize = 1 << 25;

fn ratio(numerator: i64, denominator: u8) -> Real {
    RBig::from_parts(numerator.into(), denominator.into()).into()
}

/// `base^exponent`, if it exists and is not too long.
fn integer_power(base: &RBig, exponent: &IBig) -> Option<RBig> {
    let (size, negative) = (exponent.unsigned_abs(), *exponent < IBig::ZERO);
    if size.is_zero() || base.is_zero() {
        return (!negative).then(|| RBig::from(u8::from(size.is_zero())));
    }
    let length = base.numerator().unsigned_abs().bit_len().max(base.denominator().bit_len());
    let count = match length {
        1 => usize::from(size.bit(0)),
        _ => usize::try_from(&size).ok()?,
    };
    let power = (count == 1 || length.checked_mul(count)? <= MAX_EXACT_BITS)
        .then(|| base.pow(count as _))?;
    Some(if negative { power.inv() } else { power })
}

/// The `n`th root of a positive integer, if that is an integer.
fn integer_root(value: &UBig, n: usize) -> Option<UBig> {
    if value.is_one() || n >= value.bit_len().min(MAX_DIRECT_POWER) {
        return value.is_one().then_some(UBig::ONE);
    }
    let limits = Limits::default();
    let kernel = Kernel::new((value.bit_len() / n + 64) as _, &limits);
    let radicand = Dyadic::from(value.as_ibig().clone()).into();
    let root = aqir_words::with_default_floats(|| kernel.root(&radicand, n)).ok()?;
    let nearest = (root.mid + Dyadic::power_of_two(-1)).to_fixed(0).unsigned_abs();
    (nearest.pow(n) == *value).then_some(nearest)
}

/// A power of a fraction, as a fraction times a power with an exponent in (0, 1).
fn rational_power(base: &RBig, exponent: &RBig) -> Option<Real> {
    if exponent.is_int() {
        return integer_power(base, exponent.numerator()).map(Real::from);
    }
    if *base <= RBig::ZERO {
        return (base.is_zero() && *exponent > RBig::ZERO).then(Real::zero);
    }
    let n = usize::try_from(exponent.denominator()).ok()?;
    if let Some(below) = integer_root(base.denominator(), n)
        && let Some(above) = integer_root(&base.numerator().unsigned_abs(), n)
    {
        let root = Real::from(IBig::from(above)) / Real::from(IBig::from(below));
        return integer_power(root.as_rational()?, exponent.numerator()).map(Real::from);
    }
    let whole = exponent.floor();
    let scale = Real::from(integer_power(base, &whole)?);
    Some(scale * Real::binary(Operator::Power, &base.clone().into(), &(exponent - whole).into()))
}

impl Real {
    /// `self^exponent`, where `0^0` is 1.
    ///
    /// A negative base needs an exponent that is exactly an integer. `(-8)^(1/3)` has no value
    /// here, because some tools read it as -2 and most as a complex number.
    ///
    /// ```
    /// use aqir_real::Real;
    ///
    /// let third = Real::from(1) / Real::from(3);
    /// assert_eq!(Real::from(8).pow(&third), Real::from(2));
    /// assert!(Real::from(-8).pow(&third).enclose(10, &Default::default()).is_err());
    /// ```
    #[must_use]
    pub fn pow(&self, exponent: &Self) -> Self {
        if *self == Self::e() {
            return exponent.exp();
        }
        let simplified = match exponent.as_rational() {
            Some(exponent) => self.simplified_power(exponent),
            None => (self.is_one() && exponent.known() > Known::Nothing).then(Self::one),
        };
        simplified.unwrap_or_else(|| Self::binary(Operator::Power, self, exponent))
    }

    fn simplified_power(&self, exponent: &RBig) -> Option<Self> {
        if exponent.is_one() {
            return Some(self.clone());
        }
        let (scale, Some(rest)) = self.split() else {
            return rational_power(self.as_rational()?, exponent);
        };
        if exponent.is_zero() {
            return Some(self * Self::zero() + Self::one());
        }
        // The laws of powers hold for positive bases, and for integer exponents. One step of each
        // is enough for a normal form, and bounds the recursion.
        let scale = (exponent.is_int() && !scale.is_zero() || *scale > RBig::ZERO)
            .then(|| rational_power(scale, exponent))??;
        let (base, inner) = rest.as_power();
        let merged = Self::from(inner.clone()) * Self::from(exponent.clone());
        let power = match (base.as_rational(), merged.as_rational()) {
            _ if base.known() != Known::Positive => None,
            (Some(base), Some(merged)) => rational_power(base, merged),
            _ if merged.is_one() => Some(base.clone()),
            _ => Some(Self::binary(Operator::Power, base, &merged)),
        };
        let plain = || Self::binary(Operator::Power, rest, &exponent.clone().into());
        Some(scale * power.unwrap_or_else(plain))
    }

    /// `self^exponent` for an integer exponent.
    #[must_use]
    pub fn powi(&self, exponent: i64) -> Self {
        self.pow(&exponent.into())
    }

    /// The square root.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        self.pow(&ratio(1, 2))
    }

    /// The exponential function.
    #[must_use]
    pub fn exp(&self) -> Self {
        match self.form() {
            _ if self.is_zero() => Self::one(),
            _ if self.is_one() => Self::e(),
            Form::Unary(Function::Ln, [x]) if x.known() == Known::Positive => x.clone(),
            _ => Self::unary(Function::Exp, self),
        }
    }

    /// The natural logarithm.
    #[must_use]
    pub fn ln(&self) -> Self {
        match self.form() {
            _ if self.is_one() => Self::zero(),
            Form::Unary(Function::Exp, [x]) => x.clone(),
            _ => Self::unary(Function::Ln, self),
        }
    }

    /// The sine of an angle in radians.
    #[must_use]
    pub fn sin(&self) -> Self {
        self.special_sine(0).unwrap_or_else(|| Self::unary(Function::Sin, self))
    }

    /// The cosine of an angle in radians.
    #[must_use]
    pub fn cos(&self) -> Self {
        self.special_sine(6).unwrap_or_else(|| Self::unary(Function::Cos, self))
    }

    /// The tangent of an angle in radians, as the sine over the cosine.
    #[must_use]
    pub fn tan(&self) -> Self {
        self.sin() / self.cos()
    }

    /// The arctangent, in radians.
    #[must_use]
    pub fn atan(&self) -> Self {
        match self.as_rational() {
            Some(x) if [RBig::NEG_ONE, RBig::ZERO, RBig::ONE].contains(x) => {
                self * Self::pi() * ratio(1, 4)
            }
            _ => Self::unary(Function::Atan, self),
        }
    }

    /// `sin(self + phase·π/12)`, at the multiples of π/6 and π/4.
    fn special_sine(&self, phase: u8) -> Option<Self> {
        let (scale, rest) = self.split();
        let twelfths = (self.is_zero() || rest == Some(&Self::pi()))
            .then(|| scale * RBig::from(12))
            .filter(RBig::is_int)?;
        let step = u8::try_from((twelfths.numerator() + phase).rem_euclid(IBig::from(24))).ok()?;
        let four_squares = match (step % 12).min(12 - step % 12) {
            0 => 0,
            near @ 2..=4 => i64::from(near) - 1,
            6 => 4,
            _ => return None,
        };
        Some(Self::from(four_squares).sqrt() * ratio(if step < 12 { 1 } else { -1 }, 2))
    }
}

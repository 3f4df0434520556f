//! The numbers that go in and come out.

use std::any::Any;
use std::fmt::Display;

use aqir_words::with_default_floats;

use crate::error::Result;
use crate::{Dyadic, Error, IBig, RBig, Real, UBig};

/// A number that can be a coefficient, the end of a range, or compared with a root.
///
/// Rust's integers and floats, [`IBig`], [`UBig`], [`RBig`], the floats of dashu 0.6, [`Dyadic`],
/// [`Real`], [`Root`](crate::Root) and expressions such as `"1/3"`, `"0.1"` or `"sqrt(2)"` are, and
/// references to them. A float is taken exactly: `0.1_f64` is not one tenth. NaN is an error, and so
/// is an infinite coefficient.
pub trait Number: sealed::Convert {}

impl<T: sealed::Convert + ?Sized> Number for T {}

/// A type to which exact results can be converted.
pub trait FromRational {
    /// The same value.
    fn from_rational(value: &RBig) -> Self;
}

impl FromRational for RBig {
    fn from_rational(value: &RBig) -> Self {
        value.clone()
    }
}

pub(crate) use sealed::{Convert, Value};

mod sealed {
    use std::any::Any;

    use crate::{Error, IBig, RBig, Real};

    #[derive(Clone, Debug)]
    pub enum Value {
        Integer(IBig),
        Rational(RBig),
        Real(Real),
        Infinite { negative: bool },
        Invalid(Error),
    }

    pub trait Convert {
        fn to_value(&self) -> Value;

        /// A quick test that spares converting the zeros of a sparse polynomial.
        fn is_integer_zero(&self) -> bool {
            false
        }

        /// The root itself, if it is one. Two roots have a better comparison than their values do.
        fn as_root(&self) -> Option<&dyn Any> {
            None
        }
    }
}

impl Value {
    /// The value as a constant. `role` names it in an error.
    pub(crate) fn into_real(self, role: impl Display) -> Result<Real> {
        match self {
            Self::Integer(value) => Ok(value.into()),
            Self::Rational(value) => Ok(value.into()),
            Self::Real(value) => Ok(value),
            Self::Infinite { .. } => Err(Error::invalid(format!("{role} must be finite"))),
            Self::Invalid(error) if error.parse_error().is_some() || error.is_stop() => {
                Err(error.about(&role.to_string()))
            }
            Self::Invalid(error) => Err(Error::new(error.kind(), format!("{role} {error}"))),
        }
    }

    pub(crate) fn not_a_number() -> Self {
        Self::Invalid(Error::invalid("is NaN, which is not a number"))
    }
}

impl<T: Convert + ?Sized> Convert for &T {
    fn to_value(&self) -> Value {
        T::to_value(self)
    }

    #[inline]
    fn is_integer_zero(&self) -> bool {
        T::is_integer_zero(self)
    }

    fn as_root(&self) -> Option<&dyn Any> {
        T::as_root(self)
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Convert for $integer {
            #[inline]
            fn to_value(&self) -> Value {
                Value::Integer(self.clone().into())
            }

            #[inline]
            fn is_integer_zero(&self) -> bool {
                num_traits::Zero::is_zero(self)
            }
        }
    )*};
}
integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, UBig);

impl Convert for IBig {
    #[inline]
    fn to_value(&self) -> Value {
        Value::Integer(self.clone())
    }

    /// Asking for the sign first lets the compiler drop an absolute value from dashu's test.
    #[inline]
    fn is_integer_zero(&self) -> bool {
        self.sign() == dashu_base::Sign::Positive && self.is_zero()
    }
}

impl Convert for RBig {
    fn to_value(&self) -> Value {
        Value::Rational(self.clone())
    }
}

impl Convert for Dyadic {
    fn to_value(&self) -> Value {
        if !self.is_zero() && self.top().abs() > aqir_core::Limits::DEFAULT_MAX_BITS {
            return Value::Invalid(Error::too_large("has an exponent beyond 2^28"));
        }
        Value::Rational(self.to_rational())
    }
}

impl<R: dashu_float::round::Round, const BASE: u64> Convert for dashu_float::FBig<R, BASE> {
    fn to_value(&self) -> Value {
        let (significand, exponent) = (self.repr().significand(), self.repr().exponent());
        if self.repr().is_infinite() {
            return Value::Infinite { negative: exponent < 0 };
        } else if significand.is_zero() {
            return Value::Integer(IBig::ZERO);
        } else if exponent.unsigned_abs().saturating_mul(BASE.ilog2() as usize)
            > aqir_parse::MAX_POWER_BITS
        {
            return Value::Invalid(Error::too_large("has an exponent beyond 2^25 bits"));
        }
        let power = aqir_words::power(&BASE.into(), exponent.unsigned_abs());
        if exponent < 0 {
            Value::Rational(RBig::from_parts(significand.clone(), power))
        } else {
            Value::Integer(significand * power)
        }
    }
}

impl Convert for f64 {
    fn to_value(&self) -> Value {
        with_default_floats(|| match Dyadic::from_f64(*self) {
            Some(exact) => exact.to_value(),
            None if self.is_nan() => Value::not_a_number(),
            None => Value::Infinite { negative: self.is_sign_negative() },
        })
    }
}

impl Convert for f32 {
    fn to_value(&self) -> Value {
        if self.is_finite() { Real::from(*self).to_value() } else { f64::from(*self).to_value() }
    }
}

impl Convert for Real {
    fn to_value(&self) -> Value {
        self.as_rational().map_or_else(|| Value::Real(self.clone()), RBig::to_value)
    }
}

impl Convert for str {
    fn to_value(&self) -> Value {
        let (negative, size) = match self.trim().strip_prefix(['-', '−']) {
            Some(size) => (true, size),
            None => (false, self.trim().trim_start_matches('+')),
        };
        if ["inf", "infinity", "oo", "∞"].iter().any(|name| size.eq_ignore_ascii_case(name)) {
            return Value::Infinite { negative };
        }
        with_default_floats(|| aqir_parse::parse_constant(self))
            .map_or_else(|error| Value::Invalid(error.into()), |real| real.to_value())
    }
}

impl Convert for String {
    fn to_value(&self) -> Value {
        self.as_str().to_value()
    }
}

//! Constants from Rust's numbers.

use aqir_core::{Dyadic, IBig, RBig, UBig};

use super::arithmetic::Integer;
use super::node::{Form, Real};

impl From<RBig> for Real {
    fn from(value: RBig) -> Self {
        Self::new(Form::Rational(value))
    }
}

impl From<Dyadic> for Real {
    fn from(value: Dyadic) -> Self {
        value.to_rational().into()
    }
}

/// The exact value, so `0.1` is not one tenth. NaN and the infinities become `1/0`, which has none.
impl From<f64> for Real {
    fn from(value: f64) -> Self {
        let exact = aqir_words::with_default_floats(|| Dyadic::from_f64(value));
        exact.map_or_else(|| Self::from(0).powi(-1), Self::from)
    }
}

/// As for `f64`.
impl From<f32> for Real {
    fn from(value: f32) -> Self {
        aqir_words::with_default_floats(|| f64::from(std::hint::black_box(value)).into())
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Real {
            fn from(value: $integer) -> Self {
                RBig::from(value).into()
            }
        }

        impl Integer for $integer {}
    )*};
}
from_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, IBig, UBig);

//! Conversions from and to other crates' numbers.

#[cfg(feature = "rug")]
mod with_rug {
    use rug::integer::Order;
    use rug::{Float, Integer, Rational};

    use crate::number::{Convert, Value};
    use crate::{Dyadic, FromRational, IBig, RBig, UBig};

    fn import(value: &Integer) -> IBig {
        let size = IBig::from(UBig::from_words(&value.to_digits::<u64>(Order::Lsf)));
        if value.is_negative() { -size } else { size }
    }

    fn export(value: &IBig) -> Integer {
        let size = Integer::from_digits(value.as_sign_words().1, Order::Lsf);
        if *value < IBig::ZERO { -size } else { size }
    }

    impl Convert for Integer {
        fn to_value(&self) -> Value {
            Value::Integer(import(self))
        }
    }

    impl Convert for Rational {
        fn to_value(&self) -> Value {
            Value::Rational(RBig::from_parts_signed(import(self.numer()), import(self.denom())))
        }
    }

    impl Convert for Float {
        fn to_value(&self) -> Value {
            match self.to_integer_exp() {
                Some((mantissa, exponent)) => {
                    Dyadic::new(import(&mantissa), exponent.into()).to_value()
                }
                None => self.to_f64().to_value(),
            }
        }
    }

    impl FromRational for Rational {
        fn from_rational(value: &RBig) -> Self {
            (export(value.numerator()), export(value.denominator().as_ibig())).into()
        }
    }
}

/// The same conversions for each version of num-bigint.
#[cfg(any(feature = "num-bigint", feature = "num-rational"))]
macro_rules! big_integers {
    ($version:ident) => {
        use $version::{BigInt, BigUint};

        use crate::number::{Convert, Value};
        use crate::{FromRational, IBig, RBig, UBig};

        fn import(value: &BigInt) -> IBig {
            IBig::from_le_bytes(&value.to_signed_bytes_le())
        }

        impl Convert for BigInt {
            fn to_value(&self) -> Value {
                Value::Integer(import(self))
            }
        }

        impl Convert for BigUint {
            fn to_value(&self) -> Value {
                Value::Integer(UBig::from_le_bytes(&self.to_bytes_le()).into())
            }
        }

        /// The numerator and the positive denominator, in lowest terms.
        impl FromRational for (BigInt, BigInt) {
            fn from_rational(value: &RBig) -> Self {
                let export = |part: &IBig| BigInt::from_signed_bytes_le(&part.to_le_bytes());
                (export(value.numerator()), export(value.denominator().as_ibig()))
            }
        }
    };
}

#[cfg(feature = "num-bigint")]
mod with_num_bigint {
    big_integers!(num_bigint);
}

#[cfg(feature = "num-rational")]
mod with_num_rational {
    use num_rational::BigRational;

    big_integers!(num_bigint_04);

    impl Convert for BigRational {
        fn to_value(&self) -> Value {
            match import(self.denom()) {
                zero if zero.is_zero() => Value::not_a_number(),
                denominator => {
                    Value::Rational(RBig::from_parts_signed(import(self.numer()), denominator))
                }
            }
        }
    }

    impl FromRational for BigRational {
        fn from_rational(value: &RBig) -> Self {
            let (numerator, denominator) = FromRational::from_rational(value);
            Self::new_raw(numerator, denominator)
        }
    }
}

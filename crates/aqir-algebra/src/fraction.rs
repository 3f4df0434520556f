//! Fractions that are reduced only while that is cheap: a gcd takes quadratic time.

use aqir_core::{IBig, RBig, UBig};
use aqir_words::{power, product, unsigned_product};
use dashu_base::{BitTest, Gcd, UnsignedAbs};

use crate::budget::{Budget, MAX_POWER_BITS};
use crate::error::{Error, Result};

/// Fractions are kept in lowest terms while their shorter part has at most this many words.
const REDUCED_WORDS: usize = 64;

/// A longer number is converted in halves, so that a deadline can end the work between them.
const DIGITS_AT_ONCE: usize = 1 << 16;

#[derive(Clone, Debug)]
pub struct Fraction {
    pub(crate) numerator: IBig,
    pub(crate) denominator: UBig,
}

pub(crate) fn words(value: &UBig) -> usize {
    value.as_words().len()
}

/// An estimate of `log₂|value|`, and 0 for 0.
pub(crate) fn log2(value: &IBig) -> f64 {
    match value.as_sign_words().1 {
        [] => 0.0,
        [only] => (*only as f64).log2(),
        [rest @ .., top] => (*top as f64 + 1.0).log2() + 64.0 * rest.len() as f64,
    }
}

/// The least factor that makes `value` a multiple of `divisor`.
pub(crate) fn missing_factor(value: &UBig, divisor: &UBig, budget: &mut Budget) -> Result<UBig> {
    budget.spend(words(value).max(words(divisor)) / 4)?;
    // Denominators often divide each other, which a division shows faster than a gcd.
    let (large, small) = if value > divisor { (value, divisor) } else { (divisor, value) };
    let remainder = large % small;
    if remainder.is_zero() {
        return Ok(divisor / small);
    }
    budget.spend(words(small).pow(2) / 64)?;
    Ok(divisor / small.gcd(&remainder))
}

/// The value of a string of ASCII digits.
fn integer(digits: &str, budget: &Budget) -> Result<UBig> {
    if digits.len() <= 19 {
        return Ok(digits.bytes().fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0')).into());
    } else if digits.len() <= DIGITS_AT_ONCE {
        return Ok(digits.parse().expect("the caller passes only digits"));
    }
    budget.check()?;
    let (high, low) = digits.split_at(digits.len() / 2);
    let high = unsigned_product(&integer(high, budget)?, &power(&5u8.into(), low.len()));
    Ok((high << low.len()) + integer(low, budget)?)
}

impl Fraction {
    pub const ZERO: Self = Self::integer(IBig::ZERO);
    pub const ONE: Self = Self::integer(IBig::ONE);

    pub const fn integer(numerator: IBig) -> Self {
        Self { numerator, denominator: UBig::ONE }
    }

    pub(crate) fn new(numerator: IBig, denominator: UBig) -> Self {
        let shorter = words(&denominator).min(numerator.as_sign_words().1.len());
        if denominator.is_one() || shorter > REDUCED_WORDS {
            return Self { numerator, denominator };
        }
        RBig::from_parts(numerator, denominator).into()
    }

    /// `whole.fraction · 10^exponent`, from strings of ASCII digits.
    pub fn decimal(
        (whole, fraction): (&str, &str),
        exponent: i64,
        budget: &mut Budget,
    ) -> Result<Self> {
        let fraction = fraction.trim_end_matches('0');
        let digits = match fraction {
            "" => integer(whole, budget)?,
            _ => integer(&[whole, fraction].concat(), budget)?,
        };
        if digits.is_zero() || exponent == 0 && fraction.is_empty() {
            return Ok(Self::integer(digits.into()));
        }
        if exponent.unsigned_abs() as f64 * 10f64.log2() > MAX_POWER_BITS as f64 {
            return Err(Error::LongPower);
        }
        let exponent = exponent - fraction.len() as i64;
        let tens = exponent.unsigned_abs() as usize;
        budget.spend(tens / 10)?;
        let scale = power(&5u8.into(), tens) << tens;
        Ok(match exponent {
            0.. => Self::integer(unsigned_product(&digits, &scale).into()),
            _ => Self::new(digits.into(), scale),
        })
    }

    /// `whole.fraction · 2^exponent`, from strings of hexadecimal digits.
    pub fn hexadecimal(
        (whole, fraction): (&str, &str),
        exponent: i64,
        budget: &mut Budget,
    ) -> Result<Self> {
        let digits = UBig::from_str_radix(&[whole, fraction].concat(), 16);
        let digits = IBig::from(digits.expect("the caller passes only digits"));
        if exponent.unsigned_abs() > MAX_POWER_BITS as u64 {
            return Err(Error::LongPower);
        }
        let exponent = exponent - 4 * fraction.len() as i64;
        let shift = exponent.unsigned_abs() as usize;
        budget.spend(shift / 32)?;
        Ok(match exponent {
            0.. => Self::integer(digits << shift),
            _ => Self::new(digits, UBig::ONE << shift),
        })
    }

    pub(crate) fn words(&self) -> usize {
        self.numerator.as_sign_words().1.len() + words(&self.denominator)
    }

    pub(crate) fn add(self, other: &Self, budget: &mut Budget) -> Result<Self> {
        // A sum replaces its terms, so it costs time but hardly any memory.
        budget.spend((self.words() + other.words()) / 16)?;
        if self.denominator == other.denominator {
            return Ok(Self::new(self.numerator + &other.numerator, self.denominator));
        }
        let scale = missing_factor(&self.denominator, &other.denominator, budget)?;
        let denominator = unsigned_product(&self.denominator, &scale);
        let other_scale = &denominator / &other.denominator;
        budget.spend(words(&denominator))?;
        let numerator = product(&self.numerator, scale.as_ibig())
            + product(&other.numerator, other_scale.as_ibig());
        Ok(Self::new(numerator, denominator))
    }

    pub(crate) fn mul(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        budget.spend(self.words() + other.words() - 2)?;
        let numerator = product(&self.numerator, &other.numerator);
        Ok(Self::new(numerator, unsigned_product(&self.denominator, &other.denominator)))
    }

    pub(crate) fn inverse(self) -> Result<Self> {
        if self.numerator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let (sign, denominator) = self.numerator.into_parts();
        Ok(Self { numerator: IBig::from_parts(sign, self.denominator), denominator })
    }

    /// An estimate of the absolute value.
    pub(crate) fn size(&self) -> f64 {
        (log2(&self.numerator) - log2(self.denominator.as_ibig())).exp2()
    }

    /// An estimate of the length of the longer part.
    pub(crate) fn bits(&self) -> f64 {
        log2(&self.numerator).max(log2(self.denominator.as_ibig()))
    }

    /// Pays for raising this to a power of about `exponent`.
    pub(crate) fn pay_for_power(&self, exponent: f64, budget: &mut Budget) -> Result<()> {
        let bits = if self.bits() == 0.0 { 0.0 } else { self.bits() * exponent };
        if bits > MAX_POWER_BITS as f64 && exponent > 1.0 {
            return Err(Error::LongPower);
        }
        budget.spend(bits as usize / 32)
    }

    pub(crate) fn pow(self, exponent: &IBig, budget: &mut Budget) -> Result<Self> {
        let size = exponent.unsigned_abs();
        self.pay_for_power(size.to_f64().value(), budget)?;
        let base = if *exponent < IBig::ZERO { self.inverse()? } else { self };
        // Only 0 and ±1 get here with a huge exponent, and for them its parity is enough.
        let count = usize::try_from(&size).unwrap_or(2 + usize::from(size.bit(0)));
        let (sign, numerator) = base.numerator.into_parts();
        let numerator = IBig::from(power(&numerator, count));
        Ok(Self {
            numerator: if count % 2 == 1 { numerator * sign } else { numerator },
            denominator: power(&base.denominator, count),
        })
    }

    pub(crate) fn into_rational(self, budget: &mut Budget) -> Result<RBig> {
        let shorter = words(&self.denominator).min(self.numerator.as_sign_words().1.len());
        budget.spend(shorter.pow(2) / 64)?;
        Ok(RBig::from_parts(self.numerator, self.denominator))
    }
}

impl From<RBig> for Fraction {
    fn from(value: RBig) -> Self {
        let (numerator, denominator) = value.into_parts();
        Self { numerator, denominator }
    }
}

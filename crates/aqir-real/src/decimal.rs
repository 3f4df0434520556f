//! Correctly rounded decimal digits.

use std::cell::RefCell;
use std::rc::Rc;

use aqir_core::{Ball, Bits, Dyadic, IBig, RBig, UBig};
use aqir_words::DecimalPrinter;
use dashu_base::{BitTest, DivRem, UnsignedAbs};

use crate::expression::Real;

/// With this many bits beyond the digits, one root in 30,000 needs more to be rounded.
const GUARD_BITS: Bits = 16;

/// The relative accuracy that almost always settles this many digits.
pub fn bits_for(digits: usize) -> Bits {
    // This is log₂10, rounded up. Integers keep the result the same in every float mode.
    let bits = digits.min(1 << 50) as u128 * 3_321_928_094_887_363 / 10u128.pow(15);
    bits as Bits + 1 + GUARD_BITS
}

/// `±size · 10^exponent`.
#[derive(Debug)]
pub struct Decimal {
    negative: bool,
    size: UBig,
    exponent: Bits,
}

/// What a number is rounded from.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// The number itself.
    Exact(&'a RBig),
    /// Every point of the ball must round alike.
    Within(&'a Ball),
}

/// What it takes to print one number of digits. All roots of a solve share it.
struct Format {
    digits: usize,
    /// `10^(digits - 1)`.
    least: UBig,
    printer: DecimalPrinter,
}

impl Format {
    fn of(digits: usize) -> Rc<Self> {
        thread_local!(static LAST: RefCell<Option<Rc<Format>>> = const { RefCell::new(None) });
        LAST.with_borrow_mut(|last| {
            last.take_if(|format| format.digits != digits);
            let new = || {
                Rc::new(Self {
                    digits,
                    least: ten_to(digits - 1),
                    printer: DecimalPrinter::new(digits),
                })
            };
            last.get_or_insert_with(new).clone()
        })
    }
}

fn ten_to(exponent: usize) -> UBig {
    aqir_words::power(&UBig::from(5u8), exponent) << exponent
}

impl Source<'_> {
    fn is_negative(self) -> bool {
        match self {
            Self::Exact(value) => *value.numerator() < IBig::ZERO,
            Self::Within(ball) => ball.mid.sign().is_lt(),
        }
    }

    /// Roughly `log₂|x|`.
    fn log2(self) -> f64 {
        let log2 = |value: &IBig| Dyadic::from(value.clone()).abs_upper().log2();
        match self {
            Self::Exact(value) => log2(value.numerator()) - log2(value.denominator().as_ibig()),
            Self::Within(ball) => ball.mid.abs_upper().log2(),
        }
    }

    /// For `t = |x| / 10^exponent`: the least `⌊t⌋`, and the nearest integer if all `x` share it.
    fn scaled(self, exponent: Bits) -> (IBig, Option<UBig>) {
        let power = exponent.unsigned_abs() as usize;
        match self {
            Self::Exact(value) => {
                let (above, below) = if exponent < 0 {
                    (ten_to(power), UBig::ONE)
                } else {
                    (UBig::ONE, ten_to(power))
                };
                let divisor = below * value.denominator();
                let (floor, rest) = (above * value.numerator().unsigned_abs()).div_rem(&divisor);
                let rounds_up = (rest << 1).cmp(&divisor).then(floor.bit(0).cmp(&false)).is_gt();
                (floor.clone().into(), Some(floor + u8::from(rounds_up)))
            }
            Self::Within(ball) => {
                let whole_bits =
                    (self.log2() - exponent as f64 * std::f64::consts::LOG2_10).max(0.0) as Bits;
                // A point is exact if the power is, and a ball needs no more than its own accuracy.
                let bits = ball.accuracy().clamp(whole_bits, whole_bits + ball.mid.length()) + 96;
                let five_to = Ball::from(Dyadic::from(5)).pow(power, bits);
                let size = Ball::new(ball.mid.abs(), ball.radius).scale(-exponent);
                let t = if exponent < 0 {
                    Some(&size * &five_to)
                } else {
                    size.divide_relative(&five_to, bits)
                };
                let Some(t) = t.map(|t| t.round(bits - whole_bits)) else {
                    return (IBig::ZERO, None);
                };
                let [low, high] = [t.low(), t.high()];
                let (nearest, other) = (low.round(0).to_fixed(0), high.round(0).to_fixed(0));
                (low.to_fixed(0), (nearest == other).then(|| nearest.unsigned_abs()))
            }
        }
    }

    /// Rounded to a multiple of `10^-places`.
    pub fn to_places(self, places: usize) -> Option<Decimal> {
        let exponent = -(places as Bits);
        let size = self.scaled(exponent).1?;
        Some(Decimal { negative: self.is_negative() && !size.is_zero(), size, exponent })
    }

    /// Rounded to `digits` significant digits, at least one.
    pub fn to_digits(self, digits: usize) -> Option<Decimal> {
        match self {
            Self::Exact(value) if value.is_zero() => return self.to_places(0),
            Self::Within(ball) if ball.accuracy() < 2 => return None,
            _ => {}
        }
        let least = &Format::of(digits).least;
        let most = least * 10u8;
        // The exponent is that of the smallest point. Larger ones that round to the same power of
        // ten on this grid do so on their own coarser one too.
        let mut exponent =
            (self.log2() * std::f64::consts::LOG10_2).floor() as Bits + 1 - digits as Bits;
        let mut is_lowered = false;
        loop {
            let (floor, nearest) = self.scaled(exponent);
            if floor < *least.as_ibig() {
                (exponent, is_lowered) = (exponent - 1, true);
            } else if floor >= *most.as_ibig() && !is_lowered {
                exponent += 1;
            } else {
                let nearest = nearest.filter(|nearest| *nearest <= most)?;
                let (size, exponent) = if nearest == most {
                    (least.clone(), exponent + 1)
                } else {
                    (nearest, exponent)
                };
                return Some(Decimal { negative: self.is_negative(), size, exponent });
            }
        }
    }
}

impl Decimal {
    /// `None` if the power of ten is too long to write out.
    pub(crate) fn to_rational(&self) -> Option<RBig> {
        let size = Real::from(self.size.clone()) * Real::from(10).powi(self.exponent);
        size.as_rational().map(|size| if self.negative { -size } else { size.clone() })
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// Without sign or exponent.
    pub fn plain(&self) -> String {
        with_point(DecimalPrinter::print(&self.size), self.exponent.unsigned_abs() as usize)
    }

    /// Without sign, as `d.ddde±n`, where it has this many digits or is zero.
    pub fn scientific(&self, digits: usize) -> String {
        let exponent = if self.size.is_zero() { 0 } else { self.exponent + digits as Bits - 1 };
        format!(
            "{}e{exponent}",
            with_point(Format::of(digits).printer.padded(&self.size), digits - 1)
        )
    }

    /// Without sign. Plain, unless that would need zeros at the end or many at the start.
    pub fn general(&self, digits: usize) -> String {
        if self.size.is_zero() {
            "0".into()
        } else if (-(digits as Bits) - 4..=0).contains(&self.exponent) {
            with_point(
                Format::of(digits).printer.padded(&self.size),
                self.exponent.unsigned_abs() as usize,
            )
        } else {
            self.scientific(digits)
        }
    }

    /// As [`general`](Self::general), with the sign.
    pub fn signed(&self, digits: usize) -> String {
        let mut text = self.general(digits);
        if self.negative {
            text.insert(0, '-');
        }
        text
    }
}

fn with_point(mut digits: String, places: usize) -> String {
    if places > 0 {
        digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
        digits.insert(digits.len() - places, '.');
    }
    digits
}

/// A number for a message: exact if it is short.
pub fn brief(value: &RBig) -> String {
    if value.numerator().bit_len() + value.denominator().bit_len() <= 100 {
        return value.to_string();
    }
    let bits = 80 + value.denominator().bit_len() as Bits - value.numerator().bit_len() as Bits;
    format!("about {}", roughly(&Dyadic::floor_of(value, bits).0))
}

/// The first digits of a point, for a message.
pub fn roughly(x: &Dyadic) -> String {
    let point = Ball::from(x.clone());
    let print = |digits| Some(Source::Within(&point).to_digits(digits)?.signed(digits));
    aqir_words::with_default_floats(|| (1..=15).rev().find_map(print)).unwrap_or_else(|| "0".into())
}

//! Numbers and cases as a failure prints them.

use aqir_core::{Accuracy, Ball, Bits, Bracket, Dyadic, IBig, Magnitude, UBig};
use dashu_base::{BitTest, Sign, UnsignedAbs};

use crate::exact::Exact;

/// Text for a person to read. A value of several lines leaves their indentation to [`field`].
pub(crate) trait Show {
    fn show(&self) -> String;
}

/// A labelled line to append to a message.
pub(crate) fn field(label: &str, value: impl AsRef<str>) -> String {
    let lines = value.as_ref().replace('\n', &format!("\n{:15}", ""));
    format!("\n  {:13}{lines}", format!("{label}:"))
}

/// What is wrong, what was computed, and the exact value.
pub(crate) fn mismatch(fault: &str, computed: impl AsRef<str>, exact: impl AsRef<str>) -> String {
    format!("{fault}{}{}", field("computed", computed), field("exact", exact))
}

/// What is wrong, what was computed, and what the law allows.
pub(crate) fn excess(fault: &str, computed: impl AsRef<str>, allowed: impl AsRef<str>) -> String {
    format!("{fault}{}{}", field("computed", computed), field("allowed", allowed))
}

/// As [`mismatch`], for a ball that does not hold `value / divisor`.
pub(crate) fn miss(subject: &str, ball: &Ball, value: &Exact, divisor: &Exact) -> String {
    let distance = (value - &(&Exact::of(&ball.mid) * divisor)).abs();
    let gap = &distance - &(&Exact::of_magnitude(ball.radius) * &divisor.abs());
    mismatch(&format!("{subject} misses the exact value"), ball.show(), fraction(value, divisor))
        + &field("outside by", format!("about 2^{:.1}", gap.log2() - divisor.log2()))
}

pub(crate) fn fraction(value: &Exact, divisor: &Exact) -> String {
    match divisor.to_dyadic() == Dyadic::ONE {
        true => value.show(),
        false => format!("({}) / ({})", value.show(), divisor.show()),
    }
}

/// A line for each of `name0`, `name1` and so on that is not zero.
pub(crate) fn numbered(name: &str, balls: &[Ball]) -> String {
    let present = balls.iter().enumerate().filter(|(_, ball)| **ball != Ball::ZERO);
    present.map(|(i, ball)| format!("\n{name}{i} = {}", ball.show())).collect()
}

/// In decimal if that is short, and otherwise in binary with the leading decimal digits beside it.
impl Show for Exact {
    fn show(&self) -> String {
        let Some(zeros) = self.mantissa.trailing_zeros() else { return "0".into() };
        let (odd, exponent) =
            ((&self.mantissa).unsigned_abs() >> zeros, self.exponent + zeros as Bits);
        let (sign, places) =
            (if self.sign().is_lt() { "-" } else { "" }, exponent.unsigned_abs() as usize);
        if exponent >= 0 && odd.bit_len() + places <= 40 {
            return format!("{sign}{}", odd << places);
        } else if (-12..0).contains(&exponent) && odd.bit_len() <= 24 {
            let digits = (odd * UBig::from(5u8).pow(places)).to_string();
            let digits = format!("{digits:0>width$}", width = places + 1);
            let (whole, part) = digits.split_at(digits.len() - places);
            return format!("{sign}{whole}.{part}");
        } else if odd.is_one() {
            return format!("{sign}2^{exponent}");
        } else if places > 1 << 24 {
            // The logarithm in `f64` would not give five digits.
            return format!("{sign}{odd}*2^{exponent}");
        }
        let log = self.log2() * std::f64::consts::LOG10_2;
        let decade = (log + 1e-6).floor();
        format!("{sign}{odd}*2^{exponent} (≈{sign}{:.4}e{decade})", 10f64.powf(log - decade))
    }
}

impl Show for Dyadic {
    fn show(&self) -> String {
        Exact::of(self).show()
    }
}

impl Show for Magnitude {
    fn show(&self) -> String {
        Exact::of_magnitude(*self).show()
    }
}

impl Show for Ball {
    fn show(&self) -> String {
        match self.radius.is_zero() {
            true => self.mid.show(),
            false => format!("{} ± {}", self.mid.show(), self.radius.show()),
        }
    }
}

impl Show for Bracket {
    fn show(&self) -> String {
        format!("from {} to {}", self.low().show(), self.high().show())
    }
}

impl Show for Accuracy {
    fn show(&self) -> String {
        match self {
            Self::Absolute(bits) => format!("a width of 2^{}", -bits),
            Self::Relative(bits) => format!("a relative width of 2^{}", -bits),
            other => format!("{other:?}"),
        }
    }
}

/// A polynomial, as an expression that aqir reads.
impl Show for [IBig] {
    fn show(&self) -> String {
        let mut text = String::new();
        for (power, a) in self.iter().enumerate().rev().filter(|(_, a)| !a.is_zero()) {
            text += match (a.sign(), text.is_empty()) {
                (Sign::Positive, true) => "",
                (Sign::Negative, true) => "-",
                (Sign::Positive, false) => " + ",
                (Sign::Negative, false) => " - ",
            };
            let size = a.unsigned_abs();
            let factor = if size.is_one() { String::new() } else { format!("{size}*") };
            text += &match power {
                0 => size.to_string(),
                1 => format!("{factor}x"),
                _ => format!("{factor}x^{power}"),
            };
        }
        text
    }
}

/// A product of powers of polynomials.
impl Show for [(Vec<IBig>, usize)] {
    fn show(&self) -> String {
        let factor = |(p, power): &(Vec<IBig>, usize)| match power {
            1 => format!("({})", p.show()),
            _ => format!("({})^{power}", p.show()),
        };
        self.iter().map(factor).collect::<Vec<_>>().join(" * ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_exact_and_short_ones_are_decimal() {
        for (mantissa, exponent, text) in [
            (0, -900, "0"),
            (3, 4, "48"),
            (-20, -8, "-0.078125"),
            (11, -2, "2.75"),
            (-4, -102, "-2^-100"),
            (3, 100, "3*2^100 (≈3.8030e30)"),
            (-5, -3000, "-5*2^-3000 (≈-4.0643e-903)"),
            (3, 1 << 40, "3*2^1099511627776"),
        ] {
            assert_eq!(Exact::new(mantissa, exponent).show(), text);
        }
    }

    #[test]
    fn polynomials_are_expressions() {
        let [p, q] = [[-1, 0, 3, -1], [2, 1, 0, 0]].map(|p| p.map(IBig::from).to_vec());
        assert_eq!([(p, 1), (q, 2)].show(), "(-x^3 + 3*x^2 - 1) * (x + 2)^2");
    }
}

//! Enclosures against MPFR. Run with `--features mpfr-tests`.

#![cfg(feature = "mpfr-tests")]

use aqir_core::{Dyadic, Limits, Magnitude};
use aqir_real::Real;
use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer};

fn float(value: &Dyadic) -> Float {
    let mantissa: Integer = value.mantissa().to_string().parse().unwrap();
    Float::with_val(mantissa.significant_bits().max(2), mantissa) << value.exponent() as isize
}

/// `reference` has thousands of bits to spare, so its own error does not show.
fn assert_encloses(value: &Real, reference: &Float, bits: i64) {
    let ball = value.enclose(bits, &Limits::default()).unwrap_or_else(|e| panic!("{value:?}: {e}"));
    assert!(ball.radius <= Magnitude::power_of_two(-bits), "{value:?} at {bits}");
    let slack = Dyadic::power_of_two(-bits.max(0) - 500);
    let (low, high) = (float(&(&ball.low() - &slack)), float(&(&ball.high() + &slack)));
    assert!(low <= *reference && *reference <= high, "{value:?} at {bits}");
}

/// Arguments are kept moderate and away from the edges of their domains.
fn expression(random: &mut fastrand::Rng, depth: u32, precision: u32) -> (Real, Float) {
    if depth == 0 {
        let (above, below) = (random.i64(-9999..9999), random.i64(1..999));
        let shift = random.i32(-60..12) * i32::from(random.bool());
        return match random.u8(0..8) {
            0 => (Real::pi(), Float::with_val(precision, Constant::Pi)),
            _ => (
                Real::from(above) / Real::from(below) * Real::from(2).powi(shift.into()),
                (Float::with_val(precision, above) / below) << shift,
            ),
        };
    }
    let (a, x) = expression(random, depth - 1, precision);
    let other_depth = random.u32(0..depth);
    let (b, y) = expression(random, other_depth, precision);
    let size = x.to_f64().abs();
    let (positive, k) = (x > 1e-60, random.i32(-5..9));
    match random.u8(0..14) {
        _ if !(1e-60..1e30).contains(&size) => (b, y),
        0 => (a + b, x + y),
        1 => (a - b, x - y),
        2 => (a * b, x * y),
        3 => (b / a, y / x),
        4 if size < 200.0 => (a.exp(), x.exp()),
        5 if positive => (a.ln(), x.ln()),
        6 if positive => (a.sqrt(), x.sqrt()),
        7 if positive => {
            let degree = random.u32(2..50);
            let exponent = Real::from(i64::from(k)) / Real::from(i64::from(degree));
            (a.pow(&exponent), x.root(degree).pow(k))
        }
        8 if positive && y.to_f64().abs() < 4.0 => (a.pow(&b), x.pow(y)),
        9 => (a.powi(k.into()), x.pow(k)),
        10 => (a.sin(), x.sin()),
        11 => (a.cos(), x.cos()),
        12 if x.to_f64().cos().abs() > 1e-9 && size < 1e4 => (a.tan(), x.tan()),
        _ => (a.atan(), x.atan()),
    }
}

#[test]
fn random_expressions() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..3000 {
        let depth = random.u32(1..5);
        let (value, reference) = expression(&mut random, depth, 6000);
        for bits in [random.i64(-30..100), random.i64(0..2000), random.i64(0..500)] {
            assert_encloses(&value, &reference, bits);
        }
    }
}

#[test]
fn common_constants_at_high_precision() {
    let bits = 100_000;
    let exact = |value: i64| (Real::from(value), Float::with_val(bits + 2000, value));
    let ((one, f1), (two, f2)) = (exact(1), exact(2));
    let cases = [
        (Real::pi(), Float::with_val(bits + 2000, Constant::Pi)),
        (Real::e(), f1.clone().exp()),
        (one.sin(), f1.sin()),
        (two.sqrt(), f2.clone().sqrt()),
        (two.pow(&(one / Real::from(7))), f2.clone().root(7)),
        (two.ln(), f2.clone().ln()),
        (two.sqrt().cos().exp(), f2.clone().sqrt().cos().exp()),
        (two.atan(), f2.atan()),
    ];
    for (value, reference) in cases {
        assert_encloses(&value, &reference, bits.into());
    }
}

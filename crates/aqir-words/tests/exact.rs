//! Every operation against dashu. `AQIR_PORTABLE=1` runs the same tests on the portable code.

use aqir_words::{DecimalPrinter, add_product, approximate_quotient, negate, power, product};
use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use fastrand::Rng;

/// Lengths on both sides of each group size and cutoff.
const LENGTHS: [usize; 24] = [
    0, 1, 2, 3, 8, 12, 13, 14, 17, 18, 26, 40, 99, 100, 157, 256, 400, 512, 513, 800, 1024, 1600,
    1601, 4100,
];

/// Random words, or all ones, which make every sum and carry as large as it can be.
fn words(random: &mut Rng, length: usize) -> Vec<u64> {
    let kind = random.u8(..3);
    let word = |_| match kind {
        0 => random.u64(..),
        1 => u64::MAX,
        _ => [0, 1, u64::MAX, random.u64(..)][random.usize(..4)],
    };
    (0..length).map(word).collect()
}

fn number(random: &mut Rng, max_bits: usize) -> UBig {
    let bits = random.usize(1..max_bits);
    (UBig::from_words(&words(random, bits / 64 + 1)) >> (64 - bits % 64)) + 1u8
}

#[test]
fn whole_products_and_squares_are_exact() {
    let mut random = Rng::with_seed(1);
    let pairs = LENGTHS.iter().flat_map(|&m| LENGTHS.map(|n| (m, n)));
    for (m, n) in pairs.chain([(40_000, 30_000), (50_000, 1700)]) {
        let a = -IBig::from(UBig::from_words(&words(&mut random, m)));
        let b = IBig::from(UBig::from_words(&words(&mut random, n)));
        assert!(product(&a, &b) == &a * &b, "{m} by {n} words");
        assert!(product(&a, &a) == &a * &a, "{m} words squared");
    }
}

#[test]
fn truncated_products_fall_short_by_no_more_than_promised() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3000 {
        let (m, n) = (LENGTHS[random.usize(..21)], LENGTHS[random.usize(..21)]);
        let (a, b, subtract) = (words(&mut random, m), words(&mut random, n), random.bool());
        let shift = random.isize(-((m + n) as isize) - 3..4);
        let mut sum = vec![0; m + n + 4];
        add_product(&mut sum, &a, &b, shift, subtract);
        if subtract {
            negate(&mut sum);
        }
        let whole = UBig::from_words(&a) * UBig::from_words(&b);
        let bits = 64 * shift.unsigned_abs();
        let (floor, allowed) =
            if shift < 0 { (whole >> bits, 2 * m.min(n) + 3) } else { (whole << bits, 0) };
        let short = IBig::from(floor) - UBig::from_words(&sum);
        assert!((IBig::ZERO..=allowed.into()).contains(&short), "{m} by {n} at {shift}");
    }
}

#[test]
fn quotients_are_within_two() {
    let mut random = Rng::with_seed(3);
    for _ in 0..1500 {
        let size = [100, 4000, 20_000][random.usize(..3)];
        let (a, b) = (number(&mut random, size), number(&mut random, size));
        let shift = random.isize(-200..size as isize);
        let quotient = approximate_quotient(&a, &b, shift);
        let (a, b) = (a << shift.max(0) as usize, b << (-shift).max(0) as usize);
        assert!((IBig::from(quotient * &b) - a).unsigned_abs() <= b * 2u8);
    }
}

#[test]
fn digits_and_powers_match() {
    let mut random = Rng::with_seed(4);
    for digits in [1, 599, 600, 601, 1201, 15_000, 70_001] {
        let ten = power(&UBig::from(10u8), digits);
        assert!(ten == UBig::from(10u8).pow(digits));
        let printer = DecimalPrinter::new(digits);
        for value in [UBig::ZERO, &ten - 1u8, &ten / 10u8, number(&mut random, 4 * digits) % &ten] {
            let plain = value.to_string();
            assert!(printer.padded(&value) == "0".repeat(digits - plain.len()) + &plain);
            assert!(DecimalPrinter::print(&value) == plain);
        }
    }
}

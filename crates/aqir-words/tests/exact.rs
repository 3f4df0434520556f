//! Every operation against dashu. `AQIR_PORTABLE=1` runs the same tests on the portable code.

use aqir_words::{
    Accumulator, DecimalPrinter, Digits, WordSum, add_product, approximate_quotient, high_product,
    leading_power, negate, power, product, regroup,
};
use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use fastrand::Rng;

/// Lengths on both sides of each group size and cutoff.
const LENGTHS: [usize; 29] = [
    0, 1, 2, 3, 7, 8, 12, 13, 14, 17, 18, 26, 31, 32, 40, 99, 100, 157, 256, 400, 512, 513, 800,
    801, 1024, 1100, 1600, 1601, 4100,
];

/// Random words, or all ones, which make the longest carries.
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

/// A kernel may keep the transform of a factor.
#[test]
fn products_that_share_a_factor_are_exact() {
    let mut random = Rng::with_seed(8);
    let mut pool =
        vec![words(&mut random, 900), words(&mut random, 1100), words(&mut random, 3000)];
    let mut twin = pool[0].clone();
    twin[450] ^= 1;
    pool.push(twin);
    let pool: Vec<IBig> = pool.iter().map(|words| UBig::from_words(words).into()).collect();
    for _ in 0..200 {
        let (a, b) = (&pool[random.usize(..4)], &pool[random.usize(..4)]);
        assert!(product(a, b) == a * b);
    }
}

#[test]
fn truncated_products_fall_short_by_no_more_than_promised() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3000 {
        let (m, n) = (LENGTHS[random.usize(..26)], LENGTHS[random.usize(..26)]);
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
fn high_products_fall_short_by_at_most_one() {
    let mut random = Rng::with_seed(5);
    for _ in 0..600 {
        let (a, b) = (number(&mut random, 40_000), number(&mut random, 9000));
        let drop = random.usize(..50_000);
        let short = IBig::from((&a * &b) >> drop) - high_product(a.as_words(), b.as_words(), drop);
        assert!(short.is_zero() || short.is_one());
    }
}

/// Sums of either sign, some that cancel, and some long enough to need carries on the way.
fn check_sums<A: Accumulator>(mut sum: A) {
    let mut random = Rng::with_seed(6);
    let value = |digits: &[u64]| digits.iter().rfold(IBig::ZERO, |sum, &d| (sum << A::BITS) + d);
    for round in 0..1200 {
        let longest = if round % 40 == 0 { 1100 } else { [2, 20, 70][round % 3] };
        let (is_positive, is_exact) = (random.u8(..3) == 0, random.u8(..3) == 0);
        // The exact sum, in units that are `below` digits finer.
        let (mut exact, mut allowed, below) = (IBig::ZERO, 0, 2 * longest + 3);
        sum.start(2 * longest + 4);
        for _ in 0..random.usize(1..6) {
            let [a, b] = [(); 2].map(|()| {
                let length = [longest, random.usize(..longest)][random.usize(..2)];
                words(&mut random, length).iter().map(|w| w >> (64 - A::BITS)).collect::<Vec<_>>()
            });
            // A square is a number times its own digits.
            let (a, is_square) = (Digits::new(&a), random.u8(..4) == 0);
            let b = if is_square { &a[..] } else { &b };
            let shift = random.isize(if is_exact { 0 } else { -(below as isize) }..4);
            let is_product = random.u8(..4) > 0;
            let amount = if is_product { value(&a) * value(b) } else { value(&a) };
            let amount = amount << (A::BITS * below.wrapping_add_signed(shift));
            for _ in 0..random.usize(1..3) {
                let subtract = !is_positive && random.bool();
                match is_product {
                    true => sum.add_product(&a, b, shift, subtract),
                    false => sum.add(&a, shift, subtract),
                }
                exact += if subtract { -&amount } else { amount.clone() };
                let each = if is_product { 2 * a.len().min(b.len()) + 4 } else { 1 };
                allowed += if shift < 0 { each } else { 0 };
            }
        }
        let mut size = Digits::default();
        let is_negative = sum.finish(&mut size);
        assert!(size.last() != Some(&0) && size.iter().all(|d| d >> 1 >> (A::BITS - 1) == 0));
        let found = value(&size) << (A::BITS * below);
        let short = exact - if is_negative { -found } else { found };
        assert!(!is_positive || short >= IBig::ZERO, "round {round}");
        assert!(short.unsigned_abs() <= UBig::from(allowed) << (A::BITS * below), "round {round}");
    }
}

#[test]
fn sums_are_off_by_no_more_than_promised() {
    check_sums(WordSum::default());
    #[cfg(target_arch = "x86_64")]
    if let Some(sum) = aqir_words::VectorSum::for_bits(10_000) {
        check_sums(sum);
    }
}

#[test]
fn regrouping_keeps_the_value() {
    let mut random = Rng::with_seed(7);
    for length in 0..60 {
        let number = UBig::from_words(&words(&mut random, length));
        let (mut digits, mut back) = (Vec::new(), Vec::new());
        regroup(number.as_words(), 64, 52, &mut digits);
        assert!(digits.iter().all(|digit| digit >> 52 == 0));
        assert!(digits.iter().rfold(UBig::ZERO, |sum, &digit| (sum << 52) + digit) == number);
        regroup(&digits, 52, 64, &mut back);
        assert_eq!(back, number.as_words());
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
    for digits in [1, 1199, 1200, 1201, 2401, 15_000, 70_001] {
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

#[test]
fn leading_powers_fall_short_by_no_more_than_promised() {
    let mut random = Rng::with_seed(10);
    for round in 0..1500 {
        // A top word of 1 wastes the most room, and each length of `bits` leaves another slack.
        let length = random.usize(1..[3, 3, 14][round % 3]);
        let mut base: Vec<_> = (0..length).map(|_| random.u64(..) >> (round % 2 * 12)).collect();
        base.push([1, 1, random.u64(1..)][random.usize(..3)]);
        let exponent = random.usize(1..[600, 20, 5][round % 3]);
        let bits = (64 * base.len() + random.usize(..200)) * usize::from(round % 50 > 0);
        let (leading, below) = leading_power(&base, exponent, bits, || Ok::<_, ()>(())).unwrap();
        let exact = power(&UBig::from_words(&base), exponent);
        assert!((&exact - (leading << (64 * below))) << bits < exact, "{round}");
    }
}

/// The true loss is far below its bound, which could hide a lost guard bit.
#[test]
fn a_leading_power_is_as_long_as_its_argument_says() {
    for (bits, length, doublings) in (0..900).flat_map(|bits| [(bits, 2, 6), (bits, 1, 11)]) {
        // Powers of this base leave no top word empty.
        let power =
            leading_power(&vec![u64::MAX; length], 1 << doublings, bits, || Ok::<_, ()>(()));
        let n = power.unwrap().0.as_words().len() - 2;
        let needed = UBig::from(2 * n + 8) << (doublings + 1 + bits.max(64 * length));
        assert!(needed <= UBig::ONE << (64 * n) && 64 * n < bits.max(64 * length) + 100, "{bits}");
    }
}

#[test]
fn logarithms_round_up() {
    assert_eq!(
        [0, 1, 2, 3, 4, 5, 1024, 1025].map(aqir_words::ceil_log2),
        [0, 0, 1, 2, 2, 3, 10, 11]
    );
}

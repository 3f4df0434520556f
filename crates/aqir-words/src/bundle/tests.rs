use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::columns::MASK;
use super::*;

/// Each lane's number, times `2^SCALE` to make it whole.
const SCALE: i64 = 52 * 2000;

fn whole((mantissa, exponent): &(IBig, i64)) -> IBig {
    mantissa << (exponent + SCALE) as usize
}

fn bundle(values: &[(IBig, i64)]) -> Bundle {
    let mut bundle = Bundle::default();
    bundle.assign(values.iter().map(|(mantissa, exponent)| (mantissa, *exponent)));
    bundle
}

/// All ones make the longest carries and the largest columns.
fn random_values(random: &mut Rng, lanes: usize, is_signed: bool) -> Vec<(IBig, i64)> {
    let most = 1 << random.u32(1..12);
    let mut value = |_| {
        let bits = random.usize(1..most);
        let words: Vec<_> = (0..=bits / 64).map(|_| random.u64(..)).collect();
        let ones = (UBig::ONE << bits) - 1u8;
        let size = if random.bool() { ones } else { UBig::from_words(&words) & ones | UBig::ONE };
        let sign = if is_signed && random.bool() { Sign::Negative } else { Sign::Positive };
        (IBig::from_parts(sign, size), random.i64(-200..60) - bits as i64)
    };
    (0..lanes).map(&mut value).collect()
}

#[test]
fn numbers_come_out_as_they_went_in() {
    let mut random = Rng::with_seed(1);
    for _ in 0..300 {
        let values = random_values(&mut random, LANES, true);
        let all = bundle(&values);
        for (lane, value) in values.iter().enumerate() {
            assert_eq!(whole(&all.value(lane)), whole(value));
            let ((digits, exponent), size) = (all.leading(lane), whole(value) * all.sign(lane));
            assert!(whole(&(digits.into(), exponent)) <= size && digits > u128::from(MASK));
            assert!(size < whole(&((digits + 1).into(), exponent)));
        }
    }
}

#[test]
fn a_sum_is_within_its_rows_of_the_exact_one() {
    let (mut random, mut sum) = (Rng::with_seed(2), Bundle::default());
    for round in 0..1500 {
        let (lanes, is_signed) = (random.usize(1..=LANES), round % 2 == 0);
        let values = [(); 3].map(|()| random_values(&mut random, lanes, is_signed));
        let [a, b, c] = values.each_ref().map(|values| bundle(values));
        let digits: Vec<_> = (0..random.usize(..4)).map(|_| random.u64(..=MASK)).collect();
        let shared = digits.iter().rfold(IBig::ZERO, |high, &digit| (high << 52) + digit);
        let (flips, unit) = (if is_signed { random.u8(..) } else { 0 }, random.isize(-90..3));
        let lists = [&[a.times(&b)][..], &[c.times_shared(&digits).negated(flips), b.times(&c)]];
        sum.set_to_sum(lists, unit, lanes).unwrap();
        for lane in 0..lanes {
            let [a, b, c] = values.each_ref().map(|values| whole(&values[lane]));
            let sign = if flips >> lane & 1 == 1 { -1 } else { 1 };
            let exact = (((a + &c) * b) >> SCALE as usize) + c * &shared * sign;
            let short = exact - whole(&sum.value(lane));
            // No factor has more than 45 digits.
            let most = whole(&((2 * 45 + 4).into(), DIGIT_BITS * unit as i64));
            assert!(short < most && if is_signed { -most < short } else { short >= IBig::ZERO });
        }
    }
}

#[test]
fn the_most_rows_overflow_no_column_and_more_are_refused() {
    for digit in [MASK, MASK + 2 - (1 << 26), MASK + 1 - (1u64 << 51).isqrt()] {
        let long = |rows| (0..rows).fold(IBig::ZERO, |high, _| (high << 52) + digit);
        let (x, mut sum) = (bundle(&[(long(MOST_ROWS), 0)]), Bundle::default());
        sum.set_to_sum([&[x.times(&x).negated(1)], &[]], 0, 1).unwrap();
        assert!(sum.value(0) == (-long(MOST_ROWS).pow(2), 0));
        assert!(sum.set_to_sum([&[x.times(&x)], &[x.times_shared(&[1])]], 0, 1).is_none());
    }
}

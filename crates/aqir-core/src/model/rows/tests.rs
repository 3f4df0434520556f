use fastrand::Rng;

use super::*;
use crate::model::expansion::tests::{distance, exact_half};
use crate::number::Dyadic;

impl Rows {
    pub(in crate::model) fn exactly(&self) -> Vec<Dyadic> {
        let value = |row: &[i64]| {
            row.iter().rfold(IBig::ZERO, |sum, &digit| (sum << DIGIT_BITS as usize) + digit)
        };
        self.digits.chunks(self.width).map(|row| Dyadic::new(value(row), self.unit)).collect()
    }

    fn norm(&self) -> Magnitude {
        distance(&self.exactly(), &[]).abs_upper()
    }
}

/// Rows of up to `length` digits, many of them at their limits, with a spare digit on top.
fn random_rows(random: &mut Rng, count: usize, length: usize) -> Rows {
    let width = (length + 1).next_multiple_of(LANES);
    let mut digits = vec![0; count * width];
    for row in digits.chunks_mut(width) {
        for digit in &mut row[..random.usize(..=length)] {
            let any = random.i64(-HALF_RADIX..HALF_RADIX);
            *digit = [any, any, 1, -1, HALF_RADIX - 1, -HALF_RADIX][random.usize(..6)];
        }
    }
    Rows { digits, width, unit: random.i64(-99..99) }
}

#[test]
fn coefficients_are_stored_exactly_and_lie_within_their_sizes() {
    let given = random_rows(&mut Rng::with_seed(1), 3000, 7);
    let mut rows = Rows::zeros(given.len(), given.norm(), given.unit);
    for (power, value) in given.exactly().iter().enumerate() {
        rows.set(power, value.mantissa());
    }
    assert_eq!(rows.exactly(), given.exactly());
    for (value, size) in rows.exactly().iter().zip(rows.sizes()) {
        assert_eq!(size.is_negative, value.sign().is_lt());
        assert!(value.top() <= size.top);
        let floor = Dyadic::power_of_two(size.top - SIZE_SLACK);
        assert!(if value.is_zero() { size.top == NO_SIZE } else { value.abs() > floor });
    }
}

#[test]
fn the_largest_coefficient_of_each_length_has_room() {
    for length in 1..700 {
        let (value, norm) = ((IBig::ONE << length) - 1u8, Magnitude::power_of_two(length as Bits));
        let mut rows = Rows::zeros(1, norm, 0);
        rows.set(0, &value);
        assert_eq!(rows.exactly(), [value.into()]);
    }
}

#[test]
fn a_half_is_within_its_bound() {
    let (mut random, limits) = (Rng::with_seed(2), Limits::default());
    for count in [1, 2, STEPS, STEPS + 1, 50, STEPS * BATCHES_PER_CARRY + 3] {
        for (side, length) in [(Side::Left, 7), (Side::Right, 2), (Side::Right, 12)] {
            let rows = random_rows(&mut random, count, length);
            let (half, bound) = rows.half(side, &limits).unwrap();
            let error = distance(&half.exactly(), &exact_half(&rows.exactly(), side));
            assert!(error <= bound.to_dyadic(), "{count} terms");
            assert!(half.digits.iter().all(|digit| digit.abs() <= HALF_RADIX));
        }
    }
}

#[test]
fn the_largest_digits_overflow_nothing() {
    let row = [[HALF_RADIX - 1; 7].as_slice(), &[0]].concat();
    let rows = Rows { digits: row.repeat(6000), width: LANES, unit: 0 };
    let (half, bound) = rows.half(Side::Right, &Limits::default()).unwrap();
    // Both have the same value at 1.
    let [before, after] = [rows, half].map(|rows| distance(&rows.exactly(), &[]));
    assert!((before - after).abs() <= bound.to_dyadic());
}

#[test]
fn shortening_loses_no_more_than_it_says() {
    let mut random = Rng::with_seed(3);
    for round in 0..300 {
        let mut rows = random_rows(&mut random, 9, 1 + round % 20);
        let (before, unit, count) = (rows.exactly(), random.i64(-200..900), random.usize(1..=9));
        let bound = rows.shorten(count, rows.norm(), unit);
        assert!(distance(&rows.exactly(), &before[..count]) <= bound.to_dyadic());
        assert!(rows.len() == count && (bound.is_zero() || rows.unit <= unit));
    }
}

#[test]
fn short_coefficients_are_within_two_units() {
    let mut random = Rng::with_seed(4);
    for round in 0..300 {
        let rows = random_rows(&mut random, 5, 1 + round % 9);
        let exact = rows.exactly();
        let unit = exact.iter().map(Dyadic::top).fold(rows.unit, Bits::max) - 125;
        for (short, exact) in rows.to_short(unit).into_iter().zip(exact) {
            assert!((Dyadic::new(short.into(), unit) - exact).top() <= unit + 1);
        }
    }
}

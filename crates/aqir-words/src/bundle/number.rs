//! The numbers of a bundle: writing them, reading them, and setting them to a sum of products.

use dashu_base::Sign;
use dashu_int::IBig;

use super::columns::{Factor, Job, LANES, MARGIN, MASK, MOST_ROWS, Place, Product, Scalar, TILE};
#[cfg(target_arch = "x86_64")]
use crate::vector::Unit;

/// The bits in a digit.
pub const DIGIT_BITS: i64 = 52;

/// Up to eight numbers `±digits · R^exponent`. It keeps its memory from one value to the next.
#[derive(Debug, Default)]
pub struct Bundle {
    /// The digits between two margins of zeros. What comes after those has no meaning.
    places: Vec<Place>,
    length: usize,
    exponent: isize,
    negative: u8,
}

/// Whether this processor's unit keeps its digits as floats.
#[inline]
fn has_float_digits() -> bool {
    #[cfg(target_arch = "x86_64")]
    return Unit::best().is_some_and(Unit::multiplies_floats);
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// The 52 bits of a number from the bit `start` up, which may be below its lowest.
#[inline]
fn digit_at(words: &[u64], start: i64) -> u64 {
    let word = |index: i64| usize::try_from(index).map_or(0, |i| words.get(i).map_or(0, |w| *w));
    let pair = u128::from(word((start >> 6) + 1)) << 64 | u128::from(word(start >> 6));
    (pair >> (start & 63)) as u64 & MASK
}

impl Bundle {
    /// Takes the value of `other`, and keeps its own memory.
    pub fn copy(&mut self, other: &Self) {
        let used = other.length + 2 * MARGIN;
        self.make_room(other.length);
        self.places[..used].copy_from_slice(&other.places[..used]);
        (self.length, self.exponent, self.negative) =
            (other.length, other.exponent, other.negative);
    }

    /// How many lanes this processor works on at once.
    pub fn width() -> usize {
        #[cfg(target_arch = "x86_64")]
        return Unit::best().map_or(1, |unit| if unit.multiplies_floats() { 4 } else { LANES });
        #[cfg(not(target_arch = "x86_64"))]
        1
    }

    #[inline]
    fn make_room(&mut self, length: usize) {
        if self.places.len() < length + 2 * MARGIN {
            self.places.resize(length + 2 * MARGIN, Place::default());
        }
    }

    #[inline]
    fn close(&mut self, length: usize) {
        self.length = length;
        self.places[MARGIN + length..][..MARGIN].copy_from_slice(&[Place::default(); MARGIN]);
    }

    /// Sets each lane to `mantissa · 2^exponent`, exactly. There are at most eight, and none is zero.
    pub fn assign<'a>(&mut self, values: impl Iterator<Item = (&'a IBig, i64)> + Clone) {
        let (low, high) =
            values.clone().fold((i64::MAX, i64::MIN), |(low, high), (value, shift)| {
                let words = value.as_sign_words().1;
                let unused = words.last().map_or(0, |top| top.leading_zeros());
                (low.min(shift), high.max(shift + 64 * words.len() as i64 - i64::from(unused)))
            });
        let exponent = low.div_euclid(DIGIT_BITS);
        let length = ((high - 1).div_euclid(DIGIT_BITS) + 1 - exponent) as usize;
        self.make_room(length);
        self.places[MARGIN..][..length].fill(Place::default());
        self.close(length);
        (self.exponent, self.negative) = (exponent as isize, 0);
        let are_floats = has_float_digits();
        for (lane, (value, shift)) in values.enumerate() {
            let (sign, words) = value.as_sign_words();
            for (place, index) in self.places[MARGIN..][..length].iter_mut().zip(exponent..) {
                let digit = digit_at(words, DIGIT_BITS * index - shift);
                place.0[lane] = if are_floats { (digit as f64).to_bits() } else { digit };
            }
            self.negative |= u8::from(sign == Sign::Negative) << lane;
        }
    }

    #[inline]
    fn digits(&self, lane: usize) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        let are_floats = has_float_digits();
        let stored = self.places[MARGIN..][..self.length].iter().map(move |place| place.0[lane]);
        stored.map(move |digit| if are_floats { f64::from_bits(digit) as u64 } else { digit })
    }

    /// One lane's number, as a mantissa and an exponent of 2.
    pub fn value(&self, lane: usize) -> (IBig, i64) {
        let (mut short, mut long, count) = ([0; 32], Vec::new(), self.length * 13 / 16 + 2);
        let words = short.get_mut(..count).unwrap_or_else(|| {
            long.resize(count, 0);
            &mut long
        });
        for (index, digit) in self.digits(lane).enumerate() {
            let (word, wide) = (52 * index / 64, u128::from(digit) << (52 * index % 64));
            (words[word], words[word + 1]) = (words[word] | wide as u64, (wide >> 64) as u64);
        }
        (IBig::from_sign_words(self.sign(lane), words), DIGIT_BITS * self.exponent as i64)
    }

    /// One lane's sign. That of zero may be either.
    #[inline]
    pub fn sign(&self, lane: usize) -> Sign {
        if self.negative >> lane & 1 == 1 { Sign::Negative } else { Sign::Positive }
    }

    /// One lane's first two digits `m`, and the exponent `e` with `m·2^e ≤ |x| < (m + 1)·2^e`.
    #[inline]
    pub fn leading(&self, lane: usize) -> (u128, i64) {
        let mut digits = self.digits(lane).enumerate().rev().skip_while(|&(_, digit)| digit == 0);
        let (index, high) = digits.next().unwrap_or((0, 0));
        let low = digits.next().map_or(0, |(_, digit)| digit);
        let place = self.exponent + index as isize - 1;
        (u128::from(high) << DIGIT_BITS | u128::from(low), DIGIT_BITS * place as i64)
    }

    /// Its product with another bundle, lane by lane. It is quickest if `other` is the shorter.
    #[inline]
    pub fn times<'a>(&'a self, other: &'a Self) -> Product<'a> {
        let factor = Factor::Each(&other.places[MARGIN..][..other.length]);
        let (shift, negative) = (self.exponent + other.exponent, self.negative ^ other.negative);
        Product { factor, shift, negative, ..self.times_shared(&[]) }
    }

    /// Its product with one natural number, whose digits are below `R`.
    #[inline]
    pub fn times_shared<'a>(&'a self, digits: &'a [u64]) -> Product<'a> {
        let padded = &self.places[..self.length + 2 * MARGIN];
        let (factor, shift) = (Factor::Shared(digits), self.exponent);
        Product { padded, factor, shift, negative: self.negative }
    }

    /// Sets the first `lanes` to the sum of the products in both lists, cut at the place `R^unit`.
    /// The other lanes then have no meaning. `None` if they have more than [`MOST_ROWS`] rows.
    ///
    /// The result is off by less than `MOST_ROWS + 1` units, and a sum of positive products is never
    /// too large. One column below the unit is computed, and cutting it off costs less than a unit.
    /// The products of digits that start lower still are left out, and in one row those add up to
    /// less than a unit.
    #[must_use]
    pub fn set_to_sum(
        &mut self,
        lists: [&[Product<'_>]; 2],
        unit: isize,
        lanes: usize,
    ) -> Option<()> {
        let (mut low, mut high, mut rows) = (isize::MAX, unit, 0);
        for list in lists {
            for product in list {
                let [a, b] = product.lengths();
                (low, high) = (low.min(product.shift), high.max(product.shift + (a + b) as isize));
                rows += a.min(b);
            }
        }
        if rows > MOST_ROWS || lanes > LANES {
            return None;
        }
        // No product has a digit below `low`, so a finer unit than that would gain nothing.
        let unit = unit.max(low.min(high));
        // One more place is below the unit, and one holds the carry of the sum.
        let count = ((high - unit + 2) as usize).next_multiple_of(TILE);
        self.make_room(count);
        let places = &mut self.places[MARGIN - 1..][..count];
        let (negative, used) = run(Job { lists, first: unit - 1, places, lanes });
        (self.exponent, self.negative) = (unit, negative);
        self.close(used - 1);
        Some(())
    }
}

#[inline]
fn run(job: Job<'_, '_>) -> (u8, usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(unit) = Unit::best() {
        return unit.add_bundles(job);
    }
    job.run(Scalar)
}

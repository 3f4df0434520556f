//! A polynomial in fixed point, stored so that adding two coefficients is a plain vector sum.

use aqir_words::vectorized;
use dashu_base::Sign;
use dashu_int::IBig;

use crate::error::Error;
use crate::limits::Limits;
use crate::number::{Bits, Magnitude};

/// A half of an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Left,
    Right,
}

const DIGIT_BITS: Bits = 40;
const HALF_RADIX: i64 = 1 << (DIGIT_BITS - 1);

/// Digits are added in strips of this many.
const LANES: usize = 8;

/// The steps of Horner's scheme in one batch. Their halvings are done together, at its end.
const STEPS: usize = 16;

/// Carrying leaves digits of at most 2^39. A batch averages the digits, adds two inputs' worth at
/// most, and moves less than 2^40 down from the next digit. So after this many batches a digit is
/// below 2^39 + 2^46, and within the last of them it is below 2^16 times that, which fits.
const BATCHES_PER_CARRY: usize = 32;

/// One row of digits for each coefficient, constant term and lowest digit first.
///
/// Digits lie between -2^39 and 2^39. So the highest one that is not zero has the coefficient's
/// sign, and all digits below some place are worth less than one unit of that place.
#[derive(Clone)]
pub(super) struct Rows {
    digits: Vec<i64>,
    /// The digits in a row. They have room for the sum of the coefficients' absolute values.
    width: usize,
    /// The lowest digit counts multiples of `2^unit`.
    unit: Bits,
}

/// A coefficient's absolute value is below `2^top`, and above `2^(top - SIZE_SLACK)` unless it is 0.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) is_negative: bool,
    pub(super) top: Bits,
}

pub(super) const SIZE_SLACK: Bits = 3;

/// The `top` of zero, which lies below every unit.
const NO_SIZE: Bits = Bits::MIN / 8;

/// The width of rows whose absolute values sum to `norm`, with a bit for the sign and one to spare.
fn width_for(norm: Magnitude, unit: Bits) -> usize {
    let bits = (norm.ceil_log2() - unit).max(0) + 2;
    (bits as usize).div_ceil(DIGIT_BITS as usize * LANES) * LANES
}

/// Multiplies a row by `sign`, and moves each digit's excess to the next.
#[inline(always)]
fn carry(row: &mut [i64], sign: i64) {
    let mut excess = 0;
    for digit in row {
        let sum = sign * *digit + excess;
        excess = (sum + HALF_RADIX) >> DIGIT_BITS;
        *digit = sum - (excess << DIGIT_BITS);
    }
}

/// Divides each row by `2^STEPS`, rounding down. A digit's remainder goes to the digit below.
#[inline(always)]
fn divide(rows: &mut [i64], width: usize) {
    const REMAINDER: i64 = (1 << STEPS) - 1;
    rows.iter_mut().step_by(width).for_each(|lowest| *lowest &= !REMAINDER);
    let last = rows.len() - 1;
    for i in 0..last {
        rows[i] = (rows[i] >> STEPS) + ((rows[i + 1] & REMAINDER) << (DIGIT_BITS - STEPS as Bits));
    }
    rows[last] >>= STEPS;
}

impl Rows {
    /// `count` coefficients that are zero, with room for absolute values that sum to `norm`.
    pub(super) fn zeros(count: usize, norm: Magnitude, unit: Bits) -> Self {
        let width = width_for(norm, unit);
        Self { digits: vec![0; count * width], width, unit }
    }

    /// Sets a coefficient to so many units.
    pub(super) fn set(&mut self, power: usize, units: &IBig) {
        let (sign, words) = units.as_sign_words();
        let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
        let row = &mut self.digits[power * self.width..][..self.width];
        for (bit, digit) in (0..64 * words.len()).step_by(DIGIT_BITS as usize).zip(&mut *row) {
            let window = (word(bit / 64) | word(bit / 64 + 1) << 64) >> (bit % 64);
            *digit = window as i64 & (2 * HALF_RADIX - 1);
        }
        carry(row, if sign == Sign::Negative { -1 } else { 1 });
    }

    /// The number of coefficients.
    pub(super) fn len(&self) -> usize {
        self.digits.len() / self.width
    }

    /// The sign and size of each coefficient.
    pub(super) fn sizes(&self) -> impl Iterator<Item = Size> {
        self.digits.chunks_exact(self.width).map(|row| {
            // The digits below the leading one, d, leave from |d| - 0.51 to |d| + 0.51 of its units.
            let place = row.iter().rposition(|&digit| digit != 0);
            let top = |place: usize| {
                self.unit + DIGIT_BITS * place as Bits + Bits::from(row[place].abs().ilog2()) + 1
            };
            Size { is_negative: row[place.unwrap_or(0)] < 0, top: place.map_or(NO_SIZE, top) }
        })
    }

    /// The coefficients as multiples of `2^unit`, each off by less than 2. They must be below
    /// `2^(unit + 125)`.
    pub(super) fn to_short(&self, unit: Bits) -> Vec<i128> {
        let short = |row: &[i64]| {
            let places = (self.unit - unit..125 + DIGIT_BITS).step_by(DIGIT_BITS as usize);
            let worth = |(place, &digit): (Bits, &i64)| match place {
                0.. => i128::from(digit).unbounded_shl(place as u32),
                _ if place >= -DIGIT_BITS => i128::from(digit >> -place),
                _ => 0,
            };
            places.zip(row).map(worth).sum()
        };
        self.digits.chunks_exact(self.width).map(short).collect()
    }

    /// Keeps `count` coefficients, whose absolute values sum to at most `norm`, and drops the digits
    /// that lie wholly below `2^unit`. Returns a bound on the sum of what the kept ones lose.
    pub(super) fn shorten(&mut self, count: usize, norm: Magnitude, unit: Bits) -> Magnitude {
        let dropped = ((unit - self.unit) / DIGIT_BITS).clamp(0, self.width as Bits) as usize;
        self.unit += DIGIT_BITS * dropped as Bits;
        let width = width_for(norm, self.unit).min(self.width);
        let kept = width.min(self.width - dropped);
        if dropped > 0 || width < self.width {
            for power in 0..count {
                let from = power * self.width + dropped;
                self.digits.copy_within(from..from + kept, power * width);
                self.digits[power * width..][kept..width].fill(0);
            }
        }
        self.width = width;
        self.digits.truncate(count * width);
        Magnitude::from_count(if dropped > 0 { count } else { 0 }).scale(self.unit)
    }

    /// `p((t - 1)/2)` or `p((t + 1)/2)`, and a bound on the sum of its coefficients' errors.
    ///
    /// It is Horner's scheme, where a product by `(t + 1)/2` averages neighbouring coefficients. So
    /// it needs no multiplication, and magnifies no error. Each batch rounds each row once. The left
    /// half is the mirror image of the right half of `p(-t)`.
    pub(super) fn half(&self, side: Side, limits: &Limits) -> Result<(Self, Magnitude), Error> {
        let (count, width) = (self.len(), self.width);
        let sign_of = |power: usize| if side == Side::Left && power % 2 == 1 { -1 } else { 1 };
        let (mut digits, mut inputs) = (vec![0; count * width], vec![0; STEPS * width]);
        vectorized(
            #[inline(always)]
            || {
                for (index, batch) in self.digits.chunks(STEPS * width).enumerate().rev() {
                    limits.check()?;
                    let steps = inputs.chunks_exact_mut(width).rev();
                    for (power, (row, input)) in batch.chunks_exact(width).zip(steps).enumerate() {
                        // This makes up for the halvings of the steps before it.
                        let factor = sign_of(power) << (STEPS - power);
                        input
                            .iter_mut()
                            .zip(row)
                            .for_each(|(input, digit)| *input = digit * factor);
                    }
                    let rows = &mut digits[..(count - index * STEPS) * width];
                    for strip in 0..width / LANES {
                        aqir_words::run_rounds::<STEPS>(
                            rows.as_chunks_mut().0,
                            inputs.as_chunks().0,
                            width / LANES,
                            strip,
                        );
                    }
                    divide(rows, width);
                    if index % BATCHES_PER_CARRY == 0 {
                        for (power, row) in rows.chunks_exact_mut(width).enumerate() {
                            carry(row, if index == 0 { sign_of(power) } else { 1 });
                        }
                    }
                }
                Ok::<_, Error>(())
            },
        )?;
        let roundings = (0..count).step_by(STEPS).map(|done| count - done).sum();
        Ok((Self { digits, ..*self }, Magnitude::from_count(roundings).scale(self.unit)))
    }
}

#[cfg(test)]
mod tests;

//! The quadratic product in radix 2^52, eight columns at a time.

use std::arch::x86_64::*;
use std::ops::Range;

use pulp::cast;

use super::{PIVOT, TWO_52, load, to_floats};
use crate::accumulator::Digits;
use crate::vector::radix::{DIGITS, MASK, WORDS, pack, to_digits};

/// From this number to its double, the floats are the multiples of 2^52, and their bits count them.
pub(crate) const TOP: f64 = TWO_52 * TWO_52;

/// The sums of more columns would not stay in registers.
const COLUMNS: usize = DIGITS / 2;

/// Up to this many rows, a factor's digits are converted at each use rather than stored. An estimate
/// from the count of instructions.
const FEW_ROWS: usize = 2;

/// A square of this many digits has 24 rows a column on average. Halving them saves 12, and the
/// middle costs 8. The cutoff is estimated from that, not timed.
const SQUARE_DIGITS: usize = 48;

/// Splits `a·b` into `2^52·H + l`, and returns the floats `TOP + 2^52·H` and `PIVOT - l`.
///
/// The digits are below 2^52, so `a·b ≤ TOP - 2^53 + 1`. Adding `TOP` therefore rounds it to a
/// multiple of 2^52, with `H ≤ 2^52 - 2` and `|l| ≤ 2^51`. The other steps are exact: `TOP - PIVOT`
/// and the difference `2^51·(2H + 3)` are multiples of 2^51 below `TOP`, and `PIVOT - l` is an
/// integer from 2^52 to 2^53.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(crate) fn halves(a: __m256d, b: __m256d) -> [__m256i; 2] {
    let high = _mm256_fmadd_pd(a, b, _mm256_set1_pd(TOP));
    let low = _mm256_fnmadd_pd(a, b, _mm256_sub_pd(high, _mm256_set1_pd(TOP - PIVOT)));
    [cast(high), cast(low)]
}

/// The sums of the high and of the low halves in eight columns.
#[derive(Clone, Copy)]
struct Halves {
    high: [__m256i; 2],
    low: [__m256i; 2],
}

impl Halves {
    /// Those of `a · b` from `column` on. `padded` is `a` between two groups of zeros. The digits
    /// are integers if `CONVERT`, and otherwise floats.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn of_product<const CONVERT: bool>(padded: &[u64], b: &[u64], column: usize) -> Self {
        let float = |digits| if CONVERT { to_floats(digits) } else { digits };
        // Row j meets the digits of a from column - j on, and the zeros around them.
        let end = b.len().min(column + COLUMNS);
        let start = (column + 1).saturating_sub(padded.len() - 2 * DIGITS).min(end);
        // The sums are of bits, modulo 2^64. They start so that those of `TOP` and `PIVOT` cancel.
        let all = |bits: u64| [cast([bits.wrapping_mul((end - start) as u64); 4]); 2];
        let (mut high, mut low) = (all(TOP.to_bits().wrapping_neg()), all(PIVOT.to_bits()));
        if start < end {
            let reach = &padded[DIGITS + column + 1 - end..DIGITS + COLUMNS + column - start];
            for (window, &digit) in reach.windows(COLUMNS).zip(b[start..end].iter().rev()) {
                let factor = float(_mm256_set1_pd(f64::from_bits(digit)));
                for i in 0..2 {
                    let [upper, lower] = halves(float(load(&window[4 * i..])), factor);
                    high[i] = _mm256_add_epi64(high[i], upper);
                    low[i] = _mm256_sub_epi64(low[i], lower);
                }
            }
        }
        Self { high, low }
    }

    /// Those of `a²` from `column` on. A pair of digits in these columns either has just one
    /// below `⌈column / 2⌉`, and occurs in both orders, or lies among the next eight.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn of_square(padded: &[u64], column: usize) -> Self {
        let (below, rest) = padded[DIGITS..].split_at(column.div_ceil(2));
        let mut middle = [0; COLUMNS + 2 * DIGITS];
        middle[DIGITS + column % 2..][..COLUMNS].copy_from_slice(&rest[..COLUMNS]);
        let outer = Self::of_product::<false>(padded, below, column);
        let mut sum = Self::of_product::<false>(&middle, &rest[..COLUMNS], 0);
        for i in 0..2 {
            sum.high[i] = _mm256_add_epi64(sum.high[i], _mm256_slli_epi64::<1>(outer.high[i]));
            sum.low[i] = _mm256_add_epi64(sum.low[i], _mm256_slli_epi64::<1>(outer.low[i]));
        }
        sum
    }

    /// The signed columns, without carries. The high halves that belong to the first are taken from
    /// `owed`, and those for the next eight are left there.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn columns(self, owed: &mut __m256i) -> [__m256i; 2] {
        let Self { high, mut low } = self;
        for i in 0..2 {
            let rotated = _mm256_permute4x64_epi64::<0b10_01_00_11>(high[i]);
            let below = std::mem::replace(owed, rotated);
            low[i] = _mm256_add_epi64(low[i], _mm256_blend_epi32::<0b11>(rotated, below));
        }
        low
    }
}

/// The digits of a group, as floats.
#[inline]
#[target_feature(enable = "avx2")]
fn spread(group: &[u64; WORDS], digits: &mut [u64; DIGITS]) {
    for (i, four) in digits.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let digit = |lane: usize| {
            let (word, shift) = (52 * (4 * i + lane) / 64, 52 * (4 * i + lane) % 64);
            let next = group.get(word + 1).copied().unwrap_or(0);
            ((u128::from(next) << 64 | u128::from(group[word])) >> shift) as u64 & MASK
        };
        *four = cast(to_floats(cast([digit(0), digit(1), digit(2), digit(3)])));
    }
}

/// Appends these groups of `a · b` to `words`. `digits` is room to work in.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn multiply(
    a: &[u64],
    b: &[u64],
    groups: Range<usize>,
    digits: &mut [Vec<u64>; 2],
    words: &mut Vec<u64>,
) {
    let [a_digits, b_digits] = digits;
    let a = to_digits(a, a_digits, |group, digits| spread(group, digits));
    let b = to_digits(b, b_digits, |group, digits| spread(group, digits));
    let (rows, mut owed, mut carry) = (&b[DIGITS..b.len() - DIGITS], _mm256_setzero_si256(), 0);
    for group in groups {
        let columns = [
            Halves::of_product::<false>(a, rows, group * DIGITS).columns(&mut owed),
            Halves::of_product::<false>(a, rows, group * DIGITS + COLUMNS).columns(&mut owed),
        ];
        words.extend_from_slice(&pack(&cast(columns), &mut carry));
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn add_each(
    sum: &mut [u64],
    columns: Range<usize>,
    shift: isize,
    subtract: bool,
    halves: impl Fn(usize) -> Halves,
) {
    let mut owed = _mm256_setzero_si256();
    for column in columns.step_by(COLUMNS) {
        let amounts = halves(column).columns(&mut owed);
        let place = &mut sum[column.wrapping_add_signed(shift)..][..COLUMNS];
        for (four, amount) in place.as_chunks_mut::<4>().0.iter_mut().zip(amounts) {
            let old = cast(*four);
            *four = cast(if subtract {
                _mm256_sub_epi64(old, amount)
            } else {
                _mm256_add_epi64(old, amount)
            });
        }
    }
}

/// Adds the columns of `a·b` to `sum`, the first at the place `shift`, or subtracts them.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn add_columns(
    sum: &mut [u64],
    a: &Digits,
    b: &[u64],
    shift: isize,
    subtract: bool,
    floats: &mut Vec<u64>,
) {
    let columns = (-shift).max(0) as usize..a.len() + b.len();
    if b.len() <= FEW_ROWS {
        let halves = |column| Halves::of_product::<true>(&a.padded, b, column);
        return add_each(sum, columns, shift, subtract, halves);
    }
    let float = |digit: &u64| (f64::from_bits(digit | TWO_52.to_bits()) - TWO_52).to_bits();
    floats.clear();
    floats.extend(a.padded.iter().map(float));
    if b.len() >= SQUARE_DIGITS && std::ptr::eq(&a[..], b) {
        return add_each(sum, columns, shift, subtract, |column| Halves::of_square(floats, column));
    }
    floats.extend(b.iter().map(float));
    let (padded, b) = floats.split_at(a.padded.len());
    add_each(sum, columns, shift, subtract, |column| {
        Halves::of_product::<false>(padded, b, column)
    });
}

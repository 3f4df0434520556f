//! The quadratic product in radix 2^52, sixteen columns at a time.

use std::arch::x86_64::*;
use std::ops::Range;

use super::{load, store};
use crate::accumulator::Digits;
use crate::vector::radix::{DIGITS, pack, to_digits};

#[inline]
#[target_feature(enable = "avx512f")]
fn spread(group: &[u64], digits: &mut [u64]) {
    // Digit i starts at bit 52i. The second vector reads from word 5 on, so as to end at word 12.
    let halves = [
        (
            0,
            _mm512_setr_epi64(0, 0, 1, 2, 3, 4, 4, 5),
            _mm512_setr_epi64(0, 52, 40, 28, 16, 4, 56, 44),
        ),
        (
            5,
            _mm512_setr_epi64(1, 2, 3, 3, 4, 5, 6, 7),
            _mm512_setr_epi64(32, 20, 8, 60, 48, 36, 24, 12),
        ),
    ];
    for ((start, index, shift), digits) in halves.into_iter().zip(digits.chunks_exact_mut(8)) {
        let words = load(&group[start..]);
        let low = _mm512_srlv_epi64(_mm512_permutexvar_epi64(index, words), shift);
        let next = _mm512_permutexvar_epi64(_mm512_add_epi64(index, _mm512_set1_epi64(1)), words);
        let high = _mm512_sllv_epi64(next, _mm512_sub_epi64(_mm512_set1_epi64(64), shift));
        // IFMA reads only the low 52 bits of a lane, so what lies above may stay.
        store(digits, _mm512_or_si512(low, high));
    }
}

/// Adds the low and the high halves of sixteen products.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn add_row([low, high]: &mut [[__m512i; 2]; 2], digits: [__m512i; 2], factor: u64) {
    let factor = _mm512_set1_epi64(factor as i64);
    for half in 0..2 {
        low[half] = _mm512_madd52lo_epu64(low[half], digits[half], factor);
        high[half] = _mm512_madd52hi_epu64(high[half], digits[half], factor);
    }
}

/// The columns of `a · b` from `column` on, without carries. `padded` is `a` between two groups of
/// zeros. The high halves that belong to the first column are taken from `previous_high`, and
/// those for the next group are left there.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn sum_rows(padded: &[u64], b: &[u64], column: usize, previous_high: &mut __m512i) -> [__m512i; 2] {
    // Row j meets the digits of a from column - j on, and the zeros around them.
    let end = b.len().min(column + DIGITS);
    let mut start = (column + 1).saturating_sub(padded.len() - 2 * DIGITS);
    let mut sums = [[_mm512_setzero_si512(); 2]; 2];
    if start + DIGITS <= end {
        // Rows that are eight apart share a vector of a, and their sums do not wait on each other.
        let mut others = sums;
        for rows in b[start..end].as_chunks::<DIGITS>().0 {
            let reach = &padded[column + 1 - start..2 * DIGITS + column - start];
            for j in 0..8 {
                let shared = load(&reach[15 - j..]);
                add_row(&mut sums, [shared, load(&reach[23 - j..])], rows[j]);
                add_row(&mut others, [load(&reach[7 - j..]), shared], rows[j + 8]);
            }
            start += DIGITS;
        }
        for (sum, other) in sums.as_flattened_mut().iter_mut().zip(others.as_flattened()) {
            *sum = _mm512_add_epi64(*sum, *other);
        }
    }
    if start < end {
        let reach = &padded[DIGITS + column + 1 - end..2 * DIGITS + column - start];
        for (window, &digit) in reach.windows(DIGITS).zip(b[start..end].iter().rev()) {
            add_row(&mut sums, [load(window), load(&window[8..])], digit);
        }
    }
    let [low, high] = sums;
    let below = std::mem::replace(previous_high, high[1]);
    [
        _mm512_add_epi64(low[0], _mm512_alignr_epi64::<7>(high[0], below)),
        _mm512_add_epi64(low[1], _mm512_alignr_epi64::<7>(high[1], high[0])),
    ]
}

/// Appends these groups of `a · b` to `words`. `digits` is room to work in.
#[target_feature(enable = "avx512f,avx512ifma")]
pub(crate) fn multiply(
    a: &[u64],
    b: &[u64],
    groups: Range<usize>,
    digits: &mut [Vec<u64>; 2],
    words: &mut Vec<u64>,
) {
    let [a_digits, b_digits] = digits;
    let padded = to_digits(a, a_digits, |group, digits| spread(group, digits));
    let rows = to_digits(b, b_digits, |group, digits| spread(group, digits));
    let rows = &rows[DIGITS..rows.len() - DIGITS];
    let (mut previous_high, mut carry) = (_mm512_setzero_si512(), 0);
    for group in groups {
        let [low, high] = sum_rows(padded, rows, group * DIGITS, &mut previous_high);
        let mut columns = [0; DIGITS];
        store(&mut columns, low);
        store(&mut columns[8..], high);
        words.extend_from_slice(&pack(&columns, &mut carry));
    }
}

/// Adds the columns of `a·b` to `sum`, the first at the place `shift`, or subtracts them.
#[target_feature(enable = "avx512f,avx512ifma")]
pub(crate) fn add_columns(sum: &mut [u64], a: &Digits, b: &[u64], shift: isize, subtract: bool) {
    let mut previous_high = _mm512_setzero_si512();
    let mut column = (-shift).max(0) as usize;
    while column < a.len() + b.len() {
        let group = sum_rows(&a.padded, b, column, &mut previous_high);
        let place = &mut sum[column.wrapping_add_signed(shift)..][..DIGITS];
        for (half, amount) in place.chunks_exact_mut(8).zip(group) {
            let old = load(half);
            let new = if subtract {
                _mm512_sub_epi64(old, amount)
            } else {
                _mm512_add_epi64(old, amount)
            };
            store(half, new);
        }
        column += DIGITS;
    }
}

//! The quadratic product in radix 2^52, sixteen columns at a time.

use std::arch::x86_64::*;

use super::{Scratch, load, store};

/// A group is 16 digits of 52 bits, which is exactly 13 words.
const DIGITS: usize = 16;
const WORDS: usize = 13;
const MASK: u64 = (1 << 52) - 1;

/// A column sums two halves below 2^52 for each digit of the shorter factor, and a carry of at
/// most 2^12. With 1,600 words, or 1,984 digits, that stays below 2^64.
pub(super) const MAX_WORDS: usize = 1600;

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

/// Writes the digits of `words` between two groups of zeros, and returns how many there are.
#[inline]
#[target_feature(enable = "avx512f")]
fn to_digits(words: &[u64], buffer: &mut Vec<u64>) -> usize {
    let (groups, tail) = words.as_chunks::<WORDS>();
    let length = (groups.len() + 3) * DIGITS;
    if buffer.len() < length {
        buffer.resize(length, 0);
    }
    let places = buffer.as_chunks_mut::<DIGITS>().0;
    for (group, place) in groups.iter().zip(&mut places[1..]) {
        spread(group, place);
    }
    let mut last = [0; WORDS];
    last[..tail.len()].copy_from_slice(tail);
    spread(&last, &mut places[groups.len() + 1]);
    places[groups.len() + 2] = [0; DIGITS];
    (64 * words.len()).div_ceil(52)
}

/// Propagates the carries through a group of columns and packs it into words.
#[inline(always)]
fn pack(columns: &[u64; DIGITS], carry: &mut u64) -> [u64; WORDS] {
    let mut words = [0; WORDS];
    for (i, column) in columns.iter().enumerate() {
        let total = column + *carry;
        *carry = total >> 52;
        let (word, shift) = (52 * i / 64, 52 * i % 64);
        words[word] |= (total & MASK) << shift;
        if shift > 12 {
            words[word + 1] |= (total & MASK) >> (64 - shift);
        }
    }
    words
}

/// Writes `a · b` to `scratch.words`, from the word whose index is returned.
///
/// The columns that are left out are each below 2^64, so together they are below 2^13 units of
/// the first word kept. That word lies under `skip`, so they are below `B^skip`.
#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn multiply(a: &[u64], b: &[u64], skip: usize, scratch: &mut Scratch) -> usize {
    let [a_digits, b_digits] = &mut scratch.digits;
    let (a_count, b_count) = (to_digits(a, a_digits), to_digits(b, b_digits));
    let first = skip.saturating_sub(1) / WORDS;
    let zero = _mm512_setzero_si512();
    let (mut previous_high, mut carry) = (zero, 0);
    scratch.words.clear();
    for group in first..(a.len() + b.len()).div_ceil(WORDS) {
        let column = group * DIGITS;
        // Row j meets the digits of a from column - j on, and the zeros around them.
        let end = b_count.min(column + DIGITS);
        let start = (column + 1).saturating_sub(a_count).min(end);
        let (mut low, mut high) = ([zero; 2], [zero; 2]);
        if start < end {
            let reach = &a_digits[DIGITS + column + 1 - end..2 * DIGITS + column - start];
            let rows = b_digits[DIGITS + start..DIGITS + end].iter().rev();
            for (window, &digit) in reach.windows(DIGITS).zip(rows) {
                let factor = _mm512_set1_epi64(digit as i64);
                for half in 0..2 {
                    let digits = load(&window[8 * half..]);
                    low[half] = _mm512_madd52lo_epu64(low[half], digits, factor);
                    high[half] = _mm512_madd52hi_epu64(high[half], digits, factor);
                }
            }
        }
        // A high half belongs to the next column.
        let mut columns = [0; DIGITS];
        store(
            &mut columns,
            _mm512_add_epi64(low[0], _mm512_alignr_epi64::<7>(high[0], previous_high)),
        );
        store(
            &mut columns[8..],
            _mm512_add_epi64(low[1], _mm512_alignr_epi64::<7>(high[1], high[0])),
        );
        previous_high = high[1];
        scratch.words.extend_from_slice(&pack(&columns, &mut carry));
    }
    first * WORDS
}

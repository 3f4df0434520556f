//! Radix 2^52, in which the quadratic kernels work, sixteen columns at a time.

/// A group is 16 digits of 52 bits, which is exactly 13 words.
pub(super) const DIGITS: usize = crate::accumulator::MARGIN;
pub(super) const WORDS: usize = 13;
pub(super) const MASK: u64 = (1 << 52) - 1;

/// A column sums two halves below 2^52 in size for each digit of the shorter factor, and a carry
/// of at most 2^11. With 800 words, or 985 digits, that stays below 2^63.
pub(super) const MAX_WORDS: usize = 800;

/// Digits whose squares have the largest halves: with IFMA, and with FMA, whose low half is signed.
#[cfg(test)]
pub(super) const WORST_DIGITS: [u64; 2] = [MASK + 2 - (1 << 26), MASK + 1 - (1u64 << 51).isqrt()];

/// The first group to compute, for a product that may fall short by less than `B^skip`.
///
/// A kernel leaves out the products of digits that start below that group. The highest are under
/// 2^52 of its units, there are under 2^10 of them, and those of each lower column are 2^52 times
/// smaller. Together that is under 2^63 units of the first word kept, which lies under `skip`.
pub(super) fn first_group(skip: usize) -> usize {
    skip.saturating_sub(1) / WORDS
}

/// Propagates the carries through a group of signed columns and packs it into words.
#[inline(always)]
pub(super) fn pack(columns: &[u64; DIGITS], carry: &mut i64) -> [u64; WORDS] {
    let mut words = [0; WORDS];
    for (i, &column) in columns.iter().enumerate() {
        let total = column as i64 + *carry;
        *carry = total >> 52;
        let (digit, word, shift) = (total as u64 & MASK, 52 * i / 64, 52 * i % 64);
        words[word] |= digit << shift;
        if shift > 12 {
            words[word + 1] |= digit >> (64 - shift);
        }
    }
    words
}

/// Writes the digits of `words` between two groups of zeros, and returns that part of `buffer`.
/// `spread` makes the digits of one group.
#[inline(always)]
pub(super) fn to_digits<'a>(
    words: &[u64],
    buffer: &'a mut Vec<u64>,
    spread: impl Fn(&[u64; WORDS], &mut [u64; DIGITS]),
) -> &'a [u64] {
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
    &buffer[..(64 * words.len()).div_ceil(52) + 2 * DIGITS]
}

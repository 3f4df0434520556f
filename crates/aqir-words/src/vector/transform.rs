//! What products by number-theoretic transforms share: three primes, and one word to a point.

use super::primes::{PRIMES, inverse};
use crate::slices::add_shifted;

/// A point of the convolution is below `MAX_LENGTH/2 · 2^128 = 2^148`, and the product of the
/// primes is above 2^149, so the residues determine it.
pub(super) const MAX_LENGTH: usize = 1 << 21;

pub(super) const P: [u64; 3] = [PRIMES[0].0, PRIMES[1].0, PRIMES[2].0];

/// The factors of Garner's method, which finds a point's digits in the mixed radix `P`.
pub(super) const INVERSES: [u64; 3] =
    [inverse(P[0], P[1]), inverse(P[0], P[2]), inverse(P[1], P[2])];

/// The points of a transform for a product of so many words.
pub(super) fn length(words: usize) -> usize {
    words.next_power_of_two().max(64)
}

/// Writes `a · b` to `words`, where `add_product` adds one that fits in `max_length` points.
pub(super) fn in_pieces(
    a: &[u64],
    b: &[u64],
    max_length: usize,
    words: &mut Vec<u64>,
    mut add_product: impl FnMut(&mut [u64], &[u64], &[u64]),
) {
    words.clear();
    words.resize(a.len() + b.len(), 0);
    // A long factor is cut so that no transform is much longer than the short factor needs.
    let b_piece = b.len().clamp(1, max_length / 2);
    let a_piece = length((a.len().max(1) + b_piece).min(4 * b_piece)).min(max_length) - b_piece;
    for (j, b) in b.chunks(b_piece).enumerate() {
        for (i, a) in a.chunks(a_piece).enumerate() {
            add_product(&mut words[i * a_piece + j * b_piece..], a, b);
        }
    }
}

/// The points of a convolution for each prime, and the transforms of the last two factors. Those are
/// kept because Horner's scheme and tables of powers multiply by the same number again and again.
pub(crate) struct Buffers<V> {
    pub(super) product: [Vec<V>; 3],
    kept: [Kept<V>; 2],
}

struct Kept<V> {
    factor: Vec<u64>,
    length: usize,
    points: [Vec<V>; 3],
}

impl<V> Default for Buffers<V> {
    fn default() -> Self {
        let empty = || Kept { factor: Vec::new(), length: 0, points: Default::default() };
        Self { product: Default::default(), kept: [empty(), empty()] }
    }
}

impl<V> Buffers<V> {
    /// For each prime's index, has `transform` fill in the factors that are new, and then has
    /// `multiply` write the convolution from both transforms.
    #[inline(always)]
    pub(super) fn convolve(
        &mut self,
        [a, b]: [&[u64]; 2],
        length: usize,
        transform: impl Fn(usize, &[u64], &mut Vec<V>),
        multiply: impl Fn(usize, [&[V]; 2], &mut Vec<V>),
    ) {
        let Self { product, kept } = self;
        let holds = |kept: &Kept<V>, factor: &[u64]| kept.length == length && kept.factor == factor;
        let is_square = std::ptr::eq(a, b);
        // The first place has the factor that was last met again, so a square leaves that alone.
        if !is_square && (holds(&kept[1], a) || holds(&kept[1], b)) {
            kept.swap(0, 1);
        }
        let factors = if holds(&kept[0], a) { [a, b] } else { [b, a] };
        let is_new = [!is_square && !holds(&kept[0], factors[0]), !holds(&kept[1], factors[1])];
        for (prime, points) in product.iter_mut().enumerate() {
            for place in (0..2).filter(|&place| is_new[place]) {
                transform(prime, factors[place], &mut kept[place].points[prime]);
            }
            multiply(
                prime,
                [usize::from(is_square), 1].map(|i| &kept[i].points[prime][..]),
                points,
            );
        }
        for place in (0..2).filter(|&place| is_new[place]) {
            factors[place].clone_into(&mut kept[place].factor);
            kept[place].length = length;
        }
    }
}

/// Adds `count` points to `sum`. `group` gives the three digits of each of the next `N` points.
#[inline(always)]
pub(super) fn add_points<const N: usize>(
    sum: &mut [u64],
    count: usize,
    group: impl Fn(usize) -> [[u64; N]; 3],
) {
    let mut carry = 0u128;
    for (index, sum) in sum[..count].chunks_mut(N).enumerate() {
        let digits = group(index);
        for (lane, word) in sum.iter_mut().enumerate() {
            let upper =
                u128::from(digits[2][lane]) * u128::from(P[1]) + u128::from(digits[1][lane]);
            let low = u128::from(upper as u64) * u128::from(P[0])
                + u128::from(digits[0][lane])
                + u128::from(*word)
                + carry;
            *word = low as u64;
            carry = (low >> 64) + (upper >> 64) * u128::from(P[0]);
        }
    }
    add_shifted(sum, &[carry as u64, (carry >> 64) as u64], count as isize, false);
}

//! Products on the vector units of x86-64.

mod columns;
mod fma;
mod ifma;
mod primes;
mod radix;
mod transform;

use std::arch::x86_64::__m512i;
use std::cell::RefCell;
use std::ops::Range;

pub use columns::VectorSum;

#[derive(Clone, Copy, Debug)]
enum Instructions {
    /// AVX-512 F and IFMA.
    Ifma,
    /// AVX2 and FMA.
    Fma,
}

/// Instructions that this processor was seen to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit(Instructions);

/// Where a unit's kernels meet each other and the scalar code. The first three are read off the
/// `multiply` command of aqir-bench. The last is from aqir_timer at degrees 5 to 400, where each end
/// lies amid a wide tie.
struct Cutoffs {
    /// From this many word products, a product repays its change of radix,
    area: usize,
    /// if the shorter factor has this many words.
    short_words: usize,
    /// A transform of n points costs about as much as this many times `n log n` word products.
    transform_cost: usize,
    /// The precisions at which [`VectorSum`] beats both scalar rows and transforms.
    sum_bits: Range<usize>,
}

/// Measured on Zen 4.
const IFMA_CUTOFFS: Cutoffs =
    Cutoffs { area: 300, short_words: 3, transform_cost: 19, sum_bits: 0..45_000 };

/// Measured on Zen 1, which runs AVX2 at half its width.
const FMA_CUTOFFS: Cutoffs =
    Cutoffs { area: 1000, short_words: 8, transform_cost: 9, sum_bits: 1500..32_000 };

/// Buffers that are kept between products.
#[derive(Default)]
struct Scratch {
    words: Vec<u64>,
    digits: [Vec<u64>; 2],
    residues: [Vec<__m512i>; 4],
    float_residues: fma::ntt::Buffers,
}

/// Buffers for products above this many words are freed after use.
const KEPT_WORDS: usize = 1 << 17;

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl Unit {
    pub(crate) fn ifma() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
            .then_some(Self(Instructions::Ifma))
    }

    pub(crate) fn fma() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"))
            .then_some(Self(Instructions::Fma))
    }

    #[inline]
    fn cutoffs(self) -> Cutoffs {
        match self.0 {
            Instructions::Ifma => IFMA_CUTOFFS,
            Instructions::Fma => FMA_CUTOFFS,
        }
    }

    /// Whether [`product`](Self::product) beats the scalar code on factors of these lengths.
    #[inline]
    pub(crate) fn repays(self, a: usize, b: usize) -> bool {
        a.min(b) >= self.cutoffs().short_words && a * b >= self.cutoffs().area
    }

    fn prefers_transform(self, long: usize, short: usize, skip: usize) -> bool {
        let length = (long + short).next_power_of_two();
        let skipped = skip.min(short).pow(2) / 2;
        short > radix::MAX_WORDS
            || self.cutoffs().transform_cost * length * (length.ilog2() as usize)
                < long * short - skipped
    }

    /// Calls `take` with the words of `a · b` from some index `first ≤ skip` on, and that index.
    ///
    /// They are exact if `skip` is 0, and otherwise fall short by less than `B^skip`.
    pub(crate) fn product<T>(
        self,
        a: &[u64],
        b: &[u64],
        skip: usize,
        take: impl FnOnce(&[u64], usize) -> T,
    ) -> T {
        SCRATCH.with_borrow_mut(|scratch| {
            let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
            let first = if self.prefers_transform(a.len(), b.len(), skip) {
                self.by_transform(a, b, transform::MAX_LENGTH, scratch);
                0
            } else {
                self.by_schoolbook(a, b, radix::first_group(skip), scratch)
            };
            let result = take(&scratch.words, first);
            if a.len() + b.len() > KEPT_WORDS {
                *scratch = Scratch::default();
            }
            result
        })
    }

    /// Writes `a · b` to `scratch.words` from the group `first` on, and returns that word's index.
    fn by_schoolbook(self, a: &[u64], b: &[u64], first: usize, scratch: &mut Scratch) -> usize {
        let groups = first..(a.len() + b.len()).div_ceil(radix::WORDS);
        scratch.words.clear();
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            match self.0 {
                Instructions::Ifma => ifma::schoolbook::multiply(a, b, groups, scratch),
                Instructions::Fma => fma::schoolbook::multiply(a, b, groups, scratch),
            }
        }
        first * radix::WORDS
    }

    /// Writes `a · b` to `scratch.words`, with transforms of at most `max_length` points.
    fn by_transform(self, a: &[u64], b: &[u64], max_length: usize, scratch: &mut Scratch) {
        let Scratch { words, residues, float_residues, .. } = scratch;
        // SAFETY: `self` proves that the processor has the instructions.
        transform::in_pieces(a, b, max_length, words, |sum, a, b| unsafe {
            match self.0 {
                Instructions::Ifma => ifma::ntt::add_product(sum, a, b, residues),
                Instructions::Fma => fma::ntt::add_product(sum, a, b, float_residues),
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;

    use super::*;

    fn units() -> impl Iterator<Item = Unit> {
        Unit::ifma().into_iter().chain(Unit::fma())
    }

    #[test]
    fn factors_beyond_the_longest_transform_are_split() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = |n| (0..n).map(|_| random.u64(..)).collect::<Vec<_>>();
        for (a, b) in [(draw(300), draw(290)), (draw(1000), draw(7)), (draw(65), draw(64))] {
            for unit in units() {
                let mut scratch = Scratch::default();
                unit.by_transform(&a, &b, 128, &mut scratch);
                assert_eq!(
                    UBig::from_words(&scratch.words),
                    UBig::from_words(&a) * UBig::from_words(&b)
                );
            }
        }
    }

    /// The square of `B^n - 1` is `B^2n - 2·B^n + 1`, and has the largest columns and points.
    #[test]
    fn the_longest_factors_of_each_kernel_overflow_nothing() {
        let square = |n| [&[1][..], &vec![0; n - 1], &[!1], &vec![!0; n - 1]].concat();
        for unit in units() {
            let mut scratch = Scratch::default();
            let ones = vec![!0; radix::MAX_WORDS];
            unit.by_schoolbook(&ones, &ones, 0, &mut scratch);
            assert!(UBig::from_words(&scratch.words).as_words() == square(ones.len()));
            let ones = vec![!0; transform::MAX_LENGTH / 2];
            unit.by_transform(&ones, &ones, transform::MAX_LENGTH, &mut scratch);
            assert!(scratch.words == square(ones.len()));
        }
    }
}

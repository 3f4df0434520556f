//! Products with AVX-512 IFMA, which multiplies eight pairs of 52-bit digits at once.

mod columns;
mod ntt;
mod primes;
mod schoolbook;

use std::arch::x86_64::{__m512i, _mm512_loadu_si512, _mm512_storeu_si512};
use std::cell::RefCell;

pub use columns::VectorSum;

/// Proof that the processor has AVX-512 F and IFMA.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ifma(());

/// Buffers that are kept between products.
#[derive(Default)]
struct Scratch {
    words: Vec<u64>,
    digits: [Vec<u64>; 2],
    residues: [Vec<__m512i>; 4],
}

/// Buffers for products above this many words are freed after use.
const KEPT_WORDS: usize = 1 << 17;

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl Ifma {
    pub(crate) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
            .then_some(Self(()))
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
            let first =
                if b.len() <= schoolbook::MAX_WORDS && !ntt::is_faster(a.len(), b.len(), skip) {
                    // SAFETY: `self` proves that the processor has the instructions.
                    unsafe { schoolbook::multiply(a, b, skip, scratch) }
                } else {
                    // SAFETY: `self` proves that the processor has the instructions.
                    unsafe { ntt::multiply(a, b, ntt::MAX_LENGTH, scratch) };
                    0
                };
            let result = take(&scratch.words, first);
            if a.len() + b.len() > KEPT_WORDS {
                *scratch = Scratch::default();
            }
            result
        })
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(words: &[u64]) -> __m512i {
    // SAFETY: the slice is checked to hold 8 words, and this load needs no alignment.
    unsafe { _mm512_loadu_si512(words[..8].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(words: &mut [u64], vector: __m512i) {
    // SAFETY: the slice is checked to hold 8 words, and this store needs no alignment.
    unsafe { _mm512_storeu_si512(words[..8].as_mut_ptr().cast(), vector) }
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;

    use super::*;

    #[test]
    fn factors_beyond_the_longest_transform_are_split() {
        if Ifma::detect().is_none() {
            return;
        }
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = |n| (0..n).map(|_| random.u64(..)).collect::<Vec<_>>();
        for (a, b) in [(draw(300), draw(290)), (draw(1000), draw(7)), (draw(65), draw(64))] {
            let mut scratch = Scratch::default();
            // SAFETY: the instructions were detected above.
            unsafe { ntt::multiply(&a, &b, 128, &mut scratch) };
            assert_eq!(
                UBig::from_words(&scratch.words),
                UBig::from_words(&a) * UBig::from_words(&b)
            );
        }
    }
}

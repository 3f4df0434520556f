//! Products with AVX-512 IFMA, which multiplies eight pairs of 52-bit digits at once.

pub(super) mod ntt;
pub(super) mod schoolbook;

use std::arch::x86_64::{__m512i, _mm512_loadu_si512, _mm512_storeu_si512};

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

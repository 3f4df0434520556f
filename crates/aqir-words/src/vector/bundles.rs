//! The instructions with which each vector unit adds up the products of bundles.

use std::arch::x86_64::*;

use pulp::cast;

use super::fma::schoolbook::{TOP, halves};
use super::fma::{PIVOT, to_floats};
use super::radix::MASK;
use crate::bundle::columns::{Job, Vectors};

/// Writes the methods of [`Vectors`], whose bodies may use the unit's instructions.
macro_rules! methods {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: a unit's value is made only inside a function that has its instructions, and
            // no body follows a pointer.
            unsafe { $body }
        }
    )*};
}

#[derive(Clone, Copy)]
struct Ifma;

#[derive(Clone, Copy)]
struct Fma;

#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn on_ifma(job: Job<'_, '_>) -> (u8, usize) {
    job.run(Ifma)
}

/// Floats must round to nearest.
#[target_feature(enable = "avx2,fma")]
pub(super) fn on_fma(job: Job<'_, '_>) -> (u8, usize) {
    job.run(Fma)
}

#[inline(always)]
fn first<const N: usize>(lanes: &[u64]) -> [u64; N] {
    *lanes.first_chunk().expect("a place has whole vectors")
}

impl Vectors for Ifma {
    const WIDTH: usize = 8;
    type Integers = __m512i;
    type Sum = [__m512i; 2];

    methods! {
        splat(value: u64) -> __m512i { _mm512_set1_epi64(value as i64) }
        load(lanes: &[u64]) -> __m512i { cast(first::<8>(lanes)) }
        store(lanes: &mut [u64], a: __m512i) -> () { lanes[..8].copy_from_slice(&cast::<_, [u64; 8]>(a)) }
        add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi64(a, b) }
        sub(a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi64(a, b) }
        xor(a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        expand(lanes: u8) -> __m512i { _mm512_maskz_set1_epi64(lanes, -1) }
        nonzero(a: __m512i) -> u8 { _mm512_test_epi64_mask(a, a) }
        split(a: __m512i) -> [__m512i; 2] {
            [_mm512_and_si512(a, Ifma.splat(MASK)), _mm512_srai_epi64::<52>(a)]
        }
        zero() -> Self::Sum { [_mm512_setzero_si512(); 2] }
        multiply_add(sum: Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
            [_mm512_madd52lo_epu64(sum[0], a, b), _mm512_madd52hi_epu64(sum[1], a, b)]
        }
        halves(sum: Self::Sum, _count: usize) -> [__m512i; 2] { sum }
    }
}

impl Vectors for Fma {
    const WIDTH: usize = 4;
    type Integers = __m256i;
    /// The sums of the bits of the two floats that [`halves`] gives.
    type Sum = [__m256i; 2];

    methods! {
        splat(value: u64) -> __m256i { _mm256_set1_epi64x(value as i64) }
        load(lanes: &[u64]) -> __m256i { cast(first::<4>(lanes)) }
        store(lanes: &mut [u64], a: __m256i) -> () { lanes[..4].copy_from_slice(&cast::<_, [u64; 4]>(a)) }
        add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi64(a, b) }
        sub(a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi64(a, b) }
        xor(a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        expand(lanes: u8) -> __m256i {
            let bits = _mm256_setr_epi64x(1, 2, 4, 8);
            _mm256_cmpeq_epi64(_mm256_and_si256(Fma.splat(lanes.into()), bits), bits)
        }
        nonzero(a: __m256i) -> u8 {
            _mm256_movemask_pd(cast(_mm256_cmpeq_epi64(a, _mm256_setzero_si256()))) as u8 ^ 15
        }
        split(a: __m256i) -> [__m256i; 2] {
            // AVX2 has no signed shift, so 2^63 is added before the shift, and its share taken off after.
            let raised = _mm256_srli_epi64::<52>(Fma.xor(a, Fma.splat(1 << 63)));
            [_mm256_and_si256(a, Fma.splat(MASK)), Fma.sub(raised, Fma.splat(1 << 11))]
        }
        zero() -> Self::Sum { [_mm256_setzero_si256(); 2] }
        multiply_add(sum: Self::Sum, a: __m256i, b: __m256i) -> Self::Sum {
            let [high, low] = halves(cast(a), cast(b));
            [Fma.add(sum[0], low), Fma.add(sum[1], high)]
        }
        halves(sum: Self::Sum, count: usize) -> [__m256i; 2] {
            let [pivots, tops] = [PIVOT, TOP].map(|bias| bias.to_bits().wrapping_mul(count as u64));
            [Fma.sub(Fma.splat(pivots), sum[0]), Fma.sub(sum[1], Fma.splat(tops))]
        }
        encode(digits: __m256i) -> __m256i { cast(to_floats(cast(digits))) }
    }
}

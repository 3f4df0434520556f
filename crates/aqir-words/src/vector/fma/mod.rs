//! Exact products in floating point, with AVX2 and FMA. A fused multiply-add rounds only once, so
//! a second one recovers what the first lost.
//!
//! All values are integers below 2^106 in size, or ratios of such, so nothing overflows or
//! underflows. The caller sees to it that floats round to nearest. They are stored in `u64` as their bits.

mod field;
pub(super) mod ntt;
pub(super) mod schoolbook;

use std::arch::x86_64::*;

use pulp::cast;

const TWO_52: f64 = (1u64 << 52) as f64;

/// Within 2^51 of this number, the floats are the integers, and their bits count them.
pub(super) const PIVOT: f64 = 1.5 * TWO_52;

#[inline(always)]
fn load(bits: &[u64]) -> __m256d {
    cast([bits[0], bits[1], bits[2], bits[3]])
}

/// The integers in these lanes, each below 2^52, as floats.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn to_floats(integers: __m256d) -> __m256d {
    let offset = _mm256_set1_pd(TWO_52);
    _mm256_sub_pd(_mm256_or_pd(integers, offset), offset)
}

//! Vectors in the registers of x86-64 processors.
//!
//! The types are private to this module, which hands one to other code only once it has seen that the
//! processor has its instructions. So wherever one of their methods runs, they are there.

use core::arch::x86_64::*;

use crate::array::Portable;
use crate::cpu::Instructions;
use crate::lanes::{Job, Lanes, Vector, Wide, WideJob, operators};

/// Runs `job` with AVX2 and FMA if the processor has them and `most` allows, and else portably.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn dispatch<J: Job>(job: J, most: Instructions) -> J::Output {
    if most >= Instructions::Fused && Instructions::best() >= Instructions::Fused {
        job.run::<Avx2>()
    } else {
        job.run::<Portable>()
    }
}

/// Runs `job` with the widest vectors that the processor has and `most` allows.
pub(crate) fn dispatch_wide(job: impl WideJob, most: Instructions) {
    match Instructions::best().min(most) {
        Instructions::Avx512 => job.run::<Avx512>(),
        Instructions::Fused => job.run::<Avx2>(),
        Instructions::Portable => job.run::<Portable>(),
    }
}

/// Calls intrinsics that touch no memory, and need only the features of the type that it is used in.
macro_rules! vector {
    ($call:expr) => {
        // SAFETY: this is in a method of one of this module's types, so its features were seen.
        unsafe { $call }
    };
}

/// Methods that are one expression in the registers of `self`, by another name, and the operands.
macro_rules! methods {
    ($($method:ident($first:ident $(, $operand:ident)*) $call:expr;)*) => {$(
        #[cfg_attr(optimized, inline(always))]
        fn $method(self $(, $operand: Self)*) -> Self {
            let ($first, $($operand,)*) = (self.0, $($operand.0,)*);
            Self(vector!($call))
        }
    )*};
}

/// It needs AVX2, FMA and POPCNT.
#[derive(Clone, Copy)]
struct Avx2(__m256d);

operators! {
    [] Avx2, |a, b|
    Add add Self(vector!(_mm256_add_pd(a.0, b.0)));
    Sub sub Self(vector!(_mm256_sub_pd(a.0, b.0)));
    Mul mul Self(vector!(_mm256_mul_pd(a.0, b.0)));
    Div div Self(vector!(_mm256_div_pd(a.0, b.0)));
    BitAnd bitand Self(vector!(_mm256_and_pd(a.0, b.0)));
    BitOr bitor Self(vector!(_mm256_or_pd(a.0, b.0)));
    BitXor bitxor Self(vector!(_mm256_xor_pd(a.0, b.0)));
}

impl Vector for Avx2 {
    const WIDTH: usize = 4;

    #[cfg_attr(optimized, inline(always))]
    fn enter<T>(body: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma,popcnt")]
        #[inline(never)]
        fn with_features<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        // SAFETY: this is a method of `Avx2`, so its features were seen.
        unsafe { with_features(body) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn splat(value: f64) -> Self {
        Self::new([value; 4])
    }

    methods! {
        mul_add(a, factor, term) _mm256_fmadd_pd(a, factor, term);
        product_error(a, factor, product) _mm256_fmsub_pd(a, factor, product);
        sqrt(a) _mm256_sqrt_pd(a);
        below(a, b) _mm256_cmp_pd::<_CMP_LT_OQ>(a, b);
        select(mask, yes, no) _mm256_blendv_pd(no, yes, mask);
    }

    #[cfg_attr(optimized, inline(always))]
    fn bits(self) -> u32 {
        vector!(_mm256_movemask_pd(self.0)) as u32
    }
}

impl Lanes for Avx2 {
    const IS_UNROLLED: bool = true;

    #[cfg_attr(optimized, inline(always))]
    fn new([a, b, c, d]: [f64; 4]) -> Self {
        Self(vector!(_mm256_setr_pd(a, b, c, d)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn lanes(&self) -> &[f64; 4] {
        // SAFETY: the register's type is four floats, and is aligned more strictly than they are.
        unsafe { &*(&raw const self.0).cast() }
    }

    #[cfg_attr(optimized, inline(always))]
    fn interleave(self, other: Self, side: usize) -> Self {
        let pairs = vector!(_mm256_set1_epi64x(2 * side as i64));
        let even = vector!(_mm256_permutevar_pd(self.0, pairs));
        let odd = vector!(_mm256_permutevar_pd(other.0, pairs));
        Self(vector!(_mm256_blend_pd::<0b1010>(even, odd)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn spread(self) -> (Self, Self) {
        let first = vector!(_mm256_permute2f128_pd::<0x00>(self.0, self.0));
        let last = vector!(_mm256_permute2f128_pd::<0x11>(self.0, self.0));
        (Self(first), Self(last))
    }
}

impl Wide for Avx2 {
    #[cfg_attr(optimized, inline(always))]
    fn load(floats: &[f64]) -> Self {
        // SAFETY: this is a method of `Avx2`, and the slice has the four floats that are read.
        Self(unsafe { _mm256_loadu_pd(floats[..4].as_ptr()) })
    }

    #[cfg_attr(optimized, inline(always))]
    fn store(self, floats: &mut [f64]) {
        // SAFETY: this is a method of `Avx2`, and the slice has the four floats that are written.
        unsafe { _mm256_storeu_pd(floats[..4].as_mut_ptr(), self.0) }
    }

    methods! {
        equals(a, b) _mm256_cmp_pd::<_CMP_EQ_OQ>(a, b);
        min(a, b) _mm256_min_pd(a, b);
        max(a, b) _mm256_max_pd(a, b);
        shift_down(a) _mm256_castsi256_pd(_mm256_srli_epi64::<12>(_mm256_castpd_si256(a)));
        shift_up(a) _mm256_castsi256_pd(_mm256_slli_epi64::<12>(_mm256_castpd_si256(a)));
    }

    #[cfg_attr(optimized, inline(always))]
    fn pack(self, kept: u32, floats: &mut [f64]) {
        /// For each mask, the places of the kept floats' halves, a byte each.
        const PLACES: [i64; 16] = {
            let (mut places, mut mask) = ([0; 16], 1usize);
            while mask < 16 {
                let lowest = mask.trailing_zeros() as i64;
                places[mask] = places[mask & (mask - 1)] << 16 | (0x0100 + 0x0202 * lowest);
                mask += 1;
            }
            places
        };
        let places = vector!(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(PLACES[kept as usize % 16])));
        Self(vector!(_mm256_castps_pd(_mm256_permutevar8x32_ps(_mm256_castpd_ps(self.0), places))))
            .store(floats);
    }
}

/// It needs AVX-512F and AVX-512DQ too. The compiler moves its masks into mask registers.
#[derive(Clone, Copy)]
struct Avx512(__m512d);

macro_rules! compare {
    ($how:ident, $a:ident, $b:ident) => {
        _mm512_castsi512_pd(_mm512_movm_epi64(_mm512_cmp_pd_mask::<$how>($a, $b)))
    };
}

operators! {
    [] Avx512, |a, b|
    Add add Self(vector!(_mm512_add_pd(a.0, b.0)));
    Sub sub Self(vector!(_mm512_sub_pd(a.0, b.0)));
    Mul mul Self(vector!(_mm512_mul_pd(a.0, b.0)));
    Div div Self(vector!(_mm512_div_pd(a.0, b.0)));
    BitAnd bitand Self(vector!(_mm512_and_pd(a.0, b.0)));
    BitOr bitor Self(vector!(_mm512_or_pd(a.0, b.0)));
    BitXor bitxor Self(vector!(_mm512_xor_pd(a.0, b.0)));
}

impl Vector for Avx512 {
    const WIDTH: usize = 8;

    #[cfg_attr(optimized, inline(always))]
    fn enter<T>(body: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512dq,popcnt")]
        #[inline(never)]
        fn with_features<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        // SAFETY: this is a method of `Avx512`, so its features were seen.
        unsafe { with_features(body) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn splat(value: f64) -> Self {
        Self(vector!(_mm512_set1_pd(value)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn bits(self) -> u32 {
        vector!(_mm512_movepi64_mask(_mm512_castpd_si512(self.0))).into()
    }

    methods! {
        mul_add(a, factor, term) _mm512_fmadd_pd(a, factor, term);
        product_error(a, factor, product) _mm512_fmsub_pd(a, factor, product);
        sqrt(a) _mm512_sqrt_pd(a);
        below(a, b) compare!(_CMP_LT_OQ, a, b);
        select(mask, yes, no) _mm512_mask_blend_pd(_mm512_movepi64_mask(_mm512_castpd_si512(mask)), no, yes);
    }
}

impl Wide for Avx512 {
    #[cfg_attr(optimized, inline(always))]
    fn load(floats: &[f64]) -> Self {
        // SAFETY: this is a method of `Avx512`, and the slice has the eight floats that are read.
        Self(unsafe { _mm512_loadu_pd(floats[..8].as_ptr()) })
    }

    #[cfg_attr(optimized, inline(always))]
    fn store(self, floats: &mut [f64]) {
        // SAFETY: this is a method of `Avx512`, and the slice has the eight floats that are written.
        unsafe { _mm512_storeu_pd(floats[..8].as_mut_ptr(), self.0) }
    }

    methods! {
        equals(a, b) compare!(_CMP_EQ_OQ, a, b);
        min(a, b) _mm512_min_pd(a, b);
        max(a, b) _mm512_max_pd(a, b);
        shift_down(a) _mm512_castsi512_pd(_mm512_srli_epi64::<12>(_mm512_castpd_si512(a)));
        shift_up(a) _mm512_castsi512_pd(_mm512_slli_epi64::<12>(_mm512_castpd_si512(a)));
    }

    #[cfg_attr(optimized, inline(always))]
    fn pack(self, kept: u32, floats: &mut [f64]) {
        Self(vector!(_mm512_mask_compress_pd(self.0, kept as u8, self.0))).store(floats);
    }
}

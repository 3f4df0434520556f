//! Vectors in the registers of x86-64 processors.
//!
//! The types are private to this module, which hands one to other code only once it has seen that the
//! processor has its instructions. So wherever one of their methods runs, they are there.

use core::arch::x86_64::*;

use crate::array::Portable;
use crate::cpu::Instructions;
use crate::lanes::{Job, Lanes, Vector, operators};

/// Runs `job` with AVX2 and FMA if the processor has them and `most` allows, and else portably.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn dispatch<J: Job>(job: J, most: Instructions) -> J::Output {
    if most >= Instructions::Fused && Instructions::best() >= Instructions::Fused {
        job.run::<Avx2>()
    } else {
        job.run::<Portable>()
    }
}

/// Calls intrinsics that touch no memory, and need only the features of the type that it is used in.
macro_rules! vector {
    ($call:expr) => {
        // SAFETY: this is in a method of one of this module's types, so its features were seen.
        unsafe { $call }
    };
}

/// It needs AVX2 and FMA.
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
    #[cfg_attr(optimized, inline(always))]
    fn enter<T>(body: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma")]
        #[inline(never)]
        fn with_features<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        // SAFETY: this is a method of `Avx2`, so both features were seen.
        unsafe { with_features(body) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn splat(value: f64) -> Self {
        Self::new([value; 4])
    }

    #[cfg_attr(optimized, inline(always))]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(vector!(_mm256_fmadd_pd(self.0, factor.0, term.0)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn product_error(self, factor: Self, product: Self) -> Self {
        Self(vector!(_mm256_fmsub_pd(self.0, factor.0, product.0)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn sqrt(self) -> Self {
        Self(vector!(_mm256_sqrt_pd(self.0)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn below(self, other: Self) -> Self {
        Self(vector!(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn select(self, yes: Self, no: Self) -> Self {
        Self(vector!(_mm256_blendv_pd(no.0, yes.0, self.0)))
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

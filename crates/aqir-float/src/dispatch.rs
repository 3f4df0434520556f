//! Runs work on the best vectors that the processor has.

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(crate) use elsewhere::{dispatch, dispatch_wide};

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use crate::x86::{dispatch, dispatch_wide};

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
mod elsewhere {
    use crate::array::Portable;
    use crate::cpu::Instructions;
    use crate::lanes::{Job, WideJob};

    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    type Fused = crate::neon::Neon;
    #[cfg(not(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")))]
    type Fused = Portable;

    #[cfg_attr(optimized, inline(always))]
    fn is_fused(most: Instructions) -> bool {
        Instructions::best().min(most) >= Instructions::Fused
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn dispatch<J: Job>(job: J, most: Instructions) -> J::Output {
        if is_fused(most) { job.run::<Fused>() } else { job.run::<Portable>() }
    }

    pub(crate) fn dispatch_wide(job: impl WideJob, most: Instructions) {
        if is_fused(most) { job.run::<Fused>() } else { job.run::<Portable>() }
    }
}

//! Runs work on the best vectors that the processor has.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use crate::x86::dispatch;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(crate) use elsewhere::dispatch;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
mod elsewhere {
    use crate::array::{Array, Portable};
    use crate::cpu::Instructions;
    use crate::lanes::Job;

    #[cfg_attr(optimized, inline(always))]
    fn is_fused(most: Instructions) -> bool {
        cfg!(target_arch = "aarch64") && Instructions::best().min(most) >= Instructions::Fused
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn dispatch<J: Job>(job: J, most: Instructions) -> J::Output {
        if cfg!(feature = "std") && is_fused(most) {
            job.run::<Array<true>>()
        } else {
            job.run::<Portable>()
        }
    }
}

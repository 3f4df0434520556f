//! Whether the processor's floats behave as the error bounds assume.
//!
//! Those are IEEE 754's defaults: rounding to nearest, subnormal numbers, and no traps. A host program
//! may have changed them for this thread, as loading a library built with `-ffast-math` does.

/// Whether this thread's floats are in the default mode. If not, every route declines.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
pub fn floats_are_default() -> bool {
    let mut bits = 0u32;
    // SAFETY: SSE has this instruction, and it writes only to `bits`.
    unsafe {
        core::arch::asm!("stmxcsr [{}]", in(reg) &raw mut bits, options(nostack, preserves_flags));
    }
    // The lowest six bits only record exceptions.
    bits & 0xffc0 == 0x1f80
}

/// Whether this thread's floats are in the default mode. If not, every route declines.
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[inline(always)]
pub fn floats_are_default() -> bool {
    let bits: u64;
    // SAFETY: any program may read this register, and doing so changes nothing.
    unsafe { core::arch::asm!("mrs {}, fpcr", out(reg) bits, options(nostack, preserves_flags)) };
    bits == 0
}

/// Whether this thread's floats are in the default mode. If not, every route declines.
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
)))]
#[inline]
pub fn floats_are_default() -> bool {
    // The x87 and the 68881 round twice, in any mode.
    let is_extended =
        cfg!(any(all(target_arch = "x86", not(target_feature = "sse2")), target_arch = "m68k"));
    // Subnormals have to survive, and sums on either side of a midpoint to round to the nearest.
    let [one, unit, tiny] = core::hint::black_box([1.0, f64::EPSILON, f64::from_bits(1)]);
    let rounds_to_nearest = one + unit * 0.25 == one && one + unit * 0.75 > one;
    !is_extended && (tiny + tiny).to_bits() == 2 && rounds_to_nearest
}

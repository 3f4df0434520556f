//! The choice of instructions at run time.

use std::sync::LazyLock;

/// `AQIR_PORTABLE=1` turns off every run-time choice, to test and time the portable code.
static PORTABLE: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("AQIR_PORTABLE").is_some_and(|value| value == "1"));

/// Runs `body` compiled for the widest vectors that this processor has. Only code that is inlined
/// into it gains, so mark the closure and what it calls `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<T>(body: impl FnOnce() -> T) -> T {
    static ARCH: LazyLock<pulp::Arch> =
        LazyLock::new(|| if *PORTABLE { pulp::Arch::Scalar } else { pulp::Arch::new() });
    ARCH.dispatch(body)
}

#[cfg(target_arch = "x86_64")]
pub(crate) fn ifma() -> Option<crate::ifma::Ifma> {
    static IFMA: LazyLock<Option<crate::ifma::Ifma>> =
        LazyLock::new(|| crate::ifma::Ifma::detect().filter(|_| !*PORTABLE));
    *IFMA
}

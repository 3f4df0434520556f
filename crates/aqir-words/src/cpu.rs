//! The choice of instructions at run time.

use std::sync::LazyLock;

/// The environment variable that turns off every run-time choice, to test and time portable code.
pub(crate) const PORTABLE: &str = "AQIR_PORTABLE";

/// The environment variable that turns off all of AVX-512, so that one machine can test AVX2 too.
#[cfg(target_arch = "x86_64")]
pub(crate) const NO_AVX512: &str = "AQIR_NO_IFMA";

/// Whether this environment variable is 1.
pub(crate) fn is_set(name: &str) -> bool {
    std::env::var_os(name).is_some_and(|value| value == "1")
}

/// Runs `body` compiled for the widest vectors that this processor has. Only code that is inlined
/// into it gains, so mark the closure and what it calls `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<T>(body: impl FnOnce() -> T) -> T {
    static ARCH: LazyLock<pulp::Arch> = LazyLock::new(|| match pulp::Arch::new() {
        _ if is_set(PORTABLE) => pulp::Arch::Scalar,
        #[cfg(target_arch = "x86_64")]
        pulp::Arch::V4(wide) if is_set(NO_AVX512) => pulp::Arch::V3(*wide),
        best => best,
    });
    ARCH.dispatch(body)
}

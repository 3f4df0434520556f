//! The choice of instructions at run time.

use std::sync::LazyLock;

#[cfg(target_arch = "x86_64")]
use crate::vector::Unit;

/// Turns off every run-time choice, to test and time the portable code.
const PORTABLE: &str = "AQIR_PORTABLE";

fn is_set(name: &str) -> bool {
    std::env::var_os(name).is_some_and(|value| value == "1")
}

/// Runs `body` compiled for the widest vectors that this processor has. Only code that is inlined
/// into it gains, so mark the closure and what it calls `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<T>(body: impl FnOnce() -> T) -> T {
    static ARCH: LazyLock<pulp::Arch> =
        LazyLock::new(|| if is_set(PORTABLE) { pulp::Arch::Scalar } else { pulp::Arch::new() });
    ARCH.dispatch(body)
}

/// The fastest unit for long products. `AQIR_NO_IFMA=1` lets the second be tested beside the first.
#[cfg(target_arch = "x86_64")]
pub(crate) fn unit() -> Option<Unit> {
    static UNIT: LazyLock<Option<Unit>> = LazyLock::new(|| {
        let ifma = Unit::ifma().filter(|_| !is_set("AQIR_NO_IFMA"));
        ifma.or_else(Unit::fma).filter(|_| !is_set(PORTABLE))
    });
    *UNIT
}

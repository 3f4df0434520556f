//! Which instructions the processor has.

/// Sets of instructions. A processor that has one has all before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Instructions {
    /// No fused operations.
    Portable,
    /// AVX2 with FMA, or NEON.
    Fused,
    /// AVX-512F and AVX-512DQ.
    Avx512,
}

impl Instructions {
    /// Every set.
    pub const ALL: [Self; 3] = [Self::Portable, Self::Fused, Self::Avx512];

    /// The best that the processor has and the environment allows.
    #[cfg(feature = "std")]
    #[inline]
    pub fn best() -> Self {
        static BEST: std::sync::LazyLock<Instructions> = std::sync::LazyLock::new(|| {
            let is_set = |name| std::env::var_os(name).is_some_and(|value| value == "1");
            let most =
                if is_set("AQIR_PORTABLE") { 0 } else { 2 - usize::from(is_set("AQIR_NO_IFMA")) };
            Instructions::present().min(Instructions::ALL[most])
        });
        *BEST
    }

    /// The best that the program was compiled for.
    #[cfg(not(feature = "std"))]
    #[inline]
    pub fn best() -> Self {
        Self::present()
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline]
    fn present() -> Self {
        macro_rules! has {
            ($($name:tt)*) => {{
                #[cfg(feature = "std")]
                let has = $(std::is_x86_feature_detected!($name))&&*;
                #[cfg(not(feature = "std"))]
                let has = cfg!(all($(target_feature = $name),*));
                has
            }};
        }
        match (has!("avx2" "fma" "popcnt"), has!("avx512f" "avx512dq")) {
            (true, true) => Self::Avx512,
            (true, false) => Self::Fused,
            (false, _) => Self::Portable,
        }
    }

    /// On processors other than these two, a fused multiply-add might be emulated, slowly.
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    #[inline]
    fn present() -> Self {
        let has_neon = cfg!(all(target_arch = "aarch64", target_feature = "neon"));
        if has_neon { Self::Fused } else { Self::Portable }
    }
}

//! What a backend's description allows it to do.

use aqir_core::{Bits, Description, IntervalBackend, Magnitude, Precision};

/// No law's solver may use more working precision than this.
pub(crate) const MOST_BITS: Bits = 1 << 16;

/// The descriptions of a chain's links, or that of a plain backend.
pub(crate) struct Declared(Vec<Description>);

impl Declared {
    pub(crate) fn of(backend: &impl IntervalBackend) -> Self {
        let next = |link: &Description| {
            Some(backend.describe(link.max_bits.saturating_add(1)))
                .filter(|next| next.max_bits > link.max_bits)
        };
        Self(std::iter::successors(Some(backend.describe(2)), next).collect())
    }

    /// Whether it must work at `bits` on numbers up to `size`.
    pub(crate) fn covers(&self, bits: Bits, size: Magnitude) -> bool {
        self.0.iter().any(|link| bits <= link.max_bits && size.ceil_log2() <= link.max_exponent)
    }

    /// Whether a solve may need more than it has.
    pub(crate) fn is_limited(&self) -> bool {
        !self.covers(MOST_BITS, Magnitude::power_of_two(MOST_BITS))
    }

    pub(crate) fn max_bits(&self) -> Bits {
        self.0[self.0.len() - 1].max_bits
    }

    /// How many bits to ask of a solver: `wanted`, or a share of all that a limited backend has.
    pub(crate) fn affordable(&self, wanted: Bits) -> Bits {
        wanted.min(self.max_bits() / 4).max(1)
    }

    /// The smallest range of exponents among the links that may work at `bits`.
    pub(crate) fn least_range(&self, bits: Bits) -> Bits {
        self.able(bits).map(|link| link.max_exponent).min().unwrap_or(0)
    }

    /// How extreme an exponent to try at `bits`. Fixed point pays for each bit of one.
    pub(crate) fn extreme_exponent(&self, bits: Bits) -> Bits {
        let is_fixed = self.able(bits).any(|link| link.precision == Precision::Absolute);
        self.least_range(bits).min(if is_fixed { 4000 } else { 1 << 40 })
    }

    /// The largest [`unit()`] among the links that may work at `bits`.
    pub(crate) fn coarsest_unit(&self, bits: Bits, size: Magnitude) -> Magnitude {
        self.able(bits).map(|link| unit(*link, bits, size)).fold(Magnitude::ZERO, Magnitude::max)
    }

    fn able(&self, bits: Bits) -> impl Iterator<Item = &Description> {
        self.0.iter().filter(move |link| bits <= link.max_bits)
    }
}

/// What one rounding of a number of this size may cost, up to a small factor.
pub(crate) fn unit(link: Description, bits: Bits, size: Magnitude) -> Magnitude {
    let bits = bits.min(link.max_bits);
    match link.precision {
        Precision::Absolute => Magnitude::power_of_two(-bits),
        Precision::Relative => size.scale(-bits) + Magnitude::power_of_two(-link.max_exponent),
    }
}

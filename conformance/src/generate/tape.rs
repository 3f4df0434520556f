//! Choices read from bytes. A smaller byte makes a simpler choice, which is how cases shrink.

use aqir_core::{Bits, IBig, UBig};
use proptest::prelude::{Strategy, any};

/// No case reads more bytes than this, apart from the rare one that goes on with zeros.
pub(super) const TAPE_BYTES: usize = 64;

pub(crate) fn tapes() -> impl Strategy<Value = Vec<u8>> {
    any::<[u8; TAPE_BYTES]>().prop_map(Vec::from)
}

/// Bytes, followed by zeros without end.
pub(crate) struct Tape<'a>(std::slice::Iter<'a, u8>);

impl<'a> Tape<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.iter())
    }

    /// A number from `low` to `high`, ends included.
    pub(crate) fn between(&mut self, low: i64, high: i64) -> i64 {
        let count = (high - low + 1) as u128;
        let length = (count.next_power_of_two().ilog2()).div_ceil(8).max(1);
        let raw = (0..length).fold(0, |raw, _| raw << 8 | u128::from(*self.0.next().unwrap_or(&0)));
        low + ((raw * count) >> (8 * length)) as i64
    }

    /// A number from 0 to `most`, more often a small one.
    pub(crate) fn small(&mut self, most: i64) -> i64 {
        let share = self.between(0, 255);
        most * share * share / (255 * 255)
    }

    /// A number from `-most` to `most`. Zero is the simplest.
    pub(crate) fn signed(&mut self, most: i64) -> i64 {
        let code = self.between(0, 2 * most);
        if code % 2 == 0 { -code / 2 } else { code / 2 + 1 }
    }

    pub(crate) fn one_in(&mut self, count: i64) -> bool {
        self.between(1, count) == count
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0, choices.len() as i64 - 1) as usize].clone()
    }

    /// A source for bulk that would not fit on the tape.
    pub(crate) fn noise(&mut self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.between(0, 0xffff) as u64)
    }
}

/// An integer of exactly `length` bits and either sign. Runs of equal bits provoke long carries.
pub(crate) fn integer(noise: &mut fastrand::Rng, length: Bits) -> IBig {
    let top = UBig::ONE << (length - 1) as usize;
    let below = match noise.u8(..10) {
        0 => UBig::ZERO,
        1 => UBig::ONE,
        2 => &top - UBig::ONE,
        _ => UBig::from_words(&(0..=length / 64).map(|_| noise.u64(..)).collect::<Vec<_>>()),
    };
    let size = IBig::from(below & (&top - UBig::ONE) | top);
    if noise.bool() { -size } else { size }
}

//! Limits on precision and time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::{Bits, Error};

/// One number of this many bits takes 512 MiB, and a product several times that.
const HIGHEST_MAX_BITS: Bits = 1 << 32;

/// What a computation may spend. The default has no deadline.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// The most working precision, up to 2^32. `None` stands for [`DEFAULT_MAX_BITS`](Self::DEFAULT_MAX_BITS),
    /// and for a far lower limit on questions that may have no answer.
    pub max_bits: Option<Bits>,
    /// When to give up.
    pub deadline: Option<Instant>,
    /// Stops the computation once it is true.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Limits {
    /// The most working precision, unless [`max_bits`](Self::max_bits) says otherwise.
    pub const DEFAULT_MAX_BITS: Bits = 1 << 28;

    /// Fails if the deadline has passed or the caller has cancelled.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::Timeout);
        }
        Ok(())
    }

    /// As [`check`](Self::check), and fails if `bits` of working precision are too many.
    #[inline]
    pub fn allow(&self, bits: Bits) -> Result<(), Error> {
        let limit = self.decision_bits(Self::DEFAULT_MAX_BITS);
        if bits > limit { Err(Error::Precision { limit }) } else { self.check() }
    }

    /// Fails if `terms` numbers of `bits` bits are more than a machine can be expected to hold.
    pub(crate) fn allow_storage(terms: usize, bits: Bits) -> Result<(), Error> {
        if (terms as Bits).saturating_mul(bits) > 1 << 35 {
            Err(Error::Memory { terms, bits })
        } else {
            Ok(())
        }
    }

    /// The precision at which to abandon a question that may have no answer: the caller's limit
    /// if there is one, or else `default`.
    #[inline]
    pub fn decision_bits(&self, default: Bits) -> Bits {
        self.max_bits.map_or(default, |bits| bits.clamp(0, HIGHEST_MAX_BITS))
    }
}

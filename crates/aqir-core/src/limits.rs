//! Limits on precision and time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use aqir_exact::{Stopped, Watch};

use crate::error::Error;
use crate::number::Bits;

/// One number of this many bits takes 512 MiB, and a product several times that.
const HIGHEST_MAX_BITS: Bits = 1 << 32;

/// Below this product of points, terms and bits, work stays on one thread. By the `time` command of
/// aqir-bench, two threads lose or tie up to 2 million, and gain 1.5 times at 4 million.
const PARALLEL_WORK: Bits = 3_000_000;

/// What a computation may spend. The default is one thread and no deadline.
///
/// ```
/// use aqir_core::{Error, Limits};
///
/// let limits = Limits::default().with_max_bits(1000);
/// assert_eq!(limits.allow(2000), Err(Error::Precision { limit: 1000 }));
/// ```
#[derive(Clone, Debug)]
pub struct Limits {
    max_bits: Option<Bits>,
    deadline: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
    threads: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_bits: None, deadline: None, cancel: None, threads: 1 }
    }
}

impl Limits {
    /// The most working precision, unless [`with_max_bits`](Self::with_max_bits) says otherwise.
    pub const DEFAULT_MAX_BITS: Bits = 1 << 28;

    /// Sets the most working precision, up to 2^32. It also replaces the far lower default for
    /// questions that may have no answer.
    #[must_use]
    pub fn with_max_bits(self, bits: Bits) -> Self {
        Self { max_bits: Some(bits.clamp(0, HIGHEST_MAX_BITS)), ..self }
    }

    /// Sets when to give up.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Stops the computation once `flag` is true.
    #[must_use]
    pub fn with_cancel(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// With the feature `parallel`, works on up to this many threads of rayon's current pool;
    /// 0 means all. The results stay the same.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The most working precision, if it was set.
    pub fn max_bits(&self) -> Option<Bits> {
        self.max_bits
    }

    /// The deadline, if one was set.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// Whether any limit differs from the default.
    #[doc(hidden)]
    pub fn is_set(&self) -> bool {
        self.max_bits.is_some() || self.deadline.is_some() || self.cancel.is_some()
    }

    /// Whether the computation may go on.
    ///
    /// # Errors
    ///
    /// If the deadline has passed, or the caller has cancelled.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        if aqir_words::floats_are_unusable() {
            return Err(Error::Invalid("the processor is not in its default float mode".into()));
        }
        Ok(Watch::check(self)?)
    }

    /// Whether it may go on with `bits` of working precision.
    ///
    /// # Errors
    ///
    /// If they are too many, and as [`check`](Self::check).
    #[inline]
    pub fn allow(&self, bits: Bits) -> Result<(), Error> {
        let limit = self.max_bits.unwrap_or(Self::DEFAULT_MAX_BITS);
        if bits > limit { Err(Error::Precision { limit }) } else { self.check() }
    }

    /// How many threads to spread this much work over.
    pub(crate) fn threads_for(&self, work: Bits) -> usize {
        match self.threads {
            _ if work < PARALLEL_WORK => 1,
            #[cfg(feature = "parallel")]
            0 => rayon::current_num_threads(),
            threads => threads,
        }
    }

    /// Fails if `terms` numbers of `bits` bits are more than a machine can be expected to hold.
    pub(crate) fn allow_storage(terms: usize, bits: Bits) -> Result<(), Error> {
        if (terms as Bits).saturating_mul(bits) > 1 << 35 {
            Err(Error::Memory { terms, bits })
        } else {
            Ok(())
        }
    }
}

#[doc(hidden)]
impl Watch for Limits {
    #[inline]
    fn check(&self) -> Result<(), Stopped> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stopped::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Stopped::Timeout);
        }
        Ok(())
    }
}

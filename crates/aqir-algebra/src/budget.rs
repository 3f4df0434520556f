//! Limits on what an expression may ask for.

use aqir_core::Limits;
use aqir_exact::Watch;

use crate::error::{Error, Result};

/// The highest degree.
pub const MAX_DEGREE: usize = 500_000;

/// The most bits in a power of a number, `1e9999` included: about ten million digits. A number
/// that is written out may be longer.
pub const MAX_POWER_BITS: usize = 1 << 25;

/// The most bits that all the steps of reading a text may compute between them, beyond 256 for
/// each of its bytes. That is enough to expand `(x + 1)^10000`.
const MAX_EXPANDED_BITS: usize = 1 << 29;

/// Asking the clock costs more than a small step, so it is asked once for this many words or steps.
const BETWEEN_CHECKS: usize = 1 << 10;

/// What is left to spend, in 64-bit words. Each step pays before it runs, which bounds both time
/// and memory. Paying also fails once the deadline has passed or the caller has cancelled.
#[derive(Clone, Debug)]
pub struct Budget {
    words: usize,
    until_check: usize,
    limits: Limits,
}

impl Budget {
    pub fn for_input(bytes: usize, limits: Limits) -> Self {
        Self { words: MAX_EXPANDED_BITS / 64 + 4 * bytes, until_check: BETWEEN_CHECKS, limits }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    pub(crate) fn check(&self) -> Result<()> {
        Watch::check(&self.limits).map_err(Error::Stopped)
    }

    /// Counts a step that computes nothing, so that many of them still see the limits.
    #[inline]
    pub fn step(&mut self) -> Result<()> {
        self.spend(0)
    }

    /// Fails if `words` could not be spent.
    pub(crate) fn afford(&self, words: usize) -> Result<()> {
        if words <= self.words { Ok(()) } else { Err(Error::OverBudget) }
    }

    #[inline]
    pub(crate) fn spend(&mut self, words: usize) -> Result<()> {
        self.afford(words)?;
        self.words -= words;
        if words < self.until_check {
            self.until_check -= words + 1;
            return Ok(());
        }
        self.until_check = BETWEEN_CHECKS;
        self.check()
    }
}

pub fn checked_degree(degree: usize) -> Result<usize> {
    if degree <= MAX_DEGREE { Ok(degree) } else { Err(Error::Degree(MAX_DEGREE)) }
}

//! Limits on work and memory. Each computation is paid for before it starts.

use std::cell::Cell;

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::error::{Error, Result};

/// The most bits in one list of numbers: 256 MiB. This also keeps every length within 32 bits.
const MAX_BITS: u128 = 1 << 31;

/// The steps that an operation costs however short its numbers are.
const OVERHEAD: u128 = 80;

pub(crate) struct Budget {
    limit: u64,
    spent: Cell<u128>,
}

pub(crate) fn bits(a: &IBig) -> u128 {
    a.bit_len() as u128
}

pub(crate) fn height<'a>(numbers: impl IntoIterator<Item = &'a IBig>) -> u128 {
    numbers.into_iter().map(bits).max().unwrap_or(0)
}

impl Budget {
    pub(crate) fn new(limit: u64) -> Self {
        Self { limit, spent: Cell::new(0) }
    }

    /// Pays for `count` products of numbers with these many bits.
    pub(crate) fn multiply(&self, count: u128, a: u128, b: u128) -> Result<()> {
        let (long, short) = (a.max(b) / 64 + 1, a.min(b) / 64 + 1);
        // Long products are faster than the schoolbook's.
        let each = long.saturating_mul(short.min(10 * short.isqrt()) + 2).saturating_add(OVERHEAD);
        self.spent.set(self.spent.get().saturating_add(count.saturating_mul(each)));
        if self.spent.get() > self.limit.into() {
            return Err(Error::limit(format!("it needs more than {} steps", self.limit)));
        }
        Ok(())
    }

    /// Pays for a list of `count` numbers with this many bits.
    pub(crate) fn store(&self, count: u128, bits: u128) -> Result<()> {
        if count.saturating_mul(bits.saturating_add(256)) > MAX_BITS {
            return Err(Error::limit("it needs a list of numbers of over 256 MiB".into()));
        }
        self.multiply(count, bits, 0)
    }

    pub(crate) fn product(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        self.multiply(1, bits(a), bits(b)).map(|()| a * b)
    }
}

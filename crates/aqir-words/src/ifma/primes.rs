//! The three transform primes, and their tables of roots of unity.

use std::sync::{Arc, Mutex, PoisonError};

/// Primes just under 2^50 that are 1 modulo 2^22, each with a quadratic non-residue.
pub(super) const PRIMES: [(u64, u64); 3] =
    [(0x3_ffff_fb80_0001, 3), (0x3_ffff_fac0_0001, 3), (0x3_ffff_f540_0001, 5)];

pub(super) const fn multiply(a: u64, b: u64, p: u64) -> u64 {
    (a as u128 * b as u128 % p as u128) as u64
}

pub(super) const fn power(mut base: u64, mut exponent: u64, p: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = multiply(result, base, p);
        }
        (base, exponent) = (multiply(base, base, p), exponent >> 1);
    }
    result
}

pub(super) const fn inverse(a: u64, p: u64) -> u64 {
    power(a, p - 2, p)
}

/// `⌊w · 2^52 / p⌋`, with which Shoup's method multiplies by `w` without dividing.
pub(super) const fn quotient(w: u64, p: u64) -> u64 {
    (((w as u128) << 52) / p as u128) as u64
}

/// Roots of unity in bit-reversed order: block `i` of any level uses entry `i`, and its two
/// halves use the square roots at `2i` and `2i + 1`. So one table serves all shorter lengths.
#[derive(Debug)]
pub(super) struct Roots {
    pub(super) values: Vec<u64>,
    pub(super) quotients: Vec<u64>,
}

impl Roots {
    fn new((p, non_residue): (u64, u64), count: usize) -> Self {
        let mut values = Vec::with_capacity(count);
        values.push(1);
        while values.len() < count {
            let root = power(non_residue, (p - 1) / (4 * values.len() as u64), p);
            for i in 0..values.len() {
                values.push(multiply(values[i], root, p));
            }
        }
        Self { quotients: values.iter().map(|&w| quotient(w, p)).collect(), values }
    }

    /// The tables for transforms of up to `length` points. All threads share them.
    pub(super) fn shared(length: usize) -> Arc<[Self; 3]> {
        static TABLES: Mutex<Option<Arc<[Roots; 3]>>> = Mutex::new(None);
        let mut tables = TABLES.lock().unwrap_or_else(PoisonError::into_inner);
        tables.take_if(|tables| tables[0].values.len() < length / 2);
        tables
            .get_or_insert_with(|| Arc::new(PRIMES.map(|prime| Self::new(prime, length / 2))))
            .clone()
    }
}

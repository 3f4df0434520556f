//! The three transform primes, and their tables of roots of unity.

use std::sync::{Arc, Mutex, PoisonError};

/// Primes just under 2^50 that are 1 modulo 2^22, each with a quadratic non-residue.
pub(super) const PRIMES: [(u64, u64); 3] =
    [(0x3_ffff_fb80_0001, 3), (0x3_ffff_fac0_0001, 3), (0x3_ffff_f540_0001, 5)];

const fn multiply(a: u64, b: u64, p: u64) -> u64 {
    (a as u128 * b as u128 % p as u128) as u64
}

const fn power(mut base: u64, mut exponent: u64, p: u64) -> u64 {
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

/// Roots of unity in bit-reversed order: block `i` of any level uses entry `i`, and its two
/// halves use the square roots at `2i` and `2i + 1`. So one table serves all shorter lengths.
#[derive(Debug)]
pub(super) struct Roots {
    pub(super) values: Vec<u64>,
    pub(super) quotients: Vec<u64>,
}

/// Makes what a kernel stores of a root modulo a prime: its value and its quotient.
type Encoding = fn(u64, u64) -> [u64; 2];

impl Roots {
    fn new((p, non_residue): (u64, u64), count: usize, encode: Encoding) -> Self {
        let mut roots = Vec::with_capacity(count);
        roots.push(1);
        while roots.len() < count {
            let root = power(non_residue, (p - 1) / (4 * roots.len() as u64), p);
            for i in 0..roots.len() {
                roots.push(multiply(roots[i], root, p));
            }
        }
        let (values, quotients) = roots.iter().map(|&w| encode(w, p).into()).unzip();
        Self { values, quotients }
    }
}

/// One kernel's roots for the three primes. All threads share them.
pub(super) struct Tables {
    encode: Encoding,
    longest: Mutex<Option<Arc<[Roots; 3]>>>,
}

impl Tables {
    pub(super) const fn new(encode: Encoding) -> Self {
        Self { encode, longest: Mutex::new(None) }
    }

    /// The roots for transforms of up to `length` points.
    pub(super) fn get(&self, length: usize) -> Arc<[Roots; 3]> {
        let mut tables = self.longest.lock().unwrap_or_else(PoisonError::into_inner);
        tables.take_if(|tables| tables[0].values.len() < length / 2);
        let build = || Arc::new(PRIMES.map(|prime| Roots::new(prime, length / 2, self.encode)));
        tables.get_or_insert_with(build).clone()
    }
}

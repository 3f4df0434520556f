//! The square-free factors of a polynomial whose coefficients are short integers times one power of two.
//!
//! Arithmetic modulo a prime only guesses. Every division is checked in integers, so the product of
//! the factors' powers is always a multiple of the polynomial, whatever else goes wrong.

use crate::polynomial::{CAPACITY, Coefficients, Polynomial};

const PRIME: u64 = (1 << 61) - 1;

/// The most bits in a coefficient. A product with a degree then fits an `i64`.
const MAX_BITS: u32 = 58;

/// The constant term is first, and the last term is not zero.
#[derive(Clone, Copy)]
pub(crate) struct Integers {
    terms: [i64; CAPACITY],
    count: usize,
}

impl Integers {
    /// A multiple of the polynomial, if one is short enough.
    pub(crate) fn new(polynomial: &Polynomial<'_>) -> Option<Self> {
        let (count, high) = (polynomial.high.len(), polynomial.high);
        if !polynomial.is_exact() || polynomial.low.get(..count)?.iter().any(|&low| low != 0.0) {
            return None;
        }
        let parts = |a: f64| {
            let (bits, is_normal) = (a.abs().to_bits(), u64::from(a.is_normal()));
            let mantissa = bits & ((1 << 52) - 1) | is_normal << 52;
            let zeros = mantissa.trailing_zeros() % 64;
            (mantissa >> zeros, (bits >> 52).max(1) as u32 + zeros)
        };
        let lowest = high.iter().filter(|&&a| a != 0.0).map(|&a| parts(a).1).min()?;
        let mut terms = [0; CAPACITY];
        for (term, &a) in terms.iter_mut().zip(high).filter(|(_, a)| **a != 0.0) {
            let (odd, exponent) = parts(a);
            let shift = Some(exponent - lowest).filter(|shift| odd.ilog2() + shift < MAX_BITS)?;
            *term = (odd << shift) as i64 * if a < 0.0 { -1 } else { 1 };
        }
        Some(Self { terms, count })
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.count == 1
    }

    /// The same polynomial, if floats hold it.
    pub(crate) fn to_floats(self) -> Option<Coefficients> {
        let mut floats = Coefficients::zeros(self.count);
        for (float, &term) in floats.high.iter_mut().zip(&self.terms[..self.count]) {
            *float = Some(term as f64).filter(|_| term.unsigned_abs() <= 1 << 53)?;
        }
        Some(floats)
    }

    /// The quotient, if it has integer coefficients and nothing remains.
    pub(crate) fn over(&self, divisor: &Self) -> Option<Self> {
        let (mut rest, degree) = (self.terms, divisor.count - 1);
        let mut quotient =
            Self { terms: [0; CAPACITY], count: self.count.checked_sub(divisor.count)? + 1 };
        for power in (0..quotient.count).rev() {
            quotient.terms[power] = rest[power + degree].checked_div(divisor.terms[degree])?;
            for (term, factor) in rest[power..].iter_mut().zip(&divisor.terms[..=degree]) {
                *term = term.checked_sub(factor.checked_mul(quotient.terms[power])?)?;
            }
        }
        rest[..self.count].iter().all(|&term| term == 0).then_some(quotient)
    }

    /// A guess at the greatest common divisor with the derivative, which holds each root once less.
    pub(crate) fn repeated_part(&self) -> Self {
        let (mut a, mut b) = ([0; CAPACITY], [0; CAPACITY]);
        for (power, &term) in self.terms[..self.count].iter().enumerate() {
            a[power] = term.rem_euclid(PRIME as i64) as u64;
            b[power.saturating_sub(1)] = times(a[power], power as u64);
        }
        let (mut a, mut b) = (&mut a[..self.count], &mut b[..self.count - 1]);
        // This is Euclid's algorithm, with multiples in place of quotients.
        while let Some(&lead) = b.last() {
            while a.len() >= b.len() {
                let (shift, top) = (a.len() - b.len(), PRIME - a[a.len() - 1]);
                for (power, term) in a.iter_mut().enumerate() {
                    let other = power.checked_sub(shift).map_or(0, |power| times(b[power], top));
                    *term = reduce(times(*term, lead) + other);
                }
                let count = a.iter().rposition(|&term| term != 0).map_or(0, |last| last + 1);
                a = &mut a[..count];
            }
            (a, b) = (b, a);
        }
        let mut part = Self { terms: [1; CAPACITY], count: a.len() };
        if !part.is_constant() {
            // The true divisor's leading coefficient divides this one's.
            let lead =
                self.terms[self.count - 1].unsigned_abs() / content(&self.terms[..self.count]);
            let scale = times(inverse(a[a.len() - 1]), lead % PRIME);
            for (term, &residue) in part.terms.iter_mut().zip(&*a) {
                let residue = times(residue, scale) as i64;
                *term = if residue > PRIME as i64 / 2 { residue - PRIME as i64 } else { residue };
            }
            let common = content(&part.terms[..part.count]).max(1) as i64;
            part.terms[..part.count].iter_mut().for_each(|term| *term /= common);
        }
        part
    }
}

/// The greatest common divisor.
fn content(terms: &[i64]) -> u64 {
    terms.iter().fold(0, |mut common, term| {
        let mut other = term.unsigned_abs();
        while common != 0 {
            (common, other) = (other % common, common);
        }
        other
    })
}

/// The residue of a number below twice the prime.
fn reduce(sum: u64) -> u64 {
    sum.min(sum.wrapping_sub(PRIME))
}

fn times(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    reduce((product as u64 & PRIME) + (product >> 61) as u64)
}

/// By Fermat's theorem. All 61 bits of the exponent are set, except that of value 2.
fn inverse(mut square: u64) -> u64 {
    let mut power = 1;
    for bit in 0..61 {
        power = if bit == 1 { power } else { times(power, square) };
        square = times(square, square);
    }
    power
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    fn integers(terms: &[f64]) -> Option<Integers> {
        Integers::new(&Polynomial::exact(terms))
    }

    fn terms(p: Option<Integers>) -> Option<Vec<i64>> {
        p.map(|p| p.terms[..p.count].to_vec())
    }

    #[test]
    fn only_exact_short_coefficients_become_integers() {
        let tiny = f64::from_bits(1);
        assert_eq!(terms(integers(&[0.75, 0.0, -8.0])), Some(vec![3, 0, -32]));
        assert_eq!(terms(integers(&[3.0 * tiny, f64::MIN_POSITIVE])), Some(vec![3, 1 << 52]));
        assert_eq!(terms(integers(&[1.0, 2f64.powi(58)])), None);
        let p = Polynomial::exact(&[1.0, 1.0]);
        assert!(Integers::new(&Polynomial { uncertainty: 1e-30, ..p }).is_none());
        assert!(Integers::new(&Polynomial { low: &[1e-30; CAPACITY], ..p }).is_none());
        assert!(Integers { terms: [(1 << 53) + 1; CAPACITY], count: 2 }.to_floats().is_none());
    }

    #[test]
    fn only_a_true_divisor_divides() {
        let over = |p: &[f64], q: &[f64]| terms(integers(p).unwrap().over(&integers(q).unwrap()));
        assert_eq!(over(&[-1.0, 0.0, 9.0], &[1.0, 3.0]), Some(vec![-1, 3]));
        assert_eq!(over(&[1.0, 0.0, 9.0], &[1.0, 3.0]), None);
        assert_eq!(over(&[1.0, 4.0], &[1.0, 3.0]), None);
        assert_eq!(over(&[1.0, 3.0], &[1.0, 3.0, 1.0]), None);
        // The remainder is 2^64.
        assert_eq!(over(&[0.0, 0.0, 1.0], &[2f64.powi(32), 1.0]), None);
    }
}

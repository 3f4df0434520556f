//! Euclid's algorithm on long polynomials modulo a prime, in nearly linear time.
//!
//! The upper halves of two polynomials decide the first quotients, so those are found recursively
//! and then applied all at once. Every matrix here is a product of Euclid's steps, and so keeps the
//! greatest common divisor whether or not it is the best one.

use aqir_words::unsigned_product;

use crate::modular::{Field, Residues, trim};
use crate::{Stopped, UBig, Watch};

/// From this many terms on, halving beats steps on vectors of residues.
const HALVING_TERMS: usize = 20_000;

/// Up to this many terms, the recursion takes plain steps.
const LEAF_TERMS: usize = 1000;

/// A sum of `MOST_TERMS` products of residues fits a slot. Two products of polynomials share each, and
/// a matrix's entries are at most half as long as the pair that it came from.
const MOST_TERMS: usize = 1 << 20;
const SLOT_BYTES: usize = 10;

type Pair = [Residues; 2];

/// The pair that each of the two polynomials contributes to the new pair.
type Matrix = [Pair; 2];

fn pack(f: &[u32]) -> UBig {
    let mut bytes = vec![0; f.len() * SLOT_BYTES];
    for (slot, residue) in bytes.chunks_exact_mut(SLOT_BYTES).zip(f) {
        slot[..4].copy_from_slice(&residue.to_le_bytes());
    }
    UBig::from_le_bytes(&bytes)
}

impl Field {
    /// The monic greatest common divisor.
    pub fn gcd(self, f: Residues, g: Residues, watch: &dyn Watch) -> Result<Residues, Stopped> {
        self.gcd_with([HALVING_TERMS, LEAF_TERMS], [f, g], watch)
    }

    fn gcd_with(
        self,
        [halving, leaf]: [usize; 2],
        mut pair: Pair,
        watch: &dyn Watch,
    ) -> Result<Residues, Stopped> {
        // A pair stays sparse only under plain steps, and those are quick on it.
        let is_long =
            |f: &Residues| f.len() > halving && f.iter().filter(|&&a| a != 0).count() > leaf;
        while pair[1].len() > halving {
            self.step(&mut pair, watch)?;
            if is_long(&pair[1]) && pair[0].len() < MOST_TERMS {
                pair = self.apply(&self.halve(pair.clone(), leaf, watch)?, &pair);
            }
        }
        let [f, g] = pair;
        self.gcd_by_steps(f, g, watch)
    }

    /// Takes `(f, g)` to `(g, f mod g)`, and returns the quotient.
    fn step(self, pair: &mut Pair, watch: &dyn Watch) -> Result<Residues, Stopped> {
        pair.swap(0, 1);
        let [g, f] = pair;
        self.divide(f, g, 0, watch)?;
        let quotient = f.split_off(f.len().min(g.len() - 1));
        *f = trim(std::mem::take(f));
        Ok(quotient)
    }

    /// The steps that bring the second polynomial below half the degree of the first.
    fn halve(self, mut pair: Pair, leaf: usize, watch: &dyn Watch) -> Result<Matrix, Stopped> {
        watch.check()?;
        let half = pair[0].len() / 2;
        let upper =
            |pair: &Pair, from: usize| pair.each_ref().map(|f| f[from.min(f.len())..].to_vec());
        let mut matrix = [[vec![1], vec![]], [vec![], vec![1]]];
        let is_split = pair[0].len() > leaf;
        if is_split && pair[1].len() > half {
            matrix = self.halve(upper(&pair, half), leaf, watch)?;
            pair = self.apply(&matrix, &pair);
        }
        while pair[1].len() > half {
            let quotient = self.step(&mut pair, watch)?;
            for [older, newer] in &mut matrix {
                self.subtract_product(older, &quotient, newer);
                std::mem::swap(older, newer);
            }
            if is_split && pair[1].len() > half {
                let rest = self.halve(upper(&pair, 2 * half + 1 - pair[0].len()), leaf, watch)?;
                return Ok(matrix.map(|column| self.apply(&rest, &column)));
            }
        }
        Ok(matrix)
    }

    /// By Kronecker substitution.
    fn apply(self, matrix: &Matrix, pair: &Pair) -> Pair {
        let packed = pair.each_ref().map(|f| pack(f));
        [0, 1].map(|row| {
            let product = |i: usize| unsigned_product(&pack(&matrix[i][row]), &packed[i]);
            let mut bytes = (product(0) + product(1)).to_le_bytes().into_vec();
            bytes.resize(bytes.len().next_multiple_of(SLOT_BYTES), 0);
            let residue = |&[low @ .., a, b]: &[u8; SLOT_BYTES]| {
                let (low, p) = (u64::from_le_bytes(low), u64::from(self.0));
                let high = (u64::from(u16::from_le_bytes([a, b])) << 32 | low >> 32) % p;
                ((high << 32 | low & u64::from(u32::MAX)) % p) as u32
            };
            trim(bytes.as_chunks().0.iter().map(residue).collect())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Unwatched;

    #[test]
    fn halving_halves_and_finds_the_divisor_of_plain_steps() {
        let mut random = fastrand::Rng::with_seed(1);
        // A tiny prime makes degrees drop by more than one at a step.
        for field in [Field(3), Field(5), Field((1 << 30) - 35)].repeat(60) {
            let [common, f, g] = [(); 3].map(|()| {
                let length = random.usize(..150);
                (0..length).map(|_| random.u32(..field.0)).chain([1]).collect::<Residues>()
            });
            let mut pair = field.apply(&[[f, g], [vec![], vec![]]], &[common.clone(), vec![]]);
            let [f, g] = pair.clone();
            let expected = field.gcd_by_steps(f, g, &Unwatched).unwrap();
            assert!(expected.len() >= common.len());
            assert_eq!(field.gcd_with([9, 4], pair.clone(), &Unwatched).unwrap(), expected);

            field.step(&mut pair, &Unwatched).unwrap();
            let halved = field.apply(&field.halve(pair.clone(), 4, &Unwatched).unwrap(), &pair);
            assert!(halved[1].len() <= pair[0].len() / 2 && pair[0].len() / 2 < halved[0].len());
        }
    }
}

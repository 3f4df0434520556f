//! Products by number-theoretic transforms in floating point, two levels to a pass.

use std::arch::x86_64::*;

use pulp::cast;

use super::field::{Factor, Field, Vector, encode};
use super::{TWO_52, load};
use crate::vector::primes::{Roots, Tables};
use crate::vector::transform::{self, INVERSES, P};

/// A block of this many vectors stays in the first-level cache, and is done level by level.
const CACHED: usize = 256;

static TABLES: Tables = Tables::new(encode);

/// The root of block `index` in every lane.
#[inline(always)]
fn root(roots: &Roots, index: usize) -> Factor {
    Factor(cast([roots.values[index]; 4]), cast([roots.quotients[index]; 4]))
}

/// The roots of block `index` and of its halves.
#[inline(always)]
fn family(roots: &Roots, index: usize) -> [Factor; 3] {
    [root(roots, index), root(roots, 2 * index), root(roots, 2 * index + 1)]
}

/// The families of the four blocks from `index` on, in the lane order 0, 2, 1, 3.
#[inline]
#[target_feature(enable = "avx2")]
fn families(roots: &Roots, index: usize) -> [Factor; 3] {
    let gather = |table: &[u64]| {
        let halves = &table[2 * index..][..8];
        let (left, right) = (load(halves), load(&halves[4..]));
        let own = _mm256_permute4x64_pd::<0b11_01_10_00>(load(&table[index..][..4]));
        [own, _mm256_unpacklo_pd(left, right), _mm256_unpackhi_pd(left, right)]
    };
    let (values, ratios) = (gather(&roots.values), gather(&roots.quotients));
    [Factor(values[0], ratios[0]), Factor(values[1], ratios[1]), Factor(values[2], ratios[2])]
}

#[inline]
#[target_feature(enable = "avx2")]
fn transpose([a, b, c, d]: [Vector; 4]) -> [Vector; 4] {
    let (even, odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
    let (next_even, next_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
    [
        _mm256_permute2f128_pd::<0x20>(even, next_even),
        _mm256_permute2f128_pd::<0x20>(odd, next_odd),
        _mm256_permute2f128_pd::<0x31>(even, next_even),
        _mm256_permute2f128_pd::<0x31>(odd, next_odd),
    ]
}

/// Applies `step` to the vectors at each place of the four quarters of `block`.
#[inline(always)]
fn across_quarters(block: &mut [Vector], step: impl Fn([Vector; 4]) -> [Vector; 4]) {
    let quarter = block.len() / 4;
    let (left, right) = block.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (left.split_at_mut(quarter), right.split_at_mut(quarter));
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        [*a, *b, *c, *d] = step([*a, *b, *c, *d]);
    }
}

impl Field {
    /// `(u + wv, u - wv)`, which are at most 5p/8 larger than `u`.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn split(self, u: Vector, v: Vector, w: Factor) -> (Vector, Vector) {
        let v = self.times(v, w);
        (_mm256_add_pd(u, v), _mm256_sub_pd(u, v))
    }

    /// Two levels, which keep residues under 2p: each result is a sum of three reduced ones.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn split_twice(self, [a, b, c, d]: [Vector; 4], w: [Factor; 3]) -> [Vector; 4] {
        let ((a, c), (b, d)) = (self.split(self.reduce(a), c, w[0]), self.split(b, d, w[0]));
        let ((a, b), (c, d)) = (self.split(a, b, w[1]), self.split(c, d, w[2]));
        [a, b, c, d]
    }

    /// The transpose of `split`: `(u + v, w(u - v))`.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn join(self, u: Vector, v: Vector, w: Factor) -> (Vector, Vector) {
        (_mm256_add_pd(u, v), self.times(_mm256_sub_pd(u, v), w))
    }

    /// The transpose of `split_twice`, which keeps residues at most p: sums of four are reduced.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn join_twice(self, [a, b, c, d]: [Vector; 4], w: [Factor; 3]) -> [Vector; 4] {
        let ((a, b), (c, d)) = (self.join(a, b, w[1]), self.join(c, d, w[2]));
        let ((a, c), (b, d)) = (self.join(a, c, w[0]), self.join(b, d, w[0]));
        [self.reduce(a), self.reduce(b), c, d]
    }

    /// The transform of block `index`, in an order that only `backward` knows.
    #[target_feature(enable = "avx2,fma")]
    fn forward(self, data: &mut [Vector], roots: &Roots, index: usize) {
        let n = data.len();
        if n.ilog2() % 2 == 1 {
            let ((left, right), w) = (data.split_at_mut(n / 2), root(roots, index));
            for (u, v) in left.iter_mut().zip(right.iter_mut()) {
                (*u, *v) = self.split(self.reduce(*u), *v, w);
            }
            self.forward(left, roots, 2 * index);
            return self.forward(right, roots, 2 * index + 1);
        }
        let mut blocks = 1;
        while blocks < n {
            for (i, block) in data.chunks_exact_mut(n / blocks).enumerate() {
                let w = family(roots, blocks * index + i);
                across_quarters(block, |x| self.split_twice(x, w));
            }
            if n > CACHED {
                let quarters = data.chunks_exact_mut(n / 4).zip(4 * index..);
                return quarters.for_each(|(quarter, i)| self.forward(quarter, roots, i));
            }
            blocks *= 4;
        }
        // Now each vector is a block. Transposing brings its points into one lane.
        for (i, x) in data.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let w = families(roots, n * index + 4 * i);
            *x = self.split_twice(transpose([x[0], x[2], x[1], x[3]]), w);
        }
    }

    /// The transpose of `forward`. After it, point `k` of n is n times the original point `-k`.
    #[target_feature(enable = "avx2,fma")]
    fn backward(self, data: &mut [Vector], roots: &Roots, index: usize) {
        let n = data.len();
        if n.ilog2() % 2 == 1 {
            let ((left, right), w) = (data.split_at_mut(n / 2), root(roots, index));
            self.backward(left, roots, 2 * index);
            self.backward(right, roots, 2 * index + 1);
            for (u, v) in left.iter_mut().zip(right) {
                let (sum, difference) = self.join(*u, *v, w);
                (*u, *v) = (self.reduce(sum), difference);
            }
            return;
        }
        let mut blocks = if n > CACHED {
            let quarters = data.chunks_exact_mut(n / 4).zip(4 * index..);
            quarters.for_each(|(quarter, i)| self.backward(quarter, roots, i));
            1
        } else {
            for (i, x) in data.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                let w = families(roots, n * index + 4 * i);
                [x[0], x[2], x[1], x[3]] = transpose(self.join_twice(*x, w));
            }
            n / 4
        };
        while blocks > 0 {
            for (i, block) in data.chunks_exact_mut(n / blocks).enumerate() {
                let w = family(roots, blocks * index + i);
                across_quarters(block, |x| self.join_twice(x, w));
            }
            blocks /= 4;
        }
    }

    /// Fills `data` with the transform of `words`.
    #[target_feature(enable = "avx2,fma")]
    fn transform(self, words: &[u64], length: usize, roots: &Roots, data: &mut Vec<Vector>) {
        let (groups, tail) = words.as_chunks::<4>();
        let mut last = [0; 4];
        last[..tail.len()].copy_from_slice(tail);
        data.clear();
        data.extend(groups.iter().map(|group| self.residues(group)));
        data.push(self.residues(&last));
        data.resize(length / 4, _mm256_setzero_pd());
        self.forward(data, roots, 0);
    }
}

/// Adds `a · b` to `sum`.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], buffers: &mut [Vec<Vector>; 4]) {
    let (count, fields) = (a.len() + b.len(), P.map(|prime| Field::new(prime)));
    let length = transform::length(count);
    let [residues @ .., other] = buffers;
    for ((data, roots), field) in residues.iter_mut().zip(TABLES.get(length).iter()).zip(fields) {
        field.transform(a, length, roots, data);
        if std::ptr::eq(a, b) {
            data.iter_mut().for_each(|u| *u = field.pointwise(*u, *u));
        } else {
            field.transform(b, length, roots, other);
            data.iter_mut().zip(other.iter()).for_each(|(u, v)| *u = field.pointwise(*u, *v));
        }
        field.backward(data, roots, 0);
    }

    // p is 1 modulo the length, so this undoes the transforms' factor.
    let scales = [0, 1, 2].map(|i| fields[i].factor(P[i] - (P[i] - 1) / length as u64));
    let steps = [(1, 0), (2, 1), (2, 2)].map(|(i, step)| fields[i].factor(INVERSES[step]));
    let ([f0, f1, f2], vectors) = (fields, length / 4);
    transform::add_points::<4>(sum, count, |group| {
        let residue = |i: usize| {
            let head = residues[i][(vectors - group) & (vectors - 1)];
            let points = _mm256_blend_pd::<1>(residues[i][vectors - 1 - group], head);
            fields[i].times(_mm256_permute4x64_pd::<0b01_10_11_00>(points), scales[i])
        };
        // The primes are within a factor of 2 of each other, so no difference reaches 3 times any.
        let first = f0.least(residue(0));
        let second = f1.least(f1.times(_mm256_sub_pd(residue(1), first), steps[0]));
        let partial = f2.times(_mm256_sub_pd(residue(2), first), steps[1]);
        let third = f2.least(f2.times(_mm256_sub_pd(partial, second), steps[2]));
        let offset = _mm256_set1_pd(TWO_52);
        let integers = |digit| cast(_mm256_xor_pd(_mm256_add_pd(digit, offset), offset));
        [integers(first), integers(second), integers(third)]
    });
}

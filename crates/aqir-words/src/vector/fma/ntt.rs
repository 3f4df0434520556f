//! Products by number-theoretic transforms in floating point, two levels to a pass.

use std::arch::x86_64::*;

use pulp::cast;

use super::field::{Factor, Field, Vector, encode};
use super::{TWO_52, load};
use crate::vector::primes::{Roots, Tables};
use crate::vector::transform::{self, Buffers, INVERSES, P};

/// A block of this many vectors, 8 KB, stays in the first-level cache and is done level by level.
/// An estimate.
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

/// The entries of the four blocks from `index` on and of their halves, in the lane order 0, 2, 1, 3.
#[inline]
#[target_feature(enable = "avx2")]
fn gather(table: &[u64], index: usize) -> [Vector; 3] {
    let halves = &table[2 * index..][..8];
    let (left, right) = (load(halves), load(&halves[4..]));
    let own = _mm256_permute4x64_pd::<0b11_01_10_00>(load(&table[index..][..4]));
    [own, _mm256_unpacklo_pd(left, right), _mm256_unpackhi_pd(left, right)]
}

#[inline(always)]
fn families(values: [Vector; 3], ratios: [Vector; 3]) -> [Factor; 3] {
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
        debug_assert!([a, b, c, d].iter().all(|&x| self.is_within(x, 2)));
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
        debug_assert!([a, b, c, d].iter().all(|&x| self.is_within(x, 1)));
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
            let first = n * index + 4 * i;
            let w = families(gather(&roots.values, first), gather(&roots.quotients, first));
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
                let first = n * index + 4 * i;
                let w = families(gather(&roots.values, first), gather(&roots.quotients, first));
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
        data.extend((!tail.is_empty()).then(|| self.residues(&last)));
        let half = length / 8;
        if data.len() > half || half.ilog2() % 2 == 1 {
            data.resize(2 * half, _mm256_setzero_pd());
            return self.forward(data, roots, 0);
        }
        // The first level would be a pass of its own, and with an upper half of zeros it is a copy.
        data.resize(half, _mm256_setzero_pd());
        data.extend_from_within(..);
        for (index, block) in data.chunks_exact_mut(half).enumerate() {
            self.forward(block, roots, index);
        }
    }
}

/// Leaves the points of the convolution in `buffers.product`, as `backward` does.
#[target_feature(enable = "avx2,fma")]
fn convolve(a: &[u64], b: &[u64], length: usize, buffers: &mut Buffers<Vector>) {
    let tables = TABLES.get(length);
    buffers.convolve(
        [a, b],
        length,
        |i, words, points| Field::new(P[i]).transform(words, length, &tables[i], points),
        |i, [u, v], points| {
            let field = Field::new(P[i]);
            points.resize(u.len(), u[0]);
            for (point, (u, v)) in points.iter_mut().zip(u.iter().zip(v)) {
                *point = field.pointwise(*u, *v);
            }
            field.backward(points, &tables[i], 0);
        },
    );
}

/// Adds `a · b` to `sum`.
#[target_feature(enable = "avx2,fma")]
pub(crate) fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], buffers: &mut Buffers<Vector>) {
    let (count, fields) = (a.len() + b.len(), P.map(|prime| Field::new(prime)));
    let length = transform::length(count);
    convolve(a, b, length, buffers);
    // p is 1 modulo the length, so this undoes the transforms' factor.
    let scales = [0, 1, 2].map(|i| fields[i].factor(P[i] - (P[i] - 1) / length as u64));
    let steps = [(1, 0), (2, 1), (2, 2)].map(|(i, step)| fields[i].factor(INVERSES[step]));
    let ([f0, f1, f2], [r0, r1, r2]) = (fields, &mut buffers.product);
    // Garner's method, in passes that are short enough for the processor to overlap their rounds.
    // The primes are within a factor of 2 of each other, so no difference reaches 3 times any.
    for ((first, second), third) in r0.iter_mut().zip(r1.iter_mut()).zip(r2.iter_mut()) {
        debug_assert!(f0.is_within(*first, 1));
        *first = f0.least(f0.times(*first, scales[0]));
        *second = _mm256_sub_pd(f1.times(*second, scales[1]), *first);
        *third = _mm256_sub_pd(f2.times(*third, scales[2]), *first);
    }
    for (second, third) in r1.iter_mut().zip(r2.iter_mut()) {
        *second = f1.least(f1.times(*second, steps[0]));
        *third = _mm256_sub_pd(f2.times(*third, steps[1]), *second);
    }
    r2.iter_mut().for_each(|third| *third = f2.least(f2.times(*third, steps[2])));
    let (vectors, offset) = (length / 4, _mm256_set1_pd(TWO_52));
    transform::add_points::<4>(sum, count, |group| {
        let integers = |digits: &[Vector]| {
            let head = digits[(vectors - group) & (vectors - 1)];
            let points = _mm256_blend_pd::<1>(digits[vectors - 1 - group], head);
            let points = _mm256_permute4x64_pd::<0b01_10_11_00>(points);
            cast(_mm256_xor_pd(_mm256_add_pd(points, offset), offset))
        };
        [integers(r0), integers(r1), integers(r2)]
    });
}

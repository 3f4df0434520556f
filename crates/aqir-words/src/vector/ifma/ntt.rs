//! Products by number-theoretic transforms on 52-bit integers.
//!
//! Residues are reduced lazily (Harvey, "Faster arithmetic for number-theoretic transforms"): they
//! stay below 4p, which is below 2^52, the width of an IFMA operand.

use std::arch::x86_64::*;

use super::{load, store};
use crate::vector::primes::{Roots, Tables};
use crate::vector::transform::{self, Buffers, INVERSES, P};

type Vector = __m512i;

static TABLES: Tables = Tables::new(|w, p| [w, quotient(w, p)]);

/// `⌊w · 2^52 / p⌋`, with which Shoup's method multiplies by `w` without dividing.
fn quotient(w: u64, p: u64) -> u64 {
    ((u128::from(w) << 52) / u128::from(p)) as u64
}

/// A factor below p with its Shoup quotient, in each lane.
#[derive(Clone, Copy)]
struct Factor(Vector, Vector);

/// Arithmetic modulo one prime.
#[derive(Clone, Copy)]
struct Field {
    prime: u64,
    p: Vector,
    twice: Vector,
}

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(value: u64) -> Vector {
    _mm512_set1_epi64(value as i64)
}

/// Takes `x` from below `2·bound` to below `bound`.
#[inline]
#[target_feature(enable = "avx512f")]
fn fold(x: Vector, bound: Vector) -> Vector {
    _mm512_min_epu64(x, _mm512_sub_epi64(x, bound))
}

#[inline]
#[target_feature(enable = "avx512f")]
fn permute(u: Vector, v: Vector, indices: [Vector; 2]) -> (Vector, Vector) {
    (_mm512_permutex2var_epi64(u, indices[0], v), _mm512_permutex2var_epi64(u, indices[1], v))
}

/// The root of block `index` in every lane.
#[inline]
#[target_feature(enable = "avx512f")]
fn root(roots: &Roots, index: usize) -> Factor {
    Factor(splat(roots.values[index]), splat(roots.quotients[index]))
}

/// The roots of the `count` descendants of block `index`, repeated to fill the lanes.
#[inline]
#[target_feature(enable = "avx512f")]
fn descendants(roots: &Roots, index: usize, count: usize) -> Factor {
    let lanes =
        _mm512_and_si512(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), splat(count as u64 - 1));
    let gather = |table: &[u64]| _mm512_permutexvar_epi64(lanes, load(&table[index * count..]));
    Factor(gather(&roots.values), gather(&roots.quotients))
}

impl Field {
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn new(prime: u64) -> Self {
        Self { prime, p: splat(prime), twice: splat(2 * prime) }
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn factor(self, w: u64) -> Factor {
        Factor(splat(w), splat(quotient(w, self.prime)))
    }

    /// `x · w`, from below 2^52 to below 2p.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn times(self, x: Vector, w: Factor) -> Vector {
        let zero = _mm512_setzero_si512();
        let q = _mm512_madd52hi_epu64(zero, x, w.1);
        let low = _mm512_madd52lo_epu64(zero, x, w.0);
        let rest = _mm512_madd52lo_epu64(low, q, splat((1 << 52) - self.prime));
        _mm512_and_si512(rest, splat((1 << 52) - 1))
    }

    /// `u - v`, from below 2p to below 4p.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn minus(self, u: Vector, v: Vector) -> Vector {
        _mm512_sub_epi64(_mm512_add_epi64(u, self.twice), v)
    }

    /// `(u + wv, u - wv)`, all below 4p.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn split(self, u: Vector, v: Vector, w: Factor) -> (Vector, Vector) {
        let (u, v) = (fold(u, self.twice), self.times(v, w));
        (_mm512_add_epi64(u, v), self.minus(u, v))
    }

    /// The transpose of `split`: `(u + v, w(u - v))`, all below 2p.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn join(self, u: Vector, v: Vector, w: Factor) -> (Vector, Vector) {
        (fold(_mm512_add_epi64(u, v), self.twice), self.times(self.minus(u, v), w))
    }

    /// The transform of block `index`, in an order that only `backward` knows.
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn forward(self, data: &mut [Vector], roots: &Roots, index: usize) {
        if let Ok(leaf) = <&mut [Vector; 8]>::try_from(&mut *data) {
            return self.forward_leaf(leaf, roots, index);
        }
        let (left, right) = data.split_at_mut(data.len() / 2);
        let w = root(roots, index);
        for (u, v) in left.iter_mut().zip(right.iter_mut()) {
            (*u, *v) = self.split(*u, *v, w);
        }
        self.forward(left, roots, 2 * index);
        self.forward(right, roots, 2 * index + 1);
    }

    /// Six levels in registers. For the last three, interleaving two vectors brings the partners
    /// of each butterfly into the same lane.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn forward_leaf(self, data: &mut [Vector; 8], roots: &Roots, index: usize) {
        let mut x = *data;
        for blocks in [1, 2, 4] {
            let half = 4 / blocks;
            for pair in 0..4 {
                let (block, i) = (pair / half, pair + pair / half * half);
                (x[i], x[i + half]) =
                    self.split(x[i], x[i + half], root(roots, index * blocks + block));
            }
        }
        let zip = [
            _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11),
            _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15),
        ];
        for count in [2, 4, 8] {
            for pair in 0..4 {
                let (u, v) = permute(x[2 * pair], x[2 * pair + 1], zip);
                (x[2 * pair], x[2 * pair + 1]) =
                    self.split(u, v, descendants(roots, 4 * index + pair, count));
            }
        }
        *data = x;
    }

    /// The transpose of `forward`. After it, point `k` of n is n times the original point `-k`.
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn backward(self, data: &mut [Vector], roots: &Roots, index: usize) {
        if let Ok(leaf) = <&mut [Vector; 8]>::try_from(&mut *data) {
            return self.backward_leaf(leaf, roots, index);
        }
        let (left, right) = data.split_at_mut(data.len() / 2);
        self.backward(left, roots, 2 * index);
        self.backward(right, roots, 2 * index + 1);
        let w = root(roots, index);
        for (u, v) in left.iter_mut().zip(right.iter_mut()) {
            (*u, *v) = self.join(*u, *v, w);
        }
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn backward_leaf(self, data: &mut [Vector; 8], roots: &Roots, index: usize) {
        let mut x = *data;
        let unzip = [
            _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14),
            _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15),
        ];
        for count in [8, 4, 2] {
            for pair in 0..4 {
                let (u, v) = self.join(
                    x[2 * pair],
                    x[2 * pair + 1],
                    descendants(roots, 4 * index + pair, count),
                );
                (x[2 * pair], x[2 * pair + 1]) = permute(u, v, unzip);
            }
        }
        for blocks in [4, 2, 1] {
            let half = 4 / blocks;
            for pair in 0..4 {
                let (block, i) = (pair / half, pair + pair / half * half);
                (x[i], x[i + half]) =
                    self.join(x[i], x[i + half], root(roots, index * blocks + block));
            }
        }
        *data = x;
    }

    /// Fills `data` with the transform of `words`.
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn transform(self, words: &[u64], length: usize, roots: &Roots, data: &mut Vec<Vector>) {
        // 2^50 - p is below 2^28, so a word is congruent to a number below 2^50 + 2^42 < 2p.
        let reduce = |words: &[u64]| {
            let x = load(words);
            let low = _mm512_and_si512(x, splat((1 << 50) - 1));
            _mm512_madd52lo_epu64(low, _mm512_srli_epi64::<50>(x), splat((1 << 50) - self.prime))
        };
        let (groups, tail) = words.as_chunks::<8>();
        let mut last = [0; 8];
        last[..tail.len()].copy_from_slice(tail);
        let (vectors, zero) = (length / 8, _mm512_setzero_si512());
        data.resize(vectors, zero);
        let used = words.len().div_ceil(8);
        for (place, group) in data[..used].iter_mut().zip(groups.iter().chain([&last])) {
            *place = reduce(group);
        }
        // While the upper half is zero, a level only copies the lower one.
        let block = used.next_power_of_two().max(8);
        data[used..block].fill(zero);
        for index in (0..vectors / block).rev() {
            if index > 0 {
                data.copy_within(..block, index * block);
            }
            self.forward(&mut data[index * block..][..block], roots, index);
        }
    }

    /// Montgomery's product `u·v / 2^52`, from below 4p to below 2p.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn pointwise(self, u: Vector, v: Vector) -> Vector {
        // p = 1 + e with e³ = 0 modulo 2^52, so 1/p = 1 - e + e².
        let e = self.prime - 1;
        let inverse = splat(e.wrapping_mul(e).wrapping_sub(e).wrapping_add(1));
        let (u, v, zero) = (fold(u, self.twice), fold(v, self.twice), _mm512_setzero_si512());
        let m = _mm512_madd52lo_epu64(zero, _mm512_madd52lo_epu64(zero, u, v), inverse);
        _mm512_sub_epi64(
            _mm512_madd52hi_epu64(self.p, u, v),
            _mm512_madd52hi_epu64(zero, m, self.p),
        )
    }
}

/// Adds `a · b` to `sum`.
#[target_feature(enable = "avx512f,avx512ifma")]
pub(crate) fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], buffers: &mut Buffers<Vector>) {
    convolve(a, b, transform::length(a.len() + b.len()), buffers);
    add_convolution(sum, a.len() + b.len(), &buffers.product);
}

#[target_feature(enable = "avx512f,avx512ifma")]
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

/// Recovers each point from its residues by Garner's method, and adds `count` of them to `sum`.
#[target_feature(enable = "avx512f,avx512ifma")]
fn add_convolution(sum: &mut [u64], count: usize, residues: &[Vec<Vector>; 3]) {
    let vectors = residues[0].len();
    let fields = [Field::new(P[0]), Field::new(P[1]), Field::new(P[2])];
    // Undoes Montgomery's 2^-52 and the transforms' factor n at once.
    let scales = fields.map(|field| field.factor((1 << 49) / vectors as u64));
    let steps = [
        fields[1].factor(INVERSES[0]),
        fields[2].factor(INVERSES[1]),
        fields[2].factor(INVERSES[2]),
    ];
    let reversal = _mm512_setr_epi64(0, 15, 14, 13, 12, 11, 10, 9);
    transform::add_points::<8>(sum, count, |group| {
        let residue = |i: usize| {
            let (head, rest) =
                (residues[i][(vectors - group) & (vectors - 1)], residues[i][vectors - 1 - group]);
            fields[i].times(_mm512_permutex2var_epi64(head, reversal, rest), scales[i])
        };
        // The primes are within a factor of 2 of each other, so each digit is below twice any.
        let first = fold(residue(0), fields[0].p);
        let second =
            fold(fields[1].times(fields[1].minus(residue(1), first), steps[0]), fields[1].p);
        let partial = fields[2].times(fields[2].minus(residue(2), first), steps[1]);
        let third = fold(fields[2].times(fields[2].minus(partial, second), steps[2]), fields[2].p);
        let mut digits = [[0; 8]; 3];
        for (place, digit) in digits.iter_mut().zip([first, second, third]) {
            store(place, digit);
        }
        digits
    });
}

//! Arithmetic modulo a prime p just under 2^50, on signed residues that are only partly reduced.

use std::arch::x86_64::*;

use pulp::cast;

use super::{PIVOT, TWO_52, load, to_floats};

pub(super) type Vector = __m256d;

/// A residue `w` and about `w/p`, in each lane.
#[derive(Clone, Copy)]
pub(super) struct Factor(pub(super) Vector, pub(super) Vector);

/// The bits of a [`Factor`]: the residue is under p/2 in size, so its ratio is off by at most 2^-55.
pub(super) fn encode(w: u64, p: u64) -> [u64; 2] {
    let w = if w > p / 2 { -((p - w) as f64) } else { w as f64 };
    [w.to_bits(), (w / p as f64).to_bits()]
}

#[derive(Clone, Copy)]
pub(super) struct Field {
    prime: u64,
    p: Vector,
    inverse: Vector,
}

impl Field {
    #[inline]
    #[target_feature(enable = "avx2")]
    pub(super) fn new(prime: u64) -> Self {
        Self { prime, p: _mm256_set1_pd(prime as f64), inverse: _mm256_set1_pd(1.0 / prime as f64) }
    }

    #[inline]
    pub(super) fn factor(self, w: u64) -> Factor {
        let [value, ratio] = encode(w, self.prime);
        Factor(cast([value; 4]), cast([ratio; 4]))
    }

    /// Whether each lane is at most `multiple · p` in size.
    pub(super) fn is_within(self, x: Vector, multiple: u64) -> bool {
        cast::<_, [f64; 4]>(x).iter().all(|lane| lane.abs() <= (multiple * self.prime) as f64)
    }

    /// The residues of four words. 2^50 - p is below 2^28, so they are below 2^50 + 2^42 < 2p.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn residues(self, words: &[u64; 4]) -> Vector {
        let words: __m256i = cast(load(words));
        let low = to_floats(cast(_mm256_and_si256(words, _mm256_set1_epi64x((1 << 50) - 1))));
        let high = to_floats(cast(_mm256_srli_epi64::<50>(words)));
        _mm256_fmadd_pd(high, _mm256_sub_pd(_mm256_set1_pd(TWO_52 / 4.0), self.p), low)
    }

    /// Takes `x` from at most 4p to at most 5p/8 in size. The quotient is within 1/2 + 2^-50 of
    /// `x/p`, and the remainder is a small integer, so it is exact.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn reduce(self, x: Vector) -> Vector {
        _mm256_fnmadd_pd(nearest(x, self.inverse), self.p, x)
    }

    /// `x·w`, from at most 4p to at most 5p/8 in size, for a factor from [`encode`].
    ///
    /// In general, let `|x·w.1| < 2^51`, and let the ratio be off by δ. Then the quotient q is
    /// within `1/2 + δ|x|` of `x·w/p`, so `x·w - q·p` is at most that many times p. The rounded
    /// product is an integer within 2^49 of the true one. So both parts of the sum are integers
    /// below 2^52, and are computed exactly.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn times(self, x: Vector, w: Factor) -> Vector {
        let rounded = _mm256_mul_pd(x, w.0);
        let lost = _mm256_fmsub_pd(x, w.0, rounded);
        _mm256_add_pd(_mm256_fnmadd_pd(nearest(x, w.1), self.p, rounded), lost)
    }

    /// `u·v`, from at most 2p to at most p in size: the ratio is at most 5/8 and rounded twice, so
    /// δ is below 2^-52.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn pointwise(self, u: Vector, v: Vector) -> Vector {
        let v = self.reduce(v);
        self.times(u, Factor(v, _mm256_mul_pd(v, self.inverse)))
    }

    /// Takes `x` from under p in size to the range `0..p`.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub(super) fn least(self, x: Vector) -> Vector {
        let is_negative = _mm256_cmp_pd::<_CMP_LT_OQ>(x, _mm256_setzero_pd());
        _mm256_add_pd(x, _mm256_and_pd(is_negative, self.p))
    }
}

/// The integer nearest to `x·y`, which is under 2^51 in size.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn nearest(x: Vector, y: Vector) -> Vector {
    let pivot = _mm256_set1_pd(PIVOT);
    _mm256_sub_pd(_mm256_fmadd_pd(x, y, pivot), pivot)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::Unit;
    use crate::vector::transform::P;

    #[target_feature(enable = "avx2,fma")]
    fn check_ranges(prime: u64) {
        let (field, p) = (Field::new(prime), i128::from(prime));
        let mut random = fastrand::Rng::with_seed(prime);
        // Half of the draws are near an end of the range.
        let mut draw = |most: i128| {
            let reach = if random.bool() { most } else { 1000 };
            (most - random.i128(0..reach)) * if random.bool() { 1 } else { -1 }
        };
        let splat = |x: i128| _mm256_set1_pd(x as f64);
        let check = |found: Vector, exact: i128, eighths: i128| {
            let found = cast::<_, [f64; 4]>(found)[0];
            assert!(found.fract() == 0.0 && (found as i128 - exact) % p == 0);
            assert!(8 * (found as i128).abs() <= eighths * p);
        };
        for _ in 0..20_000 {
            let (x, w, u, v) = (draw(4 * p), draw(p / 2), draw(2 * p), draw(2 * p));
            check(field.reduce(splat(x)), x, 5);
            check(field.times(splat(x), field.factor(w.rem_euclid(p) as u64)), x * w, 5);
            check(field.pointwise(splat(u), splat(v)), u * v, 8);
            check(field.pointwise(splat(u), splat(w)), u * w, 8);
            let word = draw(u64::MAX.into()).abs();
            check(field.residues(&[word as u64; 4]), word, 16);
        }
    }

    #[test]
    fn residues_are_exact_and_in_their_ranges() {
        for prime in P.into_iter().filter(|_| Unit::fma().is_some()) {
            // SAFETY: the filter detected the instructions.
            unsafe { check_ranges(prime) };
        }
    }
}

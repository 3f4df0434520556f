//! Products on the vector units of x86-64.

mod columns;
mod fma;
mod ifma;
mod plan;
mod primes;
mod radix;
mod transform;

use std::arch::x86_64::__m512i;
use std::cell::RefCell;

pub use columns::VectorSum;
use plan::{Cutoffs, FMA_CUTOFFS, IFMA_CUTOFFS, Method};

use crate::add_shifted;

#[derive(Clone, Copy, Debug)]
enum Instructions {
    /// AVX-512 F and IFMA.
    Ifma,
    /// AVX2 and FMA.
    Fma,
}

/// Instructions that this processor was seen to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit(Instructions);

/// Buffers that are kept between products.
#[derive(Default)]
struct Scratch {
    words: Vec<u64>,
    digits: [Vec<u64>; 2],
    residues: [Vec<__m512i>; 4],
    float_residues: fma::ntt::Buffers,
}

/// Buffers for products above this many words are freed after use.
const KEPT_WORDS: usize = 1 << 17;

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl Unit {
    pub(crate) fn ifma() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
            .then_some(Self(Instructions::Ifma))
    }

    pub(crate) fn fma() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"))
            .then_some(Self(Instructions::Fma))
    }

    #[inline]
    fn cutoffs(self) -> Cutoffs {
        match self.0 {
            Instructions::Ifma => IFMA_CUTOFFS,
            Instructions::Fma => FMA_CUTOFFS,
        }
    }

    /// This processor's unit, if its [`product`](Self::product) beats the scalar code on `a · b`.
    #[inline]
    pub(crate) fn for_product(a: &[u64], b: &[u64]) -> Option<Self> {
        crate::cpu::unit().filter(|unit| unit.cutoffs().repays(a.len(), b.len()))
    }

    /// Calls `take` with the words of `a · b` from some index `first ≤ skip` on, and that index.
    ///
    /// They are exact if `skip` is 0, and otherwise fall short by less than `B^skip`.
    pub(crate) fn product<T>(
        self,
        a: &[u64],
        b: &[u64],
        skip: usize,
        take: impl FnOnce(&[u64], usize) -> T,
    ) -> T {
        SCRATCH.with_borrow_mut(|scratch| {
            let first = self.multiply(a, b, skip, scratch);
            let result = take(&scratch.words, first);
            if a.len() + b.len() > KEPT_WORDS {
                *scratch = Scratch::default();
            }
            result
        })
    }

    /// Writes `a · b` to `scratch.words` from the word whose index is returned, which is 0 or below
    /// `skip`.
    ///
    /// In units of `B^(skip - 1)`, the schoolbook kernel falls short by under 2^63. Each peeling adds
    /// under 1 for the words unseen, and under 1 for cutting the upper part. That is far below `B`.
    fn multiply(self, a: &[u64], b: &[u64], skip: usize, scratch: &mut Scratch) -> usize {
        let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        match self.cutoffs().plan(a.len(), b.len(), skip, std::ptr::eq(a, b)).1 {
            Method::Schoolbook => self.by_schoolbook(a, b, radix::first_group(skip), scratch),
            Method::Transform => {
                self.by_transform(a, b, transform::MAX_LENGTH, scratch);
                0
            }
            Method::Peel(peeled) => {
                let ((low, high), unseen) =
                    (a.split_at(peeled), plan::unseen(b.len(), peeled, skip));
                let first = unseen + self.multiply(low, &b[unseen..], skip - unseen, scratch);
                let mut words = std::mem::take(&mut scratch.words);
                words.resize((a.len() + b.len()).saturating_sub(first), 0);
                self.by_transform(high, b, transform::MAX_LENGTH, scratch);
                add_shifted(&mut words, &scratch.words, peeled as isize - first as isize, false);
                scratch.words = words;
                first
            }
        }
    }

    /// Writes `a · b` to `scratch.words` from the group `first` on, and returns that word's index.
    fn by_schoolbook(self, a: &[u64], b: &[u64], first: usize, scratch: &mut Scratch) -> usize {
        assert!(a.len().min(b.len()) <= radix::MAX_WORDS, "the columns could overflow");
        let groups = first..(a.len() + b.len()).div_ceil(radix::WORDS);
        scratch.words.clear();
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            match self.0 {
                Instructions::Ifma => ifma::schoolbook::multiply(a, b, groups, scratch),
                Instructions::Fma => fma::schoolbook::multiply(a, b, groups, scratch),
            }
        }
        first * radix::WORDS
    }

    /// Writes `a · b` to `scratch.words`, with transforms of at most `max_length` points.
    fn by_transform(self, a: &[u64], b: &[u64], max_length: usize, scratch: &mut Scratch) {
        let Scratch { words, residues, float_residues, .. } = scratch;
        // SAFETY: `self` proves that the processor has the instructions.
        transform::in_pieces(a, b, max_length, words, |sum, a, b| unsafe {
            match self.0 {
                Instructions::Ifma => ifma::ntt::add_product(sum, a, b, residues),
                Instructions::Fma => fma::ntt::add_product(sum, a, b, float_residues),
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;

    use super::*;

    fn units() -> impl Iterator<Item = Unit> {
        Unit::ifma().into_iter().chain(Unit::fma())
    }

    #[test]
    fn factors_beyond_the_longest_transform_are_split() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = |n| (0..n).map(|_| random.u64(..)).collect::<Vec<_>>();
        for (a, b) in [(draw(300), draw(290)), (draw(1000), draw(7)), (draw(65), draw(64))] {
            for unit in units() {
                let mut scratch = Scratch::default();
                unit.by_transform(&a, &b, 128, &mut scratch);
                assert_eq!(
                    UBig::from_words(&scratch.words),
                    UBig::from_words(&a) * UBig::from_words(&b)
                );
            }
        }
    }

    #[test]
    fn peeled_products_fall_short_by_less_than_what_is_skipped() {
        let mut random = fastrand::Rng::with_seed(2);
        for unit in units() {
            let mut peeled = 0;
            for round in 0..300 {
                let (m, n) = (random.usize(200..3000), random.usize(200..1500));
                let skip = [0, random.usize(..m + n + 30)][round % 2];
                let mut word = |_| if round % 3 == 0 { !0 } else { random.u64(..) };
                let [a, b] = [m, n].map(|length| (0..length).map(&mut word).collect::<Vec<_>>());
                let value = |words: &[u64], first: usize| UBig::from_words(words) << (64 * first);
                let short = value(&a, 0) * value(&b, 0) - unit.product(&a, &b, skip, value);
                assert!(short < value(&[1], skip), "{m} by {n} words, skipping {skip}");
                peeled += usize::from(matches!(
                    unit.cutoffs().plan(m, n, skip, false).1,
                    Method::Peel(_)
                ));
            }
            assert!(peeled > 50);
        }
    }

    #[test]
    fn the_longest_schoolbook_product_overflows_no_column() {
        for (unit, digit) in units().flat_map(|unit| radix::WORST_DIGITS.map(|digit| (unit, digit)))
        {
            let (mut scratch, mut a) = (Scratch::default(), Vec::new());
            crate::regroup(&vec![digit; radix::MAX_WORDS * 64 / 52], 52, 64, &mut a);
            unit.by_schoolbook(&a, &a, 0, &mut scratch);
            assert!(UBig::from_words(&scratch.words) == UBig::from_words(&a).sqr());
        }
    }

    /// The square of `B^n - 1` has the largest points. It is `B^2n - 2·B^n + 1`.
    #[test]
    fn the_longest_transform_determines_its_points() {
        let n = transform::MAX_LENGTH / 2;
        let (ones, square) =
            (vec![!0; n], [&[1][..], &vec![0; n - 1], &[!1], &vec![!0; n - 1]].concat());
        for unit in units() {
            let mut scratch = Scratch::default();
            unit.by_transform(&ones, &ones, transform::MAX_LENGTH, &mut scratch);
            assert!(scratch.words == square);
        }
    }
}

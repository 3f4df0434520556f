//! Products on the vector units of x86-64. `B` stands for 2^64.
//!
//! The FMA kernels are exact only when floats round to nearest, so each call to them goes through
//! [`with_default_floats`].

mod bundles;
mod columns;
mod fma;
mod ifma;
mod plan;
mod primes;
mod radix;
mod transform;

use std::arch::x86_64::{__m256d, __m512i};
use std::cell::RefCell;
use std::sync::LazyLock;

pub use columns::VectorSum;
use plan::{Cutoffs, FMA_CUTOFFS, IFMA_CUTOFFS, Method};

use crate::bundle::columns::Job;
use crate::cpu::{NO_AVX512, PORTABLE, is_set};
use crate::float_mode::with_default_floats;
use crate::slices::add_shifted;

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
    residues: transform::Buffers<__m512i>,
    float_residues: transform::Buffers<__m256d>,
}

/// Buffers for products above this many words are freed after use.
const KEPT_WORDS: usize = 1 << 17;

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl Unit {
    /// The fastest unit that this processor has. `AQIR_NO_IFMA=1` passes over IFMA, so that the FMA
    /// kernels can be tested on a processor that has both.
    #[inline]
    pub(crate) fn best() -> Option<Self> {
        static BEST: LazyLock<Option<Unit>> = LazyLock::new(|| {
            let ifma = Unit::ifma().filter(|_| !is_set(NO_AVX512));
            ifma.or_else(Unit::fma).filter(|_| !is_set(PORTABLE))
        });
        *BEST
    }

    fn ifma() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
            .then_some(Self(Instructions::Ifma))
    }

    fn fma() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"))
            .then_some(Self(Instructions::Fma))
    }

    #[inline]
    pub(crate) fn multiplies_floats(self) -> bool {
        matches!(self.0, Instructions::Fma)
    }

    #[inline]
    pub(crate) fn add_bundles(self, job: Job<'_, '_>) -> (u8, usize) {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            match self.0 {
                Instructions::Ifma => bundles::on_ifma(job),
                Instructions::Fma => with_default_floats(|| bundles::on_fma(job)),
            }
        }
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
        Self::best().filter(|unit| unit.cutoffs().repays(a.len(), b.len()))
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
    /// In units of `B^(skip - 1)`, the schoolbook kernel falls short by less than 2^63. Each use of
    /// [`Method::Peel`] loses less than 1 more by leaving out low words of `b`, and less than 1 by
    /// truncating the product of the upper part. The total is below `B`.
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
        let Scratch { words, digits, .. } = scratch;
        words.clear();
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            match self.0 {
                Instructions::Ifma => ifma::schoolbook::multiply(a, b, groups, digits, words),
                Instructions::Fma => {
                    with_default_floats(|| fma::schoolbook::multiply(a, b, groups, digits, words))
                }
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
                Instructions::Fma => {
                    with_default_floats(|| fma::ntt::add_product(sum, a, b, float_residues))
                }
            }
        });
    }
}

#[cfg(test)]
mod tests;

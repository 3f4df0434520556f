//! Products of integer polynomials.

use dashu_base::Sign;
use dashu_int::{IBig, UBig};

use aqir_words::ceil_log2;

use crate::long::width;
use crate::{Stopped, Watch};

/// With at most this many non-zero terms in one factor, packing costs more than it saves. Timed
/// with the `multipoint` command of aqir-bench, 2 to 6 tie and 16 is up to 1.7 times slower.
const SCHOOLBOOK_TERMS: usize = 3;

/// Packing gives every coefficient the room of the widest. Up to this many words, that does no harm.
const HARMLESS_WORDS: usize = 1 << 20;

/// Whether packing into `packed` words would waste the memory, if term by term takes `needed`.
pub(crate) fn is_wasteful(packed: usize, needed: impl FnOnce() -> usize) -> bool {
    packed > HARMLESS_WORDS && packed / 16 > needed()
}

/// The product of two polynomials, in nearly linear time. An empty slice is zero.
pub fn multiply(p: &[IBig], q: &[IBig]) -> Vec<IBig> {
    if p.is_empty() || q.is_empty() {
        return Vec::new();
    }
    let length = p.len() + q.len() - 1;
    let (p_terms, q_terms) = (terms(p).count(), terms(q).count());
    if p_terms.min(q_terms) <= SCHOOLBOOK_TERMS || p_terms * q_terms <= length {
        return term_by_term(p, q);
    }
    // Kronecker substitution: each slot holds a sum of products, and a sign bit.
    let bits = height(p) + height(q) + ceil_log2(p_terms.min(q_terms)) as usize + 2;
    let slot = bits.div_ceil(64);
    if is_wasteful(length * slot, || words(p) * q_terms + words(q) * p_terms) {
        return term_by_term(p, q);
    }
    unpack(&aqir_words::product(&pack(p, slot), &pack(q, slot)), slot, length)
}

fn term_by_term(p: &[IBig], q: &[IBig]) -> Vec<IBig> {
    let mut result = vec![IBig::ZERO; p.len() + q.len() - 1];
    let q: Vec<_> = terms(q).collect();
    for (i, a) in terms(p) {
        for &(j, b) in &q {
            result[i + j] += aqir_words::product(a, b);
        }
    }
    result
}

/// `f` to a positive power.
fn power(f: &[IBig], exponent: usize, watch: &dyn Watch) -> Result<Vec<IBig>, Stopped> {
    (0..exponent.ilog2()).rev().try_fold(f.to_vec(), |partial, bit| {
        watch.check()?;
        let square = multiply(&partial, &partial);
        Ok(if exponent >> bit & 1 == 1 { multiply(&square, f) } else { square })
    })
}

/// The product of the powers, by a balanced tree. No power is zero.
pub fn product_of_powers(
    factors: &[(Vec<IBig>, usize)],
    watch: &dyn Watch,
) -> Result<Vec<IBig>, Stopped> {
    match factors {
        [] => Ok(vec![IBig::ONE]),
        [(f, exponent)] => power(f, *exponent, watch),
        _ => {
            let (low, high) = factors.split_at(factors.len() / 2);
            let (low, high) = (product_of_powers(low, watch)?, product_of_powers(high, watch)?);
            watch.check().map(|()| multiply(&low, &high))
        }
    }
}

pub(crate) fn terms(p: &[IBig]) -> impl Iterator<Item = (usize, &IBig)> {
    p.iter().enumerate().filter(|(_, a)| !a.is_zero())
}

/// The number of bits in the largest absolute value.
pub(crate) fn height(p: &[IBig]) -> usize {
    p.iter().map(width).max().unwrap_or(0)
}

/// The number of words in all coefficients together.
pub(crate) fn words(p: &[IBig]) -> usize {
    p.iter().map(|a| a.as_sign_words().1.len()).sum()
}

/// The value at `2^(64·slot)`.
pub(crate) fn pack(p: &[IBig], slot: usize) -> IBig {
    let part = |wanted: Sign| {
        let mut words = vec![0; p.len() * slot];
        for (a, place) in p.iter().zip(words.chunks_mut(slot)) {
            let (sign, digits) = a.as_sign_words();
            if sign == wanted {
                place[..digits.len()].copy_from_slice(digits);
            }
        }
        IBig::from(UBig::from_words(&words))
    };
    part(Sign::Positive) - part(Sign::Negative)
}

/// The digits of `value` in base `2^(64·slot)`, each of least absolute value.
pub(crate) fn unpack(value: &IBig, slot: usize, length: usize) -> Vec<IBig> {
    let (sign, words) = value.as_sign_words();
    let base = IBig::ONE << (64 * slot);
    let mut places = words.chunks(slot);
    let mut borrowed = false;
    let digits = (0..length).map(|_| {
        let place = places.next().unwrap_or(&[]);
        let mut digit = IBig::from(UBig::from_words(place)) + u8::from(borrowed);
        borrowed = place.get(slot - 1).is_some_and(|top| top >> 63 == 1);
        if borrowed {
            digit -= &base;
        }
        digit * sign
    });
    digits.collect()
}

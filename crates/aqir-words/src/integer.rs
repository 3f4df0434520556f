//! Products and powers of dashu integers.

use dashu_int::{IBig, UBig};

/// The exact product `a * b`.
#[inline]
pub fn unsigned_product(a: &UBig, b: &UBig) -> UBig {
    vector_product(a.as_words(), b.as_words()).unwrap_or_else(|| a * b)
}

/// The exact product `a * b`.
#[inline]
pub fn product(a: &IBig, b: &IBig) -> IBig {
    let ((a_sign, a_words), (b_sign, b_words)) = (a.as_sign_words(), b.as_sign_words());
    match vector_product(a_words, b_words) {
        Some(size) => IBig::from_parts(a_sign * b_sign, size),
        None => a * b,
    }
}

#[inline]
fn vector_product(a: &[u64], b: &[u64]) -> Option<UBig> {
    if !crate::slices::is_long(a, b) {
        return None;
    }
    #[cfg(target_arch = "x86_64")]
    return Some(crate::cpu::ifma()?.product(a, b, 0, |words, _| UBig::from_words(words)));
    #[cfg(not(target_arch = "x86_64"))]
    None
}

/// The exact power `base^exponent`.
pub fn power(base: &UBig, exponent: usize) -> UBig {
    let mut result = UBig::ONE;
    for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
        result = unsigned_product(&result, &result);
        if exponent >> bit & 1 == 1 {
            result = unsigned_product(&result, base);
        }
    }
    result
}

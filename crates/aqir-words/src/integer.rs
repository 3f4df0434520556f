//! Products and powers of dashu integers.

use dashu_int::{IBig, UBig};

/// The exact product `a * b`.
#[inline]
pub fn unsigned_product(a: &UBig, b: &UBig) -> UBig {
    a * b
}

/// The exact product `a * b`.
#[inline]
pub fn product(a: &IBig, b: &IBig) -> IBig {
    a * b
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

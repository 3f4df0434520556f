//! Products and powers of dashu integers.

use dashu_int::{IBig, UBig};

use crate::truncated::{add_product, is_long};
#[cfg(target_arch = "x86_64")]
use crate::vector::Unit;

/// `⌈log₂ n⌉`, and 0 for 0.
#[inline]
pub fn ceil_log2(n: usize) -> i64 {
    n.next_power_of_two().ilog2().into()
}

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
    if !is_long(a, b) {
        return None;
    }
    #[cfg(target_arch = "x86_64")]
    return Some(Unit::for_product(a, b)?.product(a, b, 0, |words, _| UBig::from_words(words)));
    #[cfg(not(target_arch = "x86_64"))]
    None
}

/// `a · b / 2^drop`, from the words of the factors. It is never too large, and falls short by less
/// than `1 + 2^-16`.
pub fn high_product(a: &[u64], b: &[u64], drop: usize) -> UBig {
    // One guard word absorbs what `add_product` leaves out, which is far below 2^48 of its units.
    let skipped = (drop / 64).saturating_sub(1);
    let mut words = vec![0; (a.len() + b.len()).saturating_sub(skipped)];
    add_product(&mut words, a, b, -(skipped as isize), false);
    UBig::from_words(&words) >> (drop - 64 * skipped)
}

/// The leading words of a positive power, and how many words lie below them. They are never too
/// large, and fall short by a share of less than `2^-bits`. The top word of `base` is not zero.
/// `check` may stop the work before each squaring.
///
/// With B = 2^64, a product that is cut to `n + 2` words is at least `Bⁿ` units. `add_product` loses
/// under `2n + 8` units, a share of `(2n + 8)/Bⁿ`. Each later squaring doubles a share, so all of
/// them add up to less than `2·exponent` times that.
pub fn leading_power<E>(
    base: &[u64],
    exponent: usize,
    bits: usize,
    check: impl Fn() -> Result<(), E>,
) -> Result<(UBig, usize), E> {
    let bits = bits.max(64 * base.len());
    // n is at most `bits / 32 + 3`, so this covers the factors `2n + 8` and `2·exponent`.
    let guard = ceil_log2(bits / 16 + 14) + ceil_log2(exponent) + 1;
    let most = (bits + guard as usize).div_ceil(64) + 2;
    let multiply = |product: &mut Vec<u64>, a: &[u64], b: &[u64]| {
        let skipped = (a.len() + b.len()).saturating_sub(most);
        product.clear();
        product.resize(a.len() + b.len() - skipped, 0);
        add_product(product, a, b, -(skipped as isize), false);
        while product.pop_if(|top| *top == 0).is_some() {}
        skipped
    };
    let (mut power, mut next) = (Vec::with_capacity(most), Vec::with_capacity(most));
    power.extend(base);
    let mut below = 0;
    for bit in (0..exponent.ilog2()).rev() {
        check()?;
        below = 2 * below + multiply(&mut next, &power, &power);
        if exponent >> bit & 1 == 1 {
            below += multiply(&mut power, &next, base);
        } else {
            std::mem::swap(&mut power, &mut next);
        }
    }
    Ok((UBig::from_words(&power), below))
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

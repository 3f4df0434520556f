//! Sums and truncated products of word slices. `B` stands for 2^64.

use dashu_int::UBig;

/// Below this many word products, or three words in the shorter factor, nothing beats plain rows.
/// Measured with the `multiply` command of aqir-bench.
const LONG_AREA: usize = 300;

/// From this many words in the shorter factor, dashu's whole product is faster than the upper
/// half by rows: the best of 25 to 400, timed with aqir_timer at degree 100 and 20,000 bits.
const DASHU_WORDS: usize = 100;

/// Replaces `words` by its two's complement.
#[inline]
pub fn negate(words: &mut [u64]) {
    let mut carry = true;
    for word in words {
        (*word, carry) = (!*word).overflowing_add(u64::from(carry));
    }
}

#[inline(always)]
fn step<const SUBTRACT: bool>(word: u64, other: u64) -> (u64, bool) {
    if SUBTRACT { word.overflowing_sub(other) } else { word.overflowing_add(other) }
}

#[inline(always)]
fn ripple<const SUBTRACT: bool>(words: &mut [u64], mut carry: u64) {
    for word in words {
        let overflow;
        (*word, overflow) = step::<SUBTRACT>(*word, carry);
        if !overflow {
            return;
        }
        carry = 1;
    }
}

#[inline(always)]
fn add_words<const SUBTRACT: bool>(sum: &mut [u64], a: &[u64]) {
    let (body, rest) = sum.split_at_mut(a.len().min(sum.len()));
    let mut carry = false;
    for (word, &other) in body.iter_mut().zip(a) {
        let (partial, first) = step::<SUBTRACT>(*word, other);
        let (total, second) = step::<SUBTRACT>(partial, u64::from(carry));
        (*word, carry) = (total, first | second);
    }
    ripple::<SUBTRACT>(rest, u64::from(carry));
}

/// Adds `⌊a · B^shift⌋` to `sum`, or subtracts it, modulo `B^sum.len()`.
#[inline]
pub fn add_shifted(sum: &mut [u64], a: &[u64], shift: isize, subtract: bool) {
    let a = a.get((-shift).max(0) as usize..).unwrap_or(&[]);
    let sum = sum.get_mut(shift.max(0) as usize..).unwrap_or(&mut []);
    if subtract { add_words::<true>(sum, a) } else { add_words::<false>(sum, a) }
}

/// Each row leaves out the low word of one product and all that lies below it: under 2 units.
#[inline(always)]
fn add_rows<const SUBTRACT: bool>(sum: &mut [u64], a: &[u64], b: &[u64], shift: isize) {
    for (row, &factor) in b.iter().enumerate() {
        let place = shift + row as isize;
        let (a, sum, mut carry) = if place >= 0 {
            (a, sum.get_mut(place as usize..).unwrap_or(&mut []), 0)
        } else if let Some([below, rest @ ..]) = a.get(place.unsigned_abs() - 1..) {
            (rest, &mut *sum, ((u128::from(*below) * u128::from(factor)) >> 64) as u64)
        } else {
            continue;
        };
        let (body, rest) = sum.split_at_mut(a.len().min(sum.len()));
        for (word, &other) in body.iter_mut().zip(a) {
            // At most (B - 1)² + 2(B - 1), so the carry word cannot overflow.
            let wide = u128::from(other) * u128::from(factor);
            let (partial, first) = step::<SUBTRACT>(*word, wide as u64);
            let high = (wide >> 64) as u64 + u64::from(first);
            let (total, second) = step::<SUBTRACT>(partial, carry);
            (*word, carry) = (total, high + u64::from(second));
        }
        ripple::<SUBTRACT>(rest, carry);
    }
}

/// Adds `a · b · B^shift` to `sum`, or subtracts it, modulo `B^sum.len()`.
///
/// The amount is exact if `shift` is not negative. Otherwise it is never too large, and falls
/// short by less than `2·min(a.len(), b.len()) + 4`.
#[inline]
pub fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], shift: isize, subtract: bool) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if is_long(a, b) {
        add_long_product(sum, a, b, shift, subtract);
    } else if subtract {
        add_rows::<true>(sum, a, b, shift);
    } else {
        add_rows::<false>(sum, a, b, shift);
    }
}

fn add_long_product(sum: &mut [u64], a: &[u64], b: &[u64], shift: isize, subtract: bool) {
    // Words of one factor that stay below one unit, times all of the other, cost under 1 each.
    let unseen =
        |own: &[u64], other: &[u64]| (-shift - other.len() as isize).clamp(0, own.len() as isize);
    let (a_cut, b_cut) = (unseen(a, b), unseen(b, a));
    let (a, b, shift) = (&a[a_cut as usize..], &b[b_cut as usize..], shift + a_cut + b_cut);
    #[cfg(target_arch = "x86_64")]
    if let Some(unit) = crate::vector::Unit::for_product(a, b) {
        return unit.product(a, b, (-shift).max(0) as usize, |words, first| {
            add_shifted(sum, words, shift + first as isize, subtract);
        });
    }
    add_portable_product(sum, a, b, shift, subtract);
}

fn add_portable_product(sum: &mut [u64], a: &[u64], b: &[u64], shift: isize, subtract: bool) {
    if a.len().min(b.len()) >= DASHU_WORDS {
        let first = UBig::from_words(a);
        let whole = if std::ptr::eq(a, b) { first.sqr() } else { first * UBig::from_words(b) };
        add_shifted(sum, whole.as_words(), shift, subtract);
    } else if subtract {
        add_rows::<true>(sum, a, b, shift);
    } else {
        add_rows::<false>(sum, a, b, shift);
    }
}

#[inline]
pub(crate) fn is_long(a: &[u64], b: &[u64]) -> bool {
    a.len().min(b.len()) > 2 && a.len() * b.len() >= LONG_AREA
}

//! Exact division of integer polynomials. No leading coefficient is zero.

use aqir_words::{ceil_log2, product};
use dashu_base::{Sign, UnsignedAbs};

use crate::euclid::integer_gcd;
use crate::long::{exact_quotient, width};
use crate::modular::Field;
use crate::multiply::{height, is_wasteful, pack, terms, unpack, words};
use crate::{IBig, Stopped, UBig, Unwatched, Watch, multiply};

/// Long division is used if the divisor or the quotient has at most this many terms, or if the
/// divisor has under one term in this many places.
const FEW_TERMS: usize = 8;

/// A prime that is not among those from which divisors are lifted.
const WITNESS: Field = Field((1 << 29) - 3);

/// `f` without its content, and with a positive leading coefficient.
pub fn primitive(f: &[IBig]) -> Vec<IBig> {
    primitive_part(f.to_vec(), &Unwatched).expect("nothing interrupts it")
}

/// As [`primitive`], but it can be interrupted.
pub(crate) fn primitive_part(f: Vec<IBig>, watch: &dyn Watch) -> Result<Vec<IBig>, Stopped> {
    // Starting from the shortest coefficient keeps every gcd short.
    let Some((first, shortest)) = terms(&f).min_by_key(|(_, a)| width(a)) else { return Ok(f) };
    let mut content: UBig = shortest.unsigned_abs();
    for (_, a) in terms(&f).filter(|(power, _)| *power != first) {
        if content.is_one() {
            break;
        }
        watch.check()?;
        content = integer_gcd(content, a.unsigned_abs(), watch)?;
    }
    let content = IBig::from_parts(f.last().map_or(Sign::Positive, IBig::sign), content);
    if content.is_one() {
        return Ok(f);
    }
    let divide = |a: &IBig| {
        watch.check().map(|()| exact_quotient(a, &content).expect("the content divides it"))
    };
    f.iter().map(divide).collect()
}

/// `f / g`, if that is an integer polynomial.
pub(crate) fn quotient(
    f: &[IBig],
    g: &[IBig],
    watch: &dyn Watch,
) -> Result<Option<Vec<IBig>>, Stopped> {
    let Some(length) = (f.len() + 1).checked_sub(g.len()).filter(|&length| length > 0) else {
        return Ok(None);
    };
    let count = terms(g).count();
    let is_uneven = || is_wasteful(f.len() * (height(f) / 64), || f.len() + words(f));
    if length <= FEW_TERMS {
        long_division(f, g, watch)
    } else if count > FEW_TERMS && count * FEW_TERMS >= g.len() && !is_uneven() {
        by_kronecker(f, g, watch)
    } else if WITNESS.may_divide(f, g, watch)? {
        // The test spares a long quotient that is wrong, whose coefficients would grow and grow.
        long_division(f, g, watch)
    } else {
        Ok(None)
    }
}

fn long_division(f: &[IBig], g: &[IBig], watch: &dyn Watch) -> Result<Option<Vec<IBig>>, Stopped> {
    let degree = g.len() - 1;
    let (mut rest, lower): (_, Vec<_>) = (f.to_vec(), terms(&g[..degree]).collect());
    for top in (degree..f.len()).rev() {
        if rest[top].is_zero() {
            continue;
        }
        watch.check()?;
        let Some(factor) = exact_quotient(&rest[top], &g[degree]) else { return Ok(None) };
        for &(power, b) in &lower {
            rest[top - degree + power] -= product(&factor, b);
        }
        rest[top] = factor;
    }
    Ok(rest[..degree].iter().all(IBig::is_zero).then(|| rest.split_off(degree)))
}

/// Divides the values at a power of two, and reads the quotient's coefficients from the digits.
fn by_kronecker(f: &[IBig], g: &[IBig], watch: &dyn Watch) -> Result<Option<Vec<IBig>>, Stopped> {
    let (length, sum_bits) = (f.len() + 1 - g.len(), ceil_log2(f.len()) as usize + 2);
    let mut slot = (height(f).max(height(g)) + sum_bits).div_ceil(64);
    loop {
        watch.check()?;
        let Some(value) = exact_quotient(&pack(f, slot), &pack(g, slot)) else { return Ok(None) };
        // The extra digit is zero only if the others make up the whole value.
        let mut q = unpack(&value, slot, length + 1);
        let is_whole = width(&value) <= 64 * slot * length && q.pop().is_some_and(|a| a.is_zero());
        // If `q · g` fits the slots as `f` does, their equal values prove them equal.
        let fits = height(&q) + height(g) + sum_bits <= 64 * slot;
        if is_whole && (fits || multiply(&q, g) == f) {
            return Ok(Some(q));
        }
        // By Mignotte's bound, any factor of `f` would have fitted.
        if 64 * slot >= height(f) + length + sum_bits {
            return Ok(None);
        }
        slot *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn divide(f: &[IBig], g: &[IBig]) -> Option<Vec<IBig>> {
        quotient(f, g, &Unwatched).unwrap()
    }

    #[test]
    fn only_exact_quotients_are_returned() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let [g, q] = [(); 2].map(|()| {
                let (length, cut) = (random.usize(2..30), random.u32(..120));
                (0..length).map(|_| (random.i128(..) >> cut | 1).into()).collect::<Vec<IBig>>()
            });
            let mut f = multiply(&g, &q);
            assert_eq!(divide(&f, &g), Some(q));
            assert_eq!(divide(&g, &f), None);
            // This keeps the value at 2^64, 2^128 or 2^192, and the image modulo the witness.
            f[0] += IBig::from(WITNESS.0) << (64 * (1 + round % 3));
            f[1] -= WITNESS.0;
            assert_eq!(divide(&f, &g), None);
        }
    }

    #[test]
    fn equal_values_in_overflowing_slots_prove_nothing() {
        // The product's coefficients exceed a word, and `f` is what they become after the carries.
        let g = vec![IBig::from(3) << 40; 10];
        let f = unpack(&pack(&g, 1).pow(2), 1, 20);
        assert!(height(&f) < 30);
        assert_eq!(divide(&f, &g), None);
    }

    #[test]
    fn a_quotient_may_be_far_wider_than_the_dividend() {
        let power = |f: &[IBig]| (0..40).fold(vec![IBig::ONE], |p, _| multiply(&p, f));
        let (g, q) = (power(&[IBig::NEG_ONE, IBig::ONE]), power(&vec![IBig::ONE; 16]));
        let f = multiply(&g, &q);
        assert!(height(&q) > height(&f) + 100);
        assert_eq!(divide(&f, &g), Some(q));
    }
}

//! Bounds on the degree of a field that radicals of fractions and cosines generate.
//!
//! Such generators often depend on each other, as √6 does on √2 and √3. The product of their
//! degrees would then be exponentially too large.

use aqir_core::{RBig, UBig};
use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};

/// A coprime basis takes quadratic time, so it is sought only for radicands of this many bits in all.
const MAX_BASIS_BITS: usize = 1 << 14;

pub(super) fn lcm(a: &UBig, b: &UBig) -> UBig {
    if a.is_one() || a == b { b.clone() } else { a / a.gcd(b) * b }
}

/// The nearest float, or infinity.
fn to_float(value: &UBig) -> f64 {
    value.to_f64().value()
}

/// Pairwise coprime integers above 1, of which each of `pending` is a product of powers.
fn coprime_basis(mut pending: Vec<UBig>) -> Vec<UBig> {
    let mut basis: Vec<UBig> = Vec::new();
    while let Some(next) = pending.pop() {
        if next.is_one() {
            continue;
        }
        match basis.iter().position(|member| !member.gcd(&next).is_one()) {
            None => basis.push(next),
            Some(place) => {
                let member = basis.swap_remove(place);
                let common = (&member).gcd(&next);
                pending.extend([member / &common, next / &common, common]);
            }
        }
    }
    basis
}

/// How often `factor` divides `value`.
fn valuation(value: &UBig, factor: &UBig) -> usize {
    let quotient = |value: &UBig| Some(value.div_rem(factor)).filter(|(_, rest)| rest.is_zero());
    std::iter::successors(quotient(value), |(value, _)| quotient(value)).count()
}

/// A bound on the degree of the field that holds the `index`th root of each positive fraction.
pub(super) fn of_radicals(radicals: &[(RBig, UBig)]) -> f64 {
    let separately = radicals.iter().map(|(_, index)| to_float(index)).product();
    let parts: Vec<(UBig, &UBig)> = radicals
        .iter()
        .flat_map(|(base, index)| {
            [base.numerator().unsigned_abs(), base.denominator().clone()].map(|part| (part, index))
        })
        .collect();
    if parts.iter().map(|(part, _)| part.bit_len()).sum::<usize>() > MAX_BASIS_BITS {
        return separately;
    }
    // Each radical is a product of rational powers of the basis. So one root of each member, whose
    // index is the common denominator of its exponents, generates them all.
    let index_of = |member: &UBig| {
        let denominator = |(part, index): &(UBig, &UBig)| {
            *index / index.gcd(&UBig::from(valuation(part, member)))
        };
        parts.iter().map(denominator).fold(UBig::ONE, |common, next| lcm(&common, &next))
    };
    let basis = coprime_basis(parts.iter().map(|(part, _)| part.clone()).collect());
    basis.iter().map(|member| to_float(&index_of(member))).product::<f64>().min(separately)
}

/// A bound on the degree of `cos(2π/order)`, which is half of Euler's totient, or 1.
fn of_cosine(order: &UBig) -> f64 {
    let Ok(mut rest) = u32::try_from(order).map(u64::from) else { return to_float(order) };
    let (mut totient, mut prime) = (rest, 2);
    while rest > 1 {
        if prime * prime > rest {
            prime = rest;
        }
        if rest.is_multiple_of(prime) {
            totient -= totient / prime;
        }
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
        prime += 1;
    }
    totient.div_ceil(2) as f64
}

/// A bound on the degree of the field that holds `cos(2πk/n)` for all `k` and each of these `n`.
pub(super) fn of_cosines<'a>(orders: impl Iterator<Item = &'a UBig> + Clone) -> f64 {
    let common = orders.clone().try_fold(UBig::ONE, |common, order| {
        (common.bit_len() + order.bit_len() < 128).then(|| lcm(&common, order))
    });
    let together = common.map_or(f64::INFINITY, |common| of_cosine(&common));
    orders.map(of_cosine).product::<f64>().min(together)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dependent_radicals_count_once() {
        let degree = |radicals: &[(u32, u32, u32)]| {
            let radical = |&(above, below, index): &(u32, u32, u32)| {
                (RBig::from_parts(above.into(), below.into()), UBig::from(index))
            };
            of_radicals(&radicals.iter().map(radical).collect::<Vec<_>>())
        };
        assert_eq!(degree(&[]), 1.0);
        assert_eq!(degree(&[(30, 1, 2)]), 2.0);
        assert_eq!(degree(&[(2, 1, 2), (3, 1, 2), (6, 1, 2), (2, 3, 2), (8, 1, 2)]), 4.0);
        assert_eq!(degree(&[(2, 1, 3), (4, 1, 3), (8, 1, 2)]), 6.0);
        assert_eq!(degree(&[(1, 2, 2), (1, 3, 5), (4, 1, 8)]), 20.0);
    }

    #[test]
    fn cosines_share_a_cyclotomic_field() {
        let degree = |orders: &[u32]| {
            of_cosines(orders.iter().map(|&n| UBig::from(n)).collect::<Vec<_>>().iter())
        };
        assert_eq!([1, 2, 5, 7, 9, 17, 360].map(|n| degree(&[n])), [1., 1., 2., 3., 3., 8., 48.]);
        assert_eq!([degree(&[7, 14, 28]), degree(&[5, 7]), degree(&[])], [6.0, 6.0, 1.0]);
    }
}

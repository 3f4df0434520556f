//! Rational roots.

use dashu_base::{BitTest, DivRem, UnsignedAbs};

use super::modular::Field;
use crate::{Error, IBig, Limits, Term, UBig};

/// The last convergent of `numerator / denominator` whose denominator has at most `bits ≥ 1` bits.
///
/// If a fraction with a denominator `q < 2^bits` is within `2^(-2·bits-1)`, it is this one.
pub fn convergent(
    numerator: &IBig,
    denominator: &UBig,
    bits: usize,
    limits: &Limits,
) -> Result<(IBig, UBig), Error> {
    let (mut a, mut b) = (numerator.unsigned_abs(), denominator.clone());
    let (mut older, mut newer) = ((UBig::ZERO, UBig::ONE), (UBig::ONE, UBig::ZERO));
    while !b.is_zero() {
        if b.bit_len() > 10_000 {
            limits.check()?;
        }
        let (quotient, remainder) = a.div_rem(&b);
        let next = (older.0 + &quotient * &newer.0, older.1 + quotient * &newer.1);
        if next.1.bit_len() > bits {
            break;
        }
        (a, b, older, newer) = (b, remainder, newer, next);
    }
    Ok((IBig::from_parts(numerator.sign(), newer.0), newer.1))
}

/// Whether `p/q`, in lowest terms, is a root of the integer polynomial with these terms.
///
/// By Gauss's lemma, it is one exactly if `q·x - p` divides the polynomial over the integers.
/// Dividing from the end where the larger of `p` and `q` is the divisor keeps the numbers short.
pub fn is_root(terms: &[Term], p: &IBig, q: &UBig) -> bool {
    fn divides<'a>(terms: impl Iterator<Item = &'a Term>, divisor: &IBig, factor: &IBig) -> bool {
        let (mut carried, mut reached) = (IBig::ZERO, 0usize);
        for term in terms {
            for _ in 0..reached.abs_diff(term.power) {
                if carried.is_zero() {
                    break;
                }
                let (quotient, remainder) = carried.div_rem(divisor);
                if !remainder.is_zero() {
                    return false;
                }
                carried = quotient * factor;
            }
            (carried, reached) = (carried + term.value.mid.mantissa(), term.power);
        }
        carried.is_zero()
    }
    if p.is_zero() {
        terms.first().is_none_or(|term| term.power > 0)
    } else if p.unsigned_abs() <= *q {
        divides(terms.iter().rev(), q.as_ibig(), p)
    } else {
        divides(terms.iter(), p, q.as_ibig())
    }
}

/// False only if the integer polynomial has no rational root: there is none modulo some small
/// prime that does not divide the leading coefficient.
pub fn may_have_rational_root(terms: &[Term]) -> bool {
    const PRIMES: [u32; 18] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];
    let Some(lead) = terms.last() else { return true };
    PRIMES.map(Field).into_iter().filter(|field| field.residue(lead.value.mid.mantissa()) != 0).all(
        |field| {
            // By Fermat, the powers from 1 on repeat with period p - 1.
            let mut folded = [0u64; 61];
            for term in terms {
                let place =
                    if term.power == 0 { 0 } else { 1 + (term.power - 1) % (field.0 as usize - 1) };
                folded[place] += u64::from(field.residue(term.value.mid.mantissa()));
            }
            let (p, used) = (u64::from(field.0), &folded[..(field.0 as usize).min(lead.power + 1)]);
            (0..p).any(|x| used.iter().rev().fold(0, |sum, a| (sum * x + a) % p) == 0)
        },
    )
}

//! Tests for rational roots.

use dashu_base::{DivRem, UnsignedAbs};

use crate::evaluate::short_values;
use crate::long::width;
use crate::modular::{Field, remainder};
use crate::multiply::terms;
use crate::{IBig, UBig};

/// A power of the variable and its coefficient, which is not zero. Terms come in ascending order.
type Term<'a> = (usize, &'a IBig);

/// A polynomial with at most this many terms may be evaluated with fast powers.
const FEW_TERMS: usize = 16;

/// Whether `p/q`, in lowest terms, is a root of the integer polynomial with these terms.
pub fn is_root<'a>(
    terms: impl DoubleEndedIterator<Item = Term<'a>> + Clone,
    p: &IBig,
    q: &UBig,
) -> bool {
    let degree = terms.clone().next_back().map_or(0, |(power, _)| power);
    let power_bits = degree.saturating_mul(width(p).max(width(q.as_ibig())) - 1);
    let is_sparse = degree > FEW_TERMS && terms.clone().nth(FEW_TERMS).is_none();
    // A division takes a step for each degree, on numbers as long as the coefficients. For
    // `x^100000 - 1.05^100000` the powers are no longer than those, and far quicker.
    if is_sparse && terms.clone().any(|(_, a)| power_bits / 4 <= width(a)) {
        return terms.map(|(k, a)| a * p.pow(k) * q.pow(degree - k)).sum::<IBig>().is_zero();
    }
    line_divides(terms, p, q)
}

/// Whether `q·x - p` divides the polynomial over the integers. By Gauss's lemma it does so exactly if
/// `p/q` is a root. Dividing from the end where the larger of `p` and `q` is the divisor keeps the
/// numbers short.
fn line_divides<'a>(
    mut terms: impl DoubleEndedIterator<Item = Term<'a>>,
    p: &IBig,
    q: &UBig,
) -> bool {
    fn divides<'a>(terms: impl Iterator<Item = Term<'a>>, divisor: &IBig, factor: &IBig) -> bool {
        let (mut carried, mut reached) = (IBig::ZERO, 0usize);
        for (power, value) in terms {
            for _ in 0..reached.abs_diff(power) {
                if carried.is_zero() {
                    break;
                }
                let (quotient, remainder) = carried.div_rem(divisor);
                if !remainder.is_zero() {
                    return false;
                }
                carried = quotient * factor;
            }
            (carried, reached) = (carried + value, power);
        }
        carried.is_zero()
    }
    if p.is_zero() {
        terms.next().is_none_or(|(power, _)| power > 0)
    } else if p.unsigned_abs() <= *q {
        divides(terms.rev(), q.as_ibig(), p)
    } else {
        divides(terms, p, q.as_ibig())
    }
}

/// False only if the integer polynomial has no rational root: there is none modulo some small
/// prime that does not divide the leading coefficient.
pub fn may_have_rational_root<'a>(terms: impl Iterator<Item = Term<'a>>) -> bool {
    // Their product fits a word, so each coefficient is divided only once.
    const PRIMES: [u32; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
    let product = PRIMES.iter().map(|&p| u64::from(p)).product();
    let reduced: Vec<_> = terms.map(|(power, value)| (power, remainder(value, product))).collect();
    let Some(&(degree, lead)) = reduced.last() else { return true };
    // With few terms, testing a candidate costs less than the larger primes do.
    let count = if reduced.len() <= 3 { 6 } else { PRIMES.len() };
    PRIMES.into_iter().take(count).filter(|&p| lead % u64::from(p) != 0).all(|p| {
        // By Fermat, the powers from 1 on repeat with period p - 1.
        let mut folded = [0; 47];
        for &(power, a) in &reduced {
            let place = if power == 0 { 0 } else { 1 + (power - 1) % (p as usize - 1) };
            folded[place] = (folded[place] + (a % u64::from(p)) as u32) % p;
        }
        let used = &folded[..(p as usize).min(degree + 1)];
        // Each step adds under 6 bits, so eight of them fit a word without a reduction.
        let steps = |x, sum, block: &[u32]| block.iter().rfold(sum, |s, &a| s * x + u64::from(a));
        let p = u64::from(p);
        (0..p).any(|x| used.rchunks(8).fold(0, |sum, block| steps(x, sum, block) % p) == 0)
    })
}

/// A cheap guess at whether [`rational_roots`](crate::rational_roots) is worth its time: whether a
/// quarter of the roots of `f` are rational, or at least twenty or so. It is meant for degrees from
/// about 20, counts a multiple root once, and dismisses very sparse polynomials.
///
/// Rational roots are roots modulo nearly every prime, whereas most other polynomials have one root
/// on average. Two primes of three decide, since one may divide the denominators.
pub fn has_many_rational_roots(f: &[IBig]) -> bool {
    // The numbers `p ± 1` share only small factors, so few degrees give roots of unity, or those of
    // Chebyshev's polynomials, many images modulo two of these primes. A mistake costs only time.
    const PRIMES: [u32; 3] = [47, 53, 59];
    const ENOUGH: usize = 16;
    // The search pays for every zero coefficient, and would turn a sparse polynomial into a dense one.
    if terms(f).count().pow(2) < f.len() {
        return false;
    }
    let reduced = Field(PRIMES.iter().product()).residues(f);
    let Some((&constant, rest)) = reduced.split_first() else { return false };
    let wanted = rest.len().div_ceil(4).clamp(1, ENOUGH);
    let has_many = |p: u32| {
        // By Fermat, the powers from 1 on repeat with period p - 1.
        let (mut sums, period) = ([0; 64], p as usize - 1);
        sums[0] = u64::from(constant);
        for block in rest.chunks(period) {
            sums[1..].iter_mut().zip(block).for_each(|(sum, &a)| *sum += u64::from(a));
        }
        let folded = sums.map(|sum| (sum % u64::from(p)) as u32);
        let folded = &folded[..f.len().min(period + 1)];
        let values = short_values(folded, p, &std::array::from_fn(|x| x as u32 % p));
        let roots = values[..p as usize].iter().filter(|&&value| value == 0).count();
        roots >= wanted && reduced.iter().any(|a| a % p != 0)
    };
    let first = has_many(PRIMES[0]);
    if first == has_many(PRIMES[1]) { first } else { has_many(PRIMES[2]) }
}

//! Bounds on the size of roots.

use std::cmp::Ordering;

use super::Term;
use crate::Bits;
use crate::number::two_to;

/// How often a bound from [`dominance`] may be halved. Its margin and its rounding cost up to one
/// halving each. The third is for the terms that it ignores.
const HALVINGS: usize = 3;

/// An `e` such that `|pivot|·xᵈ` exceeds the sum of the `rivals` whenever `x ≥ 2^e`, where each
/// rival is `|power - d|` powers away. `None` if there are no rivals.
///
/// With `x ≥ 2·(|rival|/|pivot|)^(1/k)`, a rival `k` powers away is at most `2^-k` of the pivot,
/// and finitely many distinct such shares sum to less than 1.
fn dominance<'a>(pivot: &Term, rivals: impl Iterator<Item = &'a Term>) -> Option<Bits> {
    let least = pivot.value.abs_lower();
    let exponent = |term: &Term| {
        let distance = pivot.power.abs_diff(term.power) as Bits;
        ((term.size / least).ceil_log2() + distance - 1).div_euclid(distance) + 1
    };
    rivals.map(exponent).max()
}

fn may_oppose(pivot: &Term) -> impl Fn(&&Term) -> bool {
    let sign: Ordering = pivot.value.mid.sign();
    move |term| term.value.sign() != Some(sign)
}

/// Whether f or its reversal, whichever `pivot` leads, has the pivot's sign for all `x ≥ 2^e`, and
/// over 1/256 of its size. The other terms come nearest first.
///
/// If every partial sum of Horner's scheme has that sign at `2^e`, each only grows with `x`. `sum`
/// stays below such a sum, in units near the pivot's term, with 1/128 of that term set aside.
///
/// A share is under 2^12, so nothing overflows, and one that was cut down to that either helps less
/// or ends the test. One that helps is too large by under 2^-48 of itself, or by 2^-39 if it was
/// raised. With the rounding, a step gains under 2^-35, which `SLIP` takes back.
fn keeps_sign<'a>(pivot: &Term, mut others: impl Iterator<Item = &'a Term>, e: Bits) -> bool {
    const SLIP: f64 = 1.0 / (1u64 << 32) as f64;
    let (sign, (unit, top)) = (pivot.value.mid.sign(), pivot.value.abs_lower().parts());
    let mut sum = unit * (254.0 / 256.0);
    others.all(|term| {
        let (mantissa, exponent) = term.size.parts();
        let exponent = exponent - top - e * pivot.power.abs_diff(term.power) as Bits;
        let share = mantissa * two_to(exponent.clamp(-40, 11));
        let helps = term.value.mid.sign() == sign && term.value.radius.scale(50) <= term.size;
        sum = (sum + if helps { share } else { -share }).min(1024.0) - SLIP;
        sum > 0.0
    })
}

/// An `e` from whose power of two on the pivot's sign holds. `None` if it does from 0 on.
fn outer_bound<'a>(pivot: &Term, others: impl Iterator<Item = &'a Term> + Clone) -> Option<Bits> {
    let safe = dominance(pivot, others.clone().filter(may_oppose(pivot)))?;
    let tighter = (1..=HALVINGS as Bits).map(|halvings| safe - halvings);
    Some(tighter.take_while(|&e| keeps_sign(pivot, others.clone(), e)).last().unwrap_or(safe))
}

/// An `e` with `|z| < 2^e` for every complex root `z`, at most `log₂ d + 3` above the best.
/// The leading coefficient must not hold zero.
pub(crate) fn root_bound(terms: &[Term]) -> Bits {
    terms.split_last().and_then(|(lead, rest)| dominance(lead, rest.iter())).unwrap_or(0)
}

/// Exponents between whose powers of two every positive root lies, strictly. `None` if there is
/// no such root. The first and last coefficients must not hold zero; f has their signs at and
/// beyond the bounds.
pub(crate) fn positive_root_bounds(terms: &[Term]) -> Option<(Bits, Bits)> {
    let ((first, later), (last, earlier)) = (terms.split_first()?, terms.split_last()?);
    let (low, high) =
        (-outer_bound(first, later.iter())?, outer_bound(last, earlier.iter().rev())?);
    (low < high).then_some((low, high))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Ball, Coefficients, Dyadic, Magnitude};

    /// Whether Horner's partial sums are positive at `2^e`, for the lowest choice from each ball.
    fn stays_positive<'a>(mut values: impl Iterator<Item = &'a Ball>, e: Bits) -> bool {
        let mut sum = Dyadic::ZERO;
        values.all(|value| {
            sum = sum.clone().scale(e) + value.low();
            sum.sign().is_gt()
        })
    }

    #[test]
    fn a_share_that_was_cut_down_still_ends_the_test() {
        let f = Coefficients::new([-1 << 20, 4000, 4000, 1].map(|a| Dyadic::from(a).into()));
        let (lead, earlier) = f.terms().split_last().unwrap();
        assert_eq!(
            [0, 3, 4].map(|e| keeps_sign(lead, earlier.iter().rev(), e)),
            [false, false, true]
        );
    }

    #[test]
    fn rounding_never_eats_into_the_part_set_aside() {
        // At 1, this leaves 1/128 of the lead and `spare` more. The middle term's share is raised.
        let leaves = |spare: Dyadic| {
            let constant = Dyadic::from(-127).scale(-7) + spare;
            let values = [constant, Dyadic::power_of_two(-200), Dyadic::ONE];
            let f = Coefficients::new(values.map(Ball::from));
            let (lead, earlier) = f.terms().split_last().unwrap();
            keeps_sign(lead, earlier.iter().rev(), 0)
        };
        assert!(!leaves(-Dyadic::power_of_two(-100)) && leaves(Dyadic::power_of_two(-30)));
    }

    #[test]
    fn no_root_lies_at_or_beyond_a_bound() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut tightened = 0;
        for round in 0..6000 {
            // Small integers cancel exactly, and a wide spread leaves the floats' range.
            let (most, spread) = [(4, 0), (1 << 60, 0), (9, 14), (99, 1500)][round % 4];
            let tilt = random.i64(-3..=3) * [1, 400][round / 4 % 2];
            let degree = random.i64(1..12);
            let values: Vec<Ball> = (0..=degree)
                .map(|power| {
                    let is_end = power % degree == 0;
                    let mid = Dyadic::from(random.i64(if is_end { 1 } else { -most }..=most));
                    let radius = match random.u8(..6) {
                        0 if !is_end => Magnitude::from_count(most as usize),
                        1 => mid.abs_upper().scale(-random.i64(1..70)),
                        _ => Magnitude::ZERO,
                    };
                    Ball::new(mid, radius).scale(tilt * power + random.i64(-spread..=spread))
                })
                .collect();
            let f = Coefficients::new(values.clone());
            let ((first, later), (last, earlier)) =
                f.terms().split_first().zip(f.terms().split_last()).unwrap();
            let far = -100_000;
            let low = outer_bound(first, later.iter()).unwrap_or(far);
            let high = outer_bound(last, earlier.iter().rev()).unwrap_or(far);
            assert!(stays_positive(values.iter(), low), "{values:?}");
            assert!(stays_positive(values.iter().rev(), high), "{values:?}");
            for f in [&f, &Coefficients::new(values.iter().map(|a| -a.clone()))] {
                assert_eq!(positive_root_bounds(f.terms()), (-low < high).then_some((-low, high)));
            }
            let safe = dominance(last, earlier.iter().filter(may_oppose(last)));
            tightened += usize::from(safe.is_some_and(|safe| high < safe));
        }
        assert!(tightened > 3000, "{tightened}");
    }
}

//! Bounds on the size of roots.

use std::cmp::Ordering;

use super::Term;
use crate::Bits;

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
    let low = -dominance(first, later.iter().filter(may_oppose(first)))?;
    let high = dominance(last, earlier.iter().filter(may_oppose(last)))?;
    (low < high).then_some((low, high))
}

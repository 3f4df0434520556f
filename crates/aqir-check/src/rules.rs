//! The rules of a valid certificate, numbered as in `docs/certificates.md`.

use std::collections::BTreeMap;

use dashu_int::IBig;

use crate::budget::{Budget, height};
use crate::descartes;
use crate::error::{Result, require};
use crate::file::{File, Number};
use crate::fraction::{End, Fraction, is_below, is_not_above};
use crate::sign::sign_at;

struct Factor {
    q: Vec<IBig>,
    power: u32,
    cuts: Vec<Fraction>,
}

pub(crate) fn check(file: &File, budget: &Budget) -> Result<()> {
    let read = |number: &Number| Fraction::read(number, budget);
    let all = |numbers: &[Number]| numbers.iter().map(read).collect::<Result<Vec<_>>>();
    let [low, high] = file.range.each_ref().map(|end| end.as_ref().map(read).transpose());
    let (low, high) = (low?, high?);
    let range = [low.as_ref(), high.as_ref()];
    let (mut intervals, mut factors) = (Vec::new(), Vec::new());
    for root in &file.roots {
        intervals.push([read(&root.low)?, read(&root.high)?]);
    }
    for factor in &file.proof.factors {
        let q = factor.coefficients.iter().map(|c| Ok(read(c)?.above)).collect::<Result<_>>()?;
        factors.push(Factor { q, power: factor.power.get(), cuts: all(&factor.cuts)? });
    }

    check_order(range, &intervals, budget)?;
    check_product(&all(&file.coefficients)?, &read(&file.proof.scale)?, &factors, budget)?;

    // Rule 3: each interval holds a root of its owner, whose power is the multiplicity.
    let owners = &file.proof.owners;
    require!(owners.len() == intervals.len(), "there must be one owner for each root");
    let mut owned = vec![0; factors.len()];
    for (i, (root, [low, high])) in file.roots.iter().zip(&intervals).enumerate() {
        let owner = owners[i] as usize;
        require!(owner < factors.len(), "the owner of roots[{i}] is not a factor");
        let Factor { q, power, .. } = &factors[owner];
        require!(*power == root.multiplicity.get(), "roots[{i}] has not its owner's multiplicity");
        let signs = [sign_at(q, low, budget)?, sign_at(q, high, budget)?];
        require!(signs[0] != signs[1] || signs[0].is_eq(), "no sign changes across roots[{i}]");
        owned[owner] += 1;
    }

    // Rule 4: no factor has more roots in the range than those.
    for (i, (factor, owned)) in factors.iter().zip(owned).enumerate() {
        let bound = count(factor, range, budget)?;
        require!(bound == owned, "factors[{i}] may have {bound} roots in the range, not {owned}");
    }
    Ok(())
}

/// Rule 1: the intervals ascend, are disjoint, and lie in the range.
fn check_order(
    [from, to]: [End<'_>; 2],
    intervals: &[[Fraction; 2]],
    budget: &Budget,
) -> Result<()> {
    require!(is_not_above(from, to, budget)?, "the range is empty");
    let mut previous = None;
    for (i, ends) in intervals.iter().enumerate() {
        let [low, high] = ends.each_ref().map(Some);
        require!(is_not_above(low, high, budget)?, "the interval of roots[{i}] is empty");
        require!(is_below(previous, low, budget)?, "roots[{i}] is not above the one before");
        let is_inside = is_not_above(from, low, budget)? && is_not_above(high, to, budget)?;
        require!(is_inside, "the interval of roots[{i}] is not within the range");
        previous = high;
    }
    Ok(())
}

/// Rule 2: the polynomial is not zero, and is the scale times the powers of the factors.
fn check_product(
    p: &[Fraction],
    scale: &Fraction,
    factors: &[Factor],
    budget: &Budget,
) -> Result<()> {
    require!(p.iter().any(|c| !c.above.is_zero()), "the polynomial is zero");
    let mut terms = 1;
    for (i, Factor { q, power, .. }) in factors.iter().enumerate() {
        require!(q.len() > 1 && !q[q.len() - 1].is_zero(), "factors[{i}] is constant or ends in 0");
        terms += (q.len() as u64 - 1) * u64::from(*power);
    }
    require!(terms == p.len() as u64, "the factors have the wrong degree");

    // Only terms that are not zero are kept, so that a high power of x is cheap.
    let mut product = BTreeMap::from([(0, IBig::ONE)]);
    for Factor { q, power, .. } in factors {
        let nonzero: Vec<_> = q.iter().enumerate().filter(|(_, c)| !c.is_zero()).collect();
        let own_height = height(q);
        for _ in 0..*power {
            let (pairs, height) =
                (product.len() as u128 * nonzero.len() as u128, height(product.values()));
            budget.store(pairs.min(terms.into()), height + own_height + 32)?;
            budget.multiply(2 * pairs, height, own_height)?;
            let mut next = BTreeMap::<usize, IBig>::new();
            for (i, a) in &product {
                nonzero.iter().for_each(|&(j, b)| *next.entry(i + j).or_default() += a * b);
            }
            product = next;
        }
    }
    for (i, c) in p.iter().enumerate() {
        let above = budget.product(&scale.above, product.get(&i).unwrap_or(&IBig::ZERO))?;
        let is_equal =
            budget.product(&above, &c.below)? == budget.product(&c.above, &scale.below)?;
        require!(is_equal, "the factors give another coefficient of x^{i}");
    }
    Ok(())
}

/// A bound on the factor's roots in the range, with their multiplicities.
fn count(Factor { q, cuts, .. }: &Factor, range: [End<'_>; 2], budget: &Budget) -> Result<usize> {
    let (mut sum, mut from) = (0, None);
    for to in cuts.iter().map(Some).chain([None]) {
        require!(is_below(from, to, budget)?, "a factor's cuts do not ascend");
        if let Some(cut) = to {
            require!(sign_at(q, cut, budget)?.is_ne(), "a factor is zero at one of its cuts");
        }
        if is_below(from, range[1], budget)? && is_below(range[0], to, budget)? {
            sum += descartes::bound(q, from, to, budget)?;
        }
        from = to;
    }
    Ok(sum)
}

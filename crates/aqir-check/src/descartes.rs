//! Descartes' rule of signs: a polynomial has no more positive roots, counted with multiplicity,
//! than its coefficients have changes of sign.

use dashu_base::{Abs, Gcd};
use dashu_int::IBig;

use crate::budget::{Budget, bits, height};
use crate::error::{Error, Result};
use crate::fraction::End;

/// `b^n q((x + a) / b)`, whose positive roots stand for those of q above a/b, or below if b < 0.
fn substitute(mut q: Vec<IBig>, a: &IBig, b: &IBig, budget: &Budget) -> Result<Vec<IBig>> {
    let (terms, height) = (q.len() as u128, height(&q));
    let power_bits = |base: &IBig| terms * bits(&(base.abs() - 1));
    let stretch = power_bits(b);
    budget.store(terms, height + stretch)?;
    budget.multiply(terms, stretch, height + bits(b))?;
    let mut power = IBig::ONE;
    for c in q.iter_mut().rev() {
        *c *= &power;
        power *= b;
    }
    if a.is_zero() {
        return Ok(q);
    }
    let growth = stretch.max(power_bits(a)) + terms;
    budget.store(terms, height + growth)?;
    // A shift by 1 or -1 only adds, which is several times as fast.
    let (unit, pairs) = (i8::try_from(a).ok().filter(|a| matches!(a, -1 | 1)), terms * terms / 2);
    budget.multiply(
        if unit.is_some() { pairs / 3 } else { pairs },
        height + growth * 2 / 3,
        bits(a),
    )?;
    for start in (1..q.len()).rev() {
        for i in start..q.len() {
            let (lower, higher) = q.split_at_mut(i);
            match unit {
                Some(1) => lower[i - 1] += &higher[0],
                Some(_) => lower[i - 1] -= &higher[0],
                None => lower[i - 1] += &higher[0] * a,
            }
        }
    }
    Ok(q)
}

/// A bound on the roots of q, with their multiplicities, in an open piece that is not empty.
pub(crate) fn bound(q: &[IBig], from: End<'_>, to: End<'_>, budget: &Budget) -> Result<usize> {
    let transformed = match (from, to) {
        (Some(x), Some(y)) => {
            // The first substitution takes the piece to (0, b/a), and reversing to (a/b, inf).
            let (a, b) = (&y.below, x.gap(y, budget)?);
            // A greatest common divisor takes quadratic time.
            budget.multiply(bits(a).max(bits(&b)) / 16 + 1, bits(a).max(bits(&b)), 0)?;
            let common = a.gcd(&b);
            let mut p = substitute(q.to_vec(), &x.above, &x.below, budget)?;
            p.reverse();
            substitute(p, &(a / &common), &(b / &common), budget)?
        }
        (Some(x), None) => substitute(q.to_vec(), &x.above, &x.below, budget)?,
        (None, Some(y)) => substitute(q.to_vec(), &-&y.above, &-&y.below, budget)?,
        (None, None) => return Err(Error::invalid("a factor has no cuts".into())),
    };
    let signs: Vec<_> = transformed.iter().filter(|c| !c.is_zero()).map(IBig::sign).collect();
    Ok(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
}

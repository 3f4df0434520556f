//! Counting real roots by Sturm's theorem.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::polynomial::{derivative, primitive, quotient, remainder, sign_at, trimmed};

/// An exact counter of the distinct real roots of an integer polynomial.
///
/// ```
/// let sturm = aqir_conformance::Sturm::new(&[(-2).into(), 0.into(), 1.into()]).unwrap();
/// assert_eq!(sturm.count(None, None), 2);
/// assert_eq!(sturm.count(Some(&1.into()), Some(&2.into())), 1);
/// ```
#[derive(Clone, Debug)]
pub struct Sturm {
    chain: Vec<Vec<IBig>>,
}

impl Sturm {
    /// From the coefficients, constant term first. `None` for the zero polynomial.
    pub fn new(coefficients: &[IBig]) -> Option<Self> {
        let first = Some(primitive(trimmed(coefficients.to_vec()))).filter(|p| !p.is_empty())?;
        let mut next = primitive(derivative(&first));
        let mut chain = vec![first];
        while !next.is_empty() {
            let rest = remainder(&chain[chain.len() - 1], &next);
            chain.push(std::mem::replace(&mut next, rest.into_iter().map(|a| -a).collect()));
        }
        // The whole chain would vanish at a multiple root.
        if let Some(common) = chain.last().filter(|common| common.len() > 1) {
            chain = chain.iter().map(|p| quotient(p, common)).collect();
        }
        Some(Self { chain })
    }

    /// How many distinct roots lie from `low` to `high`, ends included. `None` is infinite.
    pub fn count(&self, low: Option<&RBig>, high: Option<&RBig>) -> usize {
        if low.zip(high).is_some_and(|(low, high)| low > high) {
            return 0;
        }
        let (below, above) = (self.signs(low, true), self.signs(high, false));
        variations(&below) + usize::from(below[0].is_eq()) - variations(&above)
    }

    fn signs(&self, x: Option<&RBig>, is_low: bool) -> Vec<Ordering> {
        let at_infinity = |p: &[IBig]| {
            let sign = p[p.len() - 1].cmp(&IBig::ZERO);
            if is_low && p.len().is_multiple_of(2) { sign.reverse() } else { sign }
        };
        self.chain.iter().map(|p| x.map_or_else(|| at_infinity(p), |x| sign_at(p, x))).collect()
    }
}

fn variations(signs: &[Ordering]) -> usize {
    let nonzero = || signs.iter().filter(|sign| sign.is_ne());
    nonzero().zip(nonzero().skip(1)).filter(|(a, b)| a != b).count()
}

//! The roots of `xᵐ·g(xᵏ)`, where g has a low degree: the k-th roots of those of g, and 0.

use aqir_core::radical::quick_root;
use aqir_core::{Polynomial, Term};
use dashu_base::Gcd;

use super::{Interval, enclosures};
use crate::root::{Definition, Place};
use crate::solve::pipeline::Found;
use crate::{Dyadic, RBig};

/// As [`super::roots`].
pub(super) fn roots(f: &Polynomial, multiplicity: usize) -> Option<Vec<Found>> {
    let terms = f.integer_terms()?;
    let (first, lead) = (terms.first()?, terms.last()?);
    let zeros = first.power;
    let gaps = terms[1..].iter().map(|term| term.power - zeros);
    let k = gaps.reduce(|k, gap| if k == 1 || gap % k == 0 { k } else { k.gcd(gap) })?;
    let intervals = intervals(terms, zeros, k)?;

    // f has its leading coefficient's sign above all roots, and changes sign at each simple one.
    let (definition, count) = (Definition::new(f.clone().into(), None), intervals.len());
    let mut found = Vec::with_capacity(count + 1);
    for (index, interval) in intervals.iter().enumerate() {
        let changes = count - index + if interval.low < 0 { zeros } else { 0 };
        let sign = lead.value.mid.sign();
        let low_sign = if changes % 2 == 0 { sign } else { sign.reverse() };
        found.push(Found { place: interval.to_place(&definition, low_sign), multiplicity });
    }
    if zeros > 0 {
        let zero = Found { place: Place::Exact(RBig::ZERO), multiplicity: zeros * multiplicity };
        found.insert(intervals.partition_point(|interval| interval.low < 0), zero);
    }
    Some(found)
}

/// Disjoint intervals in ascending order, one for each real root but 0. Those roots are simple.
fn intervals(terms: &[Term], zeros: usize, k: usize) -> Option<Vec<Interval>> {
    let mut intervals = Vec::with_capacity(2);
    // This takes the roots of g in ascending order, each as bounds on a numerator and a divisor.
    let mut add = |bounds: [&Dyadic; 2], divisor: &Dyadic| {
        let is_negative = bounds[0].sign() != divisor.sign();
        if k % 2 == 1 || !is_negative {
            let ([low, high], places) = quick_root(bounds, divisor, k)?;
            let size = Interval { low, high, places };
            if k % 2 == 0 {
                intervals.insert(0, size.mirrored());
            }
            intervals.push(if is_negative { size.mirrored() } else { size });
        }
        Some(())
    };
    let has_one_sign =
        || terms.iter().all(|term| term.value.mid.sign() == terms[0].value.mid.sign());
    match terms {
        _ if k % 2 == 0 && has_one_sign() => {}
        [b, a] => add([&-&b.value.mid; 2], &a.value.mid)?,
        _ => {
            for y in enclosures(terms, |power| (power - zeros) / k)?.iter() {
                let [low, high] = Interval::around(y)?.ends();
                (low.sign() == high.sign()).then(|| add([&low, &high], &Dyadic::ONE))??;
            }
        }
    }
    // Taking roots brings the intervals nearer to each other.
    intervals.is_sorted_by(|a, b| a.ends()[1] < b.ends()[0]).then_some(intervals)
}

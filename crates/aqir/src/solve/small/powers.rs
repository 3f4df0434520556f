//! The roots of `g(xᵏ)`, where g has a low degree: the k-th roots of those of g.

use aqir_core::radical::quick_root;
use aqir_core::{Polynomial, Term};

use super::{Interval, enclosures};
use crate::Dyadic;
use crate::root::Definition;
use crate::solve::pipeline::Found;

/// As [`super::roots`], for a polynomial with a constant term.
pub(super) fn roots(f: &Polynomial, multiplicity: usize) -> Option<Vec<Found>> {
    let intervals = intervals(f.integer_terms()?, f.stride())?;
    let definition = Definition::new(f.clone().into(), None);
    let found = intervals.iter().enumerate().map(|(index, interval)| Found {
        place: interval.to_place(&definition, intervals.len() - index),
        multiplicity,
    });
    Some(found.collect())
}

/// Disjoint intervals in ascending order, one for each real root. Those roots are simple.
fn intervals(terms: &[Term], k: usize) -> Option<Vec<Interval>> {
    let mut intervals = Vec::with_capacity(2);
    // This takes the roots of g in ascending order, each as bounds on a numerator and a divisor.
    let mut add = |bounds: [&Dyadic; 2], divisor: &Dyadic| {
        let is_negative = bounds[0].sign() != divisor.sign();
        if k % 2 == 1 || !is_negative {
            let ([low, high], places) = quick_root(bounds, divisor, k)?;
            let size = Interval { low, high, places };
            if k.is_multiple_of(2) {
                intervals.insert(0, size.mirrored());
            }
            intervals.push(if is_negative { size.mirrored() } else { size });
        }
        Some(())
    };
    let has_one_sign =
        || terms.iter().all(|term| term.value.mid.sign() == terms[0].value.mid.sign());
    match terms {
        _ if k.is_multiple_of(2) && has_one_sign() => {}
        [b, a] => add([&-&b.value.mid; 2], &a.value.mid)?,
        _ => {
            for y in enclosures(terms, |power| power / k)?.iter() {
                let [low, high] = Interval::around(y)?.ends();
                (low.sign() == high.sign()).then(|| add([&low, &high], &Dyadic::ONE))??;
            }
        }
    }
    // Taking roots brings the intervals nearer to each other.
    intervals.is_sorted_by(|a, b| a.ends()[1] < b.ends()[0]).then_some(intervals)
}

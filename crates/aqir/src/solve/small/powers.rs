//! The roots of `g(xᵏ)`, where g has a low degree: the k-th roots of those of g.

use aqir_core::radical::quick_root;
use aqir_core::{Dyadic, Term};

use super::enclose::{Interval, enclosures};

/// Disjoint intervals in ascending order, one for each real root. Those roots are simple. There must
/// be a constant term.
pub(super) fn intervals(terms: &[Term], k: usize) -> Option<Vec<Interval>> {
    let has_one_sign =
        || terms.iter().all(|term| term.value.mid.sign() == terms[0].value.mid.sign());
    match terms {
        _ if k.is_multiple_of(2) && has_one_sign() => Some(Vec::new()),
        [b, a] => kth_roots([Some([-&b.value.mid, -&b.value.mid])], &a.value.mid, k),
        _ => {
            let found = enclosures(terms, k)?;
            kth_roots(found.iter().map(|y| Some(Interval::around(y)?.ends())), &Dyadic::ONE, k)
        }
    }
}

/// The real k-th roots of ascending numbers, each given by bounds on it times `divisor`.
fn kth_roots(
    numbers: impl IntoIterator<Item = Option<[Dyadic; 2]>>,
    divisor: &Dyadic,
    k: usize,
) -> Option<Vec<Interval>> {
    let mut intervals = Vec::with_capacity(2);
    for bounds in numbers {
        // A number of unknown sign has an unknown number of real roots.
        let [low, high] = bounds.filter(|[low, high]| low.sign() == high.sign())?;
        let is_negative = low.sign() != divisor.sign();
        if k % 2 == 1 || !is_negative {
            let ([low, high], places) = quick_root([&low, &high], divisor, k)?;
            let size = Interval { low, high, places };
            if k.is_multiple_of(2) {
                intervals.insert(0, size.mirrored());
            }
            intervals.push(if is_negative { size.mirrored() } else { size });
        }
    }
    // Taking roots brings the intervals nearer to each other.
    intervals.is_sorted_by(|a, b| a.ends()[1] < b.ends()[0]).then_some(intervals)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(numbers: &[[Dyadic; 2]], k: usize) -> Option<usize> {
        Some(kth_roots(numbers.iter().cloned().map(Some), &Dyadic::ONE, k)?.len())
    }

    #[test]
    fn a_number_of_unknown_sign_is_declined() {
        let tiny = Dyadic::power_of_two(-90);
        for k in [2, 3] {
            assert_eq!(count(&[[-&tiny, tiny.clone()]], k), None);
            assert_eq!(count(&[[-&tiny, -&tiny]], k), Some(k % 2));
        }
    }

    #[test]
    fn roots_that_cannot_be_told_apart_are_declined() {
        let above_two =
            |exponent| [(); 2].map(|()| Dyadic::from(2) + Dyadic::power_of_two(exponent));
        for k in [2, 3] {
            assert_eq!(count(&[above_two(-200), above_two(-100)], k), None);
            assert_eq!(count(&[above_two(-200), above_two(-60)], k), Some(4 - 2 * (k % 2)));
        }
    }
}

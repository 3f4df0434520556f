//! From Bernstein coefficients to the power basis, in double-doubles.

use crate::arithmetic::{Double, Precision, power_of_two, two_product};
use crate::divide::exact_step;
use crate::lanes::{ALL, Lanes};
use crate::polynomial::{BINOMIALS, CAPACITY, Coefficients, LEAST_SIZE};

/// The sum of `C(degree, skipped + i) * weights[i] * x^i * (1 - x)^(n - i)`, where `n` is the last
/// index of `weights`. That is the Bernstein polynomial of this degree without its roots at 0 and 1,
/// if the weights before and after these are zero. There is no answer if it overflows.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn to_powers<L: Lanes>(
    weights: &[f64],
    skipped: usize,
    degree: usize,
) -> Option<Coefficients> {
    let zero = L::splat(0.0);
    let mut terms = [Double { high: zero, low: zero }; CAPACITY];
    let mut sizes = [0.0; CAPACITY];
    let (mut is_exact, minus_one) = (zero.is_zero(), L::splat(-1.0));
    // Each pass multiplies the sum so far by 1 - x, and adds the next term.
    for (last, &weight) in weights.iter().enumerate() {
        // A product with an integer cannot underflow, so this one is exact if it is finite.
        let (high, low) =
            two_product(L::splat(weight), L::splat(BINOMIALS[degree][skipped + last]));
        (terms[last], sizes[last]) = (Double { high, low }, high.lanes()[0].abs());
        for power in (1..=last).rev() {
            let (term, is_step_exact) = exact_step(terms[power - 1], minus_one, terms[power]);
            (terms[power], is_exact) = (term, is_exact & is_step_exact);
            sizes[power] += sizes[power - 1];
        }
    }
    let mut powers = Coefficients::zeros(weights.len());
    for (power, term) in terms[..weights.len()].iter().enumerate() {
        (powers.high[power], powers.low[power]) = (term.high.lanes()[0], term.low.lanes()[0]);
    }
    if is_exact.bits() == ALL {
        // A curve whose degree was raised has leading zeros.
        powers.count = powers.high.iter().rposition(|&a| a != 0.0)? + 1;
    } else {
        // A weight reaches a coefficient through at most one step in each pass.
        powers.uncertainty = weights.len() as f64 * Double::<L>::STEP_ERROR;
        powers.padding = sizes.map(|size| size + LEAST_SIZE);
    }
    sizes[..weights.len()].iter().all(|&size| size < power_of_two(1000)).then_some(powers)
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::testing::{Exact, abs, exact, float};

    #[test]
    fn the_powers_are_within_their_bounds() {
        let (mut rng, mut exact_ones) = (Rng::with_seed(11), 0);
        for case in 0..90 {
            let (count, skipped) = (rng.usize(2..12), rng.usize(..3));
            let degree = count - 1 + skipped + rng.usize(..3);
            let exponents: Vec<i64> =
                (0..count).map(|_| [0, rng.i64(-70..70), -1060][case % 3]).collect();
            let weights: Vec<f64> =
                exponents.iter().map(|&exponent| float(&mut rng, exponent)).collect();
            let stored = to_powers::<Portable>(&weights, skipped, degree).unwrap();
            let p = stored.polynomial();
            exact_ones += usize::from(p.is_exact());
            let choose = |n, k| exact((0..k).fold(1, |c, i| c * (n - i) / (i + 1)) as f64);
            for power in 0..count {
                let (mut truth, mut size) = (Exact::ZERO, Exact::ZERO);
                for (i, &weight) in weights[..=power].iter().enumerate() {
                    let term = exact(weight)
                        * choose(degree, skipped + i)
                        * choose(count - 1 - i, power - i);
                    truth += &term * exact(if (power - i) % 2 == 0 { 1.0 } else { -1.0 });
                    size += abs(term);
                }
                let error = abs(exact(p.high[power]) + exact(p.low[power]) - truth);
                let bound = exact(p.uncertainty) * exact(p.size(power));
                assert!(error <= if p.is_exact() { Exact::ZERO } else { bound.clone() });
                // The worst case is a rounding of the whole size in every pass.
                assert!(p.is_exact() || size * exact(count as f64 * power_of_two(-102)) < bound);
                assert!(p.padding[power] >= LEAST_SIZE && p.uncertainty < 1e-28);
            }
        }
        assert!((30..60).contains(&exact_ones), "{exact_ones} were exact");
        assert!(to_powers::<Portable>(&[f64::MAX, -f64::MAX], 0, 1).is_none());
        assert_eq!(
            to_powers::<Portable>(&[-1.0, 1.0, 3.0], 0, 2).unwrap().polynomial().high,
            [-1.0, 4.0]
        );
    }
}

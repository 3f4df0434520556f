//! Roots of a polynomial in a variable of its own, such as a series on its domain or a spline's piece.
//!
//! They are enclosed in that variable, where they are well-conditioned, and are rounded only once mapped.

use crate::arithmetic::{U, power_of_two};
use crate::ball::Ball;
use crate::cpu::Instructions;
use crate::enclose::enclose;
use crate::list::List;
use crate::mode::floats_are_default;
use crate::polynomial::{CAPACITY, Coefficients, LEAST_SIZE, is_dominated_by_constant};
use crate::roots::Range;

/// Each error is stated as this share of a size. Any share would be right.
const UNCERTAINTY: f64 = power_of_two(-100);

/// A polynomial in `t`, and the map `x = origin + slope t`.
#[derive(Clone, Copy, Debug)]
pub struct Mapped<'a> {
    /// The coefficients, constant term first.
    pub terms: &'a [Ball],
    /// The `x` at which `t` is zero.
    pub origin: Ball,
    /// The change in `x` for a unit of `t`.
    pub slope: Ball,
}

impl Mapped<'_> {
    /// The nearest floats to the roots in `x`, ascending and with repeats, if they are proved. It lists
    /// those that round to `low`, `high` or anything between, on whichever side of an end they truly are.
    pub fn roots(&self, low: f64, high: f64, most: Instructions) -> Option<List<f64>> {
        let is_finite =
            floats_are_default() && self.terms.iter().chain([&self.origin]).all(Ball::is_finite);
        if !is_finite || !Range::new(low..=high).is_valid() {
            return None;
        }
        let (range, mut found) = (self.preimage(low, high)?, List::new(0.0));
        let zeros = self.terms.iter().position(|term| !term.is_zero())?;
        let count =
            self.terms.iter().rposition(|term| !term.is_zero()).filter(|&last| last < CAPACITY)?
                + 1;
        let terms = &self.terms[zeros..count];
        let mut take = |t: Ball| {
            let x = self.origin + self.slope * t;
            let is_outside =
                x.high + 4.0 * x.error < low.next_down() || x.high - 4.0 * x.error > high.next_up();
            if !(is_outside && x.is_finite()) {
                let x = x.rounded()?;
                if low <= x && x <= high {
                    found.insert(found.partition_point(|&other| other < x), x);
                }
            }
            Some(())
        };
        (0..zeros).try_for_each(|_| take(0.0.into()))?;
        if !is_screened(terms, range.reach()) {
            for root in enclose(&coefficients(terms)?.polynomial(), range, most)?.iter() {
                // Rounding keeps order, so what this skips is truly out of range.
                let extent = 2.0 * (root.radius + root.low.abs());
                if root.high + extent >= range.low && root.high - extent <= range.high {
                    take(Ball { high: root.high, low: root.low, error: root.radius })?;
                }
            }
        }
        Some(found)
    }

    /// A range of `t` that holds all whose `x` rounds into this range.
    fn preimage(&self, low: f64, high: f64) -> Option<Range> {
        let Self { origin, slope, .. } = *self;
        let is_moderate = (power_of_two(-400)..power_of_two(400)).contains(&slope.high.abs());
        if !(is_moderate && slope.error < U * slope.high.abs()) {
            return None;
        }
        let inverse = 1.0 / slope.high;
        // The margin has the rounding of `x`, the origin's low part and error, the slope's, four
        // roundings here, and underflow. Overflow makes it infinite, and then the end is dropped.
        let end = |x: f64, outwards: f64| {
            let slack =
                8.0 * U * (x.abs() + origin.high.abs()) + 2.0 * origin.error + power_of_two(-600);
            let t = (x - origin.high) * inverse + outwards * slack * inverse.abs();
            if t.is_finite() { t } else { outwards * f64::INFINITY }
        };
        let (first, last) = if inverse > 0.0 { (low, high) } else { (high, low) };
        Some(Range::new(end(first, -1.0)..=end(last, 1.0)))
    }
}

/// Whether the constant term outweighs the others wherever `|t| <= reach`.
fn is_screened(terms: &[Ball], reach: f64) -> bool {
    let mut sizes = [0.0; CAPACITY];
    sizes.iter_mut().zip(terms).for_each(|(size, term)| *size = term.most());
    sizes[0] = (terms[0].high.abs() * (1.0 - 4.0 * U) - terms[0].error).max(0.0);
    is_dominated_by_constant(&sizes[..terms.len()], reach)
}

/// There are none if the first or the last term may be zero.
fn coefficients(terms: &[Ball]) -> Option<Coefficients> {
    let mut stored = Coefficients::zeros(terms.len());
    for (power, term) in terms.iter().enumerate() {
        (stored.high[power], stored.low[power]) = (term.high, term.low);
        if term.error > 0.0 {
            stored.padding[power] = (term.error / UNCERTAINTY).max(LEAST_SIZE);
            stored.uncertainty = UNCERTAINTY;
        }
    }
    let is_clear = |term: &Ball| 2.0 * term.error < term.high.abs();
    let is_fit = is_clear(&terms[0]) && is_clear(&terms[terms.len() - 1]);
    (is_fit && stored.padding.iter().all(|padding| padding.is_finite())).then_some(stored)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::testing::{either_sign, exact, float};

    #[test]
    fn the_preimage_holds_all_that_rounds_to_an_end() {
        let mut rng = Rng::with_seed(31);
        for case in 0..600 {
            let [at, from, steep] =
                [[0, 0, 0], [0, -40, 3], [-40, 0, -3], [-1074, -1074, 300]][case % 4];
            let mut ball = |exponent, share: f64| {
                let high = float(&mut rng, exponent);
                let (low, error) = (high * 0.5 * U * either_sign(&mut rng), high.abs() * share);
                (
                    Ball { high, low, error },
                    exact(high) + exact(low) + exact(error * either_sign(&mut rng)),
                )
            };
            let ((origin, true_origin), (slope, true_slope)) =
                (ball(from, [0.0, 1e-9][case / 4 % 2]), ball(steep, 0.9 * U));
            let x = float(&mut rng, at);
            let range = Mapped { terms: &[], origin, slope }.preimage(x, x).unwrap();
            for neighbour in [x.next_down(), x.next_up()] {
                let t = ((exact(x) + exact(neighbour)) / exact(2.0) - &true_origin) / &true_slope;
                assert!(exact(range.low) < t && t < exact(range.high), "case {case}");
            }
        }
    }

    #[test]
    fn the_errors_of_the_terms_and_the_map_count() {
        let (one, third) = (Ball::from(1.0), Ball::from(1.0) / Ball::from(3.0));
        let loose = |ball: Ball| Ball { error: 1e-15, ..ball };
        let root = |terms: [Ball; 2], origin, slope, high: f64| {
            Some(
                Mapped { terms: &terms, origin, slope }
                    .roots(-high, high, Instructions::Portable)?
                    .to_vec(),
            )
        };
        assert_eq!(root([third, one], one, one, 9.0), Some(vec![2.0 / 3.0]));
        assert_eq!(root([loose(third), one], one, one, 9.0), None);
        assert_eq!(root([third, loose(one)], one, one, 9.0), None);
        assert_eq!(root([third, one], loose(one), one, 9.0), None);
        assert_eq!(root([third, one], one, loose(one), 9.0), None);
        // Within its error, either term lets the root into the range.
        let (zero, vague) = (Ball::from(0.0), Ball { error: 0.2, ..one });
        assert_eq!(root([one, one], zero, one, 0.9), Some(vec![]));
        assert_eq!(
            [root([vague, one], zero, one, 0.9), root([one, vague], zero, one, 0.9)],
            [None, None]
        );
    }
}

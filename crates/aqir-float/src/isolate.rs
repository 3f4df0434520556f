//! The search for intervals that hold one root each, from left to right.
//!
//! The range only prunes the search. Its ends are never the ends of an interval, so a root on one is
//! found like any other, and is compared with the range once it is rounded.

use crate::arithmetic::{Precision, power_of_two};
use crate::converge::Brackets;
use crate::lanes::Lanes;
use crate::polynomial::{LONG, Polynomial};
use crate::refine::{Goal, refine};
use crate::roots::Range;
use crate::subdivide::{BothSigns, END_MARGIN, Halves, MAX_DEPTH, Verdict};

/// Enough for every root of the highest degree to have a few splits to itself.
const MAX_SPLITS: u32 = 240;

/// The search gave up. If a multiple root was the cause, it is close to `near`.
pub(crate) struct GaveUp {
    pub(crate) near: f64,
}

impl GaveUp {
    pub(crate) const SOMEWHERE: Self = Self { near: f64::NAN };
}

/// Gives `goal` every root in its range, and perhaps some outside it. The degree is at least 1, and
/// zero must not be a root.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn search<L: Lanes, P: Precision<Lanes = L>, G: Goal, const N: usize>(
    polynomial: &Polynomial<'_>,
    goal: &mut G,
) -> Result<(), GaveUp> {
    let mut search = Search::<P, G, N>::new(polynomial, goal);
    search.visit(&Halves::of_the_line(polynomial))?;
    search.flush()
}

/// Ends such that an interval whose rounded ends are beyond one is truly outside the range. An end
/// at zero is not moved, but there the intervals' ends are exact.
#[cfg_attr(optimized, inline(always))]
fn widen(range: &Range) -> [f64; 2] {
    let outwards = |end: f64, margin: f64| end * (1.0 + margin * end.signum());
    [outwards(range.low, -END_MARGIN), outwards(range.high, END_MARGIN)]
}

struct Search<'a, P: Precision, G, const N: usize> {
    polynomial: &'a Polynomial<'a>,
    goal: &'a mut G,
    /// Intervals that do not meet this one are skipped.
    reach: [f64; 2],
    /// The roots that wait to be refined together.
    brackets: Brackets<P::Lanes>,
    splits: u32,
}

impl<'a, L: Lanes, P: Precision<Lanes = L>, G: Goal, const N: usize> Search<'a, P, G, N> {
    #[cfg_attr(optimized, inline(always))]
    fn new(polynomial: &'a Polynomial<'a>, goal: &'a mut G) -> Self {
        let (reach, brackets) = (widen(goal.range()), Brackets::new());
        Self { polynomial, goal, reach, brackets, splits: 0 }
    }

    #[cfg_attr(optimized, inline(always))]
    fn visit(&mut self, halves: &Halves<P, N>) -> Result<(), GaveUp> {
        let (signs, lower) = (halves.signs(), 1 - halves.upper);
        self.visit_half(halves, lower, false, &signs)?;
        self.visit_half(halves, halves.upper, true, &signs)
    }

    #[cfg_attr(optimized, inline(always))]
    fn visit_half(
        &mut self,
        halves: &Halves<P, N>,
        side: usize,
        is_upper: bool,
        signs: &BothSigns,
    ) -> Result<(), GaveUp> {
        let (middle, end) = (halves.middle, halves.ends[side]);
        let (low, high) = if is_upper { (middle, end) } else { (end, middle) };
        if high <= self.reach[0] || low >= self.reach[1] {
            return Ok(());
        }
        let limit = self.reach[side].abs();
        let moderate = power_of_two(if N == LONG { 5 } else { 30 });
        match halves.verdict(side, signs) {
            Verdict::NoRoot => Ok(()),
            // The first split cuts off what lies beyond the range, unless that might overflow.
            _ if halves.depth == 0 && (1.0 / moderate..moderate).contains(&limit) => {
                self.split(halves, side, limit * 1.001_414_213_562_373)
            }
            Verdict::OneRoot => {
                let degree = halves.degree();
                let guess = halves.point(side, halves.balance(side, 0, degree));
                self.add(low, high, guess, halves.term(side, if is_upper { degree } else { 0 }))
            }
            Verdict::Split(first, last) => {
                self.split(halves, side, halves.balance(side, first, last))
            }
            Verdict::Stuck { is_at_middle } => {
                Err(GaveUp { near: if is_at_middle { middle } else { end } })
            }
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn split(&mut self, halves: &Halves<P, N>, side: usize, t: f64) -> Result<(), GaveUp> {
        L::enter(
            #[cfg_attr(optimized, inline(always))]
            move || {
                let parts = halves.split(side & 1, t);
                self.splits += 1;
                // Each level of a long polynomial takes kilobytes of the stack.
                let deepest = if N == LONG { MAX_DEPTH / 2 } else { MAX_DEPTH };
                if !parts.middle.is_normal() || parts.depth > deepest || self.splits > MAX_SPLITS {
                    return Err(GaveUp { near: parts.middle });
                }
                self.visit(&parts)
            },
        )
    }

    #[cfg_attr(optimized, inline(always))]
    fn add(&mut self, low: f64, high: f64, guess: f64, at_high: f64) -> Result<(), GaveUp> {
        if self.brackets.count == 4 {
            self.flush()?;
        }
        self.brackets.push(low, high, guess, at_high);
        // If this root is not below the range, no later one can be the first in it.
        if self.goal.wants_only_the_first() && is_not_below(low, self.goal.range().low) {
            self.reach[1] = f64::NEG_INFINITY;
        }
        Ok(())
    }

    #[cfg_attr(optimized, inline(always))]
    fn flush(&mut self) -> Result<(), GaveUp> {
        if self.brackets.count == 0 {
            return Ok(());
        }
        let is_done = L::enter(
            #[cfg_attr(optimized, inline(always))]
            || refine::<L, P, G, N>(self.polynomial, &self.brackets, self.goal),
        );
        self.brackets.count = 0;
        if is_done { Ok(()) } else { Err(GaveUp::SOMEWHERE) }
    }
}

/// Whether the true end of an interval, which was rounded to `end`, is at least `limit`.
#[cfg_attr(optimized, inline(always))]
fn is_not_below(end: f64, limit: f64) -> bool {
    end - END_MARGIN * end.abs() >= limit
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::Single;
    use crate::array::Portable;
    use crate::refine::Rounded;
    use crate::roots::Roots;

    /// How many splits in a row, each of the inner half at `t`, the search accepts.
    fn accepted_splits(coefficients: &[f64], t: f64) -> u32 {
        let (polynomial, range) = (&Polynomial::exact(coefficients), &Range::new(..));
        let goal = &mut Rounded { range, only_the_first: false, roots: &mut Roots::empty() };
        // Nothing is within this reach, so only the guards can fail a split.
        let (reach, brackets) = ([f64::INFINITY, f64::NEG_INFINITY], Brackets::new());
        let mut search =
            Search::<Single<Portable>, _, 2> { polynomial, goal, reach, brackets, splits: 0 };
        let mut halves = Halves::of_the_line(polynomial).split(1, 1.0);
        while search.split(&halves, 0, t).is_ok() {
            halves = halves.split(0, t);
            assert!(halves.middle.is_normal() && halves.depth <= MAX_DEPTH);
        }
        halves.depth
    }

    #[test]
    fn a_split_whose_point_overflows_or_is_too_deep_is_refused() {
        assert_eq!(accepted_splits(&[1e-200, 1e-200], power_of_two(-399)), 4);
        assert_eq!(accepted_splits(&[1.0, 1.0], 1.0), MAX_DEPTH);
    }

    #[test]
    fn comparisons_with_the_range_allow_for_rounded_ends() {
        for end in [3.0f64, -3.0, 1e-300, -1e300] {
            let error = end.abs() * END_MARGIN / 2.0;
            let [low, high] = widen(&Range::new(end..=end));
            assert!((end - 4.0 * error..end - error).contains(&low));
            assert!((end + error..end + 4.0 * error).contains(&high));
            assert!(!is_not_below(end + error, end) && is_not_below(end + 4.0 * error, end));
        }
        assert!(is_not_below(0.0, 0.0));
    }

    #[test]
    fn an_interval_that_seems_to_end_on_the_range_does_not_end_the_search() {
        let (polynomial, range) = (&Polynomial::exact(&[-4.0, 1.0]), &Range::new(3.0..=5.0));
        let goal = &mut Rounded { range, only_the_first: true, roots: &mut Roots::empty() };
        let mut search = Search::<Single<Portable>, _, 2>::new(polynomial, goal);
        assert!(
            search.add(3.0, 5.0, 4.0, 1.0).is_ok()
                && search.reach[0] < 3.0
                && search.reach[1] > 5.0
        );
        assert!(search.add(3.1, 5.0, 4.0, 1.0).is_ok() && search.reach[1] < 3.0);
    }
}

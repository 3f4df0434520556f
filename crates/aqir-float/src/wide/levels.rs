//! One polynomial and many levels. Between two zeros of its slope it is monotone, so it meets a level
//! there once if the level is between its values at the two, and otherwise not at all.

use super::block::{Block, ROWS, RowSet, part};
use super::certify::nearest_root;
use super::pair::Four;
use crate::arithmetic::{U, power_of_two};
use crate::converge::{Brackets, converge_in_lanes};
use crate::lanes::{Wide, apart};
use crate::polynomial::{CAPACITY, LEAST_SIZE, MAX_DEGREE};
use crate::roots::{Range, Root};

/// The number of straight lines that guess the inverse on each stretch.
const SEGMENTS: usize = 8;

/// An end of a stretch, rounded, and bounds on the polynomial at the true end.
#[derive(Clone, Copy, Default)]
struct End {
    x: f64,
    least: f64,
    most: f64,
}

impl End {
    /// Horner's rule errs by `2n u` of the size, and the rounding of a normal `x` moves the value by
    /// `n u` of it. The rest is for the roundings here, and the least size covers underflow.
    fn new(terms: &[f64], x: f64) -> Self {
        let degree = terms.len() - 1;
        if x.is_infinite() {
            let limit = terms[degree] * if degree % 2 == 1 { x } else { f64::INFINITY };
            return Self { x, least: limit, most: limit };
        }
        let size = terms.iter().rfold(0.0, |sum, a| sum * x.abs() + (a.abs() + LEAST_SIZE));
        let (value, error) = (value_at(terms, x), (4 * degree + 2) as f64 * U * size);
        Self { x, least: value - error, most: value + error }
    }
}

fn value_at(terms: &[f64], x: f64) -> f64 {
    terms.iter().rfold(0.0, |sum, a| sum * x + a)
}

/// A rough inverse of the polynomial on one stretch. Nothing in it has to be right.
#[derive(Clone, Copy, Default)]
struct Inverse {
    start: f64,
    step: f64,
    /// Each maps the levels of one step onto the numbers from 0 to 1, by a slope and an offset.
    lines: [[f64; 2]; SEGMENTS],
    /// A level for lanes that have no root here.
    spare_level: f64,
}

impl Inverse {
    /// It spans as much of the stretch from `low` to `high` as the `usual` levels need.
    fn new(terms: &[f64], [low, high]: [End; 2], usual: [f64; 2]) -> Self {
        let anchor = 0f64.max(low.x).min(high.x);
        let reach = |end: End, other: End, direction: f64| {
            let is_enough = |distance: f64| {
                let (x, rises) = (anchor + direction * distance, end.least > other.least);
                let value = value_at(terms, x);
                (x - end.x) * direction >= 0.0
                    || if rises { value > usual[1] } else { value < usual[0] }
            };
            // This bisects the exponents.
            let exponent = [64, 32, 16, 8, 4, 2, 1].into_iter().fold(64, |exponent, less| {
                if is_enough(power_of_two(exponent - less)) { exponent - less } else { exponent }
            });
            (anchor + direction * power_of_two(exponent)).max(low.x).min(high.x)
        };
        let (start, end) = (reach(low, high, -1.0), reach(high, low, 1.0));
        let step = (end - start) / SEGMENTS as f64;
        let level = |steps: f64| value_at(terms, start + steps * step);
        let lines = core::array::from_fn(|index| {
            let slope = 1.0 / (level(index as f64 + 1.0) - level(index as f64));
            [slope, -level(index as f64) * slope]
        });
        Self { start, step, lines, spare_level: level(0.43 * SEGMENTS as f64) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn guess<V: Wide>(&self, level: V) -> V {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let mut steps = zero;
        for [slope, offset] in self.lines {
            steps = steps + level.mul_add(V::splat(slope), V::splat(offset)).max(zero).min(one);
        }
        // An end of the stretch would be a poor start, as the slope may be zero there.
        let steps = steps.max(V::splat(0.01)).min(V::splat(SEGMENTS as f64 - 0.01));
        steps.mul_add(V::splat(self.step), V::splat(self.start))
    }
}

pub(crate) struct Stretches {
    terms: [f64; CAPACITY],
    degree: usize,
    ends: [End; CAPACITY],
    inverses: [Inverse; MAX_DEGREE],
    count: usize,
}

impl Stretches {
    /// From terms whose last is not zero, and all the `turns` in `range`, which are the slope's roots.
    /// The `usual` levels, least and greatest, only affect the speed.
    pub(crate) fn new(
        terms: &[f64],
        range: &Range,
        turns: &[Root],
        usual: [f64; 2],
    ) -> Option<Self> {
        let is_close = |turn: &Root| turn.value().is_normal() || turn.interval() == (0.0, 0.0);
        if !turns.iter().all(is_close) || !terms.iter().all(|a| a.is_finite()) {
            return None;
        }
        let (degree, count) = (terms.len() - 1, turns.len() + 1);
        let (ends, inverses) = Default::default();
        let mut all = Self { terms: [0.0; CAPACITY], degree, ends, inverses, count };
        all.terms[..=degree].copy_from_slice(terms);
        let points =
            [range.low].into_iter().chain(turns.iter().map(Root::value)).chain([range.high]);
        all.ends.iter_mut().zip(points).for_each(|(end, x)| *end = End::new(terms, x));
        for (inverse, ends) in all.inverses[..count].iter_mut().zip(all.ends.windows(2)) {
            *inverse = Inverse::new(terms, [ends[0], ends[1]], usual);
        }
        Some(all)
    }

    /// Solves what it can of the `pending` rows, and says which it did. The block must have no roots yet.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn solve<L: Wide>(&self, block: &mut Block, pending: RowSet) -> RowSet {
        apart!(self.solve_in::<Four<L>>(block, pending))
    }

    #[cfg_attr(optimized, inline(always))]
    fn solve_in<V: Wide>(&self, block: &mut Block, mut solved: RowSet) -> RowSet {
        let mut terms = [V::splat(0.0); CAPACITY];
        let terms = &mut terms[..=self.degree.min(MAX_DEGREE)];
        for (term, &a) in terms.iter_mut().zip(&self.terms) {
            *term = V::splat(a);
        }
        for at in (0..ROWS).step_by(V::WIDTH) {
            let (level, constant) = (V::load(&block.levels[at..]), V::load(&block.terms[0][at..]));
            let mut is_clear = V::splat(0.0).below(constant.abs());
            for end in &self.ends[..=self.count] {
                is_clear =
                    is_clear & (level.below(V::splat(end.least)) | V::splat(end.most).below(level));
            }
            let (mut is_solved, mut slot) = (part::<V>(solved, at) & is_clear.bits(), 0);
            for (inverse, ends) in self.inverses[..self.count].iter().zip(self.ends.windows(2)) {
                let (low, high) = (V::splat(ends[0].x), V::splat(ends[1].x));
                let is_met =
                    V::splat(ends[0].most).below(level) ^ V::splat(ends[1].most).below(level);
                let (wanted, is_met) = (is_solved & is_met.bits(), is_met & is_clear);
                if wanted == 0 {
                    continue;
                }
                terms[0] = is_met.select(constant, V::splat(self.terms[0] - inverse.spare_level));
                let guess = inverse.guess(is_met.select(level, V::splat(inverse.spare_level)));
                let at_high = V::splat(ends[1].most - ends[0].most);
                let x = converge_in_lanes(
                    terms,
                    &Brackets { count: V::WIDTH, low, high, guess, at_high },
                );
                let root = nearest_root(terms, V::load(&block.rest[at..]), x, wanted);
                // Rounding keeps order, so such a root is between the true ends.
                is_solved &= !wanted | (low.below(root) & root.below(high)).bits();
                block.reserve(slot + 1);
                is_met.select(root, V::splat(f64::NAN)).store(&mut block.roots[slot][at..]);
                slot += 1;
            }
            solved ^= RowSet::from(part::<V>(solved, at) ^ is_solved) << at;
        }
        solved
    }
}

#[cfg(test)]
mod tests {
    use core::cmp::Ordering;
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::testing::{self, abs, either_sign, exact, float};

    #[test]
    fn the_value_at_an_end_is_within_its_bounds() {
        let mut rng = Rng::with_seed(23);
        for case in 0..120 {
            let (size, at) = [(0, 0), (9, -3), (-1070, 0), (-1070, 30)][case % 4];
            let terms: Vec<f64> = (0..2 + case % 9).map(|_| float(&mut rng, size)).collect();
            let (x, whole) =
                (float(&mut rng, at), terms.iter().map(|&a| exact(a)).collect::<Vec<_>>());
            let (end, moved) = (End::new(&terms, x), exact(1.0) + exact(either_sign(&mut rng) * U));
            let truth = testing::value_at(&whole, &(exact(x) * moved));
            assert!(exact(end.least) < truth && truth < exact(end.most));
            // Random errors are far below the worst case, so the worst case is checked too.
            let size =
                testing::value_at(&whole.into_iter().map(abs).collect::<Vec<_>>(), &exact(x.abs()));
            let (worst, value) =
                (size * exact((3 * terms.len() - 3) as f64 * U), exact(value_at(&terms, x)));
            assert!(exact(end.least) < &value - &worst && value + worst < exact(end.most));
        }
    }

    #[test]
    fn a_turn_that_underflowed_is_refused() {
        let with =
            |turn| Stretches::new(&[1.0, 0.0, 1.0], &Range::new(..), &[turn], [0.0, 9.0]).is_some();
        assert!(with(Root::new(0.0, Ordering::Equal, 1)));
        assert!(
            !with(Root::new(0.0, Ordering::Less, 1)) && !with(Root::new(1e-310, Ordering::Less, 1))
        );
    }

    #[test]
    fn a_level_or_a_root_that_is_not_clear_of_an_end_is_not_solved() {
        let is_solved = |level: f64, end: f64| {
            let mut square =
                Stretches::new(&[0.0, 0.0, 1.0], &Range::new(1.0..=3.0), &[], [1.0, 9.0]).unwrap();
            let mut block = Block::new();
            (square.ends[1].x, block.levels, block.terms[0]) = (end, [level; ROWS], [-level; ROWS]);
            square.solve::<Portable>(&mut block, 1) == 1
        };
        assert!(is_solved(4.0, 3.0) && is_solved(9.0 + 1e-13, 3.0) && !is_solved(4.0, 2.0));
        assert!(!is_solved(9f64.next_up(), 3.0) && !is_solved(1f64.next_down(), 3.0));
    }
}

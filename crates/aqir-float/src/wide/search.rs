//! Any degree, by Descartes' rule. The intervals of all rows are packed into full vectors, and then
//! so are their roots.
//!
//! Each side of zero is the image of `0 < t < 1` under `x = scale t / (1 - t + bend t)`. An interval
//! of `t` carries the Bernstein coefficients of the polynomial at that `x`, times the denominator to
//! the degree. If their signs never change, it holds no root. If they change once, it holds one.

use super::block::{Block, ROWS, RowSet, members, part};
use super::certify::nearest_root;
use super::pair::Pair;
use crate::arithmetic::{U, power_of_two};
use crate::converge::{Brackets, converge_in_lanes};
use crate::lanes::{MAX_WIDTH, Wide, apart};
use crate::polynomial::{BINOMIALS, CAPACITY, MAX_DEGREE};

/// The most splits on the way to any interval.
const MAX_DEPTH: i64 = 26;

/// The scale is within this factor of 1, so that its powers are normal floats.
const MAX_SCALE: f64 = power_of_two(40);

/// Covers the four roundings in a point or in its `t`, that of a root, and one in applying it.
const MARGIN: f64 = 16.0 * U;

/// Room for intervals, and for roots. Rows that would need more are given up.
const ROOM: usize = 128;

/// An interval's columns, before its terms. The owner is a row, plus [`ROWS`] on the negative side.
/// The last is a floor: what ends before it is out of range.
const OWNER: usize = 0;
const START: usize = 1;
const WIDTH: usize = 2;
const TERMS: usize = 4;

static OWNERS: [f64; 2 * ROWS] = {
    let (mut owners, mut owner) = ([0.0; 2 * ROWS], 0);
    while owner < 2 * ROWS {
        owners[owner] = owner as f64;
        owner += 1;
    }
    owners
};

/// A root's columns are an interval's first three, and then these.
const GUESS: usize = 3;
const LAST_TERM: usize = 4;

/// The terms are scaled so that their sizes are at most 1. A coefficient has `n + 6` roundings on its
/// way to a term, the bend adds `2n`, and a split adds `n`. Underflow is far smaller than the rest.
#[cfg_attr(optimized, inline(always))]
fn tolerance(degree: usize) -> f64 {
    (degree + 1) as f64 * (MAX_DEPTH + 6) as f64 * U
}

#[repr(C, align(64))]
pub(crate) struct Search {
    /// A stack of the intervals that have to be split.
    intervals: [[f64; ROOM]; TERMS + CAPACITY],
    /// The intervals that hold one root.
    roots: [[f64; ROOM]; LAST_TERM + 1],
    /// By owner. The scale has the side's sign.
    scales: [f64; 2 * ROWS],
    bends: [f64; 2 * ROWS],
    /// How many roots each row has been given.
    counts: [u8; ROWS],
    interval_count: usize,
    root_count: usize,
    failed: RowSet,
}

/// One interval in each lane.
struct Intervals<'a, V> {
    head: [V; TERMS],
    terms: &'a [V],
    present: u32,
}

impl Search {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new() -> Self {
        Self {
            intervals: [[0.0; ROOM]; TERMS + CAPACITY],
            roots: [[0.0; ROOM]; LAST_TERM + 1],
            scales: [0.0; 2 * ROWS],
            bends: [0.0; 2 * ROWS],
            counts: [0; ROWS],
            interval_count: 0,
            root_count: 0,
            failed: 0,
        }
    }

    /// Solves what it can of the `pending` rows, and says which it did.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn solve<L: Wide>(&mut self, block: &mut Block, pending: RowSet) -> RowSet {
        apart!(self.solve_in::<Pair<L>>(block, pending))
    }

    #[cfg_attr(optimized, inline(always))]
    fn solve_in<L: Wide>(&mut self, block: &mut Block, pending: RowSet) -> RowSet {
        (self.counts, self.failed) = ([0; ROWS], 0);
        for column in &mut block.roots[..block.slots] {
            members(pending).for_each(|row| column[row] = f64::NAN);
        }
        let (mut lower, mut upper) = ([L::splat(0.0); CAPACITY], [L::splat(0.0); CAPACITY]);
        let length = block.degree.min(MAX_DEGREE) + 1;
        let (lower, upper) = (&mut lower[..length], &mut upper[..length]);
        let mut owners = (0..2 * ROWS).step_by(L::WIDTH);
        loop {
            if self.root_count + 2 * L::WIDTH > ROOM {
                apart!(self.round_roots::<Pair<L>>(block, 2 * L::WIDTH));
            }
            // Splitting waits for a few vectors, so that one split seldom waits for the last.
            if self.interval_count < 2 * L::WIDTH
                && let Some(owner) = owners.next()
            {
                if let Some(whole) =
                    self.side(block, owner, part::<L>(pending, owner % ROWS), lower)
                {
                    self.sort(&whole);
                }
            } else if self.interval_count > 0 {
                for half in &self.split(lower, upper) {
                    self.sort(half);
                }
            } else {
                apart!(self.round_roots::<Pair<L>>(block, 1));
                return pending & !self.failed;
            }
        }
    }

    /// One side of zero in a vector of rows, from zero to beyond the range.
    #[cfg_attr(optimized, inline(always))]
    fn side<'a, V: Wide>(
        &mut self,
        block: &Block,
        owner: usize,
        pending: u32,
        terms: &'a mut [V],
    ) -> Option<Intervals<'a, V>> {
        let (at, degree, zero, one) = (owner % ROWS, terms.len() - 1, V::splat(0.0), V::splat(1.0));
        let (low, high) = (V::load(&block.lows[at..]), V::load(&block.highs[at..]));
        let (sign, near, far) = if owner < ROWS {
            (zero, low, high)
        } else {
            (V::splat(-0.0), zero - high, zero - low)
        };
        // A range is more than a point, so one side is present. Its first term shows that 0 is no root.
        let present = pending & zero.below(far).bits();
        if present == 0 {
            return None;
        }
        // The scale is about the roots' geometric mean. No split is at a round number or an end.
        let ratio = (V::load(&block.terms[0][at..]) / V::load(&block.terms[degree][at..])).abs();
        let mean = ratio.rough_power(1.0 / degree as f64).times(1.000_618_033_988_749);
        let (least, most) = (V::splat(1.0 / MAX_SCALE), V::splat(MAX_SCALE));
        let beyond = far.times(1.001_414_213_562_373).max(least);
        let scale = mean.max(least).min(most).min(beyond);
        let bend = beyond.below(V::splat(power_of_two(100))).select(scale / beyond, zero);
        (scale ^ sign).store(&mut self.scales[owner..]);
        bend.store(&mut self.bends[owner..]);

        // A term's size is at most this sum, as the bend is at most 1. The start covers underflow.
        let (mut power, mut size) = (one, V::splat(power_of_two(-900)));
        for (term, column) in terms.iter_mut().zip(&block.terms) {
            *term = V::load(&column[at..]) * power;
            (power, size) = (power * (scale ^ sign), size + term.abs());
        }
        let (is_finite, unit) = (size.below(V::splat(power_of_two(1000))).bits(), one / size);
        self.failed |= RowSet::from(present & !is_finite) << at;
        for (term, &binomial) in terms.iter_mut().zip(&BINOMIALS[degree]) {
            *term = (*term * unit).times(1.0 / binomial);
        }
        if present & zero.below(bend).bits() != 0 {
            for pass in 0..degree {
                for index in (pass..degree).rev() {
                    terms[index + 1] = terms[index].mul_add(bend, terms[index + 1]);
                }
            }
        }
        let near = near.max(zero);
        let floor = (near / near.mul_add(one - bend, scale)).times(1.0 - MARGIN);
        let owners = V::load(&OWNERS[owner..]);
        Some(Intervals { head: [owners, zero, one, floor], terms, present: present & is_finite })
    }

    /// Takes a vector of intervals from the stack, and halves them by de Casteljau's method.
    #[cfg_attr(optimized, inline(always))]
    fn split<'a, V: Wide>(
        &mut self,
        lower: &'a mut [V],
        upper: &'a mut [V],
    ) -> [Intervals<'a, V>; 2] {
        let taken = self.interval_count.min(V::WIDTH);
        self.interval_count -= taken;
        let (at, degree) = (self.interval_count.min(ROOM - V::WIDTH), upper.len() - 1);
        let mut head = [V::splat(0.0); TERMS];
        for (vector, column) in head.iter_mut().zip(&self.intervals) {
            *vector = V::load(&column[at..]);
        }
        // Each new term extends every row of the triangle, whose ends are kept in `upper`, reversed.
        for (index, column) in self.intervals[TERMS..][..=degree].iter().enumerate() {
            let mut sum = V::load(&column[at..]);
            for end in upper[degree - index + 1..].iter_mut().rev() {
                (*end, sum) = (sum, sum + *end);
            }
            upper[degree - index] = sum;
            lower[index] = sum.times(power_of_two(-(index as i64)));
        }
        for (index, term) in upper.iter_mut().rev().enumerate() {
            *term = term.times(power_of_two(-(index as i64)));
        }
        let [owner, start, width, floor] = head;
        let (width, present) = (width.times(0.5), u32::MAX >> (32 - taken));
        [
            Intervals { head: [owner, start, width, floor], terms: lower, present },
            Intervals { head: [owner, start + width, width, floor], terms: upper, present },
        ]
    }

    /// Drops each interval, or keeps it for its root, or keeps it to be split, or gives up its row.
    #[cfg_attr(optimized, inline(always))]
    fn sort<V: Wide>(&mut self, intervals: &Intervals<'_, V>) {
        /// Each change of sign adds this and its place to a tally.
        const CHANGE: f64 = 32.0;
        let Intervals { head: head @ [owner, start, width, floor], terms, present } = *intervals;
        let (degree, zero) = (terms.len() - 1, V::splat(0.0));
        let (mut tally, mut place, mut least) = (zero, V::splat(CHANGE + 0.5), terms[0].abs());
        for pair in terms.windows(2) {
            tally = (pair[0] * pair[1]).below(zero).select(tally + place, tally);
            (place, least) = (place + V::splat(1.0), least.min(pair[1].abs()));
        }
        let tolerance = V::splat(tolerance(degree));
        let present = present & !(start + width).below(floor).bits();
        let is_decided = (tolerance.below(least) & tally.below(V::splat(2.0 * CHANGE))).bits();

        let has_a_root = present & is_decided & zero.below(tally).bits();
        let guess = (tally - V::splat(CHANGE)).mul_add(width.times(1.0 / degree as f64), start);
        let at = self.root_count.min(ROOM - V::WIDTH);
        for (vector, column) in
            [owner, start, width, guess, terms[degree]].iter().zip(&mut self.roots)
        {
            vector.pack(has_a_root, &mut column[at..]);
        }
        self.root_count += has_a_root.count_ones() as usize;

        // No split makes the sign at an end certain.
        let may_split = tolerance.below(terms[0].abs().min(terms[degree].abs()))
            & V::splat(power_of_two(-MAX_DEPTH)).below(width);
        let has_room = self.interval_count + V::WIDTH <= ROOM;
        let to_split = if has_room { present & !is_decided & may_split.bits() } else { 0 };
        if to_split != 0 {
            let at = self.interval_count.min(ROOM - V::WIDTH);
            let (heads, tails) = self.intervals.split_at_mut(TERMS);
            for (vector, column) in head.iter().zip(heads) {
                vector.pack(to_split, &mut column[at..]);
            }
            for (vector, column) in terms.iter().zip(tails) {
                vector.pack(to_split, &mut column[at..]);
            }
            self.interval_count += to_split.count_ones() as usize;
        }
        let lost = present & !is_decided & !to_split;
        if lost != 0 {
            let mut owners = [0.0; MAX_WIDTH];
            owner.store(&mut owners);
            members(lost.into())
                .for_each(|lane| self.failed |= 1 << (owners[lane] as usize % ROWS));
        }
    }

    /// Rounds the waiting roots and gives them to their rows, while at least `fewest` wait.
    #[cfg_attr(optimized, inline(always))]
    fn round_roots<V: Wide>(&mut self, block: &mut Block, fewest: usize) {
        let mut terms = [V::splat(0.0); CAPACITY];
        let terms = &mut terms[..=block.degree.min(MAX_DEGREE)];
        while self.root_count >= fewest {
            let taken = self.root_count.min(V::WIDTH);
            self.root_count -= taken;
            let at = self.root_count.min(ROOM - V::WIDTH);
            if taken < V::WIDTH {
                // Spare lanes repeat the first.
                self.roots.iter_mut().for_each(|column| {
                    let first = column[0];
                    column[taken..V::WIDTH].fill(first);
                });
            }
            let mut owners = [0; MAX_WIDTH];
            for (owner, &float) in owners[..V::WIDTH].iter_mut().zip(&self.roots[OWNER][at..]) {
                *owner = index_of(float);
            }
            for (term, column) in terms.iter_mut().zip(&block.terms) {
                *term = gather(column, &owners);
            }
            let (scale, bend): (V, V) =
                (gather(&self.scales, &owners), gather(&self.bends, &owners));
            let (sign, start) = (scale.sign(), V::load(&self.roots[START][at..]));
            let end = start + V::load(&self.roots[WIDTH][at..]);
            let (near, far) = (point(start, scale.abs(), bend), point(end, scale.abs(), bend));
            let brackets = Brackets {
                count: taken,
                low: (near ^ sign).min(far ^ sign),
                high: (near ^ sign).max(far ^ sign),
                guess: point(V::load(&self.roots[GUESS][at..]), scale, bend),
                at_high: V::load(&self.roots[LAST_TERM][at..]) ^ sign,
            };
            let x = converge_in_lanes(terms, &brackets);
            let root =
                nearest_root(terms, gather(&block.rest, &owners), x, u32::MAX >> (32 - taken));
            let is_inside = is_between(near, root ^ sign, far).bits();
            let mut roots = [0.0; MAX_WIDTH];
            root.store(&mut roots);
            for lane in 0..taken {
                // A row has no more intervals with a root than its degree.
                let row = owners[lane] % ROWS;
                let slot = usize::from(self.counts[row]);
                block.reserve(slot + 1);
                (block.roots[slot][row], self.counts[row]) = (roots[lane], self.counts[row] + 1);
                self.failed |= RowSet::from(!is_inside >> lane & 1) << row;
            }
        }
    }
}

/// The point at `t`. The end of an interval is a short fraction, so for it the subtraction is exact.
#[cfg_attr(optimized, inline(always))]
fn point<V: Wide>(t: V, scale: V, bend: V) -> V {
    scale * t / t.mul_add(bend, V::splat(1.0) - t)
}

/// Where a rounded root is surely between two rounded points. None of the three is negative.
#[cfg_attr(optimized, inline(always))]
fn is_between<V: Wide>(near: V, root: V, far: V) -> V {
    near.times(1.0 + MARGIN).below(root) & root.below(far.times(1.0 - MARGIN))
}

/// A small whole number, from the low bits of a sum.
#[cfg_attr(optimized, inline(always))]
fn index_of(float: f64) -> usize {
    usize::from((float + power_of_two(52)).to_bits() as u8)
}

#[cfg_attr(optimized, inline(always))]
fn gather<V: Wide, const N: usize>(floats: &[f64; N], places: &[usize; MAX_WIDTH]) -> V {
    let mut lanes = [0.0; MAX_WIDTH];
    for (lane, place) in lanes[..V::WIDTH].iter_mut().zip(places) {
        *lane = floats[place % N];
    }
    V::load(&lanes)
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::array::Portable as V;
    use crate::lanes::Vector;
    use crate::testing::{Exact, abs, exact, first, float, is_set, value_at};

    /// The value at `t` of the polynomial with these Bernstein coefficients.
    fn bernstein_value(terms: &[V], t: &Exact) -> Exact {
        let mut row: Vec<Exact> = terms.iter().map(|&term| exact(first(term))).collect();
        while row.len() > 1 {
            row = row.windows(2).map(|pair| &pair[0] + (&pair[1] - &pair[0]) * t).collect();
        }
        row.remove(0)
    }

    #[test]
    fn a_side_covers_its_range_and_its_terms_are_within_the_tolerance() {
        let mut rng = Rng::with_seed(22);
        for case in 0..120 {
            let (degree, mut block, mut search) = (1 + case % 7, Block::new(), Search::new());
            let size = [0, 0, 300, -1060][case % 4];
            let p: Vec<f64> = (0..=degree)
                .map(|_| rng.i64(-9..9) + size)
                .collect::<Vec<_>>()
                .into_iter()
                .map(|exponent| float(&mut rng, exponent))
                .collect();
            let far = float(&mut rng, [0, 5, -60, 1023, -3][case % 5]).abs();
            let (near, sign) = (far * rng.f64(), if rng.bool() { 1.0 } else { -1.0 });
            (block.lows[0], block.highs[0]) = if sign > 0.0 { (near, far) } else { (-far, -near) };
            block.terms.iter_mut().zip(&p).for_each(|(column, &a)| column[0] = a);
            let (owner, zeros) =
                (if sign > 0.0 { 0 } else { ROWS }, vec![V::splat(0.0); degree + 1]);
            let (mut lower, mut upper) = (zeros.clone(), zeros);
            let whole = search.side(&block, owner, 1, &mut lower).unwrap();
            let (mut head, mut terms) = (whole.head, whole.terms.to_vec());
            let (scale, bend) = (exact(search.scales[owner]), exact(search.bends[owner]));
            let denominator = |t: &Exact| exact(1.0) - t + t * &bend;
            let floor = exact(first(head[TERMS - 1]));
            assert!(abs(scale.clone()) > exact(far) * &bend && bend <= exact(1.0));
            assert!(abs(&scale * &floor) <= exact(near) * denominator(&floor), "case {case}");

            let p: Vec<Exact> = p.into_iter().map(exact).collect();
            let size =
                value_at(&p.iter().cloned().map(abs).collect::<Vec<_>>(), &abs(scale.clone()));
            let unit = exact(1.0) / (size + exact(power_of_two(-900)));
            for depth in 0..4 {
                let share = exact(rng.f64());
                let t = exact(first(head[START])) + exact(first(head[WIDTH])) * &share;
                let truth = value_at(&p, &(&scale * &t / denominator(&t)))
                    * denominator(&t).pow(degree as isize);
                let miss = abs(bernstein_value(&terms, &share) - truth * &unit);
                assert!(miss < exact(((4 + depth) * degree + 6) as f64 * U), "case {case}");
                for (column, vector) in search.intervals.iter_mut().zip(head.iter().chain(&terms)) {
                    column[0] = first(*vector);
                }
                search.interval_count = 1;
                let half = &search.split(&mut lower, &mut upper)[rng.usize(..2)];
                (head, terms) = (half.head, half.terms.to_vec());
            }
            assert!(tolerance(degree) > ((3 + MAX_DEPTH as usize) * degree + 6) as f64 * U);
        }
    }

    #[test]
    fn an_interval_is_decided_only_by_certain_signs() {
        let outcome = |terms: [f64; 3], width: f64, floor: f64| {
            let (mut search, terms) = (Search::new(), terms.map(|a| V::splat(a * tolerance(2))));
            let head = [0.0, 0.0, width, floor].map(V::splat);
            search.sort(&Intervals { head, terms: &terms, present: 1 });
            (search.root_count, search.interval_count, search.failed)
        };
        for pattern in 0..64 {
            let terms = [0, 2, 4].map(|shift| [-1.1, -0.9, 0.9, 1.1][pattern >> shift & 3]);
            let changes = terms.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
            let expected = match terms.map(|a: f64| a.abs() > 1.0) {
                [true, true, true] if changes < 2 => (changes, 0, 0),
                [true, _, true] => (0, 1, 0),
                _ => (0, 0, 1),
            };
            assert_eq!(outcome(terms, 0.5, 0.5), expected, "{terms:?}");
            assert_eq!(outcome(terms, 0.5, 0.5f64.next_up()), (0, 0, 0));
        }
        assert_eq!(outcome([2.0, -2.0, 2.0], power_of_two(-MAX_DEPTH), 0.0), (0, 0, 1));
    }

    #[test]
    fn a_root_keeps_clear_of_the_rounded_ends() {
        let is_inside =
            |near, far| is_set(is_between(V::splat(near), V::splat(1.0), V::splat(far)));
        assert!(is_inside(1.0 - 40.0 * U, 1.0 + 40.0 * U));
        assert!(!is_inside(1.0 - 10.0 * U, 2.0) && !is_inside(0.0, 1.0 + 10.0 * U));
    }

    #[test]
    fn a_root_outside_its_interval_fails_its_row() {
        // With this scale and bend, the interval is from 0 to its width.
        let fails = |root: f64| {
            let (mut search, mut block) = (Search::new(), Block::new());
            (block.degree, block.terms[0][0], block.terms[1][0]) = (1, -root, 1.0);
            (search.scales[0], search.bends[0], search.root_count) = (1.0, 1.0, 1);
            (search.roots[WIDTH][0], search.roots[GUESS][0], search.roots[LAST_TERM][0]) =
                (0.5, 0.499, 1.0);
            search.round_roots::<V>(&mut block, 1);
            assert_eq!(block.roots[0][0], root);
            search.failed == 1
        };
        assert!(!fails(0.4999) && fails(0.5001));
    }
}

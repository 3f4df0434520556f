//! Works through a batch: a block at a time in lanes, and then what they leave, row by row.

use core::ops::ControlFlow;

use crate::ball::product;
use crate::dispatch::dispatch_wide;
use crate::lanes::{Wide, WideJob, apart};
use crate::mode::floats_are_default;
use crate::polynomial::{CAPACITY, Coefficients};
use crate::query::{Basis, Query, solve_polynomial};
use crate::roots::{Range, Root, Roots};
use crate::routes::{Plan, Tally, in_lanes, may_share_stretches, may_use_lanes};
use crate::wide::batch::Batch;
use crate::wide::block::{Block, ROWS, RowSet, members};
use crate::wide::levels::Stretches;

/// Writes roots in ascending order, each as often as it is repeated, and then NaNs.
#[inline]
pub fn write_roots(roots: &[Root], out: &mut [f64]) {
    let mut values =
        roots.iter().flat_map(|root| core::iter::repeat_n(root.value(), root.multiplicity()));
    out.iter_mut().for_each(|place| *place = values.next().unwrap_or(f64::NAN));
}

/// Fills `out`, which has [`Batch::width`] floats for each row, and counts the rows of each route.
///
/// `fallback` gets each row that no quick route decided, in order, with its part of `out`, which is all
/// NaN. If it breaks, later rows are junk.
pub fn solve_rows(
    batch: &Batch<'_>,
    plan: Plan,
    out: &mut [f64],
    fallback: &mut dyn FnMut(usize, &mut [f64]) -> ControlFlow<()>,
) -> Tally {
    let mut rows = Rows { batch, plan, out, fallback, tally: Tally::default() };
    if floats_are_default() && may_use_lanes(batch) {
        dispatch_wide(&mut rows, plan.instructions);
    } else {
        let _ = (0..batch.count).try_for_each(|row| rows.solve_alone(row));
    }
    rows.tally
}

struct Rows<'a, 'b> {
    batch: &'a Batch<'a>,
    plan: Plan,
    out: &'a mut [f64],
    fallback: &'b mut dyn FnMut(usize, &mut [f64]) -> ControlFlow<()>,
    tally: Tally,
}

impl WideJob for &mut Rows<'_, '_> {
    fn run<L: Wide>(self) {
        let (batch, width) = (self.batch, self.batch.width());
        let stretches = may_share_stretches(batch, self.plan).then(|| stretches(batch)).flatten();
        let (block, search) = (&mut Block::new(), &mut None);
        for start in (0..batch.count).step_by(ROWS) {
            let count = ROWS.min(batch.count - start);
            let fit = apart!(block.load::<L>(batch, start, count));
            let solved =
                in_lanes::<L>(block, fit, stretches.as_ref(), search, self.plan, &mut self.tally);
            let out = &mut self.out[start * width..][..count * width];
            apart!(block.write(out, width));
            let left = !solved & RowSet::MAX >> (ROWS - count);
            if members(left).try_for_each(|row| self.solve_alone(start + row)).is_break() {
                return;
            }
        }
    }
}

impl Rows<'_, '_> {
    fn solve_alone(&mut self, row: usize) -> ControlFlow<()> {
        let Batch { is_descending, only_the_first, .. } = *self.batch;
        let ((coefficients, level, range), width) = (self.batch.row(row), self.batch.width());
        let basis = if is_descending { Basis::Descending } else { Basis::Ascending };
        let (query, mut roots) =
            (Query { coefficients, basis, range, only_the_first }, Roots::empty());
        let out = &mut self.out[row * width..][..width];
        let Some(route) = query.solve_at(level, self.plan, &mut roots) else {
            out.fill(f64::NAN);
            return (self.fallback)(row, out);
        };
        self.tally[route as usize] += 1;
        write_roots(&roots, out);
        ControlFlow::Continue(())
    }
}

/// The monotone stretches of the polynomial that all rows share, over all their ranges.
fn stretches(batch: &Batch<'_>) -> Option<Stretches> {
    let term = |power: usize| batch.coefficients[batch.place(power)];
    let degree = (1..batch.length).rfind(|&power| term(power) != 0.0).filter(|&n| n < CAPACITY)?;
    let terms: [f64; CAPACITY] = core::array::from_fn(|power| term(power.min(degree)));
    let zeros = (1..=degree).position(|power| terms[power] != 0.0)?;
    let mut slope = Coefficients::zeros(degree - zeros);
    for (index, power) in (zeros + 1..=degree).enumerate() {
        // A product with an integer cannot underflow, so this one is exact if it is finite.
        (slope.high[index], slope.low[index]) = product(terms[power], power as f64);
    }
    let shared = |ends: &[f64], otherwise| if let [end] = *ends { end } else { otherwise };
    let range =
        Range::new(shared(batch.lows, f64::NEG_INFINITY)..=shared(batch.highs, f64::INFINITY));
    let mut turns = Roots::empty();
    solve_polynomial(&slope.polynomial(), &range, false, Plan::FREE, &mut turns)?;
    turns.insert(0.0, zeros, &range);
    // The second least and greatest of a sample are seldom outliers.
    let mut sample: [f64; 32] =
        core::array::from_fn(|i| batch.levels[(batch.levels.len() - 1) / 31 * i]);
    sample.sort_unstable_by(f64::total_cmp);
    let usual = [sample[1], sample[30]];
    Stretches::new(&terms[..=degree], &range, &turns, usual)
}

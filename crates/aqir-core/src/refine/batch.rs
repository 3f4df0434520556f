//! The AQIR step as the fast strategies drive it. It differs from the paper's in three ways.
//!
//! - It takes many intervals in lock step, so that all their points are evaluated together.
//! - It is thrifty with signs: it takes one at a time from the grid's center outward, and deduces
//!   the others. Two of the seven are usually enough.
//! - It starts at a predicted working precision, not at 2, and raises only the part that is lost to
//!   cancellation.
//!
//! So it has its own loops for lines 4, 5 and 10 to 16 of algorithm 3. The points, the test on J and
//! the conclusion come from `grid.rs`, as those of `paper.rs` do.

use super::goal::ordinary_bits;
use super::grid::{AqirState, Effort, Grid, is_narrow_enough};
use crate::backend::{Description, IntervalBackend};
use crate::error::Error;
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, FIRST_BITS};
use crate::observer::StepKind;
use crate::polynomial::Polynomial;
use crate::solver::Solver;

/// A bracket's precision is taken to be its loss to cancellation plus this many bits. Each raise of
/// the precision also adds twice this much.
const LOSS_MARGIN: Bits = 16;

/// The secant's zero is needed to an eighth of a cell, and this rounds it eight times as finely.
const SECANT_PLACES: Bits = 6;

/// How f is evaluated at a batch of points.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evaluator {
    PointByPoint,
    Multipoint,
}

/// Runs AQIR steps on batches of intervals of one polynomial.
pub(super) struct Batch<'a, B> {
    solver: &'a Solver<'a, B>,
    f: &'a Polynomial,
    evaluator: Evaluator,
    /// How many bits have been needed beyond those of the points: the loss to cancellation.
    loss: Bits,
    /// The backend that answered last, for the observer.
    origin: Description,
}

/// A grid whose signs are being looked for.
struct SignSearch {
    grid: Grid,
    /// The precision that placed the grid, unless it is a bisection's.
    secant_bits: Option<Bits>,
    /// The last precision used on it, and the places that have been evaluated at that precision.
    bits: Bits,
    tried: Vec<usize>,
}

impl SignSearch {
    fn new(grid: Grid, secant_bits: Option<Bits>) -> Self {
        Self { grid, secant_bits, bits: 0, tried: Vec::new() }
    }

    /// The most central place whose sign `bits` may still show. A grid that has enough signs
    /// finishes the precision that it is at, but takes no higher one.
    fn next_place(&mut self, bits: Bits) -> Option<usize> {
        if self.bits != bits {
            if self.grid.has_enough_signs() {
                return None;
            }
            self.bits = bits;
            self.tried.clear();
        }
        let untried = self.grid.unknown_places().into_iter().filter(|i| !self.tried.contains(i));
        let place = untried.min_by_key(|i| i.abs_diff(self.grid.center))?;
        self.tried.push(place);
        Some(place)
    }
}

impl<'a, B: IntervalBackend> Batch<'a, B> {
    pub(super) fn new(solver: &'a Solver<'a, B>, f: &'a Polynomial, evaluator: Evaluator) -> Self {
        Self { solver, f, evaluator, loss: 0, origin: solver.backend.describe(2) }
    }

    /// One AQIR step on each state.
    pub(super) fn step(&mut self, states: &mut [&mut AqirState]) -> Result<(), Error> {
        let mut searches = self.place_grids(states)?;
        self.find_signs(&mut searches, states)?;
        for (state, SignSearch { grid, secant_bits, bits, .. }) in states.iter_mut().zip(searches) {
            let AqirState { root, interval: before, log_n } = (**state).clone();
            // A bisection always finds a sign change, so it too squares N, from 2 to 4.
            let outcome = state.conclude(&grid)?;
            let kind = if log_n == 1 { StepKind::Bisection } else { outcome };
            let effort = Effort { log_n, secant_bits, bits, backend: self.origin };
            self.solver.report_step(root, kind, [&before, &state.interval], effort);
        }
        Ok(())
    }

    /// A grid for each state: the quarters if `N` is 2, and else the points around the secant's
    /// zero, at whatever precision locates that to a quarter of a cell.
    fn place_grids(&mut self, states: &[&mut AqirState]) -> Result<Vec<SignSearch>, Error> {
        let bisection = |state: &&mut AqirState| {
            (state.log_n == 1).then(|| SignSearch::new(Grid::quarters(&state.interval), None))
        };
        let mut searches: Vec<_> = states.iter().map(bisection).collect();
        let mut bits = self.predict_bits(states);
        loop {
            let open: Vec<usize> = (0..states.len()).filter(|&i| searches[i].is_none()).collect();
            let ends =
                open.iter().flat_map(|&i| [&states[i].interval.low, &states[i].interval.high]);
            let values = self.evaluate(&ends.cloned().collect::<Vec<_>>(), bits)?;
            for (&i, [f_a, f_b]) in open.iter().zip(values.as_chunks().0) {
                let j = f_a.clone().scale(states[i].log_n).divide(&(f_a - f_b), SECANT_PLACES);
                let grid =
                    j.filter(is_narrow_enough).map(|j| Grid::around_secant_zero(states[i], &j));
                searches[i] = grid.map(|grid| SignSearch::new(grid, Some(bits)));
            }
            if searches.iter().all(Option::is_some) {
                return Ok(searches.into_iter().flatten().collect());
            }
            bits = self.raise(bits, states)?;
        }
    }

    /// Finds all signs but one on each grid. Each round evaluates one point of each.
    fn find_signs(
        &mut self,
        searches: &mut [SignSearch],
        states: &[&mut AqirState],
    ) -> Result<(), Error> {
        let mut bits = self.predict_bits(states);
        loop {
            let wanted = searches.iter_mut().map(|search| search.next_place(bits)).enumerate();
            let places: Vec<_> = wanted.filter_map(|(i, place)| Some((i, place?))).collect();
            if places.is_empty() {
                if searches.iter().all(|search| search.grid.has_enough_signs()) {
                    return Ok(());
                }
                bits = self.raise(bits, states)?;
                continue;
            }
            let points = places.iter().map(|&(i, place)| searches[i].grid.point(place).clone());
            let values = self.evaluate(&points.collect::<Vec<_>>(), bits)?;
            for ((i, place), value) in places.into_iter().zip(values) {
                searches[i].grid.set_sign(place, &value);
                searches[i].grid.deduce_signs(place, states[i].interval.low_sign);
            }
        }
    }

    /// The significant bits that tell the grids' points apart, and the loss seen so far.
    fn predict_bits(&mut self, states: &[&mut AqirState]) -> Bits {
        let mut bits = 0;
        for AqirState { interval, log_n, .. } in states.iter().map(|state| &**state) {
            let top = interval.low.top().max(interval.high.top());
            bits = bits.max(top - interval.width().top() + log_n);
            self.loss = self.loss.max(interval.bits - LOSS_MARGIN);
        }
        (bits + self.loss).max(FIRST_BITS)
    }

    /// More than doubles the allowance for cancellation. The points' own bits need no more.
    fn raise(&mut self, bits: Bits, states: &[&mut AqirState]) -> Result<Bits, Error> {
        let more = self.loss + 2 * LOSS_MARGIN;
        self.loss += more;
        let ordinary = || {
            let each =
                states.iter().map(|state| ordinary_bits(self.f, &state.interval, state.log_n));
            each.max().unwrap_or(0)
        };
        self.solver.raise_precision(self.f, bits, bits + more, ordinary)
    }

    fn evaluate(&mut self, points: &[Dyadic], bits: Bits) -> Result<Vec<Ball>, Error> {
        let Solver { backend, limits, .. } = *self.solver;
        limits.allow(bits)?;
        if self.evaluator == Evaluator::Multipoint {
            self.origin = backend.describe(bits);
            // The trees hold several copies of the polynomial, with guard bits for each degree.
            Limits::allow_storage(8 * self.f.degree(), bits + 2 * self.f.degree() as Bits)?;
            let coefficients = self.f.coefficients(bits, limits)?;
            let values = backend.evaluate_many(&coefficients, points, bits, limits);
            return self.solver.explain_refusal(values);
        }
        let evaluate = |x| {
            let evaluation = self.solver.evaluate(self.f, x, bits, None)?;
            self.origin = evaluation.origin;
            Ok(evaluation.value)
        };
        points.iter().map(evaluate).collect()
    }
}

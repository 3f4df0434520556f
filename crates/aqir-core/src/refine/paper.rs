//! Algorithms 2 to 5 of Kerber and Sagraloff, *Root Refinement for Real Polynomials*, in their
//! order and with their names and line numbers.
//!
//! An interval `I = (a, b)` and the sign `s` of `f(a)` are a [`Bracket`]. `N` is a power of two
//! that can have millions of digits, so it is kept as `log_n`. The working precision ρ is `rho`.
//! The points `V` and their signs `S` are a [`Grid`].

use super::goal::ordinary_bits;
use super::grid::{AqirState, Effort, Grid, is_narrow_enough};
use crate::backend::{Description, IntervalBackend, Unable};
use crate::bracket::{Accuracy, Bracket};
use crate::error::Error;
use crate::number::{Ball, Bits, Dyadic};
use crate::observer::{Event, StepKind};
use crate::polynomial::{Polynomial, root_bound};
use crate::probe::Probe;
use crate::solver::Solver;

/// The paper's procedures, for one polynomial.
pub(super) struct Paper<'a, B> {
    solver: &'a Solver<'a, B>,
    f: &'a Polynomial,
    /// The backend that answered last, for the observer.
    origin: Description,
}

impl<'a, B: IntervalBackend> Paper<'a, B> {
    pub(super) fn new(solver: &'a Solver<'a, B>, f: &'a Polynomial) -> Self {
        Self { solver, f, origin: solver.backend.describe(2) }
    }

    /// Algorithm 2, approximate bisection: at least halves the interval. `purpose` labels the step
    /// for the observer.
    fn approximate_bisection(
        &mut self,
        state: &mut AqirState,
        purpose: StepKind,
    ) -> Result<(), Error> {
        // Lines 2 and 3.
        let mut grid = Grid::quarters(&state.interval);
        // Lines 4 to 10.
        let rho = self.find_signs(&mut grid, state)?;
        // Lines 11 and 12.
        let before = state.clone();
        grid.keep_sign_change(&mut state.interval)?;
        let effort = Effort { log_n: 1, secant_bits: None, bits: rho, backend: self.origin };
        self.solver.report_step(state.root, purpose, [&before.interval, &state.interval], effort);
        Ok(())
    }

    /// Algorithm 3, AQIR: tries to shrink the interval about `N` times, and chooses the next `N`.
    pub(super) fn aqir(&mut self, state: &mut AqirState) -> Result<(), Error> {
        // Line 2: with N = 2, bisect, and go on with N = 4.
        if state.log_n == 1 {
            self.approximate_bisection(state, StepKind::Bisection)?;
            state.log_n = 2;
            return Ok(());
        }
        // Lines 4 and 5: J encloses the secant's zero, counted in cells of width ω from a.
        let mut secant_rho = 2;
        let j = loop {
            match self.enclose_secant_zero(state, secant_rho)?.filter(is_narrow_enough) {
                Some(j) => break j,
                None => secant_rho = self.double(secant_rho, state)?,
            }
        };
        // Lines 3 and 6 to 9.
        let mut grid = Grid::around_secant_zero(state, &j);
        // Lines 10 to 16.
        let rho = self.find_signs(&mut grid, state)?;
        // Lines 17 and 18: a success squares N, and a failure takes its square root.
        let AqirState { root, interval: before, log_n } = state.clone();
        let kind = state.conclude(&grid)?;
        let effort =
            Effort { log_n, secant_bits: Some(secant_rho), bits: rho, backend: self.origin };
        self.solver.report_step(root, kind, [&before, &state.interval], effort);
        Ok(())
    }

    /// The loop that algorithms 2 and 3 share: doubles ρ until at most one sign is unknown.
    /// Returns the last ρ that it used.
    fn find_signs(&mut self, grid: &mut Grid, state: &AqirState) -> Result<Bits, Error> {
        let mut rho = 2;
        loop {
            for i in grid.unknown_places() {
                let value = self.enclose_value(grid.point(i), rho)?;
                grid.set_sign(i, &value);
            }
            if grid.has_enough_signs() {
                return Ok(rho);
            }
            rho = self.double(rho, state)?;
        }
    }

    /// Algorithm 4, normalization: moves ascending intervals apart, and then enlarges each, so
    /// that no root is near an end. There are at least two, one for **every** real root: that is
    /// what makes it safe to grow into the gaps. Returns the narrowest gap.
    fn normalize(&mut self, states: &mut [AqirState]) -> Result<Dyadic, Error> {
        let m = states.len();
        let mut d = Vec::with_capacity(m + 1);
        // Lines 2 to 9: bisect until each gap dₖ is three times as wide as its neighbours.
        for k in 1..m {
            d.push(loop {
                let (left, right) = (&states[k - 1].interval, &states[k].interval);
                let gap = &right.low - &left.high;
                let wider = if left.width() > right.width() { k - 1 } else { k };
                if gap.sign().is_lt() {
                    let fault = "the intervals that were given overlap or are out of order";
                    return Err(Error::Invalid(fault.into()));
                } else if gap >= states[wider].interval.width() * 3.into() {
                    break gap;
                }
                self.approximate_bisection(&mut states[wider], StepKind::Normalization)?;
            });
        }
        // Line 10.
        d.insert(0, d[0].clone());
        d.push(d[m - 1].clone());
        // Lines 11 to 13.
        for (k, AqirState { interval, .. }) in states.iter_mut().enumerate() {
            interval.low = &interval.low - &d[k].clone().scale(-2);
            interval.high = &interval.high + &d[k + 1].clone().scale(-2);
        }
        Ok(d.into_iter().min().unwrap_or_default())
    }

    /// Algorithm 5, root refinement. The signs of line 2 are already in the brackets.
    pub(super) fn root_refinement(
        &mut self,
        brackets: &mut [Bracket],
        has_all_roots: bool,
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        // Line 5: each root starts with N = 4.
        let start = |(root, interval)| AqirState { root, interval, log_n: 2 };
        let mut states: Vec<_> = brackets.iter().cloned().enumerate().map(start).collect();
        // Line 3. Without all the roots, the intervals are left as they are.
        if has_all_roots {
            self.make_normal(&mut states)?;
        }
        // Lines 4 to 7.
        let mut outcome = states.iter_mut().try_for_each(|state| {
            while self.solver.is_too_wide(self.f, &state.interval, accuracy)? {
                self.aqir(state)?;
            }
            Ok(())
        });
        // Line 8. Normalization enlarged the intervals, so they may stick out of the originals.
        // Both have proved signs at their ends, so an overlap holds the original's root. Without
        // one, the steps have followed a root that the caller left out.
        for (original, AqirState { interval, .. }) in brackets.iter_mut().zip(states) {
            if interval.low < original.high && original.low < interval.high {
                original.intersect(interval.low, interval.high);
            } else {
                outcome = Err(roots_left_out());
            }
        }
        outcome
    }
}

/// The paper's interval arithmetic 𝔅, and what its pseudocode takes for granted.
impl<B: IntervalBackend> Paper<'_, B> {
    /// `𝔅(f(x), ρ)`: Horner's scheme on coefficients with ρ bits after the point.
    fn enclose_value(&mut self, x: &Dyadic, rho: Bits) -> Result<Ball, Error> {
        let Solver { backend, limits, .. } = *self.solver;
        limits.allow(rho)?;
        let terms = self.f.base().terms();
        let tau = terms.iter().fold(0, |tau, term| term.size.ceil_log2().max(tau));
        let coefficients = self.f.coefficients(rho + tau, limits)?;
        let value = self.solver.explain_refusal(backend.horner(&coefficients, x, rho, limits))?;
        self.origin = backend.origin(&value);
        Ok(backend.to_ball(&value))
    }

    /// `𝔅(N·f(a) / (f(a) - f(b)), ρ)`, or `None` while the divisor may be zero.
    fn enclose_secant_zero(&mut self, state: &AqirState, rho: Bits) -> Result<Option<Ball>, Error> {
        let f_a = self.enclose_value(&state.interval.low, rho)?;
        let f_b = self.enclose_value(&state.interval.high, rho)?;
        let backend = self.solver.backend;
        let quotient = || -> Result<_, Unable> {
            let numerator = backend.enclose(&f_a, rho)?;
            let mut divisor = numerator.clone();
            backend.sub(&mut divisor, &backend.enclose(&f_b, rho)?, rho)?;
            // Scaling by N is exact, so it may come last, where it cannot overflow.
            let share = backend.div(&numerator, &divisor, rho)?;
            Ok(share.map(|share| backend.to_ball(&share).scale(state.log_n)))
        };
        self.solver.explain_refusal(quotient())
    }

    /// `ρ ← 2ρ`, within the limits.
    fn double(&self, rho: Bits, state: &AqirState) -> Result<Bits, Error> {
        let ordinary = || ordinary_bits(self.f, &state.interval, state.log_n);
        self.solver.raise_precision(self.f, rho, 2 * rho, ordinary)
    }

    /// Normal intervals for any number of roots. All complex roots are below `2^Γ`, and the paper
    /// gives a single real root the interval from `-2^(Γ+2)` to `2^(Γ+2)`.
    fn make_normal(&mut self, states: &mut [AqirState]) -> Result<(), Error> {
        // An end that has to step off a root moves by this many bits less than the narrowest gap,
        // so that the interval keeps its distance from its neighbours.
        const END_SLACK_BITS: Bits = 32;
        let gamma = root_bound(self.f.base().terms()).max(1);
        self.solver.report(|| Event::RootBound { gamma });
        let mut log_room = gamma;
        if let [AqirState { interval, .. }] = states {
            interval.high = Dyadic::power_of_two(gamma + 2);
            interval.low = -&interval.high;
        } else {
            // The paper's text, though not its pseudocode, first cuts the intervals to this bound.
            let bound = Dyadic::power_of_two(gamma + 1);
            states.iter_mut().for_each(|state| state.interval.intersect(-&bound, bound.clone()));
            log_room = log_room.min(self.normalize(states)?.top());
        }
        for AqirState { root, interval, .. } in states {
            self.confirm_ends(interval, log_room - END_SLACK_BITS)?;
            self.solver.report(|| Event::Normalized { root: *root, bracket: interval });
        }
        Ok(())
    }

    /// Checks the signs at the ends of an enlarged interval. The caller may have left out a root,
    /// so they have to be proved. An end may even be such a root, so it may move by up to `2^slack`.
    fn confirm_ends(&self, interval: &mut Bracket, slack: Bits) -> Result<(), Error> {
        let mut probe = Probe::new(self.solver, self.f);
        let (low, high) = (probe.near(&interval.low, slack)?, probe.near(&interval.high, slack)?);
        if low.sign != interval.low_sign || high.sign == low.sign {
            return Err(roots_left_out());
        }
        (interval.low, interval.high) = (low.x, high.x);
        Ok(())
    }
}

fn roots_left_out() -> Error {
    Error::Invalid("the intervals were said to hold all real roots, but there are others".into())
}

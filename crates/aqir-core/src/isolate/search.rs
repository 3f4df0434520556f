//! The state that the routes of one isolation share.

use std::cell::Cell;

use aqir_exact::RationalRoot;
use dashu_base::BitTest;
use dashu_int::IBig;

use crate::backend::IntervalBackend;
use crate::bracket::{Bracket, SPARE_BITS};
use crate::error::Error;
use crate::number::{Bits, Dyadic, FIRST_BITS};
use crate::observer::Event;
use crate::polynomial::Polynomial;
use crate::probe::{Point, Probe};
use crate::solver::Solver;
use crate::switches::Route;

/// A closed range, where `None` is infinite.
pub(super) type Range<'a> = [Option<&'a Dyadic>; 2];

/// If all roots were rational, half of them would have at most this many bits in their numerator
/// and denominator together, since those multiply to the first and last coefficients.
fn twice_mean_length(values: &[IBig]) -> usize {
    let degree = values.len() - 1;
    2 * (values[0].bit_len() + values[degree].bit_len()).div_ceil(degree)
}

/// Why an isolation ended early.
pub(super) enum Halt {
    Error(Error),
    /// The polynomial is the product of these powers of factors, no two of which share a root.
    Factored {
        factors: Vec<(Vec<IBig>, usize)>,
        are_square_free: bool,
    },
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

#[derive(Default)]
pub(super) struct Found {
    pub(super) brackets: Vec<Bracket>,
    pub(super) undecided: Vec<(Dyadic, Dyadic)>,
}

impl Found {
    pub(super) fn mirrored(&self) -> Self {
        Self {
            brackets: self.brackets.iter().rev().map(Bracket::mirrored).collect(),
            undecided: self.undecided.iter().rev().map(|(low, high)| (-high, -low)).collect(),
        }
    }
}

/// A search for the roots of `f`. It only ever splits at points that are proved not to be roots.
pub(super) struct Search<'a, B> {
    pub(super) solver: &'a Solver<'a, B>,
    pub(super) f: &'a Polynomial,
    pub(super) probe: Probe<'a, B>,
    pub(super) found: Found,
    /// The lower end of a search on the half line, and else 0. A piece starts at 0 only if no root
    /// lies between 0 and this. If the range cut the search short, roots may lie there.
    pub(super) lower_end: Dyadic,
    /// `f(x)` or `f(-x)`: the one whose factors the caller wants.
    original: &'a Polynomial,
    square_free: &'a Cell<bool>,
}

impl<'a, B: IntervalBackend> Search<'a, B> {
    pub(super) fn new(
        solver: &'a Solver<'a, B>,
        f: &'a Polynomial,
        original: &'a Polynomial,
        square_free: &'a Cell<bool>,
    ) -> Self {
        let probe = Probe::new(solver, f);
        Self {
            solver,
            f,
            probe,
            found: Found::default(),
            lower_end: Dyadic::ZERO,
            original,
            square_free,
        }
    }

    /// Halts if an integer polynomial has a repeated factor, on which no route would end. A solver
    /// that splits off rational roots also halts if there are many of those.
    ///
    /// Most polynomials never need the test, so the routes call it only when `f64` precision
    /// stalls. It is cheaper than one step at a higher precision.
    pub(super) fn require_square_free(&self) -> Result<(), Halt> {
        if self.square_free.replace(true) {
            return Ok(());
        }
        let Some(values) = self.original.to_integers() else { return Ok(()) };
        self.solver.report(|| Event::SquareFreeTest);
        let has_many = || aqir_exact::has_many_rational_roots(&values);
        if self.solver.routes.splits_off_rationals(self.original.degree(), has_many)
            && let (roots, rest) =
                aqir_exact::rational_roots(&values, twice_mean_length(&values), self.solver.limits)?
            && !roots.is_empty()
        {
            self.solver.report_route(Route::RationalRoots);
            let line = |root: RationalRoot| {
                (vec![-root.numerator, root.denominator.into()], root.multiplicity)
            };
            let factors = roots.into_iter().map(line).chain([(rest, 1)]).collect();
            return Err(Halt::Factored { factors, are_square_free: false });
        }
        match aqir_exact::repeated_factors(&values, self.solver.limits)? {
            Some(factors) => Err(Halt::Factored { factors, are_square_free: true }),
            None => Ok(()),
        }
    }

    pub(super) fn report(&self, route: Route, low: &Dyadic, high: &Dyadic, bits: Bits) {
        self.solver.report(|| Event::Piece { route, low, high, bits });
    }

    /// How many bits of an evaluation near `point` are lost to cancellation.
    pub(super) fn loss_at(&self, point: &Point) -> Bits {
        (self.f.base().majorant(point.x.abs_upper()).ceil_log2() - point.size.ceil_log2()).max(0)
    }

    /// Records an interval that holds at most one root, counted with multiplicity, if it holds one.
    /// `is_hard` tells that `f64` precision has failed there.
    pub(super) fn record_if_sign_change(
        &mut self,
        low: &Point,
        high: &Point,
        guess: Option<Dyadic>,
        is_hard: bool,
    ) {
        if low.sign != high.sign {
            let loss = || self.loss_at(if low.size > high.size { low } else { high });
            let bits = if is_hard { (loss() + SPARE_BITS).max(FIRST_BITS) } else { FIRST_BITS };
            let start = if low.x.is_zero() { &self.lower_end } else { &low.x };
            self.found.brackets.push(Bracket {
                low: start.clone(),
                high: high.x.clone(),
                low_sign: low.sign,
                guess,
                bits,
                shared_bits: None,
            });
        }
    }

    pub(super) fn into_found(mut self) -> Found {
        self.found.brackets.sort_unstable_by(|a, b| a.low.cmp(&b.low));
        self.found
    }
}

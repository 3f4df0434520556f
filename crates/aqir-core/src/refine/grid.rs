//! The pieces of an AQIR step that need no arithmetic on f: placing the points, and keeping a sign
//! change among them. Line numbers are those of Kerber and Sagraloff's algorithms 2 and 3.

use std::cmp::Ordering;

use dashu_int::IBig;

use crate::backend::{Description, IntervalBackend};
use crate::bracket::Bracket;
use crate::error::Error;
use crate::number::{Ball, Bits, Dyadic, Magnitude};
use crate::observer::{Event, Step, StepKind};
use crate::solver::Solver;

/// The seven points around `m*`, in units of `ω/8`.
const EIGHTHS: [i64; 7] = [-8, -7, -4, 0, 4, 7, 8];

/// The pair `(I, N)` that one AQIR step hands to the next.
#[derive(Clone, Debug)]
pub(super) struct AqirState {
    /// The root's index, for the observer.
    pub(super) root: usize,
    pub(super) interval: Bracket,
    /// `log₂ N`. The step divides the interval into `N` cells of width `ω`.
    pub(super) log_n: Bits,
}

impl AqirState {
    /// Algorithm 3, lines 17 and 18: narrows the interval if the grid shows a sign change, and
    /// chooses the next `N`.
    pub(super) fn conclude(&mut self, grid: &Grid) -> Result<StepKind, Error> {
        if grid.keep_sign_change(&mut self.interval)? {
            self.log_n *= 2;
            Ok(StepKind::Success)
        } else {
            self.log_n /= 2;
            Ok(StepKind::Failure)
        }
    }
}

/// Algorithm 3, line 5: whether `J`, the enclosure of the secant's zero, is at most 1/4 wide.
pub(super) fn is_narrow_enough(j: &Ball) -> bool {
    j.radius <= Magnitude::power_of_two(-3)
}

/// Ascending points `V`, and their signs `S`. The paper's 0 for an unknown sign is `None`.
pub(super) struct Grid {
    points: Vec<Dyadic>,
    signs: Vec<Option<Ordering>>,
    /// The place of `m*`, or of the midpoint in a bisection. The root is most likely near it.
    pub(super) center: usize,
}

impl Grid {
    /// Algorithm 2, lines 2 and 3: the ends, and the three points that quarter the interval.
    pub(super) fn quarters(interval: &Bracket) -> Self {
        let (quarter, s) = (interval.width().scale(-2), interval.low_sign);
        Self {
            points: (0..5).map(|i| &interval.low + &(&quarter * &i.into())).collect(),
            signs: vec![Some(s), None, None, None, Some(s.reverse())],
            center: 2,
        }
    }

    /// Algorithm 3, lines 3 and 6 to 9: the points around `m* = a + round(mid(J))·ω`.
    /// The paper also calls the number of points `s`. Here `s` is only the sign of `f(a)`.
    pub(super) fn around_secant_zero(state: &AqirState, j: &Ball) -> Self {
        let AqirState { interval, log_n, .. } = state;
        let (n, s) = (IBig::ONE << *log_n as usize, interval.low_sign);
        let omega = interval.width().scale(-log_n);
        // The secant's zero is inside the interval, so the clamp only guards against a false bracket.
        let cell = ((j.mid.to_fixed(1) + IBig::ONE) >> 1usize).clamp(IBig::ZERO, n.clone());
        let (eighths, signs, center) = if cell.is_zero() {
            (&EIGHTHS[3..], vec![Some(s), None, None, None], 0)
        } else if cell == n {
            (&EIGHTHS[..4], vec![None, None, None, Some(s.reverse())], 3)
        } else {
            (&EIGHTHS[..], vec![None; 7], 3)
        };
        let m_star = &interval.low + &(&omega * &cell.into());
        let point = |&eighths: &i64| (&m_star + &(&omega * &eighths.into()).scale(-3)).trimmed();
        Self { points: eighths.iter().map(point).collect(), signs, center }
    }

    pub(super) fn point(&self, place: usize) -> &Dyadic {
        &self.points[place]
    }

    pub(super) fn unknown_places(&self) -> Vec<usize> {
        (0..self.signs.len()).filter(|&place| self.signs[place].is_none()).collect()
    }

    /// Whether at most one sign is unknown. That point may be the root, where no precision helps.
    pub(super) fn has_enough_signs(&self) -> bool {
        self.signs.iter().filter(|sign| sign.is_none()).count() <= 1
    }

    /// Takes the sign at a point from an enclosure of f there, if that excludes zero.
    pub(super) fn set_sign(&mut self, place: usize, value: &Ball) {
        self.signs[place] = value.sign().filter(|sign| sign.is_ne());
    }

    /// Fills in the signs that follow from the one at `place`. The interval has a single root, so
    /// a sign holds from its point out to the end that shares it.
    pub(super) fn deduce_signs(&mut self, place: usize, low_sign: Ordering) {
        if let Some(sign) = self.signs[place] {
            let (below, above) = self.signs.split_at_mut(place);
            if sign == low_sign { below } else { above }.fill(Some(sign));
        }
    }

    /// Algorithm 2, line 11, and algorithm 3, line 17: narrows the interval to the neighbours
    /// `V[v]` and `V[w]` whose signs differ, with at most the unknown one between them. Returns
    /// whether there are such neighbours.
    pub(super) fn keep_sign_change(&self, interval: &mut Bracket) -> Result<bool, Error> {
        let known = || (0..self.signs.len()).filter(|&place| self.signs[place].is_some());
        let change = known().zip(known().skip(1)).find(|&(v, w)| self.signs[v] != self.signs[w]);
        let Some((v, w)) = change else { return Ok(false) };
        if self.signs[v] != Some(interval.low_sign) {
            let fault = "an interval that was given holds more than one root";
            return Err(Error::Invalid(fault.into()));
        }
        interval.intersect(self.points[v].clone(), self.points[w].clone());
        Ok(true)
    }
}

/// What a step aimed for and what it spent. The fields are those of [`Step`].
pub(super) struct Effort {
    pub(super) log_n: Bits,
    pub(super) secant_bits: Option<Bits>,
    pub(super) bits: Bits,
    pub(super) backend: Description,
}

impl<B: IntervalBackend> Solver<'_, B> {
    pub(super) fn report_step(
        &self,
        root: usize,
        kind: StepKind,
        [before, after]: [&Bracket; 2],
        Effort { log_n, secant_bits, bits, backend }: Effort,
    ) {
        self.report(|| {
            Event::Step(Step { root, kind, before, after, log_n, secant_bits, bits, backend })
        });
    }
}

//! The intervals that Descartes' rule works on: bounding their number of roots, and splitting them.
//!
//! Bernstein forms are subdivided at `f64` precision for as long as their signs stay certain.
//! Only then is one computed afresh, at whatever precision its piece needs.

use super::search::{Halt, Search};
use super::variations::Variations;
use crate::backend::{IntervalBackend, Unable};
use crate::error::Error;
use crate::number::{Ball, Bits, Dyadic, FIRST_BITS};
use crate::probe::Point;

/// Bernstein coefficients, and the exponent of the power of two that they were divided by.
type Form<I> = (Vec<I>, Bits);

/// An open interval whose roots are still to be isolated.
#[derive(Clone)]
pub(super) struct Piece<I> {
    pub(super) low: Point,
    pub(super) high: Point,
    /// At least the number of its roots, counted with multiplicity.
    pub(super) bound: usize,
    /// Its Bernstein form at `f64` precision, while that is of use.
    pub(super) form: Option<Form<I>>,
    /// Whether a fresh form here needs more than `f64` precision.
    pub(super) is_hard: bool,
    /// For how many splits the bound has not fallen.
    pub(super) streak: u32,
    /// `log₂ N` for its next Newton step, which aims to make it `N` times narrower.
    pub(super) log_n: Bits,
    /// Whether it came from a Newton step that gained at least half of the bits it aimed for.
    pub(super) is_closing_in: bool,
}

impl<I> Piece<I> {
    /// The number of roots is odd exactly if the signs at the ends differ.
    fn tighten(&mut self, bound: usize) {
        let bound = bound.min(self.bound);
        self.bound = bound
            .saturating_sub(usize::from((bound % 2 == 1) != (self.low.sign != self.high.sign)));
    }
}

impl<B: IntervalBackend> Search<'_, B> {
    /// The piece's lower end, or the bound below which it has no root if that end is 0.
    pub(super) fn start_of<'s>(&'s self, piece: &'s Piece<B::Interval>) -> &'s Dyadic {
        if piece.low.x.is_zero() { &self.lower_end } else { &piece.low.x }
    }

    /// Lowers the piece's bound to what its form shows, and computes the form afresh if too many
    /// of its signs have become uncertain.
    pub(super) fn tighten_bound(&self, piece: &mut Piece<B::Interval>) -> Result<(), Halt> {
        let backend = self.solver.backend;
        piece.tighten(usize::MAX);
        if let Some((row, _)) = &piece.form {
            let count = Variations::of(row.iter().map(|b| backend.sign(b)));
            piece.tighten(count.most);
            // A fresh form cannot do better than the least count, and is not worth it for a piece
            // that has to be split anyway and still has nearly all its signs.
            if piece.bound <= count.least || count.least >= 2 && count.unknown <= 2 {
                return Ok(());
            }
        }
        if piece.bound <= 1 {
            return Ok(());
        }
        let (fresh, count) = self.fresh_form(&piece.low, &piece.high, &mut piece.is_hard)?;
        piece.tighten(count.most);
        piece.form = None;
        if piece.bound > 0 {
            let exponent = fresh.iter().map(|b| b.mid.top()).max().unwrap_or(0);
            let row = fresh.into_iter().map(|b| backend.enclose(&b.scale(-exponent), FIRST_BITS));
            let row = self.solver.explain_refusal(row.collect::<Result<Vec<_>, Unable>>())?;
            // Entries of very different sizes may not fit the range of `f64`.
            let unknown = row.iter().filter(|b| backend.sign(b).is_none()).count();
            piece.form = (2 * unknown <= row.len()).then_some((row, exponent));
        }
        Ok(())
    }

    /// The two parts of a piece, which meet at or near `x`.
    pub(super) fn split(
        &mut self,
        piece: &Piece<B::Interval>,
        x: &Dyadic,
    ) -> Result<[Piece<B::Interval>; 2], Error> {
        let mut forms = self.subdivide(piece, x)?;
        // Where the two forms meet, their coefficient is the value of f.
        let apex = forms[1]
            .as_ref()
            .map(|(row, exponent)| self.solver.backend.to_ball(&row[0]).scale(*exponent));
        let point = match apex
            .filter(|value| value.accuracy() >= 2)
            .and_then(|value| Point::certified(x, &value))
        {
            Some(point) => point,
            None => {
                let start = Some(self.start_of(piece))
                    .filter(|start| *start < x)
                    .unwrap_or(&piece.low.x)
                    .clone();
                self.probe.between(&start, x, &piece.high.x)?
            }
        };
        if point.x != *x {
            forms = self.subdivide(piece, &point.x)?;
        }
        let Piece { bound, is_hard, streak, log_n, .. } = *piece;
        let part = |low, high, form| Piece {
            low,
            high,
            bound,
            form,
            is_hard,
            streak,
            log_n,
            is_closing_in: false,
        };
        let [left, right] = forms;
        Ok([part(piece.low.clone(), point.clone(), left), part(point, piece.high.clone(), right)])
    }

    /// The forms left and right of `x`, by de Casteljau's scheme.
    fn subdivide(
        &self,
        piece: &Piece<B::Interval>,
        x: &Dyadic,
    ) -> Result<[Option<Form<B::Interval>>; 2], Error> {
        let Some((row, exponent)) = &piece.form else { return Ok([None, None]) };
        let backend = self.solver.backend;
        let width = (&piece.high.x - &piece.low.x).trimmed();
        let share = |part: Dyadic| {
            let share = match width.length() {
                1 => Ball::from(part.scale(-width.exponent())),
                _ => Ball::from(part)
                    .divide_relative(&width.clone().into(), FIRST_BITS + 2)
                    .ok_or(Unable)?,
            };
            backend.enclose(&share, FIRST_BITS)
        };
        let halves = share(&piece.high.x - x).and_then(|rest| {
            backend.subdivide(
                row,
                [&rest, &share(x - &piece.low.x)?],
                FIRST_BITS,
                self.solver.limits,
            )
        });
        Ok(self.solver.explain_refusal(halves)?.map(|row| Some((row, *exponent))))
    }
}

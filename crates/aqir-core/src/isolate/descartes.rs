//! The route that always ends: Descartes' rule on approximate Bernstein forms, with Newton steps
//! onto clusters (NewDsc, the paper's section 7.2).
//!
//! Forms are subdivided at the first precision for as long as their signs stay certain. Only then
//! is one computed afresh, at whatever precision its piece needs.

use super::cluster::FIRST_LOG_N;
use super::search::{Halt, Search};
use super::sign_changes::count_changes;
use super::variations::Variations;
use crate::bracket::short_middle;
use crate::number::FIRST_BITS;
use crate::probe::Point;
use crate::{Ball, Bits, Dyadic, Error, IntervalBackend, Magnitude, Unable};

/// After this many bisections in a row that leave all roots on one side, they may be a cluster.
/// Timed with aqir_timer on clusters and Mignotte's polynomials, 2 and 5 are no different.
const CLUSTER_STREAK: u32 = 3;

/// An open interval whose roots are still to be isolated.
#[derive(Clone)]
pub(super) struct Piece<I> {
    pub(super) low: Point,
    pub(super) high: Point,
    /// At least the number of its roots, counted with multiplicity.
    pub(super) bound: usize,
    /// A positive multiple of its Bernstein form, and the exponent that undoes the multiple.
    pub(super) form: Option<(Vec<I>, Bits)>,
    /// Whether a fresh form here needs more than the first precision.
    pub(super) is_hard: bool,
    /// For how many splits the bound has not fallen.
    streak: u32,
    /// `log₂ N` for its next Newton step.
    pub(super) log_n: Bits,
    /// Whether it is the window of a Newton step that went as planned.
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
    /// Keeps the roots between two points, of which there are at most `bound`. `known` are
    /// ascending points whose signs may spare work.
    pub(super) fn descartes(
        &mut self,
        low: Point,
        high: Point,
        bound: usize,
        known: &[Point],
    ) -> Result<(), Halt> {
        let mut pending = Vec::with_capacity(8);
        pending.push(Piece {
            low,
            high,
            bound,
            form: None,
            is_hard: !known.is_empty(),
            streak: 0,
            log_n: FIRST_LOG_N,
            is_closing_in: false,
        });
        while let Some(mut piece) = pending.pop() {
            self.solver.limits.check()?;
            match self.work_on(&mut piece, known, &mut pending) {
                Err(Halt::Error(Error::Undecided { .. } | Error::Precision { .. }))
                    if self.f.integer_terms().is_none() =>
                {
                    self.found.undecided.push((piece.low.x, piece.high.x));
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn work_on(
        &mut self,
        piece: &mut Piece<B::Interval>,
        known: &[Point],
        pending: &mut Vec<Piece<B::Interval>>,
    ) -> Result<(), Halt> {
        // While the steps succeed, the window's own form would show nothing new.
        if std::mem::take(&mut piece.is_closing_in) {
            if let Some(window) = self.close_in(piece)? {
                pending.push(window);
                return Ok(());
            }
            (piece.streak, piece.log_n) = (0, FIRST_LOG_N.max(piece.log_n / 2));
        }
        let inherited = piece.bound;
        self.count_roots(piece)?;
        piece.streak = if piece.bound == inherited { piece.streak + 1 } else { 0 };

        let inside = &known[known.partition_point(|point| point.x <= piece.low.x)..];
        let inside = &inside[..inside.partition_point(|point| point.x < piece.high.x)];
        let points = [&piece.low].into_iter().chain(inside).chain([&piece.high]);
        if count_changes(points.clone()) >= piece.bound {
            let guess =
                if inside.is_empty() && piece.bound == 1 { self.crossing(piece) } else { None };
            for (low, high) in points.clone().zip(points.skip(1)) {
                self.keep(low, high, guess.clone(), piece.is_hard);
            }
            return Ok(());
        }

        let start = if piece.low.x.is_zero() { &self.floor } else { &piece.low.x };
        let is_lopsided = start.sign().is_gt() && piece.high.x.top() - start.top() > 2;
        let middle = short_middle(if is_lopsided { start } else { &piece.low.x }, &piece.high.x);
        if piece.streak >= CLUSTER_STREAK && !is_lopsided {
            if let Some(window) = self.close_in(piece)? {
                pending.push(window);
                return Ok(());
            }
            piece.log_n = FIRST_LOG_N.max(piece.log_n / 2);
        }
        let [left, right] = self.split(piece, &middle)?;
        pending.extend([right, left]);
        Ok(())
    }

    /// Lowers the piece's bound to what its form shows, replacing the form if it has worn out.
    pub(super) fn count_roots(&self, piece: &mut Piece<B::Interval>) -> Result<(), Halt> {
        let backend = self.solver.backend;
        piece.tighten(usize::MAX);
        if let Some((row, _)) = &piece.form {
            let count = Variations::of(row.iter().map(|b| backend.sign(b)));
            piece.tighten(count.most);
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
            let row = self.solver.settle(row.collect::<Result<Vec<_>, Unable>>())?;
            // Entries of very different sizes may not fit the first precision's range.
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
        let apex = forms[1]
            .as_ref()
            .map(|(row, exponent)| self.solver.backend.to_ball(&row[0]).scale(*exponent));
        let point = match apex
            .filter(|value| value.accuracy() >= 2)
            .and_then(|value| Point::certified(x, &value))
        {
            Some(point) => point,
            None => {
                let start = if piece.low.x.is_zero() && *x > self.floor {
                    &self.floor
                } else {
                    &piece.low.x
                };
                self.probe.between(start, x, &piece.high.x)?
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

    #[expect(clippy::type_complexity, reason = "it is the type of `Piece::form`, twice")]
    fn subdivide(
        &self,
        piece: &Piece<B::Interval>,
        x: &Dyadic,
    ) -> Result<[Option<(Vec<B::Interval>, Bits)>; 2], Error> {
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
        Ok(self.solver.settle(halves)?.map(|row| Some((row, *exponent))))
    }

    /// Where the form's control polygon crosses zero: a guess at the piece's only root.
    fn crossing(&self, piece: &Piece<B::Interval>) -> Option<Dyadic> {
        let (backend, (row, _)) = (self.solver.backend, piece.form.as_ref()?);
        // Across several octaves the polygon is a poor guide, and the geometric middle a better one.
        if piece.high.x.top() - self.floor.top().max(piece.low.x.top()) > 3 {
            return None;
        }
        let after =
            row.iter().position(|b| backend.sign(b) == Some(piece.high.sign)).filter(|&j| j > 0)?;
        let [left, right] = [after - 1, after].map(|j| backend.to_ball(&row[j]).mid.abs_upper());
        let place = (Magnitude::from_count(after - 1) + left / (left + right))
            / Magnitude::from_count(row.len() - 1);
        Some(&piece.low.x + &(place.to_dyadic().floor(20) * (&piece.high.x - &piece.low.x)))
    }
}

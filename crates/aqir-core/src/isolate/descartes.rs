//! The route that always ends: Descartes' rule on approximate Bernstein forms, with Newton steps
//! onto clusters (NewDsc, the paper's section 7.2).

use super::cluster::FIRST_LOG_N;
use super::piece::Piece;
use super::search::{Halt, Search};
use super::sign_changes::count_changes;
use crate::backend::IntervalBackend;
use crate::bracket::short_middle;
use crate::error::Error;
use crate::number::{Bits, Dyadic, Magnitude};
use crate::polynomial::one_term_dominates;
use crate::probe::Point;

/// A form needs as many bits as the polynomial's terms grow by over its piece. Where that exceeds
/// `MOST_GROWTH + GROWTH_PER_DEGREE·d`, the piece is split without a form.
const MOST_GROWTH: Bits = 4096;
const GROWTH_PER_DEGREE: Bits = 8;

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

    /// Finishes the piece, or leaves one or two narrower ones in `pending`.
    fn work_on(
        &mut self,
        piece: &mut Piece<B::Interval>,
        known: &[Point],
        pending: &mut Vec<Piece<B::Interval>>,
    ) -> Result<(), Halt> {
        if let Some(x) = self.cut_for_growth(piece) {
            if !one_term_dominates(self.f.base().terms(), self.start_of(piece), &piece.high.x) {
                pending.extend(self.split(piece, &x)?.into_iter().rev());
            }
            return Ok(());
        }
        // While Newton steps succeed, the piece's own form would show nothing new.
        if std::mem::take(&mut piece.is_closing_in) {
            if let Some(window) = self.close_in(piece)? {
                pending.push(window);
                return Ok(());
            }
            (piece.streak, piece.log_n) = (0, FIRST_LOG_N.max(piece.log_n / 2));
        }
        let inherited = piece.bound;
        self.tighten_bound(piece)?;
        piece.streak = if piece.bound == inherited { piece.streak + 1 } else { 0 };

        if self.record_if_isolated(piece, known) {
            return Ok(());
        }

        let start = self.start_of(piece);
        let is_lopsided = start.sign().is_gt() && piece.high.x.top() - start.top() > 2;
        let middle = short_middle(if is_lopsided { start } else { &piece.low.x }, &piece.high.x);
        if self.solver.routes.closes_in(piece.streak) && !is_lopsided {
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

    /// Records the piece's roots if the signs at its ends and at the `known` points inside it change
    /// as often as its bound allows. Each change then holds one root. Returns whether they do.
    fn record_if_isolated(&mut self, piece: &Piece<B::Interval>, known: &[Point]) -> bool {
        let inside = &known[known.partition_point(|point| point.x <= piece.low.x)..];
        let inside = &inside[..inside.partition_point(|point| point.x < piece.high.x)];
        let points = [&piece.low].into_iter().chain(inside).chain([&piece.high]);
        let is_isolated = count_changes(points.clone()) >= piece.bound;
        if is_isolated {
            let guess =
                if inside.is_empty() && piece.bound == 1 { self.crossing(piece) } else { None };
            for (low, high) in points.clone().zip(points.skip(1)) {
                self.record_if_sign_change(low, high, guess.clone(), piece.is_hard);
            }
        }
        is_isolated
    }

    /// Where to split a piece over which the terms grow too much for a form. `None` for any other.
    fn cut_for_growth(&self, piece: &Piece<B::Interval>) -> Option<Dyadic> {
        if piece.form.is_some() || piece.bound <= 1 {
            return None;
        }
        let (f, low, high) = (self.f.base(), self.start_of(piece), &piece.high.x);
        let (near, far) = if low.top() < high.top() { (low, high) } else { (high, low) };
        let (degree, has_one_sign) = (f.degree() as Bits, low.sign() == high.sign());
        let allowed = MOST_GROWTH + GROWTH_PER_DEGREE * degree;
        if has_one_sign && degree.saturating_mul(far.top() - near.top() + 1) <= allowed {
            return None;
        }
        let least = if has_one_sign { near.abs_upper() } else { Magnitude::ZERO };
        let growth = f.majorant(far.abs_upper()).ceil_log2() - f.majorant(least).ceil_log2();
        // Around 0 there is no geometric middle. This step takes off at most half of the growth.
        let toward_zero = || far.floor(2 - far.top()).scale(-growth / (2 * degree));
        (growth > allowed)
            .then(|| if has_one_sign { short_middle(low, high) } else { toward_zero() })
    }

    /// Where the form's control polygon crosses zero: a guess at the piece's only root.
    fn crossing(&self, piece: &Piece<B::Interval>) -> Option<Dyadic> {
        let (backend, (row, _)) = (self.solver.backend, piece.form.as_ref()?);
        // Across several octaves the polygon is a poor guide, and the geometric middle a better one.
        if piece.high.x.top() - self.lower_end.top().max(piece.low.x.top()) > 3 {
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

//! NewDsc's Newton step, which closes in on a cluster of roots quadratically.
//!
//! The guess is a heuristic. The window around it replaces the piece only when Descartes' rule has
//! shown both flanks to be empty.

use super::descartes::Piece;
use super::search::{Halt, Search};
use crate::number::{FIRST_BITS, ceil_log2};
use crate::probe::Point;
use crate::{Bits, Dyadic, Error, IntervalBackend, Route};

/// A form at the first precision still has signs where the values have fallen by this many bits.
/// Timed with aqir_timer on clusters and Mignotte's polynomials, 15 and 45 are no different.
const FORM_DEPTH: Bits = 30;

/// `log₂ N` for a first step. It can be bold, as the window is fitted to the cluster afterwards.
pub(super) const FIRST_LOG_N: Bits = 12;

impl<I> Piece<I> {
    /// The end that is further from the roots, unless it is 0, where `x·f'(x)` tells nothing.
    fn far_end(&self) -> &Point {
        let from_high =
            self.low.x.is_zero() || !self.high.x.is_zero() && self.high.size > self.low.size;
        if from_high { &self.high } else { &self.low }
    }
}

impl<B: IntervalBackend> Search<'_, B> {
    /// A window of about `1/N` of the piece that holds all its roots, if the guess finds one.
    pub(super) fn close_in(
        &mut self,
        piece: &Piece<B::Interval>,
    ) -> Result<Option<Piece<B::Interval>>, Halt> {
        let Some(center) = self.cluster_center(piece)? else { return Ok(None) };
        let top = (&piece.high.x - &piece.low.x).top();
        let center =
            center.clamp(piece.low.x.clone(), piece.high.x.clone()).floor(piece.log_n + 4 - top);
        let half = (top - piece.log_n - 2).max(self.cluster_radius(piece, &center)? + 2);
        if half > top - 3 {
            return Ok(None);
        }
        let center = center.floor(2 - half);
        let offset = |multiple: i64| &center + &Dyadic::from(multiple).scale(half);
        let start = if piece.low.x.is_zero() { self.floor.clone() } else { piece.low.x.clone() };
        if offset(1) <= start || offset(-1) >= piece.high.x {
            return Ok(None);
        }
        let mut window = piece.clone();
        if (piece.bound as Bits).saturating_mul(top - half - 2) > FORM_DEPTH {
            window.form = None;
        }
        // A window that nearly reaches an end is stretched to it.
        for (side, is_needed) in [(0, offset(-2) > start), (1, offset(2) < piece.high.x)] {
            if !is_needed {
                continue;
            }
            let edge = offset([-1, 1][side]);
            let edge =
                if window.form.is_some() { edge } else { self.probe.near(&edge, half - 2)?.x };
            if edge <= window.low.x || edge >= window.high.x {
                return Ok(None);
            }
            let mut parts = self.split(&window, &edge)?;
            parts.swap(0, side);
            let [mut flank, rest] = parts;
            if flank.low.sign != flank.high.sign {
                return Ok(None);
            }
            self.count_roots(&mut flank)?;
            if flank.bound > 0 {
                return Ok(None);
            }
            window = rest;
            window.is_hard = flank.is_hard;
        }
        let gained = top - (&window.high.x - &window.low.x).top();
        if gained < 1 {
            return Ok(None);
        }
        self.report(Route::Cluster, &window.low.x, &window.high.x, self.probe.bits);
        // A step that the cluster's own size held back has reached it.
        window.is_closing_in = gained + 2 >= piece.log_n / 2;
        window.log_n = FIRST_LOG_N.max(2 * gained + 4);
        Ok(Some(window))
    }

    /// About `log₂` of the distance from `center` to the piece's roots, if that is more than `1/N`
    /// of the piece: outside a cluster of `v` roots, f grows as the `v`-th power of the distance.
    fn cluster_radius(&self, piece: &Piece<B::Interval>, center: &Dyadic) -> Result<Bits, Error> {
        let (end, roots) = (piece.far_end(), piece.bound as Bits);
        let bits = (self.loss_at(end) + roots * (piece.log_n + 4) + ceil_log2(self.f.degree()))
            .max(FIRST_BITS);
        let value = self.solver.evaluate(self.f, center, bits, None)?.value;
        Ok((&end.x - center).top() + (value.abs_upper().ceil_log2() - end.size.ceil_log2()) / roots)
    }

    /// Newton's step for a root of multiplicity `bound`, from the end that is further from it.
    fn cluster_center(&self, piece: &Piece<B::Interval>) -> Result<Option<Dyadic>, Error> {
        let start = piece.far_end();
        let bits =
            (self.loss_at(start) + piece.log_n + ceil_log2(self.f.degree()) + 8).max(FIRST_BITS);
        let result = self.solver.evaluate(self.f, &start.x, bits, Some(bits))?;
        let share =
            result.slope.and_then(|slope| result.value.divide_relative(&slope, piece.log_n + 8));
        Ok(share.map(|share| &start.x - &(&share.mid * &(&start.x * &(piece.bound as i64).into()))))
    }
}

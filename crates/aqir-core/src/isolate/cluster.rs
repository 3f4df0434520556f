//! NewDsc's Newton step, which closes in on a cluster of roots quadratically.
//!
//! The guess is a heuristic. The window around it replaces the piece only when Descartes' rule has
//! shown both flanks to be empty.

use super::descartes::Piece;
use super::search::{Halt, Search};
use crate::number::{FIRST_BITS, ceil_log2};
use crate::{Bits, Dyadic, Error, IntervalBackend, Route};

/// A form at the first precision still has signs where the values have fallen by this many bits.
const FORM_DEPTH: Bits = 30;

impl<B: IntervalBackend> Search<'_, B> {
    /// A window of about `1/N` of the piece that holds all its roots, if the guess finds one.
    pub(super) fn close_in(
        &mut self,
        piece: &Piece<B::Interval>,
    ) -> Result<Option<Piece<B::Interval>>, Halt> {
        let Some(center) = self.cluster_center(piece)? else { return Ok(None) };
        let half = (&piece.high.x - &piece.low.x).top() - piece.log_n - 2;
        let center = center.floor(2 - half);
        let offset = |multiple: i64| &center + &Dyadic::from(multiple).scale(half);
        let start = if piece.low.x.is_zero() { self.floor.clone() } else { piece.low.x.clone() };
        if offset(1) <= start || offset(-1) >= piece.high.x {
            return Ok(None);
        }
        let mut window = piece.clone();
        if (piece.bound as Bits).saturating_mul(piece.log_n) > FORM_DEPTH {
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
        let gained = (&piece.high.x - &piece.low.x).top() - (&window.high.x - &window.low.x).top();
        if gained < 1 {
            return Ok(None);
        }
        self.report(Route::Cluster, &window.low.x, &window.high.x, self.probe.bits);
        window.log_n = 2 * piece.log_n.min(gained + 2);
        Ok(Some(window))
    }

    /// Newton's step for a root of multiplicity `bound`, from the end that is further from it.
    fn cluster_center(&self, piece: &Piece<B::Interval>) -> Result<Option<Dyadic>, Error> {
        let from_high =
            piece.low.x.is_zero() || !piece.high.x.is_zero() && piece.high.size > piece.low.size;
        let start = if from_high { &piece.high } else { &piece.low };
        let bits =
            (self.loss_at(start) + piece.log_n + ceil_log2(self.f.degree()) + 8).max(FIRST_BITS);
        let result = self.solver.evaluate(self.f, &start.x, bits, Some(bits))?;
        let share =
            result.slope.and_then(|slope| result.value.divide_relative(&slope, piece.log_n + 8));
        Ok(share.map(|share| &start.x - &(&share.mid * &(&start.x * &(piece.bound as i64).into()))))
    }
}

//! The Newton step of NewDsc, the isolation method in the paper's section 7.2. It closes in on a
//! cluster of roots quadratically.
//!
//! A step guesses the cluster's center, and puts a window of about `1/N` of the piece around it. The
//! guess is a heuristic. The window replaces the piece only when Descartes' rule shows no root in
//! the flanks, the parts on each side of it.

use super::piece::Piece;
use super::search::{Halt, Search};
use crate::backend::IntervalBackend;
use crate::error::Error;
use crate::number::{Bits, Dyadic, FIRST_BITS, ceil_log2};
use crate::probe::Point;
use crate::switches::Route;

/// A form at `f64` precision still has certain signs where the values have fallen by this many
/// bits. The value is not critical: with 15 or 45, clusters take the same time.
const FORM_DEPTH: Bits = 30;

/// `log₂ N` for a first step. It can be bold, as the window is fitted to the cluster afterwards.
pub(super) const FIRST_LOG_N: Bits = 12;

/// The interval of radius `2^log_radius` in which a cluster is believed to lie.
struct Window {
    center: Dyadic,
    log_radius: Bits,
}

impl Window {
    /// The point that is `radii` times the radius above the center.
    fn at(&self, radii: i64) -> Dyadic {
        &self.center + &Dyadic::from(radii).scale(self.log_radius)
    }
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl<I> Piece<I> {
    fn log_width(&self) -> Bits {
        (&self.high.x - &self.low.x).top()
    }

    /// The end that is further from the roots, unless it is 0, where `x·f'(x)` tells nothing.
    fn far_end(&self) -> &Point {
        let from_high =
            self.low.x.is_zero() || !self.high.x.is_zero() && self.high.size > self.low.size;
        if from_high { &self.high } else { &self.low }
    }
}

impl<B: IntervalBackend> Search<'_, B> {
    /// A part of about `1/N` of the piece that holds all its roots, if the guess finds one.
    pub(super) fn close_in(
        &mut self,
        piece: &Piece<B::Interval>,
    ) -> Result<Option<Piece<B::Interval>>, Halt> {
        let window = match self.guess_window(piece) {
            // Bisection may still get by with less precision than the guess asked for.
            Err(Error::Precision { .. }) => None,
            outcome => outcome?,
        };
        let Some(window) = window else { return Ok(None) };
        let mut part = piece.clone();
        // Toward a cluster of v roots, the values fall by v bits with each halving.
        let halvings = piece.log_width() - window.log_radius - 2;
        if (piece.bound as Bits).saturating_mul(halvings) > FORM_DEPTH {
            part.form = None;
        }
        // A flank that is narrower than the window's radius is not worth cutting off.
        let flanks = [
            (window.at(-2) > *self.start_of(piece)).then_some(Side::Left),
            (window.at(2) < piece.high.x).then_some(Side::Right),
        ];
        for side in flanks.into_iter().flatten() {
            let Some(rest) = self.without_empty_flank(&part, &window, side)? else {
                return Ok(None);
            };
            part = rest;
        }
        let gained = piece.log_width() - part.log_width();
        if gained < 1 {
            return Ok(None);
        }
        self.report(Route::Cluster, &part.low.x, &part.high.x, self.probe.bits);
        // A step that gained under half of what it aimed to has reached the cluster's own size.
        part.is_closing_in = gained + 2 >= piece.log_n / 2;
        part.log_n = FIRST_LOG_N.max(2 * gained + 4);
        Ok(Some(part))
    }

    /// A window around Newton's guess: `1/N` of the piece, or four times the cluster's radius if
    /// that is more. `None` if it would be over a quarter of the piece, or lie outside it.
    fn guess_window(&self, piece: &Piece<B::Interval>) -> Result<Option<Window>, Error> {
        let Some(center) = self.cluster_center(piece)? else { return Ok(None) };
        let aimed = piece.log_width() - piece.log_n;
        let center = center.clamp(piece.low.x.clone(), piece.high.x.clone()).floor(4 - aimed);
        let log_radius = (aimed - 2).max(self.cluster_radius(piece, &center)? + 2);
        let window = Window { center: center.floor(2 - log_radius), log_radius };
        let is_useful = log_radius <= piece.log_width() - 3
            && *self.start_of(piece) < window.at(1)
            && window.at(-1) < piece.high.x;
        Ok(is_useful.then_some(window))
    }

    /// The piece without its part on one side of the window, if that part is proved to hold no root.
    fn without_empty_flank(
        &mut self,
        piece: &Piece<B::Interval>,
        window: &Window,
        side: Side,
    ) -> Result<Option<Piece<B::Interval>>, Halt> {
        let mut edge = window.at(match side {
            Side::Left => -1,
            Side::Right => 1,
        });
        if piece.form.is_none() {
            // If the edge has to move off a root, it stays within a quarter of the window's radius.
            edge = self.probe.near(&edge, window.log_radius - 2)?.x;
        }
        if edge <= piece.low.x || edge >= piece.high.x {
            return Ok(None);
        }
        let [left, right] = self.split(piece, &edge)?;
        let (mut flank, rest) = match side {
            Side::Left => (left, right),
            Side::Right => (right, left),
        };
        // A sign change shows a root at once, without a form.
        if flank.low.sign != flank.high.sign {
            return Ok(None);
        }
        self.tighten_bound(&mut flank)?;
        Ok((flank.bound == 0).then_some(Piece { is_hard: flank.is_hard, ..rest }))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{BALLS, polynomial};
    use crate::{Limits, Solver};

    #[test]
    fn a_flank_is_cut_off_only_inside_the_piece_and_without_roots() {
        // The roots are 20 and 22, in a piece from 10 to 40.
        let (f, limits, square_free) = (polynomial([440, -42, 1]), Limits::default(), true.into());
        let solver = Solver::new(&BALLS, &limits);
        let mut search = Search::new(&solver, &f, &f, &square_free);
        let [low, high] = [10, 40].map(|x| search.probe.near(&x.into(), -9).unwrap());
        let piece = Piece {
            low,
            high,
            bound: 2,
            form: None,
            is_hard: false,
            streak: 0,
            log_n: 4,
            is_closing_in: false,
        };
        let mut rest = |center: i32, side| {
            let window = Window { center: center.into(), log_radius: 2 };
            let Ok(rest) = search.without_empty_flank(&piece, &window, side) else { panic!() };
            rest.map(|rest| [rest.low.x.to_f64(), rest.high.x.to_f64()])
        };
        assert_eq!(
            [rest(21, Side::Left), rest(21, Side::Right)],
            [Some([17.0, 40.0]), Some([10.0, 25.0])]
        );
        assert_eq!([rest(30, Side::Left), rest(25, Side::Left), rest(12, Side::Right)], [None; 3]);
        assert_eq!([rest(5, Side::Left), rest(50, Side::Right)], [None; 2]);
    }
}

//! Pieces in powers are plain polynomials in the offset from their knots, so many are solved at once.

use std::ops::{ControlFlow, Range};

use aqir_float::{Batch, MAX_DEGREE, Plan, Route, solve_rows};

use super::pieces::{Form, Pieces};

/// The most pieces, and the most coefficients, that are solved at once.
const PIECES: usize = 512;
const TERMS: usize = 4 * PIECES;

/// Fewer pieces than this are quicker one at a time, by the route `Mapped`.
const FEWEST_PIECES: usize = 32;

/// The roots of some consecutive pieces, each as the nearest float to its offset from the knot.
pub(super) struct Offsets {
    solved: Range<usize>,
    /// The walk ends before this piece.
    end: usize,
    /// A row of `degree` for each piece, padded with NaN. One that starts with infinity is unknown.
    rows: [f64; TERMS],
}

impl Offsets {
    pub(super) fn new(pieces: &Pieces<'_>, part: &Range<usize>, plan: Plan) -> Option<Self> {
        let is_fit = pieces.form == Form::Powers && (1..=MAX_DEGREE).contains(&pieces.degree);
        if !is_fit || part.len() < FEWEST_PIECES && plan.allows(Route::Mapped) {
            return None;
        }
        Some(Self { solved: 0..0, end: part.end, rows: [0.0; TERMS] })
    }

    /// The nearest floats to the roots, ascending, if they are proved. They include all from the piece's
    /// knot to the next, and maybe some just beyond. A piece is asked for at most once.
    #[inline]
    pub(super) fn roots(
        &mut self,
        pieces: &Pieces<'_>,
        piece: usize,
        plan: Plan,
    ) -> Option<&[f64]> {
        if !self.solved.contains(&piece) {
            self.solve(pieces, piece, plan);
        }
        let row = &mut self.rows[(piece - self.solved.start) * pieces.degree..][..pieces.degree];
        let count = row.iter().filter(|offset| !offset.is_nan()).count();
        for place in &mut row[..count] {
            *place = shifted(pieces.knots[piece], *place)?;
        }
        Some(&row[..count])
    }

    #[inline(never)]
    fn solve(&mut self, pieces: &Pieces<'_>, first: usize, plan: Plan) {
        let length = pieces.degree + 1;
        let count = PIECES.min(TERMS / length).min(self.end - first);
        self.solved = first..first + count;
        let (mut terms, mut widths) = ([0.0; TERMS], [0.0; PIECES]);
        for power in 0..length {
            for (row, piece) in terms.chunks_exact_mut(length).zip(first..first + count) {
                row[power] = pieces.coefficient(piece, power);
            }
        }
        // A difference may have been rounded down.
        for (width, pair) in widths.iter_mut().zip(pieces.knots[first..=first + count].windows(2)) {
            *width = (pair[1] - pair[0]).next_up();
        }
        let batch = Batch {
            count,
            coefficients: &terms[..count * length],
            length,
            is_descending: false,
            levels: &[pieces.level],
            lows: &[0.0],
            highs: &widths[..count],
            only_the_first: false,
        };
        solve_rows(&batch, plan, &mut self.rows[..count * pieces.degree], &mut |_, row| {
            row[0] = f64::INFINITY;
            ControlFlow::Continue(())
        });
    }
}

/// The nearest float to `knot + t`, if that is the same for every `t` that rounds to `offset`.
#[inline]
fn shifted(knot: f64, offset: f64) -> Option<f64> {
    // Such a `t` is between the offset's neighbours, and rounding keeps order, overflow included.
    let (below, above) = (knot + offset.next_down(), knot + offset.next_up());
    (below == above && offset.is_finite()).then_some(below)
}

#[cfg(test)]
mod tests {
    use super::shifted;

    #[test]
    fn a_sum_near_a_tie_is_not_guessed() {
        // Floats above 2^20 are 2^-32 apart, and ties go down and up in turn.
        let (knot, gap) = (1_048_576.0, 1.0 / 4_294_967_296.0);
        assert_eq!(shifted(knot, 0.5 + 0.4 * gap), Some(knot + 0.5));
        assert_eq!([0.5, 1.5].map(|gaps| shifted(knot, 0.5 + gaps * gap)), [None, None]);
        assert_eq!(shifted(f64::MAX, f64::INFINITY), None);
    }
}

//! The walk along a spline, which lists the roots at each knot and in each piece.

use std::ops::Bound::{Excluded, Included};

use aqir_float::{Ball, MAX_DEGREE, Mapped, Plan, Range, Route};

use super::knot::{Neighbour, root_at_knot};
use super::offsets::Offsets;
use super::pieces::Pieces;
use crate::error::{Error, Result};
use crate::float::exact;
use crate::float::scalar::Scalar;
use crate::{Options, Polynomial, RBig};

/// Room for two pieces' terms.
const SCRATCH: usize = 2 * (MAX_DEGREE + 1);

pub(super) struct Walk<'a> {
    pub(super) pieces: Pieces<'a>,
    pub(super) range: [f64; 2],
    pub(super) extrapolates: bool,
    pub(super) plan: Plan,
    pub(super) options: &'a Options,
}

/// Where the roots of one piece are sought.
struct Stretch {
    /// From the first of these, included, to the second, which only the last piece includes.
    ends: [f64; 2],
    is_last: bool,
    /// Roots that round to the first or below, or to the second or above, belong to a knot.
    taken: [Option<f64>; 2],
}

impl Walk<'_> {
    /// Gives `found` the roots that belong to these pieces, in ascending order, each value once.
    pub(super) fn run(
        &self,
        part: std::ops::Range<usize>,
        found: &mut dyn FnMut(f64),
    ) -> Result<()> {
        let (pieces, [low, high], mut last) = (&self.pieces, self.range, f64::NAN);
        let found = &mut |x: f64| {
            if low <= x && x <= high && x != last {
                last = x;
                found(x + 0.0);
            }
        };
        let (mut on_stack, mut balls) = ([0.0; SCRATCH], [Ball::from(0.0); SCRATCH]);
        let mut on_heap =
            vec![0.0; if pieces.degree > MAX_DEGREE { 2 * (pieces.degree + 1) } else { 0 }];
        let scratch = if on_heap.is_empty() { &mut on_stack[..] } else { &mut on_heap };

        let (all, knots) = (pieces.all(), pieces.knots);
        let mut offsets = Offsets::new(pieces, &part, self.plan);
        let has_width = |&piece: &usize| knots[piece] < knots[piece + 1];
        let mut rest = (part.start..all.end).filter(has_width);
        let Some(mut piece) = rest.next().filter(|&piece| piece < part.end) else { return Ok(()) };
        let mut before = (all.start..piece).rfind(has_width);
        let mut ends = pieces.ends(piece, scratch);
        let previous = before.map(|before| (before, pieces.ends(before, scratch)[1]));
        let mut at_start = self.knot([previous, Some((piece, ends[0]))], scratch);
        loop {
            let after = rest.next().map(|after| (after, pieces.ends(after, scratch)));
            let next = after.map(|(after, [start, _])| (after, start));
            let at_end = self.knot([Some((piece, ends[1])), next], scratch);
            let is_open =
                [before.is_none(), after.is_none()].map(|is_outer| is_outer && self.extrapolates);
            let (start, end) = (knots[piece], knots[piece + 1]);
            let from = if is_open[0] { f64::NEG_INFINITY } else { start };
            let to = if is_open[1] { f64::INFINITY } else { end };
            if pieces.is_flat(piece) {
                let goes_on =
                    |other: Option<usize>| other.is_some_and(|other| pieces.is_flat(other));
                if from <= low && low <= to || !goes_on(before) {
                    found(from.max(low.min(to)));
                }
                if from <= high && high <= to || !goes_on(after.map(|(after, _)| after)) {
                    found(to.min(high.max(from)));
                }
            } else {
                at_start.inspect(|_| found(start));
                if is_open != [false; 2] || !pieces.is_on_one_side(piece) {
                    let taken = [
                        at_start.map(|[_, reach]| start + reach),
                        at_end.map(|[reach, _]| end - reach),
                    ];
                    let stretch = Stretch { ends: [from, to], is_last: after.is_none(), taken };
                    let offsets = offsets.as_mut().filter(|_| is_open == [false; 2]);
                    self.roots_of_piece(piece, &stretch, offsets, &mut balls, found)?;
                }
                at_end.filter(|_| after.is_none()).inspect(|_| found(end));
            }
            match after {
                Some(next) if next.0 < part.end => {
                    (before, (piece, ends), at_start) = (Some(piece), next, at_end)
                }
                _ => return Ok(()),
            }
        }
    }

    #[inline]
    fn knot(&self, sides: [Neighbour; 2], scratch: &mut [f64]) -> Option<[f64; 2]> {
        // A piece that is extrapolated runs through its outer knot.
        if self.extrapolates && sides.iter().any(Option::is_none) {
            return None;
        }
        root_at_knot(&self.pieces, sides, scratch)
    }

    #[inline]
    fn roots_of_piece(
        &self,
        piece: usize,
        stretch: &Stretch,
        offsets: Option<&mut Offsets>,
        balls: &mut [Ball],
        found: &mut impl FnMut(f64),
    ) -> Result<()> {
        let (pieces, Stretch { ends: [from, to], is_last, taken }) = (&self.pieces, stretch);
        let ends @ [low, high] = [from.max(self.range[0]), to.min(self.range[1])];
        let least = taken[0].map_or(low, |taken| taken.next_up().max(low));
        let greatest = taken[1].map_or(high, |taken| taken.next_down().min(high));
        if least > greatest {
            return Ok(());
        }
        let is_wanted = |x: &f64| (least..=greatest).contains(x);
        // A root that rounds to an end may be on either side of it.
        if let Some(roots) = offsets.and_then(|offsets| offsets.roots(pieces, piece, self.plan))
            && !roots.iter().any(|root| is_wanted(root) && ends.contains(root))
        {
            roots.iter().copied().filter(is_wanted).for_each(found);
            return Ok(());
        }
        if self.plan.allows(Route::Mapped) && pieces.degree <= MAX_DEGREE {
            let (origin, slope) = (pieces.knots[piece].into(), pieces.unit(piece));
            let mapped = Mapped { terms: pieces.taylor(piece, false, balls), origin, slope };
            if let Some(roots) = mapped.roots(least, greatest, self.plan.instructions)
                && !roots.iter().any(|root| ends.contains(root))
            {
                roots.iter().copied().for_each(found);
                return Ok(());
            }
        }
        let upper = if high == *to && !is_last { Excluded(high) } else { Included(high) };
        let build = |limits: &aqir_core::Limits| self.polynomial(piece, limits);
        let roots = exact::solve(&build, Range::new((Included(low), upper)), false, self.options);
        let roots = roots.map_err(|error: Error| error.about(&format!("piece {piece}")))?;
        roots.iter().map(|root| root.value()).filter(is_wanted).for_each(found);
        Ok(())
    }

    /// The piece less the level, exactly.
    fn polynomial(&self, piece: usize, limits: &aqir_core::Limits) -> Result<Polynomial> {
        let scratch = &mut vec![RBig::ZERO; 2 * (self.pieces.degree + 1)];
        let (start, unit) = (RBig::of(self.pieces.knots[piece]), self.pieces.unit::<RBig>(piece));
        let terms = self.pieces.taylor(piece, false, scratch).iter().cloned();
        limits.check()?;
        Polynomial::from_series(crate::Basis::Power, terms, (&start - &unit, start + unit))
    }
}

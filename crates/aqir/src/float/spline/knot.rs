//! The rule for knots, where two pieces that were each rounded disagree a little.
//!
//! The tolerances are part of the rule, so they are computed in plain floats. The sides of the level
//! that decide whether it is crossed are exact.

use std::cmp::Ordering;

use super::pieces::{End, Pieces};
use crate::RBig;
use crate::float::scalar::Scalar;

/// Pieces are joined if their values differ by at most this share of their sizes, plus the noise.
const GAP: f64 = 1.0 / (1u64 << 40) as f64;

/// The noise is this share of the sizes and the level.
const NOISE: f64 = 1.0 / (1u64 << 48) as f64;

/// A piece that meets a knot, and its end there.
pub(super) type Neighbour = Option<(usize, End)>;

/// If the knot between two pieces is a root, how far it reaches into each. No other root is listed there.
#[inline]
pub(super) fn root_at_knot(
    pieces: &Pieces<'_>,
    sides: [Neighbour; 2],
    scratch: &mut [f64],
) -> Option<[f64; 2]> {
    // At an end of the spline, the one piece stands for both.
    let [(_, before), (_, after)] = [sides[0].or(sides[1])?, sides[1].or(sides[0])?];
    let size = before.size + after.size;
    let noise = NOISE * (size + pieces.level.abs());
    let tolerance = GAP * size + noise;
    let is_joined = (before.value - after.value).abs() <= tolerance && tolerance.is_finite();
    if !is_joined || before.value.abs().min(after.value.abs()) > tolerance {
        return None;
    }
    near_the_level(pieces, sides, after.value.abs() <= noise, tolerance, scratch)
}

#[cold]
fn near_the_level(
    pieces: &Pieces<'_>,
    sides: [Neighbour; 2],
    is_within_noise: bool,
    tolerance: f64,
    scratch: &mut [f64],
) -> Option<[f64; 2]> {
    let [before, after] =
        [(sides[0], true), (sides[1], false)].map(|(side, at_end)| Some((side?.0, at_end)));
    let own = after.or(before)?;
    let own_side = side(pieces, own);
    let reaches = [before, after].map(|end| end.map(|end| reach(pieces, end, tolerance, scratch)));
    let is_between = own_side.is_eq()
        || (after.is_some() && before.is_some_and(|end| side(pieces, end) != own_side));
    // A value that the spline does not store was meant to be the level, if it is that close. But a
    // crossing beside an inner knot stays where it truly is.
    let is_crossing =
        matches!(reaches, [Some((_, from)), Some((_, to))] if (from > 0.0) != (to > 0.0));
    let is_touch = is_within_noise && pieces.stored_side(own.0, own.1).is_none() && !is_crossing;
    (is_between || is_touch)
        .then(|| reaches.map(|reach| reach.map_or(0.0, |(distance, _)| distance)))
}

/// How a piece's exact value at its start or its end compares with the level.
fn side(pieces: &Pieces<'_>, (piece, at_end): (usize, bool)) -> Ordering {
    pieces.stored_side(piece, at_end).unwrap_or_else(|| {
        if pieces.is_flat(piece) {
            return Ordering::Equal;
        }
        let scratch = &mut vec![RBig::ZERO; 2 * (pieces.degree + 1)];
        pieces.taylor(piece, at_end, scratch)[0].cmp(&RBig::of(0.0))
    })
}

/// The width is halved until the piece cannot change by more than the tolerance over it. This gives
/// that distance, and the piece's value less the level at that distance from its start or its end.
fn reach(
    pieces: &Pieces<'_>,
    (piece, at_end): (usize, bool),
    tolerance: f64,
    scratch: &mut [f64],
) -> (f64, f64) {
    let (terms, unit) = (pieces.taylor(piece, at_end, scratch), pieces.unit::<f64>(piece));
    let change = |t: f64| terms[1..].iter().rfold(0.0, |sum, a| (sum + a.abs()) * t);
    // This bisects the number of halvings. Terms that overflowed leave no reach.
    let mut t = pieces.width::<f64>(piece) / unit;
    for halvings in [32, 16, 8, 4, 2, 1] {
        let shorter = t / (1u64 << halvings) as f64;
        if change(shorter) > tolerance {
            t = shorter;
        }
    }
    let t = if change(0.5 * t) <= tolerance { 0.5 * t } else { 0.0 };
    (t * unit, terms.iter().rfold(0.0, |sum, a| sum * if at_end { -t } else { t } + a))
}

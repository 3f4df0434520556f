//! Choosing the points that cut the line into pieces on which Descartes' bound is exact.
//!
//! The bounds of a piece's parts add up to no more than its own. So where a part has the bound of
//! the whole, what lies on each side of it has the bound 0, and needs no further cuts.

use aqir_core::Bits;
use dashu_base::BitTest;

use super::piece::{Piece, middle, power_of_two};
use crate::error::Result;
use crate::options::Run;
use crate::{Error, ErrorKind, IBig, Polynomial, RBig, Root};

/// After this many splits in a row that separate nothing, the roots are taken for a cluster.
const IDLE_SPLITS: usize = 3;

/// The first window around a cluster is about this many bits narrower than its piece.
const FIRST_ZOOM: Bits = 4;

pub(super) fn contradiction() -> Error {
    Error::new(ErrorKind::Backend, "the roots that were found are wrong; please report this")
}

/// The cuts for a square-free factor that is x or is not zero at 0, and its roots in the range.
pub(super) fn find(
    q: &[IBig],
    range: &[Option<RBig>; 2],
    roots: &[Root],
    run: &Run<'_>,
) -> Result<Vec<RBig>> {
    let mut cuts = Vec::new();
    if q[0].is_zero() && roots.is_empty() {
        cuts.extend(range.iter().flatten().cloned());
    } else if q[0].is_zero() {
        cuts.push(RBig::ONE);
    } else {
        let mirrored: Vec<_> =
            (0..).zip(q).map(|(i, c)| if i % 2 == 0 { c.clone() } else { -c }).collect();
        let negated: Vec<_> = roots.iter().rev().map(|root| -root).collect();
        let [high, low] = range.each_ref().map(|end| end.as_ref().map(|end| -end));
        let left = HalfLine { q: &mirrored, roots: &negated, run }.cuts(&[low, high])?;
        cuts.extend(left.into_iter().map(|cut| -cut).chain([RBig::ZERO]));
        cuts.extend(HalfLine { q, roots, run }.cuts(range)?);
    }
    cuts.sort();
    cuts.dedup();
    Ok(cuts)
}

/// The search among the positive numbers.
struct HalfLine<'a> {
    q: &'a [IBig],
    roots: &'a [Root],
    run: &'a Run<'a>,
}

/// A piece whose ends are not roots, and its bound.
type Bounded = (Piece, usize);

impl HalfLine<'_> {
    fn bounded(&self, piece: Piece) -> Result<Option<Bounded>> {
        Ok(piece.bound(self.q, &self.run.limits)?.map(|bound| (piece, bound)))
    }

    /// How many of the known roots are in the piece, with its lower end but not its upper.
    fn known(&self, Piece { low, high }: &Piece) -> Result<usize> {
        let below = |x: &RBig| {
            let (mut from, mut to) = (0, self.roots.len());
            while from < to {
                let i = from.midpoint(to);
                (from, to) =
                    if self.roots[i].compare_to(x)?.is_lt() { (i + 1, to) } else { (from, i) };
            }
            Ok::<_, Error>(from)
        };
        Ok(high.as_ref().map_or(Ok(self.roots.len()), below)? - below(low)?)
    }

    /// A short number that is no root, at or beyond this end of the range, with no root between.
    /// `None` is the end of the half-line.
    fn widened(&self, end: &RBig, is_low: bool) -> Result<Option<RBig>> {
        let (f, options) = (Polynomial::from_ascending(self.q)?, self.run.options.clone());
        let count = |x: &RBig| f.count_roots(&options.clone().range(x.min(end), x.max(end)));
        let at_end = count(end)?;
        let outside = match is_low {
            true => count(&RBig::ZERO)?,
            false => f.count_roots(&options.clone().range(end, f64::INFINITY))?,
        };
        if outside == at_end {
            return Ok(None);
        }
        let mut bits = 1;
        while at_end > 0 || bits < end.denominator().bit_len() {
            let unit = power_of_two(-(bits as Bits));
            let place = if is_low { (end / &unit).ceil() - 1 } else { (end / &unit).floor() + 1 };
            let point = RBig::from(place) * unit;
            if count(&point)? == at_end {
                return Ok(Some(point));
            }
            bits *= 2;
        }
        Ok(Some(end.clone()))
    }

    fn cuts(&self, [low, high]: &[Option<RBig>; 2]) -> Result<Vec<RBig>> {
        if high.as_ref().is_some_and(|high| *high <= RBig::ZERO) {
            return Ok(Vec::new());
        }
        let mut whole = Piece { low: RBig::ZERO, high: None };
        if whole.bound(self.q, &self.run.limits)? == Some(self.known(&whole)?) {
            return Ok(Vec::new());
        }
        if let Some(low) = low.as_ref().filter(|low| **low > RBig::ZERO) {
            whole.low = self.widened(low, true)?.unwrap_or_default();
        }
        if let Some(high) = high {
            whole.high = self.widened(high, false)?;
        }
        let mut cuts: Vec<_> = whole.high.iter().chain([&whole.low]).cloned().collect();
        if whole.high.as_ref() == Some(&whole.low) {
            return Ok(cuts);
        }
        let mut open = vec![self.bounded(whole)?.ok_or_else(contradiction)?];
        while let Some((piece, bound)) = open.pop() {
            // The bound exceeds the number of roots by an even number.
            match bound.checked_sub(self.known(&piece)?) {
                Some(0) => {}
                Some(excess) if excess % 2 == 0 => {
                    for part in self.separate(piece, bound)? {
                        cuts.extend(part.0.high.iter().chain([&part.0.low]).cloned());
                        open.push(part);
                    }
                }
                _ => return Err(contradiction()),
            }
        }
        Ok(cuts)
    }

    /// Two neighbouring parts with lower bounds. The rest of the piece has the bound 0.
    fn separate(&self, mut piece: Piece, bound: usize) -> Result<[Bounded; 2]> {
        let (mut splits, mut zoom) = (0, FIRST_ZOOM);
        loop {
            if splits >= IDLE_SPLITS {
                while let Some(window) = self.window(&piece, bound, zoom)? {
                    (piece, zoom) = (window, 2 * zoom);
                }
                zoom = FIRST_ZOOM.max(zoom / 4);
            }
            match self.split(&piece, bound)? {
                [(part, own), _] | [_, (part, own)] if own == bound => piece = part,
                parts => return Ok(parts),
            }
            splits += 1;
        }
    }

    /// A far narrower part with the same bound, if Newton's step finds one.
    fn window(&self, piece: &Piece, bound: usize, zoom: Bits) -> Result<Option<Piece>> {
        for window in piece.windows(self.q, bound, zoom) {
            if window.bound(self.q, &self.run.limits)? == Some(bound) {
                return Ok(Some(window));
            }
        }
        Ok(None)
    }

    fn split(&self, piece: &Piece, bound: usize) -> Result<[Bounded; 2]> {
        let first = piece.split_point();
        // A point that is a root moves up, but keeps its exponent, so it is not chosen for ever.
        let mut ceiling = piece.high.iter().cloned().fold(&first + &first, RBig::min);
        let mut point = first.clone();
        let left = loop {
            match self.bounded(Piece { low: piece.low.clone(), high: Some(point.clone()) })? {
                Some(left) => break left,
                None => {
                    point = middle(&first, &ceiling);
                    ceiling = point.clone();
                }
            }
        };
        let right = Piece { low: point, high: piece.high.clone() };
        let known = self.known(&right)?;
        // The right part's bound is at least its roots, and at most what the left part leaves.
        if left.1 + known == bound {
            return Ok([left, (right, known)]);
        }
        Ok([left, self.bounded(right)?.ok_or_else(contradiction)?])
    }
}

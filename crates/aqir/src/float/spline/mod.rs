//! Where a spline meets a level.

mod knot;
mod offsets;
mod pieces;
mod walk;

use aqir_float::Plan;
use aqir_words::with_default_floats;
use pieces::{Form, Pieces};
use walk::Walk;

use super::exact::check_level;
use crate::Options;
use crate::error::{Error, Result};

/// The highest degree of a piece. The work for one grows as the cube, and cannot be interrupted.
const MAX_DEGREE: usize = 100;

/// A piecewise polynomial, and a question about where it meets a level.
///
/// Its knots and coefficients are taken exactly, and a root inside a piece is the nearest `f64` to the
/// true one. As in SciPy, a knot belongs to the piece that starts there, the last to the last piece,
/// and pieces of no width are passed over. Only a piece that needs the exact solver allocates.
///
/// ```
/// use aqir::float::Spline;
///
/// // Straight lines through (0, -1), (1, 0), (2, 2) and (3, -1).
/// let spline = Spline::b_spline(&[0.0, 0.0, 1.0, 2.0, 3.0, 3.0], &[-1.0, 0.0, 2.0, -1.0], 1)?;
/// let mut roots = [0.0; 8];
/// let count = spline.roots(&mut roots)?;
/// assert_eq!(roots[..count], [1.0, 8.0 / 3.0]);
/// # Ok::<(), aqir::Error>(())
/// ```
///
/// # Knots
///
/// Pieces that were rounded disagree a little at their knot, so that a root there could be lost or
/// doubled. Let the *size* be that of the two pieces' varying terms, the *noise* 2^-48 of the size and
/// the level, and the *tolerance* 2^-40 of the size, plus the noise.
///
/// - Values that differ by more than the tolerance are a jump. A level that it jumps over is no root.
/// - Otherwise the knot is a root if the level is between the two values, or is one of them.
/// - The spline does not store its value at the knots of a B-spline, or at the last knot of pieces in
///   powers. Such a knot is also a root if the value is within the noise of the level, unless it
///   is an inner knot and the spline crosses the level beside it.
/// - A knot that is a root stands for all roots so close to it that the piece changes by less than the
///   tolerance on the way.
/// - Where whole pieces equal the level, the two ends of that stretch within the range are listed.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Spline<'a> {
    pieces: Pieces<'a>,
    range: [f64; 2],
    extrapolates: bool,
}

impl<'a> Spline<'a> {
    /// Pieces in powers of the distance from the knot where each starts, as in SciPy's `PPoly`. Each
    /// has the same number of coefficients, one piece after another, with the constant term first.
    ///
    /// # Errors
    ///
    /// If a number is not finite, the knots descend anywhere or are all equal, the lengths do not fit
    /// together, or the degree is above 100.
    pub fn powers(knots: &'a [f64], coefficients: &'a [f64]) -> Result<Self> {
        Self::in_rows(Form::Powers, knots, coefficients)
    }

    /// Pieces with Bernstein coefficients, one piece after another, as in SciPy's `BPoly`.
    ///
    /// # Errors
    ///
    /// As [`powers`](Self::powers).
    pub fn bernstein(knots: &'a [f64], coefficients: &'a [f64]) -> Result<Self> {
        Self::in_rows(Form::Bernstein, knots, coefficients)
    }

    /// A B-spline, as in SciPy's `BSpline`, which is defined from knot `degree` to as many from the end.
    /// It has `knots.len() - degree - 1` coefficients, and any beyond those are ignored.
    ///
    /// # Errors
    ///
    /// As [`powers`](Self::powers).
    pub fn b_spline(knots: &'a [f64], coefficients: &'a [f64], degree: usize) -> Result<Self> {
        let (count, given) =
            (knots.len().saturating_sub(degree).saturating_sub(1), coefficients.len());
        if count <= degree || given < count {
            return Err(Error::invalid(format!(
                "{} knots and {given} coefficients are too few for each other, or for degree {degree}",
                knots.len()
            )));
        }
        Self::new(Form::BSpline, knots, &coefficients[..count], degree, [-(degree as isize), 1, 1])
    }

    /// For bindings: pieces as SciPy stores them, with a row of all pieces for each coefficient. The
    /// rows of powers descend.
    #[doc(hidden)]
    pub fn in_columns(
        is_bernstein: bool,
        knots: &'a [f64],
        coefficients: &'a [f64],
    ) -> Result<Self> {
        let (degree, count) = (Self::degree(knots, coefficients)?, knots.len() as isize - 1);
        if is_bernstein {
            Self::new(Form::Bernstein, knots, coefficients, degree, [0, 1, count])
        } else {
            Self::new(
                Form::Powers,
                knots,
                coefficients,
                degree,
                [degree as isize * count, 1, -count],
            )
        }
    }

    fn in_rows(form: Form, knots: &'a [f64], coefficients: &'a [f64]) -> Result<Self> {
        let degree = Self::degree(knots, coefficients)?;
        Self::new(form, knots, coefficients, degree, [0, degree as isize + 1, 1])
    }

    fn degree(knots: &[f64], coefficients: &[f64]) -> Result<usize> {
        let (pieces, count) = (knots.len().saturating_sub(1), coefficients.len());
        if count == 0 || count.checked_rem(pieces) != Some(0) {
            return Err(Error::invalid(format!(
                "{count} coefficients do not fill {pieces} pieces equally"
            )));
        }
        Ok(count / pieces - 1)
    }

    fn new(
        form: Form,
        knots: &'a [f64],
        coefficients: &'a [f64],
        degree: usize,
        layout: [isize; 3],
    ) -> Result<Self> {
        if degree > MAX_DEGREE {
            return Err(Error::too_large(format!(
                "a spline's degree is at most {MAX_DEGREE}, not {degree}"
            )));
        }
        let pieces = Pieces { form, degree, knots, coefficients, layout, level: 0.0 };
        with_default_floats(|| {
            for (name, numbers) in [("knot", knots), ("coefficient", coefficients)] {
                if let Some(place) = numbers.iter().position(|x| !x.is_finite()) {
                    return Err(Error::invalid(format!("{name} {place} is {}", numbers[place])));
                }
            }
            if let Some(place) = knots.windows(2).position(|pair| pair[0] > pair[1]) {
                return Err(Error::invalid(format!(
                    "knot {} is below the one before it",
                    place + 1
                )));
            }
            if knots[pieces.all().start] == knots[pieces.all().end] {
                return Err(Error::invalid("no piece of the spline has any width"));
            }
            Ok(Self { pieces, range: [f64::NEG_INFINITY, f64::INFINITY], extrapolates: false })
        })
    }

    /// Asks where the spline equals a level other than zero. The level is subtracted exactly.
    pub fn equals(mut self, level: f64) -> Self {
        self.pieces.level = level;
        self
    }

    /// Asks only for the roots from `low` to `high`, both included. They may be infinite.
    pub fn range(self, low: f64, high: f64) -> Self {
        Self { range: [low, high], ..self }
    }

    /// Whether the first and last pieces go on beyond the knots. By default they do not.
    pub fn extrapolate(self, extrapolates: bool) -> Self {
        Self { extrapolates, ..self }
    }

    /// Writes the roots in ascending order, each value once, and says how many there are. If that is
    /// more than `out` holds, it has the first ones.
    ///
    /// # Errors
    ///
    /// If the level is not finite, or the range is reversed or has a NaN for an end.
    pub fn roots(&self, out: &mut [f64]) -> Result<usize> {
        let mut count = 0;
        self.solve_with(0..usize::MAX, Plan::FREE, &Options::new(), &mut |root| {
            if let Some(place) = out.get_mut(count) {
                *place = root;
            }
            count += 1;
        })?;
        Ok(count)
    }

    /// For bindings and tests: the roots that belong to the pieces that start at these knots. Those of
    /// consecutive parts make the whole answer, once a value that ends one and starts the next is
    /// dropped. The exact solver keeps to the limits of `options`.
    #[doc(hidden)]
    pub fn solve_with(
        &self,
        part: std::ops::Range<usize>,
        plan: Plan,
        options: &Options,
        found: &mut dyn FnMut(f64),
    ) -> Result<()> {
        let Self { pieces, range: range @ [low, high], extrapolates } = *self;
        with_default_floats(|| {
            check_level(pieces.level)?;
            if !aqir_float::Range::new(low..=high).is_valid() {
                return Err(Error::invalid(format!("the range from {low} to {high} is not valid")));
            }
            // The pieces at both ends may reach beyond their knots.
            let (all, knots) = (pieces.all(), pieces.knots);
            let (least, greatest) = (knots[all.start], knots[all.end]);
            let first = knots.partition_point(|&knot| knot < low.min(greatest)).saturating_sub(1);
            let end = knots.partition_point(|&knot| knot <= high.max(least));
            let part = part.start.max(first).max(all.start)..part.end.min(end).min(all.end);
            Walk { pieces, range, extrapolates, plan, options }.run(part, found)
        })
    }
}

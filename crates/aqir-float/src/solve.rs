//! The public functions.

use core::fmt;
use core::ops::RangeBounds;

use crate::query::{Basis, Query};
use crate::roots::{Range, Root, Roots};

/// The roots were not proved.
///
/// That is so for input that has no answer: a coefficient that is NaN or infinite, the zero
/// polynomial, and a range that is reversed or has a NaN for an end. It may be so for a degree above
/// 24, a multiple root of long coefficients, roots within about 2^-43 of each other relative to their size, and roots near
/// the limits of `f64`. And it is always so while the thread's floats are not in their default mode,
/// as when subnormal numbers are flushed to zero.
///
/// A later version may decide more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Undecided;

impl fmt::Display for Undecided {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(
            "the roots are undecided; `aqir::float` finds them, or names the fault in the input",
        )
    }
}

impl core::error::Error for Undecided {}

/// The roots in `range`, from coefficients with the constant term first. Use `..` for all roots.
#[inline]
pub fn roots_ascending(
    coefficients: &[f64],
    range: impl RangeBounds<f64>,
) -> Result<Roots, Undecided> {
    solve(coefficients, Basis::Ascending, Range::new(range), false)
}

/// The roots in `range`, from coefficients with the leading one first. The roots still ascend.
#[inline]
pub fn roots_descending(
    coefficients: &[f64],
    range: impl RangeBounds<f64>,
) -> Result<Roots, Undecided> {
    solve(coefficients, Basis::Descending, Range::new(range), false)
}

/// The least root in `range`, without the work for the others, from coefficients with the constant
/// term first.
#[inline]
pub fn first_root_ascending(
    coefficients: &[f64],
    range: impl RangeBounds<f64>,
) -> Result<Option<Root>, Undecided> {
    Ok(solve(coefficients, Basis::Ascending, Range::new(range), true)?.first().copied())
}

/// The least root in `range`, from coefficients with the leading one first.
#[inline]
pub fn first_root_descending(
    coefficients: &[f64],
    range: impl RangeBounds<f64>,
) -> Result<Option<Root>, Undecided> {
    Ok(solve(coefficients, Basis::Descending, Range::new(range), true)?.first().copied())
}

/// The roots from 0 to 1, ends included, of the polynomial with these Bernstein coefficients. They
/// are one coordinate of a Bézier curve's control points, from the point at 0 to the point at 1.
#[inline]
pub fn roots_bernstein(coefficients: &[f64]) -> Result<Roots, Undecided> {
    solve(coefficients, Basis::Bernstein, Range::new(0.0..=1.0), false)
}

#[inline]
fn solve(
    coefficients: &[f64],
    basis: Basis,
    range: Range,
    only_the_first: bool,
) -> Result<Roots, Undecided> {
    // The list is large, so it is filled where it will be returned.
    let mut answer = Ok(Roots::empty());
    if let Ok(roots) = &mut answer
        && (Query { coefficients, basis, range, only_the_first }).solve(roots).is_none()
    {
        answer = Err(Undecided);
    }
    answer
}

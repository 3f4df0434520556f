//! Correctly rounded roots of polynomials with `f64` coefficients, fast enough for an inner loop.
//!
//! ```
//! // x^2 - 2, from 0 to 10.
//! let roots = aqir::float::roots_ascending(&[-2.0, 0.0, 1.0], 0.0..=10.0)?;
//! assert_eq!(roots.len(), 1);
//! assert_eq!(roots[0].value(), 2f64.sqrt());
//! assert_eq!(roots[0].multiplicity(), 1);
//! # Ok::<(), aqir::Error>(())
//! ```
//!
//! The coefficients are taken exactly: `0.1` is not one tenth. Each distinct real root in the range
//! is listed once, as the nearest `f64`, even if another rounds to the same. It is the true root that
//! has to be in the range, whatever it rounds to. So the answers are those of
//! [`Polynomial::roots`](crate::Polynomial::roots) and [`to_f64`](crate::Root::to_f64), bit for bit,
//! on every processor.
//!
//! [`Rows`] solves many polynomials, series or levels at once, several times faster, and [`Spline`]
//! finds where a spline meets a level.
//!
//! Nearly all polynomials up to degree 24 are decided in `f64` or double-double arithmetic, with
//! proved error bounds. That does not allocate. The rest go to the exact solver,
//! which takes microseconds. A program that can do without it may use the small crate
//! [aqir-float](https://docs.rs/aqir-float) alone.

mod exact;
mod rows;
mod scalar;
mod series;
mod spline;

use std::ops::RangeBounds;

#[doc(hidden)]
pub use aqir_float::{Basis, Plan, Query, Range};
#[doc(inline)]
pub use aqir_float::{IntoIter, Root, Roots};
#[doc(hidden)]
pub use exact::{exact_roots, exact_roots_with};
pub use rows::Rows;
pub use spline::Spline;

use crate::error::Result;

/// The roots in `range`, from coefficients with the constant term first. Use `..` for all roots.
///
/// # Errors
///
/// If a coefficient is NaN or infinite, all are zero, or the range is reversed or has a NaN for an
/// end; and as [`Polynomial::roots`](crate::Polynomial::roots) if the degree is huge.
#[inline]
pub fn roots_ascending(coefficients: &[f64], range: impl RangeBounds<f64>) -> Result<Roots> {
    all(coefficients, Basis::Ascending, Range::new(range))
}

/// The roots in `range`, from coefficients with the leading one first. The roots still ascend.
///
/// ```
/// // x (x - 3)^2 has a double root, which is listed once.
/// let roots = aqir::float::roots_descending(&[1.0, -6.0, 9.0, 0.0], ..)?;
/// let found: Vec<_> = roots.iter().map(|root| (root.value(), root.multiplicity())).collect();
/// assert_eq!(found, [(0.0, 1), (3.0, 2)]);
/// # Ok::<(), aqir::Error>(())
/// ```
///
/// # Errors
///
/// As [`roots_ascending`].
#[inline]
pub fn roots_descending(coefficients: &[f64], range: impl RangeBounds<f64>) -> Result<Roots> {
    all(coefficients, Basis::Descending, Range::new(range))
}

/// The least root in `range`, without the work for the others, from coefficients with the constant
/// term first.
///
/// ```
/// // When does a ball that is dropped from 2 m land? It has not landed before `early`.
/// let impact = aqir::float::first_root_ascending(&[2.0, 0.0, -4.9], 0.0..)?.unwrap();
/// let (early, late) = impact.interval();
/// assert_eq!(early.next_up(), late);
/// # Ok::<(), aqir::Error>(())
/// ```
///
/// # Errors
///
/// As [`roots_ascending`].
#[inline]
pub fn first_root_ascending(
    coefficients: &[f64],
    range: impl RangeBounds<f64>,
) -> Result<Option<Root>> {
    first(coefficients, Basis::Ascending, Range::new(range))
}

/// The least root in `range`, as [`first_root_ascending`] gives it, from coefficients with the
/// leading one first.
///
/// # Errors
///
/// As [`roots_ascending`].
#[inline]
pub fn first_root_descending(
    coefficients: &[f64],
    range: impl RangeBounds<f64>,
) -> Result<Option<Root>> {
    first(coefficients, Basis::Descending, Range::new(range))
}

/// The roots from 0 to 1, ends included, of the polynomial with these Bernstein coefficients. They
/// are one coordinate of a Bézier curve's control points, from the point at 0 to the point at 1.
///
/// ```
/// // Where does a cubic Bézier curve with these heights cross the axis?
/// let roots = aqir::float::roots_bernstein(&[-1.0, -2.0, 2.0, 1.0])?;
/// assert_eq!(roots[0].value(), 0.5);
/// # Ok::<(), aqir::Error>(())
/// ```
///
/// # Errors
///
/// As [`roots_ascending`].
#[inline]
pub fn roots_bernstein(coefficients: &[f64]) -> Result<Roots> {
    all(coefficients, Basis::Bernstein, Range::new(0.0..=1.0))
}

#[inline]
fn all(coefficients: &[f64], basis: Basis, range: Range) -> Result<Roots> {
    let query = Query { coefficients, basis, range, only_the_first: false };
    // The list is large, so it is filled where it will be returned.
    let mut answer = Ok(Roots::empty());
    if let Ok(roots) = &mut answer
        && query.solve(roots).is_none()
    {
        answer = hard_roots(&query);
    }
    answer
}

#[inline]
fn first(coefficients: &[f64], basis: Basis, range: Range) -> Result<Option<Root>> {
    let query = Query { coefficients, basis, range, only_the_first: true };
    let mut roots = Roots::empty();
    if query.solve(&mut roots).is_none() {
        roots = hard_roots(&query)?;
    }
    Ok(roots.first().copied())
}

/// Goes on after the quick routes declined, which they also do if the host changed the float mode.
#[cold]
fn hard_roots(query: &Query<'_>) -> Result<Roots> {
    let mut roots = Roots::empty();
    if !aqir_float::floats_are_default()
        && aqir_words::with_default_floats(|| query.solve(&mut roots)).is_some()
    {
        return Ok(roots);
    }
    exact_roots(query)
}

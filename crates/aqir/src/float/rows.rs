//! Many polynomials, levels or ranges in one call.

use std::ops::ControlFlow;

use aqir_float::{Basis, Batch, Mapped, Plan, Query, Roots, Route, Tally, solve_rows, write_roots};
use aqir_words::with_default_floats;

use super::exact::{self, exact_roots_at};
use super::series::Series;
use crate::Options;
use crate::error::{Error, Result};

/// Many questions at once, solved with one polynomial in each lane of the processor's vectors.
///
/// A row is a polynomial, a level and a closed range. Each of those is given once for all rows, or
/// once for each. The answers are those of [`roots_ascending`](super::roots_ascending), bit for bit,
/// and only a row that needs the exact solver allocates.
///
/// ```
/// use aqir::float::Rows;
///
/// // x^2 - 4 and x^2 - 2x + 1. A multiple root is repeated.
/// let mut roots = [0.0; 4];
/// Rows::ascending(&[-4.0, 0.0, 1.0, 1.0, -2.0, 1.0], 3).roots(&mut roots)?;
/// assert_eq!(roots, [-2.0, 2.0, 1.0, 1.0]);
///
/// // Where is x^3 + x equal to each level?
/// let mut roots = [0.0; 3];
/// let curve = Rows::descending(&[1.0, 0.0, 1.0, 0.0], 4).range(&[0.0], &[f64::INFINITY]);
/// curve.equals(&[2.0, 10.0, -1.0]).first_roots(&mut roots)?;
/// assert!(roots[..2] == [1.0, 2.0] && roots[2].is_nan());
/// # Ok::<(), aqir::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Rows<'a> {
    /// Its count, and whether only the first root is wanted, are set when it is solved.
    batch: Batch<'a>,
    series: Option<Series>,
}

impl<'a> Rows<'a> {
    /// Polynomials of `length` coefficients each, one after another, with the constant term first.
    pub fn ascending(coefficients: &'a [f64], length: usize) -> Self {
        let (levels, lows, highs) = (&[0.0], &[f64::NEG_INFINITY], &[f64::INFINITY]);
        let (count, is_descending, only_the_first) = (0, false, false);
        let batch = Batch {
            count,
            coefficients,
            length,
            is_descending,
            levels,
            lows,
            highs,
            only_the_first,
        };
        Self { batch, series: None }
    }

    /// As [`ascending`](Self::ascending), with the leading coefficient first.
    pub fn descending(coefficients: &'a [f64], length: usize) -> Self {
        let mut rows = Self::ascending(coefficients, length);
        rows.batch.is_descending = true;
        rows
    }

    /// Series of `length` weights each, as in NumPy: the sum of `weights[n]` times member `n` of the
    /// basis, whose variable is mapped from the `domain` onto the `window`. Both are taken exactly. The
    /// domain does not bound the roots; a [`range`](Self::range) does.
    ///
    /// Series are solved one row at a time, and each is quick up to degree 24.
    ///
    /// ```
    /// use aqir::Basis;
    /// use aqir::float::Rows;
    ///
    /// let mut roots = [0.0; 2];
    /// let fit = Rows::series(Basis::ChebyshevT, &[0.0, 0.0, 1.0], 3, [10.0, 14.0], [-1.0, 1.0]);
    /// fit.equals(&[-0.5]).roots(&mut roots)?;
    /// assert_eq!(roots, [11.0, 13.0]);
    /// # Ok::<(), aqir::Error>(())
    /// ```
    pub fn series(
        basis: crate::Basis,
        weights: &'a [f64],
        length: usize,
        domain: [f64; 2],
        window: [f64; 2],
    ) -> Self {
        Self { series: Some(Series { basis, domain, window }), ..Self::ascending(weights, length) }
    }

    /// Asks where the polynomial equals a level other than zero. The level is subtracted exactly.
    pub fn equals(mut self, levels: &'a [f64]) -> Self {
        self.batch.levels = levels;
        self
    }

    /// Asks only for the roots from a low end to a high one, both included. They may be infinite.
    pub fn range(mut self, lows: &'a [f64], highs: &'a [f64]) -> Self {
        (self.batch.lows, self.batch.highs) = (lows, highs);
        self
    }

    /// Writes `length - 1` floats for each row: its roots in ascending order, each as often as it is
    /// repeated, and then NaNs.
    ///
    /// # Errors
    ///
    /// If the slices' lengths do not fit together, or a domain or window has not two different finite
    /// ends, nothing is written. If rows are at fault as in
    /// [`roots_ascending`](super::roots_ascending), or by a level that is not finite, they get NaNs,
    /// all others are solved, and the error is that of the first.
    pub fn roots(&self, out: &mut [f64]) -> Result<()> {
        self.solve(out, false)
    }

    /// Writes the least root of each row, or NaN if it has none.
    ///
    /// # Errors
    ///
    /// As [`roots`](Self::roots).
    pub fn first_roots(&self, out: &mut [f64]) -> Result<()> {
        self.solve(out, true)
    }

    fn solve(&self, out: &mut [f64], only_the_first: bool) -> Result<()> {
        let mut first = Ok(());
        self.solve_with(out, only_the_first, Plan::FREE, &Options::new(), &mut |row, error| {
            if first.is_ok() {
                first = Err(error.about(&format!("row {row}")));
            }
            Ok(())
        })?;
        first
    }

    /// For bindings and tests. The exact solver keeps to the limits of `options`, and a timeout there
    /// is for each row. `on_error` gets the rows that failed, in order, and stops the call by failing.
    #[doc(hidden)]
    pub fn solve_with(
        &self,
        out: &mut [f64],
        only_the_first: bool,
        plan: Plan,
        options: &Options,
        on_error: &mut dyn FnMut(usize, Error) -> Result<()>,
    ) -> Result<Tally> {
        let batch = &Batch { count: self.count()?, only_the_first, ..self.batch };
        if batch.count.checked_mul(batch.width()) != Some(out.len()) {
            let (count, width, room) = (batch.count, batch.width(), out.len());
            return Err(Error::invalid(format!(
                "{count} rows need {width} floats each for their roots, but the buffer has {room}"
            )));
        }
        with_default_floats(|| {
            self.series.as_ref().map_or(Ok(()), Series::check)?;
            let series = self.series.filter(|series| !series.is_plain());
            let (mut outcome, mut solved_exactly) = (Ok(()), 0);
            let exactly = &mut |row: usize, out: &mut [f64]| {
                match exact_row(batch, series, row, options) {
                    Ok(roots) => {
                        write_roots(&roots, out);
                        solved_exactly += 1;
                    }
                    Err(error) => outcome = on_error(row, error),
                }
                if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            let mut tally = match series {
                Some(series) => solve_series(batch, &series, plan, out, exactly),
                None => solve_rows(batch, plan, out, exactly),
            };
            tally[Route::Exact as usize] = solved_exactly;
            outcome.map(|()| tally)
        })
    }

    fn count(&self) -> Result<usize> {
        let Batch { coefficients, length, levels, lows, highs, .. } = self.batch;
        if length == 0 || coefficients.len() % length != 0 {
            let count = coefficients.len();
            return Err(Error::invalid(format!(
                "{count} coefficients do not make rows of {length}"
            )));
        }
        let counts = [
            (coefficients.len() / length, "polynomials"),
            (levels.len(), "levels"),
            (lows.len(), "low ends"),
            (highs.len(), "high ends"),
        ];
        let mut several = counts.into_iter().filter(|&(count, _)| count != 1);
        let Some((count, name)) = several.next() else { return Ok(1) };
        match several.find(|&(other, _)| other != count) {
            Some((other, others)) => Err(Error::invalid(format!(
                "there are {count} {name} but {other} {others}; give one for all rows, or one for each"
            ))),
            None => Ok(count),
        }
    }
}

fn exact_row(
    batch: &Batch<'_>,
    series: Option<Series>,
    row: usize,
    options: &Options,
) -> Result<Roots> {
    let ((coefficients, level, range), only_the_first) = (batch.row(row), batch.only_the_first);
    let Some(series) = series else {
        let basis = if batch.is_descending { Basis::Descending } else { Basis::Ascending };
        return exact_roots_at(
            &Query { coefficients, basis, range, only_the_first },
            level,
            options,
        );
    };
    exact::solve(
        &|_| exact::minus(series.polynomial(coefficients)?, level),
        range,
        only_the_first,
        options,
    )
}

/// As [`solve_rows`], for series. One that all rows share is converted to powers once.
fn solve_series(
    batch: &Batch<'_>,
    series: &Series,
    plan: Plan,
    out: &mut [f64],
    fallback: &mut dyn FnMut(usize, &mut [f64]) -> ControlFlow<()>,
) -> Tally {
    let ((origin, slope), width) = (series.map(), batch.width());
    let (mut tally, mut powers) = (Tally::default(), None);
    out.fill(f64::NAN);
    for row in 0..batch.count {
        let ((weights, level, range), out) = (batch.row(row), &mut out[row * width..][..width]);
        if plan.allows(Route::Mapped) && (row == 0 || !batch.is_shared()) {
            powers = series.powers(weights);
        }
        let roots = powers.and_then(|mut terms| {
            terms[0] = terms[0] - level.into();
            let terms = &terms[..weights.len().min(terms.len())];
            Mapped { terms, origin, slope }.roots(range.low, range.high, plan.instructions)
        });
        // A root that rounds to an end may be on either side of it.
        match roots.filter(|roots| !roots.contains(&range.low) && !roots.contains(&range.high)) {
            Some(roots) => {
                out.iter_mut().zip(roots.iter()).for_each(|(place, &root)| *place = root);
                tally[Route::Mapped as usize] += 1;
            }
            None if fallback(row, out).is_break() => break,
            None => {}
        }
    }
    tally
}

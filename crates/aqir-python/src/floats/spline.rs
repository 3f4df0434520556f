//! One spline and one level, a stretch of pieces at a time.

use aqir::float::{Plan, Spline};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use super::tasks::{self, Fault, Settings};
use crate::errors;

/// A task has this many pieces, over the square of the number of coefficients in each.
const TASK_WORK: usize = 1 << 15;

/// The roots of a "PPoly", "BPoly" or "BSpline", from its arrays as SciPy stores them, flattened.
#[pyfunction]
#[allow(clippy::too_many_arguments)]
pub(crate) fn solve_spline<'py>(
    py: Python<'py>,
    kind: &str,
    knots: PyReadonlyArray1<'_, f64>,
    coefficients: PyReadonlyArray1<'_, f64>,
    degree: usize,
    question: [f64; 3],
    extrapolates: bool,
    settings: &Settings,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let (knots, coefficients) = (knots.as_slice()?, coefficients.as_slice()?);
    let spline = match kind {
        "BSpline" => Spline::b_spline(knots, coefficients, degree),
        _ => Spline::in_columns(kind == "BPoly", knots, coefficients),
    };
    let [level, low, high] = question;
    let spline = spline.map_err(|error| errors::exception(py, &error, ""))?;
    let spline = spline.equals(level).range(low, high).extrapolate(extrapolates);
    let step = TASK_WORK.div_ceil((degree + 1).pow(2));
    let mut parts = vec![Vec::new(); knots.len().div_ceil(step)];
    let outcome =
        tasks::run(py, settings, parts.iter_mut().enumerate(), |(index, roots), options| {
            let pieces = *index * step..(*index + 1) * step;
            roots.clear();
            let outcome =
                spline.solve_with(pieces, Plan::FREE, options, &mut |root| roots.push(root));
            outcome.map_err(|error| Fault { row: None, error })
        })?;
    outcome.map_err(|fault| fault.exception(py, 0, &[]))?;
    let mut roots = parts.concat();
    // The same value may end one part and start the next.
    roots.dedup();
    Ok(PyArray1::from_vec(py, roots))
}

//! One spline and one level, a stretch of pieces at a time.

use aqir::Options;
use aqir::float::{Plan, Spline};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use super::tasks::{self, Fault, Settings};
use crate::work;

/// A task has this many pieces, over the square of the number of coefficients in each.
const TASK_WORK: usize = 1 << 15;

/// Above this degree, one piece may keep the exact solver from looking at its limits for a while.
const PROMPT_DEGREE: usize = 10;

/// All but the spline's numbers.
#[derive(Clone, Copy)]
struct Job {
    is_b_spline: bool,
    is_bernstein: bool,
    degree: usize,
    /// The level, and the ends of the range.
    question: [f64; 3],
    extrapolates: bool,
    /// The number of pieces in a task.
    step: usize,
}

impl Job {
    fn spline<'a>(&self, knots: &'a [f64], coefficients: &'a [f64]) -> Result<Spline<'a>, Fault> {
        let spline = if self.is_b_spline {
            Spline::b_spline(knots, coefficients, self.degree)
        } else {
            Spline::in_columns(self.is_bernstein, knots, coefficients)
        };
        let [level, low, high] = self.question;
        let spline = spline.map_err(|error| Fault { row: None, error })?;
        Ok(spline.equals(level).range(low, high).extrapolate(self.extrapolates))
    }

    fn solve(
        &self,
        spline: &Spline<'_>,
        (index, roots): &mut (usize, &mut Vec<f64>),
        options: &Options,
    ) -> Result<(), Fault> {
        let pieces = *index * self.step..(*index + 1) * self.step;
        roots.clear();
        let outcome = spline.solve_with(pieces, Plan::FREE, options, &mut |root| roots.push(root));
        outcome.map_err(|error| Fault { row: None, error })
    }
}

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
    let job = Job {
        is_b_spline: kind == "BSpline",
        is_bernstein: kind == "BPoly",
        degree,
        question,
        extrapolates,
        step: TASK_WORK.div_ceil((degree + 1).pow(2)),
    };
    let mut parts = vec![Vec::new(); knots.len().div_ceil(job.step)];
    let parts = if degree <= PROMPT_DEGREE {
        let spline =
            job.spline(knots, coefficients).map_err(|fault| fault.exception(py, 0, &[]))?;
        let tasks = parts.iter_mut().enumerate();
        tasks::run(py, settings, tasks, |part, options| job.solve(&spline, part, options))?
            .map(|()| parts)
    } else {
        // This work may outlast the wait, so it has its own copies.
        let (knots, coefficients) = (knots.to_vec(), coefficients.to_vec());
        let threads = settings.threads().min(parts.len());
        work::in_background(py, settings.deadline, move |stop| {
            let (spline, tasks) =
                (job.spline(&knots, &coefficients)?, parts.iter_mut().enumerate());
            tasks::on_threads(threads, tasks, &stop, |part, options| {
                job.solve(&spline, part, options)
            })
            .map(|()| parts)
        })?
    };
    let mut roots = parts.map_err(|fault| fault.exception(py, 0, &[]))?.concat();
    // The same value may end one part and start the next.
    roots.dedup();
    Ok(PyArray1::from_vec(py, roots))
}

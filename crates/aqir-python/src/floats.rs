//! The float solver on NumPy's arrays. It is all native, since a call takes under a microsecond.

use std::num::NonZero;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use aqir::Options;
use aqir::float::{Basis, Query, Range};
use numpy::{PyArray1, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyList};

use crate::{errors, work};

/// This many rows of at most this length are solved while the GIL is held.
const QUICK_ROWS: usize = 32;
const QUICK_LENGTH: usize = 25;

/// Threads take this many coefficients at a time: about a millisecond's work.
const BLOCK_COEFFICIENTS: usize = 16_384;

/// What to do with each row.
struct Task {
    length: usize,
    is_descending: bool,
    range: RangeInclusive<f64>,
    tolerates_errors: bool,
}

/// The index of a row, and what is wrong with it.
type Fault = (usize, aqir::Error);

impl Task {
    /// Writes the roots of the rows over the NaNs in `roots`, up to the first row that is at fault.
    fn solve(&self, rows: &[f64], roots: &mut [f64], stop: &Arc<AtomicBool>) -> Result<(), Fault> {
        let degree = self.length - 1;
        for (index, row) in rows.chunks_exact(self.length).enumerate() {
            let found = if stop.load(Ordering::Relaxed) {
                break;
            } else if self.length > QUICK_LENGTH {
                let basis = if self.is_descending { Basis::Descending } else { Basis::Ascending };
                let range = Range::new(self.range.clone());
                let query = Query { coefficients: row, basis, range, only_the_first: false };
                aqir::float::exact_roots_with(&query, &Options::new().cancel_on(stop.clone()))
            } else if self.is_descending {
                aqir::float::roots_descending(row, self.range.clone())
            } else {
                aqir::float::roots_ascending(row, self.range.clone())
            };
            match found {
                Ok(found) => {
                    let repeated = |root: &aqir::float::Root| {
                        std::iter::repeat_n(root.value(), root.multiplicity())
                    };
                    let places = roots[index * degree..].iter_mut();
                    places.zip(found.iter().flat_map(repeated)).for_each(|(place, x)| *place = x);
                }
                Err(_) if self.tolerates_errors => {}
                Err(error) => return Err((index, error)),
            }
        }
        Ok(())
    }

    /// As [`solve`](Self::solve). Blocks are taken in order and always finished, so the fault that
    /// is reported is the first, however the threads ran.
    fn solve_on_threads(
        &self,
        rows: &[f64],
        roots: &mut [f64],
        threads: usize,
        stop: &Arc<AtomicBool>,
    ) -> Result<(), Fault> {
        let block_rows =
            if self.length > QUICK_LENGTH { 1 } else { BLOCK_COEFFICIENTS / self.length };
        if self.length == 1 {
            return self.solve(rows, roots, stop);
        }
        let blocks = rows.chunks(block_rows * self.length);
        let blocks = blocks.zip(roots.chunks_mut(block_rows * (self.length - 1))).enumerate();
        let helpers = threads.min(blocks.len()).saturating_sub(1);
        let (queue, faults) = (Mutex::new(blocks), Mutex::new(Vec::new()));
        let next = || faults.lock().ok()?.is_empty().then(|| queue.lock().ok()?.next())?;
        let take_blocks = || {
            while let Some((block, (rows, roots))) = next() {
                if let (Err((row, error)), Ok(mut faults)) =
                    (self.solve(rows, roots, stop), faults.lock())
                {
                    faults.push((block * block_rows + row, error));
                }
            }
        };
        std::thread::scope(|scope| {
            // A thread that cannot be started leaves its share to the others.
            (0..helpers)
                .for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, take_blocks)));
            take_blocks();
        });
        let faults = faults.into_inner().unwrap_or_default();
        faults.into_iter().min_by_key(|(index, _)| *index).map_or(Ok(()), Err)
    }
}

/// A float or a short integer, which converts exactly.
fn plain_float(object: &Bound<'_, PyAny>) -> Option<f64> {
    let integer = || Some(object.cast_exact::<PyInt>().ok()?.extract::<i32>().ok()?.into());
    object.cast::<PyFloat>().ok().map(|float| float.value()).or_else(integer)
}

/// The numbers in C order, and their shape, if they need no conversion.
fn plain_array(object: &Bound<'_, PyAny>) -> Option<(Vec<f64>, Vec<usize>)> {
    if let Ok(list) = object.cast_exact::<PyList>() {
        let values = list.iter().map(|item| plain_float(&item)).collect::<Option<Vec<_>>>()?;
        return Some((values, vec![list.len()]));
    }
    // A subclass may have a mask.
    let array = object.cast_exact::<PyArrayDyn<f64>>().ok()?;
    (array.is_c_contiguous() && array.is_aligned())
        .then(|| Some((array.to_vec().ok()?, array.shape().to_vec())))?
}

fn read_range(range: Option<&Bound<'_, PyAny>>) -> PyResult<RangeInclusive<f64>> {
    let Some(range) = range else { return Ok(f64::NEG_INFINITY..=f64::INFINITY) };
    let plain = || {
        let (low, high) = range.extract::<(Bound<'_, PyAny>, Bound<'_, PyAny>)>().ok()?;
        let end = |end: &Bound<'_, PyAny>, open| {
            if end.is_none() { Some(open) } else { plain_float(end) }
        };
        end(&low, f64::NEG_INFINITY).zip(end(&high, f64::INFINITY))
    };
    let convert = || range.py().import("aqir._arrays")?.call_method1("float_range", (range,));
    let (low, high) = plain().map_or_else(|| convert()?.extract(), Ok)?;
    // The library names the fault, and it is no row's.
    match (low > high || low.is_nan() || high.is_nan())
        .then(|| aqir::float::roots_ascending(&[1.0], low..=high))
    {
        Some(Err(error)) => Err(errors::exception(range.py(), &error, "")),
        _ => Ok(low..=high),
    }
}

fn is_second_of(name: &str, choices: [&str; 2], value: &str) -> PyResult<bool> {
    let [first, second] = choices;
    let fault =
        || PyValueError::new_err(format!("{name} must be {first:?} or {second:?}, not {value:?}"));
    choices.contains(&value).then(|| value == second).ok_or_else(fault)
}

/// "row 7: " or "row (2, 3): " for the row with this index in C order; nothing for a single row.
fn row_name(mut index: usize, leading_shape: &[usize]) -> String {
    let mut places = Vec::new();
    for &extent in leading_shape.iter().rev() {
        places.insert(0, (index % extent).to_string());
        index /= extent;
    }
    match &places[..] {
        [] => String::new(),
        [only] => format!("row {only}: "),
        _ => format!("row ({}): ", places.join(", ")),
    }
}

/// The real roots of many polynomials with float coefficients, each rounded to the nearest float.
///
/// `coefficients` has the shape (..., n + 1), and `order` says whether the last axis is
/// "descending", as for numpy.roots, or "ascending". The result has the shape (..., n): each row has
/// its roots in ascending order, a multiple root repeated, and then NaN.
///
/// `range` is a closed interval (low, high), where None is infinite. A row that is all zero or not
/// finite raises a ValueError that gives its index; with on_error="nan" it comes back as NaN.
/// `threads` is the most threads to use, by default one for each core, and `timeout` is in seconds.
#[pyfunction]
#[pyo3(signature = (coefficients, *, order, range=None, on_error="raise", threads=None, timeout=None))]
pub(crate) fn float_roots<'py>(
    coefficients: &Bound<'py, PyAny>,
    order: &str,
    range: Option<&Bound<'py, PyAny>>,
    on_error: &str,
    threads: Option<i64>,
    timeout: Option<f64>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = coefficients.py();
    // Without NumPy, the `numpy` crate would panic.
    static HAS_NUMPY: PyOnceLock<()> = PyOnceLock::new();
    HAS_NUMPY.get_or_try_init(py, || py.import("aqir._arrays").map(drop))?;

    let is_descending = is_second_of("order", ["ascending", "descending"], order)?;
    let convert = || py.import("aqir._arrays")?.call_method1("float_array", (coefficients, order));
    let (rows, mut shape) = match plain_array(coefficients) {
        Some(plain) => plain,
        None => plain_array(&convert()?)
            .ok_or_else(|| PyTypeError::new_err("the coefficients must be an array of floats"))?,
    };
    let length = shape.pop().filter(|&length| length > 0);
    let task = Task {
        length: length.ok_or_else(|| {
            PyValueError::new_err("the last axis must hold one coefficient or more")
        })?,
        is_descending,
        range: read_range(range)?,
        tolerates_errors: is_second_of("on_error", ["raise", "nan"], on_error)?,
    };
    if threads.is_some_and(|threads| threads < 1) {
        return Err(PyValueError::new_err("threads must be 1 or more"));
    }
    let (count, degree, deadline) =
        (rows.len() / task.length, task.length - 1, work::deadline(timeout)?);
    let mut roots = vec![f64::NAN; count * degree];
    let outcome = if count <= QUICK_ROWS && task.length <= QUICK_LENGTH {
        task.solve(&rows, &mut roots, &Arc::default()).map(|()| roots)
    } else {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let threads = threads.map_or_else(cores, |threads| threads as usize);
        work::in_background(py, deadline, move |stop| {
            task.solve_on_threads(&rows, &mut roots, threads, &stop).map(|()| roots)
        })?
    };
    let roots = outcome
        .map_err(|(index, error)| errors::exception(py, &error, &row_name(index, &shape)))?;
    if shape.is_empty() {
        return Ok(PyArray1::from_slice(py, &roots).into_any());
    }
    shape.push(degree);
    PyArray1::from_vec(py, roots).call_method1("reshape", (shape,))
}

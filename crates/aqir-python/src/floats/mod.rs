//! The float solver on NumPy's arrays.
//!
//! A call with plain numbers stays native, since it may take under a microsecond. Any other goes to
//! `aqir._floats`, which converts and broadcasts its arguments, and comes back through `solve_rows`.

pub(crate) mod rows;
pub(crate) mod spline;
pub(crate) mod tasks;

use numpy::{PyArray1, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList};

use crate::errors;
use rows::{Form, Job};
use tasks::{Settings, is_second_of};

/// This many rows of at most this length are solved while the GIL is held.
const QUICK_ROWS: usize = 32;
const QUICK_LENGTH: usize = 25;

type Object<'py> = Bound<'py, PyAny>;

/// The arguments of `float_roots` and `float_first_root`.
struct Call<'a, 'py> {
    coefficients: &'a Object<'py>,
    order: Option<&'a str>,
    equals: Option<&'a Object<'py>>,
    range: Option<&'a Object<'py>>,
    axis: isize,
    only_the_first: bool,
    settings: Settings,
}

impl<'py> Call<'_, 'py> {
    fn answer(self) -> PyResult<Object<'py>> {
        let Self { coefficients, order, equals, range, axis, only_the_first, settings } = self;
        let py = coefficients.py();
        // Without NumPy, the `numpy` crate would panic, so this import comes first.
        static SERIES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
        let series = SERIES.get_or_try_init(py, || {
            py.import("aqir._arrays")?;
            PyResult::Ok(py.import("aqir._floats")?.getattr("SERIES")?.extract()?)
        })?;
        order.map(|order| is_second_of("order", ["ascending", "descending"], order)).transpose()?;
        self.quickly(series.bind(py)).unwrap_or_else(|| {
            let arguments = (coefficients, order, equals, range, axis, only_the_first, settings);
            py.import("aqir._floats")?.call_method1("solve", arguments)
        })
    }

    /// The answer, if the rows are few and short, and nothing needs converting.
    fn quickly(&self, series: &Bound<'py, PyDict>) -> Option<PyResult<Object<'py>>> {
        let py = series.py();
        let (form, (coefficients, mut shape)) = match self.order {
            Some(order) => {
                (Form::Powers { is_descending: order == "descending" }, few(self.coefficients)?)
            }
            None => {
                let name = series.get_item(self.coefficients.get_type()).ok()??;
                let part = |name| few(&self.coefficients.getattr(name).ok()?);
                let pair = |name| part(name)?.0.try_into().ok();
                let form = Form::series(name.extract().ok()?, pair("domain")?, pair("window")?);
                (form.ok()?, part("coef")?)
            }
        };
        let length = shape.pop().filter(|length| (1..=QUICK_LENGTH).contains(length))?;
        let count = coefficients.len() / length;
        let level = self.equals.map_or(Some(0.0), plain_float)?;
        let [low, high] =
            self.range.map_or(Some([f64::NEG_INFINITY, f64::INFINITY]), plain_range)?;
        if self.axis != -1 || count > QUICK_ROWS {
            return None;
        }
        let (only_the_first, numbers) =
            (self.only_the_first, [&coefficients[..], &[level], &[low], &[high]]);
        let job = Job { form, length, only_the_first, numbers };
        let mut roots = vec![0.0; count * job.width()];
        let outcome = job.solve(&mut roots, &aqir::Options::new(), self.settings.tolerates_errors);
        if let Err(fault) = outcome {
            return Some(Err(fault.exception(py, 0, &shape)));
        }
        let roots = PyArray1::from_slice(py, &roots).into_any();
        Some(match (shape.is_empty(), only_the_first) {
            (true, false) => Ok(roots),
            (true, true) => roots.get_item(0),
            (false, _) => {
                shape.extend((!only_the_first).then_some(job.width()));
                roots.call_method1("reshape", (shape,))
            }
        })
    }
}

/// A float or a short integer, which converts exactly.
fn plain_float(object: &Object<'_>) -> Option<f64> {
    let integer = || Some(object.cast_exact::<PyInt>().ok()?.extract::<i32>().ok()?.into());
    object.cast::<PyFloat>().ok().map(|float| float.value()).or_else(integer)
}

/// The numbers in C order, and their shape, if they are few and need no conversion.
fn few(object: &Object<'_>) -> Option<(Vec<f64>, Vec<usize>)> {
    if let Ok(list) = object.cast_exact::<PyList>() {
        let values = list.iter().map(|item| plain_float(&item)).collect::<Option<Vec<_>>>()?;
        return Some((values, vec![list.len()]));
    }
    // A subclass may have a mask.
    let array = object.cast_exact::<PyArrayDyn<f64>>().ok()?;
    (array.len() <= QUICK_ROWS * QUICK_LENGTH && array.is_c_contiguous() && array.is_aligned())
        .then(|| Some((array.to_vec().ok()?, array.shape().to_vec())))?
}

/// The ends of a valid range of plain numbers.
fn plain_range(range: &Object<'_>) -> Option<[f64; 2]> {
    let (low, high) = range.extract::<(Object<'_>, Object<'_>)>().ok()?;
    let end = |end: &Object<'_>, open| if end.is_none() { Some(open) } else { plain_float(end) };
    let (low, high) = (end(&low, f64::NEG_INFINITY)?, end(&high, f64::INFINITY)?);
    (low <= high).then_some([low, high])
}

/// Raises the library's error for a range that is reversed or has a NaN.
#[pyfunction]
pub(crate) fn check_range(py: Python<'_>, low: f64, high: f64) -> PyResult<()> {
    if low <= high {
        return Ok(());
    }
    let outcome = aqir::float::roots_ascending(&[1.0], low..=high);
    outcome.map(drop).map_err(|error| errors::exception(py, &error, ""))
}

/// The real roots of many polynomials with float coefficients, each rounded to the nearest float.
///
/// `coefficients` has n + 1 entries along `axis`, and `order` says whether they are "descending", as
/// for numpy.roots, or "ascending". A series of numpy.polynomial, or a poly1d, needs no order. The
/// result has the shape (..., n): each row has its roots in ascending order, a multiple root repeated,
/// and then NaN.
///
/// The roots are where the polynomial is exactly `equals`, by default 0, within the closed `range`
/// (low, high), where None is infinite. All three are numbers or arrays, and broadcast against the rows.
///
/// A row that equals its level everywhere, or is not finite, raises a ValueError that gives its index;
/// with on_error="nan" it comes back as NaN. `threads` is the most threads to use, by default one for
/// each core, and `timeout` is in seconds.
#[pyfunction]
#[pyo3(signature = (
    coefficients, *, order=None, equals=None, range=None, axis=-1, on_error="raise", threads=None,
    timeout=None
))]
#[pyo3(text_signature = "(coefficients, *, order=None, equals=None, range=None, axis=-1, \
    on_error='raise', threads=None, timeout=None)")]
#[allow(clippy::too_many_arguments)]
pub(crate) fn float_roots<'py>(
    coefficients: &Object<'py>,
    order: Option<&str>,
    equals: Option<&Object<'py>>,
    range: Option<&Object<'py>>,
    axis: isize,
    on_error: &str,
    threads: Option<i64>,
    timeout: Option<f64>,
) -> PyResult<Object<'py>> {
    let settings = Settings::new(on_error, threads, timeout)?;
    Call { coefficients, order, equals, range, axis, only_the_first: false, settings }.answer()
}

/// The least root of each row, or NaN where there is none.
///
/// The arguments are those of `float_roots`, and the result has the shape (...) of the rows.
#[pyfunction]
#[pyo3(signature = (
    coefficients, *, order=None, equals=None, range=None, axis=-1, on_error="raise", threads=None,
    timeout=None
))]
#[pyo3(text_signature = "(coefficients, *, order=None, equals=None, range=None, axis=-1, \
    on_error='raise', threads=None, timeout=None)")]
#[allow(clippy::too_many_arguments)]
pub(crate) fn float_first_root<'py>(
    coefficients: &Object<'py>,
    order: Option<&str>,
    equals: Option<&Object<'py>>,
    range: Option<&Object<'py>>,
    axis: isize,
    on_error: &str,
    threads: Option<i64>,
    timeout: Option<f64>,
) -> PyResult<Object<'py>> {
    let settings = Settings::new(on_error, threads, timeout)?;
    Call { coefficients, order, equals, range, axis, only_the_first: true, settings }.answer()
}

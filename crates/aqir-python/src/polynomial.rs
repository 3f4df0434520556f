//! Making polynomials, and solving them.

use aqir::{Options, Order};
use pyo3::prelude::*;

use crate::handle::Root;
use crate::numbers::{Accuracy, Number};
use crate::work::Call;

/// Up to this degree, no step of a solve with short coefficients takes long.
const SMALL_DEGREE: usize = 200;

#[pyclass(frozen, module = "aqir._native")]
pub(crate) struct Polynomial {
    pub(crate) inner: aqir::Polynomial,
    pub(crate) is_small: bool,
}

/// The fields of `aqir._solve.Request`.
#[derive(FromPyObject)]
struct Request<'py> {
    low: Bound<'py, PyAny>,
    high: Bound<'py, PyAny>,
    accuracy: Option<Accuracy>,
    max_bits: Option<i64>,
    timeout: Option<f64>,
}

impl Polynomial {
    fn solve<T: Send + 'static>(
        &self,
        request: &Request<'_>,
        has_plain_arguments: bool,
        work: impl Fn(&aqir::Polynomial, Options) -> Result<T, aqir::Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let Request { accuracy, max_bits, timeout, .. } = *request;
        let (low, high) = (Number::read(&request.low)?, Number::read(&request.high)?);
        let is_small = self.is_small
            && has_plain_arguments
            && low.is_plain()
            && high.is_plain()
            && accuracy.is_none_or(Accuracy::is_modest);
        let polynomial = self.inner.clone();
        Call { max_bits, timeout, is_small }.run(request.low.py(), move |options| {
            let options = options.range(&*low.to_any(), &*high.to_any());
            work(&polynomial, accuracy.into_iter().fold(options, Accuracy::apply))
        })
    }
}

fn wrap(roots: impl IntoIterator<Item = aqir::Root>, request: &Request<'_>) -> Vec<Root> {
    roots.into_iter().map(|root| Root::new(root, request.max_bits)).collect()
}

#[pymethods]
impl Polynomial {
    /// A short text can stand for a huge polynomial, so reading always goes to the background.
    #[staticmethod]
    fn parse(
        py: Python<'_>,
        text: String,
        is_descending: Option<bool>,
        timeout: Option<f64>,
    ) -> PyResult<Self> {
        let order = is_descending.map(|is| if is { Order::Descending } else { Order::Ascending });
        let call = Call { max_bits: None, timeout, is_small: false };
        let inner = call.run(py, move |_| aqir::Polynomial::parse(&text, order))?;
        Ok(Self { inner, is_small: false })
    }

    #[staticmethod]
    fn from_ascending(
        py: Python<'_>,
        coefficients: Vec<Bound<'_, PyAny>>,
        timeout: Option<f64>,
    ) -> PyResult<Self> {
        let numbers = coefficients.iter().map(Number::read).collect::<PyResult<Vec<_>>>()?;
        let is_small = numbers.len() <= SMALL_DEGREE + 1 && numbers.iter().all(Number::is_plain);
        let inner = Call { max_bits: None, timeout, is_small }.run(py, move |_| {
            let numbers: Vec<_> = numbers.iter().map(Number::to_any).collect();
            aqir::Polynomial::from_ascending(numbers.iter().map(|number| &**number))
        })?;
        Ok(Self { inner, is_small })
    }

    fn warnings(&self) -> Vec<String> {
        self.inner.warnings().to_vec()
    }

    fn roots(&self, request: Request<'_>) -> PyResult<Vec<Root>> {
        Ok(wrap(self.solve(&request, true, |f, options| f.roots_with(&options))?, &request))
    }

    fn first_root(&self, request: Request<'_>) -> PyResult<Vec<Root>> {
        Ok(wrap(self.solve(&request, true, |f, options| f.first_root(&options))?, &request))
    }

    fn certificate(&self, request: Request<'_>) -> PyResult<String> {
        self.solve(&request, false, |f, options| f.certificate(&options))
    }

    fn count_roots(&self, request: Request<'_>) -> PyResult<usize> {
        self.solve(&request, true, |f, options| f.count_roots(&options))
    }

    fn refine(
        &self,
        intervals: Vec<[Bound<'_, PyAny>; 2]>,
        request: Request<'_>,
    ) -> PyResult<Vec<Root>> {
        let ends =
            intervals.as_flattened().iter().map(Number::read).collect::<PyResult<Vec<_>>>()?;
        let found =
            self.solve(&request, ends.iter().all(Number::is_plain), move |f, options| {
                let ends: Vec<_> = ends.iter().map(Number::to_any).collect();
                f.refine(ends.as_chunks().0.iter().map(|[low, high]| (&**low, &**high)), &options)
            })?;
        Ok(wrap(found, &request))
    }
}

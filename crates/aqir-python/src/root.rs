//! Questions about one root.

use aqir::{Dyadic, Options};
use pyo3::prelude::*;

use crate::handle::Root;
use crate::numbers::{
    Accuracy, MODEST_LENGTH, Number, write_dyadic, write_fraction, write_integer, write_pair,
    write_real,
};
use crate::polynomial::Polynomial;
use crate::work::Call;

impl Root {
    /// Asks a question of the root, and keeps the refinement that answering it took.
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        is_small: bool,
        timeout: Option<f64>,
        question: impl Fn(&aqir::Root) -> Result<T, aqir::Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let root = self.snapshot();
        let call = Call { max_bits: self.max_bits, timeout, is_small };
        let (answer, refined) = call.run(py, move |options| {
            let root = root.clone().with_options(&options);
            Ok((question(&root)?, root))
        })?;
        *self.lock() = refined.with_options(&Options::new());
        Ok(answer)
    }
}

#[pymethods]
impl Root {
    fn multiplicity(&self) -> usize {
        self.lock().multiplicity()
    }

    fn interval<'py>(&self, py: Python<'py>) -> PyResult<[Bound<'py, PyAny>; 2]> {
        let root = self.snapshot();
        Ok(match root.dyadic_interval() {
            Some((low, high)) => [write_dyadic(py, low)?, write_dyadic(py, high)?],
            None => {
                let exact = write_fraction(py, &root.interval().0)?;
                [exact.clone(), exact]
            }
        })
    }

    /// The interval's ends times `2^places`, rounded outward to integers.
    fn scaled_interval<'py>(&self, py: Python<'py>, places: i64) -> PyResult<Bound<'py, PyAny>> {
        let ends = self.ask(py, Accuracy(places, false).is_modest(), None, move |root| {
            let (low, high) = root.dyadic_interval().unwrap_or_else(|| {
                let (floor, is_exact) = Dyadic::floor_of(&root.interval().0, places);
                (floor.clone(), floor + Dyadic::from(u8::from(!is_exact)).scale(-places))
            });
            Ok([low.to_fixed(places), high.ceil(places).to_fixed(places)])
        })?;
        write_pair(py, ends.each_ref())
    }

    /// A number that it shares with other living roots of the same defining polynomial, and whether
    /// that is far shorter as text than as coefficients.
    fn definition_identity(&self) -> Option<(usize, bool)> {
        self.lock().definition_identity()
    }

    fn definition_text(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, false, None, |root| Ok(root.defining_polynomial().to_string()))
    }

    fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let values = self.ask(py, false, None, |root| root.defining_polynomial().coefficients())?;
        values.iter().map(|value| write_real(py, value)).collect()
    }

    fn copy(&self) -> Self {
        Self::new(self.snapshot(), self.max_bits)
    }

    fn refine(&self, py: Python<'_>, accuracy: Accuracy, timeout: Option<f64>) -> PyResult<()> {
        self.ask(py, accuracy.is_modest(), timeout, move |root| root.refine(accuracy.to_library()))
    }

    fn to_float(&self, py: Python<'_>) -> PyResult<f64> {
        self.ask(py, true, None, aqir::Root::to_f64)
    }

    #[pyo3(signature = (timeout=None))]
    fn floor<'py>(&self, py: Python<'py>, timeout: Option<f64>) -> PyResult<Bound<'py, PyAny>> {
        let floor = self.ask(py, true, timeout, |root| {
            root.refine(aqir::Accuracy::Absolute(1))?;
            let high = root.dyadic_interval().map(|(_, high)| high.to_fixed(0));
            let high = high.unwrap_or_else(|| root.interval().0.floor());
            Ok(&high - u8::from(root.compare_to(&high)?.is_lt()))
        })?;
        write_integer(py, &floor)
    }

    #[pyo3(signature = (timeout=None))]
    fn to_fraction<'py>(
        &self,
        py: Python<'py>,
        timeout: Option<f64>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let value = self.ask(py, true, timeout, aqir::Root::to_rational)?;
        value.map(|value| write_fraction(py, &value)).transpose()
    }

    fn to_digits(&self, py: Python<'_>, digits: usize, timeout: Option<f64>) -> PyResult<String> {
        self.ask(py, digits as u64 <= MODEST_LENGTH, timeout, move |root| root.to_decimal(digits))
    }

    /// The digits before the point may be many, so this always goes to the background.
    fn to_places(&self, py: Python<'_>, places: usize) -> PyResult<String> {
        self.ask(py, false, None, move |root| root.to_places(places))
    }

    /// `Display` heeds no deadline, so this always goes to the background.
    fn display(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, false, None, |root| Ok(root.to_string()))
    }

    fn negated(&self, py: Python<'_>) -> PyResult<Self> {
        Ok(Self::new(self.ask(py, true, None, |root| Ok(-root))?, self.max_bits))
    }

    #[pyo3(signature = (other, timeout=None))]
    fn compare(&self, other: &Bound<'_, PyAny>, timeout: Option<f64>) -> PyResult<i8> {
        let (py, other) = (other.py(), Number::read(other)?);
        self.ask(py, other.is_plain(), timeout, move |root| {
            Ok(root.compare_to(&*other.to_any())? as i8)
        })
    }

    fn sign_of(
        &self,
        py: Python<'_>,
        polynomial: &Polynomial,
        timeout: Option<f64>,
    ) -> PyResult<i8> {
        let inner = polynomial.inner.clone();
        self.ask(py, polynomial.is_small, timeout, move |root| Ok(root.sign_of(&inner)? as i8))
    }
}

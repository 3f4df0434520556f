//! Numbers on their way in and out. Long integers cross as bytes, since Python limits decimal text.

use aqir::{Dyadic, IBig, Options, RBig, Real, UBig};
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyInt, PyString, PyTuple};

use crate::handle::Root;

/// Up to this many bits or digits, no single product or conversion takes long.
pub(crate) const MODEST_LENGTH: u64 = 10_000;

/// A number of bits, and whether they are significant ones or come after the point.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Accuracy(pub(crate) i64, pub(crate) bool);

impl Accuracy {
    pub(crate) fn to_library(self) -> aqir::Accuracy {
        if self.1 { aqir::Accuracy::Relative(self.0) } else { aqir::Accuracy::Absolute(self.0) }
    }

    pub(crate) fn apply(options: Options, accuracy: Self) -> Options {
        options.accuracy(accuracy.to_library())
    }

    pub(crate) fn is_modest(self) -> bool {
        self.0.unsigned_abs() <= MODEST_LENGTH
    }
}

/// What `aqir._numbers.exact` returns.
#[derive(Clone)]
pub(crate) enum Number {
    Integer(IBig),
    Float(f64),
    /// A numerator and a denominator. Reducing them can take long, so it waits for the work.
    Fraction(IBig, UBig),
    Text(String),
    Root(aqir::Root),
}

impl Number {
    pub(crate) fn read(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(if object.is_instance_of::<PyInt>() {
            Self::Integer(read_integer(object)?)
        } else if let Ok(pair) = object.cast::<PyTuple>() {
            let denominator = UBig::try_from(read_integer(&pair.get_item(1)?)?).ok();
            let denominator = denominator.filter(|denominator| !denominator.is_zero());
            let fault = || PyValueError::new_err("a denominator must be positive");
            Self::Fraction(read_integer(&pair.get_item(0)?)?, denominator.ok_or_else(fault)?)
        } else if let Ok(text) = object.cast::<PyString>() {
            Self::Text(text.to_str()?.to_owned())
        } else if let Ok(root) = object.cast::<Root>() {
            Self::Root(root.get().snapshot())
        } else {
            Self::Float(object.extract()?)
        })
    }

    /// Whether it is short, and needs no reading or solving.
    pub(crate) fn is_plain(&self) -> bool {
        const MOST_WORDS: usize = 64;
        let is_short = |integer: &IBig| integer.as_sign_words().1.len() <= MOST_WORDS;
        match self {
            Self::Integer(integer) => is_short(integer),
            Self::Fraction(above, below) => is_short(above) && is_short(below.as_ibig()),
            Self::Float(_) | Self::Root(_) => true,
            Self::Text(_) => false,
        }
    }

    /// The library takes each of these as a number, but needs one type for several.
    pub(crate) fn to_any(&self) -> Box<dyn aqir::Number + '_> {
        match self {
            Self::Integer(integer) => Box::new(integer),
            Self::Float(float) => Box::new(float),
            Self::Fraction(above, below) => {
                Box::new(RBig::from_parts(above.clone(), below.clone()))
            }
            Self::Text(text) => Box::new(text),
            Self::Root(root) => Box::new(root),
        }
    }
}

fn read_integer(object: &Bound<'_, PyAny>) -> PyResult<IBig> {
    if let Ok(short) = object.extract::<i64>() {
        return Ok(short.into());
    }
    let py = object.py();
    let length = object.call_method0(intern!(py, "bit_length"))?.extract::<usize>()? / 8 + 1;
    let signed = [("signed", true)].into_py_dict(py)?;
    let bytes = object.call_method(intern!(py, "to_bytes"), (length, "little"), Some(&signed))?;
    Ok(IBig::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes()))
}

pub(crate) fn write_integer<'py>(py: Python<'py>, integer: &IBig) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(short) = i64::try_from(integer) {
        return Ok(PyInt::new(py, short).into_any());
    }
    let (bytes, signed) = (PyBytes::new(py, &integer.to_le_bytes()), [("signed", true)]);
    py.get_type::<PyInt>().call_method(
        "from_bytes",
        (bytes, "little"),
        Some(&signed.into_py_dict(py)?),
    )
}

/// A numerator and a denominator.
pub(crate) fn write_fraction<'py>(py: Python<'py>, value: &RBig) -> PyResult<Bound<'py, PyAny>> {
    write_pair(py, [value.numerator(), value.denominator().as_ibig()])
}

/// As a fraction in lowest terms, without the gcd that makes dashu's fractions take quadratic time.
pub(crate) fn write_dyadic<'py>(py: Python<'py>, value: Dyadic) -> PyResult<Bound<'py, PyAny>> {
    let value = value.trimmed();
    let places = (-value.exponent()).max(0);
    write_pair(py, [&value.to_fixed(places), &Dyadic::ONE.to_fixed(places)])
}

pub(crate) fn write_pair<'py>(py: Python<'py>, [a, b]: [&IBig; 2]) -> PyResult<Bound<'py, PyAny>> {
    Ok(PyTuple::new(py, [write_integer(py, a)?, write_integer(py, b)?])?.into_any())
}

/// An integer, a fraction as above, or any other constant as text that the library reads back.
pub(crate) fn write_real<'py>(py: Python<'py>, value: &Real) -> PyResult<Bound<'py, PyAny>> {
    match value.as_rational() {
        Some(whole) if whole.is_int() => write_integer(py, whole.numerator()),
        Some(fraction) => write_fraction(py, fraction),
        None => Ok(PyString::new(py, &value.to_string()).into_any()),
    }
}

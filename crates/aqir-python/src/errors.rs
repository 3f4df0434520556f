//! The library's errors as Python's exceptions.

use aqir::ErrorKind;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::handle::Root;

/// The exception for `error`, with `context` before its message.
pub(crate) fn exception(py: Python<'_>, error: &aqir::Error, context: &str) -> PyErr {
    let message = format!("{context}{}", error.words(aqir::Face::Python));
    let class = match error.kind() {
        ErrorKind::Undecided => "UndecidedError",
        ErrorKind::Timeout => "TimeLimitError",
        _ if error.is_limit() => "LimitError",
        _ => return PyValueError::new_err(message),
    };
    let roots = error.certified_roots().iter().map(|root| Root::new(root.clone(), None));
    limit_error(py, class, &message, roots.collect())
}

/// The exception for a time limit that ran out where the library does not look at the clock.
pub(crate) fn timeout(py: Python<'_>) -> PyErr {
    limit_error(py, "TimeLimitError", "the time limit was reached; raise timeout", Vec::new())
}

fn limit_error(py: Python<'_>, class: &str, message: &str, roots: Vec<Root>) -> PyErr {
    let build = || {
        let package = py.import("aqir")?;
        let roots = package.getattr("Root")?.call_method1("_wrap_all", (roots,))?;
        package.call_method1(class, (message, roots))
    };
    build().map_or_else(|failure| failure, PyErr::from_value)
}

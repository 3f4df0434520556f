//! A root as Python holds it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use aqir::Options;
use pyo3::prelude::*;

#[pyclass(frozen, module = "aqir._native")]
pub(crate) struct Root {
    /// Work is done on a copy, so that work that was abandoned holds no lock.
    inner: Mutex<aqir::Root>,
    pub(crate) max_bits: Option<i64>,
}

impl Root {
    /// The root is freed from the deadline and the cancellation of the call that found it.
    pub(crate) fn new(root: aqir::Root, max_bits: Option<i64>) -> Self {
        Self { inner: Mutex::new(root.with_options(&Options::new())), max_bits }
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, aqir::Root> {
        self.inner.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn snapshot(&self) -> aqir::Root {
        self.lock().clone()
    }
}

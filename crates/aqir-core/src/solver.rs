//! What every algorithm works with.

use std::fmt;

use crate::kernel::Evaluation;
use crate::{Bits, Dyadic, Error, Event, IntervalBackend, Limits, Observer, Polynomial, Unable};

/// A backend with limits and an observer, ready to isolate and refine.
///
/// The [crate's documentation](crate) has an example.
pub struct Solver<'a, B> {
    pub(crate) backend: &'a B,
    pub(crate) limits: &'a Limits,
    pub(crate) observer: Option<&'a dyn Observer>,
}

impl<'a, B: IntervalBackend> Solver<'a, B> {
    /// A solver with no observer.
    pub fn new(backend: &'a B, limits: &'a Limits) -> Self {
        Self { backend, limits, observer: None }
    }

    /// Shows each step to `observer`. The results stay the same.
    #[must_use]
    pub fn with_observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    #[inline]
    pub(crate) fn report<'e>(&self, event: impl FnOnce() -> Event<'e>) {
        if let Some(observer) = self.observer {
            observer.observe(&event());
        }
    }

    /// The error behind a kernel's refusal: a limit, if one was reached meanwhile.
    #[inline]
    pub(crate) fn settle<T>(&self, result: Result<T, Unable>) -> Result<T, Error> {
        result.map_err(|Unable| self.limits.check().err().unwrap_or(Error::Unable))
    }

    pub(crate) fn evaluate(
        &self,
        f: &Polynomial,
        x: &Dyadic,
        bits: Bits,
        slope_bits: Option<Bits>,
    ) -> Result<Evaluation, Error> {
        let most = bits.max(slope_bits.unwrap_or(0));
        self.limits.allow(most)?;
        let coefficients = f.coefficients(most, self.limits)?;
        self.settle(self.backend.evaluate(&coefficients, x, bits, slope_bits, self.limits))
    }
}

impl<B: fmt::Debug> fmt::Debug for Solver<'_, B> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Solver")
            .field("backend", self.backend)
            .field("limits", self.limits)
            .finish_non_exhaustive()
    }
}

//! What every algorithm works with.

use std::fmt;

use crate::backend::kernel::Evaluation;
use crate::backend::{IntervalBackend, Unable};
use crate::error::Error;
use crate::limits::Limits;
use crate::number::{Bits, Dyadic};
use crate::observer::{Event, Observer};
use crate::polynomial::Polynomial;
use crate::routes::OF_A_PLAIN_SOLVER;
use crate::switches::{Route, Routes};

/// A backend with limits and an observer, ready to isolate and refine.
///
/// The [crate's documentation](crate) has an example.
pub struct Solver<'a, B> {
    pub(crate) backend: &'a B,
    pub(crate) limits: &'a Limits,
    pub(crate) observer: Option<&'a dyn Observer>,
    pub(crate) routes: Routes,
}

impl<'a, B: IntervalBackend> Solver<'a, B> {
    /// A solver with no observer.
    pub fn new(backend: &'a B, limits: &'a Limits) -> Self {
        Self { backend, limits, observer: None, routes: OF_A_PLAIN_SOLVER }
    }

    /// Shows each step to `observer`. The results stay the same.
    #[must_use]
    pub fn with_observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Lets it take these routes.
    #[doc(hidden)]
    #[must_use]
    pub fn with_routes(self, routes: Routes) -> Self {
        Self { routes, ..self }
    }

    pub(crate) fn report_route(&self, route: Route) {
        self.report(|| Event::Taken(route));
    }

    #[inline]
    pub(crate) fn report<'e>(&self, event: impl FnOnce() -> Event<'e>) {
        if let Some(observer) = self.observer {
            observer.observe(&event());
        }
    }

    /// Turns a kernel's refusal into an error. A kernel also refuses when it meets a deadline or a
    /// cancellation, so those are looked for first.
    #[inline]
    pub(crate) fn explain_refusal<T>(&self, result: Result<T, Unable>) -> Result<T, Error> {
        result.map_err(|Unable| self.limits.check().err().unwrap_or(Error::Unable))
    }

    /// The working precision to try after `bits` were too few: `wanted`, or a limit that lies on the
    /// way to it. Every loop that raises it until a sign shows asks here, so each one ends.
    ///
    /// Approximate coefficients can hide a multiple root, around which no precision is enough.
    /// For them the search is given up at [`Polynomial::decision_bits`] beyond `ordinary`, the
    /// precision that the task could take with nothing hidden.
    pub(crate) fn raise_precision(
        &self,
        f: &Polynomial,
        bits: Bits,
        wanted: Bits,
        ordinary: impl FnOnce() -> Bits,
    ) -> Result<Bits, Error> {
        let decision_bits = f.decision_bits(self.limits).filter(|&limit| limit < wanted);
        let undecided_at = decision_bits.map(|limit| limit + ordinary());
        if let Some(limit) = undecided_at.filter(|&limit| limit <= bits) {
            let question = "whether the polynomial is zero at a point".into();
            return Err(Error::Undecided { question, limit });
        }
        let limits = undecided_at.into_iter().chain(self.limits.max_bits());
        let next = limits.filter(|&limit| bits < limit).fold(wanted, Bits::min);
        self.limits.allow(next).map(|()| next)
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
        self.explain_refusal(self.backend.evaluate(&coefficients, x, bits, slope_bits, self.limits))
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

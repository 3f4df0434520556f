//! What to solve for, and with what.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use aqir_core::{Event, Limits, Observer, Route, Routes};
use aqir_words::with_default_floats;

use crate::engine::{Controls, Engine};
use crate::error::Result;
use crate::number::Value;
use crate::range::{Range, closed_range};
use crate::routes;
use crate::{Accuracy, Backend, IntervalBackend, Number, Strategy};

/// How to solve. A [`Root`](crate::Root) keeps the backend, limits and observer for later calls.
///
/// ```
/// use aqir::{Options, Polynomial};
///
/// let options = Options::new().bits(1000).range(0, f64::INFINITY);
/// let roots = Polynomial::from_descending([1, 0, -2])?.roots_with(&options)?;
/// assert_eq!(roots.len(), 1);
/// # Ok::<(), aqir::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) accuracy: Accuracy,
    pub(crate) strategy: Strategy,
    observer: Option<Arc<dyn Observer>>,
    pub(crate) on_note: Option<Arc<dyn Fn(String) + Send + Sync>>,
    range: Option<Arc<[Value; 2]>>,
    routes: Routes,
    backend: Backend,
    custom: Option<Arc<dyn Engine>>,
    limits: Limits,
    timeout: Option<Duration>,
}

/// One call's backend and limits.
pub(crate) struct Run<'a> {
    pub(crate) options: &'a Options,
    pub(crate) engine: &'a dyn Engine,
    pub(crate) limits: Limits,
    pub(crate) routes: Routes,
}

impl Options {
    /// All roots to 64 significant bits, on the `auto` backend, with no time limit.
    pub fn new() -> Self {
        Self {
            accuracy: Accuracy::Relative(64),
            strategy: Strategy::default(),
            observer: None,
            on_note: None,
            range: None,
            routes: Routes::ALL,
            backend: Backend::default(),
            custom: None,
            limits: Limits::default().with_threads(0),
            timeout: None,
        }
    }

    /// How narrow the intervals are to be.
    pub fn accuracy(self, accuracy: Accuracy) -> Self {
        Self { accuracy, ..self }
    }

    /// Intervals no wider than `2^-bits`.
    pub fn bits(self, bits: i64) -> Self {
        self.accuracy(Accuracy::Absolute(bits))
    }

    /// Intervals narrow enough that [`to_decimal`](crate::Root::to_decimal) hardly ever needs to
    /// refine further for this many significant digits.
    pub fn digits(self, digits: usize) -> Self {
        self.accuracy(Accuracy::Relative(crate::decimal::bits_for(digits)))
    }

    /// Only the roots from `low` to `high`, ends included. The ends may be infinite, or any
    /// [`Real`](crate::Real). Whether a root lies on one is always decided if both are algebraic.
    pub fn range(self, low: impl Number, high: impl Number) -> Self {
        Self { range: Some(Arc::new([low.to_value(), high.to_value()])), ..self }
    }

    /// One of the built-in backends.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, custom: None, ..self }
    }

    /// A backend of your own. The results are as right as it is: test it with `aqir-conformance`.
    ///
    /// ```
    /// use aqir::{Options, Polynomial};
    ///
    /// // Any type that implements `IntervalBackend` will do.
    /// let options = Options::new().custom_backend(aqir_dyadic::FixedPoint::new());
    /// let roots = Polynomial::from_descending([1, 0, -2])?.roots_with(&options)?;
    /// assert_eq!(roots[1].to_decimal(5)?, "1.4142");
    /// # Ok::<(), aqir::Error>(())
    /// ```
    pub fn custom_backend(self, backend: impl IntervalBackend) -> Self {
        Self { custom: Some(Arc::new(backend)), ..self }
    }

    /// How to refine.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// With the feature `parallel`, the most threads of rayon's current pool to work on. The
    /// default, 0, means all. The results do not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { limits: self.limits.with_threads(threads), ..self }
    }

    /// The most working precision, in bits.
    ///
    /// By default it is 2^28. But questions about transcendental constants, which may have no answer,
    /// are given up at about a second's work, between 4,096 and 131,072 bits. And a proof about
    /// algebraic ones may take 2^24 bits, or fewer if it is long. This sets all three limits.
    pub fn max_bits(self, bits: i64) -> Self {
        Self { limits: self.limits.with_max_bits(bits), ..self }
    }

    /// The most time for each call.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// The time at which all calls stop, later ones on the roots included.
    pub fn deadline(self, deadline: Instant) -> Self {
        Self { limits: self.limits.with_deadline(deadline), ..self }
    }

    /// Stops any call once another thread sets `flag`.
    pub fn cancel_on(self, flag: Arc<AtomicBool>) -> Self {
        Self { limits: self.limits.with_cancel(flag), ..self }
    }

    /// Calls `observer` after each step, possibly from several threads. That changes no step: to
    /// see those of AQIR itself, choose [`Strategy::Paper`].
    pub fn observer(self, observer: impl Fn(&Event<'_>) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Calls `listener` with each remark that explains an answer, such as why a root is left out.
    #[doc(hidden)]
    pub fn on_note(self, listener: impl Fn(String) + Send + Sync + 'static) -> Self {
        Self { on_note: Some(Arc::new(listener)), ..self }
    }

    /// Checks the range and the backend now, as a solve would.
    ///
    /// # Errors
    ///
    /// If the range is not valid, or the backend is not in this build.
    pub fn validate(&self) -> Result<()> {
        let run = self.start()?;
        with_default_floats(|| run.range().map(drop))
    }

    /// Lets a solve take only these routes. Tests use it to force one, or to turn one off.
    #[doc(hidden)]
    pub fn routes(self, routes: Routes) -> Self {
        Self { routes, ..self }
    }

    /// Runs `work`, in which these limits also hold for every text that this thread reads.
    #[doc(hidden)]
    pub fn reading_within<T>(self, work: impl FnOnce(Self) -> Result<T>) -> Result<T> {
        aqir_parse::Scope::within(self.start()?.limits).enter(|| work(self))
    }

    pub(crate) fn without_floats(self) -> Self {
        Self { routes: routes::without_floats(self.routes), ..self }
    }

    pub(crate) fn has_limits(&self) -> bool {
        self.timeout.is_some() || self.limits.is_set()
    }

    /// With the default limits, for traits that cannot report an error.
    pub(crate) fn without_limits(&self) -> Self {
        Self { limits: Limits::default(), timeout: None, ..self.clone() }
    }

    pub(crate) fn start(&self) -> Result<Run<'_>> {
        let engine = self.custom.as_deref().map_or_else(|| self.backend.engine(), Ok)?;
        let mut limits = self.limits.clone();
        let timeout = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        if let Some(deadline) = self.limits.deadline().into_iter().chain(timeout).min() {
            limits = limits.with_deadline(deadline);
        }
        let is_default = (self.backend, self.strategy) == (Backend::Auto, Strategy::Tuned);
        let has_chosen = !is_default || self.custom.is_some();
        let routes = routes::honouring(self.routes, has_chosen, limits.max_bits());
        Ok(Run { options: self, engine, limits, routes })
    }
}

impl Run<'_> {
    pub(crate) fn report(&self, route: Route) {
        self.options.observer.iter().for_each(|observer| observer.observe(&Event::Taken(route)));
    }

    pub(crate) fn range(&self) -> Result<Range> {
        let checked = |ends: &[Value; 2]| closed_range(ends.clone(), "range", &self.limits);
        self.options.range.as_deref().map_or(Ok([None, None]), checked)
    }

    pub(crate) fn controls(&self) -> Controls<'_> {
        self.controls_with(&self.limits)
    }

    pub(crate) fn controls_with<'a>(&'a self, limits: &'a Limits) -> Controls<'a> {
        Controls { limits, routes: self.routes, observer: self.options.observer.as_deref() }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Options")
            .field("accuracy", &self.accuracy)
            .field("range", &self.range)
            .field("backend", &self.custom.as_ref().map_or(self.backend.name(), |_| "custom"))
            .field("strategy", &self.strategy)
            .field("limits", &self.limits)
            .field("timeout", &self.timeout)
            .finish_non_exhaustive()
    }
}

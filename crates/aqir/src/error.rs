//! What can go wrong.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use aqir_parse::{Face, ParseError};

use crate::advice::Reason;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a polynomial. [`Error::parse_error`] has the place.
    Parse,
    /// The input is beyond a limit on degree, size or nesting, or its algebraic constants span too
    /// large a field. For a text, [`Error::parse_error`] has the place.
    TooLarge,
    /// Every number is a root.
    ZeroPolynomial,
    /// A coefficient, range, interval or option is not valid.
    InvalidInput,
    /// An interval that was to hold one root holds none.
    NoRoot,
    /// An interval that was to hold one root holds more.
    SeveralRoots,
    /// The backend is not in this build, or cannot go on and has no fallback.
    Backend,
    /// A question is still open at the limit on precision. With transcendental constants it may have
    /// no answer; with algebraic ones only a [`max_bits`](crate::Options::max_bits) leads here.
    /// [`Error::certified_roots`] has what was found.
    Undecided,
    /// The answer needs more working precision than the limit allows.
    PrecisionLimit,
    /// The answer needs more memory than aqir will ask for.
    MemoryLimit,
    /// The time ran out.
    Timeout,
    /// The caller cancelled.
    Cancelled,
}

/// Why there is no answer. `Display` gives the cause, and what to do about it.
///
/// ```
/// use aqir::{ErrorKind, Polynomial};
///
/// // No precision can tell this double root from two roots, or from none.
/// let polynomial: Polynomial = "(x^2 - 2*pi*x + pi^2) * (x + 5)".parse()?;
/// let error = polynomial.roots().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Undecided);
/// assert_eq!(error.certified_roots()[0].to_f64()?, -5.0);
/// # Ok::<(), aqir::Error>(())
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    /// The text is this, then the words of `parse` or the advice for `reason`, then the `hint`.
    message: String,
    parse: Option<ParseError>,
    reason: Option<Reason>,
    hint: &'static str,
    /// What was found before the error. Roots return errors, so their type cannot be named here.
    found: Option<Arc<dyn Any + Send + Sync>>,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details { kind, message, parse: None, reason: None, hint: "", found: None }))
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::TooLarge, message)
    }

    pub(crate) fn undecided(question: String, limit: i64) -> Self {
        aqir_core::Error::Undecided { question, limit }.into()
    }

    pub(crate) fn at_pole() -> Self {
        Self::invalid("a denominator is zero at this point, so there is no value")
    }

    pub(crate) fn at_range_end(mut self) -> Self {
        if self.kind() == ErrorKind::Undecided {
            self.0.hint = ". That is an end of the range, so widening the range also helps";
        }
        self
    }

    pub(crate) fn in_denominator(self) -> Self {
        if self.is_open_question() {
            self.about("a denominator may vanish at a root")
        } else {
            self
        }
    }

    pub(crate) fn at_tie(mut self) -> Self {
        if self.kind() == ErrorKind::Undecided {
            self.0.hint = ". It is on or near a tie, so another number of digits also helps";
        }
        self
    }

    /// Whether it leaves one question about one root open, and others may still be answered.
    pub(crate) fn is_open_question(&self) -> bool {
        matches!(self.kind(), ErrorKind::Undecided | ErrorKind::TooLarge)
    }

    /// Whether the work was stopped from outside, through no fault of the input.
    pub(crate) fn is_stop(&self) -> bool {
        matches!(self.kind(), ErrorKind::Timeout | ErrorKind::Cancelled)
    }

    /// Says what the error is about.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.0.message = format!("{subject}: {}", self.0.message);
        self
    }

    pub(crate) fn with_found(mut self, found: impl Any + Send + Sync) -> Self {
        self.0.found = Some(Arc::new(found));
        self
    }

    pub(crate) fn found<T: Any>(&self) -> Option<&T> {
        self.0.found.as_ref()?.downcast_ref()
    }

    /// As `Display`, with the names that this face has for its options.
    #[doc(hidden)]
    pub fn words(&self, face: Face) -> String {
        let Details { message, parse, reason, hint, .. } = &*self.0;
        let advice = parse.as_ref().map(|cause| cause.words(face));
        let advice = advice.or(reason.map(|reason| reason.advice(face))).unwrap_or_default();
        format!("{message}{advice}{hint}")
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether a limit on size, precision or time was reached, as opposed to the input being bad.
    pub fn is_limit(&self) -> bool {
        use ErrorKind::{Cancelled, MemoryLimit, PrecisionLimit, Timeout, TooLarge, Undecided};
        matches!(
            self.kind(),
            TooLarge | Undecided | PrecisionLimit | MemoryLimit | Timeout | Cancelled
        )
    }

    /// The details of an error in reading a text.
    pub fn parse_error(&self) -> Option<&ParseError> {
        self.0.parse.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.words(Face::Rust))
    }
}

/// Short, because `unwrap` and a failing `main` print it.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}: {self}", self.kind())
    }
}

impl std::error::Error for Error {}

impl From<ParseError> for Error {
    fn from(cause: ParseError) -> Self {
        if let Some(reason) = cause.stopped() {
            return reason.into();
        }
        let is_size = cause.kind() == aqir_parse::ErrorKind::TooLarge;
        let kind = if is_size { ErrorKind::TooLarge } else { ErrorKind::Parse };
        let mut error = Self::new(kind, "");
        error.0.parse = Some(cause);
        error
    }
}

impl From<aqir_core::Error> for Error {
    fn from(cause: aqir_core::Error) -> Self {
        let reason = Reason::of(&cause);
        let kind = match (reason, &cause) {
            (Some(Reason::ProofTooLarge), _) => ErrorKind::TooLarge,
            (Some(Reason::ProofOverLimit | Reason::MaybeExact), _) => ErrorKind::Undecided,
            (Some(Reason::Precision), _) => ErrorKind::PrecisionLimit,
            (Some(Reason::Memory), _) => ErrorKind::MemoryLimit,
            (Some(Reason::Timeout), _) => ErrorKind::Timeout,
            (None, aqir_core::Error::Cancelled) => ErrorKind::Cancelled,
            (None, aqir_core::Error::Unable) => ErrorKind::Backend,
            (None, _) => ErrorKind::InvalidInput,
        };
        let mut error = Self::new(kind, cause.to_string());
        error.0.reason = reason;
        error
    }
}

#[doc(hidden)]
impl From<aqir_exact::Stopped> for Error {
    fn from(reason: aqir_exact::Stopped) -> Self {
        aqir_core::Error::from(reason).into()
    }
}

//! Why a text was refused.

use std::fmt;

use aqir_exact::Stopped;

use crate::remedy::{Face, Message};

/// The kinds of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks the rules of its format.
    Syntax,
    /// It is well formed, but not one polynomial in one variable with real coefficients.
    Unsupported,
    /// It could mean more than one polynomial.
    Ambiguous,
    /// It is a list of coefficients that does not tell its order.
    NeedsOrder,
    /// It is beyond a limit on degree, size or nesting.
    TooLarge,
    /// A constant in it has no value, as in a division by zero.
    Undefined,
    /// The bytes are not text in a known encoding.
    Encoding,
}

/// Why a text was refused. `Display` gives the cause and the remedy, and points at the place.
///
/// ```
/// let error = aqir_parse::parse("x^2 + * 1", None).unwrap_err();
/// assert_eq!(error.position(), Some((1, 7)));
/// assert!(error.to_string().ends_with("  x^2 + * 1\n        ^"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    kind: ErrorKind,
    message: String,
    parts: Box<Message>,
    pub(crate) place: Option<Place>,
    stopped: Option<Stopped>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) excerpt: String,
    /// The characters of the excerpt before the caret.
    pub(crate) indent: usize,
}

impl ParseError {
    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause and the remedy on one line, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line and the column in characters, both from 1. An encoding error has none.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }

    /// As `Display`, with the names that this face has for its options.
    #[doc(hidden)]
    pub fn words(&self, face: Face) -> String {
        let message = self.parts.words(face);
        match &self.place {
            Some(Place { line, column, excerpt, indent }) if !excerpt.is_empty() => {
                format!("line {line}, column {column}: {message}\n  {excerpt}\n  {:indent$}^", "")
            }
            _ => message,
        }
    }

    /// The deadline or the cancellation that ended the reading, if the text is not at fault.
    #[doc(hidden)]
    pub fn stopped(&self) -> Option<Stopped> {
        self.stopped
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.words(Face::Rust))
    }
}

impl std::error::Error for ParseError {}

/// An error on its way up. Readers work on slices of one text, so an address is a place in it.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) kind: ErrorKind,
    message: Message,
    pub(crate) address: Option<usize>,
    stopped: Option<Stopped>,
}

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

impl Fault {
    /// Points at the start of `place`, unless a more exact place is known.
    pub(crate) fn at(mut self, place: &str) -> Self {
        self.address.get_or_insert(place.as_ptr().addr());
        self
    }

    /// The error for what has no text to point at.
    pub(crate) fn without_place(self) -> ParseError {
        let (message, parts) = (self.message.words(Face::Rust), self.message.into());
        ParseError { kind: self.kind, message, parts, place: None, stopped: self.stopped }
    }
}

impl From<aqir_algebra::Error> for Fault {
    fn from(error: aqir_algebra::Error) -> Self {
        use aqir_algebra::Error::{DivisionByZero, EqualEnds, NoFactorial, Stopped, Undefined};
        let (kind, stopped) = match error {
            Stopped(reason) => (ErrorKind::TooLarge, Some(reason)),
            _ if error.is_size() => (ErrorKind::TooLarge, None),
            DivisionByZero | EqualEnds | NoFactorial | Undefined(_) => (ErrorKind::Undefined, None),
            _ => (ErrorKind::Unsupported, None),
        };
        Self { stopped, ..kind.fault(error.to_string()) }
    }
}

/// Gives a failure its place in the text.
pub(crate) trait At<T> {
    fn at(self, place: &str) -> Result<T>;
}

impl<T, E: Into<Fault>> At<T> for Result<T, E> {
    fn at(self, place: &str) -> Result<T> {
        self.map_err(|error| error.into().at(place))
    }
}

impl ErrorKind {
    pub(crate) fn fault(self, message: impl Into<Message>) -> Fault {
        Fault { kind: self, message: message.into(), address: None, stopped: None }
    }

    pub(crate) fn at<T>(self, place: &str, message: impl Into<Message>) -> Result<T> {
        Err(self.fault(message).at(place))
    }
}

/// Input in backquotes for a message, clipped and without control characters.
pub(crate) fn quote(text: &str) -> String {
    let shown: String = text.chars().take(30).map(printable).collect();
    format!("`{shown}{}`", if text.chars().nth(30).is_some() { "…" } else { "" })
}

pub(crate) fn printable(c: char) -> char {
    match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

pub(crate) const COMPLEX: &str = "complex coefficients are not supported; they must be real";
pub(crate) const FINITE_FIELD: &str =
    "this polynomial is over a finite field, where real roots have no meaning";
pub(crate) const SEVERAL_POLYNOMIALS: &str =
    "several polynomials, or their common roots, are not supported; give one at a time";
pub(crate) const DECIMAL_COMMA: &str = "this comma may be a decimal comma or a thousands \
    separator; write numbers as in 1234.5, and put a space after each comma of a list";
pub(crate) const THOUSANDS: &str =
    "these digits may follow a thousands separator; write the number without it, as in 1234.5";
pub(crate) const ELIDED: &str = "`...` stands for something that was left out; print it in full \
    (in numpy, with `.tolist()`)";

//! Why a certificate is refused.

use std::fmt;

/// The kinds of [`Error`]. None of them says that the claim is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file is not a certificate of a known version.
    Malformed,
    /// Checking it would take too much work or memory.
    Limit,
    /// The proof does not prove the claim.
    Invalid,
}

/// Why a certificate is refused. `Display` gives the reason.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    reason: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Refuses the proof, for the reason given, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err($crate::error::Error::invalid(format!($($reason)+)));
        }
    };
}
pub(crate) use require;

impl Error {
    /// The reason may quote the file, which must not flood or steer a terminal.
    pub(crate) fn malformed(reason: impl fmt::Display) -> Self {
        let plain = |c: char| if c.is_ascii_graphic() || c == ' ' { c } else { '?' };
        let reason = reason.to_string().chars().take(200).map(plain).collect();
        Self { kind: ErrorKind::Malformed, reason }
    }

    pub(crate) fn limit(reason: String) -> Self {
        Self { kind: ErrorKind::Limit, reason }
    }

    pub(crate) fn invalid(reason: String) -> Self {
        Self { kind: ErrorKind::Invalid, reason }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match self.kind {
            ErrorKind::Malformed => "this is not a certificate",
            ErrorKind::Limit => "the certificate was not checked",
            ErrorKind::Invalid => "the certificate is not valid",
        };
        write!(out, "{verdict}: {}", self.reason)
    }
}

impl std::error::Error for Error {}

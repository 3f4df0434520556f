//! Messages and exit statuses.

use std::io::{self, Write};
use std::process::ExitCode;

use serde_json::{Value, json};

use crate::report::Entry;

const OUTPUT_FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;
pub(crate) const LIMIT: u8 = 3;
const UNPROVED: u8 = 4;

/// Why the command ends early.
pub(crate) struct Failure {
    pub(crate) status: u8,
    message: String,
    /// The roots that were certified before a limit was reached.
    pub(crate) certified: Vec<Entry>,
}

/// Writes a line on standard error, which may be closed.
pub(crate) fn note(line: &str) {
    let _ = writeln!(io::stderr().lock(), "{line}");
}

impl Failure {
    /// Ends with `status` and no message.
    pub(crate) fn quiet(status: u8) -> Self {
        Self { status, message: String::new(), certified: Vec::new() }
    }

    pub(crate) fn usage(message: String) -> Self {
        Self { message, ..Self::quiet(BAD_INPUT) }
    }

    pub(crate) fn limit(message: String) -> Self {
        Self { message, ..Self::quiet(LIMIT) }
    }

    pub(crate) fn unwritten(message: String) -> Self {
        Self { message, ..Self::quiet(OUTPUT_FAILED) }
    }

    pub(crate) fn unproved(message: String) -> Self {
        Self { message, ..Self::quiet(UNPROVED) }
    }

    /// Says what the failure is about.
    pub(crate) fn about(self, subject: &str) -> Self {
        Self { message: format!("{subject}: {}", self.message), ..self }
    }

    pub(crate) fn reading(name: &str, error: &io::Error) -> Self {
        let message = format!("cannot read {name}: {error}");
        match error.kind() {
            io::ErrorKind::FileTooLarge => Self::limit(message),
            _ => Self::usage(message),
        }
    }

    /// A reader that has gone has seen all that it wanted.
    pub(crate) fn writing(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::quiet(0),
            _ => Self::unwritten(format!("cannot write the result: {error}")),
        }
    }

    pub(crate) fn to_json(&self) -> Value {
        // A syntax error's later lines only point at the place, which its first line names.
        let mut object = json!({ "error": self.message.lines().next() });
        if !self.certified.is_empty() {
            object["certified_roots"] = self.certified.iter().map(Entry::to_json).collect();
        }
        object
    }

    pub(crate) fn announce(self) -> ExitCode {
        if !self.message.is_empty() {
            note(&format!("error: {}", self.message));
        }
        if !self.certified.is_empty() {
            note("These roots were certified, and there may be others:");
            self.certified.iter().for_each(|entry| note(&format!("  {entry}")));
        }
        self.status.into()
    }
}

impl From<aqir::Error> for Failure {
    fn from(error: aqir::Error) -> Self {
        let message = error.words(aqir::Face::Command);
        Self { message, ..Self::quiet(if error.is_limit() { LIMIT } else { BAD_INPUT }) }
    }
}

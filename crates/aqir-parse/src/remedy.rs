//! Advice that names an option, and so differs from one face of aqir to the next.

/// Whose words to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// The crates.
    Rust,
    /// The command.
    Command,
    /// The Python package.
    Python,
}

/// What to do about a text that was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Say in which order a bare list is.
    GiveOrder,
    /// The text may be the name of a file.
    ReadFile,
    /// The text may hold several polynomials.
    OneAtATime,
    /// A batch holds one polynomial in all.
    NoBatch,
}

impl Remedy {
    pub(crate) fn for_cause(self, cause: impl Into<String>) -> Message {
        Message(cause.into(), Some(self))
    }

    /// The advice, to follow the cause.
    pub fn words(self, face: Face) -> String {
        let [descending, ascending] = match face {
            Face::Rust => ["`Order::Descending`", "`Order::Ascending`"],
            Face::Command => ["--order descending", "--order ascending"],
            Face::Python => ["order=\"descending\"", "order=\"ascending\""],
        };
        let either = |command: &str, other: &str| {
            String::from(if face == Face::Command { command } else { other })
        };
        match self {
            Self::GiveOrder => format!(
                "; for a bare list, give {descending} if the leading coefficient is first, or \
                 {ascending} if the constant term is"
            ),
            Self::ReadFile => {
                either("; give numbers, or use --file", "; give numbers, or read the file")
            }
            Self::OneAtATime => {
                either("; give one polynomial, or use --batch", "; give one polynomial at a time")
            }
            Self::NoBatch => either("; leave out --batch", "; do not read it as a batch"),
        }
    }
}

/// A cause, and the remedy if that depends on the face.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Message(String, Option<Remedy>);

impl Message {
    pub(crate) fn words(&self, face: Face) -> String {
        self.0.clone() + &self.1.map_or(String::new(), |remedy| remedy.words(face))
    }
}

impl<T: Into<String>> From<T> for Message {
    fn from(cause: T) -> Self {
        Self(cause.into(), None)
    }
}

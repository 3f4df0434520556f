//! What to do about a limit, in the words of each face of aqir.

use aqir_core::Error;
use aqir_parse::Face;
use aqir_real::Unproved;

/// The reason behind an error that has advice.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reason {
    ProofTooLarge,
    ProofOverLimit,
    MaybeExact,
    Precision,
    Memory,
    Timeout,
}

impl Reason {
    pub(crate) fn of(cause: &Error) -> Option<Self> {
        match (cause, Unproved::of(cause)) {
            (_, Some(Unproved::TooLarge)) => Some(Self::ProofTooLarge),
            (_, Some(Unproved::OverLimit)) => Some(Self::ProofOverLimit),
            (Error::Undecided { .. }, _) => Some(Self::MaybeExact),
            (Error::Precision { .. }, _) => Some(Self::Precision),
            (Error::Memory { .. }, _) => Some(Self::Memory),
            (Error::Timeout, _) => Some(Self::Timeout),
            _ => None,
        }
    }

    /// The advice, to follow the cause.
    pub(crate) fn advice(self, face: Face) -> String {
        let [max_bits, timeout] = match face {
            Face::Rust => ["`Options::max_bits`", "`Options::timeout`"],
            Face::Command => ["--max-bits", "--timeout"],
            Face::Python => ["max_bits", "timeout"],
        };
        match self {
            Self::ProofTooLarge => {
                format!(". Allow that with {max_bits}, or simplify the constants")
            }
            Self::ProofOverLimit => format!("; raise {max_bits}"),
            Self::MaybeExact => format!(
                ". If it is a near miss, raise the limit with {max_bits}. If it is exact, no precision \
                 will show that: simplify the constants, or type the polynomial as a product of powers"
            ),
            Self::Precision => format!("; raise {max_bits}, or ask for less"),
            Self::Memory => {
                "; ask for less accuracy or a narrower range, and use the tuned strategy".into()
            }
            Self::Timeout => format!("; raise {timeout}"),
        }
    }
}
